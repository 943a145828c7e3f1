"""Values that a row has without a cell of its own: from a caption, or joined from other columns."""

import re
import unicodedata

from django.utils.translation import gettext as _

from .account import READ, Fate
from .captions import Caption, is_label, labelled_captions, picked_captions
from .cells import CellReader
from .columns import Column
from .folding import fold_code, is_dash
from .layout import Layout, no_unit_note, noted_factor, states_no_unit
from .results import Place, Row, Table
from .sheets import Cell, Line, cell_text, column_letter, is_blank
from .vocabulary import Vocabulary

_ORDINAL = re.compile(r"第? ?([0-9]+|[A-Za-z]) ?[段列]目?")


class Implied:
    """Such values stand after a row's own cells, so that a problem can quote them."""

    def __init__(self, table: Table, layout: Layout, vocabulary: Vocabulary, width: int) -> None:
        self.places = dict(layout.places)
        self.readers: dict[int, CellReader] = {}
        self._table, self._vocabulary, self._composed = table, vocabulary, layout.composed
        self._captions: dict[str, Caption] = {}
        for at, (column, parts) in enumerate(layout.composed, width):
            label = "+".join(map(column_letter, parts))
            self.readers[at], self.places[column.key] = CellReader(column), Place(at, label)
            note = _("%(name)s was made by joining columns %(columns)s.")
            table.notes.append(note % {"name": column.name, "columns": label})
        self.is_from_a_heading = False
        self._first = width + len(layout.composed)
        for caption in layout.supplied:
            self._take(caption)

    def cells(self, own: list[Cell]) -> list[Cell]:
        joined = [_joined([own[at] for at in parts]) for _column, parts in self._composed]
        return joined + [caption.cell for caption in self._captions.values()]

    def change_at(self, line: Line) -> bool:
        """Whether the line is another caption, which holds for the rows below it."""
        filled = [cell for cell in line[1] if not is_blank(cell)]
        if not self._captions or (filled[1:] and not is_label(filled[0], self._vocabulary)):
            return False
        found = list(labelled_captions([line], self._vocabulary))
        for caption in self._captions.values() if not found and len(filled) == 1 else ():
            found += [] if caption.label else picked_captions("", [line], caption.heading.column)
        found = [caption for caption in found if caption.heading.column.key in self._captions]
        for caption in found:
            self.is_from_a_heading = not caption.label
            self._take(caption)
        return bool(found)

    def _take(self, caption: Caption) -> None:
        column, unit, table = caption.heading.column, caption.heading.unit, self._table
        if self._captions.get(column.key) == caption:
            return
        self._captions[column.key] = caption
        at = self._first + list(self._captions).index(column.key)
        names = {"name": column.name, "value": cell_text(caption.cell), "row": caption.row}
        if caption.row is None:
            label = ""
            table.notes.append(_("%(name)s “%(value)s” was taken from the sheet's name.") % names)
        else:
            label = column_letter(caption.at)
            table.notes.append(_("%(name)s “%(value)s” was taken from row %(row)s.") % names)
            table.account.cells[table.sheet, caption.row, caption.at] = Fate(READ, column.key)
        if column.unit == "kN" and not unit and states_no_unit(caption.cell):
            table.notes.append(no_unit_note(label, "kN"))
        scale = noted_factor(unit, column.unit, label, table.notes) if column.unit else 1
        self.readers[at] = CellReader(column, scale)
        place = Place(at, label, caption.label, row=caption.row, is_caption=True)
        self.places = self.places | {column.key: place}  # the rows above keep theirs


def _joined(parts: list[Cell]) -> str:
    texts = [fold_code(cell_text(part)) for part in parts]
    if not all(texts) or any(map(is_dash, texts)):
        return ""
    texts = [unicodedata.normalize("NFKC", text) for text in texts]
    return "-".join(found[1] if (found := _ORDINAL.fullmatch(text)) else text for text in texts)


def fill_in(table: Table, column: Column, value: object) -> None:
    """A value that a person gave for the whole file, in the rows that have none in a column.

    It overrules the titles, unless they label several: the file then holds more than one.
    """
    key = column.key

    def caption_of(row: Row) -> Place | None:
        return place if (place := row.places.get(key)) and place.is_caption else None

    labelled = {row.values[key] for row in table.rows if (at := caption_of(row)) and at.title}
    overruled: dict[object, None] = {}
    for row in table.rows:
        if (place := caption_of(row)) and not (place.title and len(labelled) > 1):
            overruled[row.values.pop(key)] = None
            row.places = {name: other for name, other in row.places.items() if name != key}
        row.values.setdefault(key, value)
    message = _("%(name)s “%(value)s” was given, and used in place of the file's “%(other)s”.")
    names = {"name": column.name, "value": value}
    table.warnings += [message % (names | {"other": one}) for one in overruled if one != value]
