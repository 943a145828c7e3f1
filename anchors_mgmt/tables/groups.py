"""Headings among the rows, such as 【上段】. No record is dropped as one without a word."""

import re

from django.utils.translation import gettext as _

from . import marks
from .columns import LABELS
from .layout import Layout
from .notices import listed
from .results import Row
from .sheets import Cell, Line, Sheet, cell_text, is_blank

_LIKE_A_NUMBER = re.compile(r"^(?!.*年)\D{0,3}\d|\d[^年]?$|[A-Za-z]-[A-Za-z]$|[①-⑳]")


class Groups:
    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        columns = {at: reader.column for at, reader in layout.readers.items()}
        keys = [at for at, column in columns.items() if column.identifies]
        self._numbers = [at for at in keys if columns[at].kind == "identifier"]
        self._names = [at for at in keys if at not in self._numbers]
        self._is_numbered = bool(self._numbers or layout.composed)
        self._has_details = any(
            sum(not is_blank(cell) for cell in cells) > 1 for _number, cells in layout.body[:100]
        )
        # One record for each number, unlike a table of dated ones.
        self._is_ledger = all(one.kind in LABELS for one in columns.values() if one.required)
        captioned = [caption.heading.column.key for caption in layout.supplied]
        self._identity = [columns[at].key for at in keys] + captioned
        self._spanning = {(top, left) for top, left, _bottom, right in sheet.merged if right > left}
        self._columns = columns
        self._heading = 0
        self._wordy: list[str] = []
        self._first: dict[tuple[object, ...], tuple[int, int]] = {}

    def opens_at(self, line: Line) -> bool:
        number, cells = line
        filled = _filled(cells)
        # A site's cell may be merged down across the headings.
        own = {at: cell for at, cell in filled.items() if at not in self._names} or filled
        if len(own) != 1 or not self._is_numbered:
            return False
        [(at, cell)] = own.items()
        if type(cell) is not str or marks.is_total(cell) or marks.is_footnote(cell):
            return False
        spans_columns = (number, at) in self._spanning and at + 1 in self._columns
        if marks.is_group_heading(cell) or (spans_columns and not _is_numberlike(cell)):
            self._heading = number
            return True
        return False

    def doubt(self, row: Row, cells: list[Cell]) -> tuple[str, str] | None:
        """Why a row that reads as a record is refused: the key of its number, and a message."""
        if not self._numbers or not self._is_ledger:
            return None
        at = self._numbers[0]
        key = self._columns[at].key
        is_wordy = type(row.cells[at]) is str and not _is_numberlike(row.cells[at])
        if is_wordy and self._has_details and len(_filled(cells)) == 1:
            return key, _("stands alone and may be a heading; delete it, or say more of it")
        if is_wordy and len(row.cells[at].strip()) > 1:
            self._wordy.append(f"{row.values.get(key)}")
        if self._heading:
            # Where each group counts from 1, two anchors would become one.
            identity = tuple(row.values.get(name) for name in self._identity)
            heading, first = self._first.setdefault(identity, (self._heading, row.number))
            if heading != self._heading:
                message = _("is also in row %(row)s, under another heading; number them apart")
                return key, message % {"row": first}
        return None

    def warnings(self, rows: int) -> list[str]:
        """A few words among numbers may label a kind of summary that is new to us."""
        message = _("These are unlike the other numbers. Check that each is an anchor: %(list)s")
        return [message % {"list": listed(self._wordy)}] if 0 < len(self._wordy) <= rows / 2 else []


def _filled(cells: list[Cell]) -> dict[int, Cell]:
    return {at: cell for at, cell in enumerate(cells) if not is_blank(cell)}


def _is_numberlike(cell: Cell) -> bool:
    return _LIKE_A_NUMBER.search(cell_text(cell).strip()) is not None
