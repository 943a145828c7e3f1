"""100,000 draws of six options against bare NumPy: `python benchmarks/monte_carlo.py`."""

import time
from collections.abc import Callable

import numpy as np

from calc_core.cost.scenario import SCENARIO
from calc_core.cost.uncertainty import DRIVERS

DRAWS, YEARS, LIMIT = 100_000, 50, 5
HEADS = ("C", "W5", "W1", "W1G", "G", "conventional_wedge")

# Every driver is drawn, and fitted lives put a cost in every year. The prices are made up.
_LIFE = {"scale_years": 12, "shape": 2}
_RANGES = {driver: {"low": 0.8, "likeliest": 1, "high": 1.3} for driver in DRIVERS} | {
    "discount_rate": {"low": 0.01, "likeliest": 0.04, "high": 0.05},
    "wage_growth": {"low": 0, "likeliest": 0.01, "high": 0.02},
}
_OPTION = {"price_per_anchor_yen": 300_000, "ageing": {"grease": _LIFE, "corrosion": _LIFE}}
_TERMS = {
    "anchors": 100,
    "service_years": YEARS,
    "rates": {"own_prices": {"access_yen": 100_000, "corrosion_repair_yen": 50_000}},
    "options": [{"head": head, **_OPTION} for head in HEADS],
    "uncertainty": {"draws": DRAWS, "ranges": _RANGES},
}


def _bare(flows: np.ndarray) -> None:
    """As many random numbers, and one discounted sum for each option and draw."""
    random = np.random.default_rng(1)
    drawn = [random.triangular(*each.values(), DRAWS) for each in _RANGES.values()]
    np.exp(np.outer(-np.log1p(drawn[0]), np.arange(YEARS + 1))) @ flows


def _cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def measure() -> float:
    """The whole scenario's CPU time over bare NumPy's; of each, the least of five in turn."""
    plain = SCENARIO.run(_TERMS | {"uncertainty": None}).model_dump()
    flows = np.array([each["by_year_yen"] for each in plain["options"]]).T
    pairs = [
        (_cpu_seconds(lambda: SCENARIO.run(_TERMS)), _cpu_seconds(lambda: _bare(flows)))
        for _round in range(5)
    ]
    ours, bare = np.min(pairs, axis=0)
    return float(ours / bare)


if __name__ == "__main__":
    print(f"{measure():.2f} times bare NumPy (limit {LIMIT})")
