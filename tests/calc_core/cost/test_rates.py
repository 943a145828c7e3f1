import pytest

from calc_core import CATALOGUE, CalculationError, calculate
from calc_core.cost.book import Rates
from calc_core.cost.rates import force_class_kn, item_for
from calc_core.cost.upkeep import HeadCosts
from calc_core.cost.working import UNIT_COSTS
from calc_core.heads import HEADS


def days(code, head, large):
    return [float(task.days) for task in item_for(code, HEADS[head], large=large).tasks]


def test_the_work_rates_are_those_of_table_6_3_2():
    assert days("head_back", "conventional_wedge", True) == [0.30, 0.20, 0.10, 0.90]
    assert days("head_back", "conventional_nut", True) == [0.12, 0.20, 0.10, 0.50]
    assert days("force_survey", "conventional_nut", False) == [0.80, 0.30]
    assert days("force_survey", "conventional_nut", True) == [1.00, 0.30]
    assert days("multi_cycle_test", "C", True) == [1.60, 0.50]
    assert days("multi_cycle_test", "conventional_nut", False) == [1.20, 0.50]


@pytest.mark.parametrize(
    ("force", "yen"), [(None, 15_617), (399.9, 15_617), (400, 18_548), (400.1, 18_548)]
)
def test_the_heavier_rates_begin_at_400_kn(force, yen):
    # The back: 150,900 × 0.30 + 19,508 + 7,060 + 179,900 × 0.90 + 4,840 = 238,588. Its 5% is
    # 11,929, in place of 8,998.
    assert HeadCosts(HEADS["conventional_wedge"], Rates(), force).survey().yen == yen


def test_forces_are_classed_where_the_table_changes():
    forces = (None, 399, 400, 799, 800, 1299, 1300)
    assert list(map(force_class_kn, forces)) == [None, None, 400, 400, 800, 800, 1300]


def test_a_force_survey_costs_nothing_until_both_its_tasks_have_a_crew():
    def survey(**work):
        return HeadCosts(HEADS["C"], Rates(work=work)).force_survey()

    test = {"skilled": 2, "sundries_percent": 10}
    assert survey(liftoff_test=test) == pytest.approx((0, 0, 0.055))
    # (51,400 + 5,140) × 0.80 + 29,000 × 0.30 = 53,932, at 5%.
    assert survey(liftoff_test=test, liftoff_data={"technician": 1}).yen == 2696


def test_shares_and_materials_come_from_the_book():
    rates = Rates(sampled_percent={"visual": 100}, materials={"grease_yen": 3400})
    assert HeadCosts(HEADS["G"], rates).survey().yen == 9210 + 797 + 3810 + 1191


@pytest.mark.parametrize(
    ("rates", "name"),
    [
        ({"work": {"drilling": {}}}, "work"),
        ({"work": {"unloading": {"days": -1}}}, "work.unloading.days"),
        ({"sampled_percent": {"visual": 101}}, "sampled_percent.visual"),
        ({"actions_yen": {"stop_water": True}}, "actions_yen.stop_water"),
    ],
)
def test_impossible_rates_are_refused_by_name(rates, name):
    with pytest.raises(CalculationError, match=f"^{name}:"):
        UNIT_COSTS.run(rates)


@pytest.mark.parametrize(("force", "warned"), [(399, []), (400, ["unit_prices"])])
def test_the_manuals_construction_prices_are_for_small_anchors(force, warned):
    values = CATALOGUE["construction-cost"].example | {"design_force_kn": force}
    assert [each.about for each in calculate("construction-cost", values).warnings] == warned


def value(rate, *flows):
    return calculate("present-value", {"discount_rate": rate, "years": 10, "flows": list(flows)})


def test_without_discounting_flows_are_summed_up_to_the_last_year():
    result = value(0, {"amount": 7, "year": 0}, {"amount": 100, "every_years": 5})
    assert (result.present_value, result.annual_value) == (207, 20.7)


def test_the_annual_value_is_the_capital_recovery_payment():
    result = value(0.04, {"amount": 1000, "year": 0})
    assert result.annual_value == pytest.approx(1000 * 0.04 / (1 - 1.04**-10))


@pytest.mark.parametrize("timing", [{}, {"year": 11}, {"year": 1, "every_years": 1}])
def test_a_flow_needs_one_timing_within_the_period(timing):
    with pytest.raises(CalculationError, match=r"^flows\.0"):
        value(0.04, {"amount": 1, **timing})


def test_a_flow_that_never_falls_is_warned_of():
    result = value(0.04, {"amount": 1, "every_years": 11})
    assert (result.present_value, len(result.warnings)) == (0, 1)
