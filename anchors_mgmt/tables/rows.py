"""Reading the rows under a header."""

from django.utils.translation import gettext as _

from .account import HEADER, KEPT, LEFT_OUT, READ, Account, Fate
from .delimited import cut_line_warning
from .groups import Groups
from .implied import Implied
from .layout import Layout
from .marks import is_tier
from .notices import extras_note, struck_account
from .positions import drop_half_positions
from .results import Problem, Progress, Table
from .row_reader import RowReader, summary
from .sheets import Line, Sheet
from .skipping import Skipper
from .vocabulary import Vocabulary

ROWS_A_STEP = 2000


def read_rows(sheet: Sheet, layout: Layout, vocabulary: Vocabulary, progress: Progress) -> Table:
    labels = {key: place.label for key, place in layout.places.items()}
    table = Table(sheet.name, [], [], list(layout.notes), labels, list(sheet.warnings))
    table.account = _column_account(sheet, layout)
    _drop_cut_line(sheet, layout, table)
    reader = RowReader(sheet, layout, vocabulary, table)
    skipper, groups = Skipper(sheet, layout, vocabulary), Groups(sheet, layout)
    for done, line in enumerate(layout.body):
        if done % ROWS_A_STEP == 0:
            progress(done, len(layout.body))
        row, problems = reader.read(*line)
        incomplete = bool(problems) or not row.values
        if incomplete or skipper.suspects(row.cells, line[0]):
            if _is_caption_or_heading(table, line, reader.implied, groups):
                continue
            if reason := skipper.reason(*line, incomplete):
                skip_row(table, line, reason)
                continue
        reader.accept(row)
        if not problems and (doubt := groups.doubt(row, line[1])):
            problems = [table.problem(row, *doubt)]
        table.problems += problems
        if not problems:
            table.rows.append(row)
    table.warnings += groups.warnings(len(table.rows))
    drop_half_positions(table, vocabulary.columns)
    kept = {name for row in table.rows for name in row.extra}
    if names := [name for name in layout.extras.values() if name in kept]:
        table.notes.append(extras_note(names))
    return table


def skip_row(table: Table, line: Line, reason: str) -> None:
    """`reason` has places for the row's number and its text."""
    note = reason % {"row": line[0], "text": summary(line[1])}
    table.notes.append(note)
    table.account.rows[table.sheet, line[0]] = Fate(LEFT_OUT, note)


def _is_caption_or_heading(table: Table, line: Line, implied: Implied, groups: Groups) -> bool:
    """If so, the rows below it come under it."""
    if implied.change_at(line):
        table.account.rows[table.sheet, line[0]] = Fate(HEADER)
        return True
    if not groups.opens_at(line):
        return False
    skip_row(table, line, _("Row %(row)s is a heading and was skipped: %(text)s"))
    if implied.is_from_a_heading and not is_tier(text := summary(line[1])):
        message = _("may be another site; put “Site:” before it, or delete it")
        table.problems.append(Problem(message, table.sheet, line[0], value=text))
    return True


def _drop_cut_line(sheet: Sheet, layout: Layout, table: Table) -> None:
    """People leave last lines unended too, so a series loses one only if it looks cut short."""
    readings = [at for at, reader in layout.readers.items() if reader.column.gaps]
    if not sheet.unended or not readings or len(layout.body) < 2:
        return
    (_number, before), (number, last) = layout.body[-2:]
    at = len(last) - 1
    if len(last) > len(before) or at > max(readings):
        return
    cut, whole = last[at].strip(), before[at].strip().partition(".")[0]
    # 44 after 444.3, but not 0 or 12, which may be what is left of the force.
    are_digits = at in readings and cut.isdecimal() and whole.isdecimal() and len(whole) < 9
    has_lost_digits = (
        are_digits
        and len(cut) < len(whole)
        and cut != "0"
        and abs(int(cut) - int(whole[: len(cut)])) <= 1
    )
    if has_lost_digits or at < min(readings) < len(before):
        layout.body = layout.body[:-1]
        table.warnings.append(cut_line_warning(summary(last)))
        table.account.rows[sheet.name, number] = Fate(LEFT_OUT, table.warnings[-1])


def _column_account(sheet: Sheet, layout: Layout) -> Account:
    account = struck_account(sheet)
    account.sheets[sheet.name] = Fate(LEFT_OUT, _("Its column is computed, or was not chosen"))
    account.rows = {(sheet.name, number): Fate(HEADER) for number, _cells in layout.above}
    for at, name in layout.extras.items():
        account.columns[sheet.name, at] = Fate(KEPT, name)
    for at, reader in layout.readers.items():
        account.columns[sheet.name, at] = Fate(READ, reader.column.key)
    for column, parts in layout.composed:
        account.columns |= {(sheet.name, at): Fate(READ, column.key) for at in parts}
    for join in layout.joins:
        account.columns |= {
            (sheet.name, at): account.columns[sheet.name, join.at] for at in join.parts
        }
    return account
