import math

import numpy as np
import pytest

from calc_core.cost.deterioration import Life, Spell, expected_findings, fit_life


def inspected(scale, shape, anchors, seed):
    """Visits every five years from a first at 1 to 5 years, two to five of them."""
    random = np.random.default_rng(seed)
    spells = []
    for life in scale * random.weibull(shape, anchors):
        visits = (random.integers(1, 6) + 5 * np.arange(random.integers(2, 6))).tolist()
        clean = [age for age in visits if age < life]
        found = next((age for age in visits if age >= life), None)
        spells.append(Spell(max(clean, default=0), found, len(clean) + (found is not None)))
    return spells


@pytest.mark.parametrize(("scale", "shape"), [(8, 2.5), (15, 1), (30, 3)])
def test_the_fit_recovers_known_parameters(scale, shape):
    fit = fit_life(inspected(scale, shape, 5000, 1))
    found = (fit.scale_years.value, fit.shape.value, fit.median_years.value)
    assert found == pytest.approx((scale, shape, scale * math.log(2) ** (1 / shape)), rel=0.05)


def test_the_intervals_hold_the_truth_nine_times_in_ten():
    fits = [fit_life(inspected(12, 2, 150, seed)) for seed in range(150)]
    truth = {"scale_years": 12, "shape": 2, "median_years": 12 * math.sqrt(math.log(2))}
    for name, value in truth.items():
        held = np.mean([getattr(fit, name).low < value < getattr(fit, name).high for fit in fits])
        assert 0.83 < held < 0.97, name


@pytest.mark.parametrize(
    ("repeated", "findings", "too_few"), [(19, 10, True), (20, 9, True), (20, 10, False)]
)
def test_a_fit_needs_enough_repeats_and_findings(repeated, findings, too_few):
    spells = [Spell(5, 10, 2)] * findings + [Spell(10, None, 2)] * (repeated - findings)
    assert (fit_life(spells + [Spell(5, None, 1)] * 50).outcome == "too_few") is too_few


@pytest.mark.parametrize(
    "spells",
    [[Spell(5, 10, 2)] * 40, [Spell(5, 10, 2)] * 20 + [Spell(10, None, 2)] * 20],
    ids=["all in one interval", "none in the first"],
)
def test_records_that_fit_any_steep_life_give_none(spells):
    fit = fit_life(spells)
    assert (fit.outcome, fit.life) == ("inconclusive", None)


@pytest.mark.parametrize("age", [0, 17])
def test_a_life_without_memory_gives_the_same_findings_each_year(age):
    findings = expected_findings(Life(scale_years=10, shape=1), 30, age)
    assert findings == pytest.approx([0] + [1 - math.exp(-0.1)] * 30)


def test_in_the_long_run_findings_come_once_in_a_mean_life():
    # Mended at the end of its year, which adds half a year.
    mean = 10 * math.gamma(1.5) + 0.5
    assert expected_findings(Life(scale_years=10, shape=2), 100)[-1] == pytest.approx(1 / mean)
