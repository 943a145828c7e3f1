"""What an inspector is shown as last time's state and photos."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import F, QuerySet

from anchors_mgmt.register.models import Anchor
from inspections.assessment.evidence import Evidence, Look
from inspections.assessment.findings import verdict_on
from inspections.assessment.gathering import Dossier
from inspections.coverage import is_from_afar
from inspections.models import Condition, Finding, Inspection, Photo
from inspections.vocabulary import CLEAN, UNREACHABLE

MOST_PHOTOS_AN_ANCHOR = 4


def last_findings(dossiers: Sequence[Dossier], before: date = date.max) -> dict[int, list[Any]]:
    """By anchor id, the findings that nothing later has replaced, each with its day as `on`."""
    recorded = defaultdict(list)
    findings = Finding.objects.annotate(from_afar=is_from_afar())
    for finding in _submitted(findings, [dossier.anchor for dossier in dossiers], before):
        if not (finding.from_afar and finding.part and not _is_trouble(finding)):
            recorded[finding.anchor_id].append(finding)
    return {
        dossier.anchor.pk: _standing(recorded[dossier.anchor.pk], dossier.evidence, before)
        for dossier in dossiers
    }


def last_photos(anchors: Sequence[Anchor], before: date = date.max) -> dict[int, list[Any]]:
    """By anchor id, the first photos of the last day that has any, each with that day as `on`."""
    found: defaultdict[int, list[Any]] = defaultdict(list)
    for photo in _submitted(Photo.objects.all(), anchors, before):
        kept = found[photo.anchor_id]
        if len(kept) < MOST_PHOTOS_AN_ANCHOR and (not kept or kept[0].on == photo.on):
            kept.append(photo)
    return found


def _submitted(records: QuerySet[Any], anchors: Sequence[Anchor], before: date) -> QuerySet[Any]:
    """The latest first."""
    return (
        records.filter(anchor__in=anchors, inspection__inspected_on__lt=before)
        .exclude(inspection__status=Inspection.Status.DRAFT)
        .annotate(on=F("inspection__inspected_on"))
        .order_by("-on", "pk")
    )


def _standing(findings: Sequence[Any], evidence: Evidence, before: date) -> list[Any]:
    # Two inspectors may have recorded the same thing.
    distinct = {
        (finding.on, *(getattr(finding, name) for name in Finding.FIELDS)): finding
        for finding in findings
    }
    return [
        finding
        for finding in distinct.values()
        if not any(_replaces(other, finding) for other in findings)
        and not _is_outdated(finding, evidence, before)
    ]


def _is_trouble(finding: Finding) -> bool:
    return verdict_on(finding.part, finding.state, finding.hue).condition != Condition.SOUND


def _replaces(other: Any, finding: Any) -> bool:
    if other.on > finding.on and other.part == finding.part:
        return True
    if finding.state == UNREACHABLE:
        return bool(other.on >= finding.on and not other.from_afar)
    # Beside trouble, "nothing wrong" meant "nothing else".
    covers = finding.state == CLEAN and finding.part in ("", other.part)
    return covers and other.on >= finding.on and _is_trouble(other)


def _is_outdated(finding: Any, evidence: Evidence, before: date) -> bool:
    """By a later close look that took in the part, or by the part's renewal."""
    if not finding.part:
        return False
    seen = Look(finding.on, finding.part, finding.state)
    days = [look.on for look in evidence.looks if look.speaks_for(seen) and not look.from_afar]
    days += [work.on for work in evidence.works if finding.part in work.renews]
    return any(finding.on < day < before for day in days)
