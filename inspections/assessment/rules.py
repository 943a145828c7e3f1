"""An anchor's condition: the worst of its reasons."""

from dataclasses import dataclass, field

from inspections.assessment.capacity import capacity_reasons
from inspections.assessment.cell_changes import cell_change_reasons
from inspections.assessment.cells import cell_reasons
from inspections.assessment.changes import above_design_reasons, change_reasons
from inspections.assessment.doubts import design_doubt, lockoff_doubt
from inspections.assessment.evidence import SEVERITY, Evidence, Reason
from inspections.assessment.findings import finding_reasons
from inspections.assessment.forces import (
    Force,
    current,
    force_reasons,
    graded_forces,
    latest,
    release_reasons,
    short_test_reasons,
    stressing_reasons,
)
from inspections.assessment.instruction import (
    Instruction,
    follow_instruction,
    instruct,
    nut_offset_mm,
)
from inspections.assessment.notes import note_reasons
from inspections.assessment.trends import forecast_reasons

__all__ = ["RULES_VERSION", "Judgement", "judge", "nut_offset_mm"]

# Raise it with any change to the rules: stored assessments are then computed again.
RULES_VERSION = 4


@dataclass(frozen=True)
class Judgement:
    condition: str
    reasons: list[Reason]
    latest_test: Force | None
    current_force: Force | None
    instruction: Instruction = field(default_factory=Instruction)

    @property
    def actions(self) -> list[str]:
        return list(dict.fromkeys(action for reason in self.reasons for action in reason.actions))


def judge(evidence: Evidence, *, forecasts: bool = True) -> Judgement:
    forces = graded_forces(evidence)
    force = current(forces, evidence)
    found = (
        *finding_reasons(evidence, forces),
        *note_reasons(forces, evidence),
        *force_reasons(forces, evidence),
        *capacity_reasons(forces, evidence),
        *release_reasons(forces, evidence),
        *short_test_reasons(forces, evidence),
        *stressing_reasons(evidence),
        *cell_reasons(evidence, forces),
        *change_reasons(forces, evidence),
        *above_design_reasons(force, evidence),
        *cell_change_reasons(forces, evidence),
        *(forecast_reasons(evidence) if forecasts else ()),
        *filter(None, [design_doubt(evidence), lockoff_doubt(evidence)]),
    )
    by_key = {each.key: each for each in found}
    reasons = sorted(
        by_key.values(),
        key=lambda each: (-SEVERITY[each.condition], -each.on.toordinal(), each.key),
    )
    instruction = instruct(force, forces, reasons, evidence)
    unremarkable = "sound" if evidence.was_reached else "unknown"
    return Judgement(
        condition=reasons[0].condition if reasons else unremarkable,
        reasons=follow_instruction(reasons, instruction, evidence),
        latest_test=latest(each for each in forces if each.work is None),
        current_force=None if _is_no_longer_sound(force, reasons) else force,
        instruction=instruction,
    )


def _is_no_longer_sound(force: Force | None, reasons: list[Reason]) -> bool:
    """Stage II is not shown as the stage now of an anchor that has since been let go."""
    is_unknown = (each.kind == "released" or each.facts.get("awaits_force") for each in reasons)
    return force is not None and force.stage == "II" and any(is_unknown)
