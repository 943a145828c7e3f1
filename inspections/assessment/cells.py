"""The reasons that come from load cells. A cell reads low, so it only ever adds reasons."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.stage import stage_limits
from calc_core.sheet import OWN_RULE
from inspections.assessment.actions import open_actions
from inspections.assessment.doubts import is_about_zero
from inspections.assessment.evidence import SEVERITY, Cell, Day, Evidence, Reason, Test
from inspections.assessment.forces import (
    Force,
    grade,
    measured_since,
    unconfirmed,
    with_column_check,
)
from inspections.vocabulary import ACTIONS

# Our rule: a force that hovers about a limit is one event, not one for each crossing.
LEAST_CALM = timedelta(days=30)


def cell_reasons(evidence: Evidence, forces: Sequence[Force]) -> Iterator[Reason]:
    for cell in evidence.cells:
        yield from _sensor_faults(cell, evidence)
        if cell.fault:
            yield _gauge_fault(cell, evidence)
        if cell.days:
            yield from _overloads(cell, evidence, forces)
            yield from _latest_day(cell, evidence, forces)
            yield from _own_thresholds(cell)


def without_dropouts(cell: Cell, evidence: Evidence) -> Cell:
    """A reading about zero that the cell recovers from by itself is the sensor's fault.

    One that lasts is the anchor's. Those before the first load, or before work, are true.
    """
    loaded = [day.on for day in cell.days if not is_about_zero(day.high_kn, evidence)]
    # A day that still touches zero, as with one gauge stuck, is no recovery.
    recovered = [day.on for day in cell.days if not is_about_zero(day.low_kn, evidence)]
    if len(recovered) == len(cell.days):
        return cell
    works = [work.on for work in evidence.works if work.resets_force]
    days, faults = [], list(cell.faults)
    for day in cell.days:
        if not is_about_zero(day.low_kn, evidence):
            days.append(day)
            continue
        recovered_on = next((on for on in recovered if on > day.on), None)
        if recovered_on is None:
            days.append(day)
        elif loaded[0] < day.on and not any(day.on <= on <= recovered_on for on in works):
            faults.append(day._replace(mean_kn=day.low_kn))
        if recovered_on and not is_about_zero(day.high_kn, evidence):
            days.append(day._replace(mean_kn=day.high_kn, low_kn=day.high_kn))
    return replace(cell, days=days, faults=sorted(faults, key=lambda day: day.on))


def _sensor_faults(cell: Cell, evidence: Evidence) -> Iterator[Reason]:
    """One reason for all that no engineer has seen yet."""
    seen_until = max(evidence.closed_days(cell, "review"), default=date.min)
    if faults := [day for day in cell.faults if day.on > seen_until]:
        first, last = faults[0], faults[-1]
        facts = {"source": "cell", "cell": cell.name, "cell_id": cell.id, "force_kn": last.mean_kn}
        facts |= {"days": len(faults), "began_on": first.on.isoformat()}
        key = f"cell{cell.id}:{first.on}:sensor"
        yield Reason(key, "sensor", "monitor", last.on, OWN_RULE, facts, ("review",))


def _gauge_fault(cell: Cell, evidence: Evidence) -> Reason:
    """It lasts until the cell reads soundly, is calibrated, or is no longer trusted."""
    facts = {"source": "cell", "cell": cell.name, "fault": cell.fault}
    key = f"cell{cell.id}:{cell.sound_on}:gauges:{cell.fault}"
    on = cell.days[-1].on if cell.days else evidence.today or date.min
    return Reason(key, "gauges", "monitor", on, OWN_RULE, facts)


def _episodes(
    days: Sequence[Day], marked: Sequence[bool], ends: Sequence[date] = ()
) -> list[list[Day]]:
    """Runs of marked days. Measured calm parts two runs, and so do `ends`, but not silence."""
    episodes: list[list[Day]] = []
    has_calmed = True
    for day, is_marked in zip(days, marked, strict=True):
        if is_marked:
            if has_calmed or any(episodes[-1][-1].on <= end < day.on for end in ends):
                episodes.append([])
            episodes[-1].append(day)
            has_calmed = False
        elif episodes and day.on - episodes[-1][-1].on >= LEAST_CALM:
            has_calmed = True
    return episodes


def _graded(cell: Cell, on: date, force_kn: float, evidence: Evidence) -> Reason:
    reason = grade(Test(on, force_kn), evidence).reason
    # No column is checked on a cell's reading.
    reason = with_column_check(reason, replace(evidence, slope_fails=False, slope_passes=False))
    return replace(reason, facts=reason.facts | {"source": "cell", "cell": cell.name})


def _keyed(reason: Reason, cell: Cell, since: date) -> Reason:
    """Under the day it began, so that each new reading is not a new alert."""
    return replace(reason, key=f"cell{cell.id}:{since}:{reason.kind}:{reason.facts['stage']}")


def _overloads(cell: Cell, evidence: Evidence, forces: Sequence[Force]) -> Iterator[Reason]:
    """Stages IV and V stay, however the readings went on."""
    if evidence.spec is None:
        return
    limit = stage_limits(evidence.spec).nut_kn
    marked = [exceeds(day.high_kn, limit) for day in cell.days]
    for episode in _episodes(cell.days, marked, _answered_on(cell, evidence)):
        peak, last = max(day.high_kn for day in episode), episode[-1].on
        reason = _keyed(_graded(cell, last, peak, evidence), cell, episode[0].on)
        has_eased = cell.days[-1].on > last or measured_since(last, reason.key, forces)
        if actions := open_actions(evidence, reason.key, last, reason.actions):
            yield replace(reason, actions=actions, contradicted=has_eased)
        elif not has_eased:
            yield unconfirmed(reason, evidence)


def is_withdrawn(overload_key: str, evidence: Evidence) -> bool:
    """Whether the reading that began an overload has since been removed or corrected."""
    if evidence.spec is None:
        return False
    limit = stage_limits(evidence.spec).nut_kn
    return not any(
        overload_key.startswith(f"cell{cell.id}:{day.on}:")
        for cell in evidence.cells
        for day in cell.days
        if exceeds(day.high_kn, limit)
    )


def _answered_on(cell: Cell, evidence: Evidence) -> list[date]:
    """An overload after work, or after the readings that were closed, is a new one."""
    closed = evidence.closed_days(cell, "release_force")
    return [*closed, *(work.on for work in evidence.works if work.resets_force)]


def _latest_day(cell: Cell, evidence: Evidence, forces: Sequence[Force]) -> Iterator[Reason]:
    def worst(day: Day) -> Reason:
        ends = (_graded(cell, day.on, force, evidence) for force in (day.high_kn, day.low_kn))
        return max(ends, key=lambda each: (SEVERITY[each.condition], each.kind == "slack"))

    reason = worst(cell.days[-1])
    if reason.condition in ("sound", "urgent"):
        return
    since = reason.on
    for day in reversed(cell.days):
        earlier = worst(day)
        if (earlier.kind, earlier.facts["stage"]) == (reason.kind, reason.facts["stage"]):
            since = day.on
        elif since - day.on >= LEAST_CALM:
            break
    reason = _keyed(reason, cell, since)
    if not measured_since(reason.on, reason.key, forces):
        # The next reading reopens an adjustment that did not help, but not a finished check.
        actions = tuple(
            action
            for action in reason.actions
            if open_actions(
                evidence, reason.key, reason.on if ACTIONS[action].sets_force else since, [action]
            )
        )
        yield replace(reason, actions=actions)


def _own_thresholds(cell: Cell) -> Iterator[Reason]:
    last = cell.days[-1]
    sides = (
        ("above", cell.high_kn, last.high_kn, lambda day, limit: exceeds(day.high_kn, limit)),
        ("below", cell.low_kn, last.low_kn, lambda day, limit: falls_short(day.low_kn, limit)),
    )
    for side, limit, force_kn, is_beyond in sides:
        if limit is not None and is_beyond(last, limit):
            since = _episodes(cell.days, [is_beyond(day, limit) for day in cell.days])[-1][0].on
            facts = {"source": "cell", "cell": cell.name, "outcome": "lifted", "force_kn": force_kn}
            yield Reason(
                key=f"cell{cell.id}:{since}:{side}:{limit}",
                kind=side,
                condition="monitor",
                on=last.on,
                clause=OWN_RULE,
                facts=facts | {"limit_kn": limit},
            )
