"""An engineer's answer to a value in doubt. Confirming one closes its action `review`."""

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.models import Anchor
from inspections.models import Assessment, Inspection
from inspections.reviews import is_about
from inspections.writes.work import Closing, close_actions


def confirm_correction(actor: Actor, inspection: Inspection, anchor: Anchor, index: int) -> None:
    """Whoever corrects a test while looking at its curve has reviewed it."""
    with writing(actor, Role.MANAGER, at=[anchor]):
        test = anchor.force_tests.filter(inspection=inspection).order_by("pk")[index]
        closings = [
            Closing(anchor, reason["key"], "review")
            for reason in Assessment.objects.get(anchor=anchor).reasons
            if test.is_corrected and "review" in reason["actions"] and is_about(reason, test)
        ]
        if closings:
            close_actions(actor, closings, _("Corrected by hand"))
