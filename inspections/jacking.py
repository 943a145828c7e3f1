"""Which anchors no plan may send a jack to. This project's own rule."""

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from calc_core.limits import falls_short
from inspections.assessment.evidence import RELEASING_REPAIRS
from inspections.engineering import jack_limit_for
from inspections.models import Condition

# A lift-off needs a load above the force, and no load may pass P_M.
MOST_SHARE_OF_LIMIT = 0.95


def is_unfit_for_jack(anchor: Anchor, makes: Makes) -> bool:
    """It has failed, a part that bears the load must be replaced, or it is near its limit."""
    assessment = anchor.assessment
    return (
        assessment.condition == Condition.URGENT
        or assessment.is_urgent_in_draft
        or not {"renew_anchor", *RELEASING_REPAIRS}.isdisjoint(assessment.actions)
        or _is_overloaded(anchor, makes)
    )


def _is_overloaded(anchor: Anchor, makes: Makes) -> bool:
    assessment = anchor.assessment
    kinds = {reason["kind"] for reason in assessment.reasons}
    # After a release the last force no longer holds, and a test is what is asked for.
    if "released" in kinds:
        return False
    if "high" in kinds or assessment.current_stage in ("IV", "V"):
        return True
    force_kn = assessment.current_force_kn
    limit = jack_limit_for(anchor, makes).result if force_kn else None
    if force_kn is None or limit is None:
        return False
    return not falls_short(force_kn, MOST_SHARE_OF_LIMIT * limit.limit_force_kn)
