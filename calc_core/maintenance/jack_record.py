"""A jack's raw readings: their mistyped values, their cycles, the loading branch, and slip."""

from itertools import pairwise

import numpy as np

from calc_core.maintenance.arrays import Values, run_means

# Shares of the highest load.
TURN = 0.05
SAME_LOAD = 0.01
SEATING = 0.25

# A gauge may read this much less under a higher load.
GAUGE_PLAY_MM = 0.15
# Run-on under a held load up to this is creep; under a falling load there is no creep.
CREEP_MM = 1.5
FALLING_RUN_MM = 0.5
# A load that gains less than this share of the tendon's stiffness has stalled.
STALL = 0.15
# No tendon stretches further than this under its test load: 80 m at 0.90 T_ys.
LONGEST_STRETCH_MM = 600

_MOST_READINGS_A_CYCLE = 120


def reading_mark(moves: Values) -> float:
    """The step to which the displacement was read, where it is as coarse as a ram's scale."""
    # One value of a longer record may be mistyped.
    spare = int(len(moves) > 6)
    for mark in (1, 0.5, 0.2, 0.1):
        if np.sum(np.abs(moves / mark - np.round(moves / mark)) > 1e-6) <= spare:
            return mark
    return 0


def mistyped(loads: Values, moves: Values, mark_mm: float = 0) -> list[int]:
    """Readings with one value out of order. Of two displacements that swap places, both."""
    return sorted({*stray_loads(loads, moves, mark_mm), *_stray_moves(loads, moves, mark_mm)})


def stray_loads(loads: Values, moves: Values, mark_mm: float) -> list[int]:
    """Readings whose load is out of its place in a loading while the displacement is in its own."""
    if len(loads) < 3:
        return []
    same_kn = SAME_LOAD * np.median(loads)
    is_in_order = np.diff(moves) > -GAUGE_PLAY_MM - mark_mm
    found = [0] if loads[0] - 4 * same_kn > loads[2] > loads[1] and is_in_order[0] else []
    for at in map(int, np.flatnonzero(is_in_order[:-1] & is_in_order[1:]) + 1):
        is_still = moves[at + 1] < moves[at - 1] + 1 + mark_mm
        if at - 1 not in found and _is_stray_load(loads, at, is_still, same_kn):
            found.append(at)
    highest, second = np.argsort(-loads)[:2]
    if len(loads) > 6 and loads[highest] > 2 * loads[second] and highest not in found:
        found.append(int(highest))
    return found


def _is_stray_load(loads: Values, at: int, is_still: bool, same_kn: float) -> bool:
    before, load, after = loads[at - 1 : at + 2]
    step, span, margin = before - loads[max(0, at - 2)], after - before, 4 * same_kn
    if step > margin and abs(span - 2 * step) < 0.1 * step:
        # Amid even steps, the load that was meant is known.
        return bool(abs(load - before - step) > 0.6 * step)
    if span < -same_kn or before - margin <= load <= after + margin:
        return False
    # A load that drops for good as the head moves on is no typing error.
    goes_on = at + 2 < len(loads) and loads[at + 2] > after - same_kn
    return bool(goes_on and is_still if span < margin else goes_on or span > 1.4 * step)


def _stray_moves(loads: Values, moves: Values, mark_mm: float) -> list[int]:
    """A slip does not go back, so a displacement that the next reading undoes is not one."""
    play_mm = 2 * GAUGE_PLAY_MM + mark_mm
    is_rising = np.diff(loads) > -SAME_LOAD * loads.max()
    goes_back = np.diff(moves) < -play_mm
    is_stray = np.zeros(len(loads), dtype=bool)
    is_stray[1:-1] = is_rising[:-1] & is_rising[1:] & (goes_back[:-1] | goes_back[1:])
    is_stray[1:-1] &= moves[2:] > moves[:-2] - play_mm
    # Nor does a head leap forward when it is on its way back.
    has_returned = moves < np.maximum.accumulate(moves) - play_mm
    leaps = np.diff(moves) > play_mm
    is_stray[2:] |= ~is_rising[:-1] & ~is_rising[1:] & has_returned[1:-1] & leaps[1:]
    # Nor does it go back under the highest load, and forward again as that is taken off.
    is_stray[1:-1] |= (
        is_rising[:-1] & goes_back[:-1] & ~is_rising[1:] & leaps[1:] & has_returned[2:]
    )
    return [int(at) for at in np.flatnonzero(is_stray)]


def cycles(loads: Values) -> list[slice]:
    """Each loading with the unloading that follows it."""
    turn = TURN * loads.max()
    starts, extreme, is_loading = [0], 0, True
    for at, load in enumerate(loads):
        gain = (load - loads[extreme]) * (1 if is_loading else -1)
        if gain >= 0:
            extreme = at
        elif gain < -turn:
            if not is_loading:
                starts.append(extreme)
            extreme, is_loading = at, not is_loading
    return [slice(start, end + 1) for start, end in pairwise([*starts, len(loads) - 1])]


