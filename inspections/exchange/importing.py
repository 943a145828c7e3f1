"""From a file's bytes to stored records, all or nothing."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Route
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables import Column, Mapping, UnreadableFile, load_sheets, select, select_as
from anchors_mgmt.tables.headers import top_rows
from anchors_mgmt.tables.implied import fill_in
from anchors_mgmt.tables.sheets import Sheet
from anchors_mgmt.tables.toa5 import Logger, logger_of
from inspections.exchange import writes
from inspections.exchange.choices import Choices
from inspections.exchange.columns import SITE
from inspections.exchange.loggers import read_logger, remember_channels
from inspections.exchange.preview import changes_from_now, preview_of
from inspections.exchange.progress import Tell, tell_nobody
from inspections.exchange.report import Report

MOST_COLUMNS_SHOWN = 200


@dataclass(frozen=True)
class Importer:
    role: str
    columns: Sequence[Column]
    store: Callable[[Actor, Report], None]
    takes_loggers: bool = False

    def columns_with(self, choices: Choices) -> list[Column]:
        optional = replace(SITE, required=False)
        return [optional if each is SITE and choices.site else each for each in self.columns]


class NotUnderstood(Refusal):
    """The file opened, but a person must say what its columns or channels are."""

    def __init__(self, cause: str, reading: dict[str, Any]) -> None:
        super().__init__(cause)
        self.reading = reading


@dataclass
class Import:
    actor: Actor
    kind: str
    importer: Importer
    name: str
    choices: Choices
    tell: Tell = tell_nobody
    previews: bool = False
    _reading: dict[str, Any] = field(default_factory=dict)
    _corrected: Mapping | None = None
    _logger: Logger | None = None

    def run(self, data: bytes, dry_run: bool) -> Report:
        """A dry run does all the same work, and then takes it back."""
        self.actor.require(self.importer.role)
        self.actor = replace(self.actor, route=Route.IMPORT)
        try:
            return self._store(self._read(data), data, dry_run)
        except UnreadableFile as error:
            # With nothing known of the file, there is nothing that a person could correct.
            refusal = (
                NotUnderstood(str(error), self._reading) if self._reading else Refusal(str(error))
            )
            raise refusal from None

    def _store(self, report: Report, data: bytes, dry_run: bool) -> Report:
        report.reading = self._reading
        if not report.table.rows and not report.problems:
            report.warnings.append(_("The file has no rows below its header."))
        with writing(self.actor, self.importer.role):
            changes = changes_from_now(self.actor)
            if self._logger:
                remember_channels(self.actor, self._logger, self.choices)
            self.importer.store(self.actor, report)
            if self.previews and not report.problems:
                report.preview = preview_of(changes)
            if dry_run or report.problems:
                transaction.set_rollback(True)
            else:
                self._keep(data, report)
        return report

    def _read(self, data: bytes) -> Report:
        sheets = load_sheets(data, self.importer.columns)
        logger = self._logger = logger_of(sheets[0])
        if not logger:
            return self._read_table(sheets)
        if not self.importer.takes_loggers:
            raise Refusal(_("This is a logger's file. Import it as load cell readings."))
        # As pairs, since PostgreSQL does not keep the order of a JSON object.
        self._reading["logger"] = asdict(logger) | {"units": list(logger.units.items())}
        return read_logger(self.actor, sheets[0], logger, self.choices, self.tell)

    def _read_table(self, sheets: list[Sheet]) -> Report:
        if self.choices.channels:
            raise Refusal(_("Only a logger's TOA5 file has channels."))
        self._reading["sheets"] = [_outline(sheet) for sheet in sheets] if self.previews else []
        columns = self.importer.columns_with(self.choices)
        if self.choices.mapping:
            selection = select_as(sheets, columns, self.choices.mapping)
            self._corrected = selection.mapping
        else:
            selection = select(sheets, columns, writes.remembered_mappings(self.actor, self.kind))
        self._reading["mapping"] = asdict(selection.mapping)
        table = selection.read(partial(self.tell, "reading"))
        if selection.is_remembered:
            table.notes.insert(0, _("The columns were read as they were corrected before."))
        if self.choices.site and SITE in self.importer.columns:
            fill_in(table, SITE, self.choices.site)
        return Report(table, self.tell)

    def _keep(self, data: bytes, report: Report) -> None:
        if self._corrected and self._is_worth_remembering(self._corrected):
            writes.remember_mapping(self.actor, self.kind, self._corrected, self.name)
        if report.changes_anything:
            counts = {"created": report.created, "changed": report.changed}
            writes.keep_original(self.actor, data, {"kind": self.kind, "name": self.name} | counts)

    def _is_worth_remembering(self, mapping: Mapping) -> bool:
        """An export must always read back as it is, whatever was once done with one."""
        columns = self.importer.columns
        is_export = any(
            {each.header(language) for each in columns if each.written} <= set(mapping.titles)
            for language in (None, "ja", "en")
        )
        return bool(mapping.signature) and not is_export


def _outline(sheet: Sheet) -> dict[str, Any]:
    """Enough of a sheet to choose its header and columns without opening the file again."""
    rows = zip(sheet.lines, top_rows(sheet.lines), strict=False)
    lines = [
        [number, [text.replace("\0", "") for text in texts[:MOST_COLUMNS_SHOWN]]]
        for (number, _cells), texts in rows
    ]
    return {"name": sheet.name, "lines": lines, "delimiter": sheet.delimiter}
