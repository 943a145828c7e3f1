from anchors_mgmt.tables import Mapping
from inspections.exchange import writes
from inspections.exchange.models import ImportedFile, SavedMapping, SavedMeaning
from inspections.exchange.traces import marks_now, trace_between

ROUTES = {
    "import": "inspector",
    "import-columns": "inspector",
    "import-channels": "inspector",
    "import-answers": "inspector",
    "meaning-forget": "manager POST",
    "import-commit": "inspector POST",
    "import-original": "inspector",
    "imported": "manager",
    "imported-original": "manager",
    "imported-take-back": "manager",
    "mapping-forget": "manager POST",
    "exports": "viewer",
    "export": "viewer",
    "calendar": "viewer",
    "calendar-revoke": "viewer POST",
    "calendar-feed": "closed",
    "map": "viewer",
}


def furnish(world):
    actor, text = world.estate.actor, world.text
    counts = {
        "created": 1,
        "changed": 0,
        "trace": trace_between(marks_now(actor), marks_now(actor)),
    }
    writes.keep_original(actor, text.encode(), {"kind": "anchors", "name": text, **counts})
    writes.remember_mapping(actor, "anchors", Mapping("", 1, 1, [text], [""], [""]), text)
    writes.remember_meanings(actor, {text: "none"}, is_header=False)
    writes.assign_channel(actor, text, text, world.anchor, {"temperature_channel": text})
    return {
        "kind": "anchors",
        "file_format": "csv",
        "feed_key": "unknown",
        "imported_id": ImportedFile.objects.seen_by(actor).latest("pk").pk,
        "meaning_id": SavedMeaning.objects.seen_by(actor).get().pk,
        "mapping_id": SavedMapping.objects.seen_by(actor).get().pk,
    }