def loading_branch(loads: Values, moves: Values) -> tuple[Values, Values]:
    """The main loading by rising load, with the readings at each held load averaged."""
    branches: list[list[int]] = []
    for cycle in cycles(loads):
        rise = list(range(cycle.start, cycle.start + int(loads[cycle].argmax()) + 1))
        earlier = loads[branches[-1]] if branches else None
        if earlier is not None and loads[rise[0]] > earlier[0] + 0.4 * np.ptp(earlier):
            # Only partly unloaded: the same loading goes on.
            branches[-1] += [at for at in rise if loads[at] > earlier.max()]
        else:
            branches.append(rise)
    steps = [_averaged(loads[each], moves[each], SAME_LOAD * loads.max()) for each in branches]
    most = max(len(each[0]) for each in steps)
    # A preliminary cycle may go as high as the main one, but in a few strides.
    detailed = [each for each in steps if len(each[0]) > most / 2]
    top = max(each[0][-1] for each in detailed)
    return [each for each in detailed if each[0][-1] >= (1 - SAME_LOAD) * top][-1]


def without_slack(loads: Values, moves: Values, mark_mm: float = 0) -> tuple[Values, Values]:
    """Leaves out the first readings while they are far softer than the stiffest that follow."""
    compliance = np.diff(moves) / np.diff(loads)
    paired = (moves[2:] - moves[:-2]) / (loads[2:] - loads[:-2])
    stiffest = int(paired.argmin())
    least = max(0.0, paired[stiffest])
    start = 0
    while start <= stiffest and len(loads) - start > 4 and loads[start] < SEATING * loads[-1]:
        is_last = start == stiffest
        reference = max(0.0, compliance[start + 1]) if is_last else least
        extra_mm = (compliance[start] - reference) * (loads[start + 1] - loads[start])
        if extra_mm < 0.15 + mark_mm or compliance[start] < 2 * reference:
            break
        start += 1
    return loads[start:], moves[start:]


def slip_share(loads: Values, moves: Values, stiffness: float | None, mark_mm: float = 0) -> float:
    """The worst run-on under a stalled or falling load, as a share of what makes a slip."""
    top, shares = loads.max(), []
    for cycle in cycles(loads):
        own, own_moves = loads[cycle], moves[cycle]
        if loads[cycle.stop :].max(initial=0) > own.max():
            # What is left after unloading, before a higher cycle, is set or a new zero.
            kept = (np.arange(len(own)) <= own.argmax()) | (own >= own.max() / 2)
            own, own_moves = own[kept], own_moves[kept]
        shares.append(_slip_share(*_thinned(own, own_moves), top, stiffness, mark_mm))
    return max(shares)


def _slip_share(
    loads: Values, moves: Values, top: float, stiffness: float | None, mark_mm: float
) -> float:
    if stiffness is None:
        stall, scatter_mm = top / LONGEST_STRETCH_MM, 0.02 * np.ptp(moves)
    else:
        # On a long tendon, the scatter of a held load alone moves the head by millimetres.
        stall, scatter_mm = STALL * stiffness, SAME_LOAD * top / stiffness
    # Row i, column j: from reading i to a later reading j.
    later = np.triu(np.ones((len(loads), len(loads)), dtype=bool))
    run, gain = moves - moves[:, None], loads - loads[:, None]
    peak_gain = np.maximum.accumulate(np.where(later, gain, 0), axis=1)
    # Past the seating of the jack, to further out than ever before, so not in unloading.
    pairs = later & (loads >= SEATING * top)[:, None] & (moves >= np.maximum.accumulate(moves))
    stalled = pairs & (gain <= stall * run) & (peak_gain <= stall * run + SAME_LOAD * top / 2)
    fallen = pairs & (peak_gain == 0) & (gain < -0.03 * top)
    allowed_mm = np.where(fallen, FALLING_RUN_MM, max(CREEP_MM, scatter_mm))
    # Where the load rises again afterwards, one or two steps may merely have been misread.
    is_gaining = np.diff(loads) > np.maximum(SAME_LOAD * top, stall * np.diff(moves))
    misread_mm = 2.2 * np.diff(moves)[is_gaining].max(initial=0)
    highest_after = np.maximum.accumulate(loads[::-1])[::-1]
    recovers = highest_after > loads[:, None] + peak_gain + SAME_LOAD * top
    allowed_mm = np.where(recovers, max(CREEP_MM, scatter_mm, misread_mm), allowed_mm)
    # A coarse scale shows a whole mark for the least creep.
    return float(((run - mark_mm) / allowed_mm)[stalled].max(initial=0))


def _thinned(loads: Values, moves: Values) -> tuple[Values, Values]:
    """A logger's readings as block means, so that their scatter is no stall. Leaps stay."""
    if len(loads) <= _MOST_READINGS_A_CYCLE:
        return loads, moves
    steps = np.abs(np.diff(moves))
    leaps = np.flatnonzero(steps > 2 * np.quantile(steps, 0.95) + 0.1) + 1
    blocks = np.arange(0, len(loads), 2 * len(loads) // _MOST_READINGS_A_CYCLE)
    starts = np.union1d(blocks, np.append(leaps, leaps - 1))
    return run_means(loads, starts), run_means(moves, starts)


def _averaged(loads: Values, moves: Values, width: float) -> tuple[Values, Values]:
    order = np.argsort(loads, kind="stable")
    loads, moves = loads[order], moves[order]
    starts = [0]
    for at, load in enumerate(loads):
        if load - loads[starts[-1]] > width:
            starts.append(at)
    return run_means(loads, np.array(starts)), run_means(moves, np.array(starts))
