from typing import Any

from django import template
from django.db.models import F

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Anchor, Site
from calc_core.maintenance.stage import STAGE_MEANINGS
from inspections.diagnosis import Diagnosis
from inspections.models import Inspection
from inspections.planning.bands import BASES, limits_cross
from inspections.planning.face import face_context
from inspections.planning.grading import Grader
from inspections.planning.models import Callout
from inspections.planning.progress import callouts_seen_by, survey_progress

register = template.Library()


def _site_and_grader(context: template.Context, anchor: Anchor) -> tuple[Site, Grader]:
    """Each is read once a page. Only the outermost render context outlives an include."""
    memory: dict[Any, Any] = context.render_context.dicts[0]
    if (Site, anchor.site_id) not in memory:
        memory[Site, anchor.site_id] = anchor.site
    site = memory[Site, anchor.site_id]
    if (Grader, site.organisation_id) not in memory:
        memory[Grader, site.organisation_id] = Grader(site.organisation_id)
    return site, memory[Grader, site.organisation_id]


@register.simple_tag(takes_context=True)
def owner_band(context: template.Context, anchor: Anchor, force_kn: float | str | None) -> str:
    """The name of the force's band in the owner's own table, or "" if there is none."""
    if force_kn is None or isinstance(force_kn, str):
        return ""
    site, grader = _site_and_grader(context, anchor)
    band = grader.band(anchor, site.design_field, force_kn)
    return band.name if band else ""


@register.inclusion_tag("planning/face.html", takes_context=True)
def site_face(context: template.Context, site: Site, diagnosis: Diagnosis) -> dict[str, Any]:
    face = face_context(context["request"], site, diagnosis.anchors, diagnosis.outlines)
    return face | {"site": site, "status": site.status, "actor": context["actor"]}


@register.inclusion_tag("planning/parts/band_panel.html", takes_context=True)
def band_panel(context: template.Context, anchor: Anchor) -> dict[str, Any]:
    site, grader = _site_and_grader(context, anchor)
    if grader.table is None:
        return {}
    bases, assessment = grader.bases(anchor, site.design_field), anchor.assessment
    used = {band.basis for band in grader.bands}
    return {
        "table": grader.table,
        "assessment": assessment,
        "stage_meaning": STAGE_MEANINGS.get(assessment.current_stage),
        "band": grader.band(anchor, site.design_field, assessment.current_force_kn),
        "limits": [(band, band.limit_kn(bases)) for band in grader.bands],
        "missing": [name for code, name in BASES.items() if code in used and bases[code] is None],
        "needs_field": "allowable" in used and not site.design_field,
        "limits_cross": limits_cross(grader.bands, bases),
    }


@register.inclusion_tag("planning/parts/chosen_anchors.html")
def chosen_anchors(actor: Actor, inspection: Inspection) -> dict[str, Any]:
    rows = survey_progress(inspection)
    return {
        "inspection": inspection,
        "rows": rows,
        "finished": sum(row.is_finished for row in rows),
        "may_edit": actor.inspects and not inspection.is_approved,
    }


@register.simple_tag
def open_callouts(actor: Actor) -> list[Any]:
    if not any_stored(Callout, organisation=actor.organisation, closed_on=None):
        return []
    return list(callouts_seen_by(actor).filter(closed_on=None, finished__lt=F("total")))
