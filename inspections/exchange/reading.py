"""From one file's bytes to plain tables of each kind."""

from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables import Mapping, Table, load_sheets, select, select_as
from anchors_mgmt.tables.headers import top_rows
from anchors_mgmt.tables.implied import fill_in
from anchors_mgmt.tables.mapping import same_header
from anchors_mgmt.tables.reader import Selection
from anchors_mgmt.tables.sheets import Sheet
from anchors_mgmt.tables.toa5 import Logger, logger_of
from anchors_mgmt.tables.vocabulary import Vocabulary
from inspections.exchange import writes
from inspections.exchange.gauges import read_gauge_table
from inspections.exchange.importers import AUTO, IMPORTS, OF_SITES
from inspections.exchange.loggers import read_logger
from inspections.exchange.progress import Tell
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.words import label_role
from inspections.exchange.shapes.workbook import read_sheets
from inspections.exchange.slope_asides import keep_asides
from inspections.exchange.slope_findings import is_slope_sheet
from inspections.exchange.uploads import File

MOST_COLUMNS_SHOWN = 200
# So many computed columns are found only in one of our own exports.
COMPUTED_IN_AN_EXPORT = 5


@dataclass
class FileReading:
    actor: Actor
    file: File
    intake: Intake
    tell: Tell
    sheets: list[Sheet] = field(default_factory=list)
    logger: Logger | None = None
    mapping: Mapping | None = None  # unless the file was read by its shapes

    def read(self) -> None:
        """Raises UnreadableFile."""
        kind = self.intake.kind
        self.intake.progress = partial(self.tell, "reading")
        kinds = list(IMPORTS) if kind == AUTO else [kind]
        self.sheets = load_sheets(
            self.file.data, [c for one in kinds for c in IMPORTS[one].columns]
        )
        if logger := logger_of(self.sheets[0]):
            self._read_logger(logger)
        elif mapping := self.intake.choices.mapping:
            self._read_selection(kind, select_as(self.sheets, self._columns(kind), mapping))
        elif kind in OF_SITES or not self._read_by_sheet(kinds):
            kind = "anchors" if kind == AUTO else kind
            self.intake.questions.clear()
            self._read_selection(kind, select(self.sheets, self._columns(kind), self._saved(kind)))

    def _read_logger(self, logger: Logger) -> None:
        if self.intake.kind != AUTO and not IMPORTS[self.intake.kind].takes_loggers:
            raise Refusal(_("This is a logger's file. Import it as load cell readings."))
        self.logger = logger
        report = read_logger(self.actor, self.sheets[0], logger, self.intake.choices, self.tell)
        report.table.warnings = report.warnings
        self.intake.add("loadcells", report.table)

    def _read_by_sheet(self, kinds: list[str]) -> bool:
        """Exports and headers that were corrected before are read as they stand."""
        rest = self.sheets
        for kind in kinds:
            saved, vocabulary = self._saved(kind), Vocabulary(IMPORTS[kind].columns)
            own = [
                one
                for one in rest
                if same_header(one, saved, vocabulary)
                or _is_export(one, kind)
                or (kind == "slopefindings" and is_slope_sheet(one))
            ]
            if own and (kind not in ("anchors", "sites") or self.intake.takes_anchors):
                self._read_selection(kind, select(own, self._columns(kind), saved))
                rest = [sheet for sheet in rest if not any(sheet is one for one in own)]
        if "loadcells" in kinds:
            rest = [sheet for sheet in rest if not read_gauge_table(sheet, self.intake)]
        return read_sheets(rest, self.intake)

    def _read_selection(self, kind: str, selection: Selection) -> None:
        self.mapping = selection.mapping
        table = selection.read(self.intake.progress)
        if selection.is_remembered:
            table.notes.insert(0, _("The columns were read as they were corrected before."))
        given = self.intake.choices.for_every_row
        for column in IMPORTS[kind].columns:
            if column.key in given:
                fill_in(table, column, given[column.key])
        if kind == "slopefindings":
            keep_asides(table, self.sheets)
        self._warn_of_results_kept_as_text(table)
        self.intake.add(kind, table)

    def _warn_of_results_kept_as_text(self, table: Table) -> None:
        for header in sorted({header for row in table.rows for header in row.extra}):
            if label_role(header) in ("force", "load", "check", "finding"):
                self.intake.warn_unassessed(header)

    def _columns(self, kind: str) -> list[Any]:
        return IMPORTS[kind].columns_with(self.intake.choices)

    def _saved(self, kind: str) -> list[Mapping]:
        return writes.remembered_mappings(self.actor, kind)

    def as_json(self, with_sheets: bool) -> dict[str, Any]:
        """What the pages need to correct the reading, without opening the file again."""
        if self.logger:
            # As pairs, since PostgreSQL does not keep the order of a JSON object.
            return {"logger": asdict(self.logger) | {"units": list(self.logger.units.items())}}
        if not self.sheets:
            return {}
        mapping = {"mapping": asdict(self.mapping)} if self.mapping else {}
        return {"sheets": [_outline(sheet) for sheet in self.sheets if with_sheets]} | mapping


def is_exports_header(titles: set[str], kind: str) -> bool:
    """Of this release or an earlier one, which had fewer columns."""
    columns = IMPORTS[kind].columns
    computed = [column for column in columns if column.ignored]
    for language in (None, "ja", "en"):
        known = {column for column in columns if column.header(language) in titles}
        is_whole = all(column in known for column in columns if column.written)
        has_computed = len(known.intersection(computed)) >= COMPUTED_IN_AN_EXPORT
        if known.issuperset(column for column in columns if column.required) and (
            is_whole or has_computed
        ):
            return True
    return False


def _is_export(sheet: Sheet, kind: str) -> bool:
    """An export of findings or forces with a column added is a consultant's table again."""
    titles = {cell for cell in sheet.lines[0][1] if isinstance(cell, str) and cell}
    columns = IMPORTS[kind].columns
    own = {column.header(language) for column in columns for language in (None, "ja", "en")}
    return is_exports_header(titles, kind) and (
        titles <= own or any(one.ignored for one in columns)
    )


def _outline(sheet: Sheet) -> dict[str, Any]:
    rows = zip(sheet.lines, top_rows(sheet.lines), strict=False)
    lines = [
        [number, [text.replace("\0", "") for text in texts[:MOST_COLUMNS_SHOWN]]]
        for (number, _cells), texts in rows
    ]
    return {"name": sheet.name, "lines": lines, "delimiter": sheet.delimiter}
