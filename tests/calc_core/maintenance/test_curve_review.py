import math

import numpy as np
import pytest

from calc_core.maintenance.curve_review import review_causes
from calc_core.specs import Spec, find_spec
from tests.calc_core.maintenance.test_liftoff_curve import K_F, points, run

LOADS = np.arange(60, 561, 20)
SIZES = {
    "spec": find_spec("EHD5-4H"),
    "design_force_kn": 383.8,
    "free_length_m": 9,
    "bond_length_m": 6,
    "jack_limit_kn": 561.6,
    "pullout_kn": 0.6 * math.pi * 90 * 6,
}


def moved(force=441, stiffness=K_F, first=250):
    return np.minimum(LOADS, force) / first + np.maximum(0, LOADS - force) / stiffness


def causes(moves, **change):
    return " ".join(each.en for each in review_causes(LOADS, moves, **SIZES | change))


@pytest.mark.parametrize(
    ("force", "needs_review"),
    [(375, False), (383.8, True), (392, False), (505, False), (512.4, True), (530.4, True)],
)
def test_a_force_on_a_stage_limit_needs_review(force, needs_review):
    moves = moved(force) + np.resize([0.03, -0.03], len(LOADS))
    assert ("stage limit" in causes(moves)) is needs_review
    assert run(readings=points(*zip(LOADS, moves, strict=True))).needs_review is needs_review


@pytest.mark.parametrize(
    ("share", "needs_review"), [(0.79, True), (0.81, False), (1.19, False), (1.21, True)]
)
def test_a_stiffness_outside_its_limits_needs_review(share, needs_review):
    assert ("control limits" in causes(moved(stiffness=K_F / share))) is needs_review
    assert run(stiffness=K_F / share).needs_review is needs_review


@pytest.mark.parametrize(("share", "is_ok"), [(1, True), (1.2, False)])
def test_a_long_pull_rod_is_not_held_against_the_tendon(share, is_ok):
    moves = LOADS / 30 + np.maximum(0, LOADS - 441) * share / K_F
    result = run(readings=points(*zip(LOADS, moves, strict=True)))
    assert (result.stiffness_ok, result.needs_review) == (is_ok, not is_ok)


@pytest.mark.parametrize("missing", SIZES)
@pytest.mark.parametrize("share", [0.6, 1.5])
def test_a_missing_size_does_not_excuse_the_stiffness(missing, share):
    assert "stiffness" in causes(moved(stiffness=K_F / share), **{missing: None})


@pytest.mark.parametrize(("share", "needs_review"), [(0.3, True), (1, False), (1.5, True)])
def test_a_spec_without_an_area_is_judged_by_what_steel_could_carry_it(share, needs_review):
    spec = Spec(ultimate_kn=732, yield_kn=624)
    assert bool(causes(moved(stiffness=K_F / share), spec=spec)) is needs_review


def test_one_reading_past_the_knee_needs_review():
    assert "Only one reading" in causes(moved(548))


def test_an_engineers_lines_settle_the_force_but_not_the_stiffness():
    assert run(force=548).needs_review
    for stiffness, needs_review in ((K_F, False), (K_F / 2, True)):
        line = points((548, 2.192), (560, 2.192 + 12 / stiffness))
        assert run(force=548, second_line=line).needs_review is needs_review


def test_a_clear_slip_and_a_plain_straight_record_are_trusted():
    assert review_causes([*LOADS, 500, 450], [*moved(), 30, 45], **SIZES) == ()
    assert causes(moved(700)) == ""


def test_an_unreadable_record_is_a_cause():
    assert "4 or more rising loads" in review_causes([100, 200], [1, 2])[0].en


def test_no_jumble_of_readings_raises():
    rng = np.random.default_rng(2)
    for count in rng.integers(0, 12, 60):
        loads, moves = np.sort(rng.integers(0, 9, count)) * 50, rng.integers(0, 40, count)
        assert isinstance(review_causes(loads, moves, **SIZES), tuple)
