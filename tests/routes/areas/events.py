from inspections.events.writes import import_event, save_watch
from tests.events.files import telegram

ROUTES = {
    "event": "manager",
    "event-new": "manager",
    "event-thresholds": "owner",
    "site-watch": "manager",
}


def furnish(world):
    actor = world.estate.actor
    save_watch(actor, world.site, {"rain_mm": 100})
    data = telegram({"宮城県": {"栗原市": "3"}}, epicentre=world.text)
    return {"event_id": import_event(actor, "quake", "quake.xml", data).event.pk}
