from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.mail import can_be_mailed
from anchors_mgmt.accounts.models import Member, Organisation, Role, Route
from anchors_mgmt.hooks import reassess_organisation
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any

_DUE_DATE_FIELDS = ("grease_interval_years", "first_inspection_years", "follow_up_months")
_GRADE_NAME_FIELDS = tuple(
    f"{each}_grade_name" for each in ("sound", "monitor", "action", "urgent")
)
ORGANISATION_FIELDS = (
    "name",
    *_DUE_DATE_FIELDS,
    "escalation_minutes",
    "first_modern_year",
    "era_dates",
    *_GRADE_NAME_FIELDS,
    "gsi_tiles",
)
PROFILE_FIELDS = ("name", "language")
MEMBER_FIELDS = ("email", *PROFILE_FIELDS, "role", "is_active", "limited_to_sites")


@transaction.atomic
def create_organisation(
    name: str, route: str = Route.COMMAND, *, is_demo: bool = False
) -> Organisation:
    organisation = Organisation(is_demo=is_demo)
    _store_organisation(organisation, {"name": name.strip()})
    after = history.snapshot(organisation, ORGANISATION_FIELDS)
    history.log(Actor.operator(organisation, route), organisation, None, after)
    return organisation


def update_organisation(actor: Actor, values: Mapping[str, Any]) -> None:
    with writing(actor, Role.OWNER):
        organisation = actor.organisation
        organisation.refresh_from_db()
        before = history.snapshot(organisation, ORGANISATION_FIELDS)
        _store_organisation(organisation, values)
        history.log(actor, organisation, before, history.snapshot(organisation, before))
        if any(getattr(organisation, name) != before[name] for name in _DUE_DATE_FIELDS):
            reassess_organisation(organisation.pk)


def _store_organisation(organisation: Organisation, values: Mapping[str, Any]) -> None:
    refuse_any(assign(organisation, values))
    if Organisation.objects.filter(name=organisation.name).exclude(pk=organisation.pk).exists():
        raise Refusal(Fault(_("This name is already in use."), "name"))
    refuse_any(_grade_name_faults(organisation))
    organisation.save()


def _grade_name_faults(organisation: Organisation) -> list[Fault]:
    """Two neighbouring grades of trouble may share a name, which makes three grades."""
    names = [getattr(organisation, field).strip() for field in _GRADE_NAME_FIELDS]
    if not any(names):
        return []
    if not all(names):
        return [Fault(_("Name all four grades, or none."), _GRADE_NAME_FIELDS[names.index("")])]
    sound, monitor, action, urgent = names
    if sound in (monitor, action, urgent) or monitor == urgent:
        message = _("Only two neighbouring grades may share a name, and never the sound one.")
        return [Fault(message, _GRADE_NAME_FIELDS[1])]
    return []


def save_member(actor: Actor, values: Mapping[str, Any], member: Member | None = None) -> Member:
    """Adds a member, who has no password yet, or changes one. `sites` may be among the values."""
    with writing(actor, Role.OWNER):
        if member is None:
            member, before = Member(organisation=actor.organisation), None
            member.set_unusable_password()
        else:
            actor.require_control_of(member)
            member = actor.organisation.members.get(pk=member.pk)
            before = _member_snapshot(member)
        refuse_any(assign(member, {key: values[key] for key in MEMBER_FIELDS if key in values}))
        member.email = member.email.lower()
        refuse_any(_member_faults(member, was_owner=bool(before and before["role"] == Role.OWNER)))
        member.save()
        if "sites" in values:
            actor.require_sight_of(*values["sites"])
            member.sites.set(values["sites"])
        after = _member_snapshot(member)
        if before and _has_narrowed(before, after):
            member.narrowed_at = timezone.now()
            member.save(update_fields=["narrowed_at"])
        history.log(actor, member, before, after)
    return member


def _has_narrowed(before: history.Snapshot, after: history.Snapshot) -> bool:
    if Role.values.index(after["role"]) < Role.values.index(before["role"]):
        return True
    keeps_sites = before["limited_to_sites"] and set(before["sites"]) <= set(after["sites"])
    return after["limited_to_sites"] and not keeps_sites


def _member_snapshot(member: Member) -> history.Snapshot:
    sites = sorted(member.sites.values_list("name", flat=True))
    return history.snapshot(member, MEMBER_FIELDS) | {"sites": sites}


def _member_faults(member: Member, was_owner: bool) -> list[Fault]:
    faults = []
    others = Member.objects.exclude(pk=member.pk)
    if others.filter(email=member.email).exists():
        message = _("%(email)s already has an account.") % {"email": member.email}
        faults.append(Fault(message, "email"))
    if member.is_active and not can_be_mailed(member.email):
        message = _("Mail cannot be sent to %(email)s. Look for a full-width or a doubled sign.")
        faults.append(Fault(message % {"email": member.email}, "email"))
    if member.limited_to_sites and member.role in (Role.MANAGER, Role.OWNER):
        message = _("Only inspectors and viewers can be limited to named sites.")
        faults.append(Fault(message, "limited_to_sites"))
    other_owners = others.filter(organisation=member.organisation, role=Role.OWNER, is_active=True)
    if was_owner and not (member.role == Role.OWNER and member.is_active) and not other_owners:
        faults.append(Fault(_("An organisation needs at least one owner."), "role"))
    return faults


def update_profile(actor: Actor, member: Member, values: Mapping[str, Any]) -> None:
    with writing(actor, Role.VIEWER):
        actor.require_control_of(member)
        before = history.snapshot(member, PROFILE_FIELDS)
        refuse_any(assign(member, {key: values[key] for key in PROFILE_FIELDS if key in values}))
        member.save(update_fields=PROFILE_FIELDS)
        history.log(actor, member, before, history.snapshot(member, PROFILE_FIELDS))


def set_password(actor: Actor, member: Member, password: str) -> None:
    actor.require_control_of(member)
    member.set_password(password)
    with writing(actor, Role.VIEWER):
        member.save(update_fields=["password"])
        history.log(actor, member, {"password": ""}, {"password": "********"})
