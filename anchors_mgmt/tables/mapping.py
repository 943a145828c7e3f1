"""How a file is read, as something that a person can see, correct and have remembered."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from . import limits
from .columns import NUMERIC, Column
from .folding import fold_code, match_key
from .headers import DEEPEST, Header, Title, completed, find_header, header_at, top_rows
from .layout import rivals_for_each_key
from .sheets import Sheet
from .units import factor
from .vocabulary import EXACT, Heading, Vocabulary, split_unit

EXTRA, LEFT_OUT = "", "-"

_LEFT_OUT = Heading(Column(LEFT_OUT, "", "", ignored=True))
_LAST_WORD = re.compile(r"(?<![a-z])([a-z][a-z/2]{0,6})[)\]]?$")


@dataclass(frozen=True)
class Mapping:
    sheet: str
    row: int  # where the header starts, as the spreadsheet numbers it
    depth: int  # rows of header; with 0, the data start at `row`
    # For each column of the sheet: what stands above it, and a key, EXTRA or LEFT_OUT.
    titles: list[str]
    keys: list[str]
    units: list[str] = field(default_factory=list)  # "" leaves it to the header
    alike: bool = True  # other sheets with this header are read too

    @property
    def signature(self) -> str:
        """The same for files with the same header, however it is typed."""
        return _signature(self.titles)


def mapping_of(sheet: Sheet, header: Header) -> Mapping:
    """What a header is taken to mean."""
    read = {at for rivals in rivals_for_each_key(header.titles) for at in rivals}
    keys = [_key(title, at in read) for at, title in enumerate(header.titles)]
    titles = _stacked(top_rows(sheet.lines)[header.start : header.start + header.depth])
    titles += [""] * (len(keys) - len(titles))
    units = [title.chosen_unit for title in header.titles]
    return Mapping(sheet.name, sheet.lines[header.start][0], header.depth, titles, keys, units)


def propose(sheet: Sheet, columns: Sequence[Column], row: int | None, depth: int = 1) -> Mapping:
    """For a header at `row`, or at the next filled row; with no row, for the likeliest one."""
    vocabulary = Vocabulary(columns)
    if row is not None:
        header = header_at(sheet, _start(sheet, row), depth, vocabulary)
    elif (found := find_header(sheet, vocabulary)) and len(found.keys) > 1:
        header = found
    else:
        filled = [sum(map(bool, cells)) for cells in top_rows(sheet.lines)]
        start = next(at for at, count in enumerate(filled) if count * 3 >= max(filled) * 2)
        header = header_at(sheet, min(start, limits.HEADER_SEARCH_ROWS - 1), 1, vocabulary)
    return mapping_of(sheet, header)


def likeliest(sheets: Sequence[Sheet], columns: Sequence[Column]) -> Mapping:
    """Where no table was found: the sheet with the most known columns, or else the most rows."""

    def merit(proposal: tuple[Sheet, Mapping]) -> tuple[int, int]:
        return len(set(proposal[1].keys) - {EXTRA, LEFT_OUT}), len(proposal[0].lines)

    return max(((sheet, propose(sheet, columns, None)) for sheet in sheets), key=merit)[1]


def chosen_header(sheet: Sheet, mapping: Mapping, vocabulary: Vocabulary) -> Header:
    return _mapped(sheet, _start(sheet, mapping.row), mapping, vocabulary)


def same_header(sheet: Sheet, mappings: Sequence[Mapping], vocabulary: Vocabulary) -> Header | None:
    """The sheet's header, if one of these mappings was made for one like it."""
    known = {(each.depth, each.signature): each for each in mappings if each.signature}
    top = top_rows(sheet.lines) if known else []
    for start in range(min(len(top), limits.HEADER_SEARCH_ROWS)):
        for depth in range(DEEPEST, 0, -1):
            if mapping := known.get((depth, _signature(_stacked(top[start : start + depth])))):
                return _mapped(sheet, start, mapping, vocabulary)
    return None


def _key(title: Title, is_read: bool) -> str:
    if title.heading and title.heading.column.ignored:
        return LEFT_OUT
    return title.heading.column.key if title.heading and is_read else EXTRA


def _stacked(rows: list[list[str]]) -> list[str]:
    width = max(map(len, rows), default=0)
    stacks = ([row[at] for row in rows if at < len(row) and row[at]] for at in range(width))
    return [" ".join(dict.fromkeys(stack)) for stack in stacks]


def _signature(titles: list[str]) -> str:
    return "\t".join(map(match_key, titles)).rstrip("\t")


def _start(sheet: Sheet, row: int) -> int:
    numbers = [number for number, _cells in sheet.lines[: limits.HEADER_SEARCH_ROWS]]
    return next((at for at, number in enumerate(numbers) if number >= row), len(numbers) - 1)


def _mapped(sheet: Sheet, start: int, mapping: Mapping, vocabulary: Vocabulary) -> Header:
    header = header_at(sheet, start, mapping.depth, vocabulary)
    columns = {column.key: column for column in vocabulary.columns}
    titles, units = list(header.titles), dict(enumerate(mapping.units))
    for at, (title, key) in enumerate(zip(header.titles, mapping.keys, strict=False)):
        if key in columns:
            unit = units.get(at, "")
            heading = Heading(columns[key], unit) if unit else _heading(title, columns[key])
            titles[at] = replace(title, heading=heading._replace(rank=EXACT), chosen_unit=unit)
        else:
            titles[at] = Title(title.text, _LEFT_OUT if key == LEFT_OUT else None)
    return completed(sheet, replace(header, titles=titles, is_chosen=True), vocabulary)


def _heading(title: Title, column: Column) -> Heading:
    """A column whose name is new to us is still in the unit that its header gives."""
    if title.heading and title.heading.column.key == column.key:
        return title.heading
    if column.kind not in NUMERIC:
        return Heading(column)
    if unit := split_unit(title.text)[1]:
        return Heading(column, unit)
    last = _LAST_WORD.search(fold_code(title.text).casefold())
    # A lone letter is more likely a symbol, as in 緊張力 T, than a tonne or a newton.
    is_unit = last and (len(last[1]) > 1 or last[1] == "m") and factor(last[1], column.unit)
    return Heading(column, last[1] if last and is_unit else "")
