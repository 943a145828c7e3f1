from datetime import date

from inspections.models import Closure
from inspections.reminders.digests import write_digests
from inspections.writes.photos import add_photo
from inspections.writes.ratings import confirm_grade
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed, picture

ROUTES = {
    "home": "viewer",
    "sites": "viewer",
    "site": "viewer",
    "site-report": "viewer POST",
    "site-grade": "manager",
    "site-close": "manager",
    "anchors": "viewer",
    "anchor": "viewer",
    "anchor-report": "viewer POST",
    "anchor-close": "manager",
    "work-new": "manager",
    "work-take-back": "manager",
    "closure-take-back": "manager",
    "head-change-take-back": "manager",
    "photo": "viewer",
    "photo-original": "viewer",
    "inspections": "viewer",
    "inspection": "viewer",
    "inspection-new": "inspector",
    "inspection-edit": "inspector",
    "inspection-submit": "inspector POST",
    "inspection-approve": "manager POST",
    "inspection-discard": "inspector POST",
    "inspection-clean": "inspector POST",
    "entry": "inspector",
    "entry-clean": "inspector POST",
    "schedule": "viewer",
    "notices": "viewer",
    "alerts": "viewer",
    "mail-again": "owner POST",
}


def furnish(world):
    estate, anchor, text = world.estate, world.anchor, world.text
    milky = {"part": "grease", "state": "milky", "hue": 3, "note": text}
    estate.inspect(anchor, date(2015, 5, 1), milky, "cap:broken", force=548, inspector=text)
    estate.inspect(anchor, date(2020, 5, 1), "none", force=521, weather=text, remarks=text)
    work = estate.work(anchor, date(2020, 6, 1), "stop_water", note=text, cost_yen=1000)
    key = next(each["key"] for each in assessed(anchor).reasons if "broken" in each["key"])
    close_actions(estate.actor, [Closing(anchor, key, "soundness_survey")], text)
    confirm_grade(estate.actor, world.site, "action", text)
    draft = estate.inspect(anchor, date(2024, 5, 1), "tendon:broken", draft=True)
    photo = add_photo(estate.actor, draft, anchor, text, picture())
    write_digests(date(2025, 6, 1), estate.organisation)
    return {
        "inspection_id": draft.pk,
        "photo_id": photo.pk,
        "work_id": work.pk,
        "closure_id": Closure.objects.get(anchor=anchor).pk,
    }
