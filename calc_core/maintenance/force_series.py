"""A series of force readings, checked, put in order and cleared of spikes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calc_core.declaration import CalculationError
from calc_core.maintenance.arrays import Values
from calc_core.text import Text

# With fewer, an odd reading cannot be told from a change.
_FEWEST_FOR_SPIKES = 12


class Series(NamedTuple):
    days: Values
    forces: Values
    # NaN where there is none.
    temperatures: Values
    # How many readings were left out.
    spikes: int


def clean_series(
    days: Sequence[float], forces: Sequence[float], temperatures: Sequence[float | None] | None
) -> Series:
    times, loads = np.array(days, dtype=float), np.array(forces, dtype=float)
    degrees = np.full_like(times, np.nan) if temperatures is None else np.array(temperatures, float)
    if not (
        len(times) == len(loads) == len(degrees)
        and np.all((times >= 0) & (times < 1e7) & (np.abs(loads) < 1e9))
    ):
        cause = Text(
            "Each reading needs a finite force and a day from lock-off on",
            "各測定値に有限のアンカー力と定着日以降の日付が必要です",
        )
        raise CalculationError(("readings", cause))
    # A broken thermometer is a missing temperature.
    degrees[~(np.abs(degrees) <= 100)] = np.nan
    order = np.lexsort((loads, times))
    kept = order[~_spikes(loads[order])]
    return Series(times[kept], loads[kept], degrees[kept], len(order) - len(kept))


def _spikes(forces: Values) -> Values:
    """Lone readings far from their neighbours. The last two stay: they may be news."""
    spikes = np.zeros(len(forces), dtype=bool)
    if len(forces) >= _FEWEST_FOR_SPIKES:
        around = np.median(np.lib.stride_tricks.sliding_window_view(forces, 5), axis=1)
        limit = max(8 * np.median(np.abs(np.diff(forces))), 0.05 * np.median(forces))
        spikes[2:-2] = np.abs(forces[2:-2] - around) > limit
    return spikes
