"""What goes with each force or finding of a row: its anchor, its date, and its survey's notes."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from anchors_mgmt.tables.account import LEFT_OUT, Account, Fate
from anchors_mgmt.tables.records import Entry, Source
from inspections.exchange.columns import APPROXIMATE_KEY
from inspections.exchange.shapes.dating import APPROXIMATE, Dating, Day, dating_of, nearest
from inspections.exchange.shapes.fields import Block, Cells, Field, Record, having
from inspections.exchange.shapes.values import day_of
from inspections.exchange.shapes.words import GRADE, LEDGER, TEXT

_A_SHARE = re.compile("(残存|保持).*[比率]|設計比")


class Sighting(NamedTuple):
    """One row, with the labels that are printed with its table."""

    identity: Record
    cells: Cells
    # What notes outside the table say of it, each with the field that it is about.
    footnotes: tuple[tuple[Field, Entry], ...] = ()


class Surveys:
    def __init__(self, block: Block, evidence: list[Field], given: datetime.date | None) -> None:
        self._block = block
        self.datings: dict[Field, Dating] = {one: dating_of(one, block, given) for one in evidence}
        self.account = Account()
        self.companion = cache(self._companion)
        self._texts = cache(self._texts_for)

    def record(self, field: Field, row: Sighting, date_key: str, roles: Iterable[str]) -> Record:
        day = self.datings[field].day(row.cells)
        if day.note:
            day = self._after_earlier_surveys(field, day, row.cells)
        record = row.identity | {date_key: day.entry}
        if "number" not in record:
            own = row.cells.get(field, Entry("")).source
            record |= {"number": Entry(field.anchor, own), "at_row": Entry(0)}
        if day.note:
            record[APPROXIMATE_KEY] = Entry(day.note)
        for role in roles:
            if (other := self.companion(field, role)) in row.cells:
                record[role] = row.cells[other]
        return record

    def _after_earlier_surveys(self, field: Field, day: Day, cells: Cells) -> Day:
        """R5 alone counts from January, but not from before R4's own day in February."""
        start, days = self.datings[field].period.start, [day.entry.cell]
        for dating in self.datings.values():
            if start and dating.period.start and dating.period.start < start:
                days.append(day_of(dating.day(cells).entry.cell) or start)
        return day._replace(entry=day.entry._replace(cell=max(days)))

    def with_texts(self, record: Record, field: Field, row: Sighting) -> Record:
        texts = {one: row.cells[one] for one in self._texts(field) if one in row.cells}
        notes = having(texts, "note")[:1]
        said = defaultdict(list)
        for one, comment in self.comments_on(row):
            if comment.source and self.datings.get(one) in (None, self.datings[field]):
                said[comment.source.label].append(comment.cell)
        comments = {label: Entry("。".join(dict.fromkeys(own))) for label, own in said.items()}
        named = {"note" if one in notes else one.name: texts[one] for one in texts}
        return record | named | comments

    def comments_on(self, row: Sighting) -> Iterator[tuple[Field, Entry]]:
        comments = self._block.sheet.comments
        for field, source in self.places(row) if comments else ():
            if text := comments.get(source[1:3]):
                yield field, Entry(text, source)
        yield from row.footnotes

    def places(self, row: Sighting) -> Iterator[tuple[Field, Source]]:
        """In a table, also those of the row's blank cells."""
        block, sources = self._block, {one: entry.source for one, entry in row.cells.items()}
        own = [source for one in block.fields if (source := sources.get(one))]
        for field in block.fields:
            source = sources.get(field)
            if block.area and own:
                source = Source(block.sheet.name, own[0].row, field.column, field.title)
            is_copy = field.role == "number" and not field.path  # a grid's, from the value's cell
            if source and not is_copy:
                yield field, source

    def latest_day(self, row: Sighting) -> datetime.date | None:
        days = (day_of(dating.day(row.cells).entry.cell) for dating in self.datings.values())
        return max(filter(None, days), default=None)

    def date_of_the_others(self, field: Field) -> Record:
        """For a finding in a row with no date: the last in its column."""
        column = self.datings[field].column
        if not (days := list(filter(None, map(day_of, column.values if column else ())))):
            return {}
        return {
            "inspected_on": Entry(max(days)),
            APPROXIMATE_KEY: Entry(APPROXIMATE.format(max(days))),
        }

    @property
    def latest(self) -> Field | None:
        return next(reversed(self.datings), None)

    def field_for(self, note: Field) -> Field | None:
        """The latest force or finding that a note goes with."""
        if not note.period and self._block.roles & LEDGER and len(set(self.datings.values())) > 1:
            return self.latest
        return next((one for one in reversed(self.datings) if note in self._texts(one)), None)

    def leave_out(self, entry: Entry, reason: str) -> None:
        if entry.source:
            self.account.cells[entry.source[:3]] = Fate(LEFT_OUT, reason)

    def _companion(self, field: Field, role: str) -> Field | None:
        others = [one for one in self._block.having(role) if self._may_go_with(one, field)]
        own = [one for one in others if one.period or one.anchor]
        return nearest(field, own or others, self._block) if others else None

    def _may_go_with(self, other: Field, field: Field) -> bool:
        if other.anchor not in ("", field.anchor):
            return False
        surveys = [
            one for one, dating in self.datings.items() if dating.period.names & other.period.names
        ]
        surveys += [one for one in self.datings if one.period.names & other.period.names]
        return not surveys or field in surveys

    def _texts_for(self, field: Field) -> list[Field]:
        """In a ledger, a text of no survey is the anchor's own."""
        is_ledger = bool(self._block.roles & LEDGER)
        texts = [
            one
            for one in having(
                [*self._block.shared, *self._block.fields], TEXT, GRADE, "note", "cell"
            )
            if self._may_go_with(one, field)
            and (one.period or one.role != TEXT or not is_ledger or _A_SHARE.search(one.words))
        ]
        return [
            one
            for one in texts
            if one
            is nearest(field, [same for same in texts if same.title == one.title], self._block)
        ]
