"""Cutting a sheet into blocks: its tables, and the cards of labels that they are printed with."""

import re
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

from django.utils.translation import gettext as _

from anchors_mgmt.tables import limits
from anchors_mgmt.tables.account import HEADER, KEPT, LEFT_OUT, Account, Fate
from anchors_mgmt.tables.marks import is_footnote, is_total
from anchors_mgmt.tables.records import Entry
from anchors_mgmt.tables.sheets import Cell, Line, Sheet
from anchors_mgmt.tables.stated_units import is_remark_on_units
from anchors_mgmt.tables.vocabulary import name_key
from inspections.exchange.meanings import Meanings
from inspections.exchange.shapes import values
from inspections.exchange.shapes.choosing import TICKS, heads_options, option_over
from inspections.exchange.shapes.continuing import with_dates_in_headers, with_headings_as_labels
from inspections.exchange.shapes.fields import Area, Block, Cells, Field
from inspections.exchange.shapes.grids import grid_at, grid_block
from inspections.exchange.shapes.intake import unused
from inspections.exchange.shapes.labels import Pair, pair, pairs_in, strip_at
from inspections.exchange.shapes.legends import is_legend
from inspections.exchange.shapes.margins import (
    percentages_apart,
    with_corner_named,
    with_dates_in_header,
    with_serials_as_dates,
    with_years_from_title,
)
from inspections.exchange.shapes.marks import about, is_defect
from inspections.exchange.shapes.outline import (
    find_areas,
    header_paths,
    with_header_repeated,
    with_header_whole,
)
from inspections.exchange.shapes.panels import legends_apart, one_after_another, with_labels_first
from inspections.exchange.shapes.stacks import stack_block
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import DATE, FORCE, LEDGER, folded, label_role

# A card has each of these once, so the next one opens the next card.
_ONCE_A_CARD = LEDGER | {"site", "number", DATE, FORCE}
_REARRANGEMENTS = (
    one_after_another,
    with_header_whole,
    with_dates_in_headers,
    with_headings_as_labels,
    with_header_repeated,
)
_OF_UNITS = re.compile(r"単位|\bunits?\b", re.IGNORECASE)


@dataclass
class Card:
    cells: Cells = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)
    titles: list[Line] = field(default_factory=list)


