"""Lift-off forces and load cell readings, one for each of a row's columns of them."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchors_mgmt.tables import marks
from anchors_mgmt.tables.notices import listed
from anchors_mgmt.tables.records import Entry
from anchors_mgmt.tables.sheets import Cell, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.checks import is_trouble_for_a_force
from inspections.exchange.shapes.fields import Block, Field, Record, having
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.pressures import as_load
from inspections.exchange.shapes.shares import as_share
from inspections.exchange.shapes.surveys import Sighting, Surveys
from inspections.exchange.shapes.words import DOUBT, FORCE, LIFTED, READING, TEXT, folded
from inspections.vocabulary.wording import NOT_LIFTED, says_it_did_not_lift

COMPANIONS = ("inspector", "kind", "temperature_c", "test", "grip", "outcome", "highest_load_kn")

_FIGURE = r"(\d[\d,]*\.?\d* ?(?:kn|tf|t)?)"
_AT_LEAST = re.compile(
    rf"(?:[>≧≥]=?|over|above) ?{_FIGURE}"
    rf"|{_FIGURE} ?(?:以上|超え?|超過|<|↑|\+|or more)(?: ?(?:kn|tf))?"
    rf"|{_FIGURE} ?(?:まで|で|にて)?も? ?\(?(?:{NOT_LIFTED})\)?"
    rf"|(?:{NOT_LIFTED}) ?(?:at|\()? ?[>≧≥]?{_FIGURE}(?:まで|以上)?\)?"
)
_NO = values.NO | values.CROSSES
_HEDGED = re.compile(rf"\({_FIGURE}\)|[約≒~※*] ?{_FIGURE}|{_FIGURE} ?(?:程度|[※*]\d?|\(参考値?\))")
_NO_TEST = re.compile(
    r"(測定|計測|試験|調査|実施|載荷)(不[可能]+|でき(ず|ない)|せず|なし|無し?|中止|対象外)(\(.*\))?"
    r"|未(測定|計測|試験|調査|実施)?|対象外|欠測|不明|不詳|なし|[-/]+"
    r"|n/?a|unknown|not (tested|measured)"
)


def is_force_word(cell: Cell) -> bool:
    if type(cell) in (int, float):
        return False
    text = folded(cell)
    patterns = (_AT_LEAST, _HEDGED, _NO_TEST, re.compile(NOT_LIFTED))
    return any(pattern.fullmatch(text) for pattern in patterns)


def keep_force_word(text: str) -> str | None:
    """For the plain reader, which would refuse it as no number."""
    return text if is_force_word(text) or is_trouble_for_a_force(text) else None


def liftoff_records(
    block: Block, fields: list[Field], rows: list[Sighting], surveys: Surveys, intake: Intake
) -> Iterator[Record]:
    untested, unloaded = 0, []
    for row in rows:
        for field in (field for field in fields if field.role not in (TEXT, DOUBT)):
            record = surveys.record(field, row, "tested_on", (*COMPANIONS, "readings", "lines"))
            entry = row.cells.get(field, Entry("")) if field.role == FORCE else Entry("")
            if is_trouble_for_a_force(entry.cell) or _is_also_in_kn(field, row, surveys):
                continue
            lifted = row.cells.get(surveys.companion(field, LIFTED))  # type: ignore[arg-type]
            comments = [said for one, said in surveys.comments_on(row) if one is field]
            denials = [one for one in comments if says_it_did_not_lift(one.cell)]
            denials += [lifted] if lifted and folded(lifted.cell) in _NO else []
            if denials:
                entry = _not_lifted(entry, denials[0])
            result = _result(entry, record)
            is_share = field.share_of and result and re.search(r"\d", folded(entry.cell))
            result = as_share(entry, field) if is_share else result
            if result is not None:
                if _did_not_lift_at_no_known_load(entry, record):
                    unloaded.append(cell_text(record["number"].cell))
                for key in result.keys() & {"liftoff_force_kn", "highest_load_kn"}:
                    result[key] = as_load(result[key], field, block, row, intake)
                yield surveys.with_texts(record, field, row) | result
            else:
                untested += 1
                surveys.leave_out(entry, _("There was no test"))
    if untested:
        message = _("Blanks and words that stand for no test, and were left out: %(count)s")
        intake.notes.append(message % {"count": untested})
    if unloaded:
        message = _(
            "These anchors did not lift off, but no load is given, so their force is unknown. "
            "They may be overloaded; write the load like 550以上: %(anchors)s"
        )
        intake.warnings.append(message % {"anchors": listed(unloaded)})


def _not_lifted(force: Entry, lifted: Entry) -> Entry:
    """Beside リフトオフ 無, a figure is the load that was reached."""
    if not values.is_figure(force.cell):
        return lifted._replace(cell="not lifted")
    return force if is_force_word(force.cell) else force._replace(cell=f">{folded(force.cell)}")


def _is_also_in_kn(share: Field, row: Sighting, surveys: Surveys) -> bool:
    return bool(share.share_of) and any(
        not one.share_of and surveys.datings.get(one) == surveys.datings[share]
        for one in having(row.cells, FORCE)
    )


def _did_not_lift_at_no_known_load(entry: Entry, record: Record) -> bool:
    return bool(re.fullmatch(NOT_LIFTED, folded(entry.cell))) and not _has_load(record)


def _has_load(record: Record) -> bool:
    return "highest_load_kn" in record and values.is_figure(record["highest_load_kn"].cell)


def _result(entry: Entry, record: Record) -> Record | None:
    """None where there was no test."""
    text = folded(entry.cell)
    if found := _AT_LEAST.fullmatch(text):
        load = entry._replace(cell=_figure_in(found, text))
        return {"outcome": Entry("not_lifted"), "highest_load_kn": load}
    if found := _HEDGED.fullmatch(text):
        force = entry._replace(cell=_figure_in(found, text))
        return {_name(entry): Entry(cell_text(entry.cell)), "liftoff_force_kn": force}
    has_load = _has_load(record)
    if re.fullmatch(NOT_LIFTED, text):
        words = {} if has_load else {_name(entry): Entry(cell_text(entry.cell))}
        return words | {"outcome": entry._replace(cell="not_lifted")}
    if not text or _NO_TEST.fullmatch(text):
        has_outcome = "outcome" in record and not values.is_filler(record["outcome"].cell)
        return {} if has_outcome or has_load else None
    return {"liftoff_force_kn": entry}


def _figure_in(found: re.Match[str], text: str) -> str:
    figure = next(filter(None, found.groups()))
    return f"{figure}tf" if text.endswith("tf") and figure[-1].isdigit() else figure


def _name(entry: Entry) -> str:
    return f"{entry.source.title} " if entry.source else " "


def reading_records(block: Block, rows: list[Sighting], surveys: Surveys) -> Iterator[Record]:
    fields = having(block.fields, READING)
    for row in rows:
        for field in fields:
            entry = row.cells.get(field, Entry(""))
            record = surveys.record(field, row, "measured_at", ("time", "temperature_c", "cell"))
            if _is_one_of_several_cells(field, fields, surveys):
                record.setdefault("cell", Entry(field.title))
            is_gap = entry.cell == "" or (isinstance(entry.cell, str) and marks.is_gap(entry.cell))
            if is_gap:
                surveys.leave_out(entry, _("A gap in the readings"))
            if not is_gap or record["measured_at"].cell != "":
                yield record | {"force_kn": Entry("") if is_gap else entry}


def _is_one_of_several_cells(field: Field, fields: list[Field], surveys: Surveys) -> bool:
    return any(
        other is not field
        and other.anchor == field.anchor
        and surveys.datings[other] == surveys.datings[field]
        for other in fields
    )
