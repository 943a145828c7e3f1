"""Two lines joined by a rounded knee, fitted to a loading branch.

δ = a + c₁ P + (c₂ − c₁) w ln(1 + exp((P − F) / w)). For a given force F and rounding w the rest is
linear, so every (F, w) of a grid is solved and weighed by its likelihood. The spread of those
weights says how well the readings fix F.
"""

from typing import NamedTuple

import numpy as np

from calc_core.maintenance.arrays import Values

GAUGE_SCATTER_MM = 0.03
# A share of the highest load.
LOAD_SCATTER = 0.002
# Shares of the force.
ROUNDINGS = np.array([0.0005, 0.004, 0.008, 0.012, 0.016, 0.02, 0.025, 0.032])
# The bond zone stretches too, so the second line is a little softer than A·E/L.
_USUAL_SOFTENING = 1.08
_USUAL_COMPLIANCE_RATIO = 0.04


class Knee(NamedTuple):
    force_kn: float
    displacement_mm: float
    # One standard deviation of the force.
    spread_kn: float
    # Of the two lines, in mm/kN.
    first_compliance: float
    second_compliance: float
    # The readings' distance from the curve, in multiples of the usual scatter.
    misfit: float
    # How many times better than one straight line the curve fits (an F ratio).
    gain: float


class _Trials(NamedTuple):
    forces: Values
    coefficients: Values
    squares: Values
    weights: Values


def fit_knee(loads: Values, moves: Values, stiffness: float | None) -> Knee:
    top = loads[-1]
    compliance = _local_compliance(loads, moves)
    scatter = np.hypot(GAUGE_SCATTER_MM, compliance * LOAD_SCATTER * top)
    # Geometric, so that a low force is found as finely as a high one.
    forces = np.geomspace(max(loads[0], 0.01 * top), 1.04 * top, 160)
    trials = _try(forces, loads, moves, scatter, stiffness)
    likely = trials.forces[trials.weights > 1e-4 * trials.weights.max()]
    stride = forces[1] / forces[0]
    forces = np.linspace(likely.min() / stride, likely.max() * stride, 120)
    trials = _try(forces, loads, moves, scatter, stiffness)

    force = float(trials.weights @ trials.forces)
    spread = float(np.sqrt(trials.weights @ (trials.forces - force) ** 2))
    # The lines are those of the likeliest trial at that force.
    distance = np.abs(trials.forces - force)
    best = int(np.where(distance == distance.min(), trials.weights, -1).argmax())
    start, first, extra = trials.coefficients[best]
    variance = trials.squares.min() / max(1, len(loads) - 4)
    line = np.polyval(np.polyfit(loads, moves, 1, w=1 / scatter), loads)
    saved = np.sum(((moves - line) / scatter) ** 2) - trials.squares.min()
    return Knee(
        force_kn=force,
        displacement_mm=float(start + first * force / top),
        spread_kn=spread,
        first_compliance=float(first / top),
        second_compliance=float((first + extra) / top),
        misfit=float(np.sqrt(variance)),
        gain=float(saved / max(1, variance)),
    )


def _local_compliance(loads: Values, moves: Values) -> Values:
    reach = 0.03 * loads[-1]
    low, high = np.maximum(loads - reach, loads[0]), np.minimum(loads + reach, loads[-1])
    return np.abs(np.interp(high, loads, moves) - np.interp(low, loads, moves)) / (high - low)


def _try(
    grid: Values, loads: Values, moves: Values, scatter: Values, stiffness: float | None
) -> _Trials:
    top = loads[-1]
    forces = np.repeat(grid, len(ROUNDINGS))
    widths = (forces * np.tile(ROUNDINGS, len(grid)))[:, None]
    lifted = widths * np.logaddexp(0, (loads - forces[:, None]) / widths)
    columns = np.stack(np.broadcast_arrays(1.0, loads / top, lifted / top), axis=-1)
    columns = columns / scatter[:, None]
    # One more equation, weak, keeps the first line steep where few readings lie on it.
    slack_mm = 0.1 * top * _local_compliance(loads, moves).max() + GAUGE_SCATTER_MM
    steep = np.array([0, 1, -_USUAL_COMPLIANCE_RATIO]) / slack_mm
    normal = columns.mT @ columns + np.outer(steep, steep) + 1e-9 * np.eye(3)
    coefficients = np.linalg.solve(normal, columns.mT @ (moves / scatter)[:, None])
    squares = np.sum(((columns @ coefficients)[..., 0] - moves / scatter) ** 2, axis=1)
    coefficients = coefficients[..., 0]
    # The size of the scatter is unknown, and integrated out.
    chance = -0.5 * (len(loads) - 1) * np.log(squares + 0.5) - 0.5 * (coefficients @ steep) ** 2
    chance += _chance_of_second_line(coefficients[:, 1] + coefficients[:, 2], top, stiffness)
    chance += np.log(np.repeat(np.gradient(grid), len(ROUNDINGS)))
    weights = np.exp(chance - chance.max())
    return _Trials(forces, coefficients, squares, weights / weights.sum())


def _chance_of_second_line(stretch_mm: Values, top: float, stiffness: float | None) -> Values:
    """A log prior with heavy tails: it decides only where too few readings follow the knee."""
    usual_mm, spread = (80, 0.8) if stiffness is None else (_USUAL_SOFTENING * top / stiffness, 0.1)
    return -2 * np.log1p((np.log(np.maximum(stretch_mm, 1e-6) / usual_mm) / spread) ** 2 / 3)
