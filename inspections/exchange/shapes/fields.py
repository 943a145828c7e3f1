"""What every shape comes down to: fields with a role each, and rows of their cells."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import or_

from anchors_mgmt.tables.records import Entry
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, column_letter, is_blank
from inspections.exchange.shapes.periods import Period, split_period, with_years
from inspections.exchange.shapes.words import folded, words_and_unit

_LEGEND = re.compile(r"\([^()]*[○〇◯][^()]*\)")


@dataclass(eq=False)
class Field:
    """A table's column, or a label with its value."""

    path: list[str]  # the header's levels as typed, from the top
    column: int
    cells: Callable[[], Iterable[Cell]]
    role: str = ""
    # Where a label stands. It holds for every row of the table that it is printed with.
    row: int | None = None
    # For a check: the words that say which part or defect it is about.
    subject: str = ""
    # For one of several columns to tick, such as 良 and 否: what a tick says.
    option: str = ""
    # In a table with a column for each anchor.
    anchor: str = ""
    is_taught: bool = False
    # For an earlier survey's column that has no date, and so is kept as text.
    was_earlier: bool = False
    # For forces given as percentages: the key that says of what.
    share_of: str = ""
    levels: list[str] = field(init=False)  # folded, and without periods and units
    period: Period = field(init=False)
    unit: str = field(init=False)

    def __post_init__(self) -> None:
        texts = (_LEGEND.sub("", folded(text)).rstrip(":= ") for text in self.path)
        dated = [split_period(text) for text in with_years(list(texts))]
        measured = [words_and_unit(words) for _period, words in dated]
        self.period = reduce(or_, (period for period, _words in dated), Period())
        self.levels = [words for words, _unit in measured if words.strip("-")]
        self.unit = next((unit for _words, unit in reversed(measured) if unit), "")

    @property
    def title(self) -> str:
        return " ".join(self.path)

    @property
    def name(self) -> str:
        return self.title or column_letter(self.column)

    @property
    def words(self) -> str:
        return " ".join(self.levels)

    @property
    def group(self) -> str:
        return self.path[0] if len(self.path) > 1 else ""

    @cached_property
    def values(self) -> list[Cell]:
        """Each once, in their order."""
        return [cell for cell in dict.fromkeys(self.cells()) if not is_blank(cell)]


Record = dict[str, Entry]
Cells = dict[Field, Entry]  # one row's, without the blank ones


@dataclass
class Area:
    """A table, by its indexes among the sheet's lines."""

    start: int
    body: int
    end: int


@dataclass(eq=False)
class Block:
    """A table, a card or a grid."""

    sheet: Sheet  # of a table, only the table's own lines and those about it
    fields: list[Field]
    rows: list[Cells] = field(default_factory=list)  # a table's are left to the plain reader
    area: Area | None = None
    # The labels printed with it, which hold for all its rows.
    shared: Cells = field(default_factory=dict)
    titles: list[Line] = field(default_factory=list)
    # What its karte says of the anchor as a whole, such as 総合所見.
    remarks: list[Entry] = field(default_factory=list)

    def having(self, *roles: str) -> list[Field]:
        """Its own fields, or else those of the labels printed with it."""
        return having(self.fields, *roles) or having(self.shared, *roles)

    @property
    def roles(self) -> set[str]:
        return {one.role for one in self.fields}

    @cached_property
    def captions(self) -> list[str]:
        """The texts that may say what it holds, the nearest first."""
        texts = [cell for _number, cells in self.titles for cell in cells if not is_blank(cell)]
        return [folded(text) for text in (*reversed(texts), self.sheet.name) if text]


def having(fields: Iterable[Field], *roles: str) -> list[Field]:
    return [one for one in fields if one.role in roles]