@dataclass
class Cutter:
    sheet: Sheet
    account: Account
    meanings: Meanings
    cards: list[Card] = field(default_factory=lambda: [Card()])
    # The lines outside any table, and their cells that belong to no label.
    loose: list[Line] = field(default_factory=list)
    strays: list[Line] = field(default_factory=list)

    def cut(self) -> None:
        lines, self.loose = legends_apart(self.sheet.lines)
        lines = with_corner_named(with_serials_as_dates(with_labels_first(lines)))
        lines = with_years_from_title(lines, self.sheet.name)
        lines, of_visits = with_dates_in_header(lines)
        lines, of_shares = percentages_apart(lines)
        self.sheet = replace(self.sheet, lines=lines)
        self.account.rows |= {(self.sheet.name, row): unused() for row, _ in of_visits + of_shares}
        for row, cells in self.loose:
            places = ((self.sheet.name, row, at) for at, _cell in filled(cells))
            self.account.cells |= dict.fromkeys(places, _no_record())
        areas, at = find_areas(self._as_taught()), 0
        for rearranged in _REARRANGEMENTS:
            if (lines := rearranged(self.sheet.lines, areas)) != self.sheet.lines:
                self.sheet = replace(self.sheet, lines=lines)
                areas = find_areas(self._as_taught())
        self._of_units = _lines_of_units(self.sheet, areas)
        headers = {tuple(self.sheet.lines[area.start][1]) for area in areas}
        for area in areas:
            self._loose_lines(at, area.start)
            is_card = len(headers) > 1 and area.end - area.body == 1
            if stack := stack_block(self.sheet, area, header_paths(self.sheet, area)):
                self._add_whole(stack, area.start, area.end)
            elif is_card and not self._holds_an_anchors_records(area):
                self._labels_above(area)
            else:
                self.cards[-1].blocks += self._tables(area)
            at = area.end
        self._loose_lines(at, len(self.sheet.lines))

    def _as_taught(self) -> Sheet:
        """With our keys in place of the organisation's own headers, so that they are found."""
        top = [
            (number, [self.meanings.key_for(cell) or cell for cell in cells])
            for number, cells in self.sheet.lines[: limits.HEADER_SEARCH_ROWS]
        ]
        return replace(self.sheet, lines=top + self.sheet.lines[len(top) :])

    def _loose_lines(self, at: int, end: int) -> None:
        lines = self.sheet.lines
        while at < end:
            if grid := grid_at(lines[:end], at):
                found = grid_block(self.sheet, at, grid), at + 1 + len(grid.down)
                own = {grid.side, grid.items, *grid.across}
                for row, cells in lines[at + 1 : found[1]]:
                    self.strays.append((row, [one for by, one in filled(cells) if by not in own]))
            elif not (found := strip_at(self.sheet, at, end)):  # type: ignore[assignment]
                self._loose_line(lines[at])
                at += 1
                continue
            block, after = found
            self._add_whole(block, at, after)
            at = after

    def _add_whole(self, block: Block, start: int, end: int) -> None:
        """One that has its rows already. Whatever else its lines hold is its header."""
        self._add(block)
        rows = (row for row, _cells in self.sheet.lines[start:end])
        self.account.rows |= {(self.sheet.name, row): Fate(HEADER) for row in rows}

    def _loose_line(self, line: Line) -> None:
        self.loose.append(line)
        if heads_options(line[1]):
            self.account.rows[self.sheet.name, line[0]] = Fate(HEADER)
            return
        if self._goes_under_its_label(line):
            return
        first = filled(line[1])[0][1]
        is_row = values.is_date(first) or (values.is_identifier(first) and "-" in str(first))
        pairs = [] if is_row or is_legend(line[1]) else list(pairs_in(self.sheet, line))
        for one in pairs:
            self._label(self._under_its_part(self._as_chosen(one)))
        taken = {entry.source.column for _field, entry in pairs if entry.source}
        others = [(at, cell) for at, cell in filled(line[1]) if at not in taken]
        if not is_legend(line[1]) and not is_total(str(first)):
            labels = {text for one, _entry in pairs for text in one.path}
            self.strays.append((line[0], [cell for _at, cell in others if cell not in labels]))
        if not any(label_role(one.path[0]) and entry.cell != "" for one, entry in pairs):
            self.cards[-1].titles.append(line)
        fate = Fate(HEADER) if pairs else _no_record()
        self.account.rows[self.sheet.name, line[0]] = fate
        # Until a block reads it.
        for source in (
            entry.source for _label, entry in pairs if entry.source and entry.cell != ""
        ):
            self.account.cells[source[:3]] = unused()

    def _goes_under_its_label(self, line: Line) -> bool:
        """A karte's 所見 may head a box, whose lines are its value."""
        cells = self.cards[-1].cells
        label, (column, text), *others = next(reversed(cells), None), *filled(line[1])
        if not label or others or not isinstance(text, str) or label_role(label.title) != "note":
            return False
        last = cells[label].source
        is_next = last and self.loose[1:] and self.loose[-2][0] == last.row >= line[0] - 2
        is_open = cells[label].cell == "" or label.row != (last and last.row)
        if not (is_next and is_open) or label_role(text) or is_legend(line[1]) or is_footnote(text):
            return False
        said = f"{cells.pop(label).cell}\n{text}".strip()
        own, entry = pair(self.sheet, label.path, said, line[0], column)
        own.row, cells[own] = label.row, entry
        self.account.rows[self.sheet.name, line[0]] = Fate(KEPT, label.title)
        return True

    def _as_chosen(self, one: Pair) -> Pair:
        """Under 有 and 無, a tick says what stands over it."""
        label, entry = one
        if not (entry.source and values.is_mark(entry.cell) and folded(entry.cell) in TICKS):
            return one
        option = option_over(self.loose[:-1], entry.source.column)
        return pair(self.sheet, label.path, option, *entry.source[1:3]) if option else one

    def _under_its_part(self, one: Pair) -> Pair:
        """A checklist names the part once, beside the first of its defects."""
        (label, entry), before = one, next(reversed(self.cards[-1].cells), None)
        is_listed = before and before.column == label.column and len(before.path) > len(label.path)
        if before and is_listed and is_defect(label.title) and not about(label.title).part:
            return replace(label, path=[before.path[0], *label.path]), entry
        return one

    def _label(self, one: Pair) -> None:
        label, entry = one
        card, role = self.cards[-1], label_role(self.meanings.key_for(label.title) or label.path[0])
        again = role in _ONCE_A_CARD and any(
            name_key(label.title) == name_key(other.title) for other in card.cells
        )
        if again:
            self.cards.append(Card(titles=card.titles if not card.blocks else card.titles[-1:]))
            self.cards[-1].cells = _opening_labels(card)
        self.cards[-1].cells[label] = entry

    def _holds_an_anchors_records(self, area: Area) -> bool:
        """A history with one entry so far is a table still."""
        return any(label_role(cell) == "part" for cell in self.sheet.lines[area.body - 1][1])

    def _labels_above(self, area: Area) -> None:
        number, cells = self.sheet.lines[area.body]
        for column, path in enumerate(header_paths(self.sheet, area)):
            if path or cell_at(cells, column) != "":
                self._label(pair(self.sheet, path or [""], cell_at(cells, column), number, column))
        for line in self.sheet.lines[area.start : area.body]:
            self.account.rows[self.sheet.name, line[0]] = Fate(HEADER)

    def _add(self, block: Block) -> None:
        card = self.cards[-1]
        block.titles = block.titles or self._own_titles(card)
        card.blocks.append(block)

    def _own_titles(self, card: Card) -> list[Line]:
        """Those since the block before it; a block with none goes on under the same."""
        titles = card.titles or (card.blocks[-1].titles if card.blocks else [])
        card.titles = []
        return titles

    def _tables(self, area: Area) -> list[Block]:
        titles, paths = self._own_titles(self.cards[-1]), header_paths(self.sheet, area)
        lines = self.sheet.lines[area.start : area.end]
        depth = area.body - area.start
        blocks = []
        for columns in (sides := _side_by_side(paths)):
            own = _only(lines, columns, depth) if sides[1:] else lines
            body = [line for line in own[depth:] if not _is_a_footnote(line[1])]
            fields = [Field(paths[at], at, partial(_column, body, at)) for at in columns]
            above = sorted((dict(self._of_units) | dict(titles)).items())
            place = Area(len(above), len(above) + depth, len(above) + len(own))
            sheet = replace(self.sheet, lines=above + own)
            blocks.append(Block(sheet, fields, area=place, titles=titles))
        return blocks


