"""How soon a finding appears: a Weibull life fitted to inspections. All of it is our own rule.

An inspection never sees the day that trouble began, only that it lay between two visits.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from calc_core.cost.discounting import Yearly
from calc_core.record import Record

LEAST_REPEATED = 20
LEAST_FINDINGS = 10
# A fit whose 90% interval of scale or shape spans more than this factor says too little.
WIDEST_INTERVAL = 3.0

_Z_90 = 1.6448536269514722
_SCALES, _SHAPES = (0.1, 1000.0), (0.2, 20.0)

Vector = NDArray[np.float64]
_Deviation = Annotated[float, Field(ge=0, le=100)]


class Spell(NamedTuple):
    """One anchor's ages in years, counted from when the part was new."""

    last_clean: float
    # None while nothing has been found.
    first_found: float | None
    looks: int


class Life(Record):
    scale_years: Annotated[float, Field(ge=_SCALES[0], le=_SCALES[1])]
    shape: Annotated[float, Field(ge=_SHAPES[0], le=_SHAPES[1])]
    # Of a fitted life's log scale and log shape: each one's deviation, and their correlation.
    spread: tuple[_Deviation, _Deviation, Annotated[float, Field(ge=-1, le=1)]] | None = None

    def draw(self, random: np.random.Generator, draws: int) -> list["Life"]:
        """Lives that the records could as well have come from."""
        if self.spread is None:
            return [self] * draws
        of_scale, of_shape, correlation = self.spread
        first, second = random.standard_normal((2, draws))
        second = correlation * first + np.sqrt(1 - correlation**2) * second
        scales = (self.scale_years * np.exp(of_scale * first)).clip(*_SCALES)
        shapes = (self.shape * np.exp(of_shape * second)).clip(*_SHAPES)
        return [Life(scale_years=a, shape=b) for a, b in zip(scales, shapes, strict=True)]

    def hazard(self, ages: Vector) -> Vector:
        """Cumulative: the share without a finding is exp(−hazard)."""
        return (ages / self.scale_years) ** self.shape


class Estimate(Record):
    value: float
    low: float
    high: float

    @property
    def reach(self) -> float:
        """Half the interval, in logarithms."""
        return float(np.log(self.high / self.value))


class Fit(Record):
    outcome: Literal["fitted", "too_few", "inconclusive"]
    spells: int
    repeated: int
    findings: int
    oldest_years: float
    scale_years: Estimate | None = None
    shape: Estimate | None = None
    median_years: Estimate | None = None
    sites: int = 1
    # Between the logarithms of scale and shape.
    correlation: float = 0

    @property
    def life(self) -> Life | None:
        if self.scale_years is None or self.shape is None:
            return None
        spread = self.scale_years.reach / _Z_90, self.shape.reach / _Z_90, self.correlation
        return Life(scale_years=self.scale_years.value, shape=self.shape.value, spread=spread)


Difference = Literal["longer", "shorter", "within_scatter", "one_site", "no_fit"]


def compare_lives(one: Fit, other: Fit) -> Difference:
    """The first differs where the 90% interval of the medians' ratio leaves out 1."""
    if one.median_years is None or other.median_years is None:
        return "no_fit"
    # On one site, what the head does cannot be told from what the site does.
    if min(one.sites, other.sites) < 2:
        return "one_site"
    gap = np.log(one.median_years.value / other.median_years.value)
    if abs(gap) <= np.hypot(one.median_years.reach, other.median_years.reach):
        return "within_scatter"
    return "longer" if gap > 0 else "shorter"


def fit_life(spells: Sequence[Spell], sites: Sequence[int] | None = None) -> Fit:
    """By maximum likelihood. With each spell's site, the 90% intervals allow for sharing one."""
    by_site = defaultdict(list)
    for spell, site in zip(spells, sites or [0] * len(spells), strict=True):
        by_site[site].append(spell)
    counted = Fit(
        outcome="too_few",
        spells=len(spells),
        repeated=sum(each.looks > 1 for each in spells),
        findings=sum(each.first_found is not None for each in spells),
        oldest_years=max((each.first_found or each.last_clean for each in spells), default=0),
        sites=len(by_site),
    )
    if counted.repeated < LEAST_REPEATED or counted.findings < LEAST_FINDINGS:
        return counted
    estimates = _estimates(_misfit(spells), counted.oldest_years, list(by_site.values()))
    return counted.model_copy(
        update={"outcome": "fitted", **estimates} if estimates else {"outcome": "inconclusive"}
    )


