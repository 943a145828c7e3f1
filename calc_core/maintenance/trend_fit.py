"""The trend of a force and its forecast, quickly and without the working."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from calc_core.maintenance.arrays import Values, run_means
from calc_core.maintenance.force_series import clean_series
from calc_core.maintenance.trend_model import (
    WARMTH,
    WAVE,
    YEAR_DAYS,
    Models,
    wave,
    weigh_models,
)

Trend = Literal["falling", "stable", "rising"]

FEWEST_DATES = 3
# Shares of the mean force. A change counts once it adds up to 1%, or at once at 0.5% a year.
LEAST_CHANGE = 0.01
MARKED_RATE = 0.005
# A force that falls by less a year has come to rest.
RESTING_RATE = 0.0002
# A missed rise costs more than a second look, so less than even odds raise the alarm.
# A handful of dates says little of its own scatter, and needs more.
RISING_CHANCE = 0.2
RISING_CHANCE_BY_DATES = {3: 0.75, 4: 0.7, 5: 0.5, 6: 0.35}
FALLING_CHANCE = 0.9
# Until a year has shown the season, a rise must be likelier, and larger than a spell of weather.
FIRST_YEAR_CHANCE, FIRST_YEAR_RISE = 0.75, 0.03
_RAIN_YEARS = 0.2
_MOST_PERIODS = 130
_LONG_RECORD = 12


class Climate(NamedTuple):
    """The temperature expected on a date, less the record's mean, and its doubt."""

    coefficients: Values
    covariance: Values
    # Of a period's mean temperature about the expected one.
    variance: float

    def expected(self, years: Values) -> Values:
        return self.coefficients[0] + wave(years) @ self.coefficients[1:]

    def doubt(self, year: float) -> float:
        columns = np.append(1, wave(np.array([year])))
        return self.variance + float(columns @ self.covariance @ columns)


@dataclass(frozen=True, eq=False)
class TrendFit:
    """Days count from lock-off. A forecast is of what would be read that day, season included."""

    trend: Trend
    # At the last reading, without the season.
    rate_kn_year: float
    rising_chance: float
    # The day of the last sudden change of level, if there was one.
    jump_day: float | None
    # How many lone readings were left out as spikes.
    spikes: int
    _models: Models
    _climate: Climate
    # The year and size of each jump that was taken out of the record before the fit.
    _levelled: list[tuple[float, float]]
    _scale_kn: float
    # Of single readings about their period's mean.
    _variance: float

    def forecast(self, day: float) -> tuple[float, float, float]:
        """The force in kN, and the low and high ends of its 90% interval."""
        year, models = max(0.0, day) / YEAR_DAYS, self._models
        warmth = float(self._climate.expected(np.array([year]))[0])
        means, variances = models.spread(models.columns(year, warmth))
        per_degree = models.means[:, WARMTH] ** 2 + models.covariances[:, WARMTH, WARMTH]
        variances += models.scatters**2 + self._variance + per_degree * self._climate.doubt(year)
        means -= sum(size for at, size in self._levelled if year < at)
        centre = float(models.weights @ means)
        low, high = _interval(models.weights, means, np.sqrt(variances))
        centre, low, high = (
            max(0.0, each * self._scale_kn)
            for each in (centre, min(low, centre), max(high, centre))
        )
        return centre, low, high

    def central(self, days: Sequence[float] | Values) -> Values:
        """The central forecast in kN for many days at once."""
        years = np.maximum(days, 0) / YEAR_DAYS
        levels = self._models.centre(years, self._climate.expected(years))
        levels -= sum(size * (years < at) for at, size in self._levelled)
        return np.maximum(levels * self._scale_kn, 0)

    def leaves(
        self, low_kn: float, high_kn: float, from_day: float, until_day: float
    ) -> float | None:
        """The first day on which the central forecast is outside the band, if any is."""
        if until_day < from_day:
            return None
        # Coarsely first; then day by day within the first stride that ends outside.
        stride = max(10, math.ceil((until_day - from_day) / 5000))
        start, end = from_day, until_day
        for step in (stride, 1):
            days = np.append(np.arange(start, end, step), end)
            # Rounded, so that a force that stays on a limit is within it.
            forces = np.round(self.central(days), 3)
            outside = np.flatnonzero((forces < round(low_kn, 3)) | (forces > round(high_kn, 3)))
            if not len(outside):
                return None
            start, end = days[max(0, outside[0] - 1)], days[outside[0]]
        return float(end)


