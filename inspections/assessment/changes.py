"""A marked change of force, in any stage, stands until its cause is recorded (KJS 4.7(6))."""

from collections.abc import Iterator, Sequence
from datetime import date
from statistics import median
from typing import NamedTuple

from calc_core.limits import exceeds, falls_short
from calc_core.sheet import OWN_RULE
from inspections.assessment.actions import open_actions
from inspections.assessment.evidence import Evidence, Reason
from inspections.assessment.forces import Force, is_slack

CLAUSE = "KJS 4.7(6)"
ACTION = "investigate_cause"

# Our rules, as shares of the earlier force. Some loss after lock-off is by design.
BETWEEN_LIFTOFFS = 0.15
RISE_FROM_LOCKOFF, FALL_FROM_LOCKOFF = 0.15, 0.25
# Of T_d: the ultimate pull-out force that a permanent anchor is designed for.
PULLOUT_SHARE = 2.5


class Baseline(NamedTuple):
    force_kn: float
    # None for a lock-off.
    tested_on: date | None = None
    is_after_work: bool = False
    # Of a test that did not lift: the force was at least this.
    is_least: bool = False

    def differs_from(self, force: Force) -> bool:
        rise, fall = BETWEEN_LIFTOFFS, BETWEEN_LIFTOFFS
        # Back in stage I after re-tensioning, an anchor is not merely settling.
        if self.tested_on is None and not (self.is_after_work and force.is_low):
            rise, fall = RISE_FROM_LOCKOFF, FALL_FROM_LOCKOFF
        change = (force.test.load_kn or 0) - self.force_kn
        if exceeds(change, 0):
            return not self.is_least and not falls_short(change, rise * self.force_kn)
        # A test that did not lift says only that the force is no lower.
        has_fallen = falls_short(change, 0) and force.test.force_kn is not None
        return has_fallen and not falls_short(-change, fall * self.force_kn)


def change_reasons(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    for reason in _liftoff_changes(forces, evidence):
        if open_actions(evidence, reason.key, reason.on, reason.actions):
            yield reason


def _liftoff_changes(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    lockoffs = lockoffs_of(forces, evidence)
    tests = [
        force
        for force in forces
        if force.doubt is None
        and force.test.outcome != "slipped"
        and not (force.work and force.work.resets_force)
    ]
    tests.sort(key=lambda force: (force.on, force.reason.key))
    for start, lockoff_kn in lockoffs.items():
        since = [force for force in tests if _locked_off_on(force, lockoffs) == start]
        lockoff = [] if lockoff_kn is None else [Baseline(lockoff_kn, None, start > date.min)]
        yield from _changes_from(lockoff, since, start, evidence)


def lockoffs_of(forces: Sequence[Force], evidence: Evidence) -> dict[date, float | None]:
    """Each day on which the force was set anew, with that force if it is known."""
    lockoffs = {date.min: evidence.lockoff_force_kn or None}
    trusted = {force.work: force.test.force_kn for force in forces if force.doubt is None}
    # Of several on one day, the last that was recorded with a force.
    for work in sorted(evidence.works, key=lambda each: each.order_id or 0):
        if work.resets_force:
            lockoffs[work.on] = trusted.get(work, lockoffs.get(work.on))
    return lockoffs


def _locked_off_on(force: Force, lockoffs: dict[date, float | None]) -> date:
    """A test on the day of work came after it if it agrees with the force after."""
    after_kn = lockoffs.get(force.on)
    if after_kn is not None and not Baseline(after_kn, force.on).differs_from(force):
        return force.on
    return max(day for day in lockoffs if day < force.on)


def _changes_from(
    lockoff: list[Baseline], tests: Sequence[Force], start: date, evidence: Evidence
) -> Iterator[Reason]:
    """Each test against all before it, so that small steps add up. A change counts once."""
    baselines = list(lockoff)
    for force in tests:
        earlier = [each for each in baselines if each.tested_on != force.on]
        earlier += _cell_levels(start, force.on, evidence)
        # 2 kN and then 3 kN are the same slack anchor.
        if is_slack(force.test.force_kn, evidence):
            earlier = [each for each in earlier if not is_slack(each.force_kn, evidence)]
        if changed := [each for each in earlier if each.differs_from(force)]:
            yield _liftoff_reason(changed[-1], force)
            baselines = []
        is_least, start = force.test.force_kn is None, force.on
        baselines.append(Baseline(force.test.load_kn or 0, force.on, is_least=is_least))


def _cell_levels(after: date, until: date, evidence: Evidence) -> Iterator[Baseline]:
    """What each cell read last before a test. A lift-off reads no lower (KJS 6.3(5))."""
    for cell in evidence.cells:
        if days := [day for day in cell.days if after < day.on <= until][-3:]:
            level_kn = round(median(day.mean_kn for day in days), 1)
            yield Baseline(level_kn, days[-1].on, is_least=True)


def above_design_reasons(force: Force | None, evidence: Evidence) -> Iterator[Reason]:
    """With no lock-off force to compare it with, stage II can hide a great gain."""
    if force is None or force.stage != "II" or evidence.lockoff_force_kn:
        return
    key = f"above_design:{force.on}:{force.test.force_kn}"
    is_far_above = not falls_short(
        force.test.force_kn or 0, PULLOUT_SHARE * (evidence.design_force_kn or 0)
    )
    if is_far_above and open_actions(evidence, key, force.on, [ACTION]):
        yield Reason(
            key, "above_design", "monitor", force.on, OWN_RULE, force.reason.facts, (ACTION,)
        )


def _liftoff_reason(baseline: Baseline, force: Force) -> Reason:
    facts = {
        "source": "test",
        "outcome": force.test.outcome,
        "force_kn": force.test.load_kn,
        "before_kn": baseline.force_kn,
        "is_after_work": baseline.is_after_work,
        "before_on": baseline.tested_on and baseline.tested_on.isoformat(),
    }
    key = f"change:{force.on}:{force.test.load_kn}"
    return Reason(key, "change", "monitor", force.on, CLAUSE, facts, (ACTION,))
