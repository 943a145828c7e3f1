"""Finding the header among a sheet's first rows. It may be up to three rows deep."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from . import limits
from .columns import NUMERIC, Column
from .folding import fold_code, is_dash
from .sheets import Line, Sheet, cell_text
from .units import factor
from .vocabulary import LONGEST_HEADER, Heading, Vocabulary, name_key, split_unit

DEEPEST = 3
_UNIT_ROW_LABELS = ("単位", "unit", "units")

_split = lru_cache(maxsize=4096)(split_unit)


@dataclass(frozen=True)
class Title:
    """All that stands above one column."""

    text: str
    heading: Heading | None
    # The header's rows that have a say in the heading, and those that hold something else.
    used: frozenset[int] = frozenset()
    unexplained: frozenset[int] = frozenset()
    chosen_unit: str = ""  # by a person, whatever the header says


@dataclass(frozen=True)
class Header:
    start: int  # index into the sheet's lines
    depth: int
    titles: list[Title]

    @property
    def keys(self) -> set[str]:
        headings = [title.heading for title in self.titles if title.heading]
        return {heading.column.key for heading in headings if not heading.column.ignored}

    def missing(self, vocabulary: Vocabulary) -> list[Column]:
        both_axes = any(title.heading and title.heading.both_axes for title in self.titles)
        keys = self.keys
        return [
            column
            for column in vocabulary.required
            if column.key not in keys and not (both_axes and column.kind == "longitude")
        ]


def find_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """The first header with the required columns, or else the nearest miss."""
    best = None
    for header in _candidates(sheet.lines, vocabulary):
        # A fuller header further down is a second table, unless this one was a mere caption.
        if best and _settled(best, vocabulary) and header.start >= best.start + best.depth:
            break
        if not best or _merit(header, vocabulary) > _merit(best, vocabulary):
            best = header
    return best


def _settled(header: Header, vocabulary: Vocabulary) -> bool:
    """A caption such as 箇所名 | 桜沢 | 番号 | 12 has as many values as names."""
    named = sum(bool(title.heading) for title in header.titles)
    filled = sum(bool(title.text) for title in header.titles)
    return not header.missing(vocabulary) and named > 1 and named * 2 > filled


def _merit(header: Header, vocabulary: Vocabulary) -> tuple[int, ...]:
    used = sum(len(title.used) for title in header.titles)
    return -len(header.missing(vocabulary)), len(header.keys), used, -header.depth


def header_at(sheet: Sheet, start: int, depth: int, vocabulary: Vocabulary) -> Header:
    """These lines as the header, whatever they hold, with a title for every column below."""
    top = top_rows(sheet.lines)
    rows = top[start : start + depth]
    titles = _titles(rows, vocabulary) if rows else []
    width = max(map(len, top[start:])) if not rows or not sheet.delimiter else 0
    return Header(start, len(rows), titles + [Title("", None)] * (width - len(titles)))


def top_rows(lines: list[Line]) -> list[list[str]]:
    """As text, the lines that a header may be among."""
    return [
        [" ".join(cell_text(cell).split())[: LONGEST_HEADER + 1] for cell in cells]
        for _number, cells in lines[: limits.HEADER_SEARCH_ROWS + DEEPEST]
    ]


def _candidates(lines: list[Line], vocabulary: Vocabulary) -> Iterator[Header]:
    top = top_rows(lines)
    known = [any(map(vocabulary.knows, filter(None, row))) for row in top]
    for start in range(min(len(top), limits.HEADER_SEARCH_ROWS)):
        for depth in range(1, min(DEEPEST, len(top) - start) + 1):
            if not any(known[start : start + depth]):
                continue
            titles = _titles(top[start : start + depth], vocabulary)
            if not any(map(_reaches_into_data, titles)):
                yield Header(start, depth, titles)


def _reaches_into_data(title: Title) -> bool:
    """Anything but header words below a known name is data."""
    return any(level > min(title.used) for level in title.unexplained)


def _titles(rows: list[list[str]], vocabulary: Vocabulary) -> list[Title]:
    titles = []
    spans = [""] * len(rows)  # what a merged cell carries over from the left
    for index in range(max(map(len, rows))):
        own = [row[index] if index < len(row) else "" for row in rows]
        for level, text in enumerate(own):
            heads_a_group = any(below and below != text for below in own[level + 1 :])
            if text or not heads_a_group or any(own[:level]):
                spans[level] = text if heads_a_group else ""
        parts = [text or span for text, span in zip(own, spans, strict=True)]
        titles.append(_title(own, parts, vocabulary))
    return titles


def _title(own: list[str], parts: list[str], vocabulary: Vocabulary) -> Title:
    heading, used = _heading(own, parts, vocabulary)
    if not heading:
        return Title(" ".join(dict.fromkeys(filter(None, parts))), None)
    for level, part in enumerate(parts):
        words, unit = _split(part)
        if level == 0 and not words and "単位" in part:
            continue  # a caption for the whole table
        # A neighbour's unit reaches this column only if it fits; its own must fit.
        fits = unit and factor(unit, heading.column.unit)
        if unit and (level in used or fits or (own[level] and not words)):
            heading = heading._replace(unit=unit, borrowed=not own[level] and level not in used)
            used = used | {level}
    unexplained = {level for level, text in enumerate(own) if level not in used and _says(text)}
    for level in sorted(unexplained):
        if level and _is_strange_unit(own[level], heading.column):
            heading = heading._replace(unit=own[level].strip("()（）[]"))
            used, unexplained = used | {level}, unexplained - {level}
    text = " ".join(dict.fromkeys(parts[level] for level in sorted(used)))
    return Title(text, heading, frozenset(used), frozenset(unexplained))


def _heading(
    own: list[str], parts: list[str], vocabulary: Vocabulary
) -> tuple[Heading | None, set[int]]:
    words = [(level, word) for level, part in enumerate(parts) if (word := _split(part)[0])]
    for (_upper, above), (_lower, below) in combinations(words, 2):
        if heading := vocabulary.joined(above, below):
            return heading, {level for level, word in words if word in (above, below)}
    found = [(level, head) for level, text in enumerate(own) if (head := vocabulary.find(text))]
    if not found:
        return None, set()
    lowest = found[-1][1]
    return lowest, {level for level, heading in found if heading.column is lowest.column}


def _says(text: str) -> bool:
    """Whether a cell holds more than a filler or a hint."""
    words = _split(text)[0]
    filler = is_dash(fold_code(text)) or name_key(words) in _UNIT_ROW_LABELS
    return bool(words) and not filler and not re.fullmatch(r"y{4}[-/]mm?[-/]dd?", words)


def _is_strange_unit(text: str, column: Column) -> bool:
    bracketed = re.fullmatch(r"[(\[][a-zA-Z°/^2]{1,7}[)\]]", fold_code(text))
    return column.kind in NUMERIC and bracketed is not None
