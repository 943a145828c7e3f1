"""Footnotes and comments, which may tell of trouble or a force that no column holds."""

import re
from collections.abc import Iterator

from anchors_mgmt.tables.account import KEPT, READ
from anchors_mgmt.tables.marks import names_a_statistic
from anchors_mgmt.tables.sheets import Cell, Line, Sheet
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Block
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.legends import is_legend
from inspections.exchange.shapes.words import folded
from inspections.vocabulary.stems import tokens_of

_AN_ANCHOR = re.compile(r"(?<![-a-z\d])[a-z\d]{1,3}-\d|no\.? ?\d|#\d|\d番|\d段目?の?\d")
# A title, or what the design says, tells nothing of how an anchor stands.
_NO_RESULT = re.compile(
    r"[^※*注。]*([表票書図帳]|一覧|結果|調査|点検|写真|カルテ)(\(.*\))?"
    r"|[^。]*設計(荷重|アンカー力)\D{0,6}[\d.]+ ?(kn|tf)\D{0,4}"
)


def footnotes_on_anchors(sheet: Sheet, blocks: list[Block], intake: Intake) -> list[Line]:
    """The lines that are no records, and tell of some anchor's trouble or force."""
    numbers = [field for block in blocks for field in block.having("number")]

    def names_an_anchor(text: str) -> bool:
        own = (folded(cell) for field in numbers for cell in field.values)
        named = (one for one in own if one in text and not names_a_statistic(one))
        return bool(_AN_ANCHOR.search(text)) or any(_names(text, one) for one in named)

    def is_lost(cell: Cell, row: int, column: int) -> bool:
        fate = intake.account.fate(sheet.name, row, column)
        if not _tells(cell) or (fate and fate.use in (READ, KEPT)):
            return False
        is_title = _NO_RESULT.fullmatch(folded(cell)) and not tells_of_a_part(cell)
        return not is_title and names_an_anchor(folded(cell))

    return [
        (row, cells)
        for row, cells in sheet.lines
        if (sheet.name, row) in intake.account.rows and not is_legend(cells)
        if any(is_lost(cell, row, column) for column, cell in values.filled(cells))
    ]


def _names(text: str, number: str) -> bool:
    """A bare number is an anchor's only where the sentence is about it."""
    after = "(?=[はにがの号])" if number.isdecimal() else r"(?![a-z\d])"
    return re.search(rf"(?<![a-z\d]){re.escape(number)}{after}", text) is not None


def skipped_texts(blocks: list[Block], intake: Intake) -> Iterator[Line]:
    """The lone texts among a table's rows that its reader passed over."""
    for block in blocks:
        for row, cells in block.sheet.lines[block.area.body :] if block.area else ():
            if (block.sheet.name, row) in intake.account.rows and not is_legend(cells):
                own = [cell for _column, cell in values.filled(cells)]
                yield from [(row, own)] if len(own) == 1 and _tells(own[0]) else []


def warn_of_comments(sheet: Sheet, intake: Intake) -> None:
    for (row, column), text in sorted(sheet.comments.items()):
        is_assessed = (sheet.name, row, column) in intake.assessed_comments
        if values.tells_of_a_force(text) or (_tells(text) and not is_assessed):
            intake.warn_of_text(row, text)


def tells_of_a_part(cell: Cell) -> bool:
    if not values.tells_of_trouble(cell) or re.search("[表票書]$|一覧|結果", str(cell)):
        return False
    return any(
        token.value not in ("any", "anchor")
        for token in tokens_of(str(cell))
        if token.kind == "trouble"
    )


def _tells(cell: Cell) -> bool:
    return values.tells_of_trouble(cell) or values.tells_of_a_force(cell)
