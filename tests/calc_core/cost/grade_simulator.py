"""Made-up pairs of inspections, from drawn waiting times and not from the model's formulas."""

import numpy as np

HAZARDS = (0.08, 0.12, 0.12, 0.2)


def simulated(count, seed, sites=0, spread=0.0, hazards=HAZARDS):
    """An input of `condition-forecast`. Sites differ in size, and in speed by `spread`."""
    draw = np.random.default_rng(seed)
    sizes = draw.lognormal(0, 0.7, sites or 1)
    site = draw.choice(len(sizes), count, p=sizes / sizes.sum())
    speed = draw.lognormal(-(spread**2) / 2, spread, len(sizes))[site]
    gaps, before = draw.uniform(1, 8, count), draw.integers(0, len(hazards), count)
    waits = draw.exponential(size=(count, len(hazards))) / np.outer(speed, hazards)
    waits[np.arange(len(hazards)) < before[:, None]] = 0
    after = (waits.cumsum(axis=1) < gaps[:, None]).sum(axis=1)
    pairs = [
        {"years": gap, "from_grade": first, "to_grade": second, "site": name if sites else None}
        for gap, first, second, name in zip(
            gaps.tolist(), before.tolist(), after.tolist(), site.tolist(), strict=True
        )
    ]
    start = [100] + [0] * len(hazards)
    return {"grades": len(start), "pairs": pairs, "start_counts": start, "years": 10}