def _opening_labels(card: Card) -> Cells:
    """Takes from a card's end the labels that it also starts with, which open the next one."""
    labels = list(card.cells)
    titles = [name_key(one.title) for one in labels]
    starts = (at for at in range(1, len(labels)) if titles[at:] == titles[: len(labels) - at])
    return {one: card.cells.pop(one) for one in labels[next(starts, len(labels)) :]}


def _no_record() -> Fate:
    return Fate(LEFT_OUT, _("A title, a legend or a footnote"))


def _lines_of_units(sheet: Sheet, areas: list[Area]) -> list[Line]:
    """What is said of units outside the tables holds for them all."""
    edges = [0, *(edge for area in areas for edge in (area.start, area.end)), len(sheet.lines)]
    spans = zip(edges[::2], edges[1::2], strict=True)
    outside = (line for start, end in spans for line in sheet.lines[start:end])
    return [
        (number, [cell if _is_of_units(cell) or values.is_unit(cell) else "" for cell in cells])
        for number, cells in outside
        if any(map(_is_of_units, cells))
    ]


def _is_of_units(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_OF_UNITS.search(cell) or is_remark_on_units(cell))


def _is_a_footnote(cells: list[Cell]) -> bool:
    is_alone = len(cells) - cells.count("") == 1
    return is_alone and any(type(cell) is str and cell and is_footnote(cell) for cell in cells)


def _column(lines: list[Line], at: int) -> list[Cell]:
    return [cells[at] if at < len(cells) else "" for _number, cells in lines]


def _side_by_side(paths: list[list[str]]) -> list[list[int]]:
    """A long list is often printed in two or three columns, each with the whole header."""
    numbers = [at for at, path in enumerate(paths) if path and label_role(path[-1]) == "number"]
    starts = [at for at in numbers if paths[at][-1] == paths[numbers[0]][-1]]
    if len(starts) < 2:
        return [list(range(len(paths)))]
    before = 0
    while before < starts[0] and paths[starts[0] - before - 1] == paths[starts[1] - before - 1]:
        before += 1
    edges = [start - before for start in starts] + [len(paths)]
    return [[*range(edges[0]), *range(*edge)] for edge in pairwise(edges)]


def _only(lines: list[Line], columns: list[int], depth: int) -> list[Line]:
    kept = [
        (number, [cell_at(cells, at) if at in columns else "" for at in range(columns[-1] + 1)])
        for number, cells in lines
    ]
    own = columns[next((at for at, column in enumerate(columns) if at != column), 0) :]
    return kept[:depth] + [line for line in kept[depth:] if any(line[1][at] != "" for at in own)]


def sheet_number(sheet: Sheet) -> Cells:
    """A sheet for each anchor is often named after it."""
    name = sheet.name.strip()
    is_default = name.casefold().startswith(
        ("sheet", "シート", "table", "page", "表", "様式", "p.")
    )
    if is_default or values.is_period(name) or not any(map(str.isdecimal, name)):
        return {}
    is_number = values.is_identifier(name) and name.removeprefix("アンカー").isascii()
    label = Field([], 0, lambda: [name], "number", is_taught=True)
    return {label: Entry(name.removeprefix("アンカー"))} if is_number else {}
