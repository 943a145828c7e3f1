"""Made-up jack records with a known answer. Nothing here comes from the method under test."""

from typing import NamedTuple

import numpy as np

from calc_core.specs import EHD_SPECS

# How far past lift-off a load x counts as, for a knee rounded over w.
KNEES = (
    lambda x, w: np.where(abs(x) < w, (x + w) ** 2 / (4 * w), np.maximum(x, 0)),
    lambda x, w: (x + np.hypot(x, w)) / 2,
    lambda x, w: w * np.logaddexp(0, x / w),
)


class Test(NamedTuple):
    loads: list[float]
    moves: list[float]
    stiffness: float
    force: float


def jack_test(rng, outcome, forces=(0.3, 0.93), load_noise=0.0, steps=(16, 40)) -> Test:
    """`forces` and `load_noise` are shares of the highest load."""
    spec = list(EHD_SPECS.values())[rng.integers(len(EHD_SPECS))]
    length = np.exp(rng.uniform(np.log(4), np.log(40)))
    stiffness = spec.area_mm2 * 0.195 / length
    second = stiffness * length / (length + rng.uniform(0, 2)) * rng.uniform(0.95, 1.1)
    top = 0.9 * spec.yield_kn
    first = top / rng.uniform(0.8, 4)
    force = top * (rng.uniform(1.1, 1.3) if outcome == "not_lifted" else rng.uniform(*forces))
    knee, width = KNEES[rng.integers(3)], force * rng.uniform(0.001, 0.025)
    slack, seated = rng.uniform(0, 1.5), top * rng.uniform(0.05, 0.2)
    is_abrupt = rng.random() < 0.5

    def move(load):
        seating = min(1, load / seated) if is_abrupt else 1 - np.exp(-2 * load / seated)
        lift = (1 / second - 1 / first) * knee(load - force, width)
        return load / first + slack * seating + lift

    bottom = top * rng.uniform(0, 0.12)
    record = []
    if rng.random() < 0.5:
        peak = min(0.95 * top, force * rng.uniform(0.4, 1.1))
        rise = np.linspace(bottom, peak, rng.integers(2, 7))
        record += [(load, move(load)) for load in rise]
        record += [(load, move(load) + 0.1) for load in rise[-2:0:-2]]
    shift = rng.uniform(0, 0.3) if record else 0
    # A slip comes before lift-off as often as after.
    end = top * rng.uniform(0.4, 1) if outcome == "slipped" else top
    for load in np.linspace(bottom, end, rng.integers(steps[0], steps[1] + 1)):
        for held in range(rng.integers(2, 5) if rng.random() < 0.2 else 1):
            shift += rng.uniform(0, 0.03) if held else 0
            record.append((load, move(load) + shift))
    if outcome == "slipped":
        count, run = rng.integers(2, 9), rng.uniform(3, 30)
        loss = rng.choice([0, rng.uniform(0, 0.3)])
        for share in np.arange(1, count + 1) / count:
            record.append((end * (1 - loss * share), move(end) + shift + run * share))
    if rng.random() < 0.7:
        peak, reached = record[-1]
        for load in np.linspace(peak, bottom, rng.integers(3, 9))[1:]:
            record.append((load, reached - 0.85 * (move(peak) - move(load))))
    loads, moves = np.array(record).T
    loads = np.maximum(0, loads + rng.normal(0, load_noise * top, len(loads)))
    moves = moves + rng.normal(0, 0.03, len(moves)) + rng.choice([0, rng.uniform(-20, 50)])
    return Test(loads.round(1).tolist(), moves.round(2).tolist(), stiffness, force)
