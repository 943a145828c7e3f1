"""An inspection's report: the site report's parts as they stood that day, and its own."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import get_language, override
from django.utils.translation import gettext as _

from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Site
from anchors_mgmt.reports.eras import with_era_dates
from anchors_mgmt.reports.pdf import render_pdf, uses_eras
from anchors_mgmt.ui.filters import local
from inspections.assessment.sites import counted_findings
from inspections.assessment.slope_notes import is_in_question
from inspections.assessment.wording import describe
from inspections.coverage import Coverage, anchors_seen, counted, coverage_on, is_from_afar
from inspections.curves import curve_context
from inspections.diagnosis import Diagnosis, diagnose, slope_rows
from inspections.diagnosis.orders import warnings_before_loosening
from inspections.diagnosis.sentences import as_paragraph
from inspections.documents.contents import anchor_parts, record_parts
from inspections.documents.photos import previews
from inspections.filing.changes import changes_since_last_time
from inspections.filing.faces import face_sheet
from inspections.filing.ledger import photo_ledger
from inspections.filing.models import Report
from inspections.filing.occasions import inspections_on, issued_reports, next_report
from inspections.models import Finding, ForceTest, Inspection, SiteRating, SiteStatus, SlopeFinding
from inspections.planning.past import anchors_on, status_on
from inspections.vocabulary.slope import ELEMENTS

TEMPLATE = "filing/report.html"


class Paper:
    """A report's contents, read from the records once."""

    def __init__(self, report: Report) -> None:
        self._context = _contents(report)
        self.opinion: str = self._context["opinion"]

    def fingerprint(self) -> str:
        """Changes with anything that would be printed, but the day of printing."""
        return hashlib.sha256(render_to_string(TEMPLATE, self._context).encode()).hexdigest()[:20]

    def pdf(self) -> bytes:
        photos = (photo for row in self._context["ledger"] for photo in (row.before, row.photo))
        return render_pdf(TEMPLATE, self._context, previews(filter(None, photos)))


def inspection_report(site: Site, day: date) -> bytes:
    """The latest issue in the active language; or else a draft."""
    issued = issued_reports(site, day).first()
    if issued is None or issued.language != get_language():
        return Paper(next_report(site, day)).pdf()
    with open_checked(issued.file) as file:
        return file.read()


def drafted_opinion(site: Site, day: date) -> str:
    anchors = anchors_on(site, day)
    return _opinion(site, coverage_on(site, anchors, day), diagnose(site, anchors, day))


def opinion_basis(site: Site, day: date) -> str:
    """Changes with the diagnosis of that day, whoever reads it."""
    with override("en"):
        return hashlib.sha256(drafted_opinion(site, day).encode()).hexdigest()[:20]


def is_opinion_stale(report: Report) -> bool:
    """Whether the diagnosis has changed since the opinion was written."""
    basis = report.opinion and report.opinion_basis
    return bool(basis) and basis != opinion_basis(report.site, report.inspected_on)


def _opinion(site: Site, coverage: Coverage, diagnosis: Diagnosis) -> str:
    slope = list(counted_findings([site.pk]).filter(inspection__inspected_on=coverage.on))
    anchors = (each % coverage._asdict() for each in _extent(coverage, bool(slope)))
    extent = as_paragraph([*anchors, *_slope_extent(slope, diagnosis)])
    text = "\n".join(filter(None, (extent, *diagnosis.sentences, diagnosis.restraint_text)))
    return with_era_dates(text) if uses_eras(site.organisation) else text


def _extent(coverage: Coverage, saw_slope: bool) -> Iterator[str]:
    if saw_slope and not coverage.seen and not coverage.unreached:
        yield _("On %(on)s, only the slope itself was inspected, and none of its anchors.")
        return
    if coverage.seen:
        yield _("On %(on)s, %(seen)s of the %(total)s anchors were seen.")
    elif coverage.total:
        yield _("On %(on)s, none of the %(total)s anchors was seen.")
    if coverage.unreached:
        yield _("Anchors that could not be reached: %(unreached)s.")
    if coverage.unreached or (coverage.total and not coverage.seen):
        yield _(
            "Visit again to inspect them. "
            "What follows does not vouch for the present state of any anchor that was not seen."
        )


