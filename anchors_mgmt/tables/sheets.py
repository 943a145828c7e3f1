"""A sheet as every file format hands it over: numbered rows of raw cells."""

import datetime
from dataclasses import dataclass, field
from typing import Any

Cell = Any  # str, float, int, bool, date, datetime, time, timedelta or one of the classes below
Line = tuple[int, list[Cell]]  # the row's number as the spreadsheet shows it, and its cells


class Verbatim(str):
    """Text marked as meant literally: no ditto mark, total label or stray space."""


class ErrorCell(str):
    """A cell that shows an error such as #DIV/0!."""


class Uncalculated(str):
    """A formula that was saved without its result."""


class Padded(float):
    """A number whose format shows leading zeros: 7 as 007."""

    digits = 0


@dataclass
class Sheet:
    name: str
    lines: list[Line]  # blank rows are left out
    hidden: bool = False
    delimiter: str = ""  # of a text file


@dataclass
class Survey:
    """What calamine does not tell about a sheet, or tells too late."""

    height: int = 0
    width: int = 0
    filled_rows: int = 0
    faults: dict[tuple[int, int], Cell] = field(default_factory=dict)
    quoted: list[tuple[int, int]] = field(default_factory=list)
    padded: dict[tuple[int, int], int] = field(default_factory=dict)


def is_blank(cell: Cell) -> bool:
    return cell == "" or (type(cell) is str and cell.isspace())


def cell_text(cell: Cell) -> str:
    """The cell much as a spreadsheet shows it."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, Padded) and cell.is_integer():
        return f"{cell:0{cell.digits}.0f}"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
