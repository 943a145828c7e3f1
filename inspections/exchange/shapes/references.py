"""A cell marked ※1 has that footnote as its comment."""

import re
from dataclasses import replace

from anchors_mgmt.tables.sheets import Cell, Sheet
from anchors_mgmt.tables.stated_units import LINES_OF_FOOTNOTES, is_remark_on_units
from inspections.exchange.shapes.legends import is_legend
from inspections.exchange.shapes.values import filled
from inspections.exchange.shapes.words import folded
from inspections.vocabulary.notes import tone_of

# ※1-2 is a bare ※ before an anchor's number.
MARK = r"[(（]?(?:[※*＊†]|注(?=[\d)）:：]))(?:\d\d?(?![-－‐\d]))?[)）]?"
_SIGN = re.compile("[※*＊†注]")
_AFTER_A_VALUE = re.compile(rf"(?<![*＊])\s*({MARK})(?:参照)?[、,\s]*$")
_BEFORE_A_FIGURE = re.compile(r"([※*＊])(?=\d{3})")
_OF_BRACKETS = re.compile(r"(?:\( ?\)|括弧|かっこ|カッコ)[^は:。]{0,8}[は:]、? ?([^。※]+)")
_DEFINITION = re.compile(rf"({MARK})[\s:：.．、]*(.*?)(?=\s{MARK}|$)", re.DOTALL)


def footnotes_by_mark(sheet: Sheet) -> dict[str, str]:
    """A numbered one may stand anywhere, and one with a bare ※ only in a line of its own."""
    found: dict[str, str] = {}
    for cells in _lines_with_signs(sheet).values():
        texts = [cell.strip() for _at, cell in filled(cells) if isinstance(cell, str)]
        is_alone = len(texts) == len(filled(cells)) <= 2 and re.match(MARK, texts[0])
        for text in [" ".join(texts)] if is_alone else texts:
            if not re.match(MARK, text) or is_remark_on_units(text) or is_legend([text]):
                continue
            for mark, words in _DEFINITION.findall(text):
                key = _key(mark)
                if re.search(r"[^\W\d]{2}|錆", words) and (is_alone or key[-1].isdecimal()):
                    found[key] = f"{found.get(key, '')} {' '.join(words.split())}".strip()
    return found


def with_marks_as_comments(sheet: Sheet, footnotes: dict[str, str]) -> Sheet:
    changed, comments = {}, dict(sheet.comments)
    for row, cells in _lines_with_signs(sheet).items() if footnotes else ():
        own = list(cells)
        for column, cell in filled(cells):
            is_footnotes_own = cell is filled(cells)[0][1] and re.fullmatch(MARK, str(cell))
            while type(cell) is str and not is_footnotes_own:
                mark = _BEFORE_A_FIGURE.match(cell) or _AFTER_A_VALUE.search(cell)
                if not mark or not (text := footnotes.get(_key(mark[1]))):
                    break
                own[column] = cell = cell[: mark.start()] + cell[mark.end() :]
                comments[row, column] = f"{text} {comments.get((row, column), '')}".strip()
        changed[row] = own
    if comments == sheet.comments:
        return sheet
    lines = [(row, changed.get(row, cells)) for row, cells in sheet.lines]
    return replace(sheet, lines=[line for line in lines if filled(line[1])], comments=comments)


def with_brackets_as_comments(sheet: Sheet) -> Sheet:
    """※( )はリフトオフ未確認 speaks of every figure in brackets."""
    ends = sheet.lines[:LINES_OF_FOOTNOTES] + sheet.lines[-LINES_OF_FOOTNOTES:]
    texts = (folded(cell) for _row, cells in ends for cell in cells if type(cell) is str)
    if not (said := next((found[1] for text in texts if (found := _OF_BRACKETS.search(text))), "")):
        return sheet
    comments = {
        (row, column): f"{said} {sheet.comments.get((row, column), '')}".strip()
        for row, cells in sheet.lines
        for column, cell in filled(cells)
        if re.fullmatch(r"\(\d[\d,.]*\)", folded(cell))
    }
    return replace(sheet, comments=sheet.comments | comments)


def is_taken_up(footnote: str, sheet: Sheet) -> bool:
    """Whether cells have all of it that may matter as their comments."""
    said = filter(tone_of, [one for _, one in _DEFINITION.findall(footnote)] or [footnote])
    comments = [folded(comment) for comment in sheet.comments.values()]
    return all(any(folded(words) in comment for comment in comments) for words in said)


def is_referred_to(cells: list[Cell], sheet: Sheet) -> bool:
    """Whether the line is a footnote that some cell has as its comment."""
    said = _DEFINITION.findall(" ".join(map(str, cells)))
    comments = folded(" ".join(sheet.comments.values()))
    return any(words.strip() and folded(words) in comments for _mark, words in said)


def _lines_with_signs(sheet: Sheet) -> dict[int, list[Cell]]:
    return {
        row: cells
        for row, cells in sheet.lines
        if _SIGN.search("".join([cell for cell in cells if type(cell) is str]))
    }


def _key(mark: str) -> str:
    return folded(mark).strip("()")
