"""Rows among the data that are plainly not data. In doubt, a row is data."""

import re
from collections.abc import Sequence
from functools import lru_cache

from django.utils.translation import gettext as _

from . import marks
from .columns import LABELS, NUMERIC, POSITIONS
from .folding import is_dash, match_key
from .layout import Layout
from .results import UnreadableFile
from .sheets import Cell, Sheet, Verbatim, cell_text, is_blank
from .vocabulary import Vocabulary

_COUNT = re.compile(r"(計|全|n=)?[0-9,]+(本|件|基|箇所|anchors|rows)")
_FOOTNOTE_MARK = re.compile(r"\(?[※注][0-9]?[):.]?")
# #1 or *2 is as likely an anchor's number as a footnote.
_MARKED_CODE = re.compile(r"[#*][0-9a-z-]+")
_PLAIN_CODE = re.compile(r"[A-Za-z]?[-0-9./: ]+")  # or a time
_COUNTER = re.compile(r"no\.?|番号|連番|通し?番号?|#", re.IGNORECASE)
_WORDY = ("name", "text")
_SIGNATURE = re.compile("(作成|点検|調査|試験|測定|確認|担当|記入|更新)(者|日|会社)")
_FIGURE = re.compile(r"-?[0-9][0-9,.]*")


class Skipper:
    def __init__(self, sheet: Sheet, layout: Layout, vocabulary: Vocabulary) -> None:
        self._columns = {index: reader.column for index, reader in layout.readers.items()}
        self._vocabulary = vocabulary
        self._above = [_folded(cells) for _number, cells in layout.above]
        self._words = {text for row in self._above for text in row.values()}
        titles = self._above[: len(layout.above) - layout.depth]
        self._title_labels = {(min(row), row[min(row)].split(":")[0]) for row in titles if row}
        self._required = {column for column in self._columns.values() if column.required}
        self._struck = sheet.struck
        self._struck_rows = {number for number, _at in sheet.struck}
        # Columns by their index.
        self._labels = [at for at, column in self._columns.items() if column.kind in LABELS]
        self._parts = [at for _column, parts in layout.composed for at in parts]
        self._keys = [at for at, column in self._columns.items() if column.identifies] + self._parts
        self._numbers = [at for at in self._labels if self._columns[at].kind == "identifier"]
        self._counters = [at for at in layout.extras if _COUNTER.fullmatch(layout.extras[at])]
        leading = [] if self._numbers or self._parts else list(self._columns)[:2]
        self._watched = list({*self._labels, *leading, *self._parts, *self._counters})
        self._stands_out = lru_cache(maxsize=None)(self._is_marked)
        self._is_heading = lru_cache(maxsize=None)(marks.is_group_heading)

    def suspects(self, cells: Sequence[Cell], number: int = 0) -> bool:
        """A quick test for rows that read without a problem. `number` is the row's."""
        if number in self._struck_rows:
            return True
        texts = [cells[at] for at in self._watched if type(cells[at]) is str and cells[at]]
        is_nearly_empty = len(cells) - cells.count("") <= 2
        return any(map(self._stands_out, texts)) or (
            is_nearly_empty and any(map(self._is_heading, texts))
        )

    def reason(self, number: int, cells: list[Cell], incomplete: bool) -> str | None:
        """Why to skip the row, as a message with %(row)s and %(text)s; None if it is data."""
        row = _folded(cells)
        if any((number, at) in self._struck and at not in row for at in self._keys):
            return _("Row %(row)s has its name or number struck out and was skipped: %(text)s")
        if row in self._above or self._starts_like_a_title(row):
            return _("Row %(row)s repeats a title or the header and was skipped: %(text)s")
        self._refuse_second_header(number, row)
        if self._is_total(row, cells, incomplete):
            return _("Row %(row)s is a total and was skipped: %(text)s")
        if self._is_footnote(row, cells, incomplete):
            return _("Row %(row)s is a footnote and was skipped: %(text)s")
        if not row.keys() & {*self._columns, *self._parts}:
            return _("Row %(row)s has nothing in a known column and was skipped: %(text)s")
        return None

    def _is_marked(self, text: str) -> bool:
        if _PLAIN_CODE.fullmatch(text):
            return text.casefold() in self._words
        is_label = ":" in text or "：" in text or match_key(text) in self._words
        is_label = is_label or _SIGNATURE.fullmatch(text) is not None
        is_header = not re.search(r"\d", text) and self._vocabulary.knows(text)
        is_summary = marks.is_total(text) or marks.names_a_statistic(text)
        return is_label or is_header or is_summary or _is_remark(text)

    def _starts_like_a_title(self, row: dict[int, str]) -> bool:
        """Where a number should be: 作成者, or 工事名 as in the title block of the page before."""
        first = min(row, default=-1)
        label = row[first].split(":")[0] if first in self._numbers else ""
        is_repeated = (first, label) in self._title_labels and not re.search(r"\d", label)
        return is_repeated or _SIGNATURE.fullmatch(label) is not None

    def _refuse_second_header(self, number: int, row: dict[int, str]) -> None:
        # Reading on would put the second table's values in the first one's columns.
        texts = [text for text in row.values() if not text[0].isdigit()]
        if len(texts) < len(row) or len(texts) < 2:
            return
        found = {heading.column for text in texts if (heading := self._vocabulary.find(text))}
        if len(found) >= 2 and found >= self._required:
            raise UnreadableFile(
                _("Row %(row)s starts a second table with another header. Give it its own sheet.")
                % {"row": number}
            )

    def _is_total(self, row: dict[int, str], cells: list[Cell], incomplete: bool) -> bool:
        label = next((at for at, text in row.items() if self._labels_a_total(at, text)), None)
        if label is None or _is_guarded(cells[label]):
            return False
        column = self._columns.get(label)
        if label in self._counters or (column and column.required and column.kind not in _WORDY):
            return True  # whatever else the row repeats, nothing is numbered or dated 平均
        if label == min(row) and row.keys().isdisjoint(self._keys):
            return True  # 最大 under the times of a series
        in_key = label in self._keys
        if not in_key and (not incomplete or (self._parts and row.keys() >= set(self._parts))):
            return False  # a record with a remark such as 過去最大
        return all(
            self._suits_total(at, text, before=at < label, bare_count=in_key)
            for at, text in row.items()
            if at != label
        )

    def _labels_a_total(self, at: int, text: str) -> bool:
        return marks.is_total(text) or (at in self._numbers and marks.names_a_statistic(text))

    def _suits_total(self, at: int, text: str, before: bool, bare_count: bool) -> bool:
        column = self._columns.get(at)
        is_sum = column and column.kind in NUMERIC + POSITIONS
        if not column or is_sum or is_dash(text) or _COUNT.fullmatch(text):
            return True
        if before:  # the site that a subtotal belongs to
            return column.kind == "name"
        if column.kind == "text":
            return not column.required
        return bare_count and column.kind in LABELS and _FIGURE.fullmatch(text) is not None

    def _is_footnote(self, row: dict[int, str], cells: list[Cell], incomplete: bool) -> bool:
        if not row:
            return False
        first = min(row)
        text = row[first]
        if _is_guarded(cells[first]) or not isinstance(cells[first], str):
            return False
        if len(row) == 1 and incomplete:
            prose = re.search(r"。|^\D{2,}:.|\D{3}(tf|kn)", text) is not None
            return marks.is_footnote(cells[first]) or (prose and first <= min(self._columns))
        # Where only a name is required, a lone remark reads as a whole record.
        if len(row) == 1 and first in self._labels:
            return _is_remark(cells[first]) and not _MARKED_CODE.fullmatch(text)
        return len(row) == 2 and _FOOTNOTE_MARK.fullmatch(text) is not None


def _is_remark(text: str) -> bool:
    return marks.is_footnote(text) or "。" in text


def _is_guarded(cell: Cell) -> bool:
    return isinstance(cell, Verbatim) or (type(cell) is str and cell.startswith("'"))


def _folded(cells: list[Cell]) -> dict[int, str]:
    keys = {at: match_key(cell_text(cell)) for at, cell in enumerate(cells) if not is_blank(cell)}
    return {at: key for at, key in keys.items() if key}
