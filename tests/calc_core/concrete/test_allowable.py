"""The anchors designed by allowable forces: AIJ's two kinds, and Anchor Bird."""

import math

import pytest

from calc_core import CalculationError
from tests.calc_core.concrete.steps import failed, varied, warned


def test_an_edge_through_half_the_radius_takes_a_segment_of_120_degrees():
    result = varied("aij-expansion", embedment_mm=90, body_diameter_mm=20, edge_mm=50, pitch_mm=200)
    area = math.pi * (100**2 - 10**2) - 100**2 * (math.pi / 3 - math.sqrt(3) / 4)
    assert result.cone_area_mm2 == pytest.approx(area)
    assert result.cone_tension_n == pytest.approx(0.155 * math.sqrt(21) * area)
    assert result.allowable_tension_n == pytest.approx(235 * 68.4)


@pytest.mark.parametrize(
    ("name", "limit", "way"),
    [
        ("pitch_mm", 126, 1),
        ("pitch_mm", 600, -1),
        ("gauge_mm", 84, 1),
        ("edge_mm", 40, 1),
        ("end_mm", 100, 1),
        ("cover_mm", 30, 1),
    ],
)
def test_each_spacing_rule_holds_on_its_limit(name, limit, way):
    results = [varied("aij-expansion", **{name: limit + way * step}) for step in (0.1, 0, -0.1)]
    assert [len(failed(each)) for each in results] == [0, 0, 1]


@pytest.mark.parametrize(
    ("adhesive", "normal", "light"),
    [("organic_capsule", 10, 8), ("inorganic_capsule", 5, 4), ("organic_injected", 7, 5.6)],
)
def test_bond_follows_table_5(adhesive, normal, light):
    for lightweight, strength in ((False, normal), (True, light)):
        changes = {"adhesive": adhesive, "lightweight": lightweight, "concrete_mpa": 21}
        result = varied("aij-bonded", **changes, edges_mm=[])
        assert result.bond_tension_n == pytest.approx(strength * math.pi * 16 * 98 / 3)
        assert result.cone_shear_n is None


def test_only_the_three_nearest_edges_count_and_reach_ten_diameters():
    deep = {"embedment_mm": 300, "concrete_mpa": 21}
    result = varied("aij-bonded", **deep, edges_mm=[150, 80, 120, 40])
    whole = 10 * math.pi * 16 * 268 / 3
    assert result.bond_tension_n == pytest.approx(whole * 0.625 * 0.75 * 0.875)
    assert varied("aij-bonded", **deep, edges_mm=[160]).bond_tension_n == pytest.approx(whole)


def test_shear_by_hand():
    # E_c = 22,669 N/mm²; τ_a = 9.457 N/mm².
    result = varied("aij-bonded", duration="short")
    assert result.steel_shear_n == pytest.approx(25826.5)
    assert result.bearing_shear_n == pytest.approx(38601, rel=1e-4)
    assert result.allowable_shear_n == result.cone_shear_n == pytest.approx(15903.6, rel=1e-4)
    assert result.embedment_for_shear_mm == pytest.approx(99.4, rel=1e-3)
    assert varied("aij-bonded", shear_edge_mm=400).allowable_shear_n == pytest.approx(17217.67)


@pytest.mark.parametrize(("embedment", "holds"), [(94.1, True), (94, True), (93.9, False)])
def test_short_term_shear_needs_its_embedment(embedment, holds):
    changes = {"concrete_mpa": 21, "edges_mm": [], "duration": "short", "shear_n": 1}
    result = varied("aij-bonded", **changes, embedment_mm=embedment)
    assert (not failed(result), "embedment_mm" not in warned(result)) == (holds, holds)


def test_the_unchecked_definitions_are_marked_until_each_is_overridden():
    own = {"bond_length_mm": 100, "edge_factor": 0.5, "steel_shear_mpa": 150, "bearing_mpa": 300}
    assert warned(varied("aij-bonded")) == ["overrides"]
    result = varied("aij-bonded", overrides=own, concrete_mpa=21)
    assert warned(result) == []
    assert not [step for step in result.working if "not checked" in step.clause]
    assert result.bond_tension_n == pytest.approx(5 * math.pi * 1600 / 3)
    assert (result.steel_shear_n, result.bearing_shear_n) == pytest.approx((15700, 15700))


def test_applied_forces_are_checked():
    assert failed(varied("aij-bonded", tension_n=15500, shear_n=7900)) == []
    assert len(failed(varied("aij-bonded", tension_n=15600, shear_n=8000))) == 2
    assert failed(varied("aij-expansion", tension_n=7400)) == ["Tension on one anchor"]


@pytest.mark.parametrize(
    ("concrete", "kilonewtons"), [(15, 9.43), (18, 10.33), (24, 11.92), (30, 13.33), (33, 13.33)]
)
def test_anchor_bird_follows_its_table(concrete, kilonewtons):
    result = varied("anchor-bird", concrete_mpa=concrete)
    assert result.cone_tension_n == pytest.approx(kilonewtons * 1000, abs=5)
    assert bool(result.warnings) == (concrete in (15, 33))


@pytest.mark.parametrize(
    ("distance", "by_edge", "by_spacing"),
    [(49.9, 0, 0.5), (50, 0.5, 0.5), (70, 0.8, 0.8), (83.2, 0.998, 0.998), (83.3, 1, 1)],
)
def test_anchor_bird_is_reduced_near_an_edge_or_a_neighbour(distance, by_edge, by_spacing):
    for name, factor in (("edge_mm", by_edge), ("spacing_mm", by_spacing)):
        result = varied("anchor-bird", **{name: distance})
        assert result.short_term_n == pytest.approx(7436 * factor, abs=1)
        assert bool(failed(result)) == (distance < 50)
        assert bool(result.warnings) == (distance < 70 or name == "spacing_mm")


@pytest.mark.parametrize(
    ("concrete", "warns"), [(17.9, True), (18, False), (48, False), (48.1, True)]
)
def test_concrete_outside_the_range_warns(concrete, warns):
    assert ("concrete_mpa" in warned(varied("aij-bonded", concrete_mpa=concrete))) is warns


@pytest.mark.parametrize(
    ("name", "changes", "refused"),
    [
        ("aij-bonded", {"embedment_mm": 32}, "embedment_mm"),
        ("aij-bonded", {"edges_mm": [100, 8]}, "edges_mm.1"),
        ("aij-bonded", {"overrides": {"bond_length_mm": 131}}, "overrides.bond_length_mm"),
        ("aij-expansion", {"edge_mm": 8}, "edge_mm"),
    ],
)
def test_the_impossible_is_refused_by_name(name, changes, refused):
    with pytest.raises(CalculationError, match=f"^{refused}: "):
        varied(name, **changes)


def test_a_cone_taken_as_whole_for_want_of_an_edge_distance_is_warned_of():
    assert varied("aij-expansion").warnings == []
    assert [each.about for each in varied("aij-expansion", edge_mm=None).warnings] == ["edge_mm"]
