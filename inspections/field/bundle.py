"""All that a phone takes along of one site, in a fixed number of queries."""

from collections import defaultdict
from datetime import timedelta
from typing import Any

from django.db.models import F, QuerySet
from django.utils import timezone

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.ui.filters import local
from calc_core.heads import Head
from inspections.assessment.gathering import gather
from inspections.assessment.wording import describe
from inspections.coverage import seen_up_close
from inspections.field.jacking import jack_plans, jacks_for, unfit_findings
from inspections.field.outlook import conditions_if_clean
from inspections.last_seen import MOST_PHOTOS_AN_ANCHOR as MOST_PHOTOS_AN_ANCHOR
from inspections.last_seen import last_findings, last_photos
from inspections.models import Finding
from inspections.planning.progress import current_survey, survey_progress
from inspections.recapping import recapped_heads
from inspections.site_summary import anchors_in_service
from inspections.vocabulary import PARTS
from inspections.writes.photo_names import split_name

# How far back a phone is told what its colleagues have recorded.
RECENT = timedelta(days=7)


def bundle_of(site: Site) -> dict[str, Any]:
    makes, anchors = Makes(site.organisation_id), list(anchors_in_service(site))
    dossiers = list(gather(anchors, makes))
    findings, photos, recent = last_findings(dossiers), last_photos(anchors), _recent(site)
    plan_of, if_clean = jack_plans(makes), conditions_if_clean(anchors, makes, dossiers)
    heads = {name: _head(name, makes.head(name)) for name in {anchor.head for anchor in anchors}}
    head_keys = {}
    for pk, head in recapped_heads(makes, anchor__site=site).items():
        head_keys[pk] = f"{head.code} ({head.seal}, {head.fixing})"
        heads[head_keys[pk]] = _head(head.code, head)
    return {
        "id": site.pk,
        "name": site.name,
        "taken_on": timezone.localdate(),
        "heads": heads,
        "jacks": jacks_for(site),
        "unfit_findings": unfit_findings(),
        "plan": _plan(site),
        "defects": _defects(site),
        "anchors": [
            _anchor(anchor)
            | {"head": head_keys.get(anchor.pk, anchor.head)}
            | plan_of(anchor)
            | {"last": list(map(_finding, findings[anchor.pk]))}
            | {"photos": list(map(_photo, photos[anchor.pk]))}
            | {"recent": recent[anchor.pk], "condition_if_clean": if_clean[anchor.pk]}
            for anchor in anchors
        ],
    }


def _defects(site: Site) -> list[dict[str, Any]]:
    """Without their sizes, which must be measured again."""
    names = ("number", "element", "state", "row", "column", "place")
    return [
        {name: each["facts"][name] for name in names} | {"on": each["on"], "text": describe(each)}
        for each in site.status.reasons
        if each["kind"] == "slope_defect"
    ]


def _head(name: str, head: Head | None) -> dict[str, Any]:
    parts = [code for code, part in PARTS.items() if part.exists_on(head)]
    shows_inside = head is not None and not head.needs_cap_off
    return {
        "name": local(head.name) if head else name,
        "parts": parts,
        "shows_inside": shows_inside,
    }


def _anchor(anchor: Anchor) -> dict[str, Any]:
    names = ("id", "number", "row", "column", "spec", "head", "design_force_kn", "remarks")
    return {name: getattr(anchor, name) for name in names} | {
        "condition": anchor.assessment.condition,
        "force_kn": anchor.assessment.current_force_kn,
        "reasons": [
            {"on": each["on"], "condition": each["condition"], "text": describe(each)}
            for each in anchor.assessment.reasons
        ],
    }


def _finding(finding: Any) -> dict[str, Any]:
    return {name: getattr(finding, name) for name in ("on", *Finding.FIELDS)}


def _photo(photo: Any) -> dict[str, Any]:
    shown, _file_name = split_name(photo.name)
    part = shown[0] if shown else ""
    return {
        "id": photo.pk,
        "on": photo.on,
        "name": photo.label,
        "url": photo.preview_url,
        "part": part,
    }


def _plan(site: Site) -> dict[int, dict[str, list[str]]] | None:
    """By anchor id, the surveys that are asked for, and those of them that the server has."""
    survey = current_survey(site)
    if survey is None:
        return None
    return {
        row.planned.anchor_id: {"asked": row.asked, "done": sorted(row.recorded & {*row.asked})}
        for row in survey_progress(survey)
    }


def _recent(site: Site) -> dict[int, list[dict[str, Any]]]:
    since = timezone.localdate() - RECENT
    findings = Finding.objects.filter(anchor__site=site, inspection__inspected_on__gte=since)
    rows: QuerySet[Any, Any] = seen_up_close(findings).values(
        "anchor_id",
        on=F("inspection__inspected_on"),
        kind=F("inspection__kind"),
        by=F("inspection__inspector"),
        visit=F("inspection__visits__client_id"),
    )
    found = defaultdict(list)
    for row in rows.distinct():
        found[row.pop("anchor_id")].append(row)
    return found
