"""Answers that match nothing in an upload, and so would be ignored without a word."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from inspections.exchange.choices import Choices
from inspections.exchange.meanings import Meanings
from inspections.exchange.reading import FileReading

_ROWS = re.compile(r"\d+(-\d+)?(, ?\d+(-\d+)?)*")


def idle_answers(choices: Choices, meanings: Meanings, files: list[FileReading]) -> Iterator[str]:
    for place in choices.left_out:
        found = list(_sheets_at(place, files))
        if not found:
            yield _("“%(name)s” names no sheet or rows to leave out.") % {"name": place}
        elif found[1:]:
            message = _("“%(name)s” is in several files. Name one of: %(sheets)s")
            yield message % {"name": place, "sheets": ", ".join(found)}
    for header in meanings.unmet_headers():
        yield _("No column that was read is headed “%(name)s”.") % {"name": header}
    # A table's words are not looked at until its questions are answered.
    if not any(one.intake.questions for one in files):
        for word in meanings.unmet_words():
            yield _("No part or finding that was read says “%(name)s”.") % {"name": word}


def _sheets_at(place: str, files: list[FileReading]) -> Iterator[str]:
    alone = Choices(left_out=[place])
    for file in files:
        for sheet in file.sheets:
            name = file.intake.place(sheet.name)
            spans = alone.rows_left_out(sheet.name, name)
            if spans is None or (
                _ROWS.fullmatch(place.rpartition("!")[2])
                and any(number in span for number, _cells in sheet.lines for span in spans)
            ):
                yield name
