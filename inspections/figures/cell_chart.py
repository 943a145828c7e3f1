"""A load cell over a period: its force, then temperature and rain, with quakes and work."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Max, Min, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.register.dates import EARLIEST
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.reports.charts import Frame, Scale, Tick, rounded_range
from calc_core.maintenance.arrays import Values
from inspections.figures.force_chart import Band, Ribbon, ribbon, stage_bands, thinned
from inspections.models import LoadCell, WorkOrder
from inspections.writes.cell_days import whole_days

LEFT, RIGHT = 52, 612
# Up to this many days, single readings are drawn and not the days' sums.
MOST_DAYS_IN_DETAIL = 31
# A click shows the third of the period around it.
ZOOM, ZOOM_STRIPS = 3, 12
# The axis spans at least this share of the force, so that noise does not look like movement.
LEAST_SPAN = 0.04


class Period(NamedTuple):
    first: date
    last: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def query(self) -> str:
        return f"?first={self.first}&last={self.last}"

    def part(self, middle_share: float, days: int) -> "Period":
        """So many days around a point of this one, where 0 is its start and 1 its end."""
        first = self.first + timedelta(round(middle_share * self.days - days / 2))
        return Period(first, first + timedelta(days - 1))


class Mark(NamedTuple):
    x: float
    title: str
    # What fits beside it in the drawing.
    label: str = ""
    height: float = 0


@dataclass(frozen=True)
class CellChart:
    cell: LoadCell
    period: Period
    frame: Frame
    bands: list[Band]
    forces: list[Ribbon]
    temperatures: list[Ribbon]
    temperature_ticks: list[Tick]
    rain: list[Mark]
    most_rain_mm: float
    quakes: list[Mark]
    works: list[Mark]

    @property
    def rain_width(self) -> float:
        return round(max(self.frame.width / self.period.days, 1.5), 1)

    @property
    def zooms(self) -> Iterator[tuple[float, float, Period]]:
        """Each strip's left edge and width, and the period that it leads to."""
        days, width = self.period.days // ZOOM or 1, round(self.frame.width / ZOOM_STRIPS, 1)
        for index in range(ZOOM_STRIPS if self.period.days > 1 else 0):
            share = min(max((index + 0.5) / ZOOM_STRIPS, 0.5 / ZOOM), 1 - 0.5 / ZOOM)
            yield round(LEFT + index * width, 1), width, self.period.part(share, days)

    @property
    def moves(self) -> list[tuple[str, Period]]:
        period, end = self.period, timezone.localdate(self.cell.last_at)
        return [
            (_("Last 7 days"), Period(end - timedelta(6), end)),
            (_("Last 90 days"), Period(end - timedelta(89), end)),
            (_("Earlier days"), period.part(0, period.days)),
            (_("Later days"), period.part(1, period.days)),
            (_("Zoom out"), period.part(0.5, period.days * ZOOM)),
        ]


def period_of(cell: LoadCell, first: date | None, last: date | None) -> Period | None:
    """As asked for, or else all its readings. None if it has no force."""
    span = cell.days.aggregate(first=Min("day"), last=Max("day"))
    if span["first"] is None:
        return None
    latest = timezone.localdate() + timedelta(366)
    ends = (
        min(max(day, EARLIEST), latest) for day in (first or span["first"], last or span["last"])
    )
    return Period(*sorted(ends))


def cell_chart(cell: LoadCell, period: Period) -> CellChart:
    anchor = cell.anchor
    x = Scale(period.first.toordinal(), period.last.toordinal() + 1, LEFT, RIGHT)
    forces, temperatures = _samples(cell, period)
    low, high = _ends(forces, anchor.design_force_kn or 1)
    margin = max(high * LEAST_SPAN - (high - low), 0) / 2
    y = Scale(*rounded_range(max(low - margin, 0), high + margin), 220, 22)
    frame = Frame(x, y, _date_ticks(x, period), y.ticks(lambda kn: f"{kn:,g}"), "", "kN")
    coldest, warmest = map(math.floor, _ends(temperatures, 0))
    warmth = Scale(coldest, warmest + 1, 300, 256)
    spec = Makes(anchor.site.organisation_id).spec(anchor.spec)
    rain, most_rain_mm, quakes = _events(cell, period, x)
    return CellChart(
        cell=cell,
        period=period,
        frame=frame,
        bands=list(stage_bands(spec, anchor.design_force_kn, y)) if spec else [],
        forces=_ribbons(forces, x, y),
        temperatures=_ribbons(temperatures, x, warmth),
        temperature_ticks=[Tick(warmth.place(end), f"{end}") for end in (coldest, warmest + 1)],
        rain=rain,
        most_rain_mm=most_rain_mm,
        quakes=quakes,
        works=_works(cell, period, x),
    )


