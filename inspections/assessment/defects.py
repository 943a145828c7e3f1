"""The reasons that come from what was seen of the slope itself."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from calc_core.limits import falls_short
from calc_core.sheet import OWN_RULE
from inspections.assessment.evidence import Reason
from inspections.models import SlopeFinding
from inspections.vocabulary.slope import Verdict, verdict_on

# Our rule: less is the difference between two people's tapes.
GROWTH = 1.2
LEAST_GROWTH = {"size_mm": 1.0, "length_m": 0.5}


def seen_on(finding: SlopeFinding) -> date:
    return finding.inspection.inspected_on


def has_grown(finding: SlopeFinding, sightings: Sequence[SlopeFinding]) -> bool:
    """Against each earlier sighting of that defect, so that small steps add up."""
    return any(
        is_growth(name, getattr(earlier, name), getattr(finding, name))
        for earlier in sightings
        if seen_on(earlier) < seen_on(finding)
        for name in LEAST_GROWTH
    )


def is_growth(name: str, before: float | None, now: float | None) -> bool:
    if not before or not now:
        return False
    return not falls_short(now, max(GROWTH * before, before + LEAST_GROWTH[name]))


def verdict_among(finding: SlopeFinding, sightings: Sequence[SlopeFinding]) -> Verdict:
    grown = has_grown(finding, sightings)
    return verdict_on(finding.element, finding.state, finding.size_mm, grown)


def evidence_key(finding: SlopeFinding) -> str:
    """Changes with what the finding says, so that a correction is not closed unseen."""
    said = (finding.pk, finding.element, finding.state, finding.size_mm, finding.length_m)
    return "finding:" + ":".join(map(str, said))


def defect_reasons(findings: Sequence[SlopeFinding], settled: Collection[str]) -> Iterator[Reason]:
    """One for each defect. `findings` are a site's, in order of date.

    `settled` holds what a manager has closed, each as "action@evidence key", and what was
    repaired, as "repaired@evidence key".
    """
    defects = defaultdict(list)
    for finding in findings:
        if finding.is_defect:
            defects[finding.number].append(finding)
    for sightings in defects.values():
        last = sightings[-1]
        is_gone = any(clears(finding, last) for finding in findings)
        reason = _reason(sightings, settled)
        # Ground that has cracked or sunk does not mend itself.
        needs_repair = any(
            "investigate_ground" in verdict_among(each, sightings).actions for each in sightings
        )
        if reason.actions or (needs_repair and reason.condition == "monitor"):
            yield replace(reason, contradicted=is_gone)
        elif reason.condition == "monitor" and not is_gone:
            yield reason


def clears(finding: SlopeFinding, defect: SlopeFinding) -> bool:
    """Nothing wrong, said later of that element or of all, and of no one place alone."""
    is_later = seen_on(finding) > seen_on(defect)
    is_whole = not finding.place and finding.row is None and finding.column is None
    return (
        is_later and is_whole and not finding.is_defect and finding.element in ("", defect.element)
    )


def _reason(sightings: Sequence[SlopeFinding], settled: Collection[str]) -> Reason:
    """An action stays open until it is closed, whatever later sightings say."""
    last = sightings[-1]
    verdicts = {evidence_key(each): verdict_among(each, sightings) for each in sightings}
    actions = dict.fromkeys(
        action
        for key, verdict in verdicts.items()
        for action in verdict.actions
        if f"{action}@{key}" not in settled
    )
    is_repaired = f"repaired@{evidence_key(last)}" in settled
    condition = "action" if actions else "sound" if is_repaired else "monitor"
    facts = {name: getattr(last, name) for name in SlopeFinding.FIELDS} | {
        "inspection_id": last.inspection_id,
        "first_seen_on": seen_on(sightings[0]).isoformat(),
        "has_grown": has_grown(last, sightings),
        "has_recurred": not is_repaired and any(f"repaired@{key}" in settled for key in verdicts),
        "evidence": list(verdicts),
    }
    key = f"slope_defect:{last.number}"
    return Reason(key, "slope_defect", condition, seen_on(last), OWN_RULE, facts, tuple(actions))


def slope_request(head_trouble_on: date | None, findings: Sequence[SlopeFinding]) -> list[Reason]:
    """After trouble on a head, the slope must be looked at, on that day or later."""
    if head_trouble_on is None or any(seen_on(each) >= head_trouble_on for each in findings):
        return []
    facts = {"evidence": [f"head_trouble:{head_trouble_on}"]}
    kind, clause = "head_trouble", "KJS 2.4(2)"
    return [Reason(kind, kind, "monitor", head_trouble_on, clause, facts, ("inspect_slope",))]
