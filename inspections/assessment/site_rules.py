"""A site's own reasons, as plain functions of what is known of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from anchors_mgmt.register.models import Anchor
from inspections.assessment.defects import defect_reasons, slope_request
from inspections.assessment.evidence import SEVERITY, Reason
from inspections.assessment.gaps import Gap
from inspections.assessment.ground import ground_reasons
from inspections.models import SiteClosure, SlopeFinding

# The most dangerous first.
KINDS = ("moving_ground", "losing_force", "slope_defect", "gap")


@dataclass
class SiteEvidence:
    # In service and in order. May be left empty where none shows a sign.
    anchors: list[Anchor] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    findings: list[SlopeFinding] = field(default_factory=list)
    closures: list[SiteClosure] = field(default_factory=list)
    head_trouble_on: date | None = None


class SiteJudgement(NamedTuple):
    reasons: list[Reason]
    # Leaves the condition alone: actions that anchors' reasons bring, and what was closed.
    advice: list[Reason]


def judge_site(evidence: SiteEvidence) -> SiteJudgement:
    settled = {f"{each.action}@{key}" for each in evidence.closures for key in each.evidence}
    repairs = (each for each in evidence.closures if each.is_repaired)
    settled |= {f"repaired@{key}" for each in repairs for key in each.evidence}
    reasons = [*(gap.reason for gap in evidence.gaps), *defect_reasons(evidence.findings, settled)]
    advice = []
    requests = slope_request(evidence.head_trouble_on, evidence.findings)
    for reason in (*ground_reasons(evidence.anchors), *requests):
        [action] = reason.actions
        if all(f"{action}@{key}" in settled for key in reason.facts["evidence"]):
            advice.append(_as_closed(reason, evidence.closures))
        else:
            (reasons if reason.kind in KINDS else advice).append(reason)
    reasons.sort(key=_worst_first)
    return SiteJudgement(reasons, advice)


def _worst_first(reason: Reason) -> tuple[float, ...]:
    sizes = (-(reason.facts.get(name) or 0) for name in ("size_mm", "length_m"))
    return -SEVERITY[reason.condition], KINDS.index(reason.kind), *sizes


def _as_closed(reason: Reason, closures: Sequence[SiteClosure]) -> Reason:
    keys = set(reason.facts["evidence"])
    last = next(
        closure
        for closure in reversed(closures)
        if closure.action in reason.actions and keys.intersection(closure.evidence)
    )
    closed = {"closed_on": last.closed_on.isoformat(), "why": last.why}
    return replace(reason, facts=reason.facts | closed, actions=())


def danger_of(reasons: Sequence[Reason]) -> int:
    """Ranks sites of one condition."""
    ranks = (len(KINDS) - KINDS.index(each.kind) for each in reasons if each.condition == "action")
    return max(ranks, default=0)
