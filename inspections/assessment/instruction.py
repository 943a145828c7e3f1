"""The one place that decides what to do about an anchor's force. Everything else prints it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from calc_core import CalculationError, calculate
from calc_core.limits import exceeds, is_within
from calc_core.maintenance.stage import stage_limits
from inspections.assessment.actions import open_actions
from inspections.assessment.doubts import USUAL_FREE_LENGTHS_M, design_doubt
from inspections.assessment.evidence import LOCKING_OFF, Evidence, Reason
from inspections.assessment.forces import OVERLOADED, Force
from inspections.assessment.holds import force_holds, greatest_rise_kn, repairs_first, unexplained
from inspections.assessment.schedule import years_after

TIGHTEN, LOOSEN = "tighten", "loosen"
DIRECTIONS = {"increase_force": TIGHTEN, "reduce_force": LOOSEN, "release_force": LOOSEN}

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
        *repairs_first(reasons, actions, directions == {TIGHTEN}),
        *force_holds(force, forces, reasons, evidence),
    )
    if holds:
        return Instruction(holds[0])
    valid_until = years_after(force.on, evidence.interval_years)
    if evidence.today and evidence.today > valid_until:
        return Instruction("old" if len(directions) == 1 else "contradicted")
    if directions == {TIGHTEN} and (hold := unexplained(force, reasons, evidence)):
        return Instruction(hold, valid_until=valid_until)
    if force.stage == "II" or len(directions) > 1:
        return Instruction("conflict", valid_until=valid_until)
    return replace(_calculated(force, directions.pop(), evidence), valid_until=valid_until)


def _is_to_be_renewed(reasons: Sequence[Reason], evidence: Evidence) -> bool:
    ordered = "renew_anchor" in evidence.ordered
    return ordered or any("renew_anchor" in reason.actions for reason in reasons)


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
    if direction == TIGHTEN and exceeds(
        result.target_force_kn + greatest_rise_kn(evidence), top_kn
    ):
        return Instruction("swing")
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
