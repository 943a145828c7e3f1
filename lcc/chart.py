"""Charts of money, which `lcc/parts/chart.html` draws the same on screen and on paper."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.reports.charts import Frame, Scale, Tick, rounded_range

# Dashes tell the lines apart without colour.
COLOURS = ("#0072b2", "#009e73", "#56a0c9", "#b8860b", "#c1440e", "#8e4585", "#444444")
_DASHES = ("none", "8 3", "2 3", "10 3 2 3", "none", "5 5")
_LEFT, _RIGHT, _BOTTOM, _TOP = 52, 612, 250, 22
_ROW = 42

Points = Sequence[tuple[float, float]]


class Curve(NamedTuple):
    name: str
    colour: str
    dashes: str
    points: str


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: str


@dataclass(frozen=True)
class Chart:
    frame: Frame
    # Those with a name make the legend, after the keys.
    curves: list[Curve] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    keys: Mapping[str, str] = field(default_factory=dict)
    row_names: list[Tick] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.frame.y.start + 40


def _millions(yen: float) -> str:
    return f"{round(yen / 1e6, 6):,.10g}"


def _money_frame(x: Scale, amounts: Sequence[float], x_title: str, y_title: str) -> Frame:
    y = Scale(*rounded_range(min(*amounts, 0), max(*amounts, 1000)), _BOTTOM, _TOP)
    x_ticks = x.ticks(lambda year: f"{year:g}", least_step=1)
    return Frame(x, y, x_ticks, y.ticks(_millions), x_title, y_title)


def _curves(frame: Frame, names: Sequence[str], lines: Sequence[Points]) -> list[Curve]:
    return [
        Curve(name, colour, dashes, frame.points(line))
        for name, line, colour, dashes in zip(
            names, lines, cycle(COLOURS), cycle(_DASHES), strict=False
        )
    ]


def cumulative_charts(
    names: Sequence[str], cases: Sequence[Sequence[Sequence[float]]], x_title: str
) -> list[Chart]:
    """One stepped line an option. All cases have the same axes, to be compared by eye."""
    amounts = [yen for case in cases for curve in case for yen in curve]
    x = Scale(0, len(cases[0][0]) - 1, _LEFT, _RIGHT)
    frame = _money_frame(x, amounts, x_title, _("Cumulative cost (million yen)"))
    return [
        Chart(frame, _curves(frame, names, [list(_steps(curve)) for curve in case]))
        for case in cases
    ]


def _steps(cumulative: Sequence[float]) -> Iterator[tuple[float, float]]:
    yield 0, cumulative[0]
    for year in range(1, len(cumulative)):
        if cumulative[year] != cumulative[year - 1]:
            yield year, cumulative[year - 1]
            yield year, cumulative[year]
    yield len(cumulative) - 1, cumulative[-1]


class Series(NamedTuple):
    name: str
    colour: str
    amounts: Sequence[float]


def yearly_chart(
    first_year: int,
    stacked: Sequence[Series],
    lines: Sequence[Series],
    x_title: str,
    top_yen: float = 0,
) -> Chart:
    """Charts with one `top_yen` have the same axes."""
    totals = [sum(year) for year in zip(*(each.amounts for each in stacked), strict=True)]
    amounts = [top_yen, *totals, *(yen for line in lines for yen in line.amounts)]
    frame = _money_frame(_years(first_year, stacked), amounts, x_title, _("Million yen"))
    return _stacked_chart(frame, first_year, stacked, lines)


def yearly_share_chart(first_year: int, stacked: Sequence[Series], y_title: str) -> Chart:
    x, y = _years(first_year, stacked), Scale(0, 100, _BOTTOM, _TOP)
    ticks = x.ticks("{:g}".format, least_step=1), y.ticks("{:g}".format)
    return _stacked_chart(Frame(x, y, *ticks, _("Fiscal year"), y_title), first_year, stacked, ())


def _years(first_year: int, stacked: Sequence[Series]) -> Scale:
    return Scale(first_year - 0.5, first_year + len(stacked[0].amounts) - 0.5, _LEFT, _RIGHT)


def _stacked_chart(
    frame: Frame, first_year: int, stacked: Sequence[Series], lines: Sequence[Series]
) -> Chart:
    bars = []
    for index in range(len(stacked[0].amounts)):
        left, right = (frame.x.place(first_year + index + side) for side in (-0.36, 0.36))
        below = 0.0
        for series in stacked:
            bottom, top = frame.y.place(below), frame.y.place(below + series.amounts[index])
            below += series.amounts[index]
            if top < bottom:
                bars.append(Bar(left, top, right - left, bottom - top, series.colour))
    curves = [
        Curve(line.name, line.colour, dashes, frame.points(_levels(first_year, line.amounts)))
        for line, dashes in zip(lines, cycle(_DASHES))
    ]
    keys = {each.name: each.colour for each in stacked if any(each.amounts)}
    return Chart(frame, curves, bars, keys)


def _levels(first_year: int, amounts: Sequence[float]) -> Points:
    return [
        (year + side, yen) for year, yen in enumerate(amounts, first_year) for side in (-0.5, 0.5)
    ]


class Span(NamedTuple):
    start: float
    end: float
    colour: str
    thickness: float = 14


def span_chart(
    rows: Sequence[tuple[str, Sequence[Span]]], title: str, keys: Mapping[str, str]
) -> Chart:
    """Named rows of horizontal bars, for spreads and for the tornado."""
    ends = [end for _name, spans in rows for span in spans for end in span[:2]]
    margin = max((max(ends) - min(ends)) * 0.02, 1000)
    x = Scale(*rounded_range(min(ends) - margin, max(ends) + margin), 24, _RIGHT)
    y = Scale(0, 1, 4 + _ROW * len(rows), 4)
    bars, names = [], []
    for place, (name, spans) in enumerate(rows):
        names.append(Tick(18 + _ROW * place, name))
        for span in spans:
            left, right = sorted((x.place(span.start), x.place(span.end)))
            top = 32 + _ROW * place - span.thickness / 2
            bars.append(Bar(left, top, max(right - left, 1.5), span.thickness, span.colour))
    return Chart(Frame(x, y, x.ticks(_millions), [], title, ""), [], bars, keys, names)


def share_chart(names: Sequence[str], lines: Sequence[Points]) -> Chart:
    """Each line is of ages and percentages."""
    x = Scale(*rounded_range(0, max(line[-1][0] for line in lines)), _LEFT, _RIGHT)
    y = Scale(0, 100, _BOTTOM, _TOP)
    ticks = x.ticks("{:g}".format), y.ticks("{:g}".format)
    frame = Frame(x, y, *ticks, _("Age (years)"), _("Heads with a finding (percent)"))
    return Chart(frame, _curves(frame, names, lines))
