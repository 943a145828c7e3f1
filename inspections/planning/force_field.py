"""Estimates a value between measured anchors, by inverse distance. This project's own rule."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inspections.planning.sampling import Place

# A measurement's weight falls to nothing this many places away.
REACH = 6
# An estimate needs a measurement within this many rows and columns, and a second within reach.
NEAR = 2
# Each cell is shaded in GRAIN × GRAIN patches.
GRAIN = 4

_STEPS = (np.arange(GRAIN) + 0.5) / GRAIN - 0.5
# The cell's centre, then its patches line by line from the top.
_OFFSETS = np.array([(0, 0), *((-up, across) for up in _STEPS for across in _STEPS)])


class Estimate(NamedTuple):
    value: float
    patches: list[list[float]]


def estimate(
    places: Sequence[Place], measured: Mapping[Place, float | None]
) -> dict[Place, Estimate]:
    """A measurement of None is a test that gave no value: nothing is estimated nearest to it."""
    points = np.array(places, dtype=float).reshape(-1, 2)
    totals, weights = np.zeros((2, len(points), len(_OFFSETS)))
    sources, is_near = np.zeros(len(points)), np.zeros(len(points), dtype=bool)
    to_value, to_blank = np.full((2, len(points)), np.inf)
    for place, value in measured.items():
        apart = points - place
        distance = np.hypot(*apart.T)
        if value is None:
            np.minimum(to_blank, distance, out=to_blank)
            continue
        np.minimum(to_value, distance, out=to_value)
        reached = np.flatnonzero(distance < REACH)
        sources[reached] += 1
        is_near[reached] |= np.abs(apart[reached]).max(axis=1) <= NEAR
        weight = _weight(np.linalg.norm(apart[reached, None] + _OFFSETS, axis=2))
        weights[reached] += weight
        totals[reached] += weight * value
    shown = np.flatnonzero(is_near & (sources >= 2) & (to_value < to_blank))
    return {
        places[index]: Estimate(float(values[0]), values[1:].reshape(GRAIN, GRAIN).tolist())
        for index, values in zip(shown.tolist(), totals[shown] / weights[shown], strict=True)
    }


def _weight(distance: np.ndarray) -> np.ndarray:
    return (np.maximum(REACH - distance, 0) / np.maximum(distance, 1e-9)) ** 2
