"""Findings from a column for each part or defect, and from marks in a list."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.tables.records import Entry
from anchors_mgmt.tables.sheets import Cell, cell_text
from inspections.exchange import questions
from inspections.exchange.shapes import values
from inspections.exchange.shapes.dating import Dating
from inspections.exchange.shapes.fields import Block, Cells, Field, Record, having
from inspections.exchange.shapes.footnotes import said_of_anchors, tells
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.legends import mark_key, marks_in
from inspections.exchange.shapes.marks import Marks, about, has_unclear_no, is_defect, is_unchosen
from inspections.exchange.shapes.remarks import finding_in
from inspections.exchange.shapes.surveys import Sighting, Surveys
from inspections.exchange.shapes.values import tells_of_trouble
from inspections.exchange.shapes.words import CHECK, FORCE, GRADE, READING, folded
from inspections.vocabulary import CLEAN, PARTS, UNCLASSIFIED
from inspections.vocabulary.wording import Reading, read_findings

COMPANIONS = ("inspector", "kind", "weather", "temperature_c")

_OF_AN_INSTRUMENT = re.compile(
    "(ケーブル|センサー?|計器|荷重計|リード線)[のが]?(断線|破損|損傷|故障)"
)
_ONLY_A_VERDICT = re.compile("(異[常状]|変状)?(あり|有り?)|[×✕△▲]|ng|不良|要(観察|注意|対策|補修)")


class Statement(NamedTuple):
    field: Field
    heading: Entry
    words: Entry
    readings: list[Reading]

    @property
    def is_clean(self) -> bool:
        return all(reading.state == CLEAN for reading in self.readings)


def finding_fields(block: Block) -> list[Field]:
    """A grade is a finding only where it is in words or marks, and is not a force's."""
    fields = having(block.fields, CHECK, "finding", "hue")
    if block.roles & {FORCE, READING}:
        return fields
    grades = having(block.fields, GRADE)
    return fields + [one for one in grades if any(map(values.is_verdict, one.values))]


