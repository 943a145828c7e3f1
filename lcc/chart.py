"""Cumulative cost over the years, one stepped line a head grade."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.reports.charts import Frame, Scale, rounded_range
from calc_core.cost.lcc import LccResult

# Dashes tell the lines apart without colour.
_COLOURS = ("#0072b2", "#009e73", "#56a0c9", "#b8860b", "#c1440e", "#8e4585", "#444444")
_DASHES = ("none", "8 3", "2 3", "10 3 2 3", "none", "5 5")


class Curve(NamedTuple):
    name: str
    colour: str
    dashes: str
    points: str


class CostChart(NamedTuple):
    frame: Frame
    curves: list[Curve]


def cost_charts(names: Sequence[str], results: Sequence[LccResult]) -> list[CostChart]:
    """All on the same axes, so that they can be compared by eye."""
    amounts = [yen for result in results for curve in result.cumulative_yen for yen in curve]
    x = Scale(0, len(results[0].cumulative_yen[0]) - 1, 52, 612)
    y = Scale(*rounded_range(0, max(*amounts, 1000)), 250, 22)
    x_ticks = x.ticks(lambda year: f"{year:g}", least_step=1)
    y_ticks = y.ticks(lambda yen: f"{yen / 1e6:,g}")
    frame = Frame(x, y, x_ticks, y_ticks, _("Years in service"), _("Cumulative cost (million yen)"))
    return [
        CostChart(
            frame,
            [
                Curve(name, colour, dashes, frame.points(_steps(curve)))
                for name, curve, colour, dashes in zip(
                    names, result.cumulative_yen, cycle(_COLOURS), cycle(_DASHES), strict=False
                )
            ],
        )
        for result in results
    ]


def _steps(cumulative: Sequence[float]) -> Iterator[tuple[float, float]]:
    yield 0, cumulative[0]
    for year in range(1, len(cumulative)):
        if cumulative[year] != cumulative[year - 1]:
            yield year, cumulative[year - 1]
            yield year, cumulative[year]
    yield len(cumulative) - 1, cumulative[-1]
