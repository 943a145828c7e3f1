import math
import random

import numpy as np
import pytest

from calc_core import CATALOGUE, CalculationError
from calc_core.concrete.cones import Bound, Cone
from tests.calc_core.concrete.steps import failed, varied, warned

FIXTURE = CATALOGUE["hung-fixture"].example


@pytest.mark.parametrize("seed", range(12))
def test_a_cut_cone_has_the_area_that_counting_squares_gives(seed):
    draw = random.Random(seed)
    length, body = draw.uniform(40, 200), draw.uniform(10, 50)
    radius = length + body / 2
    right, top, left, bottom = reach = [draw.uniform(body / 2, 1.3 * radius) for _ in range(4)]
    line, step = np.linspace(-radius, radius, 900, retstep=True)
    x, y = np.meshgrid(line, line)
    ring = (np.hypot(x, y) < radius) & (np.hypot(x, y) > body / 2)
    counted = (ring & (-left < x) & (x < right) & (-bottom < y) & (y < top)).sum() * step**2
    cone = Cone(length, body, tuple(map(Bound, reach)))
    assert cone.whole_area - cone.lost_area == pytest.approx(counted, rel=0.01)


def test_cones_overlap_only_under_their_diameter_and_each_neighbour_takes_half():
    whole = math.pi * 57.8 * 85
    assert varied("jsce-anchor", pitch_mm=142.8).cone_area_mm2 == pytest.approx(whole)
    assert varied("jsce-anchor", pitch_mm=142).cone_area_mm2 < whole - 1
    undercut = {"kind": "undercut", "embedment_mm": 172, "body_diameter_mm": 51.4}
    between = varied("jsce-anchor", **undercut, neighbours=2)
    assert between.cone_area_mm2 == pytest.approx(math.pi * 172 * 223.4 - 30991.9, rel=1e-5)
    assert {each.centre for each in between.drawings[0].circles} == {(0, 0), (250, 0), (-250, 0)}
    assert warned(between) == ["kind"]


@pytest.mark.parametrize("seed", range(20))
def test_the_neutral_axis_balances_the_plate_and_the_anchors_carry_the_loads(seed):
    draw = random.Random(seed).uniform
    width, depth, steel, wind = draw(100, 900), draw(200, 2000), draw(50, 2000), draw(0, 60)
    part = {"weight_n": 8000, "area_m2": 2, "drag": 1.5, "lever_m": 0.8}
    loads = varied(
        "jsce-fixture-loads",
        parts=[part],
        wind_m_s=wind,
        plate_width_mm=width,
        depth_mm=depth,
        tension_steel_mm2=steel,
        unevenness=1,
    )
    axis, force = loads.neutral_axis_mm, 0.615 * wind**2 * 3
    assert width * axis**2 / 2 == pytest.approx(9 * steel * (depth - axis))
    assert 32 * loads.shear_n == pytest.approx(force)
    assert 8 * (loads.tension_n - 250) * (depth - axis / 3) == pytest.approx(force * 800)


def test_a_flatter_rope_pulls_harder():
    ropes = {"weight_n": 1000, "load_factor": 2, "points": 2, "anchors_per_point": 4}
    for angle, tension in ((90, 400), (30, 800)):
        result = varied("jsce-backup-load", **ropes, rope_angle_deg=angle)
        assert result.tension_n == pytest.approx(tension)


@pytest.mark.parametrize(("share", "ok"), [(0.999, True), (1, True), (1.001, False)])
def test_tension_and_shear_add_up_to_the_limit(share, ok):
    # Steel governs both: 121 N/mm² on 50 mm² gives 5,000 N short-term, and that over √3.
    steel = {"steel_area_mm2": 50, "steel_yield_mpa": 121, "duration": "short", "importance": 1.25}
    loads = {"tension_n": 2400 * share, "shear_n": 1600 / math.sqrt(3) * share}
    result = varied("jsce-anchor", **steel, **loads, concrete_mpa=30)
    assert (result.tension_ratio, result.shear_ratio) == pytest.approx((0.6 * share, 0.4 * share))
    assert result.ok is ok


def test_bearing_strength_stops_at_900():
    result = varied("jsce-anchor", concrete_mpa=50)
    assert result.bearing_shear_n == pytest.approx(0.5 * 0.3 * 245 * 900 / 1.6)


@pytest.mark.parametrize(
    ("name", "inside", "limit", "outside"),
    [
        ("concrete_mpa", 18.1, 18, 17.9),
        ("embedment_mm", 30.1, 30, 29.9),
        ("bolt_diameter_mm", 8.1, 8, 7.9),
        ("bolt_diameter_mm", 24.9, 25, 25.1),
        ("pitch_mm", 100.1, 100, 99.9),
    ],
)
def test_outside_the_scope_an_unloaded_anchor_is_not_ok(name, inside, limit, outside):
    light = {"tension_n": 0, "shear_n": 0, "body_diameter_mm": 9}
    results = [varied("jsce-anchor", **light, **{name: each}) for each in (inside, limit, outside)]
    assert [(each.ok, warned(each)) for each in results] == [
        (True, []),
        (True, []),
        (False, [name]),
    ]


def test_what_is_unchecked_or_unusual_is_said():
    assert warned(varied("jsce-anchor", bolt_diameter_mm=None)) == ["bolt_diameter_mm"]
    assert warned(varied("jsce-anchor", embedment_mm=81.6)) == []
    assert warned(varied("jsce-anchor", embedment_mm=81.5)) == ["embedment_mm"]


def test_the_fixture_fails_with_the_four_backup_anchors_of_the_errata():
    result = varied("hung-fixture", ropes=FIXTURE["ropes"] | {"anchors_per_point": 4})
    assert result.backup_ratio == pytest.approx(1.77, abs=0.005)
    assert not result.ok
    assert failed(result) == ["Tension", "Tension with shear"]
    assert {each.part.en for each in result.checks if each.verdict == "ng"} == {"Backup anchors"}


def test_the_fixture_fails_with_its_main_anchors_alone():
    result = varied("hung-fixture", wind_m_s=60)
    assert result.backup_ratio < 1 < result.main_ratio
    assert not result.ok


@pytest.mark.parametrize(
    ("name", "changes", "refused"),
    [
        ("jsce-anchor", {"embedment_mm": 27.2}, "embedment_mm"),
        ("jsce-anchor", {"pitch_mm": 27.2}, "pitch_mm"),
        ("jsce-fixture-loads", {"tension_anchors": 33}, "tension_anchors"),
        ("jsce-backup-load", {"rope_angle_deg": 0}, "rope_angle_deg"),
        ("hung-fixture", {"backup": FIXTURE["backup"] | {"pitch_mm": 1}}, "backup.pitch_mm"),
    ],
)
def test_the_impossible_is_refused_by_name(name, changes, refused):
    with pytest.raises(CalculationError, match=f"^{refused}: "):
        varied(name, **changes)


def test_without_a_diameter_the_steel_area_bounds_it():
    # 245 mm² is a circle of 17.66 mm, and 490.9 mm² one of 25 mm.
    light = {"tension_n": 0, "shear_n": 0, "bolt_diameter_mm": None}
    assert [varied("jsce-anchor", **light, pitch_mm=each).ok for each in (88.2, 88.4)] == [
        False,
        True,
    ]
    assert [varied("jsce-anchor", **light, steel_area_mm2=each).ok for each in (490, 492)] == [
        True,
        False,
    ]
