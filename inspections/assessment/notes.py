"""Free text that may tell of trouble awaits an engineer."""

from collections.abc import Iterator, Sequence
from datetime import date
from hashlib import sha256

from calc_core.sheet import OWN_RULE
from inspections.assessment.evidence import Evidence, Reason
from inspections.assessment.findings import verdict_on
from inspections.assessment.forces import Force, current
from inspections.vocabulary import UNCLASSIFIED
from inspections.vocabulary.notes import (
    OFF_STAGE,
    Found,
    tells_of_adjustment,
    tone_of,
    warns_of_trouble,
)

LONGEST_QUOTE = 120


def note_reasons(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    # An import gives one remark to each survey of its row, and it is asked about once.
    last_written = {text: on for on, text in sorted(evidence.notes)}
    force = current(list(forces))
    # Turning the nut again would do harm, if the note is right.
    to_adjust_since = force.on if force and force.stage not in (None, "II") else date.max
    for text, on in last_written.items():
        known = _trouble_on(on, forces, evidence)
        is_queued = any(state == UNCLASSIFIED for _part, state in known)
        is_adjusted = on >= to_adjust_since and tells_of_adjustment(text)
        if is_adjusted or (not is_queued and tone_of(text, known)):
            yield from _while_unread("note", on, text, evidence)
    is_adjusted = to_adjust_since < date.max and tells_of_adjustment(evidence.remarks)
    if is_adjusted or warns_of_trouble(evidence.remarks):
        yield from _while_unread("remarks", evidence.registered_on, evidence.remarks, evidence)


def quoted(text: str) -> str:
    return text if len(text) <= LONGEST_QUOTE else f"{text[: LONGEST_QUOTE - 1]}…"


def _while_unread(kind: str, on: date, text: str, evidence: Evidence) -> Iterator[Reason]:
    key = f"{kind}:{on}:{sha256(text.encode()).hexdigest()[:12]}"
    if (key, "review") not in evidence.closed:
        is_unseen = kind == "remarks" and not evidence.was_reached
        condition = "unknown" if is_unseen else "monitor"
        yield Reason(key, kind, condition, on, OWN_RULE, {"quote": quoted(text)}, ("review",))


def _trouble_on(on: date, forces: Sequence[Force], evidence: Evidence) -> set[Found]:
    known = {
        (look.part, look.state)
        for look in evidence.looks
        if look.on == on and verdict_on(look.part, look.state, look.hue).condition != "sound"
    }
    is_off = any(force.on == on and force.stage not in (None, "II") for force in forces)
    return known | ({OFF_STAGE} if is_off else set())
