from datetime import date

from inspections.writes.inspections import open_inspection
from inspections.writes.site_actions import close_site_actions
from inspections.writes.slope_findings import add_slope_photo, save_slope_finding
from tests.estate import picture

ROUTES = {
    "slope-finding-new": "inspector",
    "slope-finding-edit": "inspector",
    "slope-finding-remove": "inspector",
    "slope-clean": "inspector POST",
    "slope-photo": "viewer",
    "slope-photo-original": "viewer",
    "api-slope-finding-list": "viewer/inspector",
    "api-slope-finding-detail": "viewer/inspector",
    "api-slope-photo-list": "viewer/inspector",
    "api-slope-photo-detail": "viewer/inspector",
    "api-slope-photo-original": "viewer",
    "site-actions": "manager",
    "site-closure-take-back": "manager",
    "api-site-diagnosis": "viewer",
    "api-site-closure-list": "viewer/manager",
    "api-site-closure-detail": "viewer/manager",
    "api-site-closure-take-back": "manager POST",
}


def furnish(world):
    chosen = [("head_trouble", "inspect_slope")]
    [closure] = close_site_actions(world.estate.actor, world.site, chosen, world.text)
    actor, text = world.estate.actor, world.text
    crack = {"element": "ground", "state": "crack", "number": text, "place": text, "note": text}
    earlier = open_inspection(actor, world.site, {"inspected_on": date(2014, 5, 1)}, "submitted")
    save_slope_finding(actor, earlier, crack | {"size_mm": 5, "row": 1, "column": 1})
    draft = world.site.inspections.get(pk=world.arguments["inspection_id"])
    finding = save_slope_finding(actor, draft, crack | {"size_mm": 20})
    photo = add_slope_photo(actor, finding, text, picture())
    return {
        "site_closure_id": closure.pk,
        "slope_finding_id": finding.pk,
        "slope_photo_id": photo.pk,
    }
