from datetime import date

from inspections.field.models import Disagreement

ROUTES = {
    "field": "public",
    "field-worker": "public",
    "field-manifest": "public",
    "field-icon": "public",
    "field-session": "inspector",
    "field-bundle": "inspector",
    "field-items": "inspector POST",
    "connect": "public",
    "connect-authority": "closed",
    "site-labels": "viewer POST",
    "site-field-sheet": "viewer POST",
    "site-photos": "inspector",
    "disagreement": "manager",
}


def furnish(world):
    # The day of an inspection that another area records.
    disagreement = Disagreement.objects.create(anchor=world.anchor, observed_on=date(2015, 5, 1))
    return {"disagreement_id": disagreement.pk}
