import pytest

from calc_core import CATALOGUE, CalculationError, calculate

TABLE = CATALOGUE["slope-displacement"].example
# A·E = 100 and T_us = 1,000, so that the figures can be followed by hand.
SPEC = {"ultimate_kn": 1000, "yield_kn": 850, "area_mm2": 100 / 0.195}


def row(prestress, length=10, angle=0, **more):
    angles = {"inclination_deg": angle / 2, "slip_angle_deg": angle / 2}
    return {"free_length_m": length, "prestress_kn": prestress, **angles, **more}


def run(*rows, **change):
    given = {"spec": SPEC, "design_force_kn": 500, "rows": list(rows)}
    return calculate("slope-displacement", given | change)


def force_verdicts(result):
    return [check.verdict for check in result.checks if check.unit == "kN"]


def test_table_4_6_2_fails_its_first_two_rows_at_sixty_percent():
    result = calculate("slope-displacement", TABLE | {"force_limit_ratio": 0.6})
    assert force_verdicts(result) == ["ng", "ng", "ok", "ok", "ok"]
    assert result.excess_force_kn == pytest.approx(126.1)
    # The printed δ_ai × tan β of the first row.
    assert result.head_shear_mm[0] == pytest.approx(21.1 * 1.8967, rel=0.002)
    assert not result.ok


def test_the_required_prestress_brings_the_worst_row_to_the_limit():
    ratio = calculate("slope-displacement", TABLE).required_prestress_ratio
    rows = [each | {"prestress_kn": ratio * 315.3} for each in TABLE["rows"]]
    forces = calculate("slope-displacement", TABLE | {"rows": rows}).residual_forces_kn
    assert max(forces) == pytest.approx(0.7 * 549)


def test_each_row_starts_from_its_own_prestress():
    result = run(row(200, length=5), row(500))
    assert result.ground_displacement_mm == pytest.approx(10)
    assert result.residual_forces_kn == pytest.approx([400, 600])
    assert (result.ok, result.required_prestress_ratio) == (True, 0)


def test_a_mean_at_the_design_force_moves_nothing_but_each_row_is_still_checked():
    result = run(row(300), row(700.1))
    assert (result.ground_displacement_mm, force_verdicts(result)) == (0, ["ok", "ng"])
    assert run(row(300), row(700)).ok


@pytest.mark.parametrize(("allowed", "is_ok"), [(9.9, False), (10, True), (10.1, True)])
def test_the_allowable_displacement(allowed, is_ok):
    assert run(row(400), allowable_displacement_mm=allowed).ok is is_ok


@pytest.mark.parametrize(("prestress", "is_ok"), [(399, False), (400, True), (401, True)])
@pytest.mark.parametrize("angle", [45, -45])
def test_ten_millimetres_of_head_shear_either_way(prestress, angle, is_ok):
    assert run(row(prestress, angle=angle)).ok is is_ok


def test_a_row_past_ninety_degrees_loses_force_down_to_none():
    result = run(row(450), row(450, angle=120))
    assert result.residual_forces_kn == pytest.approx([650, 350])
    assert result.warnings[0].about == "slip_angle_deg"
    assert run(row(450), row(50, angle=120)).residual_forces_kn[1] == 0


@pytest.mark.parametrize("angle", [90, 120])
def test_anchors_that_the_slide_cannot_stretch_must_hold_the_design_force_already(angle):
    assert run(row(500, angle=angle)).required_prestress_ratio == 1
    with pytest.raises(CalculationError, match="rows"):
        run(row(499, angle=angle))


def test_no_prestress_serves_a_design_force_over_the_limit():
    assert run(row(600), design_force_kn=700.1).required_prestress_ratio is None


def test_the_sheet_says_which_forces_were_measured():
    result = run(row(400, name="{1-1}", measured=True), row(400, name="2-1", measured=False))
    assert [(step.label.en, step.own_rule) for step in result.working[:2]] == [
        ("{1-1}: Prestress, measured", False),
        ("2-1: Prestress, assumed", True),
    ]
    assert result.warnings[0].message.en.endswith("not measured: 2-1.")


def test_a_spec_without_an_area_is_refused():
    with pytest.raises(CalculationError, match="area_mm2"):
        run(row(400), spec={"ultimate_kn": 1000, "yield_kn": 850})
