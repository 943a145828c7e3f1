"""Joins the sheets of several calculations into one."""

from collections.abc import Sequence
from typing import Any

from calc_core.sheet import Result, Sheet
from calc_core.text import Text

_PARTS = tuple(Result.model_fields)


def joined(*sheets: Result | Sheet) -> dict[str, Any]:
    """The parts of one result that has all these sheets in turn, under no heading."""
    results = [Result(**each.parts()) if isinstance(each, Sheet) else each for each in sheets]
    return {part: [item for each in results for item in getattr(each, part)] for part in _PARTS}


def include_rows(sheet: Sheet, heading: Text, results: Sequence[Result]) -> None:
    """One calculation run for each row. What is the same in all rows stands once, first."""

    def sifted(result: Result, is_shared: bool) -> Result:
        return Result(
            **{
                part: [
                    item
                    for item in getattr(result, part)
                    if all(item in getattr(other, part) for other in results) == is_shared
                ]
                for part in _PARTS
            }
        )

    sheet.include(heading, sifted(results[0], is_shared=True))
    for number, result in enumerate(results, 1):
        row = row_name(number)
        of_row = Text(f"{heading.en}, {row.en.lower()}", f"{heading.ja}（{row.ja}）")
        sheet.include(of_row, sifted(result, is_shared=False))


def row_name(number: int) -> Text:
    return Text(f"Row {number}", f"{number}段目")


def prefixed(heading: Text, name: Text) -> Text:
    return Text(f"{heading.en}: {name.en}", f"{heading.ja}：{name.ja}")
