"""Finding the header among a sheet's first rows. It may be up to three rows deep."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, pairwise

from . import limits
from .captions import Caption, labelled_captions, picked_captions
from .columns import NUMERIC, Column
from .folding import fold_code, is_dash
from .sheets import Line, Sheet, cell_text, is_blank
from .units import factor
from .vocabulary import COUNTER, LONGEST_HEADER, Heading, Vocabulary, name_key, split_unit

DEEPEST = 3
_ANOTHER_CASE = re.compile("^(地震時|seismic)$")
_UNIT_ROW_LABELS = ("単位", "unit", "units")

_split = lru_cache(maxsize=4096)(split_unit)
_vocabulary_of = lru_cache(maxsize=16)(Vocabulary)


@dataclass(frozen=True)
class Title:
    """All that stands above one column."""

    text: str
    heading: Heading | None
    # The header's rows that have a say in the heading, and those that hold something else.
    used: frozenset[int] = frozenset()
    unexplained: frozenset[int] = frozenset()
    chosen_unit: str = ""  # by a person, whatever the header says
    group: Column | None = None  # a known header, under which this column is something unknown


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
        header = completed(sheet, _without_counter(sheet, header), vocabulary)
        # A fuller header further down is a second table, unless this one was a mere caption.
        if best and _settled(best, vocabulary) and header.start >= best.start + best.depth:
            break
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
        if (
            title.heading
            and title.heading.column.required
            and title.heading.column.kind == "identifier"
        ):
            texts = [text for text in _below(sheet, header, at) if text][:10]
            return sum(bool(re.search(r"\d", text)) for text in texts) * 2 >= max(len(texts), 1)
    return len(header.keys) > 1 or bool(header.composed)


def _without_counter(sheet: Sheet, header: Header) -> Header:
    """In a series of readings, a No. that only counts the rows is no anchor's number."""
    headings = {at: title.heading for at, title in enumerate(header.titles) if title.heading}
    series = [_below(sheet, header, at) for at in headings if headings[at].column.series]
    titles = list(header.titles)
    for at, heading in headings.items():
        if series and heading.rank >= COUNTER:
            numbers = [int(text) for text in _below(sheet, header, at) if text.isdecimal()]
            rises = len(numbers) > 1 and all(one < after for one, after in pairwise(numbers))
            if rises and len(set(zip(*series, strict=True))) * 2 > len(numbers):
                titles[at] = Title(titles[at].text, None)
    return replace(header, titles=titles)


def _below(sheet: Sheet, header: Header, at: int) -> list[str]:
    end = header.start + header.depth
    lines = sheet.lines[end : end + limits.HEADER_SEARCH_ROWS]
    return [cell_text(cells[at]).strip() if at < len(cells) else "" for _number, cells in lines]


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
        if (heading := titles[-1].heading) and _opens_a_group(titles[-1], rows, index):
            text = " ".join(dict.fromkeys(filter(None, parts)))
            titles[-1] = Title(text, None, group=heading.column)
    return titles


def _opens_a_group(title: Title, rows: list[list[str]], index: int) -> bool:
    """A known name that spans several unknown sub-headers is none of their columns."""
    if not title.heading or title.heading.column.kind != "number" or not _reaches_into_data(title):
        return False
    upper, lower = rows[min(title.used)][index:], rows[max(title.unexplained)][index:]
    is_spanning = upper[1:2] in ([], [""], upper[:1]) and len(lower) > 1
    return is_spanning and all(re.search(r"[^\d\s.,-]", text) for text in lower[:2])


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
    for (_upper, above), (_lower, below) in combinations(words, 2):
        if heading := vocabulary.qualified(above, below):
            return heading, {level for level, word in words if word in (above, below)}
    if any(_ANOTHER_CASE.search(word) for _level, word in words):
        return None, set()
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
