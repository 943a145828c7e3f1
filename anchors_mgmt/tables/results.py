"""What reading a table gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from .account import LEFT_OUT, Account, Fate
from .sheets import Cell, cell_text

QUOTED_LENGTH = 80

Progress = Callable[[int, int], None]  # takes how much is done, and how much there is


def no_progress(done: int, total: int) -> None:
    """For callers that show none."""


class UnreadableFile(Exception):
    """The file as a whole is refused; str() names the cause."""


class BadValue(Exception):
    """One cell is refused; str() reads on from the quoted value: "is not a number"."""


@dataclass(frozen=True)
class Problem:
    message: str
    sheet: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""

    @property
    def place(self) -> str:
        places = [
            _("sheet %(sheet)s") % {"sheet": self.sheet} if self.sheet else "",
            _("row %(row)s") % {"row": self.row} if self.row is not None else "",
            _("column %(column)s") % {"column": self.column} if self.column else "",
        ]
        return ", ".join(filter(None, places))

    def __str__(self) -> str:
        place, what = self.place, self.message
        if self.value:
            what = _('"%(value)s" %(message)s') % {"value": shorten(self.value), "message": what}
        return " ".join((f"{place}: {what}" if place else what).splitlines())


@dataclass(frozen=True)
class Place:
    """Where a column is on its sheet."""

    index: int
    label: str
    title: str = ""
    # Of a value that was gathered from elsewhere than its own row.
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    is_caption: bool = False  # it stands above the table, for all rows


@dataclass
class Row:
    number: int
    values: dict[str, Any]
    extra: dict[str, str]
    sheet: str = field(default="", compare=False)
    # Kept so that a later problem can quote what was typed: 39.1 tf, not 383.44 kN.
    cells: Sequence[Cell] = field(default=(), compare=False, repr=False)
    places: Mapping[str, Place] = field(default_factory=dict, compare=False, repr=False)


@dataclass
class Table:
    sheet: str
    rows: list[Row]
    problems: list[Problem]
    notes: list[str]
    headers: dict[str, str]
    warnings: list[str] = field(default_factory=list)
    account: Account = field(default_factory=Account, compare=False, repr=False)

    def problem(self, row: Row, key: str | None, message: str) -> Problem:
        """Build a problem that names the row's sheet, number, column and value."""
        sheet = row.sheet or self.sheet
        if key is None:
            return Problem(message, sheet, row.number)
        if place := row.places.get(key):
            typed = cell_text(row.cells[place.index])
            return Problem(
                message, place.sheet or sheet, place.row or row.number, place.label, typed
            )
        value = cell_text(row.values.get(key, ""))
        return Problem(message, sheet, row.number, self.headers.get(key, key), value)

    def leave_out(self, row: Row, key: str, reason: str) -> None:
        """Accounts for a cell of a known column whose value is not used."""
        place = row.places[key]
        column = place.index if place.column is None else place.column
        where = place.sheet or row.sheet, place.row or row.number, column
        self.account.cells[where] = Fate(LEFT_OUT, reason)


def shorten(text: str) -> str:
    return text if len(text) <= QUOTED_LENGTH else text[:QUOTED_LENGTH] + "…"
