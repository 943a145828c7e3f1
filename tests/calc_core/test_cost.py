import pytest

from calc_core import CATALOGUE, calculate

MANUAL = CATALOGUE["lcc"].example


def test_the_manuals_comparison_is_met_to_the_yen():
    assert calculate("lcc", MANUAL).total_yen == [4_026_359, 6_025_490]


def test_at_four_percent_the_saving_is_seventeen_percent():
    clear, conventional = calculate("lcc", MANUAL | {"discount_rate": 0.04}).total_yen
    assert round(100 * (1 - clear / conventional)) == 17


@pytest.mark.parametrize(("life", "rounds"), [(4, 0), (49, 9), (50, 10), (51, 10)])
def test_surveys_fall_up_to_and_including_the_last_year(life, rounds):
    result = calculate("lcc", MANUAL | {"anchors": 1, "service_years": life})
    assert result.maintenance_yen[0] == 921 * rounds


def test_the_cumulative_cost_steps_in_survey_years():
    curve = calculate("lcc", MANUAL | {"anchors": 1}).cumulative_yen[0]
    assert [curve[year] - 3_903_682 for year in (0, 4, 5, 50)] == [0, 0, 921, 9210]


def test_other_wages_go_through_the_same_rounding():
    # Crew 148,599; sundries 10,401.93 cut to 10,400; × 0.05 = 7,949.95; data work 1,450.
    result = calculate("survey-cost", {"head": "C", "wages_yen": {"foreman": 29_999}})
    assert result.unit_costs_yen == {"visual": 9400}
    assert result.cost_per_anchor_yen == 940


def test_an_owners_head_is_costed_from_its_properties():
    opaque_and_dry = {"greased": False, "inside_visible": "no", "seal": "plate", "fixing": "nut"}
    assert calculate("survey-cost", {"head": opaque_and_dry}).unit_costs_yen == {
        "visual": 9210,
        "cap_removal": 7971,
        "head_detail": 38100,
        "head_restore": 10918 - 2400,
    }
