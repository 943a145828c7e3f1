"""Where a sheet's tables are. Whatever lies outside them is labels, titles and footnotes."""

import re
from collections.abc import Iterator
from itertools import pairwise

from anchors_mgmt.tables import limits
from anchors_mgmt.tables.marks import is_footnote
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Area
from inspections.exchange.shapes.grids import grid_at
from inspections.exchange.shapes.legends import is_legend
from inspections.exchange.shapes.particulars import top_of_particulars, without_particulars
from inspections.exchange.shapes.stacks import end_of_stack, item_column
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    FORCE,
    GAUGE,
    IDENTITY,
    LEDGER,
    LOAD,
    PRESSURE,
    RAM_AREA,
    STEP,
    folded,
    is_only_of_sites,
    label_role,
)
from inspections.vocabulary.notes import tone_of

DEEPEST = 4
LINES_PROBED = 5

_OF_NOTES = re.compile(
    r"\W*(特記(事項)?|備考|(総合)?(所見|評価|判定)|注記|考察|コメント|メモ|凡例|notes?|remarks)\W*"
)
_IN_WORDS = re.compile("[有無良否]|有り|無し|あり|なし|不良|yes|no|ok|ng")
# A cell of data is never one of these labels, as it may be a part's name or "note".
_STRUCTURAL = IDENTITY | LEDGER | {DATE, FORCE, LOAD, PRESSURE, GAUGE, STEP, RAM_AREA, "part"}
_STRUCTURAL |= {"highest_load_kn"}
# What stands under the labels that a table is ordered by.
_KEYS = {
    "number": values.is_identifier,
    "row": values.is_identifier,
    DATE: lambda cell: bool(values.is_date(cell) or values.day_of(cell)),
    LOAD: values.is_figure,
    PRESSURE: values.is_figure,
    "part": lambda cell: label_role(cell) == CHECK,
}


def find_areas(sheet: Sheet) -> list[Area]:
    lines, areas, at, free = sheet.lines, [], 0, 0
    while at < min(len(lines), free + limits.HEADER_SEARCH_ROWS):
        if grid_at(lines, at) or (key := _key_of_header(lines, at)) is None:
            at += 1
            continue
        start = min(_top_of_header(lines, at, key, free), top_of_particulars(lines, at, key, free))
        body = _end_of_header(lines, at, key)
        rest = Area(start, body, len(lines))
        end = end_of_stack(lines, rest)
        end = end or _above_notes(lines, body, _end_of_table(lines, rest, key), key)
        if end > body or body == len(lines):
            areas.append(Area(start, body, end))
            free = end
        at = end if end > body else at + 1
    return areas


def with_header_repeated(lines: list[Line], areas: list[Area]) -> list[Line]:
    """Rows that go on under a new site or date, with no header of their own, get the last one."""
    result = lines[: areas[0].start] if areas else lines
    for area, after in zip(areas, [*(one.start for one in areas[1:]), len(lines)], strict=False):
        result += lines[area.start : area.end]
        is_labelled = False
        for line in lines[area.end : after]:
            if _names_site_or_date(line[1]):
                is_labelled = True
            elif is_labelled and _goes_on(line[1], lines[area.body][1]):
                result += lines[area.start : area.body]
                is_labelled = False
            result.append(line)
    return result


def with_header_whole(lines: list[Line], _areas: list[Area]) -> list[Line]:
    """A title that has strayed between two rows of a header goes above them."""
    lines = list(lines)
    wide = [at for at, line in enumerate(lines[: limits.HEADER_SEARCH_ROWS]) if filled(line[1])[1:]]
    for upper, lower in pairwise(wide):
        top, cells = lines[upper][1], lines[lower][1]
        keys = [at for at, cell in filled(top) if label_role(cell) == "number"]
        if lower == upper + 1 or not keys or cell_at(cells, keys[0]):
            continue
        is_header = not any(_is_data(cell) for cell in top) and not cell_at(cells, 0)
        is_header = is_header and not is_an_anchors_number(cell_at(top, keys[0] + 1))
        if is_header and all(
            label_role(one) or values.is_period(one) for _at, one in filled(cells)
        ):
            lines[upper:lower] = [*lines[upper + 1 : lower], lines[upper]]
    return lines


def _names_site_or_date(cells: list[Cell]) -> bool:
    first = filled(cells)[0][1]
    return isinstance(first, str) and label_role(_before_colon(first)) in ("site", DATE)


