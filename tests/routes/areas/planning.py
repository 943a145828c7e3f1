from datetime import date

from inspections.planning.bands import Band
from inspections.planning.writes.bands import save_bands
from inspections.planning.writes.callouts import call_out
from inspections.planning.writes.surveys import open_survey

ROUTES = {
    "survey-plan": "viewer",
    "survey-plan-report": "viewer POST",
    "survey-plan-shares": "owner",
    "survey-start": "inspector POST",
    "survey-anchors": "viewer",
    "survey-edit": "inspector",
    "survey-shares": "owner",
    "callouts": "viewer",
    "callout": "viewer",
    "callout-new": "manager",
    "callout-add": "manager",
    "callout-close": "manager",
    "callout-reopen": "inspector POST",
    "force-bands": "owner",
    "force-bands-remove": "owner POST",
}


def furnish(world):
    actor, text = world.estate.actor, world.text
    save_bands(actor, {"name": text}, [Band(text, "red", "from", 1, "design"), Band("0", "blue")])
    open_survey(actor, world.site)
    callout = call_out(actor, [world.site], {"name": text, "opened_on": date(2024, 1, 2)})
    return {"callout_id": callout.pk}
