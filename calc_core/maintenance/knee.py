"""Two lines joined by a rounded knee, fitted to a loading branch.

δ = a + c₁ P + b (1 − P / F)₊² + (c₂ − c₁) w ln(1 + exp((P − F) / w)). The term in b bends the first
line, as settling ground does. The rounding w is wide where strands lift one by one. For a given
force F and rounding w the rest is linear, so every (F, w) of a grid is solved and weighed by its
likelihood. The spread of those weights says how well the readings fix F.
"""

import math
from typing import NamedTuple

import numpy as np

from calc_core.maintenance.arrays import Values

GAUGE_SCATTER_MM = 0.03
# A share of the highest load.
LOAD_SCATTER = 0.0025
# Shares of the force.
ROUNDINGS = np.array([0.0005, 0.005, 0.01, 0.016, 0.024, 0.035, 0.05, 0.075])
# A knee rounded over more than this is rare, and the rarer the wider it is.
USUAL_ROUNDING = 0.01
# How far a real knee may lie from the formula's, as a share of its rounding.
_KNEE_SCATTER = 0.15
# The bond zone stretches too, so the second line is a little softer than A·E/L.
_USUAL_SOFTENING = 1.08
_USUAL_COMPLIANCE_RATIO = 0.04
# Of a tendon of unknown length, under the highest load.
_USUAL_STRETCH_MM = 80
# The usual scatter counts for this many readings in judging the record's own.
_PRIOR_READINGS = 2
_LEAST_SQUARES = 0.3


class Knee(NamedTuple):
    force_kn: float
    displacement_mm: float
    # One standard deviation of the force.
    spread_kn: float
    # Of the two lines at the knee, in mm/kN.
    first_compliance: float
    second_compliance: float
    # The readings' distance from the curve, in multiples of the usual scatter.
    misfit: float
    # How much likelier the readings are with a knee than without, as twice the logarithm.
    gain: float
    # The logarithm of the readings' likelihood, to compare two versions of one record.
    evidence: float = 0
    # A share of the force.
    rounding: float = 0


class _Trials(NamedTuple):
    forces: Values
    # a, c₁, b and c₂ − c₁, with loads as shares of the highest.
    coefficients: Values
    squares: Values
    # Logarithms.
    chances: Values

    @property
    def weights(self) -> Values:
        weights = np.exp(self.chances - self.chances.max())
        return weights / weights.sum()


class _Branch(NamedTuple):
    """The readings, with loads as shares of the highest, and what is expected of them."""

    loads: Values
    moves: Values
    gauge_mm: float
    # Of the tendon under the highest load, and its spread as a logarithm.
    stretch_mm: float
    stretch_spread: float


def fit_knee(loads: Values, moves: Values, stiffness: float | None, mark_mm: float = 0) -> Knee:
    """`mark_mm` is the finest step to which the displacement was read."""
    top = float(loads[-1])
    stretch = (
        (_USUAL_STRETCH_MM, 0.8) if stiffness is None else (_USUAL_SOFTENING * top / stiffness, 0.1)
    )
    branch = _Branch(loads / top, moves, math.hypot(GAUGE_SCATTER_MM, mark_mm / 12**0.5), *stretch)
    trials = _search(branch)
    weights = trials.weights
    force = float(weights @ trials.forces)
    # The lines are those of the likeliest trial at that force.
    distance = np.abs(trials.forces - force)
    best = int(np.where(distance == distance.min(), trials.chances, -np.inf).argmax())
    start, first, _, extra = trials.coefficients[best]
    unlifted = _try(branch, np.array([1.2]), ROUNDINGS[:1], np.ptp(moves), 0)
    return Knee(
        force_kn=force * top,
        displacement_mm=float(start + first * force),
        spread_kn=top * float(np.sqrt(weights @ (trials.forces - force) ** 2)),
        first_compliance=float(first / top),
        second_compliance=float((first + extra) / top),
        misfit=math.sqrt(trials.squares[trials.chances.argmax()] / max(1, len(loads) - 4)),
        gain=float(2 * (trials.chances.max() - unlifted.chances[0])),
        evidence=float(trials.chances.max()),
        rounding=float(ROUNDINGS[best % len(ROUNDINGS)]),
    )


