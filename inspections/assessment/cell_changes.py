"""A marked change in what a load cell reads (KJS 4.7(6)). Seasons and passing rain are none."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.force_change import lasting_change
from inspections.assessment.actions import open_actions
from inspections.assessment.changes import (
    ACTION,
    BETWEEN_LIFTOFFS,
    CLAUSE,
    FALL_FROM_LOCKOFF,
    lockoffs_of,
)
from inspections.assessment.evidence import Cell, Day, Evidence, Reason, Test
from inspections.assessment.forces import Force, grade

# A lift-off reads up to 20% above a load cell (KJS 6.3(5)).
MOST_ABOVE_CELL = 1.20
# The days that give the level from which the newest reading may have jumped.
RECENT_DAYS = 5
# Our rule: a climb that is still going on, too young for a step or a trend to show it.
CLIMB, CLIMB_RISES, CLIMB_SPAN = 0.075, 3, timedelta(days=21)
# Our rule: a newest reading further than this from its day's mean shows a step within the day.
DAILY_SWING = 0.025
YEAR = timedelta(days=365)


class _Baseline(NamedTuple):
    """An earlier force, with the shares of it that make a marked fall and rise."""

    on: date
    force_kn: float
    fall: float = BETWEEN_LIFTOFFS
    rise: float = BETWEEN_LIFTOFFS


def cell_change_reasons(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    for cell in evidence.cells:
        steps = [
            reason
            for start, days in _between_works(cell, evidence)
            if (reason := _cell_change(cell, start, days, evidence))
        ]
        yield from steps
        if cell.days and not steps and (reason := _other_level(cell, forces, evidence)):
            yield reason


def _other_level(cell: Cell, forces: Sequence[Force], evidence: Evidence) -> Reason | None:
    """A cell that was fitted after the ground moved shows no step, and nor does one reading."""
    last = cell.days[-1]._replace(mean_kn=_now_kn(cell))
    is_outdated = any(force.is_trusted and force.on >= last.on for force in forces)
    if is_outdated or grade(Test(last.on, last.mean_kn), evidence).stage != "II":
        return None
    explained_on = _explained_on(cell, cell.days, evidence) or date.min
    for on, before_kn, fall, rise in _baselines(cell, forces, evidence):
        has_risen = not falls_short(last.mean_kn, (1 + rise) * before_kn)
        has_fallen = not exceeds(last.mean_kn, (1 - fall) * before_kn)
        key = f"cell{cell.id}:{on}:level"
        is_open = on >= explained_on and open_actions(evidence, key, last.on, [ACTION])
        if (has_risen or has_fallen) and is_open:
            facts = {"source": "cell", "cell": cell.name, "force_kn": round(last.mean_kn, 1)}
            facts |= {
                "before_kn": before_kn,
                "before_on": on.isoformat() if on > date.min else None,
            }
            return Reason(key, "change", "monitor", last.on, CLAUSE, facts, (ACTION,))
    return None


def _now_kn(cell: Cell) -> float:
    """The mean of the day of a step is a force that the anchor never had."""
    last = cell.days[-1]
    on, newest_kn = cell.newest or (last.on, last.mean_kn)
    counts = on == last.on and last.low_kn <= newest_kn <= last.high_kn
    has_stepped = abs(newest_kn - last.mean_kn) > DAILY_SWING * last.mean_kn
    return newest_kn if counts and has_stepped else last.mean_kn


def _foot_of_climb(days: Sequence[Day]) -> Day | None:
    """The day from which each reading, up to the newest, is above the one before."""
    rises = 0
    for later, earlier in pairwise(reversed(days)):
        if later.mean_kn <= earlier.mean_kn:
            break
        rises += 1
    return days[-1 - rises] if rises >= CLIMB_RISES else None


def _climbed_from(days: Sequence[Day]) -> Iterator[Day]:
    """A slow climb may be the season's, so it counts from the top of the year before it."""
    if foot := _foot_of_climb([day for day in days if day.on >= days[-1].on - CLIMB_SPAN]):
        yield foot
    if (foot := _foot_of_climb(days)) and days[0].on <= foot.on - YEAR:
        year = (day for day in days if foot.on - YEAR <= day.on <= foot.on)
        yield max(year, key=lambda day: day.mean_kn)


def _baselines(cell: Cell, forces: Sequence[Force], evidence: Evidence) -> Iterator[_Baseline]:
    """What was known since the last lock-off."""
    lockoffs = lockoffs_of(forces, evidence)
    start = max(lockoffs)
    if start >= cell.days[-1].on:
        return
    tested = [
        (force.on, force.test.force_kn)
        for force in forces
        if force.is_trusted and force.on > start and force.test.force_kn
    ]
    if tested:
        yield _Baseline(*max(tested), fall=1 - (1 - BETWEEN_LIFTOFFS) / MOST_ABOVE_CELL)
    elif lockoff_kn := lockoffs[start]:
        yield _Baseline(start, lockoff_kn, fall=FALL_FROM_LOCKOFF)
    replaced = (
        other for other in evidence.cells if other.days and other.days[-1].on < cell.days[0].on
    )
    for days in (*(other.days for other in replaced), cell.days[:-1]):
        if recent := [day for day in days[-RECENT_DAYS:] if day.on > start]:
            yield _Baseline(recent[-1].on, round(median(day.mean_kn for day in recent), 1))
    for foot in _climbed_from([day for day in cell.days if day.on > start]):
        yield _Baseline(foot.on, round(foot.mean_kn, 1), rise=CLIMB)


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
    after_kn = change.after_kn
    if start + timedelta(change.day) >= days[-RECENT_DAYS:][0].on:
        # The level rests on the last three days, of which a young step has not filled all.
        now_kn = _now_kn(cell) if days[-1] is cell.days[-1] else days[-1].mean_kn
        after_kn = (max if after_kn > change.before_kn else min)(after_kn, now_kn)
    facts = {
        "source": "cell",
        "cell": cell.name,
        "force_kn": round(after_kn, 1),
        "before_kn": round(change.before_kn, 1),
        "began_on": (start + timedelta(round(change.day))).isoformat(),
    }
    # Not under the day it began, which is an estimate that moves with each reading.
    key = f"cell{cell.id}:{explained_on or days[0].on}:change:{bool(explained_on):d}"
    return Reason(key, "change", "monitor", days[-1].on, CLAUSE, facts, (ACTION,))


def _explained_on(cell: Cell, days: list[Day], evidence: Evidence) -> date | None:
    """The last day that a recorded cause covers."""
    closed = (on for on in evidence.closed_days(cell, ACTION) if on <= days[-1].on)
    investigated = (work.on for work in evidence.works if work.action == ACTION)
    return max((on for on in (*closed, *investigated) if on >= days[0].on), default=None)
