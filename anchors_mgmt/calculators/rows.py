"""Adding, removing and pasting rows, as changes to a form's texts."""

import csv
import io
from collections.abc import Callable, Iterator

from anchors_mgmt.calculators.shapes import Shape
from anchors_mgmt.calculators.typed import MOST_ROWS, Texts, parse, row_count, within
from anchors_mgmt.tables.results import BadValue


def lists_of(shape: Shape, texts: Texts, path: str = "") -> Iterator[tuple[str, Shape]]:
    if shape.kind == "rows":
        yield path, shape
        for position in range(row_count(texts, path)):
            yield from lists_of(shape.children[0], texts, within(path, position))
    elif shape.kind == "group":
        for each in shape.children:
            yield from lists_of(each, texts, within(path, each.name))


def cell_path(path: str, position: int, column: Shape) -> str:
    return within(within(path, position), column.name) if column.name else within(path, position)


def with_row_added(texts: Texts, path: str) -> Texts:
    return {**texts, path: str(row_count(texts, path) + 1)}


def with_row_removed(texts: Texts, row_path: str) -> Texts:
    path, _, removed = row_path.rpartition(".")
    count = row_count(texts, path)
    kept = [str(each) for each in range(count) if str(each) != removed]
    moved = {old: new for new, old in enumerate(kept)}
    changed = {}
    for key, text in texts.items():
        position, dot, rest = key.removeprefix(f"{path}.").partition(".")
        if not key.startswith(f"{path}."):
            changed[key] = text
        elif position in moved:
            changed[f"{path}.{moved[position]}{dot}{rest}"] = text
    return changed | {path: str(max(len(kept), 1))}


def with_cells_pasted(
    shape: Shape, texts: Texts, target: str, pasted: str, code_of: Callable[[Shape, str], str]
) -> Texts | None:
    """A spreadsheet's cells, from the cell `target` rightward and down. None if they do not fit."""
    try:
        lines = [
            line for line in csv.reader(io.StringIO(pasted, newline=""), "excel-tab") if any(line)
        ]
    except csv.Error:
        return None
    for path, rows in lists_of(shape, texts):
        for top in range(row_count(texts, path)):
            paths = [cell_path(path, top, column) for column in rows.columns]
            if target in paths:
                columns = rows.columns[paths.index(target) :]
                cells = _cells(lines, columns)
                if top + len(cells) > MOST_ROWS or any(any(c[len(columns) :]) for c in cells):
                    return None
                filled = {
                    cell_path(path, position, column): code_of(column, text.strip())
                    for position, line in enumerate(cells, top)
                    for column, text in zip(columns, line, strict=False)
                }
                return {**texts, **filled, path: str(max(row_count(texts, path), top + len(cells)))}
    return None


def _cells(lines: list[list[str]], columns: tuple[Shape, ...]) -> list[list[str]]:
    """Without a header line. A list of numbers may also come as one line."""
    if len(lines) == 1 and not columns[0].name:
        return [[text] for text in lines[0]]
    measures = [
        (column, text)
        for column, text in zip(columns, lines[0] if lines else [], strict=False)
        if column.kind in ("number", "whole", "date") and text.strip()
    ]
    is_header = measures and not any(_is_value(*each) for each in measures)
    return lines[1:] if is_header else lines


def _is_value(column: Shape, text: str) -> bool:
    try:
        parse(column, text)
    except BadValue:
        return text.strip()[0] in "#0123456789"
    return True
