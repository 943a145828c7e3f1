import pytest

from calc_core import CATALOGUE, CalculationError, calculate
from calc_core.heads import find_head
from calc_core.specs import EHD_SPECS, find_spec

GOOD = {"spec": "EHD5-4H", "design_force_kn": 383.8, "liftoff_force_kn": 400}


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"liftoff_force_kn": float("nan")}, "liftoff_force_kn"),
        ({"liftoff_force_kn": float("inf")}, "liftoff_force_kn"),
        ({"liftoff_force_kn": -0.1}, "liftoff_force_kn"),
        ({"liftoff_force_kn": None}, "liftoff_force_kn"),
        ({"liftoff_force_kn": True}, "liftoff_force_kn"),
        ({"design_force_kn": 0}, "design_force_kn"),
        ({"spec": "EHD5-13H"}, "EHD5-13H"),
        ({"spec": {"ultimate_kn": 500}}, "spec.yield_kn"),
        ({"spec": {"ultimate_kn": 500, "yield_kn": 501}}, "yield_kn"),
        ({"lift_off": 1}, "lift_off"),
    ],
)
def test_impossible_input_is_refused_by_name_in_both_languages(change, named):
    with pytest.raises(CalculationError) as refused:
        calculate("liftoff-stage", GOOD | change)
    assert named in str(refused.value)
    assert named in refused.value.in_language("ja")
    assert not refused.value.in_language("ja").isascii()


def test_a_result_that_overflows_is_refused():
    with pytest.raises(CalculationError, match="no finite result"):
        calculate("liftoff-stage", GOOD | {"design_force_kn": 1e-300, "liftoff_force_kn": 1e300})


def test_an_unknown_calculation_lists_the_known_ones():
    with pytest.raises(CalculationError, match="retension"):
        calculate("retention", {})


def test_the_ehd_table_agrees_with_its_strands_and_equation_4_8_1():
    assert len(EHD_SPECS) == 26
    for spec in EHD_SPECS.values():
        ultimate, yielding, area = {12.7: (183, 156, 98.71), 15.2: (261, 222, 138.7)}[
            spec.strand_mm
        ]
        assert (spec.ultimate_kn, spec.yield_kn) == (
            ultimate * spec.strands,
            yielding * spec.strands,
        )
        assert spec.area_mm2 == pytest.approx(area * spec.strands, abs=0.051)
        assert spec.nut_travel_down_mm + spec.nut_travel_up_mm == min(
            spec.nut_height_mm - spec.min_engagement_mm,
            spec.head_height_mm - 2 * spec.min_engagement_mm,
        )


@pytest.mark.parametrize(
    ("name", "known_as", "ultimate", "has_nut_travel"),
    [
        ("ｅｈｄ５－４ｈ", "EHD5-4H", 732, True),
        ("EHD6-5", "EHD6-5", 1305, False),
        ("k5-3h", "K5-3H", 549, False),
        ("φ15.2 × 2", "15.2x2", 522, False),
    ],
)
def test_a_spec_is_found_by_its_name(name, known_as, ultimate, has_nut_travel):
    spec = find_spec(name)
    assert (spec.spec, spec.ultimate_kn) == (known_as, ultimate)
    assert (spec.nut_travel_up_mm is not None) == has_nut_travel


@pytest.mark.parametrize("name", ["", "F70UA", "EHD5-0", "EHD7-3"])
def test_another_name_is_not_guessed(name):
    assert find_spec(name) is None


def test_an_aluminium_cap_alone_names_no_head():
    assert find_head("アルミキャップ") is None
    assert find_head("ｇグレード").code == "G"
    assert find_head("従来型(ナット式)").code == "conventional_nut"


def test_a_count_may_be_written_with_a_point_but_not_a_fraction():
    spec = {"strand_mm": 12.7, "strands": 4.0}
    assert calculate("liftoff-stage", GOOD | {"spec": spec}).stage == "II"
    with pytest.raises(CalculationError, match="strands"):
        calculate("liftoff-stage", GOOD | {"spec": spec | {"strands": 4.5}})


def test_a_horizontal_anchor_has_restraints_but_no_uplift():
    level = {**CATALOGUE["structure-stability"].example, "inclination_deg": 0}
    result = calculate("structure-stability", level)
    lack = (
        level["sliding_factor"] * level["horizontal_kn_m"]
        - level["friction"] * level["vertical_kn_m"]
    )
    assert result.for_sliding_kn_m == pytest.approx(lack)
    assert (result.for_no_uplift_kn_m, result.uplift_mm) == (None, None)


def test_no_restraint_needs_no_force():
    given = {**CATALOGUE["slope-design-force"].example, "required_restraint_kn_m": 0}
    assert calculate("slope-design-force", given).design_force_kn == 0
