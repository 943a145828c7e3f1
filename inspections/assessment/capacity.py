"""Forces that put the tendon or its bond in question, until a capacity test answers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from calc_core.limits import exceeds
from calc_core.maintenance.stage import CLAUSE
from calc_core.sheet import OWN_RULE
from inspections.assessment.actions import has_held_since, open_actions
from inspections.assessment.cells import bound_of, closed_until
from inspections.assessment.changes import FALL_FROM_LOCKOFF
from inspections.assessment.evidence import Evidence, Reason
from inspections.assessment.forces import Force, current, is_slack, is_under_half

# Of T_ys. Beyond it the tendon stretches for good, and is near breaking (KJS table 6.3.5).
NEAR_BREAKING = 0.95


def capacity_reasons(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    force = current([each for each in forces if each.doubt is None], evidence)
    if force and _may_have_let_go(force, forces, evidence):
        was_overloaded = any(each.stage in ("IV", "V") and force.follows(each) for each in forces)
        actions = ("secure_site",) * was_overloaded + ("capacity_test",)
        yield from _while_open("let_go", force.on, force.test.force_kn, actions, OWN_RULE, evidence)
    if peak := max(_near_breaking(forces, evidence), key=lambda each: each[:2], default=None):
        on, load_kn, bound = peak
        for reason in _while_open("yielded", on, load_kn, ("capacity_test",), CLAUSE, evidence):
            yield replace(reason, facts=reason.facts | bound)


def _may_have_let_go(force: Force, forces: Sequence[Force], evidence: Evidence) -> bool:
    """No force, or a fall to under half, may be a broken tendon or a bond that has pulled out."""
    force_kn = force.test.force_kn
    if force_kn is None or has_held_since(force.on, evidence):
        return False
    earlier = (
        each.test.load_kn or 0
        for each in forces
        if force.follows(each) and each.doubt is None and each.test.outcome != "slipped"
    )
    highest_kn = max([evidence.lockoff_force_kn or 0, *earlier])
    has_fallen = not exceeds(force_kn, (1 - FALL_FROM_LOCKOFF) * highest_kn)
    return is_slack(force_kn, evidence) or (has_fallen and is_under_half(force_kn, evidence))


def _near_breaking(
    forces: Sequence[Force], evidence: Evidence
) -> Iterator[tuple[date, float, dict[str, str]]]:
    """But for those that a manager closed as needing no release."""
    if evidence.spec is None:
        return
    limit_kn = NEAR_BREAKING * evidence.spec.yield_kn
    for force in forces:
        # The jack may have done it, as well as the ground.
        load_kn = max(force.test.force_kn or 0, force.test.highest_load_kn or 0)
        is_closed = (force.reason.key, "release_force") in evidence.closed
        if force.reason.kind != "doubt" and exceeds(load_kn, limit_kn) and not is_closed:
            yield force.on, load_kn, {}
    for cell in evidence.cells:
        if any(day.high_kn > limit_kn for day in cell.days):
            closed = max(closed_until(cell, evidence), default="")
            for start, day in cell.parts():
                if day.high_kn > limit_kn and start >= closed:
                    yield day.on, day.high_kn, bound_of(day, day.high_kn)


def _while_open(
    kind: str,
    on: date,
    force_kn: float | None,
    actions: tuple[str, ...],
    clause: str,
    evidence: Evidence,
) -> Iterator[Reason]:
    key = f"{kind}:{on}"
    if still_open := open_actions(evidence, key, on, actions):
        yield Reason(key, kind, "action", on, clause, {"force_kn": force_kn}, still_open)
