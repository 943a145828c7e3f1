import pytest

from calc_core import CalculationError, calculate
from calc_core.maintenance.patches import Measured, find_patches, reach_on
from calc_core.maintenance.restraint import Holding, remaining_restraint
from tests.calc_core.maintenance.face_simulator import diagnosed, restraint_covered


def patches(*lines):
    """X shows the sign, o was measured and does not, and a dot was not measured."""
    marked, others = (
        [Measured(r, c) for r, line in enumerate(lines) for c, at in enumerate(line) if at == mark]
        for mark in "Xo"
    )
    return [len(each) for each in find_patches(marked, others, reach_on(len(lines)))]


@pytest.mark.parametrize(
    ("lines", "sizes"),
    [
        (["oXXo"], []),
        (["oXXXo"], [3]),
        (["XXoXX"], []),
        (["XXXoXXXX"], [3, 4]),
        (["Xoo", "oXo", "ooX"], [3]),
        (["XoX", "ooo", "XoX"], []),
        (["o..X..X..o", "..........", "o..X..o..o"], [3]),
        (["X.....X.....X", ".", "."], [3]),
        (["X.....X......X", ".", "."], []),
        (["X.....X.....X", "...o", "."], []),
        (["X.........X.........X"], [3]),
        (["X.........X..........X"], []),
    ],
)
def test_neighbours_are_near_and_have_no_other_measurement_between_them(lines, sizes):
    assert patches(*lines) == sizes


@pytest.mark.parametrize(("days_before", "found"), [(-900, []), (366, []), (367, [[0, 1, 2]])])
def test_an_old_measurement_parts_no_neighbours(days_before, found):
    marked = [Measured(1, column, 1000) for column in (1, 2, 4)]
    assert find_patches(marked, [Measured(1, 3, 1000 - days_before)]) == found


def test_a_sampled_patch_is_found_and_lone_overloads_are_not():
    moving = diagnosed("middling", 0.15, 100)
    assert moving["found_if_sampled"] >= 0.9 * moving["sampled"] >= 60
    assert diagnosed("none", 0.2, 100)["raised"] <= 1


def test_overload_makes_up_for_no_slack_neighbour_and_a_gap_holds_nothing():
    anchors = [Holding(400, 550), Holding(400, 100), Holding(200, 0, is_lost=True)]
    assert remaining_restraint(anchors) == (1000, 500, 500, 2, 0, 1)


def test_the_unmeasured_get_a_range_even_from_a_uniform_sample():
    # Nine ones and a zero: a mean of 0.9 with a standard error of 0.1.
    found = remaining_restraint([Holding(100, 120)] * 8 + [Holding(100, None)] * 10)
    assert (found.low_kn, found.high_kn) == pytest.approx((800 + 700, 1800))
    assert remaining_restraint([Holding(100, None)])[1:3] == (0, 100)
    assert restraint_covered(0.15, 50) >= 0.9


@pytest.mark.parametrize(("force", "count"), [(548.3, 1), (548.4, 1), (548.5, 2)])
def test_added_anchors_take_over_all_that_is_released(force, count):
    anchors = [{"force_kn": force, "target_force_kn": 448.4}] + [
        {"force_kn": 550, "target_force_kn": 450}
    ] * 3
    result = calculate("added-anchors", {"anchors": anchors, "design_force_kn": 400})
    assert (result.released_force_kn, result.added_anchors) == (pytest.approx(force - 148.4), count)


def test_a_target_above_the_force_is_no_release():
    anchors = [{"force_kn": 400, "target_force_kn": 401}]
    with pytest.raises(CalculationError, match=r"anchors\.0\.target_force_kn"):
        calculate("added-anchors", {"anchors": anchors, "design_force_kn": 400})
