"""A marked change of force, in any stage, stands until its cause is recorded (KJS 4.7(6))."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.force_change import lasting_change
from inspections.assessment.actions import open_actions
from inspections.assessment.evidence import Cell, Day, Evidence, Reason
from inspections.assessment.forces import Force, is_slack

CLAUSE = "KJS 4.7(6)"
ACTION = "investigate_cause"

# Our rules, as shares of the earlier force. Some loss after lock-off is by design.
BETWEEN_LIFTOFFS = 0.15
RISE_FROM_LOCKOFF, FALL_FROM_LOCKOFF = 0.15, 0.25


class Baseline(NamedTuple):
    force_kn: float
    # None for a lock-off.
    tested_on: date | None = None

    def differs_from(self, force: Force) -> bool:
        rise, fall = BETWEEN_LIFTOFFS, BETWEEN_LIFTOFFS
        if self.tested_on is None:
            rise, fall = RISE_FROM_LOCKOFF, FALL_FROM_LOCKOFF
        change = (force.test.load_kn or 0) - self.force_kn
        if exceeds(change, 0):
            return not falls_short(change, rise * self.force_kn)
        # A test that did not lift says only that the force is no lower.
        has_fallen = falls_short(change, 0) and force.test.force_kn is not None
        return has_fallen and not falls_short(-change, fall * self.force_kn)


def change_reasons(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    for reason in _liftoff_changes(forces, evidence):
        if open_actions(evidence, reason.key, reason.on, reason.actions):
            yield reason
    for cell in evidence.cells:
        for start, days in _between_works(cell, evidence):
            if found := _cell_change(cell, start, days, evidence):
                yield found


def _liftoff_changes(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    lockoffs = _lockoffs(forces, evidence)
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
        yield from _changes_from(lockoff_kn, since, evidence)


def _lockoffs(forces: Sequence[Force], evidence: Evidence) -> dict[date, float | None]:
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
    lockoff_kn: float | None, tests: Sequence[Force], evidence: Evidence
) -> Iterator[Reason]:
    """Each test against all before it, so that small steps add up. A change counts once."""
    baselines = [] if lockoff_kn is None else [Baseline(lockoff_kn)]
    for force in tests:
        earlier = [each for each in baselines if each.tested_on != force.on]
        # 2 kN and then 3 kN are the same slack anchor.
        if is_slack(force.test.force_kn, evidence):
            earlier = [each for each in earlier if not is_slack(each.force_kn, evidence)]
        if changed := [each for each in earlier if each.differs_from(force)]:
            yield _liftoff_reason(changed[-1], force)
            baselines = []
        if force.test.force_kn is not None:
            baselines.append(Baseline(force.test.force_kn, force.on))


def _liftoff_reason(baseline: Baseline, force: Force) -> Reason:
    facts = {
        "source": "test",
        "outcome": force.test.outcome,
        "force_kn": force.test.load_kn,
        "before_kn": baseline.force_kn,
        "before_on": baseline.tested_on and baseline.tested_on.isoformat(),
    }
    key = f"change:{force.on}:{force.test.load_kn}"
    return Reason(key, "change", "monitor", force.on, CLAUSE, facts, (ACTION,))


def _between_works(cell: Cell, evidence: Evidence) -> Iterator[tuple[date, list[Day]]]:
    """The cell's days after each lock-off, with the day of that lock-off."""
    if not cell.days:
        return
    installed_on = min(evidence.installed_on or date.max, cell.days[0].on - timedelta(1))
    works = sorted({work.on for work in evidence.works if work.resets_force})
    for start, end in zip([installed_on, *works], [*works, date.max], strict=True):
        if days := [day for day in cell.days if start < day.on < end]:
            yield start, days


def _cell_change(cell: Cell, start: date, days: list[Day], evidence: Evidence) -> Reason | None:
    explained_on = _explained_on(cell, days, evidence)
    change = lasting_change(
        [(day.on - start).days for day in days],
        [day.mean_kn for day in days],
        [day.temperature_c for day in days],
        since_day=(explained_on - start).days if explained_on else None,
    )
    if change is None:
        return None
    facts = {
        "source": "cell",
        "cell": cell.name,
        "force_kn": round(change.after_kn, 1),
        "before_kn": round(change.before_kn, 1),
        "began_on": (start + timedelta(round(change.day))).isoformat(),
    }
    # Not under the day it began, which is an estimate that moves with each reading.
    key = f"cell{cell.id}:{explained_on or days[0].on}:change:{bool(explained_on):d}"
    return Reason(key, "change", "monitor", days[-1].on, CLAUSE, facts, (ACTION,))


def _explained_on(cell: Cell, days: list[Day], evidence: Evidence) -> date | None:
    """The last day that a recorded cause covers."""
    closed = (
        on
        for (key, action), on in evidence.closed.items()
        if action == ACTION and key.startswith(f"cell{cell.id}:") and on <= days[-1].on
    )
    investigated = (work.on for work in evidence.works if work.action == ACTION)
    return max((on for on in (*closed, *investigated) if on >= days[0].on), default=None)
