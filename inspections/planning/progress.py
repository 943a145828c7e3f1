"""How far a call-out or a planned survey has come."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet
from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Site
from inspections.assessment.evidence import Look
from inspections.coverage import seen_up_close
from inspections.jacking import is_unfit_for_jack
from inspections.models import Assessment, Finding, ForceTest, Inspection
from inspections.planning.models import CalledSite, Callout, PlannedAnchor
from inspections.vocabulary import UNREACHABLE

_HANDED_IN = (Inspection.Status.SUBMITTED, Inspection.Status.APPROVED)
# Our rule: how long one survey may take.
SURVEY_SPAN = timedelta(days=30)


def callouts_seen_by(actor: Actor) -> QuerySet[Any]:
    """Each with `total` and `finished`, counted over the sites that the actor sees."""
    seen = Q(called_sites__in=CalledSite.objects.seen_by(actor))
    finished = Q(called_sites__inspection__status__in=_HANDED_IN)
    return (
        Callout.objects.filter(seen, organisation=actor.organisation)
        .annotate(total=Count("called_sites"), finished=Count("called_sites", filter=finished))
        .order_by("-opened_on", "-pk")
    )


class SiteProgress(NamedTuple):
    called: CalledSite
    seen: int
    unreached: int
    # Urgent now, for whatever reason, drafts included.
    urgent: int

    @property
    def is_finished(self) -> bool:
        return self.called.inspection is not None and not self.called.inspection.is_draft


def site_progress(actor: Actor, callout: Callout) -> list[SiteProgress]:
    """Sites with urgent anchors first, then those still to do."""
    called = CalledSite.objects.seen_by(actor).filter(callout=callout)
    recorded = {"inspection__in": called.values("inspection")}
    findings, key = Finding.objects.filter(**recorded), ("inspection__site", "anchor")
    looked = seen_up_close(findings).values_list(*key)
    seen = set(looked.union(ForceTest.objects.filter(**recorded).values_list(*key)))
    unreached = set(findings.filter(state=UNREACHABLE).values_list(*key)) - seen
    urgent = Assessment.objects.filter(
        Q(condition="urgent") | Q(is_urgent_in_draft=True),
        anchor__site__in=called.values("site"),
        anchor__retired_on=None,
    ).values_list("anchor__site", "anchor")
    counts = [Counter(site for site, _anchor in pairs) for pairs in (seen, unreached, urgent)]
    rows = [
        SiteProgress(each, *(count[each.site_id] for count in counts))
        for each in called.select_related("site__status", "inspection").order_by("site__sort_key")
    ]
    return sorted(rows, key=lambda row: (not row.urgent, row.is_finished))


class AnchorProgress(NamedTuple):
    planned: PlannedAnchor
    # Of "head", "back", "force", "outside" and "unreachable".
    recorded: set[str]
    # It may have become so since the plan was made.
    unfit_for_jack: bool = False

    @property
    def asked(self) -> list[str]:
        return ["head"] if self.unfit_for_jack else self.planned.surveys

    @property
    def is_finished(self) -> bool:
        return self.recorded.issuperset(self.asked)


def current_survey(site: Site) -> Inspection | None:
    """The latest planned survey, while it is a draft or its later days may still follow."""
    latest = site.inspections.filter(planned_anchors__isnull=False).order_by("pk").last()
    if latest and (latest.is_draft or timezone.localdate() <= latest.inspected_on + SURVEY_SPAN):
        return latest
    return None


def _inspections_of(survey: Inspection) -> QuerySet[Inspection]:
    """Each phone and each day writes an inspection of its own, and all count for the plan."""
    days = survey.inspected_on - SURVEY_SPAN, survey.inspected_on + SURVEY_SPAN
    later = Q(pk__gt=survey.pk, kind=Inspection.Kind.SOUNDNESS, inspected_on__range=days)
    return Inspection.objects.filter(Q(pk=survey.pk) | later, site=survey.site_id)


def survey_progress(inspection: Inspection) -> Sequence[AnchorProgress]:
    plan = inspection.planned_anchors.select_related("anchor__assessment")
    planned = list(plan.order_by("anchor__sort_key", "pk"))
    if not planned:
        return []
    recorded = defaultdict(set)
    findings = Finding.objects.filter(inspection__in=_inspections_of(inspection))
    for anchor_id, part, state in seen_up_close(findings).values_list("anchor", "part", "state"):
        recorded[anchor_id].add(Look(inspection.inspected_on, part, state).survey)
    for anchor_id in findings.filter(state=UNREACHABLE).values_list("anchor", flat=True):
        recorded[anchor_id].add(UNREACHABLE)
    tests = ForceTest.objects.filter(inspection__in=_inspections_of(inspection))
    tested = set(tests.values_list("anchor", flat=True))
    makes = Makes(inspection.site.organisation_id)
    return [_progress(each, makes, recorded[each.anchor_id], tested) for each in planned]


def _progress(
    planned: PlannedAnchor, makes: Makes, surveys: set[str], tested: set[int]
) -> AnchorProgress:
    head = makes.head(planned.anchor.head)
    shows_inside = head is not None and not head.needs_cap_off
    recorded = {
        "head": "head_detail" in surveys or ("visual" in surveys and shows_inside),
        "back": "head_back" in surveys,
        "force": planned.anchor_id in tested,
        "outside": "visual" in surveys,
        "unreachable": UNREACHABLE in surveys,
    }
    done = {name for name in recorded if recorded[name]}
    return AnchorProgress(planned, done, is_unfit_for_jack(planned.anchor, makes))