def _before_colon(text: str) -> str:
    return text.partition("：")[0].partition(":")[0]


def _goes_on(cells: list[Cell], first_row: list[Cell]) -> bool:
    """Whether it starts as the table's first row does, with a number or a date."""
    at, cell = filled(cells)[0]
    fits = values.is_date if values.is_date(cell_at(first_row, at)) else values.is_identifier
    is_alike = fits(cell) and fits(cell_at(first_row, at)) and not label_role(cell)
    return bool(is_alike and re.search(r"\d", cell_text(cell)) and filled(cells)[1:])


def _key_of_header(lines: list[Line], at: int) -> int | None:
    """The column that the table is ordered by, or None if this line is no header."""
    cells = filled(lines[at][1])
    roles = {column: role for column, cell in cells if (role := label_role(cell))}
    if len(cells) < 2 or not roles or _is_labels_with_values(cells, roles):
        return None
    for key, fits in _KEYS.items():
        for column in (column for column, role in roles.items() if role == key):
            if any(map(fits, _beneath(lines, at, column))):
                return column
    is_all_words = not any(values.is_figure(cell) or values.is_date(cell) for _at, cell in cells)
    first = min(roles)
    below = cell_at(lines[at + 1][1], first) if lines[at + 1 :] else ""
    is_answered = len(roles) > 1 and below and values.is_verdict(below) and not label_role(below)
    known = len(roles) + sum(is_only_of_sites(cell) for _at, cell in cells)
    is_labels = known * 2 > len(cells) and (is_answered or _STRUCTURAL & {*roles.values()})
    return first if is_labels and is_all_words else None


def _is_labels_with_values(cells: list[tuple[int, Cell]], roles: dict[int, str]) -> bool:
    """アンカー番号 | 1-1, or 試験日 | 2023/11/14. A header has other headers there."""
    for (column, _label), (beside, cell) in pairwise(cells):
        role = "" if beside in roles else roles.get(column)
        if role == "number" and is_an_anchors_number(cell):
            return len(roles) * 2 <= len(cells) and DATE not in _before(roles, column)
        if role == DATE and values.is_date(cell) and "number" not in _before(roles, column):
            return True
    return False


def is_an_anchors_number(cell: Cell) -> bool:
    is_numbered = re.search(r"\d", cell_text(cell)) and not re.search("[回次月]|ch", folded(cell))
    return bool(is_numbered) and values.is_identifier(cell) and not values.is_period(cell)


def _before(roles: dict[int, str], column: int) -> list[str]:
    return [roles[column - 1]] if column - 1 in roles else []


def _beneath(lines: list[Line], at: int, column: int) -> Iterator[Cell]:
    """The first cells under a label, as far as the next label."""
    label = lines[at][1][column]
    for _number, cells in lines[at + 1 : at + 1 + LINES_PROBED]:
        if (cell := cell_at(cells, column)) not in ("", label):
            if label_role(cell) in _STRUCTURAL:
                return
            yield cell


def _top_of_header(lines: list[Line], at: int, key: int, free: int) -> int:
    start = at
    while start > max(free, at - DEEPEST + 1) and lines[start - 1][0] == lines[start][0] - 1:
        if not _heads_groups(lines[start - 1][1], lines[start][1], key):
            break
        start -= 1
    return start


def _heads_groups(upper: list[Cell], lower: list[Cell], key: int) -> bool:
    """Whether a line belongs to the header below it, and is no title or label."""
    cells = filled(upper)
    if len(cells) > 1 and cell_at(upper, key) == cell_at(lower, key) != "":
        return True
    first, *others = (cell for _at, cell in (cells[::-1] if cells[-1][0] == key else cells))
    role = label_role(first)
    if _is_one_label(cell_at(upper, key), cell_at(lower, key)):
        return not is_an_anchors_number(cell_at(upper, key + 1))
    if role in ("number", DATE, "cell") and len(others) > 1:
        # The anchors or the dates that the columns are for.
        is_listed = values.is_period if role == DATE else values.is_identifier
        return all(map(is_listed, others)) and role != label_role(cell_at(lower, key))
    days = [at for at, cell in enumerate(others) if values.is_date(cell)]
    if len(days) == 1 and days[0] and label_role(others[days[0] - 1]) == DATE:
        return False  # ■外観点検 | 点検日 | 2024/9/5
    is_caption = any(re.search("[:※]|単位|現在|作成", folded(cell)) for _at, cell in cells)
    # 損傷アンカー | L-2(飛出し) is a fact, and heads no columns.
    said = " ".join(folded(cell) for _at, cell in cells if not values.is_period(cell))
    is_caption = is_caption or bool(re.search(r"\w-\d", said) and values.tells_of_trouble(said))
    has_value = bool(others) and role in (_STRUCTURAL - {FORCE, LOAD, GAUGE}) | {"inspector"}
    has_value = has_value and not label_role(others[0])
    is_title = not others and (cells[0][0] <= key or len(cell_text(first)) > 20)
    has_figure = any(values.is_figure(cell) and not values.is_period(cell) for _at, cell in cells)
    is_of_anchors = label_role(cell_at(lower, key)) == DATE and cells[0][0] > key
    # A group's heading stands over several columns.
    is_full = cell_at(upper, key) != "" and len(cells) >= len(filled(lower))
    is_caption = is_caption or (is_full and not any(values.is_period(cell) for cell in others))
    return not (is_caption or has_value or is_title or (has_figure and not is_of_anchors))


