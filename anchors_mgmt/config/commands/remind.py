import argparse
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.config.commands.records import on_records, operator_for
from anchors_mgmt.refusal import Refusal
from inspections.reminders.tasks import sweep


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--today", type=day, metavar="YYYY-MM-DD")
    parser.add_argument("--org", metavar="NAME", help="by default every organisation, as beat does")


def day(text: str) -> date:
    return date.fromisoformat(text)


@on_records
def run(options: argparse.Namespace) -> None:
    chosen = [operator_for(options).organisation] if options.org else Organisation.objects.all()
    deliveries = [sweep(options.today or timezone.localdate(), each) for each in chosen]
    print(_("Mails sent: %(count)s.") % {"count": sum(each.sent for each in deliveries)})
    if kept := sum(each.kept for each in deliveries):
        raise Refusal(_("Mails kept for the next sweep: %(count)s.") % {"count": kept})
