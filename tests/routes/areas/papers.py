from inspections.papers.writes import add_paper
from tests.estate import picture

ROUTES = {
    "paper-new": "inspector",
    "paper": "viewer",
    "paper-preview": "viewer",
    "paper-remove": "manager POST",
    "api-paper-list": "viewer/inspector",
    "api-paper-detail": "viewer/manager",
    "api-paper-original": "viewer",
    "api-paper-preview": "viewer",
}


def furnish(world):
    values, name = {"kind": "overview", "note": world.text}, f"{world.text}.JPG"
    return {"paper_id": add_paper(world.estate.actor, world.site, name, picture(), values).pk}
