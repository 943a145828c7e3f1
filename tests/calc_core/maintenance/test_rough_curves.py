import json
from pathlib import Path

import numpy as np
import pytest

from calc_core import calculate
from calc_core.maintenance.curve_fit import read_curve
from tests.calc_core.maintenance.rough_jack_simulator import EFFECTS, PULL_OUTS, verdicts
from tests.calc_core.maintenance.test_curve_fit import LOADS, STIFFNESS, followed_by, moved

CASES = Path(__file__).parents[2] / "cases" / "curves"


def case(name):
    return calculate("liftoff-curve", json.loads((CASES / f"{name}.json").read_text()))


@pytest.mark.parametrize(
    ("name", "force"), [("soft_ground", 300), ("ram_stroke", 688), ("one_typo", 267)]
)
def test_a_rough_record_of_an_intact_anchor_is_read_and_trusted(name, force):
    result = case(name)
    assert (result.outcome, result.needs_review) == ("lifted", False)
    assert result.liftoff_force_kn == pytest.approx(force, rel=0.02)


@pytest.mark.parametrize(
    ("name", "force"), [("strands_lift_singly", 253), ("gauge_reset", 468), ("doubtful_curve", 293)]
)
def test_a_record_with_two_explanations_is_right_or_needs_review(name, force):
    result = case(name)
    assert result.outcome == "lifted"
    assert result.needs_review or result.liftoff_force_kn == pytest.approx(force, rel=0.05)


def test_an_anchor_that_grows_softer_awaits_an_engineer():
    result = case("gradual_pullout")
    assert result.needs_review
    assert any("pull out" in each.message.en for each in result.warnings)


def test_clean_records_are_trusted():
    shares = verdicts(50)
    assert shares["wrong"] == shares["slipped"] == 0
    assert shares["review"] <= 0.1


@pytest.mark.parametrize("effect", EFFECTS)
def test_each_effect_is_read_or_sent_to_review(effect):
    shares = verdicts(50, effect)
    assert shares["wrong"] <= 0.03
    assert shares["slipped"] <= 0.02
    assert shares["review"] <= 0.5


@pytest.mark.parametrize("pull_out", PULL_OUTS)
def test_no_pull_out_is_trusted_and_most_are_called_slips(pull_out):
    shares = verdicts(40, pull_out)
    assert shares["right"] == shares["wrong"] == 0
    assert shares["slipped"] > 0.6


@pytest.mark.parametrize("at", [6, 17, 18])
def test_a_gauge_zeroed_between_two_readings_is_joined_up(at):
    moves = np.array(moved(LOADS))
    moves[at:] -= moves[at - 1]
    read = read_curve(LOADS, moves, STIFFNESS)
    assert (read.force_kn, read.open_doubts) == (pytest.approx(441, rel=0.003), ())
    assert f"zeroed at reading {at + 1}." in read.doubts[0].en
    assert read.joined_readings[-1] == pytest.approx((560, moved(LOADS)[-1]), abs=0.01)


def test_a_gauge_zeroed_at_the_knee_leaves_the_force_open():
    loads = list(range(60, 561, 50))
    moves = np.array(moved(loads, 320))
    moves[6:] -= moves[6]
    read = read_curve(loads, moves, STIFFNESS)
    assert read.open_doubts
    assert read.force_range_kn[0] < 320 < read.force_range_kn[1]


def test_a_new_zero_does_not_hide_the_slip_after_it():
    loads, moves = followed_by((555, 3), (540, 6))
    moves = np.array(moves)
    moves[20:] -= moves[19]
    assert read_curve(loads, moves, STIFFNESS).outcome == "slipped"


@pytest.mark.parametrize(("load", "more_mm"), [(585, 150), (485, 25 / 8)])
def test_one_last_reading_that_may_be_mistyped_is_neither_a_slip_nor_trusted(load, more_mm):
    read = read_curve(*followed_by((load, more_mm)), STIFFNESS)
    assert (read.outcome, read.force_kn) == ("lifted", pytest.approx(441, rel=0.003))
    assert "Reading 22 is either a slip or mistyped" in read.open_doubts[0].en


def test_a_mistyped_first_load_is_not_the_highest_load():
    read = read_curve([600, *LOADS[1:]], moved(LOADS, 700), STIFFNESS)
    assert (read.outcome, read.highest_load_kn) == ("not_lifted", 560)


@pytest.mark.parametrize(
    ("softer", "outcome", "is_doubted"),
    [(1.1, "lifted", False), (1.9, "lifted", True), (2.1, "slipped", False)],
)
def test_a_third_line_is_a_slip_once_it_is_twice_as_soft(softer, outcome, is_doubted):
    moves = np.array(moved(LOADS, 300)) + np.maximum(np.array(LOADS) - 485, 0) * (softer - 1) / 8
    read = read_curve(LOADS, moves, STIFFNESS)
    assert (read.outcome, bool(read.open_doubts)) == (outcome, is_doubted)


def test_one_mark_of_a_rams_scale_is_no_slip():
    loads, moves = followed_by((500, 1), (300, -14))
    assert read_curve(loads, np.round(moves), STIFFNESS).outcome == "lifted"


@pytest.mark.parametrize(("share", "is_doubted"), [(0.75, False), (0.85, True), (1.2, True)])
def test_a_first_line_as_soft_as_the_tendon_is_neither_a_slip_nor_trusted(share, is_doubted):
    loads = np.array(LOADS)
    moves = (share * loads + 1.3 * np.maximum(loads - 400, 0)) / STIFFNESS
    read = read_curve(loads, moves, STIFFNESS)
    assert (read.outcome, bool(read.open_doubts)) == ("lifted", is_doubted)
