"""From a file's bytes to a table: the format, the sheets, the header, the rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from . import limits
from .account import LEFT_OUT, Fate
from .columns import Column
from .delimited import read_delimited
from .headers import Header, find_header
from .layout import lay_out
from .mapping import Mapping, chosen_header, mapping_of, same_header
from .notices import sheet_notes
from .results import Progress, Table, UnreadableFile, no_progress
from .rows import read_rows, skip_row
from .sheets import Sheet, is_blank
from .vocabulary import Vocabulary
from .workbooks import read_xls, read_xlsx

_EXAMPLE_SHEET = re.compile("記入例|入力例|記載例|見本|example", re.IGNORECASE)
_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*")


class Match(NamedTuple):
    sheet: Sheet
    header: Header


@dataclass
class Selection:
    """The sheets to read, each with its header."""

    vocabulary: Vocabulary
    matches: list[Match]
    notes: list[str] = field(default_factory=list)
    is_remembered: bool = False
    unread: dict[str, str] = field(default_factory=dict)  # each other sheet, with the reason

    @property
    def mapping(self) -> Mapping:
        return mapping_of(*self.matches[0])

    def read(self, progress: Progress = no_progress) -> Table:
        several, tables = len(self.matches) > 1, []
        sizes = [len(match.sheet.lines) for match in self.matches]
        for at, match in enumerate(self.matches):

            def of_all_sheets(done: int, _total: int, before: int = sum(sizes[:at])) -> None:
                progress(before + done, sum(sizes))

            tables.append(_read(match, self.vocabulary, several, of_all_sheets))
        table = _join(tables)
        table.notes += [*self.notes, *self.unread.values()]
        table.account.sheets |= {name: Fate(LEFT_OUT, why) for name, why in self.unread.items()}
        refused = {(problem.sheet, problem.row) for problem in table.problems}
        limits.check_rows(len(table.rows) + len(refused))
        return table


def read_table(data: bytes, columns: Sequence[Column]) -> Table:
    """Read a CSV, TSV, XLSX or XLS file. Raises UnreadableFile where it holds no such table.

    Sheets with the same known columns are read as one table; the notes name every other sheet.
    """
    return select(load_sheets(data, columns), columns).read()


def load_sheets(data: bytes, columns: Sequence[Column]) -> list[Sheet]:
    """Those with anything in them."""
    sheets = [sheet for sheet in _load(data, Vocabulary(columns)) if sheet.lines]
    if not sheets:
        raise UnreadableFile(_("The file is empty."))
    return sheets


def select(
    sheets: list[Sheet], columns: Sequence[Column], remembered: Sequence[Mapping] = ()
) -> Selection:
    """Finds the table. A header that was corrected before is read as it was then."""
    vocabulary = Vocabulary(columns)
    recalled = {sheet.name: same_header(sheet, remembered, vocabulary) for sheet in sheets}
    headers = [(sheet, recalled[sheet.name] or find_header(sheet, vocabulary)) for sheet in sheets]
    matches = _matches(headers, vocabulary)
    chosen = _choose(matches)
    _refuse_sheets_left_behind(headers, chosen[0].header, vocabulary)
    is_remembered = any(recalled[match.sheet.name] for match in chosen)
    return Selection(vocabulary, chosen, [], is_remembered, _unread(sheets, matches, chosen))


def select_as(sheets: list[Sheet], columns: Sequence[Column], mapping: Mapping) -> Selection:
    """The table that a person pointed out."""
    vocabulary = Vocabulary(columns)
    matches: list[Match] = []
    for sheet in sheets:
        if sheet.name == mapping.sheet:
            matches[:0] = _matches([(sheet, chosen_header(sheet, mapping, vocabulary))], vocabulary)
        elif mapping.alike and not sheet.hidden and not _EXAMPLE_SHEET.search(sheet.name):
            header = same_header(sheet, [mapping], vocabulary)
            matches += [Match(sheet, header)] if header else []
    if not matches or matches[0].sheet.name != mapping.sheet:
        raise UnreadableFile(_("The file has no sheet %(sheet)s.") % {"sheet": mapping.sheet})
    read = {match.sheet.name for match in matches}
    note = _("Sheet %(sheet)s was not chosen and was not read.")
    unread = {
        sheet.name: note % {"sheet": sheet.name} for sheet in sheets if sheet.name not in read
    }
    return Selection(vocabulary, matches, unread=unread)


def _load(data: bytes, vocabulary: Vocabulary) -> list[Sheet]:
    limits.check_bytes(len(data))
    if data.startswith(b"%PDF"):
        raise UnreadableFile(_("The file is a PDF. Use the spreadsheet that it was made from."))
    if data.startswith(_IMAGES):
        raise UnreadableFile(_("The file is an image. Use CSV, XLSX or XLS."))
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        return read_xlsx(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return read_xls(data)
    return [read_delimited(data, vocabulary.knows)]


def _matches(headers: list[tuple[Sheet, Header | None]], vocabulary: Vocabulary) -> list[Match]:
    found = [Match(sheet, header) for sheet, header in headers if header and header.keys]
    if matches := [match for match in found if not match.header.missing(vocabulary)]:
        return matches
    misses = [match.header.missing(vocabulary) for match in found]
    missing = min(misses, key=len, default=vocabulary.required or vocabulary.columns)
    raise UnreadableFile(_no_header(missing))


def _refuse_sheets_left_behind(
    headers: list[tuple[Sheet, Header | None]], chosen: Header, vocabulary: Vocabulary
) -> None:
    """One of a row of like sheets may lack the title that gives the others their site."""
    for sheet, header in headers:
        if not header or sheet.hidden or _EXAMPLE_SHEET.search(sheet.name):
            continue
        has_rows = len(sheet.lines) > header.start + header.depth
        if has_rows and header.keys == chosen.keys and (missing := header.missing(vocabulary)):
            raise UnreadableFile(_on_sheet(sheet, _no_header(missing)))


def _no_header(missing: Sequence[Column]) -> str:
    names = ", ".join(column.header(get_language() or "en") for column in missing)
    message = _("No header with the required columns was found. Missing: %(columns)s")
    return message % {"columns": names}


def _choose(matches: list[Match]) -> list[Match]:
    """The sheet with the most known columns, and those like it."""

    def standing(match: Match) -> tuple[bool, bool, bool, set[str]]:
        sheet, header = match
        has_rows = len(sheet.lines) > header.start + header.depth
        return not _EXAMPLE_SHEET.search(sheet.name), not sheet.hidden, has_rows, header.keys

    best = max(map(standing, matches), key=lambda found: (*found[:3], len(found[3])))
    peers = [match for match in matches if standing(match)[:3] == best[:3]]
    # A sheet for each site is one table, even where one of them has a column more.
    subjects = {_subject(match.header) for match in peers}
    if all(subjects) and len(subjects) == len(peers):
        return peers
    return [match for match in peers if standing(match) == best]


def _subject(header: Header) -> tuple[str, ...]:
    """Whose rows the titles say they are."""
    return tuple(str(one.cell) for one in header.supplied if one.heading.column.identifies)


def _read(match: Match, vocabulary: Vocabulary, several: bool, progress: Progress) -> Table:
    sheet, header = match
    try:
        table = read_rows(sheet, lay_out(sheet, header, vocabulary), vocabulary, progress)
    except UnreadableFile as error:
        raise UnreadableFile(_on_sheet(sheet, str(error))) from None
    below, table.notes = table.notes, []
    captioned = {caption.row for caption in header.supplied}
    for line in sheet.lines[: header.start]:
        if line[0] not in captioned:
            skip_row(table, line, _("Row %(row)s is above the header and was skipped: %(text)s"))
        elif sum(not is_blank(cell) for cell in line[1]) > 2:
            skip_row(table, line, _("The rest of row %(row)s was skipped: %(text)s"))
    table.notes += below + sheet_notes(sheet)
    if several:
        table.notes = [_on_sheet(sheet, note) for note in table.notes]
    return table


def _on_sheet(sheet: Sheet, message: str) -> str:
    if not sheet.name:
        return message
    return _("Sheet %(sheet)s: %(message)s") % {"sheet": sheet.name, "message": message}


def _join(tables: list[Table]) -> Table:
    first, *others = tables
    for other in others:
        first.sheet += f", {other.sheet}"
        first.rows += other.rows
        first.problems += other.problems
        first.notes += other.notes
        first.warnings += other.warnings
        first.account.update(other.account)
    if others:
        note = _("These sheets were read as one table: %(sheets)s") % {"sheets": first.sheet}
        first.notes.insert(0, note)
    return first


def _unread(sheets: list[Sheet], matches: list[Match], chosen: list[Match]) -> dict[str, str]:
    matching, read = ({match.sheet.name for match in some} for some in (matches, chosen))
    passed_over = _(
        "Sheet %(sheet)s also has the required columns but was not read: it is hidden, "
        "an example, empty or has other columns. To import it, save it as a file of its own."
    )
    unfit = _("Sheet %(sheet)s has no header with the required columns and was not read.")
    return {
        sheet.name: (passed_over if sheet.name in matching else unfit) % {"sheet": sheet.name}
        for sheet in sheets
        if sheet.name not in read
    }
