"""Keeps the stored assessments current. Every write function ends here."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.locks import require_held
from anchors_mgmt.bulk import insert_all, loaded, unsaved, with_ids
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, with_sites
from inspections.assessment import schedule
from inspections.assessment.cells import is_withdrawn
from inspections.assessment.evidence import SEVERITY, Evidence, Reason
from inspections.assessment.gaps import open_gaps
from inspections.assessment.gathering import Dossier, gather
from inspections.assessment.instruction import Instruction, nut_offset_mm
from inspections.assessment.rules import RULES_VERSION, Judgement, judge
from inspections.assessment.signs import note_signs
from inspections.assessment.sites import sum_up
from inspections.assessment.slope import column_checks
from inspections.models import Alerted, Assessment, Condition
from inspections.reminders.alerts import Alarm, raise_alerts

BATCH = 2000
_CELL_OVERLOAD = r"^cell.*:stage:I?V$"


def reassess(
    anchor_ids: Iterable[int], site_ids: Iterable[int] = (), *, urgent_only: bool = False
) -> None:
    """Runs inside the caller's transaction. With `urgent_only`, lesser trouble alerts nobody."""
    alarms: list[Alarm] = []
    sites = {*site_ids, *_assess_all(dict.fromkeys(anchor_ids, ""), alarms)}
    require_held(sites)
    gaps = open_gaps(sites)
    # A column's check needs all its anchors' forces, so it comes second and revises a few.
    revised = {
        anchor.pk: check.verdict
        for check in column_checks(sites, gaps)
        for anchor in check.low_anchors
        if anchor.assessment.slope_verdict != check.verdict
    }
    _assess_all(revised, [])
    sum_up(sites, gaps)
    raise_alerts(alarms, urgent_only)


def _assess_all(slope_verdicts: Mapping[int, str], alarms: list[Alarm]) -> set[int]:
    """Assesses the anchors that are its keys, and gives their sites."""
    sites, now = set(), timezone.now()
    for batch in with_ids(Anchor.objects.all(), slope_verdicts):
        by_organisation = defaultdict(list)
        for anchor in with_sites(loaded(batch, "extra")):
            by_organisation[anchor.site.organisation_id].append(anchor)
            sites.add(anchor.site_id)
        assessments, with_cells = [], {}
        for organisation_id, anchors in by_organisation.items():
            for dossier in gather(anchors, Makes(organisation_id)):
                pk = dossier.anchor.pk
                assessments.append(_assess(dossier, slope_verdicts[pk], now, alarms))
                if dossier.evidence.cells:
                    with_cells[pk] = dossier.evidence
        _forget_false_alarms(with_cells)
        Assessment.objects.filter(anchor__in=batch).delete()
        insert_all(assessments)
    return sites


def _forget_false_alarms(evidence: Mapping[int, Evidence]) -> None:
    """Or a true overload that began on the same day would count as told."""
    if evidence:
        told = Alerted.objects.filter(anchor__in=list(evidence), reason_key__regex=_CELL_OVERLOAD)
        for alert in told:
            if is_withdrawn(alert.reason_key, evidence[alert.anchor_id]):
                alert.delete()


def _assess(dossier: Dossier, slope_verdict: str, now: datetime, alarms: list[Alarm]) -> Assessment:
    anchor, judgement = dossier.anchor, judge(after_check(dossier.evidence, slope_verdict))
    assessment = as_assessment(
        judgement,
        anchor_id=anchor.pk,
        slope_verdict=slope_verdict,
        nut_offset_mm=nut_offset_mm(dossier.evidence),
        last_inspected_on=schedule.last_inspected_on(dossier.evidence),
        inputs=dossier.inputs,
        assessed_at=now,
    )
    if anchor.retired_on:
        assessment.action_codes = ""
        return assessment
    _set_due_dates(assessment, dossier)
    note_signs(assessment, dossier.evidence)
    urgent, drafted, instruction = _urgent(judgement), {}, judgement.instruction
    if dossier.with_drafts:
        with_drafts = judge(after_check(dossier.with_drafts, slope_verdict))
        drafted = _urgent(with_drafts)
        # A draft counts for nothing yet, but nobody should turn a nut against it.
        if instruction.inputs and with_drafts.instruction != instruction:
            instruction = Instruction("draft", valid_until=instruction.valid_until)
    _set_instruction(assessment, instruction)
    assessment.is_contradicted = any(reason.contradicted for reason in judgement.reasons)
    assessment.is_urgent_in_draft = bool(drafted.keys() - urgent.keys())
    assessment.is_rising = any(each.kind == "rising" for each in judgement.reasons)
    assessment.needs_review = "review" in judgement.actions
    alarms += [
        Alarm(anchor, reason, key not in urgent) for key, reason in (drafted | urgent).items()
    ]
    alarms += [Alarm(anchor, reason, False) for reason in _unwatched(judgement)]
    return assessment


def after_check(evidence: Evidence, slope_verdict: str) -> Evidence:
    if not slope_verdict:
        return evidence
    return replace(
        evidence, slope_fails=slope_verdict == "fails", slope_passes=slope_verdict == "passes"
    )


def as_assessment(judgement: Judgement, **columns: Any) -> Assessment:
    """Unsaved, and without what only an anchor in service has."""
    return unsaved(
        Assessment,
        condition=judgement.condition,
        severity=SEVERITY[judgement.condition],
        reasons=[reason.as_json() for reason in judgement.reasons],
        action_codes="".join(f"|{code}" for code in judgement.actions) + "|",
        is_contradicted=False,
        is_urgent_in_draft=False,
        rules_version=RULES_VERSION,
        **_forces(judgement),
        **columns,
    )


def _set_instruction(assessment: Assessment, instruction: Instruction) -> None:
    if instruction.hold or instruction.inputs:
        assessment.retension_mm = instruction.travel_mm
        assessment.retension_target_kn = instruction.target_kn
        kept = ("hold", "inputs", "range_kn")
        assessment.instruction = {name: getattr(instruction, name) for name in kept}
    if instruction.valid_until:
        assessment.outdated_on = instruction.valid_until + timedelta(1)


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
    assessment.next_inspection_on = inspection_due_on(anchor, assessment.last_inspected_on)
    if dossier.head and dossier.head.greased:
        greased_on = schedule.last_greased_on(dossier.evidence)
        years = site.organisation.grease_interval_years
        assessment.grease_due_on = schedule.due_on(greased_on, *origin, years)


def inspection_due_on(anchor: Anchor, last: date | None) -> date:
    years = anchor.site.interval_years
    if last is None:
        years = min(years, anchor.site.organisation.first_inspection_years or years)
    return schedule.due_on(last, anchor.installed_on, anchor.registered_on, years)
