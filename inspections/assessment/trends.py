"""Where an anchor's force is heading. Lift-offs and each load cell are fitted apart."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from calc_core.maintenance.stage import stage_limits, stage_of
from calc_core.maintenance.trend_fit import TrendFit, fit_trend
from calc_core.sheet import OWN_RULE
from inspections.assessment import schedule
from inspections.assessment.evidence import Evidence, Reason
from inspections.assessment.forces import judge_force

Point = tuple[date, float, float | None]


@dataclass(frozen=True)
class Trend:
    # None for the lift-off tests.
    cell: str | None
    locked_off_on: date
    points: list[Point]
    fit: TrendFit
    # The next inspection; where that is past, one interval after the last reading.
    horizon: date

    @property
    def last_on(self) -> date:
        return self.points[-1][0]

    @property
    def is_rising(self) -> bool:
        return self.fit.trend == "rising"

    def forecast(self, day: date) -> tuple[float, float, float]:
        return self.fit.forecast((day - self.locked_off_on).days)

    def leaves_stage_ii_on(self, evidence: Evidence, until: date) -> date | None:
        """None too if the last reading is not in stage II, which is a reason in itself."""
        spec, design = evidence.spec, evidence.design_force_kn
        if spec is None or design is None or stage_of(spec, design, self.points[-1][1]) != "II":
            return None
        span = ((each - self.locked_off_on).days for each in (self.last_on, until))
        day = self.fit.leaves(design, min(stage_limits(spec)), *span)
        return None if day is None else self.locked_off_on + timedelta(round(day))

    def reason(self, kind: str, **facts: object) -> Reason:
        key = f"{kind}:{self.locked_off_on}:{self.cell}"
        return Reason(key, kind, "monitor", self.last_on, OWN_RULE, {"cell": self.cell, **facts})


def trends(evidence: Evidence) -> list[Trend]:
    """A re-tensioning starts them anew."""
    if len(evidence.tests) < 3 and not evidence.cells:
        return []
    retensioned = max((work.on for work in evidence.works if work.resets_force), default=None)
    start = retensioned or evidence.installed_on
    if start is None:
        return []
    found = []
    for cell, series in _series(evidence):
        points = sorted((each for each in series if each[0] > start), key=lambda each: each[0])
        days = [(on - start).days for on, _force, _temperature in points]
        if len(set(days)) >= 3 and (
            fit := fit_trend(days, [each[1] for each in points], [each[2] for each in points])
        ):
            found.append(Trend(cell, start, points, fit, _horizon(evidence, points[-1][0])))
    return found


def _series(evidence: Evidence) -> Iterator[tuple[str | None, list[Point]]]:
    yield (
        None,
        [
            (test.on, test.force_kn, test.temperature_c)
            for test in evidence.tests
            if test.force_kn is not None and judge_force(test, evidence).doubt is None
        ],
    )
    for cell in evidence.cells:
        yield cell.name, [(day.on, day.mean_kn, day.temperature_c) for day in cell.days]


def _horizon(evidence: Evidence, last_on: date) -> date:
    years = evidence.interval_years
    due = schedule.due_on(
        schedule.last_inspected_on(evidence), evidence.installed_on, last_on, years
    )
    return due if due > last_on else schedule.years_after(last_on, years)


def forecast_reasons(evidence: Evidence) -> Iterator[Reason]:
    for trend in trends(evidence):
        if trend.is_rising:
            yield trend.reason("rising")
        leaves_on = trend.leaves_stage_ii_on(evidence, trend.horizon)
        if leaves_on and leaves_on < trend.horizon:
            yield trend.reason("forecast", leaves_on=leaves_on.isoformat())
