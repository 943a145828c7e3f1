import json
import random
import re
from pathlib import Path

import pytest

from calc_core import CATALOGUE, CalculationError, calculate
from calc_core.sources import PUBLISHED_EXAMPLES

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


_NOT_SYMBOLS = "min max sin cos tan exp ln log π Σ f count quantile Pr dP dt i"


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda each: each["calc"])
def test_every_symbol_is_worked_out_or_defined_before_it_is_used(example):
    known = set(_NOT_SYMBOLS.split())
    for step in calculate(example["calc"], example["input"]).working:
        known |= {step.symbol, *(symbol.name for symbol in step.where)}
        names = re.findall(r"[A-Za-zΑ-ω][A-Za-zΑ-ω0-9_∞]*", re.sub(r"\de[+-]", "", step.formula))
        assert [each for each in names if not {each, re.sub(r"\d+$", "i", each)} & known] == []


def test_a_letter_is_defined_once_and_as_its_own_calculation_means_it():
    def meanings(name):
        steps = calculate(name, CATALOGUE[name].example).working
        return [
            (one.meaning.en, one.unit) for step in steps for one in step.where if one.name == "A"
        ]

    assert meanings("retension") == [("tendon's area", "mm²")]
    assert meanings("bearing-body") == [("area of the bearing body", "m²")]


def distorted(value, draw):
    """With about one number in four made tiny, huge, zero or negative."""
    if isinstance(value, dict):
        return {key: distorted(each, draw) for key, each in value.items()}
    if isinstance(value, list):
        return [distorted(each, draw) for each in value]
    if isinstance(value, bool) or not isinstance(value, int | float) or draw.random() > 0.25:
        return value
    return value * draw.choice([0, -1, 1e-300, 1e-9, 0.1, 0.5, 2, 10, 1e9, 1e300])


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", CATALOGUE)
def test_any_numbers_give_a_finite_result_or_a_refusal(name):
    draw = random.Random(name)
    for _ in range(40):
        values = distorted(dict(CATALOGUE[name].example), draw)
        try:
            result = calculate(name, values)
        except CalculationError as error:
            assert error.problems
        else:
            assert json.dumps(result.model_dump(mode="json"), allow_nan=False), values


def test_an_example_called_published_is_in_the_catalogue():
    assert set(PUBLISHED_EXAMPLES) <= set(CATALOGUE)
