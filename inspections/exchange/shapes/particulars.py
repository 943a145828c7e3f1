"""The rows over a series that tell of each column's load cell: 計器番号, 設置アンカー, 設計荷重."""

import re
from collections.abc import Sequence

from anchors_mgmt.tables.sheets import Cell, Line
from inspections.exchange.shapes import values
from inspections.exchange.shapes.values import filled
from inspections.exchange.shapes.words import DATE, folded, label_role

MOST_ROWS = 8

_OF_ANCHORS = re.compile(
    r"(設置|対象|取付け?|計測)?(アンカー?|孔)(番号?|名|no\.?)?|anchor(no\.?|number)?"
)


def top_of_particulars(lines: list[Line], at: int, key: int, free: int) -> int:
    """Where they start, over the header at `at`; or `at` itself if none names the anchors."""
    top = at
    while top > max(free, at - MOST_ROWS) and _is_particular(lines[top - 1][1], key):
        top -= 1
    names_anchors = any(_names_anchors(cells, key) for _number, cells in lines[top:at])
    return top if names_anchors and label_role(lines[at][1][key]) == DATE else at


def without_particulars(rows: list[list[str]]) -> list[list[str]]:
    """Of a header's rows. A cell's number or design force must not pass for its anchor."""
    dates = [
        (at, key)
        for at, row in enumerate(rows)
        for key, text in enumerate(row)
        if label_role(text) == DATE
    ]
    at, key = dates[-1] if dates else (0, 0)
    anchors = next((row for row in rows[:at] if _names_anchors(row, key)), None)
    for row in rows[:at] if anchors else ():
        if row[key] and row is not anchors:
            row[key:] = ["" if re.search(r"\d", text) else text for text in row[key:]]
        row[key] = ""
    return rows


def _is_particular(cells: list[Cell], key: int) -> bool:
    """A label, and then a value for each column. A title block has further labels there."""
    own = filled(cells)
    if len(own) < 3 or own[0][0] != key or label_role(own[0][1]) == "site":
        return False
    return isinstance(own[0][1], str) and not label_role(own[2][1])


def _names_anchors(cells: Sequence[Cell], key: int) -> bool:
    label, *others = [cell for cell in cells[key:] if cell != ""] or [""]
    is_listed = len(others) > 1 and all(map(values.is_identifier, others[:2]))
    return is_listed and bool(_OF_ANCHORS.fullmatch(folded(label).replace(" ", "")))