def _ordinal(moment: datetime) -> float:
    local = timezone.localtime(moment)
    return local.toordinal() + local.hour / 24 + local.minute / 1440


def _samples(cell: LoadCell, period: Period) -> tuple[Values, Values]:
    """Of the force and of the temperature: rows of a day's ordinal, a mean, a low and a high."""
    if period.days <= MOST_DAYS_IN_DETAIL:
        readings = cell.readings.filter(**whole_days(*period)).order_by("at")
        stored = readings.values_list("at", "force_kn", "low_kn", "high_kn", "temperature_c")
        rows = [(_ordinal(row[0]), *row[1:]) for row in stored]
    else:
        summed = cell.days.filter(day__range=period).order_by("day")
        read = summed.values_list("day", "mean_kn", "low_kn", "high_kn", "temperature_c")
        rows = [(day[0].toordinal() + 0.5, *day[1:]) for day in read]
    table = np.array(rows, dtype=float).reshape(-1, 5)
    # A reading that is not in doubt has no range.
    forces = np.where(np.isnan(table), table[:, [1]], table)[:, :4]
    return forces, table[~np.isnan(table[:, 4])][:, [0, 4, 4, 4]]


def _ends(samples: Values, otherwise: float) -> tuple[float, float]:
    return (
        (float(samples[:, 2].min()), float(samples[:, 3].max())) if len(samples) else (0, otherwise)
    )


def _ribbons(samples: Values, x: Scale, y: Scale) -> list[Ribbon]:
    if not len(samples):
        return []
    usual_gap = float(np.median(np.diff(samples[:, 0]))) if len(samples) > 1 else 0
    runs = thinned(samples, max(3 * usual_gap, (x.high - x.low) / 100))
    return [ribbon(run, x, y) for run in runs]


def _date_ticks(x: Scale, period: Period) -> list[Tick]:
    if period.days <= 2:
        step = 3 * period.days
        hours = range(0, 24 * period.days + 1, step)
        times = (datetime.combine(period.first, time()) + timedelta(hours=hour) for hour in hours)
        labels = (f"{at:%H:%M}" if at.hour else f"{at:%m-%d}" for at in times)
        return [Tick(x.place(x.low + h / 24), text) for h, text in zip(hours, labels, strict=True)]
    if period.days <= 100:
        days = [period.first + timedelta(index) for index in range(period.days)]
        pattern = "%m-%d"
    else:
        years = range(period.first.year, period.last.year + 1)
        months, pattern = ([1], "%Y") if period.days > 1100 else (range(1, 13), "%Y-%m")
        days = [date(year, month, 1) for year in years for month in months]
        days = [day for day in days if period.first <= day <= period.last]
    shown = days[:: math.ceil(len(days) / 7)]
    return [Tick(x.place(day.toordinal()), day.strftime(pattern)) for day in shown]


def _events(cell: LoadCell, period: Period, x: Scale) -> tuple[list[Mark], float, list[Mark]]:
    """The rain's bars, the rain that fills their panel, and the quakes."""
    span = {f"event__{key}": value for key, value in whole_days(*period).items()}
    exposures = cell.anchor.site.exposures.filter(**span).order_by("event__at")
    wet: list[Any] = list(exposures.filter(rain_mm__gt=0).values_list("event__key", "rain_mm"))
    most_mm = max((mm for _day, mm in wet), default=0)
    bars = [
        Mark(
            x.place(date.fromisoformat(day).toordinal()),
            f"{day} {mm:g} mm",
            "",
            round(40 * mm / most_mm, 1),
        )
        for day, mm in wet
    ]
    # Of the days that share a bar, the wettest.
    rain = [
        max(same, key=lambda bar: bar.height) for _x, same in groupby(bars, lambda bar: bar.x // 2)
    ]
    # Tremors would hide the quakes that matter.
    felt = exposures.filter(event__kind="quake").filter(
        ~Q(over_threshold=False) | Q(intensity__gte="3")
    )
    quakes = [
        Mark(
            x.place(_ordinal(quake.event.at)),
            f"{quake.event.title} {quake.amount or quake.get_doubt_display()}",
            quake.intensity or "?",
        )
        for quake in felt.select_related("event")
    ]
    return rain, most_mm, quakes


def _works(cell: LoadCell, period: Period, x: Scale) -> list[Mark]:
    done = cell.anchor.work_orders.filter(status=WorkOrder.Status.DONE, done_on__range=period)
    days = [(work.done_on, str(work.action_name)) for work in done if work.done_on]
    if cell.gauges:
        calibrations = cell.calibrations.filter(valid_from__range=period)
        days += [(each.valid_from, _("Calibration")) for each in calibrations]
    return [Mark(x.place(day.toordinal() + 0.5), f"{day} {name}") for day, name in sorted(days)]
