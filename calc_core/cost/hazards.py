"""A multi-state exponential hazard model: each grade passes to the next, and the last is final."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calc_core.declaration import CalculationError
from calc_core.text import Text

Values = NDArray[np.float64]
Whole = NDArray[np.int64]
Flags = NDArray[np.bool_]

# With up to four expected moves, thirty terms of the series reach a float's precision.
_MOST_MOVES, _TERMS = 4, 30
# In the logarithm of a hazard.
_SEARCH_WIDTH, _NUDGE, _SETTLED = 10, 1e-5, 0.01

_UNSEEN = Text(
    "No pair starts in, ends in or passes through grade {grade}, so its hazard is unknown. "
    "Add such pairs, or merge the grade with a neighbour",
    "区分{grade}にあった、または区分{grade}を通過した点検ペアがないため、ハザード率を推定できません。"
    "点検ペアを追加するか、隣の区分と統合してください",
)
_ALL_LEFT = Text(
    "Every pair that was in grade {grade} had left it by the next inspection, so its hazard has "
    "no upper limit. Add pairs that end in it, or merge the grade with a neighbour",
    "区分{grade}にあった点検ペアがすべて次の点検までに進行しているため、ハザード率の上限が定まりません。"
    "この区分で終わる点検ペアを追加するか、隣の区分と統合してください",
)
_UNSETTLED = Text(
    "The fit does not settle on these pairs. Check their gaps and counts",
    "この点検ペアでは推定が収束しません。点検間隔と件数を確認してください",
)


@dataclass(frozen=True)
class Pairs:
    """Pairs of inspections, as columns. None improves."""

    grades: int
    years: Values
    before: Whole
    after: Whole
    counts: Values

    def only(self, kept: Flags) -> "Pairs":
        return Pairs(
            self.grades, self.years[kept], self.before[kept], self.after[kept], self.counts[kept]
        )

    def visited(self) -> Flags:
        """By pair and by grade but the last, as are `left` and `years_in_grades`."""
        grade = np.arange(self.grades - 1)
        return (self.before[:, None] <= grade) & (grade <= self.after[:, None])

    def left(self) -> Flags:
        return self.visited() & (np.arange(self.grades - 1) < self.after[:, None])

    def tally(self, grades: Whole) -> Values:
        return np.bincount(grades, self.counts, self.grades).astype(float)


class Fit(NamedTuple):
    # Zero for a grade that no pair left.
    hazards: Values
    # Of the logarithms of the other hazards, were the pairs independent.
    covariance: Values


def transitions(hazards: Values, years: Values) -> Values:
    """exp(Qt) for each t: the chance of going from each grade to each.

    By uniformisation and squaring. No term is negative, so equal hazards and tiny chances stay
    exact; and all the gaps share one matrix product, where SciPy's expm takes them in turn.
    """
    size, fastest = len(hazards) + 1, float(hazards.max()) or 1.0
    step = np.diag(np.append(1 - hazards / fastest, 1)) + np.diag(hazards / fastest, 1)
    terms = [np.eye(size)]
    for power in range(1, _TERMS + size):
        terms.append(terms[-1] @ step / power)
    halvings = math.ceil(math.log2(max(fastest * years.max() / _MOST_MOVES, 1)))
    moves = fastest * years / 2**halvings
    series = np.vander(moves, len(terms), increasing=True) @ np.reshape(terms, (len(terms), -1))
    chances = (np.exp(-moves)[:, None] * series).reshape(-1, size, size)
    for _ in range(halvings):
        chances = chances @ chances
    return chances


def years_in_grades(pairs: Pairs, hazards: Values) -> tuple[Values, Values]:
    """Each pair's chance, and the years that it is expected to have spent in each grade."""
    gaps, gap = np.unique(pairs.years, return_inverse=True)
    chances = transitions(hazards, gaps)[gap, pairs.before, pairs.after].clip(min=1e-300)
    spent = np.zeros((len(gap), len(hazards)))
    for grade in np.flatnonzero(hazards):
        # Hazard × time in a grade is the chance of the same path with that grade passed twice.
        twice = transitions(np.insert(hazards, grade, hazards[grade]), gaps)
        spent[:, grade] = twice[gap, pairs.before, pairs.after + 1] / chances / hazards[grade]
    return chances, spent * pairs.visited()


