import numpy as np
import pytest

from calc_core.cost.deterioration import compare_lives, fit_life
from calc_core.cost.scenario import SCENARIO
from tests.calc_core.cost.life_simulator import SCALE_YEARS, simulated_spells


def fitted(seed, sites=10, spread=0.3, scale=SCALE_YEARS):
    return fit_life(*simulated_spells(seed, sites, spread, scale))


def test_intervals_cover_the_life_of_anchors_that_share_sites():
    medians = [fitted(seed).median_years for seed in range(40)]
    # With shape 2 and a lognormal site factor of σ = 0.3, by numerical integration.
    factors = np.exp(0.3 * np.linspace(-5, 5, 2001))
    weights = np.exp(-(np.linspace(-5, 5, 2001) ** 2) / 2)
    ages = np.linspace(5, 20, 1501)
    left = np.exp(-((ages[:, None] / SCALE_YEARS / factors) ** 2)) @ weights / weights.sum()
    true = ages[np.abs(left - 0.5).argmin()]
    assert 0.8 <= np.mean([each.low <= true <= each.high for each in medians]) <= 0.98


@pytest.mark.parametrize(
    ("other", "difference"),
    [
        ({"scale": 6}, "longer"),
        ({"scale": 24}, "shorter"),
        ({"scale": 12.5}, "within_scatter"),
        ({"scale": 6, "sites": 1}, "one_site"),
    ],
)
def test_two_grades_differ_only_beyond_the_scatter_of_their_sites(other, difference):
    assert compare_lives(fitted(1), fitted(2, **other)) == difference


def test_a_grade_without_a_fit_is_not_compared():
    assert compare_lives(fitted(1), fit_life([])) == "no_fit"


def simulation(*lives, **more):
    options = [
        {"head": "C", "price_per_anchor_yen": 0, "ageing": {"corrosion": life}} for life in lives
    ]
    terms = {"anchors": 1, "service_years": 1, "discount_rate": 0, "options": options}
    rates = {"own_prices": {"corrosion_repair_yen": 1000}}
    return SCENARIO.run(terms | {"rates": rates, **more}).simulation


@pytest.mark.parametrize("more", [{}, {"uncertainty": {"ranges": {}, "draws": 1001}}])
def test_a_scenario_carries_the_uncertainty_of_its_lives(more):
    sure = {"scale_years": 10, "shape": 1}
    unsure = {"scale_years": 10 * np.exp(0.25), "shape": 1, "spread": (0.5, 0, 0)}
    spread = simulation(sure, unsure, **more).spreads[1]
    # It is the longer life in Φ(0.25 / 0.5) of the draws. One year's repairs: 1 − exp(−1 / scale).
    assert spread.chance_cheapest == pytest.approx(0.691, abs=0.06)
    shortest = 10 * np.exp(0.25 - 1.645 * 0.5)
    assert spread.p95_yen == pytest.approx(-1000 * np.expm1(-1 / shortest), rel=0.12)
    assert simulation(sure, sure) is None
