"""Made-up planning records for the demo estate."""

from datetime import timedelta

from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from inspections.planning.area import sites_to_call
from inspections.planning.bands import Band
from inspections.planning.writes.bands import save_bands
from inspections.planning.writes.callouts import call_out
from inspections.writes.entries import mark_clean

BANDS = (
    Band("D+", "purple", "above", 0.9, "yield"),
    Band("C+", "red", "above", 1.15, "allowable"),
    Band("B+", "orange", "above", 1.05, "lockoff"),
    Band("A", "green", "from", 0.8, "lockoff"),
    Band("B−", "light_blue", "from", 0.5, "lockoff"),
    Band("C−", "blue"),
)


def add_planning(actor: Actor) -> None:
    """A band table, and drafts along one route after a storm. No condition or due date changes."""
    save_bands(actor, {"name": "管理区分（架空）"}, BANDS)
    sites = list(sites_to_call(actor))
    on_route = [site for site in sites if site.route == sites[-1].route]
    values = {"name": "豪雨（架空）", "opened_on": timezone.localdate() - timedelta(1)}
    first = call_out(actor, on_route, values).called_sites.earliest("pk")
    assert first.inspection
    mark_clean(actor, first.inspection, list(first.site.anchors.filter(row=1, retired_on=None)))
