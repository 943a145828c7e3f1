"""Load-cell records with other laws and ranges than `cell_simulator`, as a check on it.

It was written after the methods, and no threshold was set by it. Keep it so.
"""

import numpy as np

from tests.calc_core.maintenance.cell_simulator import Cell


def second_cell_record(rng, kind) -> Cell:
    """`kind` is season, rain, step, ratchet or rise."""
    last = int(rng.uniform(3, 10) * 365)
    every = rng.choice([2, 10, 15, 28])
    read = np.cumsum(rng.integers(every // 2, every * 3 // 2 + 1, last))
    read = read[read <= last]
    days = np.arange(read[-1] + 2 * 365 + rng.integers(365))
    years = days / 365.25 + rng.random()

    # Each year has its own warmth, and each week its own weather.
    swing = np.interp(years, np.arange(20), rng.normal(11, 1, 20)) * -np.cos(2 * np.pi * years)
    air = swing + np.interp(days, days[::7], rng.normal(0, 2.5, len(days[::7])))
    felt = np.interp(days - rng.uniform(5, 40), days, 0.7 * swing + 0.3 * air)
    # Hyperbolic consolidation, relaxation by a power of time, and a sensor that drifts.
    level = 1 - rng.uniform(0, 0.18) * days / (days + rng.uniform(10, 400))
    level -= rng.uniform(0, 0.02) * (days / 3650) ** 0.2
    level += np.cumsum(rng.normal(0, 0.001 / np.sqrt(365), len(days)))
    level *= 1 + _movement(rng, kind, days, years, read[-1])
    level *= 1 + rng.uniform(0.0005, 0.005) * felt
    if kind != "season":
        for storm in rng.uniform(0, days[-1], rng.poisson(3 * len(days) / 365)):
            shape = np.interp(days - storm, [0, rng.uniform(1, 5), rng.uniform(7, 50)], [0, 1, 0])
            level += min(0.1, rng.exponential(0.02)) * shape
    level += rng.uniform(0.001, 0.006) * rng.standard_t(4, len(days))
    forces = (rng.uniform(200, 900) * level).round()
    temperatures = (12 + air[read]).round().tolist() if rng.random() < 0.5 else None
    return Cell(read.tolist(), forces[read].tolist(), temperatures, days[-1], forces[-1])


def _movement(rng, kind, days, years, last):
    if kind == "step":
        size = rng.uniform(0.06, 0.2) * rng.choice([1, 1, -1])
        return size * (1 + np.tanh((days - rng.uniform(0.3 * last, last - 100)) / 5)) / 2
    if kind == "ratchet":
        seasons = np.floor(years + 0.45)
        return rng.uniform(0.02, 0.05) * np.maximum(seasons - seasons[last - 100] + 3, 0)
    if kind == "rise":
        return rng.uniform(0.07, 0.2) * (np.maximum(days - last / 2, 0) / (last / 2)) ** 2
    return 0