def _slope_extent(findings: Sequence[SlopeFinding], diagnosis: Diagnosis) -> Iterator[str]:
    """Silence would read as "nothing wrong"."""
    seen = {finding.element for finding in findings}
    missed = [local(name) for code, name in ELEMENTS.items() if seen.isdisjoint((code, ""))]
    if missed:
        yield _("This inspection has no record of these parts of the slope: %(parts)s.") % {
            "parts": _(", ").join(missed)
        }
    elif not any(each.is_defect or is_in_question(each) for each in findings):
        yield _("No defect was seen in the slope itself.")
        if any(each["kind"] == "slope_defect" for each in diagnosis.reasons):
            yield _("Those seen earlier stay open until their repair is on record.")


def _not_rechecked(diagnosis: Diagnosis, day: date) -> list[str]:
    """The slope's open defects that were last seen before that day, and not found gone."""
    defects = (each for each in diagnosis.reasons if each["kind"] == "slope_defect")
    earlier = (each for each in defects if each["on"] < day.isoformat())
    return [describe(each) for each in earlier if not each["contradicted"]]


def _contents(report: Report) -> dict[str, Any]:
    site, day = report.site, report.inspected_on
    inspections, makes = inspections_on(site, day), Makes(site.organisation_id)
    anchors = anchors_on(site, day)
    diagnosis, coverage = diagnose(site, anchors, day), coverage_on(site, anchors, day)
    findings = list(_records(Finding, site, inspections).annotate(from_afar=is_from_afar()))
    tests = list(_records(ForceTest, site, inspections))
    status = status_on(site, anchors, diagnosis.reasons, day)
    slope = [row for inspection in inspections for row in slope_rows(inspection)]
    return {
        **anchor_parts(anchors, makes),
        **record_parts(anchors, findings, tests, makes, day),
        "report": report,
        "replaced": issued_reports(site, day).first(),
        "site": site,
        "organisation": site.organisation,
        "status": status,
        "rating": _rating(site, day, status),
        "opinion": report.opinion or _opinion(site, coverage, diagnosis),
        "diagnosis": diagnosis,
        "coverage": coverage,
        "tested": len({test.anchor_id for test in tests}),
        "kinds": list(dict.fromkeys(each.get_kind_display() for each in inspections)),
        "inspections": anchors_seen(site, anchors, inspections),
        "sheet": face_sheet(anchors, diagnosis.outlines, day),
        "overdue": sum((each.assessment.next_inspection_on or day) < day for each in anchors),
        "before_loosening": warnings_before_loosening(diagnosis),
        "changes": changes_since_last_time(site, anchors, day),
        "slope_rows": slope,
        "not_rechecked": _not_rechecked(diagnosis, day),
        "curves": [curve_context(test.anchor, makes, test) for test in tests if test.readings],
        "ledger": photo_ledger(site, day, findings, slope),
    }


def _records(model: Any, site: Site, inspections: Sequence[Inspection]) -> Any:
    records = counted(model, site).filter(inspection__in=inspections)
    return records.select_related("anchor", "inspection").order_by("anchor__sort_key", "pk")


def _rating(site: Site, day: date, status: SiteStatus) -> SiteRating | None:
    """A grade is confirmed on its inspection's own results, after it and before the next."""
    ratings = site.ratings.filter(confirmed_on__gte=day).order_by("pk")
    later = site.inspections.filter(inspected_on__gt=day).exclude(status=Inspection.Status.DRAFT)
    if following := later.order_by("inspected_on").first():
        ratings = ratings.filter(confirmed_on__lt=following.inspected_on)
    return next((rating for rating in ratings.reverse() if rating.covers(status)), None)
