"""What a sheet says outside its records. Nothing that may be a result is dropped in silence."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchors_mgmt.tables.account import KEPT, READ
from anchors_mgmt.tables.notices import listed, row_ranges
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, cell_text, column_letter
from inspections.exchange.importers import AUTO
from inspections.exchange.shapes import values
from inspections.exchange.shapes.colours import Colour, is_warm
from inspections.exchange.shapes.fields import Block, having
from inspections.exchange.shapes.footnotes import Footnote, only_explains, tells
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.legends import is_legend
from inspections.exchange.shapes.references import is_referred_to, is_taken_up
from inspections.exchange.shapes.words import DESIGN, STATED_FORCE, folded
from inspections.vocabulary.stems import tokens_of


def unread_lines(
    sheet: Sheet, strays: list[Line], notes: list[Footnote], intake: Intake
) -> Iterator[Line]:
    """Those that may hold a result. One that only explains some trouble gets a warning."""
    lines = dict(sheet.lines)
    notes = [note for note in notes if note.source.sheet == sheet.name]
    lost = {note.source.row for note in notes if note.is_lost and not _is_read(note, intake)}
    pointing = {folded(note.text) for note in notes}
    for (row, _column), text in sheet.boxes.items():
        if tells(text) and not any(note.text is text and not note.is_lost for note in notes):
            intake.warn_of_text(row, text)
    for row, cells in [*strays, *((row, []) for row in lost & lines.keys())]:
        own = [cell for cell in cells if folded(cell) not in pointing]
        troubles = [cell for cell in own if tells_of_a_part(cell) and not is_taken_up(cell, sheet)]
        is_result = values.filled(lines[row])[1:] or not all(map(only_explains, troubles))
        if row in lost or any(map(may_be_a_result, own)) or (troubles and is_result):
            yield row, lines[row]
        elif troubles:
            intake.warn_of_text(row, troubles[0])


def _is_read(note: Footnote, intake: Intake) -> bool:
    """As the value of a label, such as a karte's 備考."""
    fate = intake.account.cells.get(note.source[:3])
    return bool(fate and fate.use in (READ, KEPT)) and not note.met


def may_be_a_result(cell: Cell) -> bool:
    size = values.figure(cell)
    return values.is_mark(cell) or (size is not None and 30 <= size < 1950)


def skipped_texts(blocks: list[Block], intake: Intake) -> Iterator[Line]:
    """The lone texts among a table's rows that its reader passed over."""
    for block in blocks:
        for row, cells in block.sheet.lines[block.area.body :] if block.area else ():
            if (block.sheet.name, row) in intake.account.rows and not is_legend(cells):
                own = [cell for _column, cell in values.filled(cells)]
                yield from [(row, own)] if len(own) <= 2 and tells(own[-1]) else []


def credit_footnotes(sheet: Sheet, notes: list[Footnote], intake: Intake) -> None:
    """A table's reader skipped them, but they were read as remarks."""
    rows = {note.source.row for note in notes if note.met and note.source.sheet == sheet.name}
    for row, cells in sheet.lines if sheet.comments else ():
        if intake.account.rows.get((sheet.name, row)) and is_referred_to(cells, sheet):
            rows.add(row)
    skips = {fate.why for row in rows if (fate := intake.account.rows.get((sheet.name, row)))}
    for _kind, table in intake.tables if rows else ():
        table.notes = [note for note in table.notes if note not in skips]
    if rows:
        message = _("These notes were read as remarks on what they point at. Rows: %(rows)s")
        intake.notes.append(f"{sheet.name} {message % {'rows': row_ranges(rows)}}".strip())


def warn_of_comments(sheet: Sheet, intake: Intake) -> None:
    for (row, column), text in sorted(sheet.comments.items()):
        is_assessed = (sheet.name, row, column) in intake.assessed_comments
        if values.tells_of_a_force(text) or (tells(text) and not is_assessed):
            intake.warn_of_text(row, text)


def warn_of_design(block: Block, is_ledger: bool, intake: Intake) -> None:
    """A spec or a design force over a table, where it reaches no anchor."""
    labels = [] if is_ledger else having(block.shared, *DESIGN)
    said = [f"{one.title} {cell_text(block.shared[one].cell)}" for one in labels]
    if not (is_ledger and block.having("design_force_kn")):
        said += [found[0] for text in block.captions if (found := STATED_FORCE.search(text))]
    if said and intake.kind == AUTO:
        message = _(
            "“%(text)s” stands over a table, and was not stored. "
            "If the anchors lack it, give it a column in a list of them."
        )
        intake.warnings.append(message % {"text": ", ".join(said)})


def warn_of_colours(sheet: Sheet, notes: list[Footnote], intake: Intake) -> None:
    """Cells that were read, and stand out in red or yellow for a reason that no note gives."""
    known = [one for note in notes for one in note.met if isinstance(one, Colour)]
    marked = [
        (row, column)
        for (row, column), style in sorted(sheet.coloured.items())
        if is_warm(style) and not any(one.is_of(style) for one in known)
        if (fate := intake.account.fate(sheet.name, row, column)) and fate.use == READ
    ]
    if 0 < len({row for row, _column in marked}) * 2 <= len(sheet.lines):
        message = _("These cells are coloured, and no note says why. Check them: %(list)s")
        places = listed([f"{column_letter(column)}{row}" for row, column in marked])
        intake.warnings.append(f"{sheet.name} {message % {'list': places}}".strip())


def tells_of_a_part(cell: Cell) -> bool:
    if not values.tells_of_trouble(cell) or re.search(
        "([表票書]|台帳|健全度調査)$|一覧|結果", str(cell)
    ):
        return False
    return any(
        token.value not in ("any", "anchor")
        for token in tokens_of(str(cell))
        if token.kind == "trouble"
    )
