from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables import Problem, Row, Table


@dataclass
class Report:
    """What an import did, or would do. With any problem, it does nothing."""

    table: Table
    created: int = 0
    changed: int = 0
    unchanged: int = 0
    new_sites: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def problems(self) -> list[Problem]:
        unique = dict.fromkeys(self.table.problems)
        return sorted(unique, key=lambda each: (each.sheet, each.row or 0))

    def refuse(self, row: Row, faults: Iterable[Fault], keys: dict[str, str] | None = None) -> bool:
        """Files each fault under its column; `keys` names the columns of fields named otherwise."""
        faults = list(faults)
        for fault in faults:
            key = (keys or {}).get(fault.field or "", fault.field)
            column = key if key in self.table.headers else None
            problem = self.table.problem(row, column, str(fault.message))
            if problem.value:
                reading_on = _("is refused. %(cause)s") % {"cause": problem.message}
                problem = replace(problem, message=reading_on)
            self.table.problems.append(problem)
        return bool(faults)

    @property
    def summary(self) -> str:
        counts = {"created": self.created, "changed": self.changed, "unchanged": self.unchanged}
        return _("%(created)s new, %(changed)s changed, %(unchanged)s unchanged.") % counts

    def as_json(self, most_problems: int) -> dict[str, Any]:
        problems = self.problems
        return {
            "summary": self.summary,
            "new_sites": self.new_sites,
            "notes": self.table.notes,
            "warnings": self.warnings,
            "columns": list(self.table.headers.values()),
            "problem_count": len(problems),
            "problems": [vars(each) for each in problems[:most_problems]],
        }