def _end_of_header(lines: list[Line], at: int, key: int) -> int:
    body = at + 1
    while body < min(len(lines), at + DEEPEST) and _is_subheader(lines[body][1], lines[at][1], key):
        # Where each anchor has a line for each item, its first may be that of 試験日.
        is_dates = label_role(filled(lines[body][1])[0][1]) == DATE
        if is_dates and item_column(lines, Area(at, body, len(lines))) is not None:
            break
        body += 1
    return body


def _is_subheader(cells: list[Cell], header: list[Cell], key: int) -> bool:
    under_key = cell_at(cells, key)
    if under_key not in ("", header[key]) and not _is_hint(under_key):
        return _is_one_label(header[key], under_key)
    own = [(at, cell) for at, cell in filled(cells) if cell != cell_at(header, at)]
    if any(label_role(cell_at(header, at)) == "site" and not _is_hint(cell) for at, cell in own):
        return False
    # A series' anchors, where the next line holds its first time.
    texts = [cell_text(cell) for _at, cell in own]
    are_anchors = all(values.is_identifier(text) and "." not in text for text in texts)
    if label_role(header[key]) == DATE and not under_key and are_anchors:
        return True
    is_heading = len(own) == 1 and own[0][0] < key and not under_key
    return not is_heading and not any(_is_data(cell) for _at, cell in own)


def _is_one_label(upper: Cell, lower: Cell) -> bool:
    """アンカー over 番号"""
    return label_role(upper) == label_role(lower) == label_role(f"{upper}{lower}") == "number"


def _is_hint(cell: Cell) -> bool:
    is_note = re.fullmatch(r"単位|units?|\(.*\)|y{4}.*", folded(cell))
    return bool(is_note) or values.is_unit(cell) or values.is_filler(cell)


def _is_data(cell: Cell) -> bool:
    """Gauges and surveys may be headed 1 and 2."""
    size = values.figure(cell)
    is_number = size is not None and size not in (1, 2, 3, 4) and not values.is_period(cell)
    return is_number or (values.is_mark(cell) and not _IN_WORDS.fullmatch(folded(cell)))


def _end_of_table(lines: list[Line], area: Area, key: int) -> int:
    header = [cells for _number, cells in lines[area.start : area.body]]
    titles = [cells for _number, cells in lines[: area.start][-limits.HEADER_SEARCH_ROWS :]]
    for at in range(area.body, len(lines)):
        cells = lines[at][1]
        if at == area.body + 1 and _is_more_labels(lines, at, key):
            return at
        if not _starts_with_label(cells):
            continue
        top = at
        while top > area.body and _is_caption(lines[top - 1][1], key):
            top -= 1
        if cells in header:
            # A new page repeats the header. Under a new title, it starts a new table.
            above = [line[1] for line in lines[top:at] if line[1] not in titles + header]
            if above and cells == header[0]:
                return top
        elif _key_of_header(lines, at) is not None or _is_label_line(cells):
            return top
    return len(lines)


def _above_notes(lines: list[Line], body: int, end: int, key: int) -> int:
    for at in range(end - 1, body - 1, -1):
        own = filled(lines[at][1])
        is_apart = lines[at][0] > lines[at - 1][0] + 1 or own[0][0] <= key
        if is_legend(lines[at][1]) or (is_apart and _is_a_note([cell for _at, cell in own])):
            end = at
        elif len(own) > 1:
            break
    return end


