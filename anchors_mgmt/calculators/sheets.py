"""A calculation's inputs and outputs as labelled lines, and its sheet as a PDF."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from pydantic import BaseModel

from anchors_mgmt.reports.pdf import render_pdf
from anchors_mgmt.ui.filters import local, number
from calc_core.declaration import Calculation, labels_of
from calc_core.heads import Head
from calc_core.specs import Spec
from calc_core.text import Text


class Line(NamedTuple):
    label: str
    value: str
    unit: str


def lines_of(record: BaseModel, calculation: Calculation, prefix: str = "") -> Iterator[Line]:
    for name, (text, unit) in labels_of(type(record)).items():
        label, value = prefix + local(text), getattr(record, name)
        if isinstance(value, dict):
            for key, each in value.items():
                yield Line(f"{label}: {_shown(key, calculation)}", _shown(each, calculation), unit)
        elif _is_group(value):
            yield from lines_of(value, calculation, f"{label}: ")
        elif isinstance(value, list) and value and _is_group(value[0]):
            for position, each in enumerate(value, 1):
                yield from lines_of(each, calculation, f"{label} {position}: ")
        else:
            yield Line(label, _shown(value, calculation), unit)


def _is_group(value: Any) -> bool:
    return isinstance(value, BaseModel) and not isinstance(value, Spec | Head)


def _shown(value: Any, calculation: Calculation) -> str:
    match value:
        case Spec():
            return value.spec or f"T_us {number(value.ultimate_kn)}, T_ys {number(value.yield_kn)}"
        case Head():
            return local(value.name)
        case Text():
            return local(value)
        case bool():
            return _("Yes") if value else _("No")
        case list():
            return " / ".join(_shown(each, calculation) for each in value)
        case str() if value in calculation.words:
            return local(calculation.words[value])
        case int() | float() | None:
            return number(value)
    return str(value)


def sheet_of(calculation: Calculation, values: object) -> dict[str, Any]:
    result = calculation.run(values)
    return {
        "calculation": calculation,
        "inputs": list(lines_of(calculation.input_type.model_validate(values), calculation)),
        "outputs": list(lines_of(result, calculation)),
        "result": result,
    }


def sheets_pdf(calculation: Calculation, cases: Sequence[object]) -> bytes:
    sheets = [sheet_of(calculation, values) for values in cases]
    return render_pdf("calculators/sheet_pdf.html", {"calculation": calculation, "sheets": sheets})
