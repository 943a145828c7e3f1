"""The slowest ageing that the records allow, where they are too few or too abrupt for a fit."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from calc_core.cost.back_test import FEWEST_CHANGES
from calc_core.cost.hazards import Pairs, transitions

# Standard deviations: the lower end of a 90% interval of a count.
_MARGIN = 1.645
# A year. A life of a month is as good as none.
_FASTEST = 12.0


def least_hazards(pairs: Pairs, assumed: Sequence[float], fitted: int) -> list[float]:
    """`assumed`, with each after the first `fitted` raised where it foretells too few changes."""
    from scipy.optimize import brentq  # slow to import

    hazards = list(assumed)
    for grade in range(fitted, len(hazards)):
        reached = pairs.only(pairs.visited()[:, grade])
        left = reached.counts[reached.after > grade].sum()
        if left < FEWEST_CHANGES:
            continue
        surplus = partial(_surplus, reached, hazards[:grade], left - _MARGIN * math.sqrt(left))
        if surplus(hazards[grade]) < 0:
            has_root = surplus(_FASTEST) > 0
            hazards[grade] = brentq(surplus, hazards[grade], _FASTEST) if has_root else _FASTEST
    return hazards


def _surplus(reached: Pairs, earlier: list[float], fewest: float, hazard: float) -> float:
    """How many of the pairs that reached a grade are expected to leave it, over `fewest`."""
    gaps, gap = np.unique(reached.years, return_inverse=True)
    stays, leaves = transitions(np.array([*earlier, hazard]), gaps)[gap, reached.before, -2:].T
    return float(reached.counts @ (leaves / (stays + leaves).clip(min=1e-300))) - fewest