def _misfit(spells: Sequence[Spell]) -> Callable[[Vector], float]:
    """The negative log-likelihood of (log scale, log shape)."""
    alike = Counter((each.last_clean, each.first_found or np.inf) for each in spells)
    (clean, found), counts = np.array(list(alike)).T, np.array(list(alike.values()))

    def misfit(logs: Vector) -> float:
        scale, shape = np.exp(logs)
        before, after = (clean / scale) ** shape, (found / scale) ** shape
        between = np.maximum(-np.expm1(before - after), 1e-300)
        return float(counts @ (before - np.log(between)))

    return misfit


def _estimates(
    misfit: Callable[[Vector], float], oldest: float, sites: Sequence[Sequence[Spell]]
) -> dict[str, Any] | None:
    from scipy.optimize import minimize

    bounds = np.log([_SCALES, _SHAPES])
    start = np.log([np.clip(oldest, 1, 200), 1.5])
    options = {"xatol": 1e-7, "fatol": 1e-7, "maxiter": 2000}
    best = minimize(misfit, start, method="Nelder-Mead", bounds=bounds, options=options)
    curvature = _curvature(misfit, best.x)
    on_a_bound = np.isclose(best.x[:, None], bounds, atol=1e-3).any()
    if not best.success or on_a_bound or np.linalg.eigvalsh(curvature).min() < 1e-3:
        return None
    covariance = np.linalg.inv(curvature)
    if 2 * _Z_90 * np.sqrt(covariance.diagonal().max()) > np.log(WIDEST_INTERVAL):
        return None
    if len(sites) > 1:
        covariance = _widened_for_sites(covariance, best.x, sites)

    def estimate(log_value: float, gradient: Sequence[float]) -> Estimate:
        margin = _Z_90 * np.sqrt(np.array(gradient) @ covariance @ np.array(gradient))
        value, low, high = np.exp([log_value, log_value - margin, log_value + margin]).tolist()
        return Estimate(value=value, low=low, high=high)

    to_median = np.log(np.log(2)) / np.exp(best.x[1])
    return {
        "scale_years": estimate(best.x[0], (1, 0)),
        "shape": estimate(best.x[1], (0, 1)),
        "median_years": estimate(best.x[0] + to_median, (1, -to_median)),
        "correlation": float(covariance[0, 1] / np.sqrt(covariance.diagonal().prod())),
    }


def _widened_for_sites(covariance: Any, logs: Vector, sites: Sequence[Sequence[Spell]]) -> Any:
    """A sandwich estimate over sites. Student's t is folded in, so that it reads as normal."""
    from scipy.special import stdtrit

    step = 1e-4
    scores = np.array(
        [
            [
                (misfit(logs + nudge) - misfit(logs - nudge)) / (2 * step)
                for nudge in np.eye(2) * step
            ]
            for misfit in map(_misfit, sites)
        ]
    )
    shares = np.array([len(site) for site in sites]) / sum(map(len, sites))
    root = np.linalg.cholesky(covariance)
    whitened = scores / np.sqrt(1 - shares)[:, None] @ root
    inflations, directions = np.linalg.eigh(whitened.T @ whitened)
    # Never narrower than for independent anchors, in any direction.
    widened = root @ directions * np.sqrt(inflations.clip(min=1))
    freedom = max(1 / (shares**2).sum() - 1, 1)
    widened *= stdtrit(freedom, 0.95) / _Z_90
    # So wide a spread says nothing already, and a wider one would overflow.
    return widened @ widened.T / max((widened**2).sum() / 9, 1)


def _curvature(function: Callable[[Vector], float], at: Vector, step: float = 1e-3) -> Vector:
    def second(a: Vector, b: Vector) -> float:
        along = function(at + a + b) + function(at - a - b)
        return (along - function(at + a - b) - function(at - a + b)) / (4 * step**2)

    steps = np.eye(2) * step
    return np.array([[second(a, b) for b in steps] for a in steps])


def expected_findings(life: Life, years: int, age: float = 0) -> Yearly:
    """Findings per anchor in each year, when each is mended as new at the end of its year.

    The part is `age` years old in year 0, and has no finding then.
    """
    ages = np.arange(years + 1, dtype=np.float64)
    when_new = -np.diff(np.exp(-life.hazard(ages)), prepend=1)
    hazard = life.hazard(ages + age)
    findings = -np.diff(np.exp(hazard[0] - hazard), prepend=1)
    for year in range(1, years):
        findings[year:] += findings[year] * when_new[: years + 1 - year]
    return findings
