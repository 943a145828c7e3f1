"""Telling the user what a sheet strikes out, hides or says in comments."""

from collections.abc import Iterable
from itertools import groupby

from django.utils.translation import gettext as _

from .account import LEFT_OUT, Account, Fate
from .results import shorten
from .sheets import Sheet, column_letter, is_blank

MOST_LISTED = 20


def sheet_notes(sheet: Sheet) -> list[str]:
    filled = dict(sheet.lines) if sheet.struck or sheet.hidden_rows or sheet.hidden_columns else {}
    struck_rows = {row for row, _column in sheet.struck if row not in filled}
    struck_cells = [
        f"{column_letter(column)}{row} ({shorten(' '.join(text.split()))})"
        for (row, column), text in sorted(sheet.struck.items())
        if row in filled
    ]
    hidden_columns = [
        column_letter(at)
        for at in sorted(sheet.hidden_columns)
        if any(at < len(cells) and not is_blank(cells[at]) for cells in filled.values())
    ]
    comments = [
        f"{column_letter(column)}{row} ({shorten(text)})"
        for (row, column), text in sorted(sheet.comments.items())
    ]
    lists = (
        (_("These cells have comments: %(list)s"), listed(comments)),
        (_("These rows are struck out and were left out: %(list)s"), row_ranges(struck_rows)),
        (_("Struck-out text was left out: %(list)s"), listed(struck_cells)),
        (
            _("These rows are hidden, and were read like the others: %(list)s"),
            row_ranges(sheet.hidden_rows & filled.keys()),
        ),
        (
            _("These columns are hidden, and were read like the others: %(list)s"),
            listed(hidden_columns),
        ),
    )
    notes = [_("The sheet is hidden, and was read all the same.")] if sheet.hidden else []
    return notes + [message % {"list": items} for message, items in lists if items]


def extras_note(names: Iterable[str]) -> str:
    message = _("These columns are not known and were kept as extra fields: %(columns)s")
    return message % {"columns": ", ".join(names)}


def struck_account(sheet: Sheet) -> Account:
    """The cells of which nothing is left."""
    filled = dict(sheet.lines) if sheet.struck else {}
    fate = Fate(LEFT_OUT, _("Struck out"))
    return Account(
        cells={
            (sheet.name, row, column): fate
            for row, column in sheet.struck
            if row not in filled or is_blank(filled[row][column])
        }
    )


def row_ranges(numbers: Iterable[int]) -> str:
    """3, 7-9"""
    runs = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _at, number in run] for _offset, run in runs)
    return listed([f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans])


def listed(items: list[str], separator: str = ", ") -> str:
    more = [f"… (+{len(items) - MOST_LISTED})"] if items[MOST_LISTED:] else []
    return separator.join(items[:MOST_LISTED] + more)