def fit_trend(
    days: Sequence[float],
    forces: Sequence[float],
    temperatures: Sequence[float | None] | None = None,
) -> TrendFit | None:
    """`days` count from lock-off, in any order. None for fewer than three dates."""
    times, loads, degrees, spikes = clean_series(days, forces, temperatures)
    if np.count_nonzero(np.diff(np.floor(times))) + 1 < FEWEST_DATES:
        return None
    # A logger's readings are far from independent, so they count by period.
    width = max(1, (np.ptp(times) + 1) / _MOST_PERIODS)
    starts = np.flatnonzero(np.diff(np.floor((times - times[0]) / width), prepend=-1))
    years, scale = times / YEAR_DAYS, max(float(np.abs(loads).mean()), 1e-3)
    climate, warmth = _climate(years, degrees, starts)
    models, levels, levelled = _weigh_past_jumps(years, loads / scale, warmth, starts)
    jumps = [*levelled, *filter(None, [models.jump()])]
    # A new jump may be a bad reading, or rain that will pass: the interval reaches the old level.
    unproven = sum(
        size
        for year, size in levelled
        if np.sum(years > year) < 3 or (size > 0 and years[-1] - year < _RAIN_YEARS)
    )
    variance = (unproven / 1.5) ** 2
    if len(starts) < len(years):
        left = levels - models.centre(years, climate.expected(years))
        variance += max(0, np.mean(run_means(left**2, starts) - run_means(left, starts) ** 2))
    trend, rate, chance = _trend(models, years[0], len(starts))
    return TrendFit(
        trend=trend,
        rate_kn_year=rate * scale,
        rising_chance=chance,
        jump_day=max(jumps)[0] * YEAR_DAYS if jumps else None,
        spikes=spikes,
        _models=models,
        _climate=climate,
        _levelled=levelled,
        _scale_kn=scale,
        _variance=float(variance),
    )


def _weigh_past_jumps(
    years: Values, read: Values, warmth: Values, starts: Values
) -> tuple[Models, Values, list[tuple[float, float]]]:
    """The models, the forces that they were fitted to, and the jumps taken out of those."""
    levels, models = read, weigh_models(years, read, warmth, starts)
    levelled: list[tuple[float, float]] = []
    # A model has room for one event, and a jump must not hide a rise: level it out and look again.
    while len(starts) >= _LONG_RECORD and len(levelled) < 3 and (jump := models.jump()):
        levelled.append(jump)
        levels = levels + jump[1] * (years < jump[0])
        models = weigh_models(years, levels, warmth, starts)
    if _is_ratchet(levelled, years[-1]):
        return weigh_models(years, read, warmth, starts, may_jump=False), read, []
    return models, levels, levelled


def _is_ratchet(jumps: list[tuple[float, float]], last_year: float) -> bool:
    """Whether the force still steps up from one rainy season to the next, which is a rise."""
    if len(jumps) < 2:
        return False
    (earlier, earlier_size), (later, later_size) = sorted(jumps)[-2:]
    is_yearly = 0.5 < later - earlier < 2.5 and last_year - later < 1.5
    return is_yearly and min(earlier_size, later_size) > 0


def _climate(years: Values, degrees: Values, starts: Values) -> tuple[Climate, Values]:
    """Also gives each reading's temperature less the mean; the expected one where it has none."""
    known = ~np.isnan(degrees)
    if np.sum(known) < FEWEST_DATES:
        return Climate(np.zeros(3), np.zeros((3, 3)), 0.0), np.zeros_like(years)
    warmth = degrees - degrees[known].mean()
    columns = np.column_stack([np.ones_like(years), wave(years)])
    # Priors: weather of 3 °C about a yearly wave of 8 °C.
    inverse = np.linalg.inv(columns[known].T @ columns[known] + np.eye(3) * (3 / 8) ** 2)
    coefficients = inverse @ columns[known].T @ warmth[known]
    expected = columns @ coefficients
    warmth = np.where(known, warmth, expected)
    weather = run_means(warmth - expected, starts)
    variance = float(weather @ weather + 3**2) / max(1, min(len(starts), int(np.sum(known))) - 2)
    return Climate(coefficients, variance * inverse, variance), warmth


def _trend(models: Models, first_year: float, dates: int) -> tuple[Trend, float, float]:
    """The trend, the present rate a year, and the chance that the force is rising."""
    from scipy.special import ndtr

    rates, variances = models.present_rates()
    rate, spreads = float(models.weights @ rates), np.sqrt(variances)
    lasted = models.last_year - np.where(models.events.is_rate, models.events.years, first_year)
    least = np.minimum(MARKED_RATE, LEAST_CHANGE / lasted)
    rising = float(models.weights @ ndtr((rates - least) / spreads))
    needed = RISING_CHANCE_BY_DATES.get(max(dates, FEWEST_DATES), RISING_CHANCE)
    change = models.columns(models.last_year, 0) - models.columns(first_year, 0)
    change[:, WAVE] = 0
    loss = -models.weights @ np.sum(change * models.means, axis=1)
    is_seen = models.last_year - first_year >= 1 or (
        rising >= FIRST_YEAR_CHANCE and -loss >= FIRST_YEAR_RISE
    )
    if rising >= needed and rate > 0 and is_seen:
        return "rising", rate, rising
    is_falling = models.weights @ ndtr(-rates / spreads) >= FALLING_CHANCE
    is_marked = (loss >= LEAST_CHANGE and -rate >= RESTING_RATE) or -rate >= MARKED_RATE
    return "falling" if is_falling and is_marked else "stable", rate, rising


def _interval(weights: Values, means: Values, spreads: Values) -> tuple[float, float]:
    """The 5% and 95% points of a mixture of normal distributions."""
    from scipy.special import ndtr

    shares = np.array([0.05, 0.95])
    # Each lies between the least and the greatest of the models' own.
    own = means + 1.6449 * spreads * np.array([[-1], [1]])
    low, high = own.min(axis=1), own.max(axis=1)
    for _ in range(14):
        middle = (low + high) / 2
        is_under = ndtr((middle[:, None] - means) / spreads) @ weights < shares
        low, high = np.where(is_under, middle, low), np.where(is_under, high, middle)
    return float(low[0]), float(high[1])
