"""What one anchor's assessment says of the ground around it."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from calc_core.limits import falls_short
from inspections.assessment.evidence import Evidence
from inspections.assessment.forces import OVERLOADED, TOO_LOW_UNCHECKED
from inspections.models import Assessment
from inspections.vocabulary import CLEAN, GREASE_ACTIONS, PARTS

GAINING, LOSING = "moving_ground", "losing_force"
_GRADED = ("stage", "slope", "slack", "low", "unconfirmed")

StoredReason = Mapping[str, Any]


class Sign(NamedTuple):
    """Its kind is that of the site's reason which three neighbours would give."""

    kind: str
    on: date
    # Names the observation, so that a closure covers only what was known.
    key: str
    # Only for an overload.
    stage: str = ""
    force_kn: float | None = None


def signs_of(assessment: Assessment, design_force_kn: float | None) -> list[Sign]:
    return [*_overloads(assessment), *_changes(assessment), *_losses(assessment, design_force_kn)]


def _sign(kind: str, reason: StoredReason, *overload: Any) -> Sign:
    facts = reason["facts"]
    # A cell's reason keeps its key while its date moves on with each reading.
    key = reason["key"] if facts.get("cell") is not None else reason["on"]
    return Sign(kind, date.fromisoformat(reason["on"]), key, *overload)


def _overloads(assessment: Assessment) -> Iterator[Sign]:
    for reason in assessment.reasons:
        facts = reason["facts"]
        if reason["kind"] in _GRADED and facts["stage"] in OVERLOADED:
            if not reason["contradicted"]:
                yield _sign(GAINING, reason, facts["stage"], facts["force_kn"])
        elif reason["kind"] in ("high", "rising"):
            yield _sign(GAINING, reason)
    # Loosening an anchor does not stop the ground, so its last test counts until the next.
    if assessment.stage in OVERLOADED and (on := assessment.tested_on):
        yield Sign(GAINING, on, on.isoformat(), assessment.stage, assessment.liftoff_force_kn)


def _changes(assessment: Assessment) -> Iterator[Sign]:
    changes = [reason for reason in assessment.reasons if reason["kind"] == "change"]
    # The latest of the lift-offs and of each cell.
    latest = {each["facts"].get("cell"): each for each in sorted(changes, key=lambda r: r["on"])}
    for reason in latest.values():
        has_risen = reason["facts"]["force_kn"] > reason["facts"]["before_kn"]
        yield _sign(GAINING if has_risen else LOSING, reason)


def _losses(assessment: Assessment, design_force_kn: float | None) -> Iterator[Sign]:
    half_kn = TOO_LOW_UNCHECKED * (design_force_kn or 0)
    for reason in assessment.reasons:
        kind, facts = reason["kind"], reason["facts"]
        is_low = (
            kind in _GRADED
            and facts["outcome"] == "lifted"
            and falls_short(facts["force_kn"], half_kn)
        )
        if is_low or kind == "slack" or facts.get("awaits_force"):
            yield _sign(LOSING, reason)


def measured_on(assessment: Assessment, evidence: Evidence) -> date | None:
    """The last day on which a test or a cell gave a force that can be used."""
    days = [cell.days[-1].on for cell in evidence.cells if cell.days]
    has_force = assessment.stage or assessment.liftoff_force_kn is not None
    is_doubted = any(reason["kind"] == "doubt" for reason in assessment.reasons)
    if assessment.tested_on and has_force and not is_doubted:
        days.append(assessment.tested_on)
    return max(days, default=None)


def head_trouble_on(evidence: Evidence) -> date | None:
    """Repaired or not. Grease ages by itself, and says nothing of the slope."""
    days = (
        look.on
        for look in evidence.looks
        if look.state != CLEAN
        and look.part not in GREASE_ACTIONS
        and not _is_harmless(look.part, look.state)
    )
    return max(days, default=None)


def _is_harmless(part: str, state: str) -> bool:
    known = PARTS[part].states.get(state) if part else None
    return known is not None and known.condition == "sound"


def note_signs(assessment: Assessment, evidence: Evidence) -> None:
    """Stores what lets a site be summed up without reading its healthy anchors."""
    assessment.has_force_sign = bool(signs_of(assessment, evidence.design_force_kn))
    assessment.measured_on = measured_on(assessment, evidence)
    assessment.head_trouble_on = head_trouble_on(evidence)
