import math

import numpy as np
import pytest

from calc_core import CalculationError
from calc_core.maintenance.curve_fit import crossing, read_curve
from tests.calc_core.maintenance.jack_simulator import jack_test

LOADS = list(range(60, 561, 25))
STIFFNESS = 8.55
with_and_without_hint = pytest.mark.parametrize("hint", [STIFFNESS, None])


def moved(loads, force=441):
    """Exactly two lines, of 250 and 8 kN/mm."""
    return [min(load, force) / 250 + max(0, load - force) / 8 for load in loads]


def followed_by(*readings):
    """The plain record, then (load, displacement beyond its last) pairs."""
    moves = moved(LOADS)
    return (
        LOADS + [load for load, _ in readings],
        moves + [moves[-1] + more for _, more in readings],
    )


@pytest.mark.parametrize("has_hint", [True, False])
@pytest.mark.parametrize(
    ("outcome", "least"), [("lifted", 0.97), ("not_lifted", 0.96), ("slipped", 0.96)]
)
def test_simulated_records_are_read(outcome, least, has_hint):
    rng, right = np.random.default_rng(7), []
    for _ in range(70):
        test = jack_test(rng, outcome, load_noise=0.002)
        read = read_curve(test.loads, test.moves, test.stiffness if has_hint else None)
        is_close = read.force_kn is None or abs(read.force_kn / test.force - 1) <= 0.02
        right.append(read.outcome == outcome and is_close)
    assert np.mean(right) >= least


@pytest.mark.parametrize("outcome", ["lifted", "not_lifted", "slipped"])
def test_a_loggers_hundreds_of_readings_are_read(outcome):
    rng = np.random.default_rng(3)
    for _ in range(5):
        test = jack_test(rng, outcome, load_noise=0.003, steps=(300, 900))
        assert read_curve(test.loads, test.moves, test.stiffness).outcome == outcome


@pytest.mark.parametrize("hint", [STIFFNESS, None, 3, 20])
@pytest.mark.parametrize("force", [100, 300, 435, 441, 520])
def test_two_exact_lines_give_their_crossing_whatever_the_hint(force, hint):
    read = read_curve(LOADS, moved(LOADS, force), hint)
    assert (read.outcome, read.doubts) == ("lifted", ())
    assert read.force_kn == pytest.approx(force, rel=0.003)
    assert crossing(read.first_line, read.second_line) == pytest.approx(
        (read.force_kn, read.displacement_mm)
    )


@pytest.mark.parametrize(("force", "hint"), [(72, STIFFNESS), (548, None)])
def test_a_line_through_one_reading_is_doubted(force, hint):
    read = read_curve(LOADS, moved(LOADS, force), hint)
    assert read.force_kn == pytest.approx(force, rel=0.02)
    assert "loosely" in read.doubts[0].en


@with_and_without_hint
def test_a_straight_record_as_soft_as_the_tendon_is_told_from_a_stiff_one(hint):
    soft, stiff = (read_curve(LOADS, moved(LOADS, force), hint) for force in (20, 700))
    assert (soft.outcome, soft.lifted_from_start) == ("not_lifted", True)
    assert (stiff.outcome, stiff.lifted_from_start, stiff.doubts) == ("not_lifted", False, ())


@with_and_without_hint
def test_slack_is_no_knee(hint):
    moves = [load / 250 + 3 * (1 - math.exp((60 - load) / 40)) for load in LOADS]
    assert read_curve(LOADS, moves, hint).outcome == "not_lifted"


@with_and_without_hint
@pytest.mark.parametrize(
    ("after", "outcome"),
    [
        ([(560, 1.4)], "lifted"),
        ([(560, 1.6)], "slipped"),
        ([(500, 0.4), (300, -14)], "lifted"),
        ([(500, 0.6), (300, -14)], "slipped"),
        ([(555, 0.02), (548, 0.02), (535, 0.02)], "lifted"),
        ([(561, 3), (562, 6), (563, 9)], "slipped"),
    ],
)
def test_run_on_beyond_creep_is_a_slip_even_after_lift_off(after, outcome, hint):
    read = read_curve(*followed_by(*after), hint)
    assert read.outcome == outcome
    assert (read.force_kn is None) == (outcome == "slipped")


def test_creep_short_of_a_slip_is_doubted():
    assert "crept" in read_curve(*followed_by((560, 1.0)), STIFFNESS).doubts[0].en


