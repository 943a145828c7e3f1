"""An anchor's forces over the years, drawn over its stage bands."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor
from anchors_mgmt.reports.charts import Frame, Scale, rounded_range
from calc_core.maintenance.stage import stage_limits
from calc_core.specs import Spec
from inspections.figures.face_map import STAGE_COLOURS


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


@dataclass(frozen=True)
class ForceChart:
    frame: Frame
    bands: list[Band]
    points: list[tuple[float, float, Reading]]
    line: str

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
    anchor: Anchor, spec: Spec | None, measured: Iterable[Reading], today: date
) -> ForceChart | None:
    readings = list(measured)
    if anchor.installed_on and anchor.lockoff_force_kn is not None:
        readings.insert(0, Reading(anchor.installed_on, anchor.lockoff_force_kn, "lockoff"))
    if not readings:
        return None
    readings.sort(key=lambda each: each.on)
    forces = [each.force_kn for each in readings]
    forces += filter(None, (anchor.design_force_kn, spec.yield_kn * 0.92 if spec else None))
    last_year = max(today, readings[-1].on).year + 1
    x = Scale(readings[0].on.year - 0.25, last_year, 52, 612)
    y = Scale(*rounded_range(min(forces) * 0.85, max(forces) * 1.02), 250, 22)
    x_ticks = x.ticks(lambda year: f"{year:.0f}", least_step=1)
    frame = Frame(x, y, x_ticks, y.ticks(lambda force: f"{force:,g}"), _("Year"), "kN")
    known = [each for each in readings if each.kind in ("lockoff", "lifted", "work")]
    return ForceChart(
        frame=frame,
        bands=list(_bands(spec, anchor.design_force_kn, y)) if spec else [],
        points=[(x.place(in_years(each.on)), y.place(each.force_kn), each) for each in readings],
        line=frame.points((in_years(each.on), each.force_kn) for each in known),
    )


def _bands(spec: Spec, design_kn: float | None, y: Scale) -> Iterator[Band]:
    limits = stage_limits(spec)
    top_of_ii = min(limits.durability_kn, limits.nut_kn)
    edges = (y.low, min(design_kn or y.low, top_of_ii), top_of_ii, *limits[1:], y.high)
    for stage, low, high in zip(STAGE_COLOURS, edges, edges[1:], strict=False):
        top, bottom = y.place(max(high, y.low)), y.place(max(low, y.low))
        # Without a design force, stages I and II cannot be told apart.
        if bottom > top and (design_kn or stage not in ("I", "II")):
            yield Band(stage, STAGE_COLOURS[stage], top, round(bottom - top, 1))
