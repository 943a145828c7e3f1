"""Made-up force series with a known future. Nothing here comes from the method under test."""

from typing import NamedTuple

import numpy as np

YEAR = 365.25


class Series(NamedTuple):
    days: list[float]
    forces: list[float]
    temperatures: list[float] | None
    # Five years after the last reading, and what was read then.
    later_day: float
    later_force: float


def force_series(
    rng,
    every_days,
    *,
    has_temperature=False,
    has_season=True,
    memory_days=0,
    rise=0.0,
    scatter=None,
) -> Series:
    """`every_days` None gives 3 to 6 lift-offs. `rise` is a share a year over the last two."""
    if every_days is None:
        days = np.cumsum(rng.uniform(1, 5, rng.integers(3, 7)) * YEAR).round()
        scatter = scatter or rng.uniform(0.005, 0.02)
    else:
        days = np.arange(rng.integers(1, 60), rng.uniform(5, 12) * YEAR, every_days).round()
        scatter = scatter or rng.uniform(0.001, 0.008)
    last = days[-1]
    days = np.append(days, last + round(5 * YEAR + rng.uniform(-180, 180)))
    lockoff, loss = rng.uniform(150, 2000), rng.uniform(0, 0.05)
    level = 1 - loss * np.log10(1 + days / np.exp(rng.uniform(0, np.log(200))))
    level *= 1 + rise * np.maximum(0, days - (last - 2 * YEAR)) / YEAR
    degrees = 14 + 11 * np.sin(2 * np.pi * (days / YEAR + rng.random()))
    degrees += rng.normal(0, 2, len(days))
    if has_season:
        level += rng.uniform(0.005, 0.025) * (degrees - 14) / 11
    noise = rng.normal(0, scatter, len(days))
    if memory_days:
        for at, kept in enumerate(np.exp(-np.diff(days) / memory_days), 1):
            noise[at] = kept * noise[at - 1] + np.sqrt(1 - kept**2) * noise[at]
    forces = (lockoff * (level + noise)).round(1).tolist()
    temperatures = degrees[:-1].round(1).tolist() if has_temperature else None
    return Series(days[:-1].tolist(), forces[:-1], temperatures, days[-1], forces[-1])
