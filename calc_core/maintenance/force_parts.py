"""Splits a force series into settling, season, rain and movement.

Settling only ever lowers the force, ever more slowly: a sum of exponential decays, which also
makes a logarithm. The season is a yearly wave and a delayed response to the temperature. Rain
raises the force and fades. Movement is whatever lasts: steps and steady rates. Rains and movements
are added one at a time, for as long as the next explains more than scatter and weather could.
"""

from typing import NamedTuple

import numpy as np

from calc_core.maintenance.arrays import Values, run_means
from calc_core.maintenance.force_series import Series
from calc_core.maintenance.trend_model import YEAR_DAYS, wave

_MOST_PERIODS = 150
# Periods shorten towards both ends of the record, so that a step near either shows.
_NEAR_END = np.array([1, 2, 3, 4, 6, 9, 14, 21, 32])
_SETTLING_DAYS = np.array([7, 20, 50, 120, 300, 700, 1600, 4000])
_RAIN_DAYS = (10, 35)
_DELAY_DAYS = (1, 10, 30)
_WEATHER_DAYS = 30
# Prior standard deviations, as shares of the force: of each decay, of the yearly wave and its
# overtones, per °C, and of the weather's wander.
_SETTLING, _WAVES, _PER_DEGREE, _WEATHER = 0.06, (0.04, 0.005, 0.002), 0.002, 0.003
LEAST_SCATTER = 0.001
# How far a lone value may lie from its neighbours. The first may lie further: it is settling.
_WILD, _WILD_FIRST = 0.05, 0.25
# The fall in χ² that earns an event its place, beside 2 ln n for the choice of its date.
_RAIN_COST, _MOVEMENT_COST, _DOUBTFUL_RAIN_COST = 0, 6, 10
_MOST_EVENTS = 24


class Parts(NamedTuple):
    """One value a period, in kN."""

    days: Values
    # Settling and movement together: the force without season, rain and scatter.
    level: Values
    movement: Values
    rain: Values
    scatter_kn: float


def split_series(series: Series, sharp_day: float) -> Parts:
    """Readings about `sharp_day` are not averaged, so that a step falls on its true side."""
    from scipy.linalg import solve_triangular

    starts = _periods(series.days, sharp_day)
    days = run_means(series.days, starts)
    read = _run_medians(series.forces, starts)
    forces = _without_wild_values(read)
    scale = max(float(np.abs(forces).mean()), 1e-3)
    forces /= scale
    scatter = _scatter(read / scale)
    counts = np.diff(starts, append=len(series.days))
    season = run_means(_season_columns(series), starts)
    covariance = (
        np.diag(scatter**2 * np.maximum(1, np.median(counts) / counts))
        + _WEATHER**2 * np.exp(-np.abs(days[:, None] - days) / _WEATHER_DAYS)
        + season @ season.T
        + 1  # The level itself, which is free.
    )
    settling = run_means(np.exp(-series.days[:, None] / _SETTLING_DAYS), starts) * _SETTLING
    events, is_rain = _event_columns(days)
    # The season and weather are treated as noise, and whitened away.
    root = np.linalg.cholesky(covariance)
    inverse = solve_triangular(root, np.eye(len(days)), lower=True, check_finite=False)
    costs = _event_costs(days, events, is_rain)
    decays, sizes = _choose_events(
        inverse @ forces, inverse @ settling, inverse @ events, is_rain, costs
    )
    movement, rain = events @ (sizes * ~is_rain), events @ (sizes * is_rain)
    level = settling @ decays + movement
    level += np.sum(inverse.T @ (inverse @ (forces - level - rain)))
    return Parts(days, level * scale, movement * scale, rain * scale, scatter * scale)


