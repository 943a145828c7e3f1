"""Every calculation by its public name. The command, the API and the sheets derive from this."""

from collections.abc import Mapping
from types import MappingProxyType

from calc_core.concrete import catalogue as concrete
from calc_core.cost import catalogue as cost
from calc_core.declaration import Calculation, CalculationError
from calc_core.design import catalogue as design
from calc_core.girder import catalogue as girder
from calc_core.maintenance import catalogue as maintenance
from calc_core.sheet import Result
from calc_core.text import Text

GROUPS: tuple[tuple[Text, tuple[Calculation, ...]], ...] = (
    (Text("Maintenance", "維持管理"), maintenance.CALCULATIONS),
    (Text("Life-cycle cost", "ライフサイクルコスト"), cost.CALCULATIONS),
    (Text("Design and construction", "設計・施工"), design.CALCULATIONS),
    (Text("Anchors in concrete", "あと施工アンカー"), concrete.CALCULATIONS),
    (Text("Girder bearings", "桁の支承"), girder.CALCULATIONS),
)

CATALOGUE: Mapping[str, Calculation] = MappingProxyType(
    {each.name: each for _title, calculations in GROUPS for each in calculations}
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
