"""From a header to what each column of the sheet is read as."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from .cells import CellReader
from .columns import NUMERIC, POSITIONS, Column
from .folding import fold_code
from .headers import Header, Title
from .numbers import uses_decimal_commas
from .results import Place, UnreadableFile
from .sheets import Cell, Line, Sheet, cell_text, column_letter
from .units import factor
from .vocabulary import Heading, Vocabulary, name_key

# Beside a more exact header, these head a running count of the rows.
_ROW_COUNTERS = ("no", "番号", "number", "id", "#")
_SEXAGESIMAL = re.compile("度分秒|dms", re.IGNORECASE)
_STATED_UNITS = re.compile(r"(?:単位|\bunits?) ?[:は=] ?([^)\]。]+)", re.IGNORECASE)


@dataclass
class Layout:
    above: list[Line]  # titles and the header itself
    body: list[Line]
    width: int  # of the header
    readers: dict[int, CellReader] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    extras: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def lay_out(sheet: Sheet, header: Header, vocabulary: Vocabulary) -> Layout:
    end = header.start + header.depth
    layout = Layout(sheet.lines[:end], sheet.lines[end:], len(header.titles))
    headings = _one_for_each_key(header.titles)
    commas = _decimal_commas(layout.body, headings, sheet.delimiter)
    stated = _stated_units(sheet.lines[:end])
    for index, heading in headings.items():
        label = _label(index, header.titles[index])
        scale = _scale(heading, stated, label, layout.notes)
        if heading.column.unit == "kN" and not _has_unit(heading, stated, layout.body, index):
            layout.notes.append(no_unit_note(label, "kN"))
        sexagesimal = heading.column.kind in POSITIONS and bool(_SEXAGESIMAL.search(label))
        layout.readers[index] = CellReader(heading.column, scale, commas, sexagesimal)
        layout.places[heading.column.key] = Place(index, label, header.titles[index].text)
    _share_position(layout, headings, vocabulary)
    _name_extras(layout, header.titles)
    return layout


def _label(index: int, title: Title) -> str:
    return f"{column_letter(index)} ({title.text})" if title.text else column_letter(index)


def rivals_for_each_key(titles: list[Title]) -> Iterator[dict[int, Heading]]:
    """The columns with the best claim to each key. More than one is a conflict."""
    rivals: dict[Column, dict[int, Heading]] = defaultdict(dict)
    for index, title in enumerate(titles):
        if title.heading and not title.heading.column.ignored:
            rivals[title.heading.column][index] = title.heading
    for column, found in rivals.items():
        exact = {
            index: heading
            for index, heading in found.items()
            if name_key(titles[index].text) not in _ROW_COUNTERS and not heading.both_axes
        }
        best = exact or found
        # Of 備考 and 摘要 the second can stay an extra field: no verdict rests on free text.
        yield dict([*best.items()][:1]) if column.kind == "text" else best


def _one_for_each_key(titles: list[Title]) -> dict[int, Heading]:
    chosen = {}
    for found in rivals_for_each_key(titles):
        first, *others = found
        if others:
            raise UnreadableFile(
                _("Columns %(first)s and %(second)s mean the same. Rename or delete one of them.")
                % {
                    "first": _label(first, titles[first]),
                    "second": _label(others[0], titles[others[0]]),
                }
            )
        chosen[first] = found[first]
    return dict(sorted(chosen.items()))


def _decimal_commas(body: list[Line], headings: dict[int, Heading], delimiter: str) -> bool:
    numeric = [at for at, heading in headings.items() if heading.column.kind in NUMERIC + POSITIONS]
    texts = (cells[at] for _number, cells in body for at in numeric if at < len(cells))
    return uses_decimal_commas(texts, delimiter)


def _stated_units(above: list[Line]) -> list[str]:
    """The units of a caption such as （単位：tf、m）."""
    texts = (fold_code(cell_text(cell)) for _number, cells in above for cell in cells)
    lists = [found[1] for text in texts if (found := _STATED_UNITS.search(text))]
    return [unit for listed in lists for unit in re.split("[,、・ ]+", listed) if unit]


def _scale(heading: Heading, stated: list[str], label: str, notes: list[str]) -> float:
    wanted = "°" if heading.column.kind in POSITIONS else heading.column.unit
    if heading.column.kind not in NUMERIC + POSITIONS:
        return 1
    fitting = [unit for unit in stated if wanted and factor(unit, wanted)]
    given, *others = [heading.unit] if heading.unit else fitting or [""]
    scale = factor(given, wanted)
    # A ledger in metres still gives diameters in millimetres.
    doubtful = wanted in ("m", "mm") and scale != 1 and (heading.borrowed or not heading.unit)
    if doubtful or any(factor(other, wanted) != scale for other in others):
        raise UnreadableFile(
            _("The unit of column %(column)s is unclear. Write it in the header.")
            % {"column": label}
        )
    return noted_factor(given, wanted, label, notes)


def _has_unit(heading: Heading, stated: list[str], body: list[Line], at: int) -> bool:
    """Old ledgers are in tf, which read as kN would be a tenth of the force."""
    if heading.unit or any(factor(unit, "kN") for unit in stated):
        return True
    return not any(states_no_unit(cells[at]) for _number, cells in body if at < len(cells))


def states_no_unit(cell: Cell) -> bool:
    return cell_text(cell).strip()[-1:].isdigit()


def no_unit_note(label: str, wanted: str) -> str:
    names = {"column": label, "wanted": wanted}
    return _("Column %(column)s states no unit and was read as %(wanted)s.") % names


def noted_factor(given: str, wanted: str, label: str, notes: list[str]) -> float:
    """Refuses a unit that does not fit, and adds a note on one that is converted."""
    scale = factor(given, wanted)
    names = {"column": label, "given": given, "wanted": wanted or "-"}
    if scale is None:
        raise UnreadableFile(
            _("Column %(column)s is in %(given)s, which cannot be converted to %(wanted)s.") % names
        )
    if scale != 1:
        notes.append(_("Column %(column)s was converted from %(given)s to %(wanted)s.") % names)
    return scale


def _share_position(layout: Layout, headings: dict[int, Heading], vocabulary: Vocabulary) -> None:
    for heading in headings.values():
        for column in vocabulary.columns:
            if heading.both_axes and column.kind == "longitude":
                layout.places.setdefault(column.key, layout.places[heading.column.key])


def _name_extras(layout: Layout, titles: list[Title]) -> None:
    widest = max((len(cells) for _number, cells in layout.body), default=0)
    for index, title in enumerate(titles + [Title("", None)] * (widest - len(titles))):
        if index in layout.readers or (title.heading and title.heading.column.ignored):
            continue
        name = title.text or column_letter(index)
        taken = name in layout.extras.values()
        layout.extras[index] = f"{name} ({column_letter(index)})" if taken else name
