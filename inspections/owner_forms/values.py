"""A site's records as a form shows them: the export's rows, with names in place of codes."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import F, Max, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.ordering import natural_key
from inspections.assessment.sites import counted_findings
from inspections.coverage import coverage_on
from inspections.diagnosis import diagnose
from inspections.exchange import rows
from inspections.exchange.jack_readings import lines_text, points_text
from inspections.exchange.lists import inspection_rows
from inspections.exchange.slope_findings import slope_finding_rows
from inspections.filing.models import Report
from inspections.filing.occasions import issued_reports
from inspections.models import Finding, ForceTest, Inspection, Photo, SlopeFinding
from inspections.owner_forms.pictures import face_picture, photo_picture
from inspections.papers.models import Paper
from inspections.site_summary import anchors_in_service, site_summary
from inspections.templatetags.conditions import as_said
from inspections.vocabulary import CLEAN, UNREACHABLE

Record = dict[str, Any]

_DRAFT = Inspection.Status.DRAFT


def site_record(site: Site) -> Record:
    summary = site_summary(site)
    overview = site.papers.filter(kind=Paper.Kind.OVERVIEW).order_by("pk").last()
    is_graded = summary["rating"] and not summary["rating_is_outdated"]
    return next(rows.site_rows(Site.objects.filter(pk=site.pk), labels=True)) | {
        "grade": summary["rating"].grade_name if is_graded else None,
        "proposed_grade": site.status.proposed_grade_name,
        "diagnosis": "\n".join(diagnose(site, list(anchors_in_service(site))).sentences),
        "face_map": face_picture(site, "condition"),
        "force_map": face_picture(site, "ratio"),
        "photo": overview and photo_picture(overview),
    }


def report_record(site: Site) -> Record:
    """Only the latest inspection's report, so that no old opinion stands beside new findings."""
    day = _latest_day(site)
    issued = issued_reports(site, day).first() if day else None
    cover = snapshot(issued, (*Report.COVER_FIELDS, "opinion", "issued_on")) if issued else {}
    return cover | {
        "number": issued and issued.label,
        "date": timezone.localdate(),
        "organisation": site.organisation.name,
    }


def inspection_record(site: Site) -> Record:
    """Several crews may share the latest day."""
    if (day := _latest_day(site)) is None:
        return {}
    inspections = site.inspections.exclude(status=_DRAFT).filter(inspected_on=day)
    crews = list(inspection_rows(inspections, labels=True))
    totals = {key: sum(crew[key] for crew in crews) for key in ("findings", "tests")}
    names = list(dict.fromkeys(crew["inspector"] for crew in crews if crew["inspector"]))
    kinds = list(dict.fromkeys(crew["kind"] for crew in crews))
    coverage = coverage_on(site, list(anchors_in_service(site)), day)
    extent = {"seen": coverage.seen, "unreached": coverage.unreached}
    return crews[-1] | totals | extent | {"inspector": names, "kind": kinds}


def anchor_records(site: Site) -> list[Record]:
    photos = {photo.anchor.number: photo_picture(photo) for photo in reversed(_photos(site))}
    return [
        row
        | {f"extra.{name}": text for name, text in row["extra"].items()}
        | {"photo": photos.get(row["number"])}
        for row in rows.ledger_rows(site.anchors.filter(retired_on=None), labels=True)
    ]


def finding_records(site: Site) -> list[Record]:
    """A plain "nothing wrong" gets no line."""
    findings = _latest(Finding, site, counting=~Q(state=UNREACHABLE))
    return _by_anchor(
        rows.finding_rows(findings.exclude(state=CLEAN, note="", hue=None), labels=True)
    )


def liftoff_records(site: Site) -> list[Record]:
    return [
        row | {"readings": points_text(row["readings"]), "lines": lines_text(row["lines"])}
        for row in _by_anchor(rows.liftoff_rows(_latest(ForceTest, site), labels=True))
    ]


def defect_records(site: Site) -> list[Record]:
    """Each defect of the slope as it was last seen."""
    seen = counted_findings([site.pk]).exclude(number="").prefetch_related("photos")
    latest = {finding.number: finding for finding in seen}
    photos = {number: next(iter(each.photos.all()), None) for number, each in latest.items()}
    listed = SlopeFinding.objects.filter(pk__in=[finding.pk for finding in latest.values()])
    found = slope_finding_rows(listed, labels=True)
    listed_now = {
        each["facts"].get("number")
        for each in site.status.reasons
        if each["kind"] == "slope_defect"
    }
    return [
        row
        | {"standing": _("Still open") if row["defect"] in listed_now else _("No longer open")}
        | {"photo": (photo := photos[row["defect"]]) and photo_picture(photo)}
        for row in sorted(found, key=lambda row: natural_key(row["defect"]))
    ]


def photo_records(site: Site) -> list[Record]:
    photos, seen = _photos(site), defaultdict(list)
    inspections = {photo.inspection_id for photo in photos}
    for finding in Finding.objects.filter(inspection__in=inspections).order_by("pk"):
        seen[finding.inspection_id, finding.anchor_id].append(finding)
    return [
        {
            "number": photo.anchor.number,
            "inspected_on": photo.inspection.inspected_on,
            "findings": [
                name
                for _condition, name, _note in as_said(seen[photo.inspection_id, photo.anchor_id])
            ],
            "name": photo.name,
            "caption": photo.caption,
            "photo": photo_picture(photo),
        }
        for photo in photos
    ]


def _by_anchor(records: Iterable[Record]) -> list[Record]:
    """The export goes by date."""
    return sorted(records, key=lambda record: natural_key(record["number"]))


def _latest_day(site: Site) -> date | None:
    return site.inspections.exclude(status=_DRAFT).aggregate(day=Max("inspected_on"))["day"]


def _photos(site: Site) -> list[Photo]:
    photos = _latest(Photo, site).select_related("anchor", "inspection")
    return list(photos.order_by("anchor__sort_key", "pk"))


def _latest(model: Any, site: Site, counting: Q | None = None) -> QuerySet[Any]:
    """Each anchor's records since the last day that has one which counts.

    A visit that did not reach an anchor must not hide what was found there before.
    """
    submitted = model.objects.exclude(inspection__status=_DRAFT)
    day = "inspection__inspected_on"
    days = submitted.filter(counting or Q(), anchor=OuterRef("anchor")).order_by(f"-{day}")
    since = Coalesce(Subquery(days.values(day)[:1]), F(day))
    return submitted.filter(anchor__in=anchors_in_service(site), **{f"{day}__gte": since})
