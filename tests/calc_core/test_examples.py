import json
import re
from pathlib import Path

import pytest

from calc_core import CATALOGUE, calculate

EXAMPLES = [
    example
    for path in sorted(Path(__file__).parent.glob("examples/*.json"))
    for example in json.loads(path.read_text())
]


def assert_holds(actual, expected, tolerance):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(actual[key], value, tolerance)
    elif isinstance(expected, str | bool | None):
        assert actual == expected
    else:
        assert actual == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda each: each["calc"])
def test_a_worked_example_is_reproduced(example):
    result = calculate(example["calc"], example["input"]).model_dump(mode="json")
    assert_holds(result, example["expect"], example["rel_tol"])


def test_every_calculation_has_a_worked_example():
    assert {each["calc"] for each in EXAMPLES} == set(CATALOGUE)


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_step_has_its_clause_and_both_languages(name):
    working = calculate(name, CATALOGUE[name].example).working
    assert working
    for step in working:
        assert step.clause
        assert not re.search("[ぁ-ヿ一-鿿]", step.label.en)
        assert not step.label.ja.isascii()
        assert "{" not in step.substituted
