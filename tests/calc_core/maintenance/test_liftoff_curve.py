from itertools import pairwise

import pytest

from calc_core import CalculationError, calculate
from calc_core.maintenance.jack_plan import jack_for, load_steps
from calc_core.specs import find_spec

ANCHOR = {
    "spec": "EHD5-4H",
    "design_force_kn": 383.8,
    "free_length_m": 9,
    "bond_length_m": 6,
    "bond_diameter_mm": 90,
    "ground_friction_mpa": 0.6,
}
# By hand: L_fA0 = 561.6 / (0.6 π 90) = 3.3104, κ_f = exp(−0.036) = 0.96464, and
# K_f = 2 × 76.986 / (9 × 1.96464 + 0.93053 × 3.3104).
K_F = 7.4160


def points(*pairs):
    return [{"load_kn": load, "displacement_mm": move} for load, move in pairs]


def run(force=441, stiffness=K_F, top=560, **change):
    loads = [*range(60, 551, 20), top]
    moves = [min(load, force) / 250 + max(0, load - force) / stiffness for load in loads]
    readings = points(*zip(loads, moves, strict=True))
    return calculate("liftoff-curve", ANCHOR | {"readings": readings} | change)


def warned(result):
    return {each.about for each in result.warnings}


@pytest.mark.parametrize(("force", "stage"), [(300, "I"), (441, "II"), (521, "III"), (535, "IV")])
def test_the_force_gives_the_stage(force, stage):
    assert run(force).stage == stage


def test_the_control_limits_follow_equations_6_3_1_to_6_3_3():
    result, start, stretch = run(), 441 / 250, (561.6 - 441) / K_F
    assert (
        result.lower_limit_mm,
        result.expected_displacement_mm,
        result.upper_limit_mm,
    ) == pytest.approx([start + share * stretch for share in (0.8, 1, 1.2)], rel=0.002)
    assert not result.warnings


@pytest.mark.parametrize(
    ("share", "tolerance", "is_ok"),
    [
        (0.79, 0.2, False),
        (0.81, 0.2, True),
        (1.19, 0.2, True),
        (1.21, 0.2, False),
        (1.11, 0.1, False),
        (3, 0.2, False),
    ],
)
def test_the_second_line_is_judged_by_its_stretch(share, tolerance, is_ok):
    assert run(stiffness=K_F / share, tolerance=tolerance).stiffness_ok is is_ok


def test_on_a_long_anchor_equation_6_3_4_is_the_upper_limit():
    # At 70 m κ_f = 0.4204 and κ_fu = 0.7102, so K_f = 1.5395 and K_fu = 1.2685.
    result = run(stiffness=1.5395, free_length_m=70)
    assert result.upper_limit_mm == pytest.approx(441 / 250 + 120.6 / 1.2685, rel=0.002)
    assert "free_length_m" not in warned(result)


def test_a_longer_anchor_is_warned_of_and_then_refused():
    assert "free_length_m" in warned(run(stiffness=1.5, free_length_m=70.1))
    with pytest.raises(CalculationError, match="free_length_m"):
        run(stiffness=1.5, free_length_m=92)


@pytest.mark.parametrize(("top", "stage"), [(561.5, None), (561.6, "V"), (562, "V")])
def test_no_lift_is_stage_v_only_from_the_tendons_limit(top, stage):
    result = run(force=700, top=top)
    assert (result.outcome, result.liftoff_force_kn, result.stage) == ("not_lifted", None, stage)
    assert result.stiffness_ok is None


@pytest.mark.parametrize(("top", "verdicts"), [(512.4, []), (512.5, ["ng"])])
def test_no_lift_beyond_stage_ii_fails_a_check(top, verdicts):
    readings = points(*((load, load / 250) for load in (*range(60, 501, 20), top)))
    assert [each.verdict for each in run(readings=readings).checks] == verdicts


def test_a_slack_anchor_is_not_taken_for_an_overloaded_one():
    result = run(force=10, top=561.6)
    assert (result.stage, result.lifted_from_start) == (None, True)
    assert "under 60 kN" in result.warnings[0].message.en


