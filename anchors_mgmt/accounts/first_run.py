"""Creating the first owner from the browser."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import writes
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Organisation, Role, Route
from anchors_mgmt.refusal import Refusal


def lacks_owner() -> bool:
    return not Member.objects.filter(role=Role.OWNER, organisation__is_demo=False).exists()


def is_open_to(address: str | None) -> bool:
    """Behind a proxy every visitor seems local, so a published server never offers the form."""
    is_published = settings.KARTE_PUBLIC_URL or not settings.KARTE_ON_LOOPBACK
    return address in ("127.0.0.1", "::1") and not is_published


def waiting_organisation() -> Organisation | None:
    """The one that a command made before anyone signed in."""
    return Organisation.objects.filter(is_demo=False).order_by("pk").first()


@transaction.atomic
def create_first_owner(organisation_name: str, values: Mapping[str, Any], password: str) -> Member:
    if not lacks_owner():
        raise Refusal(_("An owner already exists. Sign in instead."))
    named = Organisation.objects.filter(is_demo=False, name=organisation_name).first()
    organisation = named or waiting_organisation()
    organisation = organisation or writes.create_organisation(organisation_name, Route.PAGE)
    actor = Actor.operator(organisation, Route.PAGE)
    writes.update_organisation(actor, {"name": organisation_name})
    owner = writes.save_member(actor, {**values, "role": Role.OWNER})
    writes.set_password(actor, owner, password)
    return owner
