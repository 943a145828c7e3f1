"""Prints how well `condition-forecast` does on simulated pairs, or on Ontario's bridges.

python -m benchmarks.condition_forecast [ONTARIO_CSV]
"""

import csv
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from calc_core import calculate
from tests.calc_core.cost.grade_simulator import HAZARDS, simulated

BANDS = (90, 80, 70, 60)
LAST_FITTED_YEAR = 2008
ESTATES = 100
SPREAD = 0.5


def forecast(values: dict[str, Any]) -> Any:
    return calculate("condition-forecast", values)


def bridge_pairs(path: Path) -> Iterator[dict[str, Any]]:
    """Under two rows of headings, a bridge a row, with its index under each year inspected.

    An index of 0 is taken as missing.
    """
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        _, heads, *rows = csv.reader(file)
    for number, row in enumerate(rows):
        looks = sorted(
            (int(head), sum(float(cell) < band for band in BANDS))
            for head, cell in zip(heads, row, strict=False)
            if head.isdigit() and float(cell.strip() or 0) > 0
        )
        for (first, before), (last, after) in pairwise(looks):
            grades = {"from_grade": before, "to_grade": after}
            yield {"years": last - first, **grades, "site": number, "ends_in": last}


def print_back_test(path: Path) -> None:
    given = {"grades": len(BANDS) + 1, "start_counts": [1] + [0] * len(BANDS), "years": 10}
    result = forecast(
        given | {"pairs": list(bridge_pairs(path)), "test_after_year": LAST_FITTED_YEAR}
    )
    print(f"{result.pairs_used} pairs; hazards a year {np.round(result.hazards_per_year, 4)}")
    if test := result.back_test:
        print(f"Counts by grade after {test.fitted_up_to}")
        print(f"  found      {np.round(test.observed_counts)}")
        print(f"  fit        {np.round(test.fit_counts)}, error {test.fit_error:.0f}")
        print(f"  unchanged  {np.round(test.unchanged_counts)}, error {test.unchanged_error:.0f}")
        if test.unchanged_error:
            print(f"The fit has {test.fit_error / test.unchanged_error:.2f} times the error")
    for warning in result.warnings:
        print(warning.message.en)


def coverage(sites: int, names_sites: bool) -> float:
    hits = []
    for seed in range(ESTATES):
        given = simulated(1000, seed, sites, SPREAD)
        for pair in given["pairs"]:
            pair.update(years=round(pair["years"], 1), site=pair["site"] if names_sites else None)
        result = forecast(given)
        ends = zip(result.hazards_low_per_year, HAZARDS, result.hazards_high_per_year, strict=True)
        hits += [low is not None and low <= true <= high for low, true, high in ends]
    return float(np.mean(hits))


def print_simulations() -> None:
    fits = [forecast(simulated(20_000, seed)).hazards_per_year for seed in range(10)]
    worst = np.abs(np.divide(fits, HAZARDS) - 1).max()
    print(f"Worst hazard of ten fits to 20,000 pairs: {worst:.1%} off")
    print("| Sites | Covered, with sites | Without |")
    for sites in (5, 10, 30):
        shares = (coverage(sites, names_sites) for names_sites in (True, False))
        print(f"| {sites} |", " | ".join(f"{share:.0%}" for share in shares), "|")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print_back_test(Path(sys.argv[1]))
    else:
        print_simulations()
