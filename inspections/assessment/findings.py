"""The reasons that come from what was seen."""

from collections.abc import Iterator
from typing import NamedTuple

from inspections.assessment.actions import open_actions
from inspections.assessment.evidence import SEVERITY, Evidence, Look, Reason
from inspections.vocabulary import GREASE_ACTIONS, PARTS, SPENT_GREASE_HUE, UNCLASSIFIED


class Verdict(NamedTuple):
    condition: str
    actions: tuple[str, ...] = ()
    clause: str = ""


def verdict_on(part: str, state: str, hue: float | None) -> Verdict:
    known = PARTS[part].states.get(state) if part else None
    verdict = Verdict(known.condition, known.actions, known.clause) if known else Verdict("sound")
    if state == UNCLASSIFIED:
        verdict = Verdict("monitor", clause="own rule")
    if hue is not None and hue >= SPENT_GREASE_HUE and not _needs_work(verdict):
        return Verdict("action", (GREASE_ACTIONS[part],), "KJS 3.3(6)")
    return verdict


def _needs_work(verdict: Verdict) -> bool:
    return SEVERITY[verdict.condition] >= SEVERITY["action"]


def finding_reasons(evidence: Evidence) -> Iterator[Reason]:
    for look in evidence.looks:
        verdict = verdict_on(look.part, look.state, look.hue)
        if verdict.condition == "sound":
            continue
        key = f"finding:{look.on}:{look.part}:{look.state}:{verdict.condition}"
        later = [each for each in evidence.looks if each.on > look.on and each.speaks_for(look)]
        actions = open_actions(evidence, key, look.on, verdict.actions, look.part)
        if _needs_work(verdict):
            stands = bool(actions)
        else:
            stands = not later and not _renewed(evidence, look, key)
        if stands:
            yield Reason(
                key=key,
                kind="finding",
                condition=verdict.condition,
                on=look.on,
                clause=verdict.clause,
                facts={"part": look.part, "state": look.state, "hue": look.hue},
                actions=actions,
                contradicted=_latest_needs_no_work(later),
            )


def _renewed(evidence: Evidence, look: Look, key: str) -> bool:
    return any(look.part in work.renews and work.follows(look.on, key) for work in evidence.works)


def _latest_needs_no_work(looks: list[Look]) -> bool:
    if not looks:
        return False
    last_day = max(look.on for look in looks)
    latest = (look for look in looks if look.on == last_day)
    return not any(_needs_work(verdict_on(look.part, look.state, look.hue)) for look in latest)
