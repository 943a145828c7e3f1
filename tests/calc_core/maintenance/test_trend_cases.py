"""Made-up series from a simulator that is not this project's."""

import csv
import json
from datetime import date
from pathlib import Path

import pytest

from calc_core import calculate
from calc_core.maintenance.force_change import lasting_change
from calc_core.maintenance.trend_fit import fit_trend

CASES = Path(__file__).parents[2] / "cases" / "trends"


def run(name):
    return calculate("force-trend", json.loads((CASES / f"{name}.json").read_text()))


def cell(name, installed_on):
    rows = list(csv.DictReader((CASES / f"{name}.csv").read_text().splitlines()))
    return (
        [(date.fromisoformat(row["measured_at"][:10]) - installed_on).days for row in rows],
        [float(row["force_kn"]) for row in rows],
        [float(row["temperature_c"]) if "temperature_c" in row else None for row in rows],
    )


@pytest.mark.parametrize("name", ["settled_with_seasons", "passing_rain"])
def test_seasons_and_rain_raise_no_alarm(name):
    result = run(name)
    assert (result.trend, result.marked_change) == ("stable", False)
    assert "trend" not in {warning.about for warning in result.warnings}


@pytest.mark.parametrize("name", ["lasting_step", "yearly_steps"])
def test_steps_are_marked_and_rising(name):
    result = run(name)
    assert (result.trend, result.marked_change) == ("rising", True)


def test_a_cell_that_steps_in_a_week_has_changed():
    change = lasting_change(*cell("cell_step", date(2010, 4, 1)))
    assert change[1:] == pytest.approx((390, 490), abs=1)


def test_a_cell_that_steps_each_year_has_changed_and_is_rising():
    series = cell("cell_ratchet", date(2005, 4, 1))
    change = lasting_change(*series)
    assert change.after_kn > 426 > 389 > change.before_kn
    assert fit_trend(*series).trend == "rising"


def test_a_settled_cell_with_seasons_has_not_changed():
    series = cell("cell_season", date(2005, 4, 1))
    assert (lasting_change(*series), fit_trend(*series).trend) == (None, "stable")