@dataclass
class FindingsReader:
    block: Block
    surveys: Surveys
    legend: dict[str, str]
    intake: Intake

    def __post_init__(self) -> None:
        self._fields = finding_fields(self.block)
        self._parts = having(self.block.fields, "part")
        self._unclear = {
            one
            for one in self._fields
            if one.is_taught and one.subject in PARTS and has_unclear_no(one)
        }
        self._marks = Marks(self.legend, self.intake.choices.circle)

    def records(self, sightings: list[Sighting]) -> Iterator[Record]:
        self._settle_marks(sightings)
        unrecorded = 0
        for sighting in sightings:
            found = list(self._of_row(sighting))
            unrecorded += not found
            yield from found
        if unrecorded and self._fields:
            message = _("Rows that record no finding, which count as not inspected: %(count)s")
            self.intake.notes.append(message % {"count": unrecorded})

    def _settle_marks(self, sightings: list[Sighting]) -> None:
        under_defects = [
            mark_key(one.cells[field].cell) if field in one.cells else ""
            for one in sightings
            for field in self._fields
            if not field.option and is_defect(self._heading(field, one.cells).cell)
        ]
        if not self._marks.settle(under_defects):
            self.intake.ask(questions.CIRCLE, self.block.sheet.name)

    def _of_row(self, sighting: Sighting) -> Iterator[Record]:
        by_survey: dict[tuple[Dating, str], list[Field]] = {}
        for field in self._fields:
            by_survey.setdefault((self.surveys.datings[field], field.anchor), []).append(field)
        cells, troubles = sighting.cells, list[Reading]()
        for fields in by_survey.values():
            said = [one for field in fields for one in self._statements(field, cells)]
            troubles = [found for one in said if not one.is_clean for found in one.readings]
            kept = _consistent(said or self._unticked(fields, cells))
            for one in (one for one in said if one not in kept):
                self.surveys.leave_out(one.words, _("The row's other findings say more"))
            yield from self._records(kept, sighting)
        yield from self._remarked(sighting, troubles)
        yield from self._commented(sighting)
        yield from self._among_forces(sighting)

    def _among_forces(self, sighting: Sighting) -> Iterator[Record]:
        for field in having(self.surveys.datings, FORCE):
            if (entry := sighting.cells.get(field)) and is_trouble_for_a_force(entry.cell):
                record = self.surveys.record(field, sighting, "inspected_on", ("inspector",))
                yield self.surveys.with_texts(record, field, sighting) | {"finding": entry}

    def _heading(self, field: Field, cells: Cells) -> Entry:
        named = [cells[one] for one in self._parts if one in cells]
        named = [one for one in named if not values.is_filler(one.cell)]
        if field.role == "hue" and not named:
            return Entry("grease")
        if not named or about(field.subject).part:
            return Entry(field.subject if field.role == CHECK else "")
        texts = [self.intake.meanings.part_for(cell_text(one.cell)) for one in named]
        own = [field.subject] if field.role == CHECK else []
        return named[-1]._replace(cell=" ".join(dict.fromkeys([*texts, *own])))

    def _statements(self, field: Field, cells: Cells) -> list[Statement]:
        if not (entry := cells.get(field)):
            return []
        marks = [entry._replace(cell=mark) for mark in marks_in(entry.cell, self.legend)]
        return [one for mark in marks for one in self._statements_of(mark, field, cells)]

    def _statements_of(self, entry: Entry, field: Field, cells: Cells) -> list[Statement]:
        if field in self._unclear and folded(entry.cell) in values.NO:
            # With its header it is not understood, and can be taught.
            entry = entry._replace(cell=f"{field.title} {entry.cell}")
        heading, text = self._heading(field, cells), cell_text(entry.cell).strip()
        if field.role == "hue":
            is_given = not values.is_filler(entry.cell)
            return [Statement(field, heading, entry, [Reading("grease", "")])] if is_given else []
        if field.role == GRADE and self._fields[1:] and not values.is_verdict(entry.cell):
            return []
        if is_unchosen(text):
            part = about(heading.cell).part
            unread = [Reading(part, UNCLASSIFIED)]
            return [Statement(field, Entry(part), entry._replace(cell=UNCLASSIFIED), unread)]
        if taught := self.intake.meanings.finding_for(text):
            part, text = taught
            heading = Entry(part) if part else heading
        else:
            text = self._marks.words(field, heading.cell, entry.cell)
        if field.unit.endswith("m") and values.is_figure(text) and is_defect(heading.cell):
            heading = heading._replace(cell=f"{heading.cell} {field.unit}")
        readings = read_findings(text, heading.cell)
        if not readings:
            self.surveys.leave_out(entry, _("It records no finding"))
        return [Statement(field, heading, entry._replace(cell=text), readings)] if readings else []

    def _unticked(self, fields: list[Field], cells: Cells) -> list[Statement]:
        """In a list of defects to tick, a row with its own date and no tick was found clean."""
        column = self.surveys.datings[fields[0]].column
        is_list = len(fields) > 1 and all(is_defect(one.subject) and not one.unit for one in fields)
        is_ticked = all(
            values.is_mark(cell) and folded(cell) not in values.NO
            for one in fields
            for cell in one.values
        )
        has_more = any(one in cells for one in (*fields, *having(cells, "note", GRADE)))
        if not (is_list and is_ticked and column in self.block.fields and column in cells):
            return []
        if has_more or not self._marks.blank_may_be_clean or values.is_filler(cells[column].cell):
            return []
        return [Statement(fields[0], Entry(""), Entry(CLEAN), [Reading("", CLEAN)])]

    def _remarked(self, sighting: Sighting, known: list[Reading]) -> Iterator[Record]:
        """Trouble that only the remarks tell of."""
        named = [
            cell_text(sighting.cells[one].cell) for one in self._parts if one in sighting.cells
        ]
        part = about(" ".join(named)).part
        for field in having(sighting.cells, "note", GRADE):
            entry, dated = sighting.cells[field], self.surveys.field_for(field)
            if not dated or (field.role == GRADE and known):
                continue
            if field.role == GRADE:
                entry = entry._replace(cell=self.legend.get(mark_key(entry.cell), entry.cell))
            if "number" not in sighting.identity:
                yield from self._remarked_across(entry, part, sighting)
            elif record := self._told(entry, part, known, dated, sighting):
                yield record

    def _remarked_across(self, remark: Entry, part: str, sighting: Sighting) -> Iterator[Record]:
        """With a column for each anchor, a row's remark is of those that it names."""
        fields = {one.anchor: one for one in self.surveys.datings}
        text = _OF_AN_INSTRUMENT.sub("", cell_text(remark.cell))
        named = said_of_anchors(text, list(fields))
        if not named and len(fields) > 1:
            if remark.source and tells(text):
                self.intake.warn_of_text(remark.source.row, remark.cell)
            return
        for anchor, words in named or [(next(iter(fields)), text)]:
            if record := self._told(
                remark._replace(cell=words), part, [], fields[anchor], sighting
            ):
                yield record

    def _commented(self, sighting: Sighting) -> Iterator[Record]:
        """Trouble in a comment on one of the row's cells, which may name the part for it."""
        for field, comment in self.surveys.comments_on(sighting):
            dated = field if field in self.surveys.datings else self.surveys.latest
            part = about(self._heading(field, sighting.cells).cell).part
            part = "" if field.role == "number" else part
            record = self._told(comment, part, [], dated, sighting) if dated else None
            if record and comment.source:
                self.intake.assessed_comments.add(comment.source[:3])
                yield record

    def _told(
        self, remark: Entry, part: str, known: list[Reading], dated: Field, sighting: Sighting
    ) -> Record | None:
        if not (words := finding_in(remark.cell, part, known)):
            return None
        record = self.surveys.record(dated, sighting, "inspected_on", ("inspector",))
        record |= {"part": Entry(part), "finding": remark._replace(cell=words)}
        if words == UNCLASSIFIED:
            record["note"] = remark
        if values.is_filler(day := record["inspected_on"].cell) or day == "":
            # An anchor that could not be tested for its trouble often has no date of its own.
            if words == UNCLASSIFIED and not tells_of_trouble(remark.cell):
                return None
            record |= self.surveys.date_of_the_others(dated)
        return record

    def _records(self, said: list[Statement], sighting: Sighting) -> Iterator[Record]:
        hues = {one.heading.cell: one for one in said if one.field.role == "hue"}
        for order, one in enumerate(said):
            roles = COMPANIONS if one.field.role == CHECK else (*COMPANIONS, "size_mm")
            record = self.surveys.record(one.field, sighting, "inspected_on", roles)
            if not order:
                record = self.surveys.with_texts(record, one.field, sighting)
            record["part"] = one.heading
            if one.field.role == "hue":
                if not any(_is_of_grease(other) for other in said if other.field.role != "hue"):
                    yield record | {"hue": one.words}
                continue
            if _is_of_grease(one) and hues:
                record["hue"] = next(iter(hues.values())).words
            if one.is_clean and one.field.role == CHECK:
                record["if_fitted"] = Entry("yes")
            is_unread = one.words.cell == UNCLASSIFIED
            if any(reading.state == UNCLASSIFIED for reading in one.readings) and not is_unread:
                self.intake.note_strange(one.words.cell)
            if is_unread or (not one.is_clean and one.field.subject.endswith("異常")):
                record[one.field.name] = Entry(sighting.cells[one.field].cell)
            yield record | {"finding": one.words}


