"""A map of sites for paper, which `lcc/parts/map.html` draws. It needs no tiles."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from anchors_mgmt.reports.charts import Frame, Scale, round_step
from inspections.exchange.backdrop import prefecture_outlines

_LEFT, _RIGHT, _BOTTOM, _TOP = 52, 628, 390, 22
_KM_PER_DEGREE = 111.2
_LEAST_SPAN_DEGREES = 0.05
# Between two marks that both have a label, in drawing units.
_ROOM = 22
# Beyond this many, marks are drawn small and the later ones get no label.
_MOST_LABELLED = 50


class Place(NamedTuple):
    latitude: float
    longitude: float
    label: str
    condition: str


class Mark(NamedTuple):
    x: float
    y: float
    label: str
    condition: str


class SiteMap(NamedTuple):
    frame: Frame
    outlines: list[str]
    # The first places are drawn last, on top.
    marks: list[Mark]
    mark_scale: float
    bar_km: float
    bar_length: float


def site_map(places: Sequence[Place]) -> SiteMap:
    """Equirectangular, true to scale at its middle."""
    norths, easts = [it.latitude for it in places], [it.longitude for it in places]
    north, east = (min(norths) + max(norths)) / 2, (min(easts) + max(easts)) / 2
    squeeze = max(math.cos(math.radians(north)), 0.1)
    shape = (_RIGHT - _LEFT) / (_BOTTOM - _TOP)
    spans = max(norths) - min(norths), (max(easts) - min(easts)) * squeeze / shape
    half_height = 0.6 * max(*spans, _LEAST_SPAN_DEGREES)
    half_width = half_height * shape / squeeze
    x = Scale(east - half_width, east + half_width, _LEFT, _RIGHT)
    y = Scale(north - half_height, north + half_height, _BOTTOM, _TOP)
    frame = Frame(x, y, x.ticks("{:g}°E".format), y.ticks("{:g}°N".format), "", "")
    outlines = [
        frame.points((longitude, latitude) for latitude, longitude in ring)
        for ring in prefecture_outlines()
    ]
    marks: list[Mark] = []
    for place in places:
        at = x.place(place.longitude), y.place(place.latitude)
        is_clear = len(marks) < _MOST_LABELLED and all(
            math.dist(at, mark[:2]) > _ROOM for mark in marks if mark.label
        )
        marks.append(Mark(*at, place.label if is_clear else "", place.condition))
    height_km = 2 * half_height * _KM_PER_DEGREE
    bar_km = round_step(height_km)
    bar_length = bar_km / height_km * (_BOTTOM - _TOP)
    mark_scale = 0.65 if len(marks) <= _MOST_LABELLED else 0.35
    return SiteMap(frame, outlines, marks[::-1], mark_scale, bar_km, bar_length)
