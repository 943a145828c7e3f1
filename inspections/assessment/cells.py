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
        facts |= bound_of(last, last.mean_kn)
        key = f"cell{cell.id}:{first.on}:sensor"
        yield Reason(key, "sensor", "monitor", last.on, OWN_RULE, facts, ("review",))


def _gauge_fault(cell: Cell, evidence: Evidence) -> Reason:
    """It lasts until the cell reads soundly, is calibrated, or is no longer trusted."""
    facts = {"source": "cell", "cell": cell.name, "fault": cell.fault}
    key = f"cell{cell.id}:{cell.failed_at and cell.failed_at.timestamp()}:gauges:{cell.fault}"
    on = cell.days[-1].on if cell.days else evidence.today or date.min
    return Reason(key, "gauges", "monitor", on, OWN_RULE, facts)


def _episodes(
    parts: Sequence[tuple[str, Day]], marked: Sequence[bool], ends: Sequence[str] = ()
) -> dict[str, list[Day]]:
    """Runs of marked days by their start. Measured calm parts two, as do `ends`; silence not."""
    episodes: dict[str, list[Day]] = {}
    run: list[Day] = []
    previous = ""
    for (start, day), is_marked in zip(parts, marked, strict=True):
        if is_marked:
            if not run or any(previous < end <= start for end in ends):
                run = episodes[start] = []
            run.append(day)
            previous = start
        elif run and day.on - run[-1].on >= LEAST_CALM:
            run = []
    return episodes


def bound_of(day: Day, force_kn: float) -> dict[str, str]:
    """The fact that this force of the day is only the end of a doubtful range, if it is."""
    ends = (("high", day.high_kn), ("low", day.low_kn))
    doubtful = [end for end, kn in ends if kn == force_kn and end in day.doubtful_ends]
    return {"bound": doubtful[0]} if doubtful else {}


def _graded(cell: Cell, on: date, force_kn: float, day: Day, evidence: Evidence) -> Reason:
    reason = grade(Test(on, force_kn), evidence).reason
    # No column is checked on a cell's reading.
    reason = with_column_check(reason, replace(evidence, slope_fails=False, slope_passes=False))
    facts = {"source": "cell", "cell": cell.name} | bound_of(day, force_kn)
    return replace(reason, facts=reason.facts | facts)


def _keyed(reason: Reason, cell: Cell, since: date | str) -> Reason:
    """Under the day it began, so that each new reading is not a new alert."""
    return replace(reason, key=f"cell{cell.id}:{since}:{reason.kind}:{reason.facts['stage']}")


def _overloads(cell: Cell, evidence: Evidence, forces: Sequence[Force]) -> Iterator[Reason]:
    """Stages IV and V stay, however the readings went on."""
    if evidence.spec is None:
        return
    limit = stage_limits(evidence.spec).nut_kn
    if not any(day.high_kn > limit for day in cell.days):
        return
    parts = cell.parts()
    marked = [exceeds(day.high_kn, limit) for _start, day in parts]
    for start, episode in _episodes(parts, marked, _answered_at(cell, evidence)).items():
        peak, last = max(episode, key=lambda day: day.high_kn), episode[-1].on
        reason = _keyed(_graded(cell, last, peak.high_kn, peak, evidence), cell, start)
        has_eased = parts[-1][1] is not episode[-1] or measured_since(last, reason.key, forces)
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
        overload_key.startswith(f"cell{cell.id}:{start}:")
        for cell in evidence.cells
        for start, day in cell.parts()
        if exceeds(day.high_kn, limit)
    )


def closed_until(cell: Cell, evidence: Evidence) -> list[str]:
    """For each overload that was closed, where the readings that it covers end."""
    ends = []
    for (key, action), on in evidence.closed.items():
        if action == "release_force" and key.startswith(f"cell{cell.id}:"):
            began = max(key.split(":")[1], on.isoformat())
            later = (start for start in cell.split_days.get(on, ()) if start > began)
            ends.append(min(later, default=f"{on}T24"))
    return ends


def _answered_at(cell: Cell, evidence: Evidence) -> list[str]:
    """An overload after work, or after the readings that were closed, is a new one."""
    worked = (work.on for work in evidence.works if work.resets_force)
    cuts = (start for parts in cell.split_days.values() for start in parts if "T" in start)
    whole = (f"{on}T24" for on in worked if on not in cell.split_days)
    return [*closed_until(cell, evidence), *cuts, *whole]


def _latest_day(cell: Cell, evidence: Evidence, forces: Sequence[Force]) -> Iterator[Reason]:
    def worst(day: Day) -> Reason:
        ends = (_graded(cell, day.on, kn, day, evidence) for kn in (day.high_kn, day.low_kn))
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
            days = [(day.on.isoformat(), day) for day in cell.days]
            since = max(_episodes(days, [is_beyond(day, limit) for day in cell.days]))
            facts = {"source": "cell", "cell": cell.name, "outcome": "lifted", "force_kn": force_kn}
            yield Reason(
                key=f"cell{cell.id}:{since}:{side}:{limit}",
                kind=side,
                condition="monitor",
                on=last.on,
                clause=OWN_RULE,
                facts=facts | {"limit_kn": limit} | bound_of(last, force_kn),
            )
