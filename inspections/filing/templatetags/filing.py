from typing import Any

from django import template

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Site
from inspections.filing.models import Report
from inspections.filing.occasions import records_fingerprint
from inspections.models import Inspection

register = template.Library()


@register.inclusion_tag("filing/inspection_panel.html", takes_context=True)
def inspection_reports(
    context: template.Context, actor: Actor, inspection: Inspection
) -> dict[str, Any]:
    site, day = inspection.site, inspection.inspected_on
    reports = list(site.reports.filter(inspected_on=day).order_by("-revision"))
    issued = [report for report in reports if report.issued_on]
    return {
        "actor": actor,
        "inspection": inspection,
        "csrf_token": context.get("csrf_token"),
        "issued": issued,
        "has_draft": not issued or len(reports) > len(issued),
        "is_outdated": issued and issued[0].records_fingerprint != records_fingerprint(site, day),
    }


@register.inclusion_tag("filing/site_panel.html")
def site_reports(site: Site) -> dict[str, Any]:
    if not any_stored(Report, site=site):
        return {}
    return {"issued": site.reports.exclude(issued_on=None).order_by("-inspected_on", "-revision")}
