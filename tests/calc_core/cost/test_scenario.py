import math

import pytest

from calc_core import CalculationError
from calc_core.cost.scenario import SCENARIO
from calc_core.cost.uncertainty import DRIVERS

# From KJS tables 4.13.7 to 4.13.12.
CLEAR_SURVEY, GREASED_SURVEY, GREASE_CHANGE = 921, 921 + 797 + 3810 + 1091, 7971 + 10918
ROUNDS = range(5, 51, 5)


def run(*options, **terms):
    options = [{"price_per_anchor_yen": 300_000} | each for each in options or [{"head": "C"}]]
    return SCENARIO.run({"anchors": 1, "discount_rate": 0, "options": options} | terms)


def one(option, **terms):
    return run(option, **terms).options[0]


def test_the_manual_is_met_to_the_yen_beside_the_discounted_result():
    result = SCENARIO.run(SCENARIO.example)
    assert result.manual_total_yen == [4_026_359, 6_025_490]
    values = [each.present_value_yen for each in result.options]
    assert values == pytest.approx([3_952_338.154, 4_770_347.434], abs=0.001)
    assert result.options[0].annual_value_yen == pytest.approx(values[0] * 0.04 / (1 - 1.04**-50))


def test_wage_growth_moves_labour_and_not_materials():
    spent = one({"head": "G"}, wage_growth=0.02).by_year_yen[10]
    assert spent == pytest.approx((GREASED_SURVEY - 240) * 1.02**10 + 240)


def test_five_grease_changes_give_the_manuals_co2():
    terms = {"grease_interval_years": 10, "rates": {"materials": {"grease_kg": 1}}}
    greased, clear = run({"head": "G"}, {"head": "C"}, **terms).options
    assert (greased.grease_co2_kg, clear.grease_co2_kg) == (pytest.approx(19.25), 0)
    # The survey of the same year has already greased a tenth.
    assert greased.by_item_yen["grease"] == pytest.approx(5 * 0.9 * GREASE_CHANGE)


def test_co2_is_unknown_without_the_mass_of_grease():
    assert one({"head": "G"}, grease_interval_years=10).grease_co2_kg is None


def test_a_grease_change_between_surveys_needs_a_visit_of_its_own():
    rates = {"own_prices": {"access_yen": 1000, "traffic_control_yen": 500}}
    spent = one({"head": "G"}, grease_interval_years=7, rates=rates).by_item_and_year_yen
    assert [spent["access"][year] for year in (5, 6, 7, 35)] == [1500, 0, 1500, 1500]
    assert spent["grease"][7] == GREASE_CHANGE


def test_crew_days_count_a_force_survey_that_has_no_price():
    result = run(force_surveys=True)
    assert result.options[0].crew_days == pytest.approx(10 * (0.1 * 0.10 + 0.05 * 1.10))
    assert "force_surveys" not in result.options[0].by_item_yen
    assert "force_survey_crew" in result.left_out


def test_a_result_names_what_it_leaves_out_and_nothing_that_it_counts():
    unpriced = {"access", "traffic_control", "force_surveys", "grease", "repairs", "renewal"}
    assert set(run({"head": "G"}).left_out) == unpriced
    rates = {"own_prices": {"access_yen": 0}}
    counted = run({"head": "G", "life_years": 50}, grease_interval_years=10, rates=rates)
    assert set(counted.left_out) == unpriced - {"access", "grease", "renewal"}


@pytest.mark.parametrize(
    ("life", "renewal", "residual"),
    [(20, 800_000, -200_000), (49, 400_000, -400_000 * 48 / 49), (50, 0, 0), (100, 0, -150_000)],
)
def test_renewal_and_the_life_left_at_the_end(life, renewal, residual):
    option = {"head": "C", "life_years": life, "renewal_per_anchor_yen": 400_000}
    items = one(option, residual_value=True).by_item_yen
    assert (items.get("renewal", 0), items.get("residual", 0)) == pytest.approx((renewal, residual))


def test_a_renewal_without_a_price_earns_no_residual_value():
    result = run({"head": "C", "life_years": 40}, residual_value=True)
    assert set(result.options[0].by_item_yen) == {"construction", "surveys"}
    assert "renewal_price" in result.left_out
    assert "renewal in year 40 has no price" in result.warnings[-1].message.en


def test_renewal_starts_the_grease_again():
    rates = {"actions_yen": {"renew_anchor": 1}}
    option = one({"head": "G", "life_years": 25}, grease_interval_years=10, rates=rates)
    grease = option.by_item_and_year_yen["grease"]
    assert [year for year, yen in enumerate(grease) if yen] == [10, 20, 35, 45]


@pytest.mark.parametrize(("premium", "years"), [(-1, [15]), (0, [20]), (1, [20]), (40_000, [])])
def test_the_dearer_head_overtakes_once_its_savings_pass_its_premium(premium, years):
    price = 300_000 + 3 * (GREASED_SURVEY - CLEAR_SURVEY) + premium
    result = run({"head": "C", "price_per_anchor_yen": price}, {"head": "G"})
    assert [each.year for each in result.overtakings] == years


