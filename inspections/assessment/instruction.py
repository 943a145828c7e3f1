"""The one place that decides what to do about an anchor's force. Everything else prints it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from calc_core import CalculationError, calculate
from calc_core.limits import exceeds, falls_short, is_within
from calc_core.maintenance.force_change import MARKED_CHANGE
from calc_core.maintenance.stage import stage_limits
from inspections.assessment.actions import held_the_limit, open_actions
from inspections.assessment.capacity import NEAR_BREAKING
from inspections.assessment.cell_changes import MOST_ABOVE_CELL
from inspections.assessment.doubts import USUAL_FREE_LENGTHS_M, design_doubt
from inspections.assessment.evidence import LOCKING_OFF, RELEASING_REPAIRS, Cell, Evidence, Reason
from inspections.assessment.forces import OVERLOADED, Force
from inspections.assessment.schedule import years_after

TIGHTEN, LOOSEN = "tighten", "loosen"
DIRECTIONS = {"increase_force": TIGHTEN, "reduce_force": LOOSEN, "release_force": LOOSEN}

# Our rule: two measurements of one force agree within this share.
AGREEMENT = 0.05
# Of the lock-off force, and of T_d where that is unknown.
MOST_SETTLING = UNEXPLAINED_SHARE = 1 / 3
# A cell's reading this near a test stands for the cell on that day.
NEAR_A_TEST = timedelta(days=45)
# Without the bond's sizes: the least P_M of an anchor that was designed for T_d (KJS table 6.3.4).
LEAST_JACK_LIMIT_SHARE = 1.20

# What a new lift-off test would put right.
_FOR_A_FORCE_TEST = ("unmeasured", "doubt", "contradicted", "old")
# Here the anchor may well be slack, and only the millimetres wait.
_STILL_TO_TIGHTEN = ("", "old", "unproven", "draft", "ledger", "length", "target")
_POINTLESS_BEFORE_RENEWAL = (
    *DIRECTIONS,
    "displacement_check",
    "force_test",
    "soundness_survey",
    "capacity_test",
)


@dataclass(frozen=True)
class Instruction:
    """Either millimetres, or the `hold` that keeps them back, or nothing to adjust."""

    hold: str = ""
    travel_mm: float | None = None
    target_kn: float | None = None
    # Of the calculation `retension`, which each surface runs to show the working.
    inputs: dict[str, Any] | None = None
    # The forces that may be aimed at.
    range_kn: tuple[float, float] | None = None
    # The last day on which the force is recent enough.
    valid_until: date | None = None


def instruct(
    force: Force | None, forces: Sequence[Force], reasons: Sequence[Reason], evidence: Evidence
) -> Instruction:
    """`force` is the current one."""
    actions = {action for reason in reasons for action in reason.actions}
    directions = {DIRECTIONS[action] for action in actions & DIRECTIONS.keys()}
    if force and force.stage in ("I", *OVERLOADED):
        directions.add(TIGHTEN if force.stage == "I" else LOOSEN)
    if not directions:
        return Instruction()
    if _is_to_be_renewed(reasons, evidence):
        return Instruction("renewal")
    if force is None:
        return Instruction("unmeasured")
    holds = (
        *_repairs_first(reasons, actions, directions),
        *_force_holds(force, forces, reasons, evidence),
    )
    if holds:
        return Instruction(holds[0])
    valid_until = years_after(force.on, evidence.interval_years)
    if evidence.today and evidence.today > valid_until:
        return Instruction("old" if len(directions) == 1 else "contradicted")
    if directions == {TIGHTEN} and _is_unproven(force, evidence):
        return Instruction("unproven", valid_until=valid_until)
    if directions == {TIGHTEN} and any(map(_tightening_may_worsen, reasons)):
        return Instruction("cause", valid_until=valid_until)
    if force.stage == "II" or len(directions) > 1:
        return Instruction("conflict", valid_until=valid_until)
    return replace(_calculated(force, directions.pop(), evidence), valid_until=valid_until)


def _is_to_be_renewed(reasons: Sequence[Reason], evidence: Evidence) -> bool:
    ordered = "renew_anchor" in evidence.ordered
    return ordered or any("renew_anchor" in reason.actions for reason in reasons)


def _repairs_first(
    reasons: Sequence[Reason], actions: set[str], directions: set[str]
) -> Iterator[str]:
    """No jack is put on a part that must be replaced, and no more load on one in question."""
    if actions & set(RELEASING_REPAIRS) - DIRECTIONS.keys():
        yield "repair"
    if directions != {TIGHTEN}:
        return
    if actions & {"capacity_test", "multi_cycle_test"}:
        yield "capacity"
    findings = [reason for reason in reasons if reason.kind == "finding"]
    if any("review" in reason.actions for reason in findings):
        yield "words"
    surveyed = (
        each for each in findings if "soundness_survey" in each.actions or "unseen" in each.facts
    )
    if any(reason.facts.get("part") in ("plate", "bearing_body") for reason in surveyed):
        yield "seat"


def _is_unproven(force: Force, evidence: Evidence) -> bool:
    """With no lock-off force on record, nothing says that it was meant to be so slack."""
    least_kn = UNEXPLAINED_SHARE * (evidence.design_force_kn or 0)
    is_low = not evidence.lockoff_force_kn and falls_short(force.test.force_kn or 0, least_kn)
    has_held = any(
        test.on >= force.on and held_the_limit(test, evidence) for test in evidence.tests
    )
    is_open = open_actions(evidence, force.reason.key, force.on, ["capacity_test"])
    return is_low and bool(is_open) and not has_held


def _tightening_may_worsen(reason: Reason) -> bool:
    """A rise, or a loss that may be of strands. Settling since lock-off explains up to a third."""
    if reason.kind != "change":
        return False
    facts = reason.facts
    is_since_lockoff = facts["source"] == "test" and not facts["before_on"]
    has_settled = is_within(facts["force_kn"] / (facts["before_kn"] or 1), 1 - MOST_SETTLING, 1)
    return not (is_since_lockoff and has_settled and not facts["is_after_work"])


def _force_holds(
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
    force_kn = force.test.force_kn or 0
    difference = (other.test.load_kn or 0) - force_kn
    is_a_least_force = other.test.force_kn is None
    return exceeds(difference if is_a_least_force else abs(difference), AGREEMENT * force_kn)


def _unsettles(reason: Reason, force: Force) -> bool:
    """Whether it says that the force has been, or may have been, lost or gained since."""
    if reason.kind == "released" or reason.facts.get("awaits_force"):
        return True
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


def _calculated(force: Force, direction: str, evidence: Evidence) -> Instruction:
    spec, force_kn = evidence.spec, force.test.force_kn
    assert spec and force_kn is not None
    if design_doubt(evidence):
        return Instruction("ledger")
    if evidence.free_length_m and not is_within(evidence.free_length_m, *USUAL_FREE_LENGTHS_M):
        return Instruction("length")
    design_kn = evidence.design_force_kn
    top_kn = min(stage_limits(spec))
    low, high = design_kn or 0, min(top_kn, _highest_target(force_kn, evidence))
    ordered = (kn for action, kn in evidence.ordered.items() if DIRECTIONS.get(action) == direction)
    target_kn = min(filter(None, ordered), default=None)
    # An oversized tendon has a wide stage II, which its bearing body was not built for.
    if target_kn is None and direction == TIGHTEN:
        middle_kn = (low + (high if evidence.is_bond_known else top_kn)) / 2
        target_kn = _designed_for(evidence) if exceeds(middle_kn, _designed_for(evidence)) else None
    inputs = {
        "current_force_kn": force_kn,
        "target_force_kn": target_kn,
        "free_length_m": evidence.free_length_m,
        "design_force_kn": design_kn,
        "jack_limit_kn": evidence.jack_limit_kn if evidence.is_bond_known else None,
        "nut_offset_mm": nut_offset_mm(evidence) or 0,
        "tendon_stub_mm": evidence.tendon_stub_mm,
    }
    held = Instruction("target", inputs=inputs, range_kn=(low, high))
    if not exceeds(high, low):
        return held
    try:
        result: Any = calculate("retension", inputs | {"spec": spec})
    except CalculationError:
        return replace(held, hold="ledger")
    if not is_within(result.target_force_kn, low, high):
        return held
    travel_mm, target_kn = round(result.travel_mm, 2), round(result.target_force_kn, 2)
    return replace(held, hold="", travel_mm=travel_mm, target_kn=target_kn)


def _highest_target(force_kn: float, evidence: Evidence) -> float:
    """P_M; without the bond's sizes, the most that the anchor is known to bear."""
    if evidence.is_bond_known and evidence.jack_limit_kn:
        return evidence.jack_limit_kn
    return max(_designed_for(evidence), force_kn)


