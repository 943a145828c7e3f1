"""The demo organisation: every app's made-up records, and an account of each role."""

import secrets

from django.db import transaction

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Organisation, Role
from anchors_mgmt.accounts.writes import create_organisation, save_member, set_password
from inspections.demo.estate import build_estate
from inspections.planning.demo import add_planning
from lcc.demo import add_costs

DEMO_NAME = "デモ道路事務所（架空） Demo, made up"
DEMO_EMAILS = {role: f"{role}@demo.example" for role in reversed(Role.values)}


@transaction.atomic
def prepare_demo() -> str:
    """Builds the estate if it is not there, and gives its accounts a new password."""
    organisation = Organisation.objects.filter(is_demo=True).first()
    if organisation is None:
        organisation = create_organisation(DEMO_NAME, is_demo=True)
        for add in (build_estate, add_planning, add_costs):
            add(Actor.operator(organisation))
    actor, password = Actor.operator(organisation), secrets.token_hex(8)
    for role, email in DEMO_EMAILS.items():
        member = organisation.members.filter(email=email).first()
        set_password(actor, member or save_member(actor, {"email": email, "role": role}), password)
    return password
