"""Whether more money ever gives a worse estate: `python -m benchmarks.long_life [ESTATES]`.

`measure` is the part `plan` of `python -m benchmarks`.
"""

import sys
import time
from collections import Counter

import numpy as np

from calc_core.cost.long_life.results import STRATEGIES
from calc_core.cost.long_life.simulation import MEASURES, Simulation
from tests.calc_core.cost.plan_by_hand import made_up_estate

YEARS, CAPS = 30, 20


def measure() -> dict[str, float]:
    """Processor and database time are both in it, in one process."""
    from benchmarks.estate import operator
    from inspections.assessment.sweep import mark_outdated, reassess_outdated
    from inspections.models import SiteStatus
    from lcc.writes import make_study

    started = time.perf_counter()
    mark_outdated(SiteStatus.objects.all())
    reassess_outdated()
    reassessed = time.perf_counter()
    prices = {"monitor_yen": 5e4, "action_yen": 2e5, "urgent_yen": 8e5, "conversion_yen": 5e4}
    terms = {"years": 50, "cap_yen": 10**9, "prices": prices}
    make_study(operator(), {"kind": "plan", "name": "Plan", "terms": terms})
    return {"reassessing": reassessed - started, "plan": time.perf_counter() - reassessed}


def main(estates: int) -> None:
    worse: Counter[str] = Counter()
    most = dict.fromkeys(("over the plan", "become urgent", "in one year"), 0.0)
    for seed in range(estates):
        simulation = Simulation(*made_up_estate(seed, YEARS, most_sites=6), YEARS)
        for strategy in STRATEGIES:
            peak = simulation.run(strategy, [None] * YEARS).yen.sum((1, 2)).max()
            caps = peak * np.geomspace(0.03, 1, CAPS + 1)
            runs = [simulation.run(strategy, [cap] * YEARS) for cap in caps]
            in_need = np.array([run.conditions[:, 2:4].sum(1) for run in runs])
            failures = [run.anchors[:, MEASURES.index("expected_urgent")].sum() for run in runs]
            for name, harm in zip(most, (in_need.mean(1), failures, in_need), strict=True):
                rises = np.diff(harm, axis=0).reshape(CAPS, -1).max(1)
                worse[name] += int((rises > 1e-6).sum())
                most[name] = max(most[name], rises.max())
    print(
        f"Of {estates * len(STRATEGIES) * CAPS:,} rises of the cap, those that leave more anchors"
    )
    for name, anchors in most.items():
        what = "that become urgent" if name == "become urgent" else f"needing action {name}"
        print(f"  {what}: {worse[name]}, by at most {anchors:.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
