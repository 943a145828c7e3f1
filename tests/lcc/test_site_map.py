import math

import pytest

from lcc.site_map import Place, site_map


def test_distances_on_the_map_agree_with_its_scale_bar():
    # At 60° north a degree of longitude is half one of latitude, which is 111.2 km.
    places = [Place(60, 138, "1", "sound"), Place(60, 139, "2", "sound")]
    drawn = site_map([*places, Place(60.1, 138, "3", "sound"), Place(59.9, 138, "4", "sound")])
    south, north, east, west = (mark[:2] for mark in drawn.marks)
    km = drawn.bar_km / drawn.bar_length
    assert math.dist(east, west) * km == pytest.approx(55.6, abs=0.1)
    assert (south[1] - north[1]) * km == pytest.approx(22.24, abs=0.1)


def test_of_two_sites_at_one_place_the_first_is_labelled_and_on_top():
    marks = site_map([Place(36, 138, "1", "urgent"), Place(36, 138, "2", "sound")]).marks
    assert [(mark.label, mark.condition) for mark in marks] == [("", "sound"), ("1", "urgent")]
