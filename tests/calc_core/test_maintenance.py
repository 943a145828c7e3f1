from decimal import Decimal

import pytest

from calc_core import CalculationError, calculate
from calc_core.maintenance.stage import stage_of, stage_unlifted
from calc_core.specs import EHD_SPECS

# 400 mm² × 0.195 / 7.8 m is 10 kN/mm, so travels can be read off.
EVEN = {"ultimate_kn": 1000, "yield_kn": 880, "area_mm2": 400}
EVEN_NUT = EVEN | {"nut_travel_up_mm": 10, "nut_travel_down_mm": 20}


def retension(current, target, spec=EVEN_NUT, **more):
    forces = {"current_force_kn": current, "target_force_kn": target}
    return calculate("retension", {"spec": spec, "free_length_m": 7.8, **forces, **more})


def warned(result):
    return {each.about for each in result.warnings}


@pytest.mark.parametrize("spec", EHD_SPECS.values(), ids=EHD_SPECS)
def test_each_limit_typed_exactly_belongs_to_the_stage_below(spec):
    for share, capacity, on, above in [
        ("0.70", spec.ultimate_kn, "II", "III"),
        ("0.85", spec.yield_kn, "III", "IV"),
        ("0.90", spec.yield_kn, "IV", "V"),
    ]:
        limit = float(Decimal(share) * int(capacity))
        stages = [stage_of(spec, 50, limit + step) for step in (-0.001, 0, 0.001)]
        assert stages == [on, on, above]


def test_overload_wins_where_the_design_force_is_above_stage_two():
    given = {"spec": "EHD5-4H", "design_force_kn": 525, "liftoff_force_kn": 520}
    result = calculate("liftoff-stage", given)
    assert result.stage == "III"
    assert warned(result) == {"design_force_kn"}


@pytest.mark.parametrize(
    ("load", "stage"), [(512.4, None), (512.5, "III"), (561.5, "IV"), (561.6, "V"), (561.7, "V")]
)
def test_an_anchor_that_did_not_lift_is_graded_by_its_highest_load(load, stage):
    assert stage_unlifted(EHD_SPECS["EHD5-4H"], load) == stage


def test_the_tendon_bond_can_limit_the_jack():
    # 0.53 × 27^(2/3) = 4.77; × 145.7 mm × 0.8 m / 1.25
    given = {"spec": "EHD5-4H", "bond_length_m": 0.8, "bond_diameter_mm": 115}
    result = calculate("jack-limit", given | {"ground_friction_mpa": 2.5, "grout_strength_mpa": 27})
    assert result.limit_force_kn == pytest.approx(444.79296)


def test_a_make_without_a_perimeter_gets_a_limit_and_a_warning():
    given = {"spec": "EHD6-5", "bond_length_m": 3, "bond_diameter_mm": 100}
    result = calculate("jack-limit", given | {"ground_friction_mpa": 1})
    assert result.limit_force_kn == pytest.approx(753.982, rel=1e-6)
    assert result.bond_capacity_kn is None
    assert warned(result) == {"perimeter_mm"}


@pytest.mark.parametrize(
    ("current", "target", "offset", "method", "shim"),
    [
        (500, 500, 0, "none", 0),
        (500, 599, 0, "nut", 0),
        (500, 600, 0, "nut", 0),
        (500, 601, 0, "nut_and_shim", 0.1),
        (500, 600, 4, "nut_and_shim", 4),
        (500, 530, 15, "nut_and_shim", 3),
        (500, 650, -5, "nut", 0),
        (700, 501, 0, "nut", 0),
        (700, 500, 0, "nut", 0),
        (700, 499, 0, "release", 0),
        (700, 600, -11, "release", 0),
        (747.9, 700, 0, "nut", 0),
        (748, 700, 0, "nut", 0),
        (748.1, 700, 0, "release", 0),
    ],
)
def test_the_method_follows_the_travel_that_the_nut_has_left(current, target, offset, method, shim):
    result = retension(current, target, nut_offset_mm=offset)
    assert result.travel_mm == pytest.approx((target - current) / 10)
    assert (result.method, result.shim_mm) == (method, pytest.approx(shim))


def test_the_lowest_force_by_nut_is_given_only_if_the_nut_can_turn():
    assert retension(700, 400, nut_offset_mm=-5).lowest_by_nut_kn == pytest.approx(550)
    assert retension(700, 400, nut_offset_mm=-20).lowest_by_nut_kn is None
    assert retension(760, 400).lowest_by_nut_kn is None


@pytest.mark.parametrize(
    ("current", "stub", "tool"),
    [
        (700, 49.9, "zero_stub"),
        (700, 50, "single_couplers"),
        (700, 109.9, "single_couplers"),
        (700, 110, "multi_coupler"),
        (700, 110.1, "multi_coupler"),
        (700, None, None),
        (760, 200, "zero_stub"),
    ],
)
def test_the_stub_picks_the_release_tool(current, stub, tool):
    assert retension(current, 400, tendon_stub_mm=stub).release_tool == tool


def test_the_default_target_is_the_middle_of_stage_two_and_marked_as_ours():
    result = retension(400, None, design_force_kn=500)
    assert result.target_force_kn == pytest.approx(600)
    assert [step.symbol for step in result.working if step.own_rule] == ["P_t"]


@pytest.mark.parametrize(("target", "warns"), [(499.9, 1), (500, 0), (700, 0), (700.1, 1)])
def test_a_target_outside_stage_two_is_warned_of(target, warns):
    assert ("target_force_kn" in warned(retension(400, target, design_force_kn=500))) == warns


def test_a_make_without_nut_travel_gets_the_travel_and_no_method():
    result = retension(500, 560, spec=EVEN)
    assert (result.travel_mm, result.method, result.shim_mm) == (pytest.approx(6), None, None)
    assert warned(result) == {"nut_travel_up_mm"}


def test_what_retensioning_cannot_do_without_is_named():
    with pytest.raises(CalculationError, match="area_mm2"):
        retension(500, 560, spec={"ultimate_kn": 1000, "yield_kn": 880})
    with pytest.raises(CalculationError, match="target_force_kn"):
        retension(500, None)
    with pytest.raises(CalculationError, match="nut_offset_mm"):
        retension(500, 560, nut_offset_mm=-20.1)


def test_the_working_shows_symbols_then_numbers():
    step = retension(500, 560).working[1]
    assert (step.formula, step.substituted) == ("(P_t − P_e) / K", "(560 − 500) / 10")
