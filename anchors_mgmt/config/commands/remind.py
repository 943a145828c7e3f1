import argparse
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.config.commands.records import on_records, operator_for
from anchors_mgmt.refusal import Refusal
from inspections.models import Notice
from inspections.reminders.tasks import sweep


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--today", type=day, metavar="YYYY-MM-DD")
    parser.add_argument("--org", metavar="NAME", help="by default every organisation, as beat does")


def day(text: str) -> date:
    return date.fromisoformat(text)


@on_records
def run(options: argparse.Namespace) -> None:
    chosen = [operator_for(options).organisation] if options.org else Organisation.objects.all()
    started = timezone.now()
    deliveries = [sweep(options.today or timezone.localdate(), each) for each in chosen]
    print(_("Mails sent: %(count)s.") % {"count": sum(each.sent for each in deliveries)})
    failed = Notice.objects.filter(member__organisation__in=chosen).exclude(failure="")
    failed = failed.exclude(finished_at__lt=started).select_related("member")
    faults = dict.fromkeys(f"{notice.member.email}: {notice.failure}" for notice in failed)
    if kept := sum(each.kept for each in deliveries):
        raise Refusal(*faults, _("Mails kept for the next try: %(count)s.") % {"count": kept})
    if faults:
        raise Refusal(*faults, _("These mails were given up. System health can send them again."))
