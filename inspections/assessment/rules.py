"""An anchor's condition: the worst of its reasons."""

from dataclasses import dataclass

from inspections.assessment.cells import cell_reasons
from inspections.assessment.evidence import LOCKING_OFF, SEVERITY, Evidence, Reason
from inspections.assessment.findings import finding_reasons
from inspections.assessment.forces import (
    Force,
    current,
    force_reasons,
    graded_forces,
    latest,
    short_test_reasons,
    stressing_reasons,
)
from inspections.assessment.trends import forecast_reasons

# Raise it with any change to the rules: stored assessments are then computed again.
RULES_VERSION = 1


@dataclass(frozen=True)
class Judgement:
    condition: str
    reasons: list[Reason]
    latest_test: Force | None
    current_force: Force | None

    @property
    def actions(self) -> list[str]:
        return list(dict.fromkeys(action for reason in self.reasons for action in reason.actions))


def judge(evidence: Evidence) -> Judgement:
    forces = graded_forces(evidence)
    found = (
        *finding_reasons(evidence),
        *force_reasons(forces, evidence),
        *short_test_reasons(forces, evidence),
        *stressing_reasons(evidence),
        *cell_reasons(evidence, forces),
        *forecast_reasons(evidence),
    )
    by_key = {each.key: each for each in found}
    reasons = sorted(
        by_key.values(),
        key=lambda each: (-SEVERITY[each.condition], -each.on.toordinal(), each.key),
    )
    was_reached = evidence.tests or any(not look.from_afar for look in evidence.looks)
    unremarkable = "sound" if was_reached else "unknown"
    return Judgement(
        condition=reasons[0].condition if reasons else unremarkable,
        reasons=reasons,
        latest_test=latest(force for force in forces if force.work is None),
        current_force=current(forces),
    )


def nut_offset_mm(evidence: Evidence) -> float | None:
    """The net travel since the last lock-off; None once an adjustment went unrecorded."""
    offset: float | None = 0.0
    for work in sorted(evidence.works, key=lambda each: each.on):
        if work.action in LOCKING_OFF:
            offset = work.nut_travel_mm or 0.0
        elif work.nut_travel_mm is not None and offset is not None:
            offset += work.nut_travel_mm
        elif "force" in work.renews:
            offset = None
    return offset
