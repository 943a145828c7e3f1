"""Comparisons in which a value typed exactly on a limit is on it.

0.7 × 732 is 512.3999… in binary, and that must not put 512.4 over the limit.
"""

import math

_FLOAT_NOISE = 1e-12


def exceeds(value: float, limit: float) -> bool:
    return value > limit and not math.isclose(
        value, limit, rel_tol=_FLOAT_NOISE, abs_tol=_FLOAT_NOISE
    )


def falls_short(value: float, limit: float) -> bool:
    return exceeds(limit, value)


def is_within(value: float, low: float, high: float) -> bool:
    return not falls_short(value, low) and not exceeds(value, high)
