"""Values that are questioned until an engineer confirms or corrects them. These rules are ours."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from typing import NamedTuple

from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.curve_review import free_stiffness
from calc_core.maintenance.stage import LEAST_DESIGN_SHARE, is_credible_design, stage_limits
from calc_core.sheet import OWN_RULE
from inspections.assessment.evidence import Evidence, Reason, Test, Work
from inspections.vocabulary.wording import disowns_the_value, says_it_did_not_lift

# Of the target force.
TARGET_TOLERANCE = 0.10
# A nut may travel this many times the tendon's stretch, and this far besides, as all beds in.
MOST_TRAVEL_SHARE, SEATING_MM = 1.5, 5
USUAL_FREE_LENGTHS_M = (3, 70)
# A jack is rated at 70 MPa, and chosen with a quarter to spare.
MOST_JACK_PRESSURE_MPA = 55
KN_PER_TONNE = 9.80665
# No force to speak of, in any unit.
ABOUT_ZERO_KN = 5


def design_doubt(evidence: Evidence) -> Reason | None:
    spec, design = evidence.spec, evidence.design_force_kn
    if spec is None or design is None or is_credible_design(design, spec):
        return None
    return _ledger_doubt("design", design, spec.ultimate_kn, evidence)


def lockoff_doubt(evidence: Evidence) -> Reason | None:
    spec, lockoff = evidence.spec, evidence.lockoff_force_kn
    if spec is None or lockoff is None or not exceeds(lockoff, stage_limits(spec).tendon_kn):
        return None
    return _ledger_doubt("lockoff", lockoff, spec.ultimate_kn, evidence)


def _ledger_doubt(
    kind: str, force_kn: float, ultimate_kn: float, evidence: Evidence
) -> Reason | None:
    """An anchor that nobody has reached stays unknown, but is in the queue all the same."""
    key = f"{kind}:{force_kn}:{ultimate_kn}"
    if (key, "review") in evidence.closed:
        return None
    condition = "monitor" if evidence.was_reached else "unknown"
    facts = {"force_kn": force_kn, "ultimate_kn": ultimate_kn}
    return Reason(key, kind, condition, evidence.registered_on, OWN_RULE, facts, ("review",))


def force_doubt(test: Test, work: Work | None, key: str, evidence: Evidence) -> Reason | None:
    """`key` is the force's own. None if nothing is in doubt, or an engineer has confirmed it."""
    doubts = [*_doubts(test, work, evidence), *(test.curve.doubts if test.curve else ())]
    if not doubts:
        return None
    key = f"{key}:{'+'.join(doubts)}:{test.curve.digest if test.curve else ''}"
    if (key, "review") in evidence.closed:
        return None
    facts = {
        "source": "work" if work else "test",
        "outcome": test.outcome,
        "force_kn": test.load_kn,
        "doubts": doubts,
        "is_misread": _is_misread(test, doubts),
        "causes": [asdict(cause) for cause in test.curve.causes] if test.curve else [],
        "target_kn": work and work.target_kn,
        "ultimate_kn": evidence.spec and evidence.spec.ultimate_kn,
    }
    # The figure may be wrong, but so may the spec, under an anchor that is about to break.
    condition = "action" if {"impossible", "dropped"} & set(doubts) else "monitor"
    # No jack goes back on an anchor that may have failed under it until an engineer has looked.
    actions = ("review",) if "dropped" in doubts else ("review", "force_test")
    return Reason(key, "doubt", condition, test.on, OWN_RULE, facts, actions)


def _is_misread(test: Test, doubts: list[str]) -> bool:
    """Whether its figures say nothing of the anchor. A low typed force may yet be true."""
    in_another_unit = "unit" in doubts and test.curve is not None and test.curve.is_off_scale
    return "impossible" in doubts or "swapped" in doubts or in_another_unit


def _doubts(test: Test, work: Work | None, evidence: Evidence) -> Iterator[str]:
    if _is_impossible(test.load_kn, evidence):
        yield "impossible"
    elif _may_be_another_unit(test, evidence):
        yield "unit"
    if test.outcome == "lifted" and says_it_did_not_lift(test.note):
        yield "note"
    elif disowns_the_value(test.note):
        yield "disowned"
    if work and work.target_kn is not None and work.force_after_kn is not None:
        miss = abs(work.force_after_kn - work.target_kn)
        if exceeds(miss, TARGET_TOLERANCE * work.target_kn):
            yield "target"
    if work and (before := _force_before(work, evidence)):
        if _travelled_too_far(work, before.force_kn, evidence):
            yield "travel"
        elif _moved_the_wrong_way(work, before):
            yield "direction"


class _Measured(NamedTuple):
    on: date
    force_kn: float


def _force_before(work: Work, evidence: Evidence) -> _Measured | None:
    known = [(test.on, test.force_kn) for test in evidence.tests if test.on <= work.on]
    known += [(each.on, each.force_after_kn) for each in evidence.works if each.on < work.on]
    return max((_Measured(on, kn) for on, kn in known if kn is not None), default=None)


def _travelled_too_far(work: Work, before_kn: float, evidence: Evidence) -> bool:
    """What the tendon did not stretch, the bond pulled out or the bearing body sank."""
    # Not knowing the length must not excuse more travel than knowing it.
    stiffness = free_stiffness(evidence.spec, evidence.free_length_m or USUAL_FREE_LENGTHS_M[0])
    if work.action != "increase_force" or not work.nut_travel_mm or not stiffness:
        return False
    stretch_mm = max((work.force_after_kn or 0) - before_kn, 0) / stiffness
    return exceeds(work.nut_travel_mm, MOST_TRAVEL_SHARE * stretch_mm + SEATING_MM)


def _moved_the_wrong_way(work: Work, before: _Measured) -> bool:
    sign = {"increase_force": 1, "reduce_force": -1}.get(work.action, 0)
    wrong_kn = sign * (before.force_kn - (work.force_after_kn or 0))
    is_recent = (work.on - before.on).days <= 365
    return is_recent and exceeds(wrong_kn, TARGET_TOLERANCE * before.force_kn)


def _is_impossible(force_kn: float | None, evidence: Evidence) -> bool:
    spec = evidence.spec
    return spec is not None and force_kn is not None and exceeds(force_kn, spec.ultimate_kn)


def is_about_zero(force_kn: float, evidence: Evidence) -> bool:
    """Under a tenth of any design force that would be believed."""
    least = LEAST_DESIGN_SHARE / 10 * evidence.spec.ultimate_kn if evidence.spec else 0
    return not exceeds(force_kn, max(least, ABOUT_ZERO_KN))


def _may_be_another_unit(test: Test, evidence: Evidence) -> bool:
    """Whether all its loads are as low as a gauge's MPa or tonnes, and too low for this anchor."""
    load, design = test.highest_load_kn or test.force_kn, evidence.design_force_kn
    if load is None or design is None or test.outcome == "held":
        return False
    tonnes = stage_limits(evidence.spec).tendon_kn / KN_PER_TONNE if evidence.spec else 0
    fits_a_gauge = exceeds(load, ABOUT_ZERO_KN) and not exceeds(
        load, max(MOST_JACK_PRESSURE_MPA, tonnes)
    )
    return fits_a_gauge and falls_short(load, design / 2)
