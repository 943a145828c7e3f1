from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Q

from anchors_mgmt.register.models import Anchor, Site
from calc_core.maintenance.restraint import Restraint
from inspections.assessment.evidence import SEVERITY
from inspections.assessment.gaps import open_gaps
from inspections.assessment.signs import GAINING, LOSING
from inspections.assessment.site_rules import SiteEvidence, judge_site
from inspections.assessment.site_wording import KIND_NAMES
from inspections.assessment.sites import SIGN_FIELDS, counted_findings, counted_remarks
from inspections.diagnosis import sentences
from inspections.diagnosis.forces import added_anchors_for, restraint_of
from inspections.engineering import Attempt
from inspections.figures.face_map import Mark, Outline

# All that a diagnosis reads of an anchor.
DIAGNOSED_FIELDS = (
    *SIGN_FIELDS,
    *("assessment__condition", "assessment__action_codes", "assessment__has_force_sign"),
    *("assessment__current_stage", "assessment__current_force_kn"),
    "assessment__retension_target_kn",
)
_LINES = {GAINING: ("#b3261e", "solid"), LOSING: ("#1d5fa8", "dashed")}


@dataclass(frozen=True)
class Diagnosis:
    anchors: Sequence[Anchor]
    # As in `SiteStatus`.
    reasons: list[dict[str, Any]]
    advice: list[dict[str, Any]]

    @cached_property
    def condition(self) -> str:
        own = (reason["condition"] for reason in self.reasons)
        conditions = {*own, *(anchor.assessment.condition for anchor in self.anchors)}
        return max(conditions, key=SEVERITY.__getitem__, default="unknown")

    @cached_property
    def actions(self) -> list[str]:
        reasons = (*self.reasons, *self.advice)
        return list(dict.fromkeys(code for reason in reasons for code in reason["actions"]))

    @cached_property
    def patches(self) -> list[dict[str, Any]]:
        return [reason for reason in self.reasons if reason["kind"] in _LINES]

    @cached_property
    def outlines(self) -> list[Outline]:
        return [Outline(each["facts"]["anchor_ids"], _line(each["kind"])) for each in self.patches]

    @cached_property
    def restraint(self) -> Restraint | None:
        return restraint_of(self.anchors, self.reasons)

    @property
    def restraint_text(self) -> str:
        return sentences.describe_restraint(self)

    @cached_property
    def added_anchors(self) -> Attempt | None:
        is_needed = any("add_anchors" in reason["actions"] for reason in self.advice)
        return added_anchors_for(self.anchors) if is_needed else None

    @cached_property
    def sentences(self) -> list[str]:
        """What is happening, how sure that is, and what to do first."""
        return sentences.describe_site(self)


def _line(kind: str) -> Mark:
    colour, style = _LINES[kind]
    return Mark(str(KIND_NAMES[kind]), fill=colour, style=style)


def diagnose(site: Site, anchors: Sequence[Anchor], day: date | None = None) -> Diagnosis:
    """`anchors` are those in service; with a `day`, as they stood then."""
    if day is None:
        return Diagnosis(anchors, site.status.reasons, site.status.advice)
    troubles = (anchor.assessment.head_trouble_on for anchor in anchors)
    evidence = SiteEvidence(
        anchors=list(anchors),
        gaps=open_gaps([site.pk], day),
        findings=list(counted_findings([site.pk]).filter(inspection__inspected_on__lte=day)),
        # A review says what a note meant, whenever it was made.
        closures=list(site.closures.filter(Q(closed_on__lte=day) | Q(action="review"))),
        head_trouble_on=max(filter(None, troubles), default=None),
        remarked=list(counted_remarks([site.pk]).filter(inspected_on__lte=day)),
    )
    reasons, advice = ([each.as_json() for each in part] for part in judge_site(evidence))
    return Diagnosis(anchors, reasons, advice)
