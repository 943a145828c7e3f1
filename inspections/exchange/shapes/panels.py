"""What stands side by side on a sheet, but reads one after another: grids, kartes, a legend."""

import re
from itertools import pairwise

from anchors_mgmt.tables import limits
from anchors_mgmt.tables.sheets import Cell, Line, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Area
from inspections.exchange.shapes.grids import grid_edges
from inspections.exchange.shapes.legends import legend_of
from inspections.exchange.shapes.outline import is_an_anchors_number
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import CHECK, folded, label_role

_OF_A_LEGEND = re.compile(r"\W*(.{0,6}(凡例|記号|コード|判定(基準|区分)?)|legend|key|codes?)\W*")


def legends_apart(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """The lines without any legend that is listed in a column, and that legend's lines."""
    lines, apart = list(lines), []
    for at in range(min(len(lines), limits.HEADER_SEARCH_ROWS)):
        for column, _cell in filled(lines[at][1]):
            for place, (row, own) in enumerate(_legend_at(lines, at, column), at):
                rest = [
                    "" if cell_at(own, one) else cell for one, cell in enumerate(lines[place][1])
                ]
                lines[place] = row, rest
                apart += [(row, own)] if filled(own) else []
    return [line for line in lines if filled(line[1])] if apart else lines, apart


def _legend_at(lines: list[Line], at: int, column: int) -> list[Line]:
    first = cell_at(lines[at][1], column)
    if type(first) is not str or not first:
        return []
    is_named = "凡例" in first or "legend" in first.casefold()
    is_named = is_named or cell_at(lines[at][1], column + 1) == "意味"
    is_headed = bool(_OF_A_LEGEND.fullmatch(folded(first)))
    above = cell_at(lines[at - 1][1], column) if at else ""
    if above and not is_headed:
        return []
    found: list[Line] = []
    entries: dict[str, str] = {}
    for row, cells in lines[at : at + limits.HEADER_SEARCH_ROWS]:
        own = _run(cells, column)
        # On a checklist, ○ | 異常なし is the answer to the part before it.
        is_answer = label_role(next((cell for cell in cells[:column] if cell != ""), "")) == CHECK
        if not is_named and column and (cell_at(cells, column - 1) or is_answer):
            break
        entry = legend_of([(row, _with_colon(own) if is_headed else own)]) if filled(own) else {}
        is_heading = is_headed and not entries and len(found) < 2
        if (not entry and not is_heading) or entry.keys() & entries.keys():
            break
        found.append((row, _with_colon(own) if entry and is_headed else own))
        entries |= entry
    is_beside = any(
        len(filled(line[1])) > len(filled(own[1]))
        for line, own in zip(lines[at:], found, strict=False)
    )
    return found if (is_beside or is_named) and len(entries) > (not is_named) else []


def _with_colon(own: list[Cell]) -> list[Cell]:
    """Under a legend's heading, A | 健全 is an entry too."""
    (at, code), *words = filled(own)
    is_code = (
        words
        and re.fullmatch(r"[0-9]{1,2}|[A-Za-z]{1,2}|[ア-ン一-龥]", cell_text(code))
        and not values.is_mark(code)
    )
    return [*own[:at], f"{folded(code)}:", *own[at + 1 :]] if is_code else own


def _run(cells: list[Cell], column: int) -> list[Cell]:
    """The cells from this column up to the next blank, in their places."""
    end = column
    while cell_at(cells, end) != "":
        end += 1
    return [*[""] * column, *cells[column:end]]


def one_after_another(lines: list[Line], areas: list[Area]) -> list[Line]:
    """Between the tables that list anchors, which are never cut."""
    lists = [
        area
        for area in areas
        if area.end - area.body > 1
        and any(label_role(cell) == "number" for cell in lines[area.body - 1][1])
    ]
    result, at = [], 0
    for area in lists:
        result += _unfolded(lines[at : area.start]) + lines[area.start : area.end]
        at = area.end
    return result + _unfolded(lines[at:])


def _unfolded(lines: list[Line]) -> list[Line]:
    found = (
        grid_edges(lines, at) or _karte_edges(lines[at][1])
        for at in range(min(len(lines), limits.HEADER_SEARCH_ROWS))
    )
    if not (edges := next((edges for edges in found if edges[1:]), None)):
        return lines
    # The titles above the first line that reaches the second panel are those of all.
    top = next(at for at, (_row, cells) in enumerate(lines) if filled(cells[edges[1] :]))
    result = []
    for left, right in pairwise([0, *edges[1:], max(len(cells) for _row, cells in lines)]):
        own = [(row, [*[""] * left, *cells[left:right]]) for row, cells in lines[top:]]
        result += lines[:top] + [line for line in own if filled(line[1])]
    return result


def _karte_edges(cells: list[Cell]) -> list[int]:
    """アンカー番号 | 1-1 | | アンカー番号 | 1-2"""
    own = filled(cells)
    labels = [
        (at, label)
        for (at, label), (_at, value) in pairwise(own)
        if label_role(label) == "number" and is_an_anchors_number(value)
    ]
    if len({label for _at, label in labels}) != 1 or any(values.is_period(one) for _at, one in own):
        return []
    return [at - (labels[0][0] - own[0][0]) for at, _label in labels]


def with_labels_first(lines: list[Line]) -> list[Line]:
    """1-1 | アンカー番号 | 桜沢 | 箇所名: a karte may have each label after its value."""
    top = lines[: limits.HEADER_SEARCH_ROWS]
    turned = {at: pairs for at, (_row, cells) in enumerate(top) if (pairs := _turned_pairs(cells))}
    if not any(
        label_role(lines[at][1][label]) == "number" and is_an_anchors_number(lines[at][1][value])
        for at, pairs in turned.items()
        for value, label in pairs
    ):
        return lines
    lines = list(lines)
    for at, pairs in turned.items():
        row, cells = lines[at][0], list(lines[at][1])
        for value, label in pairs:
            cells[value], cells[label] = cells[label], cells[value]
        lines[at] = row, cells
    return lines


def _turned_pairs(cells: list[Cell]) -> list[tuple[int, int]]:
    own = [at for at, _cell in filled(cells)]
    pairs = list(zip(own[::2], own[1::2], strict=False))
    is_turned = len(own) % 2 == 0 and all(
        label_role(cells[label]) and not label_role(cells[value]) for value, label in pairs
    )
    return pairs if is_turned and any(label_role(cells[at]) != CHECK for at in own[1::2]) else []
