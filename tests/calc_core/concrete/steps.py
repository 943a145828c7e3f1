from calc_core import CATALOGUE, calculate


def varied(name, **changes):
    """The calculation's example with these inputs changed."""
    return calculate(name, {**CATALOGUE[name].example, **changes})


def failed(result):
    return [check.label.en for check in result.checks if check.verdict == "ng"]


def warned(result):
    return [warning.about for warning in result.warnings]
