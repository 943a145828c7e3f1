from anchors_mgmt.calculators.writes import save_sheet
from calc_core import CATALOGUE

ROUTES = {
    "calculators": "viewer",
    "calculator": "viewer",
    "sheet": "viewer",
    "sheet-report": "viewer POST",
    "sheet-remove": "manager POST",
}


def furnish(world):
    name = "jack-limit"
    sheet = save_sheet(world.estate.actor, world.anchor, name, CATALOGUE[name].example, world.text)
    return {"sheet_id": sheet.pk, "calculation_name": name}