def _designed_for(evidence: Evidence) -> float:
    by_design = LEAST_JACK_LIMIT_SHARE * (evidence.design_force_kn or 0)
    return max(by_design, evidence.lockoff_force_kn or 0)


def nut_offset_mm(evidence: Evidence) -> float | None:
    """The net travel since the last lock-off; None once an adjustment went unrecorded."""
    offset: float | None = 0.0
    for work in sorted(evidence.works, key=lambda each: (each.on, each.order_id or 0)):
        if work.action in LOCKING_OFF:
            offset = work.nut_travel_mm or 0.0
        elif work.nut_travel_mm is not None and offset is not None:
            offset += work.nut_travel_mm
        elif "force" in work.renews:
            offset = None
    return offset


def follow_instruction(
    reasons: Sequence[Reason], instruction: Instruction, evidence: Evidence
) -> list[Reason]:
    """The reasons, with only those actions that the instruction allows. Conditions stay."""
    is_renewed = _is_to_be_renewed(reasons, evidence)
    return [_followed(reason, instruction.hold, is_renewed, evidence) for reason in reasons]


def _followed(reason: Reason, hold: str, is_renewed: bool, evidence: Evidence) -> Reason:
    actions = reason.actions
    if is_renewed:
        pointless = ("force_test",) if reason.kind == "finding" else _POINTLESS_BEFORE_RENEWAL
        return replace(reason, actions=tuple(each for each in actions if each not in pointless))
    is_out_of_range = reason.kind in ("stage", "slope", "slack", "low")
    if is_out_of_range and hold in _FOR_A_FORCE_TEST:
        actions += open_actions(evidence, reason.key, reason.on, ["force_test"])
    if is_out_of_range and hold == "unproven":
        actions += open_actions(evidence, reason.key, reason.on, ["capacity_test"])
    if hold not in _STILL_TO_TIGHTEN:
        actions = tuple(action for action in actions if action != "increase_force")
    return replace(reason, actions=tuple(dict.fromkeys(actions)))