def _search(branch: _Branch) -> _Trials:
    """Narrows the grid of forces until the likely ones fill most of it."""
    low, high = max(branch.loads[0], 0.01), 1.04
    # Geometric, so that a low force is found as finely as a high one.
    trials = _try(branch, np.geomspace(low, high, 100), np.array([USUAL_ROUNDING]), 0, 0)
    for count, enough in ((40, 40), (24, 16), (24, 0)):
        _, first, _, extra = trials.coefficients[trials.chances.argmax()]
        grid = np.geomspace(low, high, count)
        trials = _try(branch, grid, ROUNDINGS, first, extra)
        likely = trials.forces[trials.chances > trials.chances.max() - 9]
        stride = grid[1] / grid[0]
        if likely.max() / likely.min() > stride ** (enough - 1):
            break
        low, high = likely.min() / stride, likely.max() * stride
    return trials


def _try(branch: _Branch, grid: Values, roundings: Values, first: float, extra: float) -> _Trials:
    """`first` and `extra` are rough slopes, which turn the load's scatter into millimetres."""
    loads, moves = branch.loads, branch.moves
    forces = np.repeat(grid, len(roundings))[:, None]
    widths = forces * np.tile(roundings, len(grid))[:, None]
    past = np.clip((loads - forces) / widths, -30, 30)
    lifted_share = 1 / (1 + np.exp(-past))
    lift = np.maximum(loads - forces, 0) + widths * np.log1p(np.exp(-np.abs(past)))
    variance = (
        branch.gauge_mm**2
        + (LOAD_SCATTER * (abs(first) + abs(extra) * lifted_share)) ** 2
        + (_KNEE_SCATTER * extra * widths * 4 * lifted_share * (1 - lifted_share)) ** 2
    )
    bend = np.maximum(1 - loads / forces, 0) ** 2
    columns = np.stack(np.broadcast_arrays(1.0, loads, bend, lift), axis=-1)
    coefficients, strain = _solve(branch, forces[:, 0], columns, variance)
    squares = np.sum(((columns @ coefficients[..., None])[..., 0] - moves) ** 2 / variance, axis=1)

    # The size of the scatter is unknown, and integrated out.
    half = (len(loads) + _PRIOR_READINGS - 2) / 2
    chances = math.lgamma(half) - half * np.log(math.pi * (squares + strain + _LEAST_SQUARES))
    chances -= 0.5 * np.log(variance).sum(axis=1)
    chances += _chance_of_stretch(branch, coefficients[:, 3])
    chances -= 2 * np.log(np.maximum(widths / forces / USUAL_ROUNDING, 1))[:, 0]
    return _Trials(forces[:, 0], coefficients, squares, chances)


def _solve(
    branch: _Branch, forces: Values, columns: Values, variance: Values
) -> tuple[Values, Values]:
    """Least squares, with weak equations that decide only what too few readings leave open.

    Gives the coefficients, and the squares by which they miss those equations.
    """
    rise_mm = np.abs(np.interp(0.8 * forces, branch.loads, branch.moves) - branch.moves[0])
    weak = np.zeros((len(forces), 3, 4))
    # The first line is steep and nearly straight, and the second is a tendon's.
    weak[:, 0] = np.array([0, 1, 0, -_USUAL_COMPLIANCE_RATIO]) / (0.15 * branch.stretch_mm)
    weak[:, 1, 2] = 1 / (0.3 * rise_mm + 0.01)
    weak[:, 2, 3] = 1 / (10 * branch.stretch_mm)
    wanted = np.array([[0], [0], [0.1]])
    weighted = (columns / variance[..., None]).mT
    coefficients = np.linalg.solve(
        weighted @ columns + weak.mT @ weak, weighted @ branch.moves[:, None] + weak.mT @ wanted
    )
    return coefficients[..., 0], np.sum((weak @ coefficients - wanted) ** 2, axis=(1, 2))


def _chance_of_stretch(branch: _Branch, stretch_mm: Values) -> Values:
    """A log prior with heavy tails: it decides only where too few readings follow the knee."""
    off = np.log(np.maximum(stretch_mm, 1e-6) / branch.stretch_mm) / branch.stretch_spread
    return -2 * np.log1p(off**2 / 3)