def test_one_reading_past_the_knee_does_not_judge_the_stiffness():
    result = run(force=548)
    assert (result.stage, result.stiffness_ok) == ("IV", None)
    assert "stiffness_ok" in warned(result)


def test_moved_lines_decide_and_the_automatic_answer_stays():
    result = run(first_line=points((0, 0), (200, 1)), second_line=points((520, 2.6), (560, 8)))
    assert (result.liftoff_force_kn, result.stage) == (pytest.approx(520), "III")
    assert (result.automatic_outcome, round(result.automatic_force_kn)) == ("lifted", 441)
    assert "first_line" in warned(result)


def test_one_line_may_be_moved_alone():
    result = run(second_line=points((400, 1.6), (560, 23)))
    assert result.liftoff_force_kn == pytest.approx(400, rel=0.001)


def test_another_make_without_an_area_still_gets_its_force():
    result = run(spec={"ultimate_kn": 732, "yield_kn": 624})
    assert (round(result.liftoff_force_kn), result.stiffness_ok) == (441, None)
    assert warned(result) == {"area_mm2", "perimeter_mm"}


def test_a_load_beyond_the_jack_limit_is_warned_of():
    assert "limit_force_kn" in warned(run(top=580))


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"top": 5600}, "readings.25.load_kn"),
        ({"readings": []}, "readings"),
        ({"force": 700, "first_line": points((0, 0), (200, 1))}, "second_line"),
        ({"second_line": points((600, 2.4), (700, 20))}, "above the highest load"),
    ],
)
def test_impossible_input_is_refused_by_name(change, named):
    with pytest.raises(CalculationError, match=named):
        run(**change)


def test_the_plot_has_displacement_across_and_load_up():
    (drawing,) = run().drawings
    paths = {path.name.en: path.points for path in drawing.paths}
    assert paths["Readings"][0] == (0.24, 60)
    assert paths["Lift-off force 441.0 kN"] == [pytest.approx((1.764, 441), rel=0.002)]
    assert {"First line", "Second line", "Control limits", "Jack limit 561.6 kN"} < set(paths)


@pytest.mark.parametrize(
    ("spec", "length", "name", "plate"),
    [
        ("EHD5-4H", None, "KJS60-180", "SP5-4"),
        ("EHD5-5H", 23.5, "KJS100-180", "SP5-7"),
        ("EHD5-5H", 23.6, "KJS100-200", "SP5-7"),
        ("EHD6-13H", 10, "SLP-50030", "SP6-14"),
        ("K5-3H", 10, "KJS60-180", None),
    ],
)
def test_the_jack_is_that_of_table_5_11_1_even_at_a_low_limit(spec, length, name, plate):
    jack = jack_for(find_spec(spec), 300, length)
    assert (jack.name, jack.setting_plate) == (name, plate)


def test_the_table_has_no_jack_for_a_very_long_anchor():
    assert jack_for(find_spec("EHD5-4H"), 561.6, 68) is None


@pytest.mark.parametrize("limit", [140.4, 561.6, 1000, 2797.27])
@pytest.mark.parametrize("share", [0.1, 0.3, 0.5, 0.8])
def test_load_steps_rise_to_the_limit_with_readings_on_both_lines(limit, share):
    steps = load_steps(limit, share * limit)
    assert all(low < high for low, high in pairwise([0, *steps]))
    assert limit - 0.1 < steps[-1] <= limit
    assert 16 <= len(steps) <= 40
    assert 4 <= sum(step < share * limit for step in steps) <= len(steps) - 4


def test_an_unknown_force_gets_the_steps_of_one_at_the_limit():
    assert load_steps(561.6, None) == load_steps(561.6, 700) == load_steps(561.6, 561.6)


@pytest.mark.parametrize(
    ("tolerance", "is_warned"), [(0.09, True), (0.1, False), (0.2, False), (0.21, True)]
)
def test_a_tolerance_outside_the_manuals_is_warned_of(tolerance, is_warned):
    about = [warning.about for warning in run(tolerance=tolerance).warnings]
    assert ("tolerance" in about) == is_warned
