"""Keeps the stored assessments current. Every write function ends here."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django.db.models import Count, Max, Min, Q
from django.utils import timezone

from anchors_mgmt.bulk import batches, insert_all, unsaved
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from inspections.assessment import schedule
from inspections.assessment.evidence import SEVERITY, Reason
from inspections.assessment.gathering import Dossier, gather
from inspections.assessment.rules import RULES_VERSION, Judgement, judge, nut_offset_mm
from inspections.assessment.slope import column_checks
from inspections.models import Assessment, Condition, SiteStatus
from inspections.reminders.alerts import Alarm, raise_alerts

BATCH = 2000


def reassess(anchor_ids: Iterable[int], site_ids: Iterable[int] = ()) -> None:
    """Runs inside the caller's transaction."""
    alarms: list[Alarm] = []
    sites = {*site_ids, *_assess_all(dict.fromkeys(anchor_ids, ""), alarms)}
    # A column's check needs all its anchors' forces, so it comes second and revises a few.
    revised = {
        anchor.pk: check.verdict
        for check in column_checks(sites)
        for anchor in check.low_anchors
        if anchor.assessment.slope_verdict != check.verdict
    }
    _assess_all(revised, [])
    _sum_up(sites)
    raise_alerts(alarms)


def _assess_all(slope_verdicts: Mapping[int, str], alarms: list[Alarm]) -> set[int]:
    """Assesses the anchors that are its keys, and gives their sites."""
    sites, now = set(), timezone.now()
    for some in batches(sorted(slope_verdicts), BATCH):
        # Django prepares each listed id by itself, so an unbroken run goes as a range.
        is_run = some[-1] - some[0] < len(some)
        chosen = Q(pk__range=(some[0], some[-1])) if is_run else Q(pk__in=some)
        batch = Anchor.objects.filter(chosen)
        by_organisation = defaultdict(list)
        for anchor in batch.prefetch_related("site__organisation").defer("remarks", "extra"):
            by_organisation[anchor.site.organisation_id].append(anchor)
            sites.add(anchor.site_id)
        assessments = [
            _assess(dossier, slope_verdicts[dossier.anchor.pk], now, alarms)
            for organisation_id, anchors in by_organisation.items()
            for dossier in gather(anchors, Makes(organisation_id))
        ]
        Assessment.objects.filter(anchor__in=batch).delete()
        insert_all(assessments)
    return sites


def _assess(dossier: Dossier, slope_verdict: str, now: datetime, alarms: list[Alarm]) -> Assessment:
    dossier.evidence.slope_fails = slope_verdict == "fails"
    anchor, judgement = dossier.anchor, judge(dossier.evidence)
    assessment = unsaved(
        Assessment,
        anchor_id=anchor.pk,
        condition=judgement.condition,
        severity=SEVERITY[judgement.condition],
        reasons=[reason.as_json() for reason in judgement.reasons],
        is_contradicted=False,
        is_urgent_in_draft=False,
        slope_verdict=slope_verdict,
        nut_offset_mm=nut_offset_mm(dossier.evidence),
        last_inspected_on=schedule.last_inspected_on(dossier.evidence),
        inputs=dossier.inputs,
        rules_version=RULES_VERSION,
        assessed_at=now,
        **_forces(judgement),
    )
    if anchor.retired_on is None:
        _set_due_dates(assessment, dossier)
        assessment.action_codes = "".join(f"|{code}" for code in judgement.actions) + "|"
        assessment.is_contradicted = any(reason.contradicted for reason in judgement.reasons)
        urgent = _urgent(judgement)
        drafted = _urgent(judge(dossier.with_drafts)) if dossier.with_drafts else {}
        assessment.is_urgent_in_draft = bool(drafted.keys() - urgent.keys())
        alarms += [
            Alarm(anchor, reason, key not in urgent) for key, reason in (drafted | urgent).items()
        ]
        assessment.is_rising = any(each.kind == "rising" for each in judgement.reasons)
        alarms += [Alarm(anchor, reason, False) for reason in _unwatched(judgement)]
    return assessment


def _unwatched(judgement: Judgement) -> list[Reason]:
    """No one is on the slope when a force begins to rise or a load cell crosses a threshold."""
    return [
        each
        for each in judgement.reasons
        if (each.kind == "rising" or each.facts.get("source") == "cell")
        and each.condition != Condition.URGENT
        and each.kind not in ("unassessed", "unconfirmed")
    ]


def _urgent(judgement: Judgement) -> dict[str, Reason]:
    return {each.key: each for each in judgement.reasons if each.condition == Condition.URGENT}


def _forces(judgement: Judgement) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if test := judgement.latest_test:
        values |= {"stage": test.stage or "", "liftoff_force_kn": test.test.force_kn}
        values["tested_on"] = test.on
    if force := judgement.current_force:
        values |= {"current_stage": force.stage or "", "current_force_kn": force.test.force_kn}
    return values


def _set_due_dates(assessment: Assessment, dossier: Dossier) -> None:
    anchor, site = dossier.anchor, dossier.anchor.site
    origin = anchor.installed_on, anchor.registered_on
    assessment.next_inspection_on = schedule.due_on(
        assessment.last_inspected_on, *origin, site.interval_years
    )
    if dossier.head and dossier.head.greased:
        greased_on = schedule.last_greased_on(dossier.evidence)
        years = site.organisation.grease_interval_years
        assessment.grease_due_on = schedule.due_on(greased_on, *origin, years)


def _sum_up(site_ids: set[int]) -> None:
    totals = (
        Assessment.objects.filter(anchor__site__in=site_ids, anchor__retired_on=None)
        .values("anchor__site")
        .annotate(
            anchors=Count("pk"),
            worst=Max("severity"),
            last=Max("last_inspected_on"),
            inspection=Min("next_inspection_on"),
            grease=Min("grease_due_on"),
            **{each: Count("pk", filter=Q(condition=each)) for each in Condition.values},
        )
    )
    statuses = {site_id: SiteStatus(site_id=site_id) for site_id in site_ids}
    for row in totals:
        statuses[row["anchor__site"]] = SiteStatus(
            site_id=row["anchor__site"],
            severity=row["worst"],
            last_inspected_on=row["last"],
            next_inspection_on=row["inspection"],
            grease_due_on=row["grease"],
            **{name: row[name] for name in ("anchors", *Condition.values)},  # type: ignore[literal-required]
        )
    for status in statuses.values():
        status.rules_version = RULES_VERSION
    # Only assessing all of a site's anchors brings an existing status up to these rules.
    SiteStatus.objects.bulk_create(
        statuses.values(),
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=[
            each.name
            for each in SiteStatus._meta.fields
            if each.name not in ("site", "rules_version")
        ],
    )
