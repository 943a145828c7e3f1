"""Anchors out of the plane of sliding (KJS 4.3(3)), against the same worked with vectors."""

import math

import numpy as np
import pytest
from pytest import approx

from calc_core import CATALOGUE, calculate
from calc_core.design.section import Face, Placed
from tests.calc_core.design.running import case, failed, run, warned


def pull(inclination, skew):
    """x runs into the slope, y along it and z up."""
    dip, side = math.radians(inclination), math.radians(skew)
    return np.array([np.cos(dip) * np.cos(side), np.cos(dip) * np.sin(side), -np.sin(dip)])


def into_plane(angle):
    return np.array([np.sin(math.radians(angle)), 0, -np.cos(math.radians(angle))])


def effect(inclination, slip, skew):
    uphill = np.array([np.cos(math.radians(slip)), 0, np.sin(math.radians(slip))])
    return pull(inclination, skew) @ (uphill + into_plane(slip) * math.tan(math.radians(25)))


def test_a_skewed_design_gets_a_higher_design_force_and_a_warning():
    skewed = calculate("slope-design", case("skew"))
    square = calculate("slope-design", case("skew") | {"load_angle_deg": 0})
    assert skewed.design_force_kn == approx(360 * 3 / (4 * effect(44.7, 30.68, 25)))
    assert skewed.design_force_kn / square.design_force_kn == approx(1.116, abs=0.001)
    assert set(warned(skewed)) - set(warned(square)) >= {"load_angle_deg"}


@pytest.mark.parametrize("skew", [0, 5, -25, 40])
def test_the_rows_lose_what_pulls_sideways(skew):
    rows = CATALOGUE["slope-design-force"].example["rows"]
    total = sum(effect(row["inclination_deg"], row["slip_angle_deg"], skew) for row in rows)
    result = run("slope-design-force", load_angle_deg=skew)
    assert result.design_force_kn == approx(450 * 2.5 / total)


@pytest.mark.parametrize(("skew", "is_warned"), [(24, False), (-25, False), (25.1, True)])
def test_a_skew_beyond_the_layout_rule_is_warned_of(skew, is_warned):
    result = run("slope-design-force", load_angle_deg=skew)
    assert ("load_angle_deg" in warned(result)) == is_warned


def test_a_horizontal_skew_adds_to_the_angle_that_slides_a_panel():
    assert not failed(run("bearing-body", inclination_deg=27))
    body = run("bearing-body", inclination_deg=27, horizontal_angle_deg=-15)
    assert body.skew_deg == approx(math.degrees(math.acos(pull(27, 15) @ into_plane(45))))
    assert failed(body) == ["Sliding"]


def test_the_design_passes_its_horizontal_skew_to_the_panel_and_the_section():
    given = case("skew") | {"face_friction_deg": 15, "spacing_m": 1.5, "load_angle_deg": 0}
    assert not failed(calculate("slope-design", given | {"horizontal_angle_deg": 0, "strands": 4}))
    fails = failed(calculate("slope-design", given | {"strands": 4}))
    assert set(fails) == {"Sliding", "Bond zones at least 1.5 m apart"}


def test_a_skewed_anchor_has_less_cover():
    # Level, 10 m long and 60° out of the section, it reaches 5 m under a face of 45°.
    assert Placed((0, 0), 0, 10, 4, 60).cover(Face(45, 20)) == approx(5)
