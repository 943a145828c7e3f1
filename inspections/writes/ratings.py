from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any
from anchors_mgmt.register.models import Site
from inspections.models import SiteRating, SiteStatus


def confirm_grade(actor: Actor, site: Site, grade: str, note: str = "") -> SiteRating:
    with writing(actor, Role.MANAGER):
        proposed = SiteStatus.objects.seen_by(actor).get(site=site).proposed_grade or ""
        rating = SiteRating(site=site, proposed=proposed, confirmed_by=actor.member)
        refuse_any(assign(rating, {"grade": grade, "note": note}))
        if grade != proposed and not note.strip():
            raise Refusal(Fault(_("Say why the grade differs from the proposal."), "note"))
        rating.save()
        history.log(actor, rating, None, history.snapshot(rating, ("grade", "proposed", "note")))
    return rating
