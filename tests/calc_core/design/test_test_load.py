"""Steel parts under the highest test load (KJS table 4.1.9, note 2)."""

import pytest
from pytest import approx

from calc_core import calculate
from tests.calc_core.design.running import case, failed, run, warned

BENDING = "Bending in the plate at the test load"
# EHD5-4H on a 146 mm opening bends by 750 × 38 / (190 × 19²) N/mm² for each kN.
PER_KN = 750 * 38 / (190 * 19**2)


def test_a_plate_that_holds_its_design_force_fails_the_design_under_its_test_load():
    design = calculate("slope-design", case("plate_at_test_load"))
    check = next(each for each in design.checks if each.verdict == "ng")
    assert (design.ok, failed(design)) == (False, [BENDING])
    assert (check.demand, check.capacity) == approx((PER_KN * 0.9 * 624, 211.5))


@pytest.mark.parametrize(("thickness", "holds"), [(19.9, False), (20, True)])
def test_the_design_holds_with_the_plate_that_it_advises(thickness, holds):
    # 19 × √(233.35 / 211.5) = 19.96 mm
    given = case("plate_at_test_load")
    assert "needs 20 mm or more" in calculate("slope-design", given).model_dump_json()
    assert calculate("slope-design", given | {"plate_thickness_mm": thickness}).ok == holds


def test_weak_ground_lowers_the_load_that_the_plate_must_bear():
    # T_d = 213.2 kN gives L_A = 3.5 m and P_M = 3.5 × 0.6 × π × 90 / 1.25 = 475.0 kN.
    given = case("plate_at_test_load") | {"required_restraint_kn_m": 200, "strands": 4}
    check = next(
        each for each in calculate("slope-design", given).checks if each.label.en == BENDING
    )
    assert (check.demand, check.verdict) == (approx(PER_KN * 475.0, rel=1e-4), "ok")


@pytest.mark.parametrize(
    ("load", "fails"), [(509, []), (211.5 / PER_KN, []), (509.1, [BENDING]), (None, [BENDING])]
)
def test_a_plate_may_bend_to_nine_tenths_of_its_yield_stress(load, fails):
    plate = run("bearing-plate", opening_mm=146, test_force_kn=load)
    assert failed(plate) == fails
    assert plate.test_bending_mpa == approx(PER_KN * (load or 561.6))


def test_a_plate_also_shears_under_the_test_load():
    # 561,600 / (π × 70 × 19) = 134.4 N/mm² against 0.90 × 135; 91.9 under T_d holds.
    plate = run("bearing-plate", opening_mm=70)
    assert plate.test_shear_mpa == approx(134.41, abs=0.01)
    assert failed(plate) == ["Shear in the plate at the test load"]


def test_no_thickness_is_advised_where_none_would_do():
    plate = run("bearing-plate", opening_mm=10)
    assert "No plate up to 75 mm" in plate.warnings[0].message.en


@pytest.mark.parametrize(("load", "holds"), [(634, True), (634.5, True), (635, False)])
def test_a_seat_is_checked_under_the_test_load(load, holds):
    # 500 × 634.5 / 1000 = 0.90 × 1.5 × 235
    seat = run("waling-seat", inclination_deg=90, contact_area_mm2=1000, test_force_kn=load)
    assert failed(seat) == ([] if holds else ["Contact stress at the test load"])


def test_a_seat_without_its_test_load_says_so():
    assert warned(run("waling-seat")) == ["test_force_kn"]


def test_an_input_that_the_support_does_not_use_is_named():
    assert warned(run("bearing-plate")) == []
    assert warned(run("bearing-plate", edge_mm=100)) == ["edge_mm"]
    panel = run("slope-design", frame_width_mm=300, concrete_mpa=24)
    assert {"frame_width_mm", "concrete_mpa"} <= set(warned(panel))