def test_at_the_premium_the_two_options_tie():
    terms = {"discount_rate": 0.04, "residual_value": True}
    clear, greased = {"head": "C", "life_years": 100}, {"head": "G", "life_years": 60}
    premium = run(clear, greased, **terms).tie_premium_yen[1]
    tied = run(clear | {"price_per_anchor_yen": 300_000 + premium}, greased, **terms).options
    assert tied[0].present_value_yen == pytest.approx(tied[1].present_value_yen)


def test_a_head_without_any_price_is_refused():
    with pytest.raises(CalculationError, match=r"options\.0\.price_per_anchor_yen"):
        SCENARIO.run({"anchors": 1, "options": [{"head": "conventional_nut"}]})


@pytest.mark.parametrize(
    ("head", "force", "warned"),
    [("conventional_nut", 799, 0), ("conventional_nut", 800, 1), ("C", 1299, 0), ("C", 1300, 1)],
)
def test_a_force_beyond_the_table_is_warned_of(head, force, warned):
    assert len(run({"head": head}, design_force_kn=force, force_surveys=True).warnings) == warned


def simulated(ranges, *options, draws=100_000, seed=1, **terms):
    uncertainty = {"ranges": ranges, "draws": draws, "seed": seed}
    return run(*options, uncertainty=uncertainty, **terms)


def test_draws_without_spread_equal_the_plain_result():
    stated = dict.fromkeys(DRIVERS, 1) | {"discount_rate": 0.04, "wage_growth": 0.01}
    result = simulated(
        {driver: {"low": each, "likeliest": each, "high": each} for driver, each in stated.items()},
        {"head": "C"},
        {"head": "G", "life_years": 30, "renewal_per_anchor_yen": 500_000},
        draws=5000,
        discount_rate=0.04,
        wage_growth=0.01,
        grease_interval_years=8,
        residual_value=True,
        rates={"own_prices": {"access_yen": 9000}},
    )
    for plain, spread in zip(result.options, result.simulation.spreads, strict=True):
        found = (spread.p05_yen, spread.mean_yen, spread.p95_yen)
        assert found == pytest.approx([plain.present_value_yen] * 3, rel=1e-12)
    assert [each.chance_cheapest for each in result.simulation.spreads] == [1, 0]


def test_the_mean_matches_the_closed_form():
    ranges = {
        "discount_rate": {"low": 0.01, "high": 0.07},
        "wage_growth": {"low": 0, "high": 0.02},
        "wage_factor": {"low": 0.8, "likeliest": 1, "high": 1.8},
        "survey_factor": {"low": 1, "high": 3},
    }

    def mean_power(low, high, power):
        return ((1 + high) ** (power + 1) - (1 + low) ** (power + 1)) / (power + 1) / (high - low)

    rounds = sum(mean_power(0.01, 0.07, -year) * mean_power(0, 0.02, year) for year in ROUNDS)
    spread = simulated(ranges).simulation.spreads[0]
    error = spread.deviation_yen / math.sqrt(100_000)
    assert error < 0.005 * (spread.mean_yen - 300_000)
    assert spread.mean_yen == pytest.approx(300_000 + 921 * 1.2 * 2 * rounds, abs=3 * error)


def test_options_meet_the_same_draws():
    # Apart, these two would overlap almost wholly.
    ranges = {"construction_factor": {"low": 0.5, "high": 1.5}}
    dearer = {"head": "C", "price_per_anchor_yen": 300_001}
    spreads = simulated(ranges, {"head": "C"}, dearer, {"head": "C"}).simulation.spreads
    assert [each.chance_cheapest for each in spreads] == [0.5, 0, 0.5]
    assert spreads[0].p05_yen == pytest.approx(0.55 * 300_000 + 9210, rel=0.005)


def test_the_chance_of_being_cheapest_and_the_tornado_follow_from_the_tie():
    # The clear cap's premium is paid back where the surveys are 0.5 times those stated.
    saving = 10 * (GREASED_SURVEY - CLEAR_SURVEY)
    clear = {"head": "C", "price_per_anchor_yen": 300_000 + saving / 2}
    found = simulated({"survey_factor": {"low": 0, "high": 2}}, clear, {"head": "G"}).simulation
    assert found.spreads[0].chance_cheapest == pytest.approx(0.75, abs=0.005)
    assert found.swings[0].at_low_yen == pytest.approx([300_000 + saving / 2, 300_000])
    assert found.swings[0].at_high_yen[1] == pytest.approx(300_000 + 20 * GREASED_SURVEY)


def test_a_seed_repeats_its_draws():
    ranges = {"wage_factor": {"low": 1, "high": 2}}
    first, again, other = (simulated(ranges, draws=100, seed=s).simulation for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    "ranges",
    [
        {"wage_factor": {"low": 2, "high": 1}},
        {"wage_factor": {"low": 1, "likeliest": 3, "high": 2}},
        {"discount_rate": {"low": -0.01, "high": 0.04}},
        {"weather": {"low": 1, "high": 2}},
    ],
)
def test_an_impossible_range_is_refused(ranges):
    with pytest.raises(CalculationError, match=r"^uncertainty"):
        simulated(ranges)
