"""Bearing bodies, plates, seats, and the rules of layout."""

import pytest
from pytest import approx

from calc_core import calculate
from tests.calc_core.design.running import failed, refused, run, step, warned

WALL = {"support": "concrete", "concrete_thickness_mm": 400, "edge_mm": 600, "spacing_mm": 3000}


@pytest.mark.parametrize(("force", "fails"), [(449, []), (450, []), (451, ["Bearing"])])
def test_the_ground_carries_a_third_of_its_ultimate_bearing(force, fails):
    assert failed(run("bearing-body", design_force_kn=force)) == fails


def test_a_level_2_earthquake_has_smaller_safety_factors():
    body = run("bearing-body", state="level2", face_friction_deg=45)
    assert (body.allowable_bearing_kpa, body.skew_limit_deg) == approx((300, 39.8056))
    assert run("waling-seat", state="level2", steel="S45CN").allowable_mpa == approx(465.75)


@pytest.mark.parametrize(("angle", "slides"), [(23, True), (24, False), (66, False), (67, True)])
def test_a_panel_slides_when_its_anchor_is_too_flat_or_too_steep(angle, slides):
    assert bool(failed(run("bearing-body", inclination_deg=angle))) == slides


def test_a_frame_is_spared_the_sliding_check_only_within_15_degrees():
    frame = {"body": "frame", "face_friction_deg": 10}
    assert not failed(run("bearing-body", inclination_deg=30, **frame))
    assert failed(run("bearing-body", inclination_deg=29, **frame)) == ["Sliding"]


def test_a_plate_shears_on_the_smaller_of_nut_and_opening():
    result = run("bearing-plate", opening_mm=90)
    assert (result.shear_mpa, result.bending_mpa) == approx((71.443, 0), abs=1e-3)


def test_a_plate_on_a_seat_bends_twice_as_much_and_may_shear_on_two_sides():
    result = run("bearing-plate", support="seat", plate_width_mm=160)
    assert result.shear_mpa == approx(383800 / (320 * 19))
    assert result.bending_mpa == approx(1500 * 383.8 * 23 / (100 * 361))
    assert failed(result) == ["Bending in the plate", "Bending in the plate at the test load"]


@pytest.mark.parametrize(("thickness", "allowed"), [(40, 165.44), (41, 151.36)])
def test_thick_steel_yields_sooner(thickness, allowed):
    assert step(run("bearing-plate", plate_thickness_mm=thickness), "σ_a") == approx(allowed)


@pytest.mark.parametrize(("width", "allowed"), [(250, 5.4), (400, 7.1901), (600, 9)])
def test_a_wider_frame_bears_more_up_to_half_its_strength(width, allowed):
    # (400² − 13,478) / (250² − 13,478) = 2.989
    assert step(run("bearing-plate", frame_width_mm=width), "σ_ba") == approx(allowed, rel=1e-4)


@pytest.mark.parametrize(("edge", "stress"), [(600, 0.42519), (525, 0.42519), (225, 0.73012)])
def test_an_edge_shortens_the_punching_perimeter(edge, stress):
    result = run("bearing-plate", **WALL | {"edge_mm": edge}, concrete_mpa=21)
    assert (result.punching_mpa, step(result, "τ_a1")) == approx((stress, 0.85), rel=1e-4)
    assert step(result, "B") == min(650, 2 * edge)


def test_an_impossible_plate_is_refused_by_name():
    assert refused("bearing-plate", opening_mm=250) == ["opening_mm"]
    assert refused("bearing-plate", frame_width_mm=None) == ["frame_width_mm"]
    assert refused("bearing-plate", **WALL | {"edge_mm": 124}) == ["edge_mm"]


def test_friction_alone_holds_a_flat_anchors_seat():
    assert run("waling-seat", inclination_deg=20).stress_mpa == 0
    steep = run("waling-seat", inclination_deg=90, contact_area_mm2=700)
    assert steep.stress_mpa == approx(274.143, rel=1e-5)
    assert failed(steep)


@pytest.mark.parametrize(
    ("rule", "name", "inside", "on", "outside"),
    [
        ("spacing", "spacing_m", 4.9, 5, 5.1),
        ("rows", "rows", 3, 2, 1),
        ("combined_angle", "slip_angle_deg", 45.2, 45.3, 45.4),
        ("not_level", "inclination_deg", -6, 5, -4.9),
        ("inclination", "inclination_deg", 44, 45, 45.1),
        ("horizontal_angle", "horizontal_angle_deg", 14, 15, -15.1),
        ("load_angle", "load_angle_deg", 24, -25, 25.1),
        ("cover", "cover_m", 5.1, 5, 0),
        ("bond_spacing", "bond_spacing_m", 1.6, 1.5, 1.4),
        ("firm_ground", "bond_n_value", 31, 30, 29),
        ("margin", "margin_m", 4, 1, 0.9),
        ("free_length", "free_length_m", 4.5, 4, 3.5),
        ("shortest_bond", "bond_length_m", 3.5, 3, 2.5),
        ("longest_bond", "bond_length_m", 9.5, 10, 10.5),
    ],
)
def test_each_layout_rule_holds_up_to_its_limit(rule, name, inside, on, outside):
    verdicts = [run("layout-rules", **{name: each}).rules[rule] for each in (inside, on, outside)]
    assert verdicts == ["ok", "ok", "ng"]


def test_an_abutment_may_have_one_row_of_steep_anchors_far_apart():
    assert not failed(
        run("layout-rules", works="structure", rows=1, inclination_deg=90, spacing_m=8)
    )


def test_what_is_not_given_is_not_passed():
    least = {"spacing_m": 3, "inclination_deg": 30, "free_length_m": 5, "bond_length_m": 6}
    result = calculate("layout-rules", least)
    assert (result.rules["cover"], result.corrosion_class) == ("not_checked", None)
    assert warned(result) == ["rules", "corrosion_class", "snow_depth_m"]


@pytest.mark.parametrize(
    ("place", "found"),
    [
        ({"coast_distance_m": 50}, "salt"),
        ({"coast_distance_m": 51}, "general"),
        ({"coast_distance_m": 300, "region": "japan_sea"}, "salt"),
        ({"coast_distance_m": 301, "region": "okinawa"}, "general"),
        ({"deicing": True}, "salt"),
        ({"soil_ph": 5, "deicing": True}, "acid"),
        ({"soil_ph": 5.1, "coast_distance_m": 900}, "general"),
        ({}, None),
    ],
)
def test_the_surroundings_set_the_corrosion_class(place, found):
    assert run("layout-rules", environment={"soil_ph": 7} | place).corrosion_class == found


@pytest.mark.parametrize(("snow", "suits"), [(1.9, True), (2, True), (2.1, False)])
def test_the_clear_cap_suits_up_to_two_metres_of_snow(snow, suits):
    assert ("C" in run("layout-rules", environment={"snow_depth_m": snow}).suitable_heads) == suits
