"""Prints how often the force methods are right on simulated records.

python -m benchmarks.force_accuracy [RECORDS]
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from calc_core import CalculationError
from calc_core.maintenance.curve_fit import read_curve
from calc_core.maintenance.force_change import lasting_change
from calc_core.maintenance.trend_fit import fit_trend
from tests.calc_core.maintenance import cell_simulator as cells
from tests.calc_core.maintenance.jack_simulator import jack_test
from tests.calc_core.maintenance.second_cell_simulator import second_cell_record
from tests.calc_core.maintenance.series_simulator import force_series

CURVES: dict[str, dict[str, Any]] = {
    "Lift-off at 30–93% of the highest load": {"outcome": "lifted"},
    "The same, 0.3% noise in the load": {"outcome": "lifted", "load_noise": 0.003},
    "The same, 8–15 steps": {"outcome": "lifted", "steps": (8, 15)},
    "Lift-off at 15–30%": {"outcome": "lifted", "forces": (0.15, 0.3)},
    "Lift-off at 93–98%": {"outcome": "lifted", "forces": (0.93, 0.98)},
    "Straight": {"outcome": "not_lifted", "load_noise": 0.003},
    "Slipping": {"outcome": "slipped", "load_noise": 0.003},
}
SERIES: dict[str, dict[str, Any]] = {
    "Monthly, with temperature": {"every_days": 30.4, "has_temperature": True},
    "Monthly, season but no temperature": {"every_days": 30.4},
    "Monthly, no season": {"every_days": 30.4, "has_season": False},
    "Monthly, noise with 90 days' memory": {"every_days": 30.4, "memory_days": 90},
    "Daily, with temperature": {"every_days": 1, "has_temperature": True},
    "Daily, noise with 30 days' memory": {"every_days": 1, "memory_days": 30},
    "Quarterly": {"every_days": 91.3},
    "Yearly": {"every_days": 365.25},
    "3–6 lift-offs, with temperature": {"every_days": None, "has_temperature": True},
    "3–6 lift-offs, season but no temperature": {"every_days": None},
    "3–6 lift-offs, no season": {"every_days": None, "has_season": False},
}
Simulator = Callable[[np.random.Generator], cells.Cell]
_rainy = partial(cells.cell_record, has_rain=True)
CELLS: dict[str, Simulator] = {
    "Seasons": cells.cell_record,
    "Seasons and rain": _rainy,
    "The same, the first 4–12 months": partial(_rainy, years=(1 / 3, 1)),
    "A lasting step": partial(_rainy, movement=cells.lasting_step),
    "A yearly ratchet": partial(_rainy, movement=cells.yearly_ratchet),
    "A steady rise": partial(_rainy, movement=cells.steady_rise),
    "A late steady loss": partial(_rainy, movement=cells.late_loss),
    **{
        f"Second simulator: {kind}": partial(second_cell_record, kind=kind)
        for kind in ("season", "rain", "step", "ratchet", "rise")
    },
}


def curve_rates(count: int, options: dict[str, Any], has_hint: bool) -> list[float]:
    """The shares that are right, and that are wrong without a warning."""
    rng, right, silent = np.random.default_rng(1), 0, 0
    for _ in range(count):
        test = jack_test(rng, **options)
        try:
            read = read_curve(test.loads, test.moves, test.stiffness if has_hint else None)
        except CalculationError:
            continue
        is_right = read.outcome == options["outcome"] and (
            read.force_kn is None or abs(read.force_kn / test.force - 1) <= 0.02
        )
        right += is_right
        silent += not (is_right or read.doubts)
    return [right / count, silent / count]


def series_rates(count: int, options: dict[str, Any]) -> list[float]:
    """The shares of outcomes covered, of rises found, and of false alarms."""
    rng, tally = np.random.default_rng(1), np.zeros(3)
    for _ in range(count):
        quiet, moving = (force_series(rng, rise=rise, **options) for rise in (0, 0.02))
        fit, other = fit_trend(*quiet[:3]), fit_trend(*moving[:3])
        assert fit and other
        _, low, high = fit.forecast(quiet.later_day)
        tally += (low <= quiet.later_force <= high, other.trend == "rising", fit.trend == "rising")
    return list(tally / count)


def cell_rates(count: int, simulator: Simulator) -> list[float]:
    """The shares with a marked change, with that or a rise, and with their outcome covered."""
    rng, tally = np.random.default_rng(1), np.zeros(3)
    for _ in range(count):
        cell = simulator(rng)
        fit, is_marked = fit_trend(*cell[:3]), lasting_change(*cell[:3]) is not None
        assert fit
        _, low, high = fit.forecast(cell.later_day)
        tally += (is_marked, is_marked or fit.trend == "rising", low <= cell.later_force <= high)
    return list(tally / count)


def print_row(name: str, shares: list[float]) -> None:
    print(f"| {name} |", *(f"{share:.1%} |" for share in shares), flush=True)


def main(count: int) -> None:
    print("| Record | Right | Wrong, no warning | Right without A·E/L | Wrong, no warning |")
    for name, options in CURVES.items():
        print_row(name, curve_rates(count, options, True) + curve_rates(count, options, False))
    print("\n| Series | Covered | Rise found | False alarms |")
    for name, options in SERIES.items():
        print_row(name, series_rates(count, options))
    print("\n| Load cell | Marked change | That, or rising | Covered |")
    for name, simulator in CELLS.items():
        print_row(name, cell_rates(count, simulator))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 400)
