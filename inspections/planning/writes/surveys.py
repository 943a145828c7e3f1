from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_version, stale_edit
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Site
from inspections.jacking import is_unfit_for_jack
from inspections.models import Inspection
from inspections.planning.models import PlannedAnchor, SurveyShares
from inspections.planning.survey import fingerprint_of_plan, propose, survey_under_way
from inspections.site_summary import anchors_in_service
from inspections.writes.inspections import inspector_name, open_inspection


def save_shares(actor: Actor, values: Mapping[str, Any]) -> SurveyShares:
    with writing(actor, Role.OWNER):
        shares = SurveyShares.of(actor.organisation)
        require_version(shares, values)
        before = history.snapshot(shares, SurveyShares.FIELDS)
        refuse_any(assign(shares, {name: values[name] for name in before if name in values}))
        shares.version += 1
        shares.save()
        history.log(actor, shares, before, history.snapshot(shares, before))
    return shares


def open_survey(actor: Actor, site: Site, based_on: str | None = None) -> Inspection:
    """A draft of today with the proposed anchors. `based_on` is the fingerprint that was shown."""
    with writing(actor, Role.INSPECTOR, at=[site]):
        actor.require_sight_of(site)
        if survey_under_way(site):
            raise Refusal(_("A planned survey of this site is already under way."))
        proposal = propose(site)
        if based_on not in (None, proposal.fingerprint):
            raise Refusal(_("The proposal has changed since you opened it. Check it again."))
        if not proposal.planned:
            raise Refusal(_("The proposal holds no anchor."))
        header = {
            "inspected_on": timezone.localdate(),
            "kind": Inspection.Kind.SOUNDNESS,
            "inspector": inspector_name(actor),
        }
        inspection = open_inspection(actor, site, header)
        for each in proposal.planned:
            each.inspection = inspection
        planned = PlannedAnchor.objects.bulk_create(proposal.planned, batch_size=1000)
        _log(actor, planned[0], None, {"anchors": [each.anchor.number for each in planned]})
    return inspection


def change_plan(
    actor: Actor,
    inspection: Inspection,
    chosen: Mapping[str, Collection[int]],
    based_on: str | None = None,
) -> None:
    """`chosen` has the anchor ids for "head", "back" and "force". Any of them brings the first."""
    with writing(actor, Role.INSPECTOR, at=[inspection]):
        actor.require_sight_of(inspection)
        if survey_under_way(inspection.site) != inspection:
            raise Refusal(_("Only a planned survey that is still a draft can be changed."))
        old = list(inspection.planned_anchors.select_related("anchor").order_by("anchor__sort_key"))
        if based_on not in (None, fingerprint_of_plan(old)):
            raise Refusal(stale_edit())
        grounds = {planned.anchor_id: planned.ground for planned in old}
        new = [
            PlannedAnchor(
                inspection=inspection,
                anchor=anchor,
                ground=grounds.get(anchor.pk, PlannedAnchor.Ground.BY_HAND),
                back=anchor.pk in chosen["back"],
                force=anchor.pk in chosen["force"],
            )
            for anchor in anchors_in_service(inspection.site)
            if any(anchor.pk in ids for ids in chosen.values())
        ]
        refuse_any(_plan_faults(new, Makes(actor.organisation.pk)))
        inspection.planned_anchors.all().delete()
        PlannedAnchor.objects.bulk_create(new, batch_size=1000)
        _log(actor, new[0], _snapshot(old), _snapshot(new))


def _plan_faults(plan: list[PlannedAnchor], makes: Makes) -> Iterator[Fault]:
    if not plan:
        yield Fault(_("Choose at least one anchor."))
    for planned in plan:
        if (planned.back or planned.force) and is_unfit_for_jack(planned.anchor, makes):
            yield Fault(f"{planned.anchor.number}: {_('Unsafe under a jack')}")


def _snapshot(plan: list[PlannedAnchor]) -> history.Snapshot:
    return {
        "anchors": [planned.anchor.number for planned in plan],
        "back_anchors": [planned.anchor.number for planned in plan if planned.back],
        "force_anchors": [planned.anchor.number for planned in plan if planned.force],
    }


def _log(
    actor: Actor, planned: PlannedAnchor, before: history.Snapshot | None, after: history.Snapshot
) -> None:
    """One entry stands for the whole plan."""
    if change := history.change_of(actor, planned, before, after):
        change.anchor_id, change.label = None, str(planned.inspection)
        history.log_all([change])
