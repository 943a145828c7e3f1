"""A sheet as every file format hands it over: numbered rows of raw cells."""

import datetime
import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

Cell = Any  # str, float, int, bool, date, datetime, time, timedelta or one of the classes below
Line = tuple[int, list[Cell]]  # the row's number as the spreadsheet shows it, and its cells


class Verbatim(str):
    """Text marked as meant literally: no ditto mark, total label or stray space."""


class ErrorCell(str):
    """A cell that shows an error such as #DIV/0!."""


class Uncalculated(str):
    """A formula that was saved without its result."""


class Shown(float):
    """A number whose format shows more than its value: 7 as 007, A-7 or 7.0 tf."""

    text = ""
    prefix = ""
    unit = ""  # whatever follows the digits

    @property
    def digits(self) -> int:
        """How many it is padded to with zeros, as release 1 held it."""
        return len(self.text) if self.text.isdecimal() else 0

    @digits.setter
    def digits(self, count: int) -> None:
        self.text = f"{self:0{count}.0f}" if self.is_integer() else f"{self:.15g}"


Padded = Shown  # its name in release 1


@dataclass
class Sheet:
    """Its places are a row's number and a column's index."""

    name: str
    lines: list[Line]  # without blank rows, and without whatever is struck out
    hidden: bool = False
    delimiter: str = ""  # of a text file
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top left, bottom right
    unended: bool = False  # a text file whose last line has no line end
    warnings: list[str] = field(default_factory=list)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    # Each text box, by the cell under its corner.
    boxes: dict[tuple[int, int], str] = field(default_factory=dict)
    coloured: dict[tuple[int, int], "Style"] = field(default_factory=dict)


class Style(NamedTuple):
    number_format: str = ""  # one that shows more than the value
    struck: bool = False
    quoted: bool = False  # typed after an apostrophe
    # As RRGGBB, unless black or white.
    fill: str = ""
    ink: str = ""


@dataclass
class Survey:
    """What calamine does not tell about a sheet, or tells too late. Rows count from 0."""

    height: int = 0
    width: int = 0
    filled_rows: int = 0
    faults: dict[tuple[int, int], Cell] = field(default_factory=dict)
    styled: list[tuple[int, int, Style]] = field(default_factory=list)
    # Of text in several fonts: what is left, and what is struck out.
    runs: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    boxes: dict[tuple[int, int], str] = field(default_factory=dict)

    # Release 1's two views of `styled`.
    @property
    def quoted(self) -> list[tuple[int, int]]:
        return [(row, column) for row, column, style in self.styled if style.quoted]

    @property
    def padded(self) -> dict[tuple[int, int], int]:
        formats = (((row, column), style.number_format) for row, column, style in self.styled)
        return {place: len(zeros) for place, zeros in formats if set(zeros) == {"0"}}


def colour_of(rgb: str) -> str:
    rgb = rgb[-6:].upper()
    return "" if rgb in ("000000", "FFFFFF") or not re.fullmatch("[0-9A-F]{6}", rgb) else rgb


def is_blank(cell: Cell) -> bool:
    return cell == "" or (type(cell) is str and cell.isspace())


def cell_text(cell: Cell) -> str:
    """The cell much as a spreadsheet shows it."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, Shown):
        return cell.text
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


@cache
def column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
