from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.tables import Problem, Row, Table
from inspections.exchange.preview import Preview
from inspections.exchange.progress import Tell, tell_nobody

T = TypeVar("T")
R = TypeVar("R")

ROWS_A_STEP = 500
SMALLEST_BATCH, MOST_BATCHES = 2000, 25


@dataclass
class Report:
    """What an import did, or would do. With any problem, it does nothing."""

    table: Table
    tell: Tell = tell_nobody
    created: int = 0
    changed: int = 0
    unchanged: int = 0
    new_sites: list[str] = field(default_factory=list)
    changed_sites: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # For the pages: how the file was read, and what it changes.
    reading: dict[str, Any] = field(default_factory=dict)
    preview: Preview | None = None
    new_specs: list[str] = field(default_factory=list)
    # The summary of each kind of record that the files held.
    parts: dict[str, str] = field(default_factory=dict)
    has_unknown_makes: bool = False
    # Of its `ImportedFile`, once it is stored.
    imported_id: int | None = None

    def __post_init__(self) -> None:
        self.warnings = [*self.table.warnings, *self.warnings]

    @property
    def problems(self) -> list[Problem]:
        unique = dict.fromkeys(self.table.problems)
        return sorted(unique, key=lambda each: (each.sheet, each.row or 0))

    @property
    def changes_anything(self) -> bool:
        named = self.new_sites or self.changed_sites or self.new_specs
        return bool(self.created or self.changed or named)

    def add(self, kind: str, part: "Report") -> None:
        self.parts[kind] = part.summary
        self.created += part.created
        self.changed += part.changed
        self.unchanged += part.unchanged
        self.new_sites += part.new_sites
        self.changed_sites += part.changed_sites
        self.new_specs += part.new_specs
        self.has_unknown_makes |= part.has_unknown_makes
        self.warnings += part.warnings
        self.table.rows += part.table.rows
        self.table.problems += part.table.problems
        self.table.notes += part.table.notes

    def refuse(self, row: Row, faults: Iterable[Fault], keys: dict[str, str] | None = None) -> bool:
        """Files each fault under its column; `keys` names the columns of fields named otherwise."""
        faults = list(faults)
        for fault in faults:
            key = (keys or {}).get(fault.field or "", fault.field)
            column = key if key in (row.places or self.table.headers) else None
            problem = self.table.problem(row, column, str(fault.message))
            if problem.value:
                reading_on = _("is refused. %(cause)s") % {"cause": problem.message}
                problem = replace(problem, message=reading_on)
            self.table.problems.append(problem)
        return bool(faults)

    def counting(self, stage: str, items: Sequence[T]) -> Iterator[T]:
        for done, item in enumerate(items):
            if done % ROWS_A_STEP == 0:
                self.tell(stage, done, len(items))
            yield item

    def store(
        self,
        write: Callable[[list[T]], R],
        items: Sequence[tuple[Row, T]],
        keys: dict[str, str] | None = None,
        anchor_of: Callable[[T], Hashable] = id,
    ) -> list[R]:
        """Hands the items to a bulk write in parts, and files its refusals under their rows."""
        results, done = [], 0
        for part in _batches(items, anchor_of):
            self.tell("storing", done, len(items))
            done += len(part)
            try:
                results.append(write([item for _row, item in part]))
            except Refusal as refusal:
                for fault in refusal.faults:
                    self.refuse(part[fault.index][0], [fault], keys)
        return results

    @property
    def summary(self) -> str:
        counts = {"created": self.created, "changed": self.changed, "unchanged": self.unchanged}
        return _("%(created)s new, %(changed)s changed, %(unchanged)s unchanged.") % counts

    @property
    def site_notes(self) -> list[str]:
        lists = (
            (_("New sites: %(sites)s"), self.new_sites),
            (_("Changed sites: %(sites)s"), self.changed_sites),
            (_("New specs: %(sites)s"), self.new_specs),
        )
        return [text % {"sites": ", ".join(names)} for text, names in lists if names]

    def as_json(self, most_problems: int) -> dict[str, Any]:
        problems = self.problems
        return self.reading | {
            "summary": self.summary,
            "parts": list(self.parts.items()),
            "site_notes": [] if problems else self.site_notes,
            "preview": self.preview.as_json() if self.preview else None,
            "notes": self.table.notes,
            "warnings": self.warnings,
            "has_unknown_makes": self.has_unknown_makes,
            "imported_id": self.imported_id,
            "problem_count": len(problems),
            "problems": [vars(each) for each in problems[:most_problems]],
        }


def _batches(
    items: Sequence[tuple[Row, T]], anchor_of: Callable[[T], Hashable]
) -> Iterator[list[tuple[Row, T]]]:
    """An anchor's records stay together, or it would be judged, and alert, on half of them."""
    by_anchor = defaultdict(list)
    for item in items:
        by_anchor[anchor_of(item[1])].append(item)
    batch, size = [], max(SMALLEST_BATCH, len(items) // MOST_BATCHES)
    for group in by_anchor.values():
        batch += group
        if len(batch) >= size:
            yield batch
            batch = []
    if batch:
        yield batch
