"""Joins the sheets of a calculation that is run for each row of a slope."""

from collections.abc import Sequence

from calc_core.sheet import Result, Sheet
from calc_core.text import Text

_PARTS = tuple(Result.model_fields)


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
