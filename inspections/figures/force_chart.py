"""An anchor's forces over the years, drawn over its stage bands."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor
from anchors_mgmt.reports.charts import Frame, Scale, rounded_range
from calc_core.maintenance.arrays import Values, run_means
from calc_core.maintenance.stage import stage_limits
from calc_core.specs import Spec
from inspections.assessment.evidence import Cell, Evidence
from inspections.assessment.trends import Trend
from inspections.figures.face_map import STAGE_COLOURS

# More would not show. Each stands for its days' mean, least and greatest, so no peak is lost.
MOST_CELL_POINTS = 300
# Enough to show the seasons of five years.
FORECAST_POINTS = 41


class Reading(NamedTuple):
    on: date
    force_kn: float
    # lockoff, lifted, not_lifted, slipped or work
    kind: str


class Band(NamedTuple):
    stage: str
    fill: str
    top: float
    height: float

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


class Spread(NamedTuple):
    year: float
    middle: float
    low: float
    high: float


class Ribbon(NamedTuple):
    line: str
    area: str


@dataclass(frozen=True)
class ForceChart:
    frame: Frame
    bands: list[Band]
    points: list[tuple[float, float, Reading]]
    line: str
    cells: list[Ribbon]
    forecasts: list[Ribbon]

    @property
    def legend(self) -> list[tuple[str, str]]:
        names = {
            "lockoff": _("Lock-off"),
            "lifted": _("Lift-off test"),
            "work": _("After work"),
            "not_lifted": _("Did not lift"),
            "slipped": _("Slipped"),
        }
        drawn = {reading.kind for _x, _y, reading in self.points}
        return [(kind, name) for kind, name in names.items() if kind in drawn]


def in_years(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 365.25


def force_chart(
    anchor: Anchor,
    evidence: Evidence,
    measured: Iterable[Reading],
    trends: Sequence[Trend],
    today: date,
) -> ForceChart | None:
    readings, spec = list(measured), evidence.spec
    if anchor.installed_on and anchor.lockoff_force_kn is not None:
        readings.insert(0, Reading(anchor.installed_on, anchor.lockoff_force_kn, "lockoff"))
    readings.sort(key=lambda each: each.on)
    cells = [run for cell in evidence.cells for run in _cell_runs(cell)]
    forecasts = [_forecast(trend) for trend in trends]
    seen = [Spread(in_years(each.on), *[each.force_kn] * 3) for each in readings]
    seen += [Spread(*end) for run in cells for end in (run.min(axis=0), run.max(axis=0))]
    if not seen:
        return None
    years = [each.year for each in seen] + [run[-1, 0] for run in forecasts]
    forces = [force for each in seen for force in (each.low, each.high)]
    forces += filter(None, (anchor.design_force_kn, spec.yield_kn * 0.92 if spec else None))
    frame = _frame(min(years), max(*years, in_years(today)), min(forces), max(forces))
    known = [each for each in readings if each.kind in ("lockoff", "lifted", "work")]
    return ForceChart(
        frame=frame,
        bands=list(stage_bands(spec, anchor.design_force_kn, frame.y)) if spec else [],
        points=[
            (frame.x.place(in_years(each.on)), frame.y.place(each.force_kn), each)
            for each in readings
        ],
        line=frame.points((in_years(each.on), each.force_kn) for each in known),
        cells=[ribbon(run, frame.x, frame.y) for run in cells],
        forecasts=[ribbon(run, frame.x, frame.y) for run in forecasts],
    )


def _frame(first_year: float, last_year: float, least_kn: float, most_kn: float) -> Frame:
    x = Scale(math.floor(first_year) - 0.25, math.floor(last_year) + 1, 52, 612)
    y = Scale(*rounded_range(least_kn * 0.85, most_kn * 1.02), 250, 22)
    x_ticks = x.ticks(lambda year: f"{year:.0f}", least_step=1)
    return Frame(x, y, x_ticks, y.ticks(lambda force: f"{force:,g}"), _("Year"), "kN")


def thinned(samples: Values, longest_gap: float) -> list[Values]:
    """Rows of a time, mean, low and high, as runs of at most MOST_CELL_POINTS in all.

    A long silence parts two runs, since a line across it would pass for readings.
    """
    size, runs = math.ceil(len(samples) / MOST_CELL_POINTS), []
    breaks = np.flatnonzero(np.diff(samples[:, 0]) > longest_gap) + 1
    for part in np.split(samples, breaks):
        starts = np.arange(0, len(part), size)
        columns = [run_means(part[:, 0], starts), run_means(part[:, 1], starts)]
        columns += [
            np.minimum.reduceat(part[:, 2], starts),
            np.maximum.reduceat(part[:, 3], starts),
        ]
        # A lone reading is drawn as a dot.
        runs.append(np.column_stack(columns).repeat(2 if len(starts) == 1 else 1, axis=0))
    return runs


def _cell_runs(cell: Cell) -> list[Values]:
    if not cell.days:
        return []
    days, means, lows, highs, *_rest = zip(*cell.days, strict=True)
    ordinals = np.array([day.toordinal() for day in days])
    years = in_years(days[0]) + (ordinals - ordinals[0]) / 365.25
    return thinned(np.column_stack([years, means, lows, highs]), 100.5 / 365.25)


def _forecast(trend: Trend) -> Values:
    """The interval is slow to work out but widens smoothly, so it is taken on three days only."""
    span = (trend.horizon - trend.last_on).days
    ahead, known = np.linspace(0, span, FORECAST_POINTS), [0, span // 2, span]
    centres, *ends = np.array([trend.forecast(trend.last_on + timedelta(day)) for day in known]).T
    middle = trend.fit.central((trend.last_on - trend.locked_off_on).days + ahead)
    low, high = (middle + np.interp(ahead, known, end - centres) for end in ends)
    return np.column_stack([in_years(trend.last_on) + ahead / 365.25, middle, low, high])


def ribbon(run: Values, x: Scale, y: Scale) -> Ribbon:
    def places(values: Values, scale: Scale) -> list[float]:
        ends = (scale.low, scale.high), (scale.start, scale.end)
        return np.interp(values, *ends).round(1).tolist()

    times, *columns = run.T
    across = [f"{place}," for place in places(times, x)]
    middle, low, high = (
        [f"{left}{up}" for left, up in zip(across, places(column, y), strict=True)]
        for column in columns
    )
    return Ribbon(" ".join(middle), " ".join(high + low[::-1]))


def stage_bands(spec: Spec, design_kn: float | None, y: Scale) -> Iterator[Band]:
    limits = stage_limits(spec)
    top_of_ii = min(limits.durability_kn, limits.nut_kn)
    edges = (y.low, min(design_kn or y.low, top_of_ii), top_of_ii, *limits[1:], y.high)
    for stage, low, high in zip(STAGE_COLOURS, edges, edges[1:], strict=False):
        top, bottom = (y.place(min(max(edge, y.low), y.high)) for edge in (high, low))
        # Without a design force, stages I and II cannot be told apart.
        if bottom > top and (design_kn or stage not in ("I", "II")):
            yield Band(stage, STAGE_COLOURS[stage], top, round(bottom - top, 1))
