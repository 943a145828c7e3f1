"""A result's working, checks and warnings. Pages and PDFs only print these."""

import re
from typing import Any, Literal, SupportsFloat

from calc_core.drawing import Drawing
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.symbols import Symbol, Symbols, symbols_in
from calc_core.text import Text, prefixed

OWN_RULE = "own rule"

_SYMBOL = re.compile(r"\{([^}]+)\}")


class Step(Record):
    label: Text
    symbol: str
    formula: str
    substituted: str
    value: float
    unit: str
    clause: str
    own_rule: bool
    # Which of the calculations joined by `Sheet.include` it comes from.
    part: Text | None = None
    # The symbols that the sheet first uses here, other than earlier steps' results.
    where: list[Symbol] = []


class Check(Record):
    label: Text
    demand: float
    capacity: float
    unit: str
    ratio: float | None
    verdict: Literal["ok", "ng"]
    clause: str
    part: Text | None = None


class Caution(Record):
    about: str
    message: Text


class Result(Record):
    working: list[Step] = []
    checks: list[Check] = []
    warnings: list[Caution] = []
    drawings: list[Drawing] = []


def figure(value: SupportsFloat) -> str:
    """A number as a sheet prints it: grouped, to three decimals, four digits if smaller."""
    number = float(value)
    if 0 < abs(number) < 1:
        return f"{number:.4g}"
    return f"{number + 0.0:,.3f}".rstrip("0").rstrip(".")


class Sheet:
    """Collects the working of one calculation. A formula names known symbols in braces."""

    def __init__(self, meanings: Symbols | None = None, /, **symbols: SupportsFloat) -> None:
        self._symbols = symbols
        self._meanings = meanings or {}
        self._explained: set[str] = set()
        self._working: list[Step] = []
        self._checks: list[Check] = []
        self._warnings: list[Caution] = []
        self._drawings: list[Drawing] = []

    def given(self, **symbols: SupportsFloat) -> None:
        self._symbols.update(symbols)

    def step(
        self, label: Text, equation: str, value: SupportsFloat, unit: str, clause: str
    ) -> float:
        """Records `equation` ("P = 0.9 × {T_ys}") and makes its symbol known to later steps."""
        symbol, formula = equation.split(" = ", 1)
        plain = _SYMBOL.sub(r"\1", formula)
        self._working.append(
            Step(
                label=label,
                symbol=symbol,
                formula=plain,
                substituted=_SYMBOL.sub(self._substitute, formula),
                value=float(value),
                unit=unit,
                clause=clause,
                own_rule=clause == OWN_RULE,
                where=self._explain(plain),
            )
        )
        self._explained.add(symbol)
        self._symbols[symbol] = value
        return float(value)

    def check(self, label: Text, demand: float, capacity: float, unit: str, clause: str) -> bool:
        holds = not exceeds(demand, capacity)
        self._checks.append(
            Check(
                label=label,
                demand=demand,
                capacity=capacity,
                unit=unit,
                ratio=demand / capacity if capacity > 0 else None,
                verdict="ok" if holds else "ng",
                clause=clause,
            )
        )
        return holds

    def warn(self, about: str, message: Text) -> None:
        self._warnings.append(Caution(about=about, message=message))

    def draw(self, drawing: Drawing) -> None:
        self._drawings.append(drawing)

    def include(self, part: Text, result: Result) -> None:
        """Takes in another calculation's whole sheet, under the heading `part`."""
        self._working += [each.model_copy(update={"part": part}) for each in result.working]
        self._checks += [each.model_copy(update={"part": part}) for each in result.checks]
        for each in result.warnings:
            self.warn(each.about, prefixed(part, each.message))
        for drawing in result.drawings:
            self.draw(drawing.model_copy(update={"title": prefixed(part, drawing.title)}))

    def parts(self) -> dict[str, Any]:
        return {
            "working": self._working,
            "checks": self._checks,
            "warnings": self._warnings,
            "drawings": self._drawings,
        }

    def _explain(self, formula: str) -> list[Symbol]:
        new = []
        for symbol in symbols_in(formula, self._meanings, self._explained):
            if symbol.name not in self._explained:
                self._explained.add(symbol.name)
                new.append(symbol)
        return new

    def _substitute(self, match: re.Match[str]) -> str:
        value = self._symbols[match[1]]
        return f"({figure(value)})" if float(value) < 0 else figure(value)


def joined(*sheets: Result | Sheet) -> dict[str, Any]:
    """The parts of one result that has all these sheets in turn, under no heading."""
    results = [Result(**each.parts()) if isinstance(each, Sheet) else each for each in sheets]
    return {
        part: [item for each in results for item in getattr(each, part)]
        for part in Result.model_fields
    }
