"""What the words above each column mean, when they take up to three rows."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from .columns import NUMERIC, Column
from .folding import fold_code, is_dash
from .units import factor
from .vocabulary import Heading, Vocabulary, name_key, split_unit

_ANOTHER_CASE = re.compile("^(地震時|seismic)$")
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
    group: Column | None = None  # a known header, under which this column is something unknown


def reaches_into_data(title: Title) -> bool:
    """Anything but header words below a known name is data."""
    return any(level > min(title.used) for level in title.unexplained)


def titles_of(rows: list[list[str]], vocabulary: Vocabulary) -> list[Title]:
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
    if not title.heading or title.heading.column.kind != "number" or not reaches_into_data(title):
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