def _is_a_note(own: list[Cell]) -> bool:
    """One with a mark such as ※ is left for the table's reader to name."""
    if not all(type(cell) is str for cell in own) or own[2:] or values.is_identifier(own[0]):
        return False
    if _OF_NOTES.fullmatch(folded(own[0])):
        return True
    return not own[1:] and not is_footnote(own[0]) and bool(tone_of(own[0]))


def _starts_with_label(cells: list[Cell]) -> bool:
    """Asked of every row, so it looks at two cells only."""
    seen = 0
    for cell in cells:
        if cell == "":
            continue
        if type(cell) is str and label_role(_before_colon(cell)) in _STRUCTURAL:
            return True
        if (seen := seen + 1) == 2:
            break
    return False


def _is_caption(cells: list[Cell], key: int) -> bool:
    """A title or a row of groups, which goes with what follows it."""
    own = [cell for _at, cell in filled(cells)]
    if len(own) == 1:
        return isinstance(own[0], str) and not values.is_identifier(own[0])
    return not cell_at(cells, key) and not any(map(_is_data, own))


def _is_label_line(cells: list[Cell]) -> bool:
    own = [cell for _at, cell in filled(cells) if not values.is_unit(cell)]
    labels = sum(bool(label_role(_before_colon(cell_text(cell)))) for cell in own)
    is_numbered = values.is_identifier(own[0]) and not _names_site_or_date(cells)
    return labels * 3 >= len(own) + (len(own) > 2) and not is_numbered


def _is_more_labels(lines: list[Line], at: int, key: int) -> bool:
    """On a card with labels above their values, the third line is labels again."""
    own = [cell_text(cell) for _at, cell in filled(lines[at][1])]
    is_words = len(own) > 1 and not any(re.search(r"\d", text) for text in own)
    is_named = bool(re.search(r"\d", cell_text(cell_at(lines[at - 1][1], key))))
    under_key = cell_at(lines[at][1], key)
    return is_words and is_named and len(cell_text(under_key)) > 2 and len(lines) < 60


def header_paths(sheet: Sheet, area: Area) -> list[list[str]]:
    """For each column, all that stands over it, with a group's heading over each of its columns."""
    header = sheet.lines[area.start : area.body]
    width = max(len(cells) for _number, cells in sheet.lines[area.start : area.end])
    rows = [
        [" ".join(cell_text(cell_at(cells, at)).split()) for at in range(width)]
        for _number, cells in header
    ]
    rows = without_particulars(rows)
    own = [list(row) for row in rows]
    for level, (number, _cells) in enumerate(header):
        spans = [
            span for span in sheet.merged if span[0] <= number <= span[2] and span[1] < span[3]
        ]
        for _top, left, _bottom, right in spans:
            for at in range(left + 1, min(right + 1, width)):
                rows[level][at] = rows[level][left]
        if not spans and not level:
            _spread_leftwards(rows)
            own[0] = list(rows[0])
        for at in range(1, width) if not spans else ():
            if not rows[level][at] and _continues_group(own, rows, level, at):
                rows[level][at] = rows[level][at - 1]
    return [list(dict.fromkeys(filter(None, column))) for column in zip(*rows, strict=True)]


def _spread_leftwards(rows: list[list[str]]) -> None:
    """Between columns headed in the top row alone, each heading may end its group."""
    top, start = rows[0], 0
    for at, text in enumerate(top):
        if not text or any(row[at] not in ("", text) for row in rows[1:]):
            continue
        is_grouped = not any(label_role(row[start]) in IDENTITY | {DATE} for row in rows[1:])
        if is_grouped and not top[start] and top[at - 1]:
            for column in range(at - 2, start - 1, -1):
                if any(row[column] for row in rows[1:]):
                    top[column] = top[column] or top[column + 1]
        start = at + 1


def _continues_group(own: list[list[str]], rows: list[list[str]], level: int, at: int) -> bool:
    """Without merged cells, a heading reaches right while there are subheadings under it."""
    left = rows[level][at - 1]
    has_subheads = all(
        any(row[column] not in ("", left) for row in own[level + 1 :]) for column in (at - 1, at)
    )
    is_listing = label_role(left) in ("number", DATE) and not any(
        row[at - 1] for row in own[:level]
    )
    return has_subheads and not is_listing and not any(row[at] for row in own[:level])
