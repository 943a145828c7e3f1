"""Every calculation by its public name. The command, the API and the sheets derive from this."""

from collections.abc import Mapping
from types import MappingProxyType

from calc_core.cost.lcc import LCC
from calc_core.cost.survey import SURVEY_COST
from calc_core.declaration import Calculation, CalculationError
from calc_core.maintenance.jack_limit import JACK_LIMIT
from calc_core.maintenance.retension import RETENSION
from calc_core.maintenance.stage import LIFTOFF_STAGE
from calc_core.sheet import Result
from calc_core.text import Text

CATALOGUE: Mapping[str, Calculation] = MappingProxyType(
    {each.name: each for each in (LIFTOFF_STAGE, JACK_LIMIT, RETENSION, SURVEY_COST, LCC)}
)


def find(name: str) -> Calculation:
    if name not in CATALOGUE:
        cause = Text(
            "No such calculation. Choose from: {names}", "この計算はありません。候補: {names}"
        )
        raise CalculationError((name, cause.format(names=", ".join(CATALOGUE))))
    return CATALOGUE[name]


def calculate(name: str, values: object) -> Result:
    """Runs a calculation on a mapping of its inputs, or raises `CalculationError`."""
    return find(name).run(values)
