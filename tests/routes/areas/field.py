from datetime import date
from uuid import uuid4

from inspections.field.models import Disagreement, Phone

ROUTES = {
    "field": "public",
    "field-worker": "public",
    "field-manifest": "public",
    "field-icon": "public",
    "field-session": "inspector",
    "field-bundle": "inspector",
    "field-items": "inspector POST",
    "field-phone": "closed POST",
    "phone-wipe": "owner POST",
    "connect": "public",
    "connect-authority": "closed",
    "site-labels": "viewer POST",
    "site-field-sheet": "viewer POST",
    "site-photos": "inspector",
    "site-photo-archive": "viewer",
    "disagreement": "manager",
}


def furnish(world):
    # The day of an inspection that another area records.
    disagreement = Disagreement.objects.create(anchor=world.anchor, observed_on=date(2015, 5, 1))
    phone = Phone.objects.create(
        member=world.estate.member("viewer"), client_id=uuid4(), name="iPhone"
    )
    return {"phone_id": phone.pk, "disagreement_id": disagreement.pk}
