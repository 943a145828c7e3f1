from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Organisation, Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.register.models import Site
from inspections.models import SiteGrade, SiteRating, SiteStatus
from inspections.models.condition import name_grade


def grade_choices(status: SiteStatus, organisation: Organisation) -> list[tuple[str, str]]:
    """Of two grades that share the owner's name: the proposed one, or else the worse."""
    by_name: dict[str, str] = {}
    for grade in SiteGrade.values:
        name = name_grade(grade, organisation)
        if name not in by_name or by_name[name] != status.proposed_grade:
            by_name[name] = grade
    return [(grade, name) for name, grade in by_name.items()]


def confirm_grade(
    actor: Actor, site: Site, grade: str, note: str = "", based_on: str | None = None
) -> SiteRating:
    """`based_on` is the site's condition, from which the proposal that the manager read came."""
    with writing(actor, Role.MANAGER, at=[site]):
        actor.require_sight_of(site)
        status = SiteStatus.objects.get(site=site)
        if based_on not in (None, status.worst):
            raise Refusal(stale_edit())
        proposed = status.proposed_grade or ""
        rating = SiteRating(
            site=site, proposed=proposed, confirmed_by=actor.member, trouble=status.trouble
        )
        refuse_any(assign(rating, {"grade": grade, "note": note}))
        if grade != proposed and not note.strip():
            raise Refusal(Fault(_("Say why the grade differs from the proposal."), "note"))
        rating.save()
        history.log(actor, rating, None, history.snapshot(rating, ("grade", "proposed", "note")))
    return rating
