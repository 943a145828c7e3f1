"""Puts right a mistyped value or a gauge zeroed midway, where that explains a record far better.

Each conceivable fault gives another version of the loading branch. A version must repay, by its
better fit, the small chance of its fault. Versions that are about as likely as the best are kept,
since the force is no surer than their agreement.
"""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from calc_core.maintenance.arrays import Values
from calc_core.maintenance.jack_record import GAUGE_PLAY_MM, without_slack
from calc_core.maintenance.knee import (
    GAUGE_SCATTER_MM,
    LOAD_SCATTER,
    USUAL_ROUNDING,
    Knee,
    fit_knee,
)

Fault = Literal["mistyped", "zeroed"]

# Minus the logarithm of the chance that a given reading is at fault.
_FAULT_COST = 5
# The same for a first reading that is left out as slack.
_SLACK_COST = 1
# A version that is less likely than the best by more than this logarithm is no rival.
_RIVAL_COST = 3
# A reading of exactly nought is seldom chance.
_NOUGHT_CREDIT = 3
_GOOD_MISFIT = 1.3
_FAIR_MISFIT = 2.5
_SUSPECTS = 3


class Version(NamedTuple):
    """A loading branch as it was written down, or with one fault put right."""

    loads: Values
    moves: Values
    knee: Knee
    # A logarithm.
    chance: float
    fault: Fault | None = None
    # The faulty step of the branch as written.
    at: int = 0


def likely_versions(
    loads: Values, moves: Values, stiffness: float | None, mark_mm: float
) -> list[Version]:
    """The likeliest version of a loading branch first, and then its rivals."""

    def fitted(
        loads: Values, moves: Values, cost: float = 0, fault: Fault | None = None, at: int = 0
    ) -> Version:
        seated = without_slack(loads, moves, mark_mm)
        knee = fit_knee(*seated, stiffness, mark_mm)
        cost += _SLACK_COST * (len(loads) - len(seated[0]))
        return Version(*seated, knee, knee.evidence - cost, fault, at)

    written = fitted(loads, moves)
    if _is_plain(written, mark_mm):
        return [written]
    versions = [written]
    is_possible = written.knee.misfit < _FAIR_MISFIT and _only_softens(written, mark_mm)
    for at in () if is_possible or len(loads) <= 6 else _suspects(loads, moves):
        cost = _FAULT_COST + _cost_of_size(_off_line(loads, moves)[at])
        versions.append(fitted(np.delete(loads, at), np.delete(moves, at), cost, "mistyped", at))
    for at, lost_mm, cost in _new_zeros(loads, moves, mark_mm):
        restored = moves + lost_mm * (np.arange(len(moves)) >= at)
        versions.append(fitted(loads, restored, _FAULT_COST + cost, "zeroed", at))
    versions.sort(key=lambda version: -version.chance)
    likely = [each for each in versions if each.chance > versions[0].chance - _RIVAL_COST]
    # What a sound anchor could have done is never overruled, only doubted.
    return [written, *(each for each in likely if each.fault)] if is_possible else likely


def _is_plain(version: Version, mark_mm: float) -> bool:
    """A good fit is not enough: a wide knee can pass through a faulty reading."""
    knee = version.knee
    is_sharp = knee.rounding < 2 * USUAL_ROUNDING and knee.spread_kn < 0.01 * knee.force_kn
    return (
        knee.misfit < _GOOD_MISFIT
        and (is_sharp or knee.gain < 1)
        and _never_goes_back(version, mark_mm)
    )


def _only_softens(version: Version, mark_mm: float) -> bool:
    """However its strands lift, a real anchor has no reading above its neighbours' line."""
    loads, moves = version.loads, version.moves
    slopes = (moves[2:] - moves[:-2]) / (loads[2:] - loads[:-2])
    above_mm = moves[1:-1] - moves[:-2] - slopes * np.diff(loads)[:-1]
    scatter_mm = np.hypot(GAUGE_SCATTER_MM + mark_mm / 3, LOAD_SCATTER * loads[-1] * slopes)
    return bool(np.all(above_mm < 3.5 * scatter_mm)) and _never_goes_back(version, mark_mm)


def _never_goes_back(version: Version, mark_mm: float) -> bool:
    return bool(np.diff(version.moves).min() > -GAUGE_PLAY_MM - mark_mm)


def _cost_of_size(error_mm: float) -> float:
    """An error of any size is about as likely as one of twice that size."""
    return math.log(4 * abs(error_mm) + 0.2)


def _off_line(loads: Values, moves: Values) -> Values:
    """How far each reading lies from the line through its two nearest neighbours."""
    steps = np.diff(loads)
    turns = np.diff(np.diff(moves) / steps)
    inner = turns * steps[:-1] * steps[1:] / (steps[:-1] + steps[1:])
    return np.abs(np.concatenate([turns[:1] * steps[0], inner, turns[-1:] * steps[-1]]))


def _suspects(loads: Values, moves: Values) -> list[int]:
    """The readings furthest off line, outright and for the scatter of their part of the curve."""
    off = _off_line(loads, moves)
    # Sorted, so that the faulty value does not excuse itself.
    slopes = np.sort(np.abs(np.gradient(moves, loads)))
    scatter = np.hypot(GAUGE_SCATTER_MM, LOAD_SCATTER * loads[-1] * slopes)
    worst = (np.argsort(-each)[:_SUSPECTS] for each in (off, off / scatter))
    return sorted({int(at) for each in worst for at in each})


def _new_zeros(loads: Values, moves: Values, mark_mm: float) -> Iterator[tuple[int, float, float]]:
    """(first reading after it, displacement lost, cost) for each new zero that is conceivable."""
    steps, runs = np.diff(loads), np.diff(moves)
    slopes = np.pad(runs / steps, 1, mode="reflect")
    # What each step lost, if it was really as soft as the step before it, or the step after.
    before, after = slopes[:-2] * steps - runs, slopes[2:] * steps - runs
    # A curve only grows softer, so a step that is stiffer than the last has lost something.
    suspects = {int(before[1:].argmax()) + 1, int(runs.argmin())}
    # Just past the knee it need not be, but what it lost is then the reading before it.
    is_restart = (moves[:-1] > 0.5 + mark_mm) & (np.abs(after - moves[:-1]) < 0.5 * moves[:-1])
    suspects.update(map(int, np.flatnonzero(is_restart)[-1:]))
    for step in sorted(suspects):
        if step == len(runs) - 1 and runs[step] > -GAUGE_PLAY_MM:
            continue
        # Zeroed under the new load, the gauge has lost this step's run as well.
        reads_nought = abs(moves[step + 1]) < GAUGE_SCATTER_MM
        if moves[step] > GAUGE_PLAY_MM and not reads_nought:
            yield step + 1, float(moves[step]), 0
        guesses = np.linspace(before[step], after[step], 3) if runs[step] < 0 else ()
        for lost_mm in guesses:
            if lost_mm > GAUGE_PLAY_MM:
                yield (
                    step + 1,
                    float(lost_mm),
                    -_NOUGHT_CREDIT if reads_nought else _cost_of_size(lost_mm),
                )
