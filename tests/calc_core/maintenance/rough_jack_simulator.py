"""Made-up lift-off tests as rough as a slope makes them. Nothing here comes from the method.

The head moves by the stretch of the rig, the settling of the ground and the stretch of each strand
that has lifted. An effect changes one of these, or the way in which they are read and written down.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from calc_core import CalculationError, calculate
from calc_core.specs import EHD_SPECS

SPECS = [spec for spec in EHD_SPECS.values() if 2 <= spec.strands <= 8]
EFFECTS = (
    "soft_ground",
    "ram_stroke",
    "typo",
    "uneven_strands",
    "gauge_zeroed",
    "coarse_steps",
    "jack_friction",
    "creep",
    "stuck_head",
)
PULL_OUTS = ("sudden_pull_out", "gradual_pull_out")


class Test(NamedTuple):
    given: dict
    force: float


def rough_test(rng, *effects) -> Test:
    spec = SPECS[rng.integers(len(SPECS))]
    length = round(np.exp(rng.uniform(np.log(5), np.log(30))), 1)
    design = spec.ultimate_kn * rng.uniform(0.42, 0.6)
    force = min(design * rng.uniform(0.55, 1.25), 0.78 * spec.yield_kn)
    top = min(max(1.2 * design, force * rng.uniform(1.12, 1.3)), 0.9 * spec.yield_kn)
    if "gradual_pull_out" in effects:
        force = min(force, 0.75 * top)
    loads = np.linspace(0.1 * top, top, rng.integers(12, 25))
    if "coarse_steps" in effects:
        loads = np.linspace(0.1 * top, top, rng.integers(8, 16))
        force = min(top - (loads[1] - loads[0]) * rng.uniform(0.4, 2), 0.97 * top)
    # The bond zone stretches too.
    tendon = (length + rng.uniform(0.2, 1.4)) / (spec.area_mm2 * 0.195)
    head = _head(rng, effects, spec, force, top, tendon)

    friction = rng.uniform(0.01, 0.04) if "jack_friction" in effects else 0
    moves = head(loads * (1 - friction) * rng.normal(1, 0.003, len(loads)))
    if "gradual_pull_out" in effects:
        moves += _giving_way(rng, loads, force, tendon)
    if "creep" in effects:
        loads, moves = _with_holds(rng, loads, moves, force)
    if "sudden_pull_out" in effects:
        loads, moves = _let_go(rng, loads, moves)
    elif rng.random() < 0.3:
        back = top * np.array([0.8, 0.55, 0.3, 0.1])
        eased = moves[-1] - 0.9 * (head(loads[-1:]) - head(back * (1 + friction)))
        loads, moves = np.append(loads, back), np.append(moves, eased)
    loads, moves = _written_down(rng, effects, loads, moves)
    given = {
        "spec": spec.spec,
        "design_force_kn": round(design, 1),
        "free_length_m": length,
        "bond_length_m": 10,
        "bond_diameter_mm": 135,
        "ground_friction_mpa": 1.0,
        "readings": [
            {"load_kn": load, "displacement_mm": move}
            for load, move in zip(loads, moves, strict=True)
        ],
    }
    return Test(given, force)


def _head(rng, effects, spec, force, top, tendon):
    """The head's displacement as a function of the load."""
    rig = rng.uniform(0.4, 2) / top
    if "ram_stroke" in effects:
        rig += rng.uniform(0.6, 2.2) / (spec.area_mm2 * 0.195)
    settling = rng.uniform(2, 12) if "soft_ground" in effects else 0
    power = rng.uniform(1.2, 2.2)
    spread = rng.uniform(0.08, 0.2) if "uneven_strands" in effects else 0.015
    shares = 1 + rng.uniform(-spread, spread, spec.strands)
    lifts_at = force * shares / shares.mean()
    breaks_free = force * rng.uniform(1.02, 1.08) if "stuck_head" in effects else 0

    def head(loads):
        lifted = np.maximum(loads[:, None] - lifts_at, 0).mean(axis=1) * (loads > breaks_free)
        return rig * loads + settling * (loads / top) ** power + tendon * lifted

    return head


