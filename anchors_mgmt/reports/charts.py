"""Geometry for the charts that templates draw as SVG, the same on screen and on paper."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple


class Tick(NamedTuple):
    at: float
    label: str


@dataclass(frozen=True)
class Scale:
    """Maps values from `low`…`high` to drawing units from `start`…`end`."""

    low: float
    high: float
    start: float
    end: float

    def place(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self, label: Callable[[float], str], least_step: float = 0) -> list[Tick]:
        step = max(round_step(self.high - self.low), least_step)
        steps = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return [Tick(self.place(each * step), label(each * step)) for each in steps]


def round_step(span: float, most_ticks: int = 7) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that needs no more than `most_ticks`."""
    power = 10 ** math.floor(math.log10(span / most_ticks))
    return next(power * each for each in (1, 2, 5, 10) if span / (power * each) <= most_ticks)


def rounded_range(low: float, high: float) -> tuple[float, float]:
    high = high if high > low else low + 1
    step = round_step(high - low)
    return math.floor(low / step) * step, math.ceil(high / step) * step


@dataclass(frozen=True)
class Frame:
    """A plot with its two axes; `reports/axes.svg` draws it."""

    x: Scale
    y: Scale
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    x_title: str
    y_title: str

    @property
    def width(self) -> float:
        return self.x.end - self.x.start

    def points(self, pairs: Iterable[tuple[float, float]]) -> str:
        return " ".join(f"{self.x.place(x)},{self.y.place(y)}" for x, y in pairs)
