"""From what a jack's gauges show to a load and a displacement."""

from bisect import bisect_left
from collections.abc import Sequence

# Two gauges on one head tilt apart, but not by this factor.
MOST_GAUGES_DIFFER = 3

# (pressure in MPa, load in kN): two rows or more, rising in both.
CalibrationTable = Sequence[tuple[float, float]]


def load_on_ram(pressure_mpa: float, area_cm2: float) -> float:
    return round(pressure_mpa * area_cm2 / 10, 3)


def load_from_table(pressure_mpa: float, table: CalibrationTable) -> float:
    """Straight between the rows, and from zero to the first. Above the last, its line goes on."""
    rows = list(table) if table[0][0] == 0 else [(0.0, 0.0), *table]
    upper = min(max(bisect_left([row[0] for row in rows], pressure_mpa), 1), len(rows) - 1)
    (low_mpa, low_kn), (high_mpa, high_kn) = rows[upper - 1], rows[upper]
    return round(low_kn + (pressure_mpa - low_mpa) * (high_kn - low_kn) / (high_mpa - low_mpa), 3)


def is_outside_table(pressure_mpa: float, table: CalibrationTable) -> bool:
    return pressure_mpa > 0 and not table[0][0] <= pressure_mpa <= table[-1][0]


def counts_down(loads: list[float], gauge: list[float]) -> bool:
    """A gauge that the head pushes in reads less as the load rises."""
    peak = loads.index(max(loads))
    return gauge[peak] < gauge[loads.index(min(loads[: peak + 1]))]


def falls_throughout(loads: list[float], gauge: list[float]) -> bool:
    """Unlike a gauge that was zeroed on the way, it is lowest under the highest load."""
    peak = loads.index(max(loads))
    return peak > 0 and gauge[peak] < min(gauge[:peak])


def travel_of(loads: list[float], gauge: list[float]) -> list[float]:
    """From the gauge's first reading, outwards whichever way it counts."""
    sign = -1 if counts_down(loads, gauge) else 1
    return [sign * (value - gauge[0]) for value in gauge]


def stuck_gauge(gauges: Sequence[list[float]]) -> int | None:
    """The index of one that moved far less than another."""
    spans = [max(gauge) - min(gauge) for gauge in gauges]
    return spans.index(min(spans)) if max(spans) > MOST_GAUGES_DIFFER * min(spans) else None