def _periods(days: Values, sharp_day: float) -> Values:
    """Where each period starts. Gaps in the record take up none."""
    dates = np.flatnonzero(np.diff(np.floor(days), prepend=-1))
    stride = -(-len(dates) // _MOST_PERIODS)
    gaps = np.diff(days[dates])
    after_gaps = dates[1:][gaps > 10 * stride * np.median(gaps)][-_MOST_PERIODS:]
    near = _NEAR_END[2 * stride > _NEAR_END]
    sharp = np.searchsorted(days[dates], sharp_day, side="right") + np.arange(-2, 3)
    finer = np.concatenate([near, len(dates) - near, sharp.clip(0, len(dates) - 1)])
    return np.unique(np.concatenate([dates[::stride], after_gaps, dates[finer]]))


def _run_medians(values: Values, starts: Values) -> Values:
    counts = np.diff(starts, append=len(values))
    ranked = values[np.lexsort((values, np.repeat(starts, counts)))]
    return (ranked[starts + (counts - 1) // 2] + ranked[starts + counts // 2]) / 2


def _without_wild_values(forces: Values) -> Values:
    """For the ends of a record, and a short one, where spikes have been left in."""
    usual = medians_of_three(forces)
    limits = np.append(_WILD_FIRST, np.full(len(forces) - 1, _WILD))
    return np.where(np.abs(forces - usual) > limits * np.abs(usual), usual, forces)


def medians_of_three(values: Values) -> Values:
    medians = np.median(np.lib.stride_tricks.sliding_window_view(values, 3), axis=1)
    return np.pad(medians, 1, mode="edge")


def _scatter(forces: Values) -> float:
    """From differences between neighbours, which a step or the season hardly moves."""
    first, second = (np.median(np.abs(np.diff(forces, order))) for order in (1, 2))
    # A few readings may agree by chance.
    return float(max(min(first / 0.954, second / 1.652), LEAST_SCATTER + 0.02 / len(forces)))


def _season_columns(series: Series) -> Values:
    years = series.days / YEAR_DAYS
    columns = [size * wave(years * turns) for turns, size in enumerate(_WAVES, 1)]
    known = ~np.isnan(series.temperatures)
    if np.sum(known) >= 3:
        warmth = series.temperatures[known] - series.temperatures[known].mean()
        yearly = np.column_stack([np.ones_like(years), wave(years)])
        weather = np.zeros_like(years)
        weather[known] = warmth - yearly[known] @ np.linalg.lstsq(yearly[known], warmth)[0]
        columns += [_PER_DEGREE * _delayed(series.days, weather, delay) for delay in _DELAY_DAYS]
    return np.column_stack(columns)


def _delayed(days: Values, values: Values, delay: float) -> Values:
    """What the ground has felt of the values: their mean, fading over `delay` days."""
    every_day = np.arange(max(days[0], days[-1] - 100 * YEAR_DAYS), days[-1] + 1)
    fading = np.exp(-np.arange(5 * delay) / delay)
    felt = np.convolve(np.interp(every_day, days, values), fading / fading.sum())
    return np.interp(days, every_day, felt[: len(every_day)])


def _event_columns(days: Values) -> tuple[Values, Values]:
    """Each step, steady rate and rain that may have begun, and which of them are rain."""
    since = days[:, None] - days
    has_begun, elapsed = since >= 0, np.maximum(since, 0)
    movements = np.column_stack([has_begun[:, 1:], elapsed[:, :-2:3] / YEAR_DAYS])
    rains = [has_begun * np.exp(-elapsed / fading) for fading in _RAIN_DAYS]
    columns = np.column_stack([movements, *rains])
    return columns, np.arange(columns.shape[1]) >= movements.shape[1]


def _event_costs(days: Values, events: Values, is_rain: Values) -> Values:
    """Rain is the commoner cause, but only of a rise that has been seen to fade.

    In the first year, rain and an unknown season together can mimic any step.
    """
    left = events[-1]
    is_clear = (left < 0.4) & (np.ptp(days) >= YEAR_DAYS)
    rain = np.select([is_clear, left < 0.8], [_RAIN_COST, _DOUBTFUL_RAIN_COST], np.inf)
    return np.where(is_rain, rain, _MOVEMENT_COST) + 2 * np.log(len(days))


def _choose_events(
    forces: Values, settling: Values, events: Values, is_rain: Values, costs: Values
) -> tuple[Values, Values]:
    """The size of each decay and event, by forward selection. All columns have unit noise."""
    from scipy.optimize import nnls

    decays = settling.shape[1]
    # The added rows are the prior of the decays.
    columns = np.vstack([settling, np.eye(decays)])
    events = np.vstack([events, np.zeros((decays, events.shape[1]))])
    forces = np.append(forces, np.zeros(decays))
    norms = np.sum(events**2, axis=0)
    chosen: list[int] = []
    signs: list[float] = []
    while True:
        table = np.column_stack([columns, events[:, chosen] * signs])
        found = nnls(table, forces, maxiter=1000)[0]
        used = np.linalg.qr(table[:, found > 0])[0]
        shared = (forces - table @ found) @ events
        gains = shared**2 / np.maximum(norms - np.sum((used.T @ events) ** 2, axis=0), 1e-6 * norms)
        gains = np.where(is_rain & (shared < 0), 0, gains) - costs
        best = int(gains.argmax())
        if gains[best] <= 0 or len(chosen) == _MOST_EVENTS:
            break
        chosen.append(best)
        signs.append(np.sign(shared[best]))
    sizes = np.zeros(events.shape[1])
    np.add.at(sizes, chosen, found[decays:] * signs)
    return found[:decays], sizes
