"""Made-up load-cell records, day by day from the physics. Nothing here comes from the methods.

The force is lock-off × (settling + season + rain + ground movement), read with noise.
"""

from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

YEAR = 365


class Cell(NamedTuple):
    days: list[float]
    forces: list[float]
    temperatures: list[float] | None
    # One to five years after the last reading, and what was read then.
    later_day: float
    later_force: float


def cell_record(rng, *, has_rain=False, movement=None, every_days=None, years=(2, 12)) -> Cell:
    """`movement` is one of the functions below; all else is drawn at random."""
    last = int(rng.uniform(*years) * YEAR)
    # One cell in five is fitted years after lock-off.
    first = int(rng.integers(1, 15) if rng.random() < 0.8 else rng.uniform(1, 15) * YEAR)
    read = np.arange(first, first + last, every_days or rng.choice([1, 7, 14, 30]))
    if rng.random() < 0.3 and last > 2 * YEAR:
        outage = rng.uniform(read[0], read[-1] - YEAR)
        read = read[(read <= outage) | (read > outage + rng.uniform(20, 150))]
    days = np.arange(read[-1] + int(rng.uniform(1, 5) * YEAR))
    # Years since the last midwinter before lock-off.
    calendar = days / 365.25 + rng.random()
    air, felt = _temperatures(rng, calendar)
    level = _settling(rng, days)
    if movement:
        level *= movement(rng, days, calendar, read)
    level += rng.uniform(0.0005, 0.004) * rng.choice([1, 1, 1, -1]) * felt
    if has_rain:
        level += _rain(rng, calendar)
    level += rng.normal(0, rng.uniform(0.001, 0.006), len(days))
    forces = (rng.uniform(150, 2000) * level).round(1)
    temperatures = air[read].round(1).tolist() if rng.random() < 0.6 else None
    return Cell(read.tolist(), forces[read].tolist(), temperatures, days[-1], forces[-1])


def _fading(values, days):
    return lfilter([1], [1, -np.exp(-1 / days)], values)


def _temperatures(rng, calendar):
    """The air's, and the swing that reaches the anchor 5 to 40 days later."""
    lead_in = 200
    years = np.append(calendar[0] - np.arange(lead_in, 0, -1) / 365.25, calendar)
    spell = rng.uniform(1, 8)
    weather = _fading(rng.normal(0, 1, len(years)), spell) * np.sqrt(1 - np.exp(-2 / spell))
    swing = -rng.uniform(8, 13) * np.cos(2 * np.pi * years) + rng.uniform(1.5, 3.5) * weather
    delay = rng.integers(5, 41)
    is_damped = rng.random() < 0.7
    felt = _fading(swing, delay) * (1 - np.exp(-1 / delay)) if is_damped else np.roll(swing, delay)
    return 14 + swing[lead_in:], felt[lead_in:]


def _settling(rng, days):
    kind = rng.choice(["exponential", "logarithmic", "none"], p=[0.6, 0.25, 0.15])
    if kind == "exponential":
        time_constant = np.exp(rng.uniform(np.log(15), np.log(1100)))
        return 1 + rng.uniform(0.01, 0.15) * np.expm1(-days / time_constant)
    if kind == "logarithmic":
        return 1 - rng.uniform(0.005, 0.05) * np.log10(1 + days / rng.uniform(1, 100))
    return np.ones(len(days))


def _rain(rng, calendar):
    """Storms, mostly from June to October, that raise the force by 0.5 to 6% and drain away."""
    is_wet = (calendar % 1 > 0.38) & (calendar % 1 < 0.75)
    storms = rng.random(len(calendar)) < rng.uniform(1, 5) / YEAR * np.where(is_wet, 2.2, 0.3)
    sizes = rng.uniform(0.005, rng.uniform(0.02, 0.06), len(calendar))
    return _fading(storms * sizes, rng.uniform(3, 30))


def lasting_step(rng, days, calendar, read):
    """5 to 25%, up or down, within ten days, with three readings and two months on each side."""
    day = rng.uniform(max(read[2], read[0] + 60), min(read[-3], read[-1] - 60) - 10)
    size = rng.uniform(0.05, 0.25) * rng.choice([1, -1])
    return 1 + size * np.clip((days - day) / rng.uniform(0.1, 10), 0, 1)


def yearly_ratchet(rng, days, calendar, read):
    """A step of 1.5 to 5% in each of the last two to six rainy seasons; 6% or more in all."""
    rains = np.interp(np.arange(40) + rng.uniform(0.4, 0.7, 40), calendar, days, -1, -1)
    rains = rains[(rains > read[2]) & (rains < read[-1] - 60)][-rng.integers(2, 7) :]
    sizes = rng.uniform(0.015, 0.05, len(rains))
    sizes *= max(1, 0.06 / sizes.sum())
    return 1 + np.clip((days[:, None] - rains) / rng.uniform(1, 30), 0, 1) @ sizes


def steady_rise(rng, days, calendar, read):
    """6 to 20% in all, over the last year or more."""
    onset = rng.uniform(read[0], read[-1] - YEAR)
    return 1 + rng.uniform(0.06, 0.2) * np.maximum(days - onset, 0) / (read[-1] - onset)


def late_loss(rng, days, calendar, read):
    """8 to 20% in all, steadily, beginning in the second half of the record."""
    onset = rng.uniform((read[0] + read[-1]) / 2, read[-1] - YEAR / 2)
    return 1 - rng.uniform(0.08, 0.2) * np.maximum(days - onset, 0) / (read[-1] - onset)
