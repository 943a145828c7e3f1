"""The restraint that a face's anchors still give, against the design's (KJS 4.2).

By equation 4.2.2 it is proportional to their forces. Each anchor is taken to act alike.
"""

import math
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import NamedTuple


class Holding(NamedTuple):
    design_force_kn: float
    # 0 for a gap, and None if it was not measured.
    force_kn: float | None
    # A gap or a failed anchor was not drawn from the face, so it says nothing of the others.
    is_lost: bool = False


class Restraint(NamedTuple):
    design_kn: float
    low_kn: float
    high_kn: float
    measured: int
    unmeasured: int
    lost: int


def remaining_restraint(anchors: Sequence[Holding]) -> Restraint:
    """Force above the design's is load from the ground and no reserve, so it does not count."""
    standing = [anchor for anchor in anchors if not anchor.is_lost]
    held = [
        (min(anchor.force_kn, anchor.design_force_kn), anchor.design_force_kn)
        for anchor in standing
        if anchor.force_kn is not None
    ]
    unmeasured = [anchor.design_force_kn for anchor in standing if anchor.force_kn is None]
    known_kn = sum(force for force, _design in held)
    low, high = _likely_shares([force / design for force, design in held])
    return Restraint(
        design_kn=sum(anchor.design_force_kn for anchor in anchors),
        low_kn=known_kn + low * sum(unmeasured),
        high_kn=known_kn + high * sum(unmeasured),
        measured=len(held),
        unmeasured=len(unmeasured),
        lost=len(anchors) - len(standing),
    )


def _likely_shares(shares: Sequence[float]) -> tuple[float, float]:
    """Our rule: two standard errors about the mean, with one slack and one full anchor added.

    Those two keep a small or uniform sample from looking certain.
    """
    padded = [0.0, 1.0, *shares]
    mean, margin = fmean(padded), 2 * stdev(padded) / math.sqrt(len(padded))
    return max(mean - margin, 0), min(mean + margin, 1)
