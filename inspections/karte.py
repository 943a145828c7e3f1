"""Everything that an anchor's karte shows, on screen or on paper."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from anchors_mgmt.register.writes.anchors import DESIGN_FIELDS
from anchors_mgmt.ui.filters import UNKNOWN, number
from calc_core.maintenance.retension import METHOD_NAMES
from calc_core.maintenance.season import season_caution
from calc_core.text import Text
from inspections.assessment.evidence import Evidence
from inspections.assessment.forces import Force, judge_force
from inspections.assessment.gathering import as_test, closed_by, dossier_of
from inspections.assessment.readings import sizes_of
from inspections.assessment.records import Records, dated, with_days
from inspections.assessment.schedule import years_after
from inspections.assessment.trends import Trend, trends
from inspections.assessment.wording import series_name
from inspections.engineering import jack_limit_for, retension_for
from inspections.figures.force_chart import Reading, force_chart
from inspections.models import Assessment, ForceTest, Inspection, LoadCell, Photo, WorkOrder

FORECAST_YEARS = 30

_MEASURES = [
    name
    for name in DESIGN_FIELDS
    if Anchor._meta.get_field(name).get_internal_type() == "FloatField"
]


def stage_of_test(test: ForceTest, anchor: Anchor, makes: Makes) -> str | None:
    return graded_test(test, anchor, makes).stage


def graded_test(test: ForceTest, anchor: Anchor, makes: Makes) -> Force:
    """As the rules see it. For many anchors, prefetch their closures."""
    evidence = Evidence(
        makes.spec(anchor.spec), anchor.design_force_kn, closed=closed_by(anchor.closures.all())
    )
    sizes = sizes_of(anchor, makes) if test.readings else None
    return judge_force(as_test(test, test.inspection.inspected_on, sizes), evidence)


def karte_of(anchor: Anchor, target_kn: float | None = None) -> dict[str, Any]:
    makes, today = Makes(anchor.site.organisation_id), timezone.localdate()
    prefetch_related_objects([anchor], "closures__successor")
    orders = list(anchor.work_orders.order_by("pk"))
    cells = list(anchor.load_cells.all()) if any_stored(LoadCell, anchor=anchor) else []
    records = Records(
        findings=list(dated(anchor.findings.select_related("inspection"))),
        tests=list(dated(anchor.force_tests.select_related("inspection"))),
        works=[each for each in orders if each.status == WorkOrder.Status.DONE],
        closures=sorted(anchor.closures.all(), key=attrgetter("pk"), reverse=True),
        head_changes=list(anchor.head_changes.all())
        if any_stored(HeadChange, anchor=anchor)
        else [],
        cells=with_days(cells)[anchor.pk],
    )
    works = sorted(records.works, key=attrgetter("done_on"))
    readings = [*_tested(records.tests)] + [
        Reading(work.done_on, work.force_after_kn, "work")
        for work in works
        if work.done_on and work.force_after_kn is not None
    ]
    # For the forces only: the condition shown is the stored one.
    evidence = dossier_of(anchor, records, makes).evidence
    fitted = trends(evidence)
    ahead = [trend for trend in fitted if trend.horizon >= today]
    return {
        "anchor": anchor,
        "assessment": anchor.assessment,
        "today": today,
        "doubts": makes.doubts(anchor),
        "specification": list(_specification(anchor, makes)),
        "chart": force_chart(anchor, evidence, readings, ahead, today),
        "outlooks": [_outlook(trend, evidence, anchor.assessment) for trend in fitted],
        "season_caution": _season_caution(records.tests),
        "cells": cells,
        "orders": {each.action: each for each in orders if each.status in WorkOrder.OPEN},
        "retension": retension_for(anchor, anchor.assessment, makes, target_kn),
        "method_names": METHOD_NAMES,
        "jack_limit": jack_limit_for(anchor, makes),
        "visits": _visits(anchor, records, makes),
        "works": works[::-1],
        "closures": records.closures,
        "head_changes": [
            (each, makes.head_name(each.previous), makes.head_name(each.head))
            for each in records.head_changes
        ],
    }


def _season_caution(tests: Sequence[ForceTest]) -> Text | None:
    lifted = (test for test in tests if test.liftoff_force_kn and not test.inspection.is_draft)
    last = max(lifted, key=attrgetter("inspection.inspected_on"), default=None)
    return season_caution(last.inspection.inspected_on, last.temperature_c) if last else None


def _outlook(trend: Trend, evidence: Evidence, assessment: Assessment) -> dict[str, Any]:
    names = {"falling": _("Falling"), "stable": _("Stable"), "rising": _("Rising")}
    has_changed = any(
        reason["kind"] == "change" and reason["facts"].get("cell") == trend.cell
        for reason in assessment.reasons
    )
    return {
        "series": series_name(trend.cell),
        "trend": _("Marked change") if has_changed else names[trend.fit.trend],
        "is_rising": trend.is_rising,
        "has_changed": has_changed,
        "on": trend.horizon,
        "forecast": trend.forecast(trend.horizon),
        "leaves_on": trend.leaves_stage_ii_on(evidence, years_after(trend.last_on, FORECAST_YEARS)),
    }


def _tested(tests: Sequence[ForceTest]) -> Iterator[Reading]:
    for test in tests:
        force = test.highest_load_kn if test.liftoff_force_kn is None else test.liftoff_force_kn
        if (
            force is not None
            and test.outcome != ForceTest.Outcome.HELD
            and not test.inspection.is_draft
        ):
            yield Reading(test.inspection.inspected_on, force, test.outcome)


def _specification(anchor: Anchor, makes: Makes) -> Iterator[tuple[Any, str]]:
    yield _("Spec"), anchor.spec or UNKNOWN
    yield _("Head grade"), makes.head_name(anchor.head) or UNKNOWN
    yield _("Row and column"), f"{number(anchor.row)} / {number(anchor.column)}"
    yield _("Installed on"), anchor.installed_text or UNKNOWN
    if spec := makes.spec(anchor.spec):
        yield _("Ultimate capacity (kN)"), number(spec.ultimate_kn)
        yield _("Yield capacity (kN)"), number(spec.yield_kn)
    for name in _MEASURES:
        yield getattr(Anchor, name).field.verbose_name, number(getattr(anchor, name))
    if anchor.latitude is not None and anchor.longitude is not None:
        yield _("Position"), f"{anchor.latitude:.6f}, {anchor.longitude:.6f}"
    yield from anchor.extra.items()


def _visits(anchor: Anchor, records: Records, makes: Makes) -> list[tuple[Inspection, Any]]:
    """What each inspection recorded of the anchor, the latest first."""
    visits: defaultdict[Inspection, defaultdict[str, list[Any]]]
    visits = defaultdict(lambda: defaultdict(list))
    for finding in records.findings:
        visits[finding.inspection]["findings"].append(finding)
    has_photos = any_stored(Photo, anchor=anchor)
    for photo in anchor.photos.select_related("inspection").order_by("pk") if has_photos else ():
        visits[photo.inspection]["photos"].append(photo)
    for test in records.tests:
        visits[test.inspection]["tests"].append((test, stage_of_test(test, anchor, makes)))
    ordered = sorted(visits, key=lambda each: (each.inspected_on, each.pk), reverse=True)
    return [(inspection, dict(visits[inspection])) for inspection in ordered]
