"""From a block to plain tables of each kind."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Column, Table
from anchors_mgmt.tables.records import read_records
from inspections.exchange import columns
from inspections.exchange.shapes.checks import FindingsReader
from inspections.exchange.shapes.curves import read_curves
from inspections.exchange.shapes.fields import Block
from inspections.exchange.shapes.forces import liftoff_records, reading_records
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.plain import plain_kind
from inspections.exchange.shapes.settling import evidence_in, settle
from inspections.exchange.shapes.sightings import RowFinder
from inspections.exchange.shapes.surveys import Sighting, Surveys
from inspections.exchange.shapes.words import GAUGE, LEDGER_COLUMNS

_COLUMNS: dict[str, Sequence[Column]] = {
    "anchors": LEDGER_COLUMNS,
    "findings": columns.FINDING_COLUMNS,
    "liftoffs": columns.LIFTOFF_COLUMNS,
    "loadcells": columns.LOADCELL_COLUMNS,
}
# What only a reshaped row says: where its anchor stands, and that its part may not be fitted.
_OF_A_SHAPE = (
    Column("at_row", "", "", "integer"),
    Column("at_column", "", "", "integer"),
    Column("if_fitted", "", ""),
)


def read_block(block: Block, legend: dict[str, str], is_ledger: bool, intake: Intake) -> None:
    asked = len(intake.questions)
    surveys, finder = settle(block, intake), RowFinder(block, intake, is_ledger)
    kind = plain_kind(block, evidence_in(block), is_ledger, legend, intake)
    if kind and len(intake.questions) == asked:
        table = finder.plain_table(kind, _COLUMNS[kind])
        intake.add(kind, table)
        intake.warn_of_remarks(table)
        return
    rows, anchors = finder.sightings()
    if len(intake.questions) > asked:
        return
    intake.add("anchors", anchors)
    tables = dict(_tables(block, rows, surveys, legend, intake))
    intake.account.update(surveys.account)
    for kind, table in tables.items():
        intake.add(kind, table)
    if any(columns.APPROXIMATE_KEY in row.extra for table in tables.values() for row in table.rows):
        note = _("A survey with only a year or a month counts from its first day, and says so.")
        intake.notes.append(note)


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
