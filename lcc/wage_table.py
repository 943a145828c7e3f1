"""Reads daily wages from a table pasted from the ministry's spreadsheet or PDF.

Trades may run across or down. Wherever a figure could belong to another column, it refuses.
"""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import takewhile

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault, Refusal
from calc_core.text import fold

Row = Sequence[str]

# In full: the table also has a トンネル世話役 and a 橋りょう世話役.
_TRADES = {
    "土木一般世話役": "foreman",
    "特殊作業員": "skilled",
    "普通作業員": "labourer",
    "技師(b)": "engineer_b",
    "技師b": "engineer_b",
    "技術員": "technician",
}
_BROKEN_NAMES = re.compile(r"(土木一般|特殊|普通|技師)\s+(?=世話役|作業員|\(B\))")
_YEAR = re.compile(r"20\d\d年?度?")
_BELIEVABLE_YEN = range(5000, 200_001)


def read_wages(text: str, prefecture: str, year: int) -> dict[str, int]:
    """By trade. Of several figures for one, the prefecture's, or else the year's."""
    _refuse_another_year(text, year)
    rows, is_aligned = _rows(text)
    place = fold(prefecture)
    wanted = {place + ending for ending in ("", "都", "府", "県")} if place else set()
    wanted |= {f"{year}{ending}" for ending in ("", "年", "年度")}
    wages: dict[str, int] = {}
    for trade, yen in (*_across(rows, wanted, is_aligned), *_down(rows, wanted, bool(place))):
        if wages.setdefault(trade, yen) != yen:
            raise _ambiguous()
    if not wages:
        raise _refusal(
            _(
                "No wage was found. Paste the names of the trades with their figures: "
                "%(trades)s. In a table of prefectures, name yours as it is written there. "
                "A table of years needs a column for the price year."
            )
            % {"trades": "土木一般世話役, 特殊作業員, 普通作業員, 技師(B), 技術員"}
        )
    return wages


def _refuse_another_year(text: str, year: int) -> None:
    """The ministry's tables apply from March, and are those of the fiscal year that follows."""
    titled = [2018 + int(each) for each in re.findall(r"令和(\d\d?)年\d\d?月から適用", fold(text))]
    if titled and max(titled) < year:
        message = _(
            "The table's title says that it is of %(titled)s, but the price year is %(year)s."
        )
        raise _refusal(message % {"titled": max(titled), "year": year})


def _rows(text: str) -> tuple[list[Row], bool]:
    """The folded cells, and whether empty ones keep their place."""
    text = _BROKEN_NAMES.sub(r"\1", unicodedata.normalize("NFKC", text))
    delimiter = "\t" if "\t" in text else "," if re.search(r"\D,", text) else None
    try:
        lines = io.StringIO(text, newline="")
        rows = list(csv.reader(lines, delimiter=delimiter) if delimiter else map(str.split, lines))
    except csv.Error:
        rows = []
    return [list(map(_plain, row)) for row in rows], bool(delimiter)


def _plain(cell: str) -> str:
    """A year may come by its era, and a prefecture with its number."""
    cell = fold(cell)
    if reiwa := re.fullmatch(r"(?:令和|r)(\d\d?)年?度?", cell):
        return str(2018 + int(reiwa[1]))
    return re.sub(r"^\d\d(?=[一-龥]+[都道府県]$)", "", cell)


def _yen(cell: str) -> int | None:
    """Not a figure in brackets, which the ministry gives with the employer's overheads."""
    match = re.fullmatch(r"¥?(\d{4,6}|\d{1,3},\d{3})円?", cell)
    yen = int(match[1].replace(",", "")) if match else 0
    return yen if yen in _BELIEVABLE_YEN else None


def _across(rows: list[Row], wanted: set[str], is_aligned: bool) -> Iterator[tuple[str, int]]:
    """Under each row of trades, the row of the wanted place; or the only row, if it names none."""
    starts = [index for index, row in enumerate(rows) if _names_trades(row)]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        heading, figures = (
            rows[start],
            [row for row in rows[start + 1 : end] if any(map(_yen, row))],
        )
        if any(map(_yen, heading)) or _TRADES.keys().isdisjoint(heading):
            continue
        chosen = [row for row in figures if wanted & set(row)]
        if len(figures) == 1 and not any(map(_is_prefecture, figures[0])):
            chosen = figures
        for row in chosen:
            names, cells = heading, row
            if not is_aligned:
                names = [cell for cell in heading if not re.search("都道府県|協議会|地域", cell)]
                cells = [cell for cell in row if _yen(cell) or cell == "-"]
            if len(names) != len(cells):
                raise _misaligned()
            for name, cell in zip(names, cells, strict=True):
                if name in _TRADES and (yen := _yen(cell)):
                    yield _TRADES[name], yen


def _down(rows: list[Row], wanted: set[str], has_place: bool) -> Iterator[tuple[str, int]]:
    """The figures that follow a trade in its row, under the last row of places or years."""
    columns: Row = ()
    for row in rows:
        if not any(map(_yen, row)):
            columns = [
                cell for cell in row if _is_prefecture(cell) or _YEAR.fullmatch(cell)
            ] or columns
            continue
        places = set(filter(_is_prefecture, row)) or set(filter(_is_prefecture, columns))
        if has_place and places and places.isdisjoint(wanted):
            continue
        for index, name in enumerate(row):
            if name in _TRADES and (yen := _figure(row[index + 1 :], columns, wanted)):
                yield _TRADES[name], yen


def _figure(after: Row, columns: Row, wanted: set[str]) -> int | None:
    cells = list(takewhile(lambda cell: _yen(cell) or cell in ("", "-"), after))
    if len(columns) < 2:
        figures = list(filter(None, map(_yen, cells)))
        if len(figures) > 1:
            raise _ambiguous()
        return next(iter(figures), None)
    if len(cells) < len(columns) or any(cells[len(columns) :]):
        raise _misaligned()
    return next(
        (_yen(cell) for name, cell in zip(columns, cells, strict=False) if name in wanted), None
    )


def _names_trades(row: Row) -> bool:
    """Any trade, since a page of other trades ends the page before it."""
    return any(cell in _TRADES or cell.endswith(("工", "員", "役", "士")) for cell in row)


def _is_prefecture(cell: str) -> bool:
    return bool(re.fullmatch("[一-龥]{2,3}[都道府県]", cell)) and cell != "都道府県"


def _ambiguous() -> Refusal:
    return _refusal(
        _(
            "The table gives a trade more than one wage. Name your prefecture, or paste only the "
            "figures that apply."
        )
    )


def _misaligned() -> Refusal:
    return _refusal(
        _(
            "The headings and the figures do not line up. Copy whole rows from a spreadsheet, or "
            "write one trade and its wage on each line."
        )
    )


def _refusal(message: str) -> Refusal:
    return Refusal(Fault(message, "wage_table"))
