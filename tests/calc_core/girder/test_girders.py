import math
import random

import numpy as np
import pytest

from calc_core import CalculationError
from tests.calc_core.concrete.steps import failed, varied, warned

TONNE_KN = 9.80665


@pytest.mark.parametrize("seed", range(40))
def test_reactions_balance_and_match_a_rigid_bar_on_springs(seed):
    draw = random.Random(seed).uniform
    load, torsion, weight, twist = draw(0, 600), draw(-60, 300), draw(0, 200), draw(0, 40)
    stop, pad, gap, spacing = 10 ** draw(2, 5), draw(50, 500), draw(0, 0.5), draw(0.3, 2)
    result = varied(
        "girder-bearing",
        vertical_kn=load,
        torsion_knm=torsion,
        self_weight_kn=weight,
        self_torsion_knm=twist,
        stop_kn_mm=stop,
        pad_kn_mm=pad,
        stop_to_pad_m=gap,
        pad_spacing_m=spacing,
    )
    places = np.array([[1, 1, 1], [-gap - spacing / 2, -spacing / 2, spacing / 2]])
    assert places @ result.reactions_kn == pytest.approx([load + weight, torsion + twist])

    for springs in (np.array([stop, pad, pad]), np.array([0, pad, pad])):
        sinking = np.linalg.solve(places * springs @ places.T, [load, torsion]) @ places
        if sinking[0] < 0:
            break
    first = np.array([0, weight / 2 - twist / spacing, weight / 2 + twist / spacing])
    assert result.reactions_kn == pytest.approx(springs * sinking + first)
    assert result.deformations_mm == pytest.approx(sinking + first / pad)
    assert result.reactions_kn[0] <= 0
    assert bool(failed(result)) == (min(*first, *result.reactions_kn[1:]) < 0)


def test_deformations_and_the_pad_follow_tables_3_and_5():
    result = varied("girder-bearing")
    assert result.deformations_mm == pytest.approx([-0.0091, 1.11, 2.37], rel=0.005)
    assert result.pad_by_size_kn_mm == pytest.approx(15.3 * TONNE_KN, rel=0.005)
    assert result.pad_stress_mpa == pytest.approx(36.4 * TONNE_KN / 50, rel=0.005)
    assert warned(result) == []
    assert warned(varied("girder-bearing", pad_kn_mm=300)) == ["pad_kn_mm"]


def test_torsion_away_from_the_stop_lifts_the_far_pad():
    result = varied("girder-bearing", torsion_knm=-101.99)
    assert not result.stop_holds_down
    assert failed(result) == ["Both pads bear under all loads"]
    assert warned(result) == ["reactions_kn"]


@pytest.mark.parametrize(
    ("tension", "shear", "failures"), [(70, 24.9, 0), (70, 25, 0), (70, 25.1, 1), (101, 0, 1)]
)
def test_bolt_stresses_add_up_to_1_2_and_neither_passes_its_own_limit(tension, shear, failures):
    allowable = {"allowable_tension_mpa": 100, "allowable_shear_mpa": 50}
    bolt = {"tension_mpa": tension, "shear_mpa": shear, **allowable}
    assert len(failed(varied("girder-bearing", bolt=bolt))) == failures


@pytest.mark.parametrize("seed", range(20))
def test_the_greatest_length_and_least_spacing_meet_the_limit(seed):
    draw = random.Random(seed).uniform
    radius, width = 10 ** draw(1, 4), draw(0.1, 0.4)
    shape = {"radius_m": radius, "pad_width_m": width, "pad_spacing_m": draw(0.5, 2)}
    longest = varied("girder-erection", **shape).max_span_m
    at_limit = varied("girder-erection", **shape, span_m=longest)
    assert at_limit.min_pad_spacing_m == pytest.approx(shape["pad_spacing_m"])
    # Integrating R sin²φ along half the arc gives the end torsion over the end reaction.
    angles = (np.arange(2000) + 0.5) / 2000 * longest / (2 * radius)
    assert at_limit.max_eccentricity_m == pytest.approx(radius * np.mean(np.sin(angles) ** 2))
    beyond = varied("girder-erection", **shape, span_m=longest * 1.001)
    assert "Eccentricity of the reaction" in failed(beyond)


def test_the_papers_limit_does_not_pass_a_girder_whose_inner_pad_lifts():
    # e = L² / 12 R: 0.27 m, 0.33 m and 0.39 m, against e_k = 0.29, l / 2 = 0.375 and e_a = 0.396.
    short, printed, long = (varied("girder-erection", span_m=span) for span in (18, 20, 21.6))
    assert (failed(short), warned(short)) == ([], [])
    assert (failed(printed), warned(printed)) == ([], ["eccentricity_m"])
    assert failed(long) == ["The inner pad bears, e ≤ l / 2"]


def test_a_nearly_straight_girder_and_a_tiny_circle():
    straight = varied("girder-erection", radius_m=1e9)
    assert straight.eccentricity_m == pytest.approx(400 / 12e9)
    assert (straight.min_pad_spacing_m, warned(straight)) == (0, ["min_pad_spacing_m"])
    assert varied("girder-erection", radius_m=0.5, span_m=1).max_span_m is None


@pytest.mark.parametrize("changes", [{"span_m": 101 * math.pi}, {"pad_spacing_m": 0.24}])
def test_the_impossible_is_refused_by_name(changes):
    with pytest.raises(CalculationError, match=f"^{next(iter(changes))}: "):
        varied("girder-erection", **changes)
