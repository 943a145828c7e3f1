from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal, stale_edit
from anchors_mgmt.register.models import Site
from inspections.assessment.slope import column_checks
from inspections.models import SlopeCheck
from inspections.writes.orders import propose_orders
from inspections.writes.work import record_work


def accept_check(actor: Actor, site: Site, column: int, based_on: str | None = None) -> SlopeCheck:
    """Keeps the column's sheet and ends its displacement checks; a failure orders re-tensioning.

    `based_on` is the fingerprint of the check that the manager read.
    """
    with writing(actor, Role.MANAGER, at=[site]):
        actor.require_sight_of(site)
        check = next((each for each in column_checks([site.pk]) if each.column == column), None)
        if check is None:
            raise Refusal(_("This column has no anchor in stage I."))
        if based_on not in (None, check.fingerprint):
            raise Refusal(stale_edit())
        if check.attempt.result is None:
            raise Refusal(check.attempt.obstacle)
        accepted = SlopeCheck.objects.create(
            site=site,
            column=column,
            passed=check.verdict == "passes",
            inputs=check.inputs,
            result=check.attempt.result.model_dump(mode="json"),
            accepted_by=actor.member,
        )
        history.log(actor, accepted, None, history.snapshot(accepted, ("column", "passed")))
        done = {"action": "displacement_check", "done_on": timezone.localdate()}
        waiting = [each for each in check.low_anchors if done["action"] in each.assessment.actions]
        record_work(actor, [(anchor, done) for anchor in waiting])
        slack = [each for each in check.low_anchors if "increase_force" in each.assessment.actions]
        if not accepted.passed:
            propose_orders(actor, [(anchor, "increase_force") for anchor in slack])
    return accepted
