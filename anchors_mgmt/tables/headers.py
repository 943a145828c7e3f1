"""Finding the header among a sheet's first rows. It may be up to three rows deep."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from . import limits
from .captions import Caption, labelled_captions, picked_captions
from .columns import Column
from .sheets import Line, Sheet, cell_text, is_blank
from .titles import Title, reaches_into_data, titles_of
from .vocabulary import COUNTER, LONGEST_HEADER, Vocabulary

DEEPEST = 3

_vocabulary_of = lru_cache(maxsize=16)(Vocabulary)


@dataclass(frozen=True)
class Header:
    start: int  # index into the sheet's lines
    depth: int
    titles: list[Title]
    # For columns that it lacks: a value for all rows, or the columns to join.
    supplied: tuple[Caption, ...] = ()
    composed: tuple[tuple[Column, tuple[int, ...]], ...] = ()
    is_chosen: bool = False  # by a person

    @property
    def keys(self) -> set[str]:
        headings = [title.heading for title in self.titles if title.heading]
        return {heading.column.key for heading in headings if not heading.column.ignored}

    @property
    def implied_keys(self) -> set[str]:
        supplied = {caption.heading.column.key for caption in self.supplied}
        return supplied | {column.key for column, _parts in self.composed}

    def missing(self, vocabulary: Vocabulary) -> list[Column]:
        both_axes = any(title.heading and title.heading.both_axes for title in self.titles)
        keys = self.keys | self.implied_keys
        return [
            column
            for column in vocabulary.required
            if column.key not in keys and not (both_axes and column.kind == "longitude")
        ]


def find_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """The first header with the required columns, or else the nearest miss."""
    best = None
    for header in _candidates(sheet.lines, vocabulary):
        header = completed(sheet, without_counter(sheet, header), vocabulary)
        # A fuller header further down is a second table, unless this one was a mere caption.
        if best and _settled(best, vocabulary) and header.start >= best.start + best.depth:
            break
        if best and header.start > best.start + best.depth and header.titles == best.titles:
            continue  # the same header on the next page
        if not _heads_a_table(sheet, header, vocabulary):
            header = replace(header, supplied=())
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
    groups = {title.group.key for title in header.titles if title.group}
    used += len(header.supplied) + sum(bool(title.group) for title in header.titles) * 2
    keys = header.keys | header.implied_keys | groups
    return -len(header.missing(vocabulary)), len(keys), used, -header.depth


def completed(sheet: Sheet, header: Header, vocabulary: Vocabulary) -> Header:
    """With what the rest of the sheet says in place of the columns that it lacks."""
    keys = header.keys
    lacking = [column for column in vocabulary.columns if column.key not in keys]
    composed = {column: parts for column in lacking if (parts := _parts(column, header.titles))}
    above = sheet.lines[: header.start]
    # A heading may open the rows, as others will open theirs.
    first = sheet.lines[header.start + header.depth :][:1]
    above += [line for line in first if sum(not is_blank(cell) for cell in line[1]) == 1]
    labelled = {each.heading.column: each for each in labelled_captions(above, vocabulary)}
    supplied: list[Caption] = []
    for column in lacking:
        if column in labelled and column not in composed:
            supplied.append(labelled[column])
        else:
            supplied += picked_captions(sheet.name, above, column)
    return replace(header, supplied=tuple(supplied), composed=tuple(composed.items()))


def _parts(column: Column, titles: list[Title]) -> tuple[int, ...]:
    if not column.made_of:
        return ()
    vocabulary = _vocabulary_of(column.made_of)
    found = {
        heading.column.key: at
        for at, title in enumerate(titles)
        # The lowest word, for 段 under 位置.
        if (heading := vocabulary.find(title.text) or vocabulary.find(title.text.split(" ")[-1]))
    }
    is_whole = len(found) == len(column.made_of)
    return tuple(found[part.key] for part in column.made_of) if is_whole else ()


def _heads_a_table(sheet: Sheet, header: Header, vocabulary: Vocabulary) -> bool:
    """A form's label, such as アンカー番号 | 1-1, has other labels below it, and no numbers."""
    if not replace(header, supplied=()).missing(vocabulary):
        return True
    for at, title in enumerate(header.titles):
        column = title.heading.column if title.heading else None
        if column and column.identifies and column.kind == "identifier":
            texts = [text for text in _below(sheet, header, at) if text]
            return any(re.search(r"\d.?$|^.$", text) for text in texts[:3])
    return len(header.keys) > 1 or bool(header.composed)


def without_counter(sheet: Sheet, header: Header) -> Header:
    """A No. that counts the rows is no number beside a 番号, or in a series of readings."""
    headings = {at: title.heading for at, title in enumerate(header.titles) if title.heading}
    doubtful = [at for at, heading in headings.items() if heading.rank >= COUNTER]
    counters = [at for at in doubtful if _rises(_below(sheet, header, at))]
    series = [_below(sheet, header, at) for at in headings if headings[at].column.series]
    readings = list(zip(*series, strict=True))
    if len(counters) == len(doubtful) and len(set(readings)) * 2 <= len(readings):
        return header
    titles = [
        Title(title.text, None) if at in counters else title
        for at, title in enumerate(header.titles)
    ]
    return replace(header, titles=titles)


def _rises(texts: list[str]) -> bool:
    numbers = [int(text[:18]) for text in texts if text.isdecimal()]
    is_mostly_numbers = len(numbers) > max(1, sum(map(bool, texts)) / 3)
    return is_mostly_numbers and all(one < after for one, after in pairwise(numbers))


def _below(sheet: Sheet, header: Header, at: int) -> list[str]:
    end = header.start + header.depth
    lines = sheet.lines[end : end + limits.HEADER_SEARCH_ROWS]
    return [cell_text(cells[at]).strip() if at < len(cells) else "" for _number, cells in lines]


def header_at(sheet: Sheet, start: int, depth: int, vocabulary: Vocabulary) -> Header:
    """These lines as the header, whatever they hold, with a title for every column below."""
    top = top_rows(sheet.lines)
    rows = top[start : start + depth]
    titles = titles_of(rows, vocabulary) if rows else []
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
            titles = titles_of(top[start : start + depth], vocabulary)
            if not any(map(reaches_into_data, titles)):
                yield Header(start, depth, titles)
