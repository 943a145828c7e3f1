"""A site's own reasons, as plain functions of what is known of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from anchors_mgmt.register.models import Anchor
from calc_core.sheet import OWN_RULE
from inspections.assessment.defects import defect_reasons, slope_request
from inspections.assessment.evidence import SEVERITY, Reason
from inspections.assessment.gaps import Gap
from inspections.assessment.ground import ground_reasons
from inspections.assessment.slope_notes import unread_notes
from inspections.models import Inspection, SiteClosure, SlopeFinding

# The most dangerous first.
KINDS = ("unstable_ground", "moving_ground", "losing_force", "slope_defect", "gap", "slope_note")


@dataclass
class SiteEvidence:
    # In service and in order. May be left empty where none shows a sign.
    anchors: list[Anchor] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    findings: list[SlopeFinding] = field(default_factory=list)
    closures: list[SiteClosure] = field(default_factory=list)
    head_trouble_on: date | None = None
    remarked: list[Inspection] = field(default_factory=list)


class SiteJudgement(NamedTuple):
    reasons: list[Reason]
    # Leaves the condition alone: actions that anchors' reasons bring, and what was closed.
    advice: list[Reason]


def judge_site(evidence: SiteEvidence) -> SiteJudgement:
    settled = {f"{each.action}@{key}" for each in evidence.closures for key in each.evidence}
    repairs = (each for each in evidence.closures if each.is_repaired)
    settled |= {f"repaired@{key}" for each in repairs for key in each.evidence}
    unread = list(unread_notes(evidence.findings, evidence.remarked, settled))
    # A "nothing wrong" that is in question ends no defect.
    doubted = {finding for _reason, finding in unread if finding and not finding.is_defect}
    findings = [each for each in evidence.findings if each not in doubted]
    reasons = [*(gap.reason for gap in evidence.gaps), *defect_reasons(findings, settled)]
    reasons += {reason.key: reason for reason, _finding in unread}.values()
    reasons = [_with_result(reason, evidence.closures) for reason in reasons]
    confirmed = _unanswered(evidence.closures, settled)
    reasons += map(_as_confirmed, confirmed)
    still_true = {key for closure in confirmed for key in closure.evidence}
    advice: list[Reason] = []
    requests = slope_request(evidence.head_trouble_on, evidence.findings)
    lost = [gap.anchor for gap in evidence.gaps]
    for reason in (*ground_reasons(evidence.anchors, lost), *requests):
        [action] = reason.actions
        if not all(f"{action}@{key}" in settled for key in reason.facts["evidence"]):
            (reasons if reason.kind in KINDS else advice).append(reason)
        elif reason.kind in KINDS and still_true.intersection(reason.facts["evidence"]):
            reasons.append(replace(reason, actions=()))
        else:
            advice.append(_as_closed(reason, evidence.closures))
    reasons.sort(key=_worst_first)
    return SiteJudgement(reasons, advice)


def _unanswered(closures: Sequence[SiteClosure], settled: Collection[str]) -> list[SiteClosure]:
    """Investigations that found the ground at fault, with no works on record since."""
    confirmed = (closure for closure in closures if closure.is_confirmed)
    return [each for each in confirmed if f"stabilise_slope@result:{each.pk}" not in settled]


def _as_confirmed(closure: SiteClosure) -> Reason:
    """It outlasts the signs that led to the investigation."""
    kind, facts = KINDS[0], {"why": closure.why, "evidence": [f"result:{closure.pk}"]}
    key, actions = f"{kind}:{closure.pk}", ("stabilise_slope",)
    return Reason(key, kind, "action", closure.closed_on, OWN_RULE, facts, actions)


def _with_result(reason: Reason, closures: Sequence[SiteClosure]) -> Reason:
    own = [each for each in closures if each.reason_key == reason.key and not each.is_confirmed]
    result = {"result": f"{own[-1].closed_on} {own[-1].why}"} if own else {}
    return replace(reason, facts=reason.facts | result)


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
