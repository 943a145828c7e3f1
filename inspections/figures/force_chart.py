"""An anchor's forces over the years, drawn over its stage bands."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import fmean
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor
from anchors_mgmt.reports.charts import Frame, Scale, rounded_range
from calc_core.maintenance.stage import stage_limits
from calc_core.specs import Spec
from inspections.assessment.evidence import Cell, Evidence
from inspections.assessment.trends import Trend
from inspections.figures.face_map import STAGE_COLOURS

# More would not show. Each stands for its days' mean, least and greatest, so no peak is lost.
MOST_CELL_POINTS = 300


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
    seen += [spread for run in cells for spread in run]
    if not seen:
        return None
    years = [each.year for run in (seen, *forecasts) for each in run]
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
        cells=[_ribbon(frame, run) for run in cells],
        forecasts=[_ribbon(frame, run) for run in forecasts],
    )


def _frame(first_year: float, last_year: float, least_kn: float, most_kn: float) -> Frame:
    x = Scale(math.floor(first_year) - 0.25, math.floor(last_year) + 1, 52, 612)
    y = Scale(*rounded_range(least_kn * 0.85, most_kn * 1.02), 250, 22)
    x_ticks = x.ticks(lambda year: f"{year:.0f}", least_step=1)
    return Frame(x, y, x_ticks, y.ticks(lambda force: f"{force:,g}"), _("Year"), "kN")


def _cell_runs(cell: Cell) -> Iterator[list[Spread]]:
    """A long silence breaks the line, which would otherwise pass for readings."""
    size = math.ceil(len(cell.days) / MOST_CELL_POINTS)
    longest_gap = timedelta(100)
    parts = [cell.days[:1]] if cell.days else []
    for previous, day in zip(cell.days, cell.days[1:], strict=False):
        if day.on - previous.on > longest_gap:
            parts.append([])
        parts[-1].append(day)
    for part in parts:
        run = [
            Spread(
                fmean(in_years(day.on) for day in days),
                fmean(day.mean_kn for day in days),
                min(day.low_kn for day in days),
                max(day.high_kn for day in days),
            )
            for days in (part[start : start + size] for start in range(0, len(part), size))
        ]
        yield run * 2 if len(run) == 1 else run


def _forecast(trend: Trend) -> list[Spread]:
    # Only a cell's forecast has a season to show.
    steps, span = 4 if trend.cell is None else 8, trend.horizon - trend.last_on
    days = (trend.last_on + span * step / steps for step in range(steps + 1))
    return [Spread(in_years(day), *trend.forecast(day)) for day in days]


def _ribbon(frame: Frame, run: Sequence[Spread]) -> Ribbon:
    def points(pairs: Iterable[tuple[float, float]]) -> str:
        return frame.points((year, min(max(kn, frame.y.low), frame.y.high)) for year, kn in pairs)

    outline = [(each.year, each.high) for each in run] + [
        (each.year, each.low) for each in run[::-1]
    ]
    return Ribbon(points((each.year, each.middle) for each in run), points(outline))


def stage_bands(spec: Spec, design_kn: float | None, y: Scale) -> Iterator[Band]:
    limits = stage_limits(spec)
    top_of_ii = min(limits.durability_kn, limits.nut_kn)
    edges = (y.low, min(design_kn or y.low, top_of_ii), top_of_ii, *limits[1:], y.high)
    for stage, low, high in zip(STAGE_COLOURS, edges, edges[1:], strict=False):
        top, bottom = (y.place(min(max(edge, y.low), y.high)) for edge in (high, low))
        # Without a design force, stages I and II cannot be told apart.
        if bottom > top and (design_kn or stage not in ("I", "II")):
            yield Band(stage, STAGE_COLOURS[stage], top, round(bottom - top, 1))
