import pytest

from calc_core import CalculationError
from calc_core.cost.conversion import CONVERSION
from tests.calc_core.cost.test_scenario import CLEAR_SURVEY, GREASE_CHANGE, GREASED_SURVEY


def run(price=20_000, group=None, **terms):
    usual = {
        "groups": [{"head": "G", "anchors": 10, "grease_age_years": 3} | (group or {})],
        "new_head": "C",
        "conversion_per_anchor_yen": price,
        "remaining_years": 12,
        "next_inspection_in_years": 2,
        "grease_interval_years": 10,
        "discount_rate": 0,
    }
    return CONVERSION.run(usual | terms)


def test_each_time_of_change_is_costed_over_the_remaining_life():
    # Surveys fall in years 2, 7 and 12, and the grease in year 7.
    result = run()
    assert result.change_years == [None, 0, 2, 7]
    assert [each.present_value_yen / 10 for each in result.options] == pytest.approx(
        [
            3 * GREASED_SURVEY + 0.9 * GREASE_CHANGE,
            20_000 + 3 * CLEAR_SURVEY,
            20_000 + GREASED_SURVEY + 2 * CLEAR_SURVEY,
            20_000 + 2 * GREASED_SURVEY + CLEAR_SURVEY,
        ]
    )
    assert (result.cheapest, result.payback_years[:2]) == (1, [None, 7])


def test_a_visit_of_its_own_makes_it_cheaper_to_wait_for_the_inspection():
    result = run(rates={"own_prices": {"access_yen": 60_000}})
    assert result.change_years[result.cheapest] == 2


@pytest.mark.parametrize("option", [1, 2, 3])
def test_at_its_tie_price_a_change_costs_what_keeping_does(option):
    tie = run(discount_rate=0.04).tie_price_per_anchor_yen[option]
    options = run(tie, discount_rate=0.04).options
    assert options[option].present_value_yen == pytest.approx(options[0].present_value_yen)


def test_a_dear_change_is_not_made():
    assert run(50_000).cheapest == 0


def test_overdue_grease_is_paid_now_by_keeping_only():
    keep, change = run(group={"grease_age_years": 14}).options[:2]
    assert (keep.by_year_yen[0], change.by_year_yen[0]) == (10 * GREASE_CHANGE, 200_000)


def test_a_back_seal_stays_unless_the_price_replaces_it():
    def survey(**terms):
        return run(group={"head": "conventional_wedge"}, **terms).options[1].by_year_yen[2] / 10

    assert (survey(), survey(replaces_seal=True)) == (15_617 - 240, CLEAR_SURVEY)


def test_a_head_without_a_fitted_life_is_not_taken_to_stop_corroding():
    group = {"ageing": {"corrosion": {"scale_years": 20, "shape": 2}}}
    result = run(group=group, rates={"own_prices": {"corrosion_repair_yen": 1000}})
    keep, change = (each.by_item_yen["repairs"] for each in result.options[:2])
    assert keep == pytest.approx(change)
    assert "new_ageing" in [each.about for each in result.warnings]


def test_the_new_head_must_be_greaseless():
    with pytest.raises(CalculationError, match=r"^new_head"):
        run(new_head="W1G")
