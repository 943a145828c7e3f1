"""What a sheet of slope findings says outside its columns goes into their notes."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Row, Table, match_key
from anchors_mgmt.tables.marks import is_footnote
from anchors_mgmt.tables.sheets import Sheet
from inspections.exchange.naming import joined_notes
from inspections.vocabulary.notes import movements_in, tone_of


def keep_asides(table: Table, sheets: Sequence[Sheet]) -> None:
    for sheet in sheets:
        rows = {row.number: row for row in table.rows if (row.sheet or table.sheet) == sheet.name}
        for (number, _column), text in sorted(sheet.comments.items()):
            if number in rows:
                _add(rows[number], text)
        for number, text in _loose_texts(sheet, set(rows)) if rows else ():
            for row in _meant(text, list(rows.values())):
                _add(row, text)
            if skipped := table.account.rows.get((sheet.name, number)):
                table.notes = [note for note in table.notes if note != skipped.why]
            message = _("Row %(row)s may tell of trouble, and was added to the notes: %(text)s")
            table.warnings.append(message % {"row": number, "text": text})


def _add(row: Row, text: str) -> None:
    row.values["note"] = joined_notes(row.values.get("note") or "", text)


def _loose_texts(sheet: Sheet, used: set[int]) -> Iterator[tuple[int, str]]:
    """Those that are not known to be harmless. A title or a header tells of no trouble."""
    comments = [(place, text) for place, text in sheet.comments.items() if place[0] not in used]
    for (number, _column), text in (*comments, *sheet.boxes.items()):
        if tone_of(text):
            yield number, text
    first = min(used)
    for number, cells in (line for line in sheet.lines if line[0] not in used):
        texts = [cell for cell in cells if isinstance(cell, str) and cell.strip()]
        text = " ".join(dict.fromkeys(texts))
        is_remark = len(set(texts)) <= 2 and (number > first or is_footnote(text))
        if tone_of(text) if is_remark else len(set(texts)) <= 2 and movements_in(text):
            yield number, text


def _meant(text: str, rows: Sequence[Row]) -> list[Row]:
    """The latest row of each site that it names, or else of every site."""
    by_date = sorted(rows, key=lambda row: str(row.values.get("inspected_on")))
    latest = {match_key(str(row.values.get("site", ""))): row for row in by_date}
    named = [row for site, row in latest.items() if site in match_key(text)]
    return named or list(latest.values())
