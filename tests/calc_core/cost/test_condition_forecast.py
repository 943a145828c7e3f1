from math import exp, log, sqrt

import numpy as np
import pytest
from scipy.linalg import expm

from calc_core import CalculationError, calculate
from calc_core.cost.hazards import transitions
from tests.calc_core.cost.grade_simulator import HAZARDS, simulated


def pair(before, after, count=1, years=5, **more):
    return {"years": years, "from_grade": before, "to_grade": after, "count": count, **more}


def split(stayed, left, **more):
    return [pair(0, 0, stayed, **more), pair(0, 1, left, **more)]


def forecast(pairs, grades=2, **more):
    given = {"grades": grades, "start_counts": [100] + [0] * (grades - 1), "years": 10}
    return calculate("condition-forecast", given | {"pairs": pairs} | more)


def warns(result, words):
    return any(words in each.message.en for each in result.warnings)


@pytest.mark.parametrize(("stayed", "left"), [(80, 20), (1, 10**6), (10**9, 1)])
def test_two_grades_give_the_logarithm_of_the_share_that_stayed(stayed, left):
    result, share = forecast(split(stayed, left)), stayed / (stayed + left)
    assert result.hazards_per_year == pytest.approx([-log(share) / 5], rel=1e-6)
    assert result.expected_counts == pytest.approx([100 * share**2, 100 - 100 * share**2], rel=1e-5)


def test_uneven_gaps_are_weighed_by_their_likelihood():
    # With q = exp(−λ) it is q^90 (1 − q)^10 (1 − q²)^30, whose top is at 160 q² + 10 q = 90.
    result = forecast(split(50, 10, years=1) + split(20, 30, years=2))
    assert result.hazards_per_year == pytest.approx([-log((sqrt(57_700) - 10) / 320)])


@pytest.mark.parametrize("apart", [0, 1e-13, 1e-9])
def test_equal_and_nearly_equal_hazards_give_poisson_shares(apart):
    shares = transitions(0.3 + apart * np.arange(3), np.array([10.0]))[0, 0]
    assert shares == pytest.approx(np.array([1, 3, 4.5, exp(3) - 8.5]) * exp(-3))


def test_far_apart_hazards_agree_with_scipys_matrix_exponential():
    hazards, years = np.array([40, 0.001, 0.3, 0, 2]), np.array([0, 0.01, 3, 200])
    rates = np.diag(hazards, 1) - np.diag([*hazards, 0])
    assert transitions(hazards, years) == pytest.approx(expm(years[:, None, None] * rates))


def test_equal_hazards_are_fitted_and_the_forecast_keeps_the_total():
    shares = exp(-0.5), 0.5 * exp(-0.5), 1 - 1.5 * exp(-0.5)
    pairs = [pair(0, grade, round(share * 1e8)) for grade, share in enumerate(shares)]
    result = forecast(pairs, 3, start_counts=[100, 50, 7])
    assert result.hazards_per_year == pytest.approx([0.1, 0.1])
    assert result.expected_counts == pytest.approx([100 / exp(1), 150 / exp(1), 157 - 250 / exp(1)])


def test_known_hazards_come_back_from_twenty_thousand_pairs():
    result = calculate("condition-forecast", simulated(20_000, seed=1))
    assert result.hazards_per_year == pytest.approx(HAZARDS, rel=0.1)


def test_a_repair_is_left_out_and_counted():
    result = forecast([*split(80, 20), pair(1, 0, 7)])
    assert result.hazards_per_year == pytest.approx([-log(0.8) / 5])
    assert (result.pairs_used, result.repairs_left_out) == (100, 7)
    assert warns(result, "left out: 7")


def test_a_grade_that_nothing_left_is_not_called_lasting():
    result = forecast([*split(80, 20), pair(1, 1, 30)], 3)
    assert result.hazards_per_year == pytest.approx([-log(0.8) / 5, 0])
    assert result.hazards_high_per_year[1] is None
    assert warns(result, "No pair left grade 1")
    assert warns(forecast([pair(0, 0, site="A")]), "No pair left grade 0")


@pytest.mark.parametrize(("left", "is_few"), [(9, True), (10, False), (11, False)])
def test_fewer_than_ten_changes_are_called_few(left, is_few):
    result = forecast(split(80, left, ends_in=2015) + split(80, left, ends_in=2020))
    assert warns(result, "back-test rests on few") == is_few
    assert warns(forecast(split(80, left)), "grade 0 rests on few") == is_few


