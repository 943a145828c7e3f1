"""A calculation as it prints. A printout holds its own words, so a stored one never shifts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pydantic import BaseModel

from anchors_mgmt.reports.pdf import render_pdf
from anchors_mgmt.ui.filters import UNKNOWN, amounts, unit_names
from calc_core.declaration import Calculation, labels_of
from calc_core.heads import Head
from calc_core.record import Record
from calc_core.sheet import Result, figure
from calc_core.sources import sources_of
from calc_core.specs import BOND_TYPES, Spec, find_spec
from calc_core.text import Text, prefixed

Words = Mapping[str, Text]

_MOST_COLUMNS = 8
_YES_NO = {True: Text("Yes", "はい"), False: Text("No", "いいえ")}


class Line(Record):
    label: Text
    value: Text


class Block(Record):
    """Labelled values, or a table."""

    title: Text | None = None
    lines: list[Line] = []
    heads: list[Text] = []
    rows: list[list[Text]] = []


class Printout(Record):
    title: Text
    clause: str
    inputs: list[Block]
    outputs: list[Block]
    result: Result
    sources: list[Text]

    @property
    def failed_checks(self) -> int:
        return sum(check.verdict == "ng" for check in self.result.checks)


def printout_of(calculation: Calculation, values: object, result: Result | None = None) -> Printout:
    """Pass `result` if you have it already. Raises `CalculationError`."""
    result = result or calculation.run(values)
    given = calculation.input_type.model_validate(values)
    clauses = [each.clause for each in result.working] + [each.clause for each in result.checks]
    return Printout(
        title=calculation.title,
        clause=calculation.clause,
        inputs=list(_blocks(given, calculation.words)),
        outputs=list(_blocks(result, calculation.words)),
        result=Result(**{name: getattr(result, name) for name in Result.model_fields}),
        sources=sources_of([calculation.clause, *clauses]),
    )


def sheets_pdf(printouts: Sequence[Printout], **context: Any) -> bytes:
    """`context` may give `title`, `subject`, `note`, `organisation` and `printed_on`."""
    sources = dict.fromkeys(source for each in printouts for source in each.sources)
    context = {"printouts": printouts, "sources": list(sources), **context}
    return render_pdf("calculators/sheet_pdf.html", context)


def _blocks(record: BaseModel, words: Words, title: Text | None = None) -> Iterator[Block]:
    lines, inner = [], []
    for name, (label, unit) in labels_of(type(record)).items():
        value, heading = getattr(record, name), prefixed(title, label) if title else label
        if isinstance(value, dict):
            named = [
                Line(label=_shown(key, "", words), value=_shown(each, unit, words))
                for key, each in value.items()
            ]
            inner.append(Block(title=heading, lines=named))
        elif _is_group(value):
            inner += _blocks(value, words, heading)
        elif isinstance(value, list) and value and _is_group(value[0]):
            inner += _rows(value, words, heading)
        elif value is not None or isinstance(record, Result):
            lines.append(Line(label=label, value=_shown(value, unit, words)))
            if isinstance(value, Spec) and not isinstance(record, Result):
                inner += (
                    [] if value == find_spec(value.spec) else _blocks(value, BOND_TYPES, heading)
                )
    if lines:
        yield Block(title=title, lines=lines)
    yield from inner


def _rows(records: list[BaseModel], words: Words, title: Text) -> Iterator[Block]:
    columns = {
        name: column
        for name, column in labels_of(type(records[0])).items()
        if any(getattr(each, name) is not None for each in records)
    }
    cells = [getattr(each, name) for each in records for name in columns]
    if len(columns) > _MOST_COLUMNS or any(map(_is_nested, cells)):
        for position, each in enumerate(records, 1):
            numbered = Text(f"{title.en} {position}", f"{title.ja} {position}")
            yield from _blocks(each, words, numbered)
    elif columns:
        heads = [
            Text(f"{label.en} ({unit})", f"{label.ja}（{unit_names(unit).ja}）") if unit else label
            for label, unit in columns.values()
        ]
        rows = [[_shown(getattr(each, name), "", words) for name in columns] for each in records]
        yield Block(title=title, heads=heads, rows=rows)


def _is_group(value: Any) -> bool:
    return isinstance(value, BaseModel) and not isinstance(value, Spec | Head)


def _is_nested(value: Any) -> bool:
    return _is_group(value) or (isinstance(value, list) and any(map(_is_group, value)))


def _shown(value: Any, unit: str, words: Words) -> Text:
    match value:
        case Text():
            return value
        case Head():
            return value.name
        case bool():
            return _YES_NO[value]
        case str() if value in words:
            return words[value]
        case [*others, last]:
            # A unit stands once, at the end; the yen sign before each.
            each = [_shown(item, unit if unit == "¥" else "", words) for item in others]
            each.append(_shown(last, unit, words))
            return Text(" / ".join(one.en for one in each), " / ".join(one.ja for one in each))
        case Spec():
            text = value.spec or f"T_us {figure(value.ultimate_kn)} kN"
        case int() | float():
            return amounts(value, unit)
        case None | "" | []:
            text = UNKNOWN
        case _:
            text = str(value)
    return Text(text, text)
