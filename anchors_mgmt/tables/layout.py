"""From a header to what each column of the sheet is read as."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from .captions import Caption
from .cells import CellReader
from .columns import NUMERIC, POSITIONS, Column
from .folding import fold_code
from .headers import Header, Title
from .joining import SAMPLE, Join, find_joins
from .numbers import uses_decimal_commas
from .results import Place, UnreadableFile
from .sheets import Cell, Line, Sheet, cell_text, column_letter
from .stated_units import stated_units, units_for
from .units import factor, fold_unit
from .vocabulary import COUNTER, EXACT, QUALIFIED, Heading, Vocabulary

_SEXAGESIMAL = re.compile("度分秒|dms", re.IGNORECASE)
_CODE = re.compile(r"\D{0,4}[0-9]{0,3}-[0-9]{1,3}")
_OTHER_CODES = re.compile("写真|図|頁|測点|規格|型|photo|drawing|page|type", re.IGNORECASE)


@dataclass
class Layout:
    above: list[Line]  # titles and the header itself
    body: list[Line]
    width: int  # of the header
    readers: dict[int, CellReader] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    extras: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    depth: int = 0  # of the header
    joins: list[Join] = field(default_factory=list)
    supplied: tuple[Caption, ...] = ()
    composed: tuple[tuple[Column, tuple[int, ...]], ...] = ()


def lay_out(sheet: Sheet, header: Header, vocabulary: Vocabulary) -> Layout:
    end = header.start + header.depth
    layout = Layout(sheet.lines[:end], sheet.lines[end:], len(header.titles))
    layout.depth, layout.supplied, layout.composed = header.depth, header.supplied, header.composed
    headings = _one_for_each_key(header.titles)
    layout.joins = find_joins(header.titles, headings, layout.body)
    joined = {join.at for join in layout.joins}
    commas = _decimal_commas(layout.body, headings, sheet.delimiter)
    statements = stated_units(sheet, header.start, end)
    names = [title.text for title in header.titles]
    for index, heading in headings.items():
        label = _label(index, header.titles[index])
        stated = [] if index in joined else units_for(names[index], names, statements)
        scale = _scale(heading, stated, label, layout.notes)
        is_bare_force = heading.column.unit == "kN" and index not in joined
        if is_bare_force and not _has_unit(heading, stated, layout.body, index):
            layout.notes.append(no_unit_note(label, "kN"))
        sexagesimal = heading.column.kind in POSITIONS and bool(_SEXAGESIMAL.search(label))
        layout.readers[index] = CellReader(heading.column, scale, commas, sexagesimal)
        layout.places[heading.column.key] = Place(index, label, names[index])
    _share_position(layout, headings, vocabulary)
    _name_extras(layout, header.titles)
    if not header.is_chosen:
        _refuse_counter_beside_codes(layout, headings, header.titles)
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
        # No force is set aside for the mere wording of its header.
        least = QUALIFIED if column.unit == "kN" else EXACT
        ranks = {
            at: (_is_another_quantity(heading), heading.both_axes, max(heading.rank, least))
            for at, heading in found.items()
        }
        best = {at: heading for at, heading in found.items() if ranks[at] == min(ranks.values())}
        # Of 備考 and 摘要 the second can stay an extra field: no verdict rests on free text.
        yield dict([*best.items()][:1]) if column.kind == "text" else best


def _is_another_quantity(heading: Heading) -> bool:
    return fold_unit(heading.unit) in ("%", "kn/m")  # a ratio, or a force for each metre of slope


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
    read = {*layout.readers, *(part for join in layout.joins for part in join.parts)}
    read |= {part for _column, parts in layout.composed for part in parts}
    for index, title in enumerate(titles + [Title("", None)] * (widest - len(titles))):
        if index in read or (title.heading and title.heading.column.ignored):
            continue
        name = title.text or column_letter(index)
        taken = name in layout.extras.values()
        layout.extras[index] = f"{name} ({column_letter(index)})" if taken else name


def _refuse_counter_beside_codes(
    layout: Layout, headings: dict[int, Heading], titles: list[Title]
) -> None:
    """Under a header that is new to us, A-1 and A-2 are likelier the numbers than No. 1 and 2."""
    counter = next((at for at, heading in headings.items() if heading.rank >= COUNTER), None)
    if counter is None:
        return
    rows = [
        [fold_code(cell_text(cell)) for cell in cells]
        for _number, cells in layout.body[:SAMPLE]
        if counter < len(cells) and cell_text(cells[counter]).isdecimal()
    ]
    if len(rows) < 2 or [int(row[counter]) for row in rows] != list(range(1, len(rows) + 1)):
        return
    for at, name in layout.extras.items():
        codes = [row[at] if at < len(row) else "" for row in rows]
        is_unknown = at < len(titles) and not titles[at].heading and not _OTHER_CODES.search(name)
        if is_unknown and len(set(codes)) > 1 and all(map(_CODE.fullmatch, codes)):
            message = _(
                "Column %(first)s only counts the rows, and column %(second)s looks like the "
                "true numbers. Choose the columns, or rename one of them."
            )
            labels = {"first": _label(counter, titles[counter]), "second": _label(at, titles[at])}
            raise UnreadableFile(message % labels)