@pytest.mark.parametrize(
    ("pairs", "more", "cause"),
    [
        ([pair(1, 1), pair(1, 2)], {"grades": 3}, "passes through grade 0"),
        ([pair(0, 1, 50)], {}, "in grade 0 had left it"),
        ([pair(0, 0), pair(0, 2)], {"grades": 3}, "in grade 1 had left it"),
        ([pair(1, 0), pair(0, 0, 0)], {}, "No pair is left"),
        ([], {}, "pairs"),
        ([pair(0, 2)], {}, "pairs.0.to_grade: Grades run from 0 to 1"),
        ([pair(2, 0)], {}, "pairs.0.from_grade"),
        ([pair(0, 1, years=0)], {}, "pairs.0.years"),
        ([pair(0, 1, -1)], {}, "pairs.0.count"),
        ([pair(0, 1, ends_in="2020-02-30")], {}, "pairs.0.ends_in: Give a year"),
        ([pair(0, 0, site="A"), pair(0, 1)], {}, "pairs.1.site: Give this for every"),
        ([pair(0, 0), pair(0, 1, ends_in=2020)], {}, "pairs.0.ends_in: Give this for every"),
        (split(8, 2), {"start_counts": [1, 2, 3]}, "start_counts: Give one count"),
        (split(8, 2), {"start_counts": [1, -2]}, "start_counts.1"),
    ],
)
def test_what_gives_no_estimate_is_refused_in_both_languages(pairs, more, cause):
    with pytest.raises(CalculationError, match=cause) as refused:
        forecast(pairs, **more)
    assert not refused.value.in_language("ja").isascii()


def test_without_sites_the_interval_is_the_binomial_one():
    result, hazard = forecast(split(80, 20)), -log(0.8) / 5
    factor = exp(1.644854 * sqrt(0.2 / 80) / -log(0.8))
    assert result.hazards_low_per_year == pytest.approx([hazard / factor], rel=1e-4)
    assert result.hazards_high_per_year == pytest.approx([hazard * factor], rel=1e-4)
    assert warns(result, "name no sites")


def test_equal_sites_give_students_interval_of_their_shares():
    # Shares of 0.1, 0.2 and 0.3 have a standard error of 0.1 / √3; t is 2.920 for three.
    pairs = [each for n in (1, 2, 3) for each in split(1000 - 100 * n, 100 * n, site=n)]
    factor = exp(2.920 * 0.1 / sqrt(3) / 0.8 / -log(0.8))
    highs = forecast(pairs).hazards_high_per_year
    assert highs == pytest.approx([-log(0.8) / 5 * factor], rel=0.005)


def test_one_site_gives_no_interval():
    result = forecast(split(80, 20, site="A"))
    assert result.hazards_low_per_year == result.hazards_high_per_year == [None]
    assert warns(result, "too few sites")


def test_intervals_cover_the_mean_hazard_of_unlike_sites():
    estates = (simulated(300, seed, sites=10, spread=0.5, hazards=[0.08]) for seed in range(60))
    results = [calculate("condition-forecast", each) for each in estates]
    hits = [each.hazards_low_per_year[0] < 0.08 < each.hazards_high_per_year[0] for each in results]
    assert 0.8 <= np.mean(hits) <= 0.97


@pytest.mark.parametrize(
    ("left", "winner"), [(9, "nothing_changes"), (10, "nothing_changes"), (11, "fit")]
)
def test_the_fit_wins_only_when_it_is_closer_on_the_latest_inspections(left, winner):
    result = forecast(split(80, 20, ends_in=2015) + split(100 - left, left, ends_in="2020-06-01"))
    test = result.back_test
    assert (test.winner, test.fitted_up_to) == (winner, "2015")
    assert test.fit_counts == pytest.approx([80, 20])
    assert (test.fit_error, test.unchanged_error) == pytest.approx((2 * (20 - left), 2 * left))
    assert warns(result, "no better") == (winner != "fit")
    assert result.hazards_per_year == pytest.approx([-log((180 - left) / 200) / 5])


@pytest.mark.parametrize(("latest", "year"), [(49, "2010"), (50, "2015"), (51, "2015")])
def test_whole_years_are_held_back_until_they_have_a_fifth_of_the_pairs(latest, year):
    pairs = split(80, 20, ends_in=2010) + split(80, 20, ends_in=2015)
    pairs += split(latest - 10, 10, ends_in=2020)
    assert forecast(pairs).back_test.fitted_up_to == year
    assert forecast(pairs, test_after_year=2012).back_test.fitted_up_to == "2012"


@pytest.mark.parametrize(
    "pairs",
    [
        split(80, 20),
        split(80, 20, ends_in=2020),
        [pair(0, 1, ends_in=2015), *split(80, 20, ends_in=2020)],
    ],
)
def test_a_fit_that_cannot_test_itself_says_so(pairs):
    result = forecast(pairs)
    assert result.back_test is None
    assert warns(result, "could not test itself")
