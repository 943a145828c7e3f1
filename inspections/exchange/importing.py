"""From the bytes of one or several files to stored records, all or nothing."""

import re
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from django.db import connection, transaction
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.locks import NotHeld
from anchors_mgmt.accounts.models import Role, Route
from anchors_mgmt.bulk import collecting_seldom
from anchors_mgmt.refusal import Refusal, refuse_any
from anchors_mgmt.register.models import Site
from anchors_mgmt.rehearsal import rehearsed, store_bytes
from anchors_mgmt.tables import Table, UnreadableFile
from inspections.exchange import writes
from inspections.exchange.choices import Choices
from inspections.exchange.cross_checks import (
    contradicted_forces,
    repeated_tests,
    unexplained_grades,
)
from inspections.exchange.holding import holding_sites
from inspections.exchange.idle_answers import idle_answers
from inspections.exchange.importers import AUTO, IMPORTS, OF_SITES, STORING_ORDER, Importer
from inspections.exchange.joining import joined, locate_anchors, name_after_file, spread_ranges
from inspections.exchange.loggers import remember_channels
from inspections.exchange.meanings import Meanings, meaning_faults
from inspections.exchange.preview import preview_of
from inspections.exchange.progress import Tell, tell_nobody
from inspections.exchange.questions import Question
from inspections.exchange.reading import MOST_COLUMNS_SHOWN, FileReading, is_exports_header
from inspections.exchange.report import Report
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.sheet_views import sheet_views
from inspections.exchange.traces import Marks, changes_in, marks_now, trace_between
from inspections.exchange.uploads import File, bundled

__all__ = ["MOST_COLUMNS_SHOWN", "Import", "Importer", "NotUnderstood"]

MOST_STRANGE_WORDS = 30
# A small file is stored in less time than it takes to copy a large store.
QUICKLY_COPIED, COPIED_FOR_EACH_BYTE = 20_000_000, 5000


class NotUnderstood(Refusal):
    """The file opened, but a person must say something that none of its cells does."""

    def __init__(
        self, cause: str, reading: dict[str, Any], questions: Sequence[Question] = ()
    ) -> None:
        super().__init__(cause)
        self.reading, self.questions = reading, questions


