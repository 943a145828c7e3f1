"""All that a phone takes along of one site, in a fixed number of queries."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils import timezone

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from inspections.assessment.findings import verdict_on
from inspections.assessment.wording import describe
from inspections.coverage import is_from_afar, seen_up_close
from inspections.field.jacking import jack_plans, jacks_for, unfit_findings
from inspections.field.outlook import conditions_if_clean
from inspections.models import Condition, Finding, Inspection, Photo
from inspections.site_summary import anchors_in_service
from inspections.vocabulary import PARTS

MOST_PHOTOS_AN_ANCHOR = 4
# How far back a phone is told what its colleagues have recorded.
RECENT = timedelta(days=7)


def bundle_of(site: Site) -> dict[str, Any]:
    makes, anchors = Makes(site.organisation_id), list(anchors_in_service(site))
    findings, photos, recent = _last_findings(site), _last_photos(site), _recent(site)
    plan_of, if_clean = jack_plans(makes), conditions_if_clean(anchors, makes)
    return {
        "id": site.pk,
        "name": site.name,
        "taken_on": timezone.localdate(),
        "heads": {name: _head(name, makes) for name in {anchor.head for anchor in anchors}},
        "jacks": jacks_for(site),
        "unfit_findings": unfit_findings(),
        "anchors": [
            _anchor(anchor)
            | plan_of(anchor)
            | {"last": findings[anchor.pk], "photos": photos[anchor.pk]}
            | {"recent": recent[anchor.pk], "condition_if_clean": if_clean[anchor.pk]}
            for anchor in anchors
        ],
    }


def _head(name: str, makes: Makes) -> dict[str, Any]:
    parts = [code for code, part in PARTS.items() if part.exists_on(makes.head(name))]
    return {"name": makes.head_name(name), "parts": parts}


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


def _counted(records: QuerySet[Any], site: Site) -> QuerySet[Any]:
    """The latest first."""
    return (
        records.filter(anchor__site=site)
        .exclude(inspection__status=Inspection.Status.DRAFT)
        .annotate(on=F("inspection__inspected_on"))
        .order_by("-on", "pk")
    )


def _last_findings(site: Site) -> dict[int, list[dict[str, Any]]]:
    """Of each part, what was said on the last day that anything was."""
    found: defaultdict[int, list[dict[str, Any]]] = defaultdict(list)
    last_day: dict[tuple[int, str], date] = {}
    rows = _counted(Finding.objects.annotate(from_afar=is_from_afar()), site)
    for row in rows.values("anchor_id", "on", "from_afar", *Finding.FIELDS):
        anchor_id = row.pop("anchor_id")
        if row.pop("from_afar") and _is_clean_part(row):
            continue
        is_last = last_day.setdefault((anchor_id, row["part"]), row["on"]) == row["on"]
        if is_last and row not in found[anchor_id]:
            found[anchor_id].append(row)
    return found


def _is_clean_part(row: dict[str, Any]) -> bool:
    condition = verdict_on(row["part"], row["state"], row["hue"]).condition
    return bool(row["part"]) and condition == Condition.SOUND


def _last_photos(site: Site) -> dict[int, list[dict[str, Any]]]:
    found: defaultdict[int, list[dict[str, Any]]] = defaultdict(list)
    for row in _counted(Photo.objects.all(), site).values("anchor_id", "id", "on", "name"):
        kept = found[row.pop("anchor_id")]
        if len(kept) < MOST_PHOTOS_AN_ANCHOR and (not kept or kept[0]["on"] == row["on"]):
            kept.append(row | {"url": reverse("photo", args=[row["id"]])})
    return found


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
