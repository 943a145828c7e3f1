"""A family of linear models of a force over time, each weighed by how well it explains a record.

Every model is a level, a shape of settling, a yearly wave or none, a term in temperature, and at
most one event: a new steady rate, or a jump. Its scatter has a size and a memory (first-order
autoregression). The coefficients have normal priors and are integrated out exactly; all else lies
on a grid. Forces are shares of the record's mean, and time is in years since lock-off.
"""

from typing import NamedTuple

import numpy as np

from calc_core.maintenance.arrays import Values, run_means
from calc_core.maintenance.settling import (
    SHAPE_CURVES,
    SHAPE_WEIGHTS,
    curve_slopes,
    curves,
    shape_sizes,
)
from calc_core.maintenance.settling import TIME_SHIFTS as TIME_SHIFTS
from calc_core.maintenance.settling import YEAR_DAYS as YEAR_DAYS

# Where each term lies among a model's coefficients. The level is first.
WAVE, WARMTH, SETTLING, EVENT = slice(1, 3), 3, slice(4, 6), 6
# Correlation from one reading to the next, and its prior.
_MEMORIES = np.array([0, 0.3, 0.55, 0.75, 0.88, 0.95])
_MEMORY_CHANCES = np.array([0.5, 0.17, 0.13, 0.1, 0.06, 0.04])
_FEWEST_FOR_MEMORY = 12
# How long ago a new rate may have set in.
_ONSETS_AGO = np.array([0.25, 0.5, 0.75, 1, 1.33, 1.67, 2, 2.33, 2.67, 3, 3.5, 4, 5, 6, 8, 11, 15])
_RATE_CHANCE, _JUMP_CHANCE = 0.08, 0.01
# Prior standard deviations: of the wave, per °C, per year, of a jump.
_WAVES, _PER_DEGREE, _RATE, _JUMP = (0.0003, 0.015), 0.002, 0.025, 0.15
_LONG_RECORD_WAVE = 0.025
_USUAL_SCATTER = 0.008
_SCATTERS = np.geomspace(0.0002, 0.5, 48)
_MOST_MODELS = 400


class Events(NamedTuple):
    """The first is no event."""

    years: Values
    is_rate: Values
    is_jump: Values

    def columns(self, years: Values) -> Values:
        since = years[:, None] - self.years
        return self.is_rate * np.maximum(since, 0) + self.is_jump * (since > 0)


class Models(NamedTuple):
    """The likeliest models."""

    weights: Values
    # Which two curves of settling each has.
    curves: Values
    events: Events
    means: Values
    covariances: Values
    scatters: Values
    # Where settling is counted from.
    last_year: float

    @property
    def shifts(self) -> Values:
        """The time shift of each model's logarithm; NaN where its first curve is a decay."""
        return np.append(TIME_SHIFTS, np.nan)[self.curves[:, 0].clip(max=len(TIME_SHIFTS))]

    def columns(self, year: float, warmth: float) -> Values:
        columns = np.empty_like(self.means)
        columns[:, : SETTLING.start] = (1, *wave(np.array([year]))[0], warmth)
        columns[:, SETTLING] = curves(np.array([year]), self.last_year)[0, self.curves]
        columns[:, EVENT] = self.events.columns(np.array([year]))[0]
        return columns

    def present_rates(self) -> tuple[Values, Values]:
        """Each model's mean and variance of the change a year, without the season."""
        slopes = np.zeros_like(self.means)
        slopes[:, SETTLING] = curve_slopes(self.last_year)[self.curves]
        slopes[:, EVENT] = self.events.is_rate
        return self.spread(slopes)

    def centre(self, years: Values, warmth: Values) -> Values:
        """The weighted mean of the models, summed by term so that many dates cost little."""
        weighted = self.weights[:, None] * self.means
        total, every_curve = weighted.sum(axis=0), curves(years, self.last_year)
        sizes = np.bincount(
            self.curves.ravel(), weighted[:, SETTLING].ravel(), every_curve.shape[1]
        )
        onsets, which = np.unique(self.events.years, return_inverse=True)
        since = years[:, None] - onsets
        rates = np.bincount(which, weighted[:, EVENT] * self.events.is_rate)
        jumps = np.bincount(which, weighted[:, EVENT] * self.events.is_jump)
        season = wave(years) @ total[WAVE] + total[WARMTH] * warmth
        events = np.maximum(since, 0) @ rates + (since > 0) @ jumps
        return total[0] + every_curve @ sizes + season + events

    def jump(self) -> tuple[float, float] | None:
        """The year and size of a jump that is more likely than not."""
        chances = self.weights * self.events.is_jump
        if chances.sum() <= 0.5:
            return None
        year = self.events.years[chances.argmax()]
        chances = chances * (self.events.years == year)
        return float(year), float(chances @ self.means[:, EVENT] / chances.sum())

    def spread(self, columns: Values) -> tuple[Values, Values]:
        """Each model's mean and variance of a combination of its coefficients."""
        variance = (columns[:, None, :] @ self.covariances @ columns[:, :, None])[:, 0, 0]
        return np.sum(columns * self.means, axis=1), np.maximum(variance, 1e-18)


