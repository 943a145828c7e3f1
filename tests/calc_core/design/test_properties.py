"""What holds for every design calculation, whatever it is given."""

import json
import math
import random
import re

import pytest

from calc_core import CalculationError
from calc_core.declaration import labels_of
from calc_core.design.catalogue import CALCULATIONS
from calc_core.sheet import Result

each_calculation = pytest.mark.parametrize("calculation", CALCULATIONS, ids=lambda each: each.name)


def shaken(value, chance, wild):
    if isinstance(value, dict):
        return {key: shaken(each, chance, wild) for key, each in value.items()}
    if isinstance(value, list):
        return [shaken(each, chance, wild) for each in value]
    if isinstance(value, str) or chance.random() < 0.6:
        return value
    if chance.random() < wild:
        return chance.choice([0, -1, 90, 1e-300, 1e-9, 1e4, 1e300])
    scaled = value * 2 ** chance.uniform(-1.5, 1.5)
    return round(scaled) if isinstance(value, int) and value > 2 else scaled


@each_calculation
def test_any_input_gives_finite_numbers_or_a_refusal(calculation):
    chance, answered = random.Random(3), 0
    for case in range(120):
        try:
            result = calculation.run(shaken(dict(calculation.example), chance, case % 2 * 0.3))
        except CalculationError as error:
            assert error.problems
        else:
            json.dumps(result.model_dump(), allow_nan=False)
            answered += 1
    assert answered >= 5


@each_calculation
def test_every_input_and_output_has_a_label(calculation):
    for model in (calculation.input_type, calculation.result_type):
        assert set(labels_of(model)) == set(model.model_fields) - set(Result.model_fields)


def as_python(formula):
    for printed, python in (
        (r"(?<=\d),(?=\d{3})", ""),
        (r"\|([^|]+)\|", r"abs(\1)"),
        (r"sin² ([\d.]+)", r"sin(\1)**2"),
        (r"(sin|cos|tan|√) ?([\d.]+)", r"\1(\2)"),
    ):
        formula = re.sub(printed, python, formula)
    signs = {"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⌈": "ceil(", "⌉": ")"}
    return formula.replace("tan⁻¹", "atan").translate(str.maketrans(signs | {"√": "sqrt"}))


@each_calculation
def test_a_checker_with_a_calculator_gets_each_printed_result(calculation):
    known = {name: getattr(math, name) for name in ("ceil", "sqrt", "exp")}
    for name in ("sin", "cos", "tan"):
        known[name] = lambda angle, name=name: getattr(math, name)(math.radians(angle))
    known |= {"π": math.pi, "atan": lambda ratio: math.degrees(math.atan(ratio))}
    for step in calculation.run(calculation.example).working:
        # Not roots, look-ups or sums.
        if not re.search(r"P:|f\(|Φ|Σ", step.substituted):
            by_hand = eval(as_python(step.substituted), known)
            assert by_hand == pytest.approx(step.value, rel=0.005), step.symbol
