"""Forces, specs, bond lengths, pull-out tests and quantities."""

import math

import pytest
from pytest import approx

from calc_core.specs import EHD_SPECS
from tests.calc_core.design.running import failed, refused, run, warned

OTHER_MAKE = {"ultimate_kn": 1000, "yield_kn": 700}
SQUARE = [{"inclination_deg": 30, "slip_angle_deg": -30}]


@pytest.mark.parametrize(
    ("field", "printed"),
    [
        ("civil", (768.6, 768.6, 982.8)),
        ("port", (546.0, 655.2, 982.8)),
        ("fishing_port", (337.1, 512.4, 512.4)),
        ("building", (873.6, 982.8, 982.8)),
    ],
)
def test_allowable_forces_are_those_of_table_4_2_4(field, printed):
    found = [
        run("allowable-force", spec="EHD5-7H", field=field, state=state).allowable_kn
        for state in ("long_term", "level1", "level2")
    ]
    assert found == approx(printed, abs=0.05)


def test_a_steel_that_yields_early_is_allowed_a_share_of_its_yield():
    assert run("allowable-force", spec=OTHER_MAKE).allowable_kn == 525


@pytest.mark.parametrize(("force", "spec"), [(439.1, "4"), (439.2, "4"), (439.3, "5")])
def test_the_smallest_spec_may_be_used_to_its_limit(force, spec):
    result = run("slope-design-force", required_restraint_kn_m=force, spacing_m=1, rows=SQUARE)
    assert (result.spec_ehd5, result.spec_ehd6) == (f"EHD5-{spec}H", "EHD6-3H")


def test_a_force_that_no_spec_carries_fails():
    result = run("slope-design-force", required_restraint_kn_m=2200, spacing_m=1, rows=SQUARE)
    assert (result.spec_ehd5, result.spec_ehd6) == (None, None)
    assert failed(result)


def test_anchors_that_pull_downhill_warn_and_then_are_refused():
    assert warned(run("slope-design-force", rows=[{"inclination_deg": 50, "slip_angle_deg": 45}]))
    rows = [{"inclination_deg": 45, "slip_angle_deg": 45}]
    assert refused("slope-design-force", rows=rows, friction_angle_deg=0) == ["rows"]


@pytest.mark.parametrize(("force", "length"), [(100, 3), (699.3, 4), (699.36, 4), (699.4, 4.5)])
def test_a_bond_length_is_rounded_up_to_half_a_metre(force, length):
    # 145.7 mm × 1.2 N/mm² × 4 m = 699.36 kN
    assert run("bond-length", design_force_kn=force, ground_friction_mpa=5).bond_length_m == length


def test_a_bond_zone_over_ten_metres_fails():
    assert not failed(run("bond-length", ground_friction_mpa=0.34))
    result = run("bond-length", ground_friction_mpa=0.33)
    assert (result.bond_length_m, warned(result)) == (10.5, ["bond_length_m"])
    assert failed(result)


def test_a_hole_too_narrow_for_the_tendon_fails():
    assert failed(run("bond-length", bond_diameter_mm=89)) == ["Least hole for the tendon"]


def test_another_make_gets_what_its_values_allow():
    result = run("bond-length", spec=OTHER_MAKE)
    assert (result.by_bond_m, result.bond_length_m, warned(result)) == (None, 6, ["perimeter_mm"])
    assert refused("lockoff-simple", spec=OTHER_MAKE) == ["spec.area_mm2"]
    assert "spec.nut_diameter_mm" in refused("bearing-plate", spec=OTHER_MAKE)
    works = run("site-works", spec=OTHER_MAKE)
    assert (works.jack, works.setting_plate, warned(works)) == ("KJS100-200", None, ["spec"])


@pytest.mark.parametrize(
    ("friction", "length", "strands"),
    [(1.5, 1, 4), (1, 1.5, 4), (0.6, 3, 4), (0.45, 3, 3), (0.25, 3, 2), (0.3, 3, 2), (0.23, 3, 2)],
)
def test_pull_out_specs_are_those_of_ref_table_4_2_1(friction, length, strands):
    plan = run("pullout-plan", ground_friction_mpa=friction, bond_length_m=length)
    assert plan.spec == f"EHD5-{strands}H"


def test_a_pull_out_plan_has_its_steps_plate_and_design_force():
    plan = run("pullout-plan", design_force_kn=500, allowable_bearing_kpa=200)
    assert plan.load_steps_kn == approx([220, 302.5, 385, 440, 495, 550])
    assert plan.plate_area_m2 == approx(550 / 300)


def test_a_pull_out_that_no_tendon_in_the_hole_survives_has_no_spec():
    plan = run("pullout-plan", bond_length_m=3)
    assert (plan.test_force_kn, plan.spec, warned(plan)) == (900, None, ["spec"])


@pytest.mark.parametrize(
    ("length", "factor", "warns"), [(0.5, 0.839, True), (1.75, 0.8935, False), (4, 1, True)]
)
def test_size_factors_are_interpolated_and_never_extrapolated(length, factor, warns):
    result = run("pullout-result", bond_length_m=length)
    assert result.ground_friction_mpa == approx(factor * 510 / (length * math.pi * 90))
    assert bool(result.warnings) == warns


def test_ground_weaker_than_assumed_fails():
    assert not failed(run("pullout-result", design_friction_mpa=1.05))
    assert failed(run("pullout-result", design_friction_mpa=1.06))


@pytest.mark.parametrize("chloride", [1, 4.5, 13, 30])
def test_at_the_end_of_its_life_a_coating_lets_through_the_limit(chloride):
    years = run("coating-life", coating_mm=0.6, surface_chloride_kg_m3=chloride).years
    assert 1.3 * chloride * math.erfc(0.03 / math.sqrt(years * 2e-6)) == approx(1.2)


def test_too_little_chloride_sets_no_life():
    result = run("coating-life", surface_chloride_kg_m3=0.9)
    assert (result.years, warned(result)) == (None, ["surface_chloride_kg_m3"])


def test_each_spec_gets_the_jack_plate_and_bolts_of_the_tables():
    jacks = "60 " * 4 + "100 " * 3 + "150 " * 3 + "250 " * 2
    jacks += "60 " * 3 + "100 " * 2 + "150 " * 2 + "250 " * 5 + "SLP " * 2
    holes = [1, 4, 3, 4, 7, 7, 7, 9, 9, 12, 12, 12, 1, 4, 3, 4, 7, 7, 7, 9, 9, 12, 12, 12, 14, 14]
    for name, jack, count in zip(EHD_SPECS, jacks.split(), holes, strict=True):
        result = run("site-works", spec=name)
        assert result.jack.split("-")[0].removeprefix("KJS") == jack
        assert result.setting_plate == f"SP{name[3]}-{count}"
    assert (result.cap_bolt, result.cap_torques_nm) == ("M16", [12, 32, 53])


@pytest.mark.parametrize(
    ("length", "jack"),
    [(23.5, "KJS100-180"), (23.6, "KJS100-200"), (67.15, "KJS100-500"), (67.2, None)],
)
def test_a_jack_needs_the_stroke(length, jack):
    assert run("site-works", free_length_m=length).jack == jack


def test_a_jack_keeps_a_reserve_over_the_test_force():
    assert run("site-works", test_force_kn=833).jack == "KJS100-200"
    assert run("site-works", test_force_kn=834).jack == "KJS150-200"