@with_and_without_hint
def test_a_slow_pull_out_is_a_slip(hint):
    moves = np.array(moved(LOADS, 300)) + np.maximum(np.array(LOADS) - 490, 0) / 2.5
    assert read_curve(LOADS, moves, hint).outcome == "slipped"


def test_an_anchor_that_takes_no_load_has_slipped():
    assert read_curve([5, 5.2, 5.1, 5, 5.1], [0, 5, 10, 15, 20]).outcome == "slipped"


@pytest.mark.parametrize("peak", [300, 480, 560])
@pytest.mark.parametrize("shift_mm", [-3, 0, 2.5])
def test_a_preliminary_cycle_and_a_new_zero_change_nothing(peak, shift_mm):
    before = [60, 200, peak, 60]
    moves = moved(before) + [move + shift_mm for move in moved(LOADS)]
    assert read_curve(before + LOADS, moves, STIFFNESS).force_kn == pytest.approx(441, rel=0.003)


@pytest.mark.parametrize(("second_kn", "is_doubted"), [(441, False), (400, False), (370, True)])
@pytest.mark.parametrize(("first_top", "second_top"), [(560, 460), (485, 560)])
def test_a_force_that_falls_between_loadings_is_doubted(
    first_top, second_top, second_kn, is_doubted
):
    first, second = ([load for load in LOADS if load <= top] for top in (first_top, second_top))
    read = read_curve(first + second, moved(first) + moved(second, second_kn), STIFFNESS)
    assert any("between loadings" in doubt.en for doubt in read.open_doubts) == is_doubted


@pytest.mark.parametrize(("returned_mm", "is_doubted"), [(16, False), (7.3, False), (7.1, True)])
def test_a_head_that_stays_out_by_half_its_lift_is_doubted(returned_mm, is_doubted):
    # It lifted by (560 − 441) × (1/8 − 1/250) = 14.4 mm.
    read = read_curve(*followed_by((300, -returned_mm / 2), (60, -returned_mm)), STIFFNESS)
    assert any("did not go back" in doubt.en for doubt in read.open_doubts) == is_doubted


def test_a_partial_unloading_does_not_lose_the_first_line():
    loads = [*range(60, 501, 40), 450, *range(460, 561, 8)]
    assert read_curve(loads, moved(loads), STIFFNESS).force_kn == pytest.approx(441, rel=0.003)


@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize("at", [5, 17])
def test_a_mistyped_value_is_left_out_and_named(column, at):
    record = [list(LOADS), moved(LOADS)]
    record[column][at] *= 10
    read = read_curve(*record, STIFFNESS)
    assert (read.force_kn, read.highest_load_kn) == (pytest.approx(441, rel=0.003), 560)
    assert f"reading {at + 1}." in read.doubts[0].en


def test_a_curve_without_two_lines_is_doubted():
    assert read_curve(LOADS, [10 * (load / 560) ** 2 for load in LOADS], STIFFNESS).doubts


@pytest.mark.parametrize(
    ("loads", "moves"),
    [
        ([], []),
        ([100, 200, 300], [1, 2, 3]),
        ([100] * 6, [1] * 6),
        ([0] * 6, [1, 2, 3, 4, 5, 6]),
        (LOADS, [0] * len(LOADS)),
        (LOADS, [-move for move in moved(LOADS)]),
        (LOADS[::-1], moved(LOADS)[::-1]),
        (LOADS, moved(LOADS)[1:]),
        ([-100, *LOADS], [0, *moved(LOADS)]),
        ([math.nan, *LOADS], [0, *moved(LOADS)]),
    ],
)
def test_senseless_readings_are_refused(loads, moves):
    with pytest.raises(CalculationError, match="readings"):
        read_curve(loads, moves, STIFFNESS)


def test_lines_cross():
    assert crossing(((0, 0), (200, 1)), ((500, 12), (600, 22))) == pytest.approx((400, 2))


@pytest.mark.parametrize(
    "second",
    [((0, 1), (200, 2)), ((0, 1), (200, 1.5)), ((500, 5), (500, 9)), ((0, 5), (100, 15))],
    ids=["parallel", "steeper", "level", "below zero"],
)
def test_lines_that_do_not_meet_sensibly_are_refused(second):
    with pytest.raises(CalculationError, match="second_line"):
        crossing(((0, 0), (200, 1)), second)
