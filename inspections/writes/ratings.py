from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.register.models import Site
from inspections.models import SiteRating, SiteStatus


def confirm_grade(
    actor: Actor, site: Site, grade: str, note: str = "", based_on: str | None = None
) -> SiteRating:
    """`based_on` is the site's condition, from which the proposal that the manager read came."""
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(site)
        status = SiteStatus.objects.get(site=site)
        if based_on not in (None, status.worst):
            raise Refusal(stale_edit())
        proposed = status.proposed_grade or ""
        rating = SiteRating(site=site, proposed=proposed, confirmed_by=actor.member)
        refuse_any(assign(rating, {"grade": grade, "note": note}))
        if grade != proposed and not note.strip():
            raise Refusal(Fault(_("Say why the grade differs from the proposal."), "note"))
        rating.save()
        history.log(actor, rating, None, history.snapshot(rating, ("grade", "proposed", "note")))
    return rating
