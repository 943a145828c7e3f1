"""The reasons that come from what was seen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from inspections.assessment.actions import open_actions
from inspections.assessment.evidence import SEVERITY, Evidence, Look, Reason
from inspections.assessment.forces import Force, measured_since
from inspections.vocabulary import GREASE_ACTIONS, PARTS, SPENT_GREASE_HUE, UNCLASSIFIED

# These mean no force, or a lower one (KJS table 6.2.1), which no later look can disprove.
FORCE_IS_LOST = (
    ("plate", "loose"),
    ("bearing_body", "lifted"),
    # Our own additions.
    ("plate", "moved"),
    ("bearing_body", "moved"),
    ("nut", "loose"),
    ("wedge", "moved"),
)


class Verdict(NamedTuple):
    condition: str
    actions: tuple[str, ...] = ()
    clause: str = ""


def verdict_on(part: str, state: str, hue: float | None) -> Verdict:
    known = PARTS[part].states.get(state) if part else None
    verdict = Verdict(known.condition, known.actions, known.clause) if known else Verdict("sound")
    if state == UNCLASSIFIED:
        verdict = Verdict("monitor", ("review",), "own rule")
    if hue is not None and hue >= SPENT_GREASE_HUE and not _needs_work(verdict):
        return Verdict("action", (GREASE_ACTIONS[part],), "KJS 3.3(6)")
    return verdict


def _needs_work(verdict: Verdict) -> bool:
    return SEVERITY[verdict.condition] >= SEVERITY["action"]


def finding_reasons(evidence: Evidence, forces: Sequence[Force] = ()) -> Iterator[Reason]:
    for look in evidence.looks:
        verdict = verdict_on(look.part, look.state, look.hue)
        if verdict.condition == "sound":
            continue
        key = f"finding:{look.on}:{look.part}:{look.state}:{verdict.condition}"
        later = [
            each
            for each in evidence.looks
            if each.on > look.on and each.speaks_for(look) and not each.from_afar
        ]
        reason = Reason(
            key=key,
            kind="finding",
            condition=verdict.condition,
            on=look.on,
            clause=verdict.clause,
            facts={"part": look.part, "state": look.state, "hue": look.hue},
            actions=open_actions(evidence, key, look.on, verdict.actions, look.part),
            contradicted=_latest_needs_no_work(later),
        )
        if (look.part, look.state) in FORCE_IS_LOST and not _is_measured(reason, forces):
            yield _awaiting_force(reason, evidence)
        elif _needs_work(verdict):
            if reason.actions:
                yield reason
            elif not later and _only_surveyed(look, key, verdict, evidence):
                yield replace(reason, condition="monitor", facts=reason.facts | {"unseen": True})
        elif _is_still_watched(reason, look, later, evidence):
            yield reason


def _only_surveyed(look: Look, key: str, verdict: Verdict, evidence: Evidence) -> bool:
    """Whether a survey ended its actions, though no one repaired, closed or vouched for it."""
    unsurveyed = replace(evidence, looks=[])
    still_open = open_actions(unsurveyed, key, look.on, verdict.actions, look.part)
    return still_open == verdict.actions == ("soundness_survey",) and not _renewed(
        evidence, look, key
    )


def _is_still_watched(reason: Reason, look: Look, later: list[Look], evidence: Evidence) -> bool:
    """Words that nobody has read may mean anything, so no later look ends them."""
    return "review" in reason.actions or not (later or _renewed(evidence, look, reason.key))


def _is_measured(reason: Reason, forces: Sequence[Force]) -> bool:
    """A force of the same day counts only if it bears the finding out."""
    agrees = (each.is_trusted and each.is_low and each.on == reason.on for each in forces)
    return measured_since(reason.on, reason.key, forces) or any(agrees)


def _awaiting_force(reason: Reason, evidence: Evidence) -> Reason:
    """With every action closed it is still watched, since no force has been measured."""
    actions = reason.actions + open_actions(evidence, reason.key, reason.on, ["force_test"])
    return replace(
        reason,
        condition=reason.condition if actions else "monitor",
        facts=reason.facts | {"awaits_force": True},
        actions=actions,
        contradicted=False,
    )


def _renewed(evidence: Evidence, look: Look, key: str) -> bool:
    return any(look.part in work.renews and work.follows(look.on, key) for work in evidence.works)


def _latest_needs_no_work(looks: list[Look]) -> bool:
    if not looks:
        return False
    last_day = max(look.on for look in looks)
    latest = (look for look in looks if look.on == last_day)
    return not any(_needs_work(verdict_on(look.part, look.state, look.hue)) for look in latest)
