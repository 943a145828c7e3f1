"""Why an anchor's millimetres are kept back. `wording.describe_hold` puts each into words."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import accumulate
from operator import sub

from calc_core.limits import exceeds, falls_short, is_within
from calc_core.maintenance.force_change import MARKED_CHANGE
from inspections.assessment.actions import has_held_since, open_actions
from inspections.assessment.capacity import NEAR_BREAKING
from inspections.assessment.cell_changes import MOST_ABOVE_CELL
from inspections.assessment.evidence import RELEASING_REPAIRS, Cell, Evidence, Reason
from inspections.assessment.forces import Force

# Our rule: two measurements of one force agree within this share.
AGREEMENT = 0.05
# Of the lock-off force, and of T_d where that is unknown.
MOST_SETTLING = UNEXPLAINED_SHARE = 1 / 3
# A cell's reading this near a test stands for the cell on that day.
NEAR_A_TEST = timedelta(days=45)
# A blow that damaged the cap may have changed the force (KJS 6.2(3)).
_OUTSIDE, _STRUCK = ("cap", "head_concrete"), ("broken", "deformed", "fallen")


def repairs_first(
    reasons: Sequence[Reason], actions: set[str], is_tightening: bool
) -> Iterator[str]:
    """No jack is put on a part that must be replaced, and no more load on one in question."""
    if actions & set(RELEASING_REPAIRS) - {"release_force"}:
        yield "repair"
    if any(map(_is_unread_note, reasons)):
        yield "note"
    if not is_tightening:
        return
    if actions & {"capacity_test", "multi_cycle_test"}:
        yield "capacity"
    findings = [reason for reason in reasons if reason.kind == "finding"]
    if any("review" in reason.actions for reason in findings):
        yield "words"
    surveyed = (
        each for each in findings if "soundness_survey" in each.actions or "unseen" in each.facts
    )
    if any(map(_may_be_the_seat, surveyed)):
        yield "seat"


def _is_unread_note(reason: Reason) -> bool:
    """An import stores a remark that tells of trouble as a finding with no part."""
    is_imported = reason.kind == "finding" and not reason.facts["part"]
    return "review" in reason.actions and (is_imported or reason.kind in ("note", "remarks"))


def _may_be_the_seat(finding: Reason) -> bool:
    """Damage that has no state of its own is stored without its part."""
    part, state = finding.facts.get("part"), finding.facts.get("state")
    return part in ("plate", "bearing_body") or (part, state) == ("anchor", "damaged")


def unexplained(force: Force, reasons: Sequence[Reason], evidence: Evidence) -> str:
    """What must be understood of a trusted low force before it is raised, if anything."""
    if _is_unproven(force, evidence):
        return "unproven"
    if any(reason.kind == "rising" for reason in reasons):
        return "rising"
    return "cause" if any(map(_tightening_may_worsen, reasons)) else ""


def greatest_rise_kn(evidence: Evidence) -> float:
    """The most that a cell has risen since the last lock-off, as by frost. It will again."""
    start = max((work.on for work in evidence.works if work.resets_force), default=date.min)
    rises = [0.0]
    for cell in evidence.cells:
        forces = [day.mean_kn for day in cell.days if day.on > start]
        rises += map(sub, forces, accumulate(forces, min))
    return max(rises)


def _is_unproven(force: Force, evidence: Evidence) -> bool:
    """With no lock-off force on record, nothing says that it was meant to be so slack."""
    least_kn = UNEXPLAINED_SHARE * (evidence.design_force_kn or 0)
    is_low = not evidence.lockoff_force_kn and falls_short(force.test.force_kn or 0, least_kn)
    is_open = open_actions(evidence, force.reason.key, force.on, ["capacity_test"])
    return is_low and bool(is_open) and not has_held_since(force.on, evidence)


def _tightening_may_worsen(reason: Reason) -> bool:
    """A rise, or a loss that may be of strands. Settling since lock-off explains up to a third."""
    if reason.kind != "change":
        return False
    facts = reason.facts
    is_since_lockoff = facts["source"] == "test" and not facts["before_on"]
    has_settled = is_within(facts["force_kn"] / (facts["before_kn"] or 1), 1 - MOST_SETTLING, 1)
    return not (is_since_lockoff and has_settled and not facts["is_after_work"])


def force_holds(
    force: Force, forces: Sequence[Force], reasons: Sequence[Reason], evidence: Evidence
) -> Iterator[str]:
    if force.doubt or any(reason.kind == "doubt" for reason in reasons):
        yield "doubt"
    elif force.test.force_kn is None:
        yield "unmeasured"
    elif _is_contradicted(force, forces, reasons, evidence):
        yield "contradicted"
    elif force.stage is None:
        yield "ledger"
    elif evidence.spec and exceeds(force.test.force_kn, NEAR_BREAKING * evidence.spec.yield_kn):
        yield "yielded"


def _is_contradicted(
    force: Force, forces: Sequence[Force], reasons: Sequence[Reason], evidence: Evidence
) -> bool:
    not_earlier = [each for each in forces if each is not force and not force.follows(each)]
    return (
        any(_disagree(force, other) for other in not_earlier)
        # A multi-cycle test starts from a released anchor.
        or any(test.kind == "multi_cycle" and test.on >= force.on for test in evidence.tests)
        # So does a look behind the plate (KJS table 6.1.1).
        or any(look.survey == "head_back" and look.on > force.on for look in evidence.looks)
        or any(_unsettles(reason, force) for reason in reasons)
        or any(_cell_disagrees(cell, force) for cell in evidence.cells)
    )


def _disagree(force: Force, other: Force) -> bool:
    if other.test.outcome == "slipped":
        return True
    force_kn, load_kn = force.test.force_kn or 0, other.test.load_kn
    if other.test.force_kn is None:
        return load_kn is None or exceeds(load_kn, force_kn)
    return exceeds(abs(other.test.force_kn - force_kn), AGREEMENT * force_kn)


def _unsettles(reason: Reason, force: Force) -> bool:
    """Whether it says that the force has been, or may have been, lost or gained since."""
    if reason.kind == "released" or reason.facts.get("awaits_force"):
        return True
    if reason.kind == "finding":
        was_struck = reason.facts["state"] in _STRUCK and reason.facts["part"] in _OUTSIDE
        return was_struck and reason.on > force.on
    from_a_cell = reason.facts.get("source") == "cell" and reason.on > force.on
    if from_a_cell and reason.kind == "change":
        return date.fromisoformat(reason.facts.get("began_on") or str(reason.on)) >= force.on
    return from_a_cell and (reason.kind == "sensor" or reason.condition == "urgent")


def _cell_disagrees(cell: Cell, force: Force) -> bool:
    if not cell.days or cell.days[-1].on <= force.on:
        return False
    now_kn, force_kn = cell.days[-1].mean_kn, force.test.force_kn or 0
    if exceeds(now_kn, (1 + AGREEMENT) * force_kn):
        return True
    # Readings from before re-tensioning are of another force.
    then = [day for day in cell.days[:-1] if not force.work or day.on > force.on]
    nearest = min(then, key=lambda day: abs(day.on - force.on), default=None)
    if nearest and abs(nearest.on - force.on) <= NEAR_A_TEST:
        return exceeds(abs(now_kn - nearest.mean_kn), MARKED_CHANGE * nearest.mean_kn)
    return falls_short(MOST_ABOVE_CELL * now_kn, force_kn)
