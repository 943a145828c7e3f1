from inspections.owner_forms.writes import save_form
from tests.owner_forms.helpers import form_file

ROUTES = {
    "owner-forms": "viewer",
    "owner-form-new": "owner",
    "owner-form-example": "viewer",
    "owner-form": "viewer",
    "owner-form-remove": "owner POST",
    "sites-fill-form": "viewer",
    "site-fill-form": "viewer",
}


def furnish(world):
    return {"owner_form_id": save_form(world.estate.actor, world.text, form_file()).pk}
