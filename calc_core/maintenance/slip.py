"""Whether an anchor pulled out: under a stalled load, or by growing softer (KJS 6.3(7))."""

from typing import Literal

import numpy as np

from calc_core.maintenance import jack_record
from calc_core.maintenance.arrays import Values
from calc_core.maintenance.jack_record import CREEP_MM, SAME_LOAD
from calc_core.maintenance.knee import GAUGE_SCATTER_MM, LOAD_SCATTER

Sign = Literal["none", "possible", "clear"]

# Even the shortest tendon stretches this far under a test's highest load.
_SHORTEST_STRETCH_MM = 20
# The bond zone stretches too, by up to this multiple of the free length's stretch in all.
_WITH_BOND_ZONE = 1.15
# Over a smaller share of the highest load, a step's stiffness is mostly scatter.
_LEAST_STEP = 0.03


def run_on(loads: Values, moves: Values, stiffness: float | None, mark_mm: float) -> float:
    """The worst run-on under a stalled or falling load, as a share of what makes a slip."""
    stray = jack_record.mistyped(loads, moves, mark_mm)
    loads, moves = np.delete(loads, stray), np.delete(moves, stray)
    # What still goes back under load is a new zero, which must not hide a slip after it.
    runs = np.diff(moves, prepend=moves[0])
    is_zeroed = (np.diff(loads, prepend=loads[0]) >= 0) & (runs < -1 - mark_mm)
    return jack_record.slip_share(loads, moves - np.cumsum(runs * is_zeroed), stiffness, mark_mm)


def may_be_mistyped(loads: Values, moves: Values, stiffness: float | None, mark_mm: float) -> bool:
    """Whether a slip rests on the furthest reading alone, and one of its two values is just what
    another load step would have given."""
    at = int(moves.argmax())
    earlier = np.flatnonzero(loads[:at] < loads[at - 1] - SAME_LOAD * loads.max())
    if (
        not len(earlier)
        or run_on(np.delete(loads, at), np.delete(moves, at), stiffness, mark_mm) > 1
    ):
        return False
    step, last_run = loads[at - 1] - loads[earlier[-1]], moves[at - 1] - moves[earlier[-1]]
    gain, run = loads[at] - loads[at - 1], moves[at] - moves[at - 1]
    elastic_mm = max(last_run, step / stiffness if stiffness else 0)
    return bool(gain > 0.6 * step or 0.75 * last_run - mark_mm < run < 1.3 * elastic_mm + mark_mm)


def softening(loads: Values, moves: Values, stiffness: float | None, mark_mm: float) -> Sign:
    """Whether the last steps of a loading branch are softer than the tendon was on lifting."""
    top = loads[-1]
    loads, moves = _in_strides(loads, moves)
    slopes = np.diff(moves) / np.diff(loads)
    tendon = 1 / stiffness if stiffness else _SHORTEST_STRETCH_MM / top
    first = np.quantile(slopes, 0.2, method="lower")
    if first > tendon and slopes.min() > 0.4 * tendon:
        # On ground as soft as the tendon, what looks like a third line is the lift-off.
        return "none"
    # The first line's slope, unless a low force leaves it too short to show.
    rig = first if 0 < first < tendon else 0
    seated = np.flatnonzero(slopes < rig + 0.5 * tendon)
    # The first step that lies wholly past the knee.
    start = seated[-1] + 2 if len(seated) else 1
    is_straight = _agree(slopes[-3:], 3)
    verdict: Sign = "none"
    for split in range(start, len(slopes)):
        if split > start:
            early = max(rig + tendon, (moves[split] - moves[start]) / (loads[split] - loads[start]))
        elif stiffness and slopes[-1] > 1.5 * slopes[start]:
            # Softening from the knee on, so only the ledger says how stiff it should have been.
            early = max(slopes[start - 1], rig + _WITH_BOND_ZONE * tendon)
        else:
            continue
        # A long rounded knee ends in a straight line too, but has none before it.
        if (is_straight or not stiffness) and not _agree(slopes[start:split][-2:], 2):
            continue
        elastic_mm = early * (top - loads[split])
        extra_mm = moves[-1] - moves[split] - elastic_mm
        scatter_mm = 6 * np.hypot(GAUGE_SCATTER_MM + mark_mm / 3, early * LOAD_SCATTER * top)
        if extra_mm > max(scatter_mm, 0.3 * elastic_mm):
            verdict = "possible"
        # One soft step could be one mistyped value.
        if split < len(slopes) - 1 and extra_mm > scatter_mm + CREEP_MM:
            before_last, last = slopes[-2:] / early
            if min(before_last, last) > 2 or (before_last > 1.3 and last > 3):
                return "clear"
    return verdict


def _agree(slopes: Values, count: int) -> bool:
    return len(slopes) == count and bool(slopes.max() < 1.2 * slopes.min())


def _in_strides(loads: Values, moves: Values) -> tuple[Values, Values]:
    kept = [len(loads) - 1]
    for at in reversed(range(len(loads))):
        if loads[kept[-1]] - loads[at] >= _LEAST_STEP * loads[-1]:
            kept.append(at)
    return loads[kept[::-1]], moves[kept[::-1]]
