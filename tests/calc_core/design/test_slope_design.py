import math

import pytest
from pytest import approx

from calc_core import calculate
from calc_core.design.section import Face, Placed
from calc_core.design.slope_design import SLOPE_DESIGN
from tests.calc_core.design.running import failed, refused, run

ROWS = SLOPE_DESIGN.example["rows"]


def test_each_row_is_locked_off_as_the_single_calculation_says():
    design = run("slope-design")
    for row, designed in zip(ROWS, design.rows, strict=True):
        alone = calculate(
            "lockoff-rigorous",
            {"spec": "EHD5-4H", "free_length_m": row["free_length_m"], "jack_length_m": 0.5}
            | {"bond_length_m": 6, "bond_diameter_mm": 90, "ground_friction_mpa": 0.6}
            | {"permanent_force_kn": 385, "ground_n_value": 50, "bearing_area_m2": 4},
        )
        assert designed.lockoff_force_kn == alone.lockoff_force_kn
        assert designed.initial_force_kn == approx(min(alone.initial_force_kn, 561.6))
        assert designed.jack == "KJS100-180"


def test_quantities_and_costs_add_up():
    design = run("slope-design", price_yen=300_000)
    # KJS table 4.13.4: a column is 51.5 m long. Table 4.13.7: a survey of grade C is ¥921.
    assert (design.anchors, design.drilling_m, design.tendon_m) == approx((40, 505, 563))
    assert design.grout_m3 == approx(505 * math.pi * 0.045**2 * 3.2)
    assert design.total_yen["C"] == 40 * (300_000 + 10 * 921)


def test_one_failed_check_fails_the_design():
    short = run("slope-design")
    assert (short.ok, failed(short)) == (False, ["P_i ≤ P_M"] * 3)
    assert run("slope-design", strands=5).ok
    weak = run("slope-design", strands=5, ultimate_bearing_kpa=150)
    assert (weak.ok, failed(weak)) == (False, ["Bearing"])


def test_the_sheet_has_every_part_in_order_and_each_rows_loop():
    design = run("slope-design")
    numbers = [step.part.en[0] for step in design.working]
    assert numbers == sorted(numbers) and set(numbers) == set("123456789")
    assert [each.title.en for each in design.drawings][:2] == [
        "Section of the slope",
        "6 Lock-off, row 1: Loading and unloading",
    ]


def test_deep_snow_rules_out_the_clear_cap():
    design = run("slope-design", environment={"snow_depth_m": 3})
    assert (list(design.total_yen), design.cheapest_head) == (["W5", "W1", "G"], "W5")


def test_hard_rock_gets_a_shorter_pull_out_test():
    design = run("slope-design", ground_friction_mpa=1.5)
    assert (design.pullout_length_m, design.pullout_force_kn) == (1, 540)


def test_bond_zones_that_meet_fail_the_layout():
    rows = [ROWS[0] | {"inclination_deg": 25}, ROWS[1] | {"inclination_deg": 45}]
    design = run("slope-design", rows=rows, required_restraint_kn_m=150)
    assert "Bond zones at least 1.5 m apart" in failed(design)


def test_cover_and_distance_come_from_the_section():
    face = Face(45, 4)
    lower, upper = Placed(face.at(1), 30, 4, 4), Placed(face.at(3), 30, 4, 4)
    assert (lower.cover(Face(45, 9)), lower.cover(face)) == approx((2 + 2 * math.sqrt(3), 5))
    assert lower.distance_to(upper) == approx(math.sqrt(8) * math.sin(math.radians(75)))
    assert Placed((0, 0), 0, 1, 4).distance_to(Placed((3, 3), 90, 1, 4)) == 0
    assert Placed((0, 0), 0, 1, 4).distance_to(Placed((0, 4), 0, 8, 4)) == approx(5)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"rows": ROWS[::-1]}, "rows"),
        ({"face_height_m": 7}, "rows"),
        ({"rows": [ROWS[0] | {"free_length_m": 70}, *ROWS[1:]]}, "rows"),
        ({"required_restraint_kn_m": 2000}, "required_restraint_kn_m"),
        ({"strands": 13}, "strands"),
        ({"strands": 1}, "strands"),
        ({"margin_m": 5}, "margin_m"),
        ({"body": "frame"}, "frame_width_mm"),
    ],
)
def test_a_refusal_names_an_input_of_the_design(change, named):
    assert refused("slope-design", **change) == [named]
