"""The workbook's formulas, worked out here, against plans that are made at the same prices."""

import io
import re
from datetime import date
from functools import cache

import openpyxl
import pytest

from inspections.writes.orders import propose_orders
from lcc.long_life.saved import SavedPlan
from lcc.long_life.workbook import plan_workbook

pytestmark = pytest.mark.usefixtures("in_2030")

PRICES = {"monitor_yen": 5e4, "action_yen": 2e5, "urgent_yen": 8e5, "conversion_yen": 6e4}
RATES = {"actions_yen": {"soundness_survey": 40_000}, "own_prices": {"access_yen": 30_000}}
_REFERENCE = re.compile(r"(?:'([^']+)'!)?(\$?[A-Z]\$?\d+(?::\$?[A-Z]\$?\d+)?)")
_FUNCTIONS = {
    "SUM": sum,
    "MAX": max,
    "ROUND": round,
    "SUMIFS": lambda values, *tests: sum(
        value
        for row, value in enumerate(values)
        if all(column[row] == wanted for column, wanted in zip(*[iter(tests)] * 2, strict=True))
    ),
}


def totals(study, **changes):
    """Each strategy's total and last backlog, with the named rows of the summary changed."""
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(SavedPlan(study))))
    for name, used, *_rest in book["Cost summary"].rows:
        used.value = changes.pop(name.value, used.value)
    assert not changes

    @cache
    def value(sheet, place):
        cell = book[sheet][place.replace("$", "")]
        if ":" in place:
            return [value(sheet, each.coordinate) for row in cell for each in row]
        if cell.data_type != "f":
            return cell.value
        python = _REFERENCE.sub(lambda it: f"value({it[1] or sheet!r},{it[2]!r})", cell.value[1:])
        return eval(python, _FUNCTIONS | {"value": value})

    return [value("Cost summary", f"{column}{row}") for row in (2, 3, 4) for column in "BF"]


def planned(study):
    outcomes = [each["outcome"] for each in study.result["strategies"]]
    return [each[name] for each in outcomes for name in ("total_yen", "last_backlog_yen")]


@pytest.fixture
def plan(estate, study):
    findings = ("plate:corrosion", "tendon:broken", "grease:black", "cap:pitted", "none")
    for number, finding in enumerate(findings):
        estate.inspect(estate.anchor(str(number)), date(2026, 5, 1), finding)
    propose_orders(estate.actor, [(estate.find("3"), "replace_cap")], {"estimate_yen": 77_000})
    return lambda rates=RATES, **terms: study(
        "plan", rates, **{"years": 12, "prices": PRICES} | terms
    )


@pytest.mark.parametrize("cap_yen", [None, 0])
def test_changed_prices_give_what_a_plan_at_those_prices_does(plan, cap_yen):
    made = plan(cap_yen=cap_yen)
    assert totals(made) == pytest.approx(planned(made), abs=1)
    changes = {
        "Preventive repair, at monitor (¥)": 9e4,
        "Repair, at needs action (¥)": 3e5,
        "Renewal, at urgent (¥)": 1e6,
        "Conversion of a greased head (¥)": 7e4,
        "Soundness survey": 55_000,
        "Access and traffic control": 45_000,
    }
    rates = {"actions_yen": {"soundness_survey": 55_000}, "own_prices": {"access_yen": 45_000}}
    dearer = plan(rates, cap_yen=cap_yen, prices=dict(zip(PRICES, changes.values(), strict=False)))
    # Each line of each year is rounded to the yen.
    assert totals(made, **changes) == pytest.approx(planned(dearer), abs=30)


def test_a_plan_saved_without_quantities_keeps_its_totals(plan):
    made = plan(cap_yen=100_000)
    years = [year for each in made.result["strategies"] for year in each["years"]]
    for record in (*years, *made.result["payments"], *made.result["work"]):
        for key in ("quantities", "backlog_quantities", "priced_by"):
            record.pop(key, None)
    assert totals(made) == planned(made)
