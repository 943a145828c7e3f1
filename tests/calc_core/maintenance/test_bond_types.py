"""P_M by the three columns of KJS table 4.1.5. At 27 N/mm², f_ck^(2/3) is 9."""

import pytest

from calc_core.catalogue import CATALOGUE, calculate
from calc_core.declaration import CalculationError

MAKE = {"strand_mm": 15.2, "strands": 4, "perimeter_mm": 150}
GROUND = {
    "bond_length_m": 3,
    "bond_diameter_mm": 115,
    "ground_friction_mpa": 1,
    "grout_strength_mpa": 27,
}


def limit(**spec):
    return calculate("jack-limit", GROUND | {"spec": MAKE | spec})


def warned(result):
    return {each.about for each in result.warnings}


@pytest.mark.parametrize(
    ("spec", "bond", "force"),
    [
        # 3 m × 4.77 × 150 mm; 0.90 × 888 kN governs.
        ({}, 2146.5, 799.2),
        ({"bond_type": "ecf_strand"}, 2146.5, 799.2),
        # 3 m × 1.89 × 150 mm, over 1.25
        ({"bond_type": "plain_strand"}, 850.5, 680.4),
        # 1.5 m × 2.52 × 150 mm, over 1.25
        ({"bond_type": "compression", "restraint_length_m": 1.5}, 567, 453.6),
    ],
)
def test_the_bond_type_sets_the_bond_capacity(spec, bond, force):
    result = limit(**spec)
    assert (result.bond_capacity_kn, result.limit_force_kn) == pytest.approx((bond, force))


@pytest.mark.parametrize(
    ("bond_type", "factor", "grout", "printed"),
    [
        ("plain_strand", 2.25, 24, 0.78),
        ("plain_strand", 2.25, 30, 0.90),
        ("compression", 1.5, 24, 1.55),
        ("compression", 1.5, 30, 1.80),
    ],
)
def test_the_bond_is_table_6_3_4s_multiple_of_the_printed_allowable(
    bond_type, factor, grout, printed
):
    given = GROUND | {"spec": MAKE | {"bond_type": bond_type}, "grout_strength_mpa": grout}
    capacity = calculate("jack-limit", given).bond_capacity_kn
    assert capacity / (factor * 3 * 150) == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize(("length", "is_warned"), [(None, True), (3, False), (3.1, True)])
def test_a_restraint_bonds_over_the_bond_zone_at_most(length, is_warned):
    result = limit(bond_type="compression", restraint_length_m=length)
    assert result.bond_capacity_kn == pytest.approx(3 * 2.52 * 150)
    assert warned(result) == {"bond_type"} | ({"restraint_length_m"} if is_warned else set())


def test_a_restraint_on_a_tension_type_is_refused():
    with pytest.raises(CalculationError, match="Only a compression type"):
        limit(restraint_length_m=1.5)


def bond_checks(allowable, **spec):
    given = {"design_force_kn": 360, "bond_diameter_mm": 115, "ground_friction_mpa": 1}
    result = calculate(
        "bond-length", given | {"spec": MAKE | spec, "allowable_bond_mpa": allowable}
    )
    return [check.label.en for check in result.checks if check.verdict == "ng"]


@pytest.mark.parametrize(("allowable", "fails"), [(0.8, False), (0.9, False), (1.2, True)])
def test_plain_strand_may_not_take_the_bond_of_ecf_strand(allowable, fails):
    assert bool(bond_checks(allowable, bond_type="plain_strand")) == fails


@pytest.mark.parametrize(("length", "fails"), [(1.4, True), (1.5, False), (1.6, False)])
def test_a_restraint_must_be_long_enough_for_the_design_force(length, fails):
    # 360 kN / (150 mm × 1.6 N/mm²) = 1.5 m
    assert bool(bond_checks(1.6, bond_type="compression", restraint_length_m=length)) == fails


@pytest.mark.parametrize(("strand", "is_warned"), [("ecf", False), ("low", True)])
def test_a_lock_off_says_when_its_strand_is_not_the_specs(strand, is_warned):
    given = {**CATALOGUE["lockoff-rigorous"].example, "strand_type": strand}
    assert ("strand_type" in warned(calculate("lockoff-rigorous", given))) == is_warned