def is_trouble_for_a_force(cell: Cell) -> bool:
    """飛出し where a force would stand. With a figure, it may be a force as well."""
    is_words = isinstance(cell, str) and not re.search(r"\d", cell)
    return is_words and finding_in(cell, "", []) not in ("", UNCLASSIFIED)


def _is_of_grease(statement: Statement) -> bool:
    return any(one.part in PARTS and PARTS[one.part].has_hue for one in statement.readings)


def _may_not_be_fitted(statement: Statement) -> bool:
    return any(one.part and PARTS[one.part].applies_to != "all" for one in statement.readings)


def _consistent(said: list[Statement]) -> list[Statement]:
    """The first takes the row's notes. A verdict on the whole gives way to those on the parts."""
    troubles = [one for one in said if not one.is_clean]
    exact = [one for one in troubles if not _is_bare_verdict(one)]
    troubled = {reading.part for one in troubles for reading in one.readings} | {""}
    clean = [
        one
        for one in said
        if one.is_clean and not (troubles and troubled & {reading.part for reading in one.readings})
    ]
    return [*(exact or troubles), *sorted(clean, key=_may_not_be_fitted)]


def _is_bare_verdict(statement: Statement) -> bool:
    is_unnamed = [reading.state for reading in statement.readings] == [UNCLASSIFIED]
    is_of_whole = is_unnamed and not about(statement.field.subject).part
    is_general = statement.field.role != CHECK or statement.field.subject.endswith("有無")
    is_verdict = is_general and _ONLY_A_VERDICT.fullmatch(folded(statement.words.cell))
    return is_of_whole and bool(is_verdict)
