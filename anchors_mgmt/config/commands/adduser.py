import argparse

from django.db import transaction
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import two_step
from anchors_mgmt.accounts.mail import password_link
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.accounts.writes import save_member
from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.config.commands.records import add_organisation_option, on_records, operator_for


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email")
    parser.add_argument("--role", choices=Role.values, required=True)
    parser.add_argument("--name")
    parser.add_argument("--lang", choices=["ja", "en"], help="of their pages and mails")
    parser.add_argument("--token", action="store_true", help="print an API token as the last line")
    parser.add_argument(
        "--no-two-step", action="store_true", help="turn off their two-step sign-in"
    )
    add_organisation_option(parser)


@on_records
def run(options: argparse.Namespace) -> None:
    """Run again for a member, it sets their role and gives a new link."""
    given = {"email": options.email, "role": options.role}
    given |= {"name": options.name, "language": options.lang}
    with transaction.atomic():
        actor = operator_for(options)
        existing = actor.organisation.members.filter(email=options.email.lower()).first()
        values = {name: value for name, value in given.items() if value is not None}
        member = save_member(actor, values, existing)
        if options.no_two_step:
            two_step.turn_off(actor, member)
        token = options.token and issue_token(actor, member, "karte adduser")
    message = _("%(email)s can choose a password within three days at %(link)s")
    print(message % {"email": member.email, "link": password_link(member)})
    if token:
        print(token)
