"""Angles in degrees, and rounding up as the manual does."""

import math

from calc_core.limits import exceeds


def sin(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def cos(degrees: float) -> float:
    return math.cos(math.radians(degrees))


def tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))


def round_up(value: float, unit: float) -> float:
    """To a multiple of `unit`. A value that is on one, but for float noise, stays there."""
    nearest = round(value / unit) * unit
    return nearest + unit if exceeds(value, nearest) else nearest