def fit_hazards(pairs: Pairs) -> Fit:
    """By maximum likelihood. Raises `CalculationError` where a grade has no finite estimate."""
    from scipy.optimize import minimize  # slow to import

    _refuse_unknown_grades(pairs)
    left = pairs.counts @ pairs.left()
    hazards, free = np.zeros(len(left)), left > 0
    if not free.any():
        return Fit(hazards, np.zeros((0, 0)))

    def misfit(logs: Values) -> tuple[float, Values]:
        """The negative log-likelihood and its gradient."""
        hazards[free] = np.exp(logs)
        chances, spent = years_in_grades(pairs, hazards)
        gradient = hazards * (pairs.counts @ spent) - left
        return -float(pairs.counts @ np.log(chances)), gradient[free]

    # The search is scaled so that it curves about equally for rare and common grades.
    total, scale = left.sum(), np.sqrt(left[free] / left.sum())

    def scaled(point: Values) -> tuple[float, Values]:
        value, gradient = misfit(point / scale)
        return value / total, gradient / scale / total

    evenly = pairs.counts * pairs.years / (pairs.after - pairs.before + 1) @ pairs.visited()
    start = np.log(left[free] / evenly[free])
    bounds = np.transpose([start - _SEARCH_WIDTH, start + _SEARCH_WIDTH]) * scale[:, None]
    options = {"ftol": 1e-13, "gtol": 1e-8 * scale.min(), "maxfun": 200}
    logs = minimize(scaled, start * scale, jac=True, bounds=bounds, options=options).x / scale

    gradient = misfit(logs)[1]
    nudged = np.array([misfit(each)[1] for each in logs + _NUDGE * np.eye(len(logs))])
    curvature = ((nudged - gradient) + (nudged - gradient).T) / (2 * _NUDGE)
    if np.linalg.eigvalsh(curvature).min() > 0:
        covariance = np.linalg.inv(curvature).astype(float)
        last_step = covariance @ gradient
        if np.abs(last_step).max() < _SETTLED:
            hazards[free] = np.exp(logs - last_step)
            return Fit(hazards, covariance)
    raise CalculationError(("pairs", _UNSETTLED))


def _refuse_unknown_grades(pairs: Pairs) -> None:
    is_seen = pairs.counts @ pairs.visited() > 0
    problems = [
        ("pairs", (_ALL_LEFT if is_seen[grade] else _UNSEEN).format(grade=grade))
        for grade in np.flatnonzero(pairs.tally(pairs.after)[:-1] == 0)
    ]
    if problems:
        raise CalculationError(*problems)


def intervals(pairs: Pairs, fit: Fit, sites: Whole | None) -> tuple[Values, Values]:
    """Each hazard's 90% interval; NaN for a grade that no pair left or that one site informs."""
    from scipy.special import ndtri

    free = fit.hazards > 0
    reach = np.full(len(free), np.nan)
    if sites is None:
        reach[free] = ndtri(0.95) * np.sqrt(np.diag(fit.covariance))
    else:
        reach[free] = _reach_by_site(pairs, fit, sites)
    # An interval of more than a million times either way says nothing.
    factor = np.exp(np.where(reach < math.log(1e6), reach, np.nan))
    return fit.hazards / factor, fit.hazards * factor


def _reach_by_site(pairs: Pairs, fit: Fit, sites: Whole) -> Values:
    """Half of each log hazard's interval, from a sandwich estimate over sites."""
    from scipy.special import stdtrit

    free = fit.hazards > 0

    def by_site(values: Values | Flags) -> Values:
        sums = np.zeros((sites.max() + 1, len(free)))
        np.add.at(sums, sites, pairs.counts[:, None] * values)
        return sums[:, free]

    expected = by_site(years_in_grades(pairs, fit.hazards)[1] * fit.hazards)
    share = expected / expected.sum(axis=0)
    # A site pulls the fit towards itself by its share, which hides that much of its scatter.
    scores = (by_site(pairs.left()) - expected) / np.sqrt((1 - share).clip(min=1e-6))
    variance = np.maximum(((scores @ fit.covariance) ** 2).sum(axis=0), np.diag(fit.covariance))
    freedom = np.maximum(1 / (share**2).sum(axis=0) - 1, 1)
    reach = stdtrit(freedom, 0.95) * np.sqrt(variance)
    return np.where((share > 0).sum(axis=0) > 1, reach, np.nan)