def wave(years: Values) -> Values:
    return np.stack([np.sin(2 * np.pi * years), np.cos(2 * np.pi * years)], axis=-1)


def weigh_models(
    years: Values, forces: Values, warmth: Values, starts: Values, *, may_jump: bool = True
) -> Models:
    """`warmth` is the temperature less its mean; `starts` groups the readings into periods."""
    times, levels = run_means(years, starts), run_means(forces, starts)
    events, event_chances = _events(times, levels, years, starts, may_jump)
    settling = curves(years, years[-1])
    raw = np.column_stack([np.ones_like(years), wave(years), warmth, forces - 1, settling])
    table = run_means(np.column_stack([raw, events.columns(years)]), starts)
    # A period cut short by a gap in the record says less than a full one.
    counts = np.diff(starts, append=len(years))
    fullness = np.minimum(1, counts / min(30, np.sort(counts)[len(counts) // 2]))
    products, chance = _whitened_products(table * np.sqrt(fullness)[:, None], times)

    # Axes: m memory, k shape and wave, s scatter, c coefficient, e event.
    shapes, waves = _shapes_and_waves(len(times))
    picks = np.array([[0, 1, 2, 3, *(5 + SHAPE_CURVES[shape])] for shape in shapes])
    # A force that changed by half must not be called scatter because such changes are rare.
    reach = float(np.ptp(levels))
    sizes = np.array([[1, size, size, _PER_DEGREE] for size in waves])
    sizes = np.hstack([sizes, shape_sizes(years, reach)[shapes]])
    rate = max(_RATE, 0.5 * reach / max(1, np.ptp(times)))
    event_sizes = events.is_rate * rate + events.is_jump * max(_JUMP, reach)
    others = np.arange(raw.shape[1], table.shape[1])

    gram = products[:, picks[:, :, None], picks[:, None, :]] * sizes[:, :, None] * sizes[:, None, :]
    roots, axes = np.linalg.eigh(gram)
    axes = axes * sizes[:, :, None]
    with_force = (axes.mT @ products[:, picks, 4][..., None])[..., 0]
    with_event = axes.mT @ products[:, picks[:, :, None], others] * event_sizes
    scatters = _possible_scatters(levels)
    variances = scatters[:, None] ** 2
    shrink = 1 / (np.maximum(roots, 0)[:, :, None, :] + variances)
    solved = shrink * with_force[:, :, None, :]
    left = products[:, 4, 4, None, None] - (solved @ with_force[..., None])[..., 0]
    # An event is one more column: a rank-one update of the model without it.
    own = (products[:, others, others] * event_sizes**2)[:, None, None, :]
    own = np.maximum(own - shrink @ with_event**2, 0) + variances
    shared = (products[:, others, 4] * event_sizes)[:, None, None, :] - solved @ with_event
    squares = np.maximum(left[..., None] - shared**2 / own, 0)
    volume = np.log(own) - np.log(shrink).sum(axis=-1)[..., None]
    evidence = -0.5 * (squares / variances + volume + (len(times) - 7) * np.log(variances))
    evidence += chance[:, None, None, None] + np.log(event_chances)
    evidence += np.log(SHAPE_WEIGHTS[shapes])[:, None, None]
    evidence -= 2.5 * np.log1p(np.log(scatters / _USUAL_SCATTER)[:, None] ** 2 / (4 * 0.8**2))

    chosen, weights = _sample(evidence.ravel())
    m, k, s, e = np.unravel_index(chosen, evidence.shape)
    leaning = (axes[m, k] @ (shrink[m, k, s] * with_event[m, k, :, e])[..., None])[..., 0]
    direction = np.column_stack([-leaning, event_sizes[e]])
    means = direction * (shared[m, k, s, e] / own[m, k, s, e])[:, None]
    means[:, :EVENT] += (axes[m, k] @ solved[m, k, s][..., None])[..., 0]
    means[:, 0] += 1
    covariances = direction[:, :, None] * direction[:, None, :] / own[m, k, s, e][:, None, None]
    covariances[:, :EVENT, :EVENT] += (axes[m, k] * shrink[m, k, s][:, None, :]) @ axes[m, k].mT
    return Models(
        weights=weights,
        curves=SHAPE_CURVES[shapes[k]],
        events=Events(*(each[e] for each in events)),
        means=means,
        covariances=covariances * variances[s, :, None],
        scatters=scatters[s],
        last_year=float(years[-1]),
    )


def _shapes_and_waves(dates: int) -> tuple[Values, Values]:
    """The shape of settling, and the prior size of the wave, of each model."""
    if dates > _FEWEST_FOR_MEMORY:
        return np.arange(len(SHAPE_CURVES)), np.full(len(SHAPE_CURVES), _LONG_RECORD_WAVE)
    # A few lift-offs cannot tell shapes apart, so they get the logarithms, which never rest.
    logs = len(TIME_SHIFTS)
    return np.repeat(np.arange(logs), len(_WAVES)), np.tile(_WAVES, logs)


def _possible_scatters(levels: Values) -> Values:
    """A long record rules out most, which saves weighing them."""
    if len(levels) < 3 * _FEWEST_FOR_MEMORY:
        return _SCATTERS
    least = np.median(np.abs(np.diff(levels, 2))) / 8
    first, last = np.searchsorted(_SCATTERS, [least, 2 * levels.std()])
    return _SCATTERS[max(0, first - 1) : last + 1]


def _events(
    times: Values, levels: Values, years: Values, starts: Values, may_jump: bool
) -> tuple[Events, Values]:
    onsets = times[-1] - _ONSETS_AGO
    # A rate that set in after the last reading but one is told from a jump by nothing.
    onsets = np.append(onsets[(onsets > times[0]) & (onsets < times[-2] + 0.05)], times[0])
    largest = starts[np.argsort(np.abs(np.diff(levels)))[-2:] + 1]
    jumps = (years[largest - 1] + years[largest]) / 2 if may_jump else np.array([])
    counts = (1, len(onsets), len(jumps))
    events = Events(
        np.concatenate([[0], onsets, jumps]),
        np.repeat([0.0, 1, 0], counts),
        np.repeat([0.0, 0, 1], counts),
    )
    chances = np.array([1 - _RATE_CHANCE - _JUMP_CHANCE, _RATE_CHANCE, _JUMP_CHANCE]) / np.maximum(
        counts, 1
    )
    return events, np.repeat(chances, counts)


def _whitened_products(table: Values, times: Values) -> tuple[Values, Values]:
    """For each memory, the columns' cross products once it is taken out, and its log weight."""
    if len(times) < _FEWEST_FOR_MEMORY:
        return (table.T @ table)[None], np.zeros(1)
    gaps = np.diff(times)
    kept = _MEMORIES[:, None] ** np.maximum(gaps / np.median(gaps), 0.5)
    fresh = np.sqrt(1 - kept**2)
    rows = (table[1:] - kept[..., None] * table[:-1]) / fresh[..., None]
    products = rows.mT @ rows + np.outer(table[0], table[0])
    return products, np.log(_MEMORY_CHANCES) - np.log(fresh).sum(axis=1)


def _sample(evidence: Values) -> tuple[Values, Values]:
    """Models at evenly spaced quantiles of the weight, so that rare kinds keep their share."""
    total = np.cumsum(np.exp(np.maximum(evidence - evidence.max(), -60)))
    marks = (np.arange(_MOST_MODELS) + 0.5) / _MOST_MODELS * total[-1]
    chosen, counts = np.unique(np.searchsorted(total, marks), return_counts=True)
    return chosen, counts / _MOST_MODELS
