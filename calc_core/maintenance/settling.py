"""The ways in which a force may settle after lock-off. Time is in years.

Steel relaxes and ground creeps by the logarithm of time, without end. Ground that consolidates
does so exponentially, and comes to rest. A shape is a pair of such curves.
"""

import numpy as np

from calc_core.maintenance.arrays import Values

YEAR_DAYS = 365.25
TIME_SHIFTS = np.array([1, 8, 30, 120, 500]) / YEAR_DAYS
_TIME_CONSTANTS = np.array([12, 30, 70, 160, 360, 800, 1800]) / YEAR_DAYS
_LOGS = list(range(len(TIME_SHIFTS)))
_DECAYS = [len(_LOGS) + at for at in range(len(_TIME_CONSTANTS))]
# Prior standard deviations: per unit of ln t, and of a whole decay.
_PER_LOG, _PER_DECAY = 0.03, 0.06

# Each shape's two curves, the second's size beside its usual one, and the shape's prior weight.
# The logarithms come first.
_SHAPES = [
    *((log, log, 0, 2) for log in _LOGS),
    # Two neighbouring decays stand for any time constant between them.
    *((slow, slow - 1, 1, 1) for slow in _DECAYS[1:]),
    # Fast bedding-in and slow consolidation.
    *((slow, slow - 3, 1, 0.5) for slow in _DECAYS[3:]),
    *((decay, _LOGS[2], 0.3, 0.5) for decay in _DECAYS[1:-1]),
]
SHAPE_CURVES = np.array([shape[:2] for shape in _SHAPES])
SHAPE_WEIGHTS = np.array([shape[3] for shape in _SHAPES])


def curves(years: Values, last_year: float) -> Values:
    """One column a curve, each zero at `last_year`."""
    logs = np.log((years[:, None] + TIME_SHIFTS) / (last_year + TIME_SHIFTS))
    decays = np.exp(-last_year / _TIME_CONSTANTS) - np.exp(-years[:, None] / _TIME_CONSTANTS)
    return np.hstack([logs, decays])


def curve_slopes(year: float) -> Values:
    return np.append(1 / (year + TIME_SHIFTS), np.exp(-year / _TIME_CONSTANTS) / _TIME_CONSTANTS)


def shape_sizes(years: Values, reach: float) -> Values:
    """The prior size of each shape's curves, widened for a record whose forces span `reach`."""
    span = -curves(years[:1], years[-1])[0, _LOGS[2]]
    per_log, per_decay = max(_PER_LOG, 0.5 * reach / max(0.3, span)), max(_PER_DECAY, 0.5 * reach)
    sizes = np.repeat([per_log, per_decay], [len(_LOGS), len(_DECAYS)])
    return sizes[SHAPE_CURVES] * [(1, shape[2]) for shape in _SHAPES]
