"""From a block to plain tables of each kind."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Column, Table
from anchors_mgmt.tables.account import READ, Fate
from anchors_mgmt.tables.records import read_records
from inspections.exchange import columns
from inspections.exchange.meaning_names import SHARES
from inspections.exchange.shapes.checks import FindingsReader
from inspections.exchange.shapes.curves import read_curves
from inspections.exchange.shapes.doubts import (
    doubt_missing_units,
    doubt_second_lines,
    doubt_unused_legend,
    doubt_usual_word,
)
from inspections.exchange.shapes.fields import Block
from inspections.exchange.shapes.footnotes import Footnote, with_footnotes
from inspections.exchange.shapes.forces import liftoff_records, reading_records
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.plain import plain_kind
from inspections.exchange.shapes.repeats import with_repeats
from inspections.exchange.shapes.settling import evidence_in, settle
from inspections.exchange.shapes.sightings import RowFinder
from inspections.exchange.shapes.surveys import Sighting, Surveys
from inspections.exchange.shapes.words import GAUGE, LEDGER_COLUMNS, folded

_COLUMNS: dict[str, Sequence[Column]] = {
    "anchors": LEDGER_COLUMNS,
    "findings": columns.FINDING_COLUMNS,
    "liftoffs": columns.LIFTOFF_COLUMNS,
    "loadcells": columns.LOADCELL_COLUMNS,
}
# What only a reshaped row says: its anchor's place, a part that may not be fitted, a percentage.
_OF_A_SHAPE = (
    Column("at_row", "", "", "integer"),
    Column("at_column", "", "", "integer"),
    Column("if_fitted", "", ""),
    *(Column(key, "", "", "number") for key in SHARES),
)


def read_block(
    block: Block, legend: dict[str, str], notes: list[Footnote], is_ledger: bool, intake: Intake
) -> None:
    asked = len(intake.questions)
    doubt_second_lines(block, intake)
    doubt_unused_legend(block, legend)
    doubt_usual_word(block, legend, intake)
    surveys, finder = settle(block, intake), RowFinder(block, intake, is_ledger)
    doubt_missing_units(block, finder.unit_of, intake)
    kind = plain_kind(block, evidence_in(block), is_ledger, legend, intake)
    is_remarked = (notes or block.remarks) and kind in ("findings", "liftoffs")
    if kind and not is_remarked and len(intake.questions) == asked:
        table = finder.plain_table(kind, _COLUMNS[kind])
        intake.add(kind, table)
        return
    rows, anchors = finder.sightings()
    if len(intake.questions) > asked:
        return
    _credit_dated_titles(block, surveys, anchors)
    intake.add("anchors", anchors)
    rows = with_footnotes(block, with_repeats(block, rows), surveys, notes)
    tables = dict(_tables(block, rows, surveys, legend, intake))
    intake.account.update(surveys.account)
    for kind, table in tables.items():
        intake.add(kind, table)
    if any(columns.APPROXIMATE_KEY in row.extra for table in tables.values() for row in table.rows):
        note = _("A survey with only a year or a month counts from its first day, and says so.")
        intake.notes.append(note)


def _credit_dated_titles(block: Block, surveys: Surveys, table: Table) -> None:
    """The plain reader skipped them, but they gave the date."""
    used = {one.period.text for field, one in surveys.datings.items() if not field.period} - {""}
    for row, cells in block.titles:
        fate = table.account.rows.get((block.sheet.name, row))
        for text in (text for text in used if any(folded(text) in folded(one) for one in cells)):
            note = _("%(name)s “%(value)s” was taken from row %(row)s.")
            table.notes = [one for one in table.notes if not fate or one != fate.why]
            table.notes.append(note % {"name": _("Date"), "value": text, "row": row})
            table.account.rows[block.sheet.name, row] = Fate(READ, "inspected_on")


def _tables(
    block: Block, rows: list[Sighting], surveys: Surveys, legend: dict[str, str], intake: Intake
) -> Iterator[tuple[str, Table]]:
    known = {kind: [*own, *_OF_A_SHAPE] for kind, own in _COLUMNS.items()}
    evidence = evidence_in(block)
    findings = FindingsReader(block, surveys, legend, intake).records(rows)
    yield "findings", read_records(findings, known["findings"])
    if GAUGE in block.roles:
        yield "liftoffs", read_curves(block, rows, surveys, known["liftoffs"], intake)
    elif "liftoffs" in evidence:
        tests = liftoff_records(block, evidence["liftoffs"], rows, surveys, intake)
        yield "liftoffs", read_records(tests, known["liftoffs"])
    yield "loadcells", read_records(reading_records(block, rows, surveys), known["loadcells"])