@dataclass
class Import:
    actor: Actor
    kind: str
    importer: Importer | None  # None for the kind "auto"
    name: str
    choices: Choices
    tell: Tell = tell_nobody
    previews: bool = False
    # The page offers only answers that fit, and keeps those that a later one has made idle.
    refuses_idle_answers: bool = False
    _files: list[FileReading] = field(default_factory=list)

    def run(self, data: bytes, dry_run: bool) -> Report:
        return self.run_files([File(self.name, data)], dry_run)

    @collecting_seldom()
    def run_files(self, files: Sequence[File], dry_run: bool) -> Report:
        """A dry run does all the same work, and then takes it back."""
        self.actor.require(self._role)
        self.actor = replace(self.actor, route=Route.IMPORT)
        refuse_any(meaning_faults(self.choices))
        try:
            self._read(files)
            return self._store_without_blocking(files, dry_run)
        except UnreadableFile as error:
            cause = self._of(self._files[-1], str(error), len(files))
            # With nothing known of the file, there is nothing that a person could correct.
            raise (
                NotUnderstood(cause, self._reading()) if self._files[-1].sheets else Refusal(cause)
            ) from None

    @property
    def _role(self) -> str:
        return self.importer.role if self.importer else Role.INSPECTOR

    def _read(self, files: Sequence[File]) -> None:
        meanings, is_manager = Meanings(self.actor, self.choices), self.actor.ranks_as(Role.MANAGER)
        sites = list(Site.objects.seen_by(self.actor).values_list("name", flat=True))
        for file in files:
            intake = Intake(self.kind, self.choices, meanings, is_manager, sites)
            intake.file_name = file.name if files[1:] else ""
            self._files.append(FileReading(self.actor, file, intake, self.tell))
            self._files[-1].read()
        self._check_channels()
        asked = dict.fromkeys(question for one in self._files for question in one.intake.questions)
        idle = (
            list(idle_answers(self.choices, meanings, self._files))
            if self.refuses_idle_answers
            else []
        )
        if asked:
            reading = self._reading() | {"questions": [list(question) for question in asked]}
            raise NotUnderstood("\n".join([*idle, *map(str, asked)]), reading, list(asked))
        if idle:
            raise Refusal(*idle)

    def _check_channels(self) -> None:
        stations = {one.logger.station for one in self._files if one.logger}
        has_channels = stations or any(one.intake.has_channels for one in self._files)
        if self.choices.channels and not has_channels:
            raise Refusal(_("Only a logger's TOA5 file has channels."))
        if self.choices.channels and len(stations) > 1:
            raise Refusal(_("Map the channels of one logger at a time."))

    @staticmethod
    def _of(one: FileReading, message: str, files: int) -> str:
        return f"{one.file.name}: {message}" if files > 1 else message

    def _reading(self) -> dict[str, Any]:
        """Columns are chosen for a file that comes alone, and channels for the last logger."""
        is_alone = len(self._files) == 1
        correctable = [one for one in self._files if is_alone or one.logger]
        reading = correctable[-1].as_json(self.previews) if correctable else {}
        if self.previews:
            words = (word for one in self._files for word in one.intake.strange_words)
            reading["strange_words"] = list(dict.fromkeys(words))[:MOST_STRANGE_WORDS]
            reading["views"] = sheet_views(self._files)
        return reading

    def _store_without_blocking(self, files: Sequence[File], dry_run: bool) -> Report:
        original, tries = bundled(files), count()

        def store(holds_all: bool = True) -> Report:
            if next(tries):
                # Storing has used up what was read.
                self._files = []
                self._read(files)
            return self._store(original, stored_as, dry_run, holds_all)

        storing = nullcontext("") if dry_run else writes.stored_original(self.actor, original.data)
        with storing as stored_as:
            if connection.vendor == "postgresql":
                with suppress(NotHeld):
                    return store(holds_all=False)
                return store()
            worth_copying = QUICKLY_COPIED + len(original.data) * COPIED_FOR_EACH_BYTE
            if not dry_run and store_bytes() > worth_copying:
                return store()
            return rehearsed(store, lambda report: not (dry_run or report.problems))

    def _store(self, original: File, stored_as: str, dry_run: bool, holds_all: bool) -> Report:
        report, tables = self._report_of_reading(), self._tables()
        with writing(self.actor, self._role) if holds_all else holding_sites(self.actor, tables):
            start = marks_now(self.actor)
            for kind, table in tables.items():
                report.add(kind, self._store_table(kind, table))
                if report.problems and kind in ("sites", "anchors"):
                    # Without their anchors, the other records would each give one more error.
                    report.table.problems += [
                        one for rest in tables.values() for one in rest.problems
                    ]
                    break
            if not report.problems:
                self._cross_check(tables, report)
            if self.previews and not report.problems:
                trace = trace_between(start, marks_now(self.actor))
                report.preview = preview_of(changes_in(self.actor, trace))
            report.reading = self._reading()
            if dry_run or report.problems:
                transaction.set_rollback(True)
            else:
                self._keep(original, stored_as, report, start)
        return report

    def _cross_check(self, tables: dict[str, Table], report: Report) -> None:
        if "liftoffs" in tables:
            report.warnings += contradicted_forces(self.actor, tables["liftoffs"])
            report.warnings += repeated_tests(tables["liftoffs"])
        doubts = unexplained_grades(self.actor, tables, [one.intake for one in self._files])
        if doubts.rows:
            part, parts = Report(doubts, self.tell), dict(report.parts)
            IMPORTS["findings"].store(self.actor, part)
            report.add("findings", part)
            report.parts |= parts

    def _tables(self) -> dict[str, Table]:
        found: dict[str, list[Table]] = {kind: [] for kind in STORING_ORDER}
        for one in self._files:
            for kind, table in one.intake.tables:
                if self._files[1:]:
                    name_after_file(table, one.file.name)
                found[kind] += [table] if table.rows or table.problems or one.logger else []
        return {kind: joined(kind, tables) for kind, tables in found.items() if tables}

    def _report_of_reading(self) -> Report:
        report = Report(Table("", [], [], [], {}), self.tell)
        for one in self._files:
            intake, tables = one.intake, [table for _kind, table in one.intake.tables]
            notes = [*(note for table in tables for note in table.notes), *intake.notes]
            warnings = [*(text for table in tables for text in table.warnings), *intake.warnings]
            if not any(table.rows or table.problems for table in tables):
                warnings.append(_("The file has no rows below its header."))
            report.table.notes += [
                self._of(one, note, len(self._files)) for note in dict.fromkeys(notes)
            ]
            report.warnings += [
                self._of(one, text, len(self._files)) for text in dict.fromkeys(warnings)
            ]
        return report

    def _store_table(self, kind: str, table: Table) -> Report:
        for one in self._files:
            if one.logger and kind == "loadcells":
                remember_channels(self.actor, one.logger, self.choices)
        if kind not in OF_SITES:
            locate_anchors(self.actor, table)
        if kind == "findings":
            spread_ranges(self.actor, table)
        report = Report(table, self.tell)
        IMPORTS[kind].store(self.actor, report)
        if not self._files[1:]:
            self._files[0].intake.account.update(table.account)
        return report

    def _keep(self, original: File, stored_as: str, report: Report, start: Marks) -> None:
        mapping = self._files[0].mapping if self.choices.mapping else None
        # An export must always read back as it is, whatever was once done with one.
        if mapping and mapping.signature and not is_exports_header(set(mapping.titles), self.kind):
            writes.remember_mapping(self.actor, self.kind, mapping, original.name)
        # A column's letter means something else in the next file.
        headers = {text: one for text, one in self.choices.columns.items() if not _is_letter(text)}
        writes.remember_meanings(self.actor, headers, is_header=True)
        writes.remember_meanings(self.actor, self.choices.words, is_header=False)
        if report.changes_anything:
            kind = next(iter(report.parts)) if len(report.parts) == 1 else AUTO
            values: dict[str, Any] = {"kind": kind, "name": original.name, "file": stored_as}
            values |= {"created": report.created, "changed": report.changed}
            values["trace"] = trace_between(start, marks_now(self.actor))
            report.imported_id = writes.keep_original(self.actor, original.data, values).pk


def _is_letter(text: str) -> bool:
    """Or the number of a line in a grid."""
    return re.fullmatch(r"[A-Z]{1,2}|#[0-9.]+", text) is not None
