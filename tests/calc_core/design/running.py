import json
from pathlib import Path

import pytest

from calc_core import CATALOGUE, CalculationError, calculate


def case(name):
    return json.loads((Path(__file__).parents[2] / "cases/design" / f"{name}.json").read_text())


def run(name, **changes):
    """The calculation's example with these inputs changed."""
    return calculate(name, {**CATALOGUE[name].example, **changes})


def refused(name, **changes):
    """The inputs that the refusal names."""
    with pytest.raises(CalculationError) as error:
        run(name, **changes)
    return [field for field, _cause in error.value.problems]


def failed(result):
    return [check.label.en for check in result.checks if check.verdict == "ng"]


def warned(result):
    return [warning.about for warning in result.warnings]


def step(result, symbol):
    return next(each.value for each in result.working if each.symbol == symbol)
