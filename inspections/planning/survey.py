"""The proposal for a site's next soundness survey."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from calc_core.design.allowable import allowable_kn
from calc_core.heads import HEADS, Head
from inspections.figures.face_map import place_of
from inspections.jacking import is_unfit_for_jack
from inspections.models import Condition, Inspection
from inspections.planning.effort import AnchorSurvey, Effort, effort_of
from inspections.planning.models import PlannedAnchor, SurveyShares
from inspections.planning.sampling import Candidate, Quotas, choose, share_of
from inspections.recapping import recapped_heads
from inspections.site_summary import anchors_in_service

_FLAGGED = (Condition.URGENT, Condition.ACTION, Condition.MONITOR)
_SURVEY_ACTIONS = frozenset({"soundness_survey", "head_back_survey"})
# The head that needs every survey.
_UNKNOWN_HEAD = HEADS["conventional_wedge"]


class Coverage(NamedTuple):
    name: str
    percent: float
    among: int
    least: int
    chosen: int


@dataclass(frozen=True)
class Proposal:
    site: Site
    makes: Makes
    shares: SurveyShares
    anchors: list[Anchor]
    sealed: int
    quotas: Quotas
    planned: list[PlannedAnchor]

    @property
    def fingerprint(self) -> str:
        return fingerprint_of_plan(self.planned)

    @property
    def coverage(self) -> list[Coverage]:
        shares, quotas, total = self.shares, self.quotas, len(self.anchors)
        backs = sum(each.back for each in self.planned)
        forces = sum(each.force for each in self.planned)
        return [
            Coverage(_("Head survey"), shares.head_percent, total, quotas.head, len(self.planned)),
            Coverage(_("Head-back survey"), shares.back_percent, self.sealed, quotas.back, backs),
            Coverage(_("Force survey"), shares.force_percent, total, quotas.force, forces),
        ]

    def effort(self) -> Effort:
        return effort_of(map(self._survey_of, self.planned))

    def _survey_of(self, planned: PlannedAnchor) -> AnchorSurvey:
        spec, field = self.makes.spec(planned.anchor.spec), self.site.design_field or "civil"
        allowable = allowable_kn(spec, field, "long_term") if spec else None
        return AnchorSurvey(
            _head(planned.anchor, self.makes), allowable, planned.back, planned.force
        )

    def cautions(self) -> list[str]:
        chosen = [each.anchor for each in self.planned]
        doubts = {
            _("Unsafe under a jack, so no force or head-back survey is planned"): [
                each for each in chosen if is_unfit_for_jack(each, self.makes)
            ],
            _("Flagged but without a row and column, so no neighbours were chosen"): [
                each for each in chosen if _is_flagged(each) and place_of(each) is None
            ],
            _("Head unknown, so counted as a conventional one with wedges"): [
                each for each in chosen if self.makes.head(each.head) is None
            ],
            _("Spec unknown, so counted as under 400 kN"): [
                each for each in chosen if self.makes.spec(each.spec) is None
            ],
        }
        return [f"{text}: {numbers_of(anchors)}" for text, anchors in doubts.items() if anchors]

    def shortfalls(self) -> list[str]:
        """What edits by hand, or later records, have left a started survey short of."""
        chosen = {each.anchor for each in self.planned}
        left_out = [each for each in self.anchors if _is_flagged(each) and each not in chosen]
        too_few = [each.name for each in self.coverage if each.chosen < each.least]
        lacks = {
            _("Flagged but not chosen"): numbers_of(left_out),
            _("Fewer than the minimum"): _(", ").join(too_few),
        }
        return [f"{text}: {names}" for text, names in lacks.items() if names]


def propose(site: Site) -> Proposal:
    anchors, makes = list(anchors_in_service(site)), Makes(site.organisation_id)
    shares = SurveyShares.of(site.organisation)
    recapped = recapped_heads(makes, anchor__site=site)
    candidates = [_candidate(it, recapped.get(it.pk) or _head(it, makes)) for it in anchors]
    total, sealed = len(anchors), sum(each.has_back for each in candidates)
    quotas = Quotas(
        head=share_of(total, shares.head_percent),
        back=share_of(sealed, shares.back_percent),
        force=min(max(share_of(total, shares.force_percent), shares.least_force_tests), total),
    )
    unfit = [index for index, anchor in enumerate(anchors) if is_unfit_for_jack(anchor, makes)]
    planned = [
        PlannedAnchor(anchor=anchors[index], **pick._asdict())
        for index, pick in choose(candidates, quotas, unfit).items()
    ]
    return Proposal(site, makes, shares, anchors, sealed, quotas, planned)


def as_started(proposal: Proposal, survey: Inspection) -> Proposal:
    """With the survey's own anchors, but no jack work on one that has since become unsafe."""
    stored = {planned.anchor_id: planned for planned in survey.planned_anchors.all()}
    plan = []
    for anchor in proposal.anchors:
        if planned := stored.get(anchor.pk):
            planned.anchor = anchor
            if is_unfit_for_jack(anchor, proposal.makes):
                planned.back = planned.force = False
            plan.append(planned)
    return replace(proposal, planned=plan)


def fingerprint_of_plan(plan: Iterable[PlannedAnchor]) -> str:
    content = sorted((planned.anchor_id, planned.back, planned.force) for planned in plan)
    return hashlib.sha256(repr(content).encode()).hexdigest()[:20]


def survey_under_way(site: Site) -> Inspection | None:
    drafts = site.inspections.filter(status=Inspection.Status.DRAFT)
    return drafts.filter(planned_anchors__isnull=False).first()


def numbers_of(anchors: Sequence[Anchor]) -> str:
    return _(", ").join(anchor.number for anchor in anchors)


def is_urgent(anchor: Anchor) -> bool:
    return anchor.assessment.condition == Condition.URGENT or anchor.assessment.is_urgent_in_draft


def _is_flagged(anchor: Anchor) -> bool:
    return anchor.assessment.condition in _FLAGGED or is_urgent(anchor)


def _is_only_watched(reason: Mapping[str, Any]) -> bool:
    is_minor = (reason["kind"], reason["condition"]) == ("finding", Condition.MONITOR)
    return is_minor and _SURVEY_ACTIONS.isdisjoint(reason["actions"])


def _head(anchor: Anchor, makes: Makes) -> Head:
    return makes.head(anchor.head) or _UNKNOWN_HEAD


def _candidate(anchor: Anchor, head: Head) -> Candidate:
    return Candidate(
        place_of(anchor),
        flagged=_is_flagged(anchor),
        measured=anchor.assessment.tested_on is not None,
        has_back=head.needs_back_survey,
        suspect=is_urgent(anchor) or not all(map(_is_only_watched, anchor.assessment.reasons)),
        back_ordered=not _SURVEY_ACTIONS.isdisjoint(anchor.assessment.actions),
    )
