"""Lock-off and stressing tests, against a model of the loop that shares no code with them."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from calc_core import CATALOGUE, calculate
from calc_core.design.stressing_test import suitability_tests_needed
from calc_core.specs import EHD_SPECS
from tests.calc_core.design.running import failed, refused, run, warned

EXAMPLE = CATALOGUE["stressing-test"].example
LOADS = [each["load_kn"] for each in EXAMPLE["readings"]]
DISPLACEMENTS = [each["displacement_mm"] for each in EXAMPLE["readings"]]


class Model:
    def __init__(self, given):
        spec = self.spec = EHD_SPECS[given["spec"]]
        self.rigidity, self.free = spec.area_mm2 * 0.195, given["free_length_m"] + 0.55
        grip = min(
            0.53 * 24 ** (2 / 3) * spec.perimeter_mm,
            given["ground_friction_mpa"] * math.pi * given["bond_diameter_mm"],
        )
        self.limit = min(0.9 * spec.yield_kn, given["bond_length_m"] * grip / 1.25)
        self.bond, length = self.limit / grip, self.free
        fitted = min(math.exp(-0.004 * length), 1 + 0.00012 * length * (1 - length))
        self.kappa = given.get("kappa_f", fitted)
        self.loading = 2 * self.rigidity / (length * (1 + self.kappa) + self.kappa**2 * self.bond)
        self.elastic = self.rigidity / (length + self.bond / 2)
        self.top = given.get("s_r1", 1 + 0.155 * length) * self.elastic
        self.foot = given.get("s_r0", 0.9) * self.elastic
        self.start = 0.1 * spec.yield_kn
        friction = given.get("kappa_0", 0.29 + 0.00077 * length) * spec.yield_kn
        self.left = (
            (friction / 4 - self.start / 2) * (length + self.kappa * self.bond) / self.rigidity
        )

    def given_back(self, peak, force):
        """The cubic through both ends with both slopes, solved as a linear system."""
        span, stretch = peak - self.start, (peak - self.start) / self.loading
        terms = np.linalg.solve(
            [[0, 0, 0, 1], [1, 1, 1, 1], [0, 0, 1, 0], [3, 2, 1, 0]],
            [0, stretch - self.left, span / (3.5 * self.top), span / (0.85 * self.foot)],
        )
        return np.polyval(terms, (peak - force) / span)


def random_anchor(chance):
    spec = chance.choice(list(EHD_SPECS.values()))
    return {
        "spec": spec.spec,
        "free_length_m": chance.uniform(4, 65),
        "jack_length_m": 0.55,
        "bond_length_m": chance.uniform(6, 10),
        "bond_diameter_mm": spec.min_bond_diameter_mm,
        "ground_friction_mpa": chance.uniform(0.6, 1.5),
    }


def test_the_rigorous_lock_off_satisfies_its_own_equations():
    chance, over = random.Random(7), 0
    for case in range(150):
        given = random_anchor(chance)
        if case % 2:
            given |= {"kappa_f": chance.uniform(0.7, 1), "s_r1": chance.uniform(2, 8)}
            given |= {"s_r0": chance.uniform(0.8, 1), "kappa_0": chance.uniform(0.2, 0.45)}
        model = Model(given)
        permanent = model.spec.ultimate_kn * chance.uniform(0.3, 0.62)
        n_value, area = chance.uniform(15, 60), chance.uniform(2, 9)
        ground = {"ground_n_value": n_value, "bearing_area_m2": area}
        result = calculate("lockoff-rigorous", given | ground | {"permanent_force_kn": permanent})
        rest, lockoff = result.after_creep_kn, result.lockoff_force_kn
        peak, level = lockoff + result.set_loss_kn, max(0.5, rest / model.spec.ultimate_kn)
        creep = 2 * lockoff / (area * 2.8 * n_value / 0.3 * (math.sqrt(area) / 0.3) ** -0.75)
        assert rest * (1 - (160 * level * (level - 1) + 42) / 100) == approx(permanent)
        assert result.creep_mm == approx(creep)
        assert model.given_back(peak, lockoff) == approx(10)
        assert model.given_back(peak, rest) == approx(10 + creep)
        assert result.initial_force_kn == 5 * math.ceil(peak / 5)
        assert ("P_i ≤ P_M" in failed(result)) == (peak > model.limit)
        if result.make_up_kn:
            over += 1
            assert model.given_back(model.limit, lockoff - result.make_up_kn) == approx(10)
            travel = result.make_up_kn * given["free_length_m"] / model.rigidity
            assert result.nut_travel_mm == approx(travel)
    assert 20 < over < 130


def test_the_loop_marks_the_three_forces():
    result = run("lockoff-rigorous")
    loop = result.drawings[0]
    marks = dict(zip((each.text.en for each in loop.labels), loop.paths[-1].points, strict=True))
    assert marks["P_i"][0] - marks["P_t"][0] == approx(10)
    # KJS table 5.11.4
    assert [force for _place, force in marks.values()] == approx([946.22, 780.18, 710], rel=0.003)


def test_a_long_nut_adjustment_calls_for_a_shim():
    assert warned(run("lockoff-rigorous", permanent_force_kn=760)) == ["initial_force_kn"]
    assert "nut_travel_mm" in warned(run("lockoff-rigorous", permanent_force_kn=810))


@pytest.mark.parametrize(("strand", "rate"), [("ecf", 0.02), ("normal", 0.03), ("low", 0.01)])
def test_below_half_its_strength_a_strand_relaxes_by_a_constant(strand, rate):
    result = run("lockoff-rigorous", permanent_force_kn=500, strand_type=strand)
    assert result.after_creep_kn == approx(500 / (1 - rate))


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"permanent_force_kn": 860}, "permanent_force_kn"),
        ({"permanent_force_kn": 100}, "permanent_force_kn"),
        ({"free_length_m": 92}, "free_length_m"),
        ({"ground_n_value": 0.5, "bearing_area_m2": 0.1}, "bearing_area_m2"),
    ],
)
def test_a_lock_off_without_a_solution_is_refused(change, named):
    assert refused("lockoff-rigorous", **change) == [named]


def test_a_lock_off_outside_the_manuals_ranges_warns():
    assert "free_length_m" in warned(run("lockoff-rigorous", free_length_m=71))
    assert warned(run("lockoff-rigorous", creep_factor=0.5)) == ["creep_factor"]
    simple = run("lockoff-simple", surcharge=1.3)
    assert (len(failed(simple)), warned(simple)) == (2, ["initial_force_kn", "surcharge"])


def readings(loads, displacements):
    return [{"load_kn": p, "displacement_mm": d} for p, d in zip(loads, displacements, strict=True)]


def test_a_test_recovers_the_coefficients_that_made_its_readings():
    chance = random.Random(11)
    for _ in range(50):
        given = random_anchor(chance)
        true = {"kappa_f": chance.uniform(0.5, 1), "s_r1": chance.uniform(2, 8)}
        true |= {"s_r0": chance.uniform(0.8, 1), "kappa_0": chance.uniform(0.2, 0.45)}
        model = Model(given | true)
        start, peak = model.start, model.limit
        up = [start, *(share * peak for share in (0.4, 0.6, 0.8, 0.9, 1))]
        out = [(load - start) / model.loading for load in up]
        back = [out[-1] - 0.1 * peak / model.top, model.left + (0.4 * peak - start) / model.foot]
        # Slack in the first reading, and a gauge that does not start at 0.
        moved = [each + 30 for each in (-4, *out[1:], *back, model.left)]
        taken = readings([*up, 0.9 * peak, 0.4 * peak, start], moved)
        more = {"design_force_kn": peak / 1.25, "kind": "acceptance", "readings": taken}
        assert calculate("stressing-test", given | more).model_dump(include=set(true)) == approx(
            true
        )


@pytest.mark.parametrize(
    ("share", "verdict"),
    [(0.4, "failed"), (0.899, "stiff"), (0.9, "passed"), (1.1, "passed"), (1.101, "failed")],
)
def test_a_test_passes_within_a_tenth_of_the_expected_stretch(share, verdict):
    stiffness = Model(EXAMPLE).loading
    taken = readings(LOADS[:6], [share * load / stiffness for load in LOADS[:6]])
    assert run("stressing-test", readings=taken).verdict == verdict


def test_a_long_anchor_may_stretch_as_far_as_the_least_friction_allows():
    long = {**EXAMPLE, "free_length_m": 65}
    freest = Model(long | {"kappa_f": 1 + 0.00006 * 65.55 * (1 - 65.55)}).loading
    assert 855 / freest > 1.1 * 855 / Model(long).loading
    assert calculate("stressing-test", long).upper_limit_mm == approx(855 / freest)


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"creep_mm_min": 0.3}, "passed"),
        ({"creep_mm_min": 0.31}, "failed"),
        ({"predicted_initial_kn": 969}, "passed"),
        ({"predicted_initial_kn": 970}, "failed"),
        ({"design_force_kn": 951, "bond_length_m": 5.5}, "failed"),
        ({"readings": readings([*LOADS[:6], 800], [*DISPLACEMENTS[:6], 161])}, "passed"),
        ({"readings": readings([*LOADS[:6], 800], [*DISPLACEMENTS[:6], 175])}, "failed"),
        ({"readings": readings([*LOADS[:6], 945], [*DISPLACEMENTS[:6], 190])}, "failed"),
    ],
)
def test_an_anchor_must_reach_its_load_and_hold_it(change, verdict):
    assert run("stressing-test", **change).verdict == verdict


def test_only_the_last_cycle_is_judged_and_held_loads_count_once():
    loads = [95, 982, 95, 380, 95, *LOADS[1:5], 951, 948, *LOADS[5:]]
    moved = [-20, 190, 0, 60, 0, *DISPLACEMENTS[1:5], 159, 159.6, *DISPLACEMENTS[5:]]
    result, plain = run("stressing-test", readings=readings(loads, moved)), run("stressing-test")
    assert (result.verdict, result.kappa_f, result.s_r1) == ("passed", plain.kappa_f, plain.s_r1)


def test_a_slip_fails_the_test_although_the_jacking_went_on():
    loads = [*LOADS[:4], 570, *LOADS[3:]]
    moved = [*DISPLACEMENTS[:4], *(each + 60 for each in DISPLACEMENTS[2:])]
    result = run("stressing-test", readings=readings(loads, moved))
    assert (result.verdict, failed(result)) == ("failed", ["No slip while the load fell"])


def test_readings_that_show_nothing_are_refused():
    assert refused("stressing-test", readings=readings([0, 0], [0, 0])) == ["readings"]
    assert refused("stressing-test", readings=readings([95, 950], [9, 9])) == ["readings"]


@pytest.mark.parametrize(
    ("predicted", "force"), [(None, 887.5), (880, 887.5), (950, 950), (990, 982.8)]
)
def test_the_test_force_follows_clause_5_10_2(predicted, force):
    result = run("stressing-test", predicted_initial_kn=predicted, readings=[])
    assert (result.test_force_kn, result.verdict) == (approx(force), None)


def test_a_suitability_test_has_five_growing_cycles():
    loads = run("stressing-test", kind="suitability").programme_kn
    assert (loads["cycle_1"], loads["cycle_2"]) == ([95, 380, 95], [95, 380, 570, 380, 95])
    assert (len(loads), loads["cycle_5"]) == (5, LOADS)


def test_five_percent_and_at_least_three_anchors_take_the_suitability_test():
    counts = (0, 2, 3, 60, 61, 100, 101)
    assert list(map(suitability_tests_needed, counts)) == [0, 2, 3, 3, 4, 5, 6]
