"""Whether the readings outside the main loading bear out its force. These rules are our own."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from calc_core.maintenance import curve_doubts
from calc_core.maintenance.arrays import Values
from calc_core.maintenance.jack_record import SEATING, cycles
from calc_core.maintenance.knee import Knee
from calc_core.text import Text

# Of the force, from one loading to a later one.
MOST_LOSS = 0.10
# The head may stay out by this much, or by this share of its lift, once the load is off.
MOST_SET_MM, MOST_SET_SHARE = 3, 0.5
# A loading that starts above this share of the force may have been lifted all along.
_SEATED = 0.8


def doubts_of_other_cycles(
    loads: Values, moves: Values, knee: Knee, mark_mm: float
) -> Iterator[Text]:
    parts = [(loads[cycle], moves[cycle]) for cycle in cycles(loads)]
    ranges = [found for part in parts if (found := _force_range(*part, knee, mark_mm))]
    earlier = accumulate((least for least, _most in ranges), max)
    for before_kn, (_least, after_kn) in zip(earlier, ranges[1:], strict=False):
        if after_kn < (1 - MOST_LOSS) * before_kn:
            yield curve_doubts.LOST_UNDER_TEST.format(before=before_kn, after=after_kn)
            break
    if _stays_out(*parts[-1], knee):
        yield curve_doubts.STAYS_OUT


def _force_range(
    loads: Values, moves: Values, knee: Knee, mark_mm: float
) -> tuple[float, float] | None:
    """By how far one loading lifted the head, so that a new zero changes nothing."""
    peak = int(loads.argmax())
    seated = np.flatnonzero(loads[:peak] < _SEATED * knee.force_kn)
    if not len(seated):
        return None
    # The first readings take up the jack's slack.
    start = next((at for at in seated if loads[at] >= SEATING * loads[peak]), seated[-1])
    lift_mm = moves[peak] - moves[start] - knee.first_compliance * (loads[peak] - loads[start])
    per_mm, error_mm = 1 / (knee.second_compliance - knee.first_compliance), 1 + mark_mm
    if lift_mm <= error_mm:
        return loads[peak] - error_mm * per_mm, np.inf
    return loads[peak] - (lift_mm + error_mm) * per_mm, loads[peak] - (lift_mm - error_mm) * per_mm


def _stays_out(loads: Values, moves: Values, knee: Knee) -> bool:
    peak = int(loads.argmax())
    if loads[-1] > knee.force_kn / 2 or peak == len(loads) - 1:
        return False
    lift_mm = (knee.second_compliance - knee.first_compliance) * (loads[peak] - knee.force_kn)
    returned_mm = moves[peak] - moves[peak:].min()
    return bool(lift_mm - returned_mm > max(MOST_SET_MM, MOST_SET_SHARE * lift_mm))
