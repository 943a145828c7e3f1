"""Whether a force has changed markedly and for good: our own rule, after KJS 4.7(6)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calc_core.maintenance.arrays import run_means
from calc_core.maintenance.force_parts import LEAST_SCATTER, Parts, medians_of_three, split_series
from calc_core.maintenance.force_series import Series, clean_series

# Shares of the force before the change.
MARKED_CHANGE = 0.05
SPARSE_CHANGE = 0.15
# More than rain adds, so it need not be waited out.
LARGE_CHANGE = 0.12
# Readings further apart than this on average are lift-offs, or no better; less, for two or three.
SPARSE_DAYS, _FEW_SPARSE_DAYS = 75, 20
_FEWEST_DATES, _FEWEST_SPARSE_DATES = 4, 10
# How long a rise must stand; longer in a record where as large a rise has passed before.
_STANDS_DAYS, _RAIN_PASSES_DAYS = 14, 60
# A level that was held for less, such as a winter's frost, is none to compare with.
_HELD_DAYS = 200


class Change(NamedTuple):
    """About when it began, and the level without season before it and with it."""

    day: float
    before_kn: float
    after_kn: float


def lasting_change(
    days: Sequence[float],
    forces: Sequence[float],
    temperatures: Sequence[float | None] | None = None,
    *,
    since_day: float | None = None,
) -> Change | None:
    """The step, or steps and drift that add up, of 5% or more that stands at the record's end.

    `days` count from lock-off, in any order. With `since_day`, only later change counts.
    """
    series = clean_series(days, forces, temperatures)
    dates = np.unique(np.floor(series.days))
    since = -1.0 if since_day is None else since_day
    if len(dates) < 2 or dates[-1] <= since:
        return None
    is_sparse = np.diff(dates).mean() > (
        SPARSE_DAYS if len(dates) >= _FEWEST_DATES else _FEW_SPARSE_DAYS
    )
    if is_sparse and (change := _sparse_change(series, since)):
        return change
    if len(dates) < (_FEWEST_SPARSE_DATES if is_sparse else _FEWEST_DATES):
        return None
    parts = split_series(series, sharp_day=since)
    changes = filter(None, (_standing_change(parts, since, sign) for sign in (1, -1)))
    return max(changes, key=lambda change: change.day, default=None)


def _sparse_change(series: Series, since: float) -> Change | None:
    """The latest large difference between consecutive dates."""
    starts = np.flatnonzero(np.diff(np.floor(series.days), prepend=-1))
    days, forces = series.days[starts], run_means(series.forces, starts)
    for at in range(len(days) - 1, 0, -1):
        before, after = float(forces[at - 1]), float(forces[at])
        if days[at] > since and _reaches(abs(after - before), SPARSE_CHANGE * before):
            return Change(float(days[at]), before, after)
    return None


def _standing_change(parts: Parts, since: float, sign: int) -> Change | None:
    """The rise (`sign` 1) or fall (-1) from the furthest level that was held."""
    first = max(0, int(np.searchsorted(parts.days, since, side="right")) - 1)
    # No single reading makes or ends a change.
    days, moved = parts.days[first:], medians_of_three(sign * parts.movement)[first:]
    ago = days[:, None] - days
    held = np.where((ago >= 0) & (ago <= _HELD_DAYS), moved, -np.inf).max(axis=1)
    base, size = held.min(), moved[-1] - held.min()
    if size <= 0:
        return None
    last_unmoved = int(np.flatnonzero(moved <= base + 0.1 * size)[-1])
    settled = (parts.level - parts.movement)[first + last_unmoved]
    before = float(settled + sign * base)
    # A change of just 5% must not be missed for its scatter.
    allowance = min(max(0.0, parts.scatter_kn - LEAST_SCATTER * before), 0.005 * before)
    least = MARKED_CHANGE * before - allowance
    if not _reaches(size, LARGE_CHANGE * before):
        wait = 0 if sign < 0 else _rain_wait(parts, size)
        is_recent = (days >= days[-1] - wait) | (np.arange(len(days)) >= len(days) - 3)
        if not _reaches(moved[is_recent].min() - base, least):
            return None
    return Change(
        float(days[last_unmoved + 1]), max(0.0, before), max(0.0, before + sign * float(size))
    )


def _rain_wait(parts: Parts, size: float) -> float:
    lowest_later = np.minimum.accumulate(parts.movement[::-1])[::-1]
    passed = np.max(parts.rain + parts.movement - lowest_later)
    return _RAIN_PASSES_DAYS if passed > size / 2 else _STANDS_DAYS


def _reaches(size: float, least: float) -> bool:
    return bool(size > 0 and round(size - least, 6) >= 0)