def _giving_way(rng, loads, force, tendon):
    """Friction fails along the bond zone, until the anchor is 2 to 10 times as soft."""
    start = force + (loads[-1] - force) * rng.uniform(0.1, 0.7)
    span, power = loads[-1] - start, rng.uniform(1, 3)
    return (
        rng.uniform(1, 9) * tendon * span / power * (np.maximum(loads - start, 0) / span) ** power
    )


def _let_go(rng, loads, moves):
    """The bond breaks, before lift-off or after, and the load stalls or drops."""
    end, count = rng.integers(len(loads) // 2, len(loads) + 1), rng.integers(1, 5)
    shares = np.arange(1, count + 1) / count
    loss = rng.choice([rng.uniform(-0.005, 0.02), rng.uniform(0.05, 0.5)])
    return (
        np.append(loads[:end], loads[end - 1] * (1 - loss * shares)),
        np.append(moves[:end], moves[end - 1] + rng.uniform(4, 40) * shares),
    )


def _with_holds(rng, loads, moves, force):
    """Each held load is read at 1, 2 and 5 minutes. A lifted head creeps by the log of time."""
    per_tenfold, share = rng.uniform(0.1, 1), rng.uniform(0.2, 1)
    record, crept = [], 0
    for load, move in zip(loads, moves, strict=True):
        minutes = [1, 2, 5] if load == loads[-1] or rng.random() < share else [1]
        creep = per_tenfold * (load / loads[-1] if load > force else 0.05) * np.log10(minutes)
        record += [(load, move + crept + each) for each in creep]
        crept += creep[-1]
    return np.array(record).T


def _written_down(rng, effects, loads, moves):
    moves = moves + rng.normal(0, 0.03, len(moves))
    if "gauge_zeroed" in effects:
        at = rng.integers(2, loads.argmax())
        # Between two readings, or just before one, which then reads nought.
        moves[at:] -= moves[at - rng.integers(2)]
    if "ram_stroke" in effects:
        mark = rng.choice([0.5, 1])
        moves = np.round(moves / mark) * mark
    columns = loads.round(1).tolist(), moves.round(2).tolist()
    if "typo" in effects:
        column, at = rng.integers(2), rng.integers(len(loads))
        columns[column][at] = _mistyped(rng, f"{abs(columns[column][at]):.{column + 1}f}")
    return columns


def _mistyped(rng, text):
    """A slipped decimal point, two digits swapped, or one wrong digit."""
    kind, letters = rng.integers(3), list(text)
    if kind == 0:
        return float(text) * float(rng.choice([0.1, 10]))
    first, second = [at for at, letter in enumerate(text) if letter != "."][rng.integers(2) :][:2]
    if kind == 1:
        letters[first], letters[second] = letters[second], letters[first]
    else:
        letters[first] = str((int(letters[first]) + rng.choice([1, 2, 3, 9])) % 10)
    return float("".join(letters))


def verdict(test: Test) -> str:
    """What `liftoff-curve` makes of a test. A refusal goes back to a person, as a review does."""
    try:
        result = calculate("liftoff-curve", test.given)
    except CalculationError:
        return "review"
    if result.outcome == "slipped":
        return "slipped"
    if result.needs_review:
        return "review"
    is_close = abs((result.liftoff_force_kn or 0) / test.force - 1) <= 0.05
    return "right" if is_close else "wrong"


def verdicts(count, *effects, mixed=0, seed=1) -> Counter:
    """The share of each verdict, with `mixed` more effects drawn for each test."""
    rng = np.random.default_rng(seed)
    tally = Counter(
        verdict(rough_test(rng, *effects, *rng.choice(EFFECTS, mixed, replace=False)))
        for _ in range(count)
    )
    return Counter({name: number / count for name, number in tally.items()})
