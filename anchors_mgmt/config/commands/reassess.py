import argparse

from django.utils.translation import gettext as _

from anchors_mgmt.config.commands.records import add_organisation_option, on_records, operator_for
from inspections.assessment.sweep import hand_out, mark_outdated, reassess_outdated
from inspections.models import SiteStatus


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_organisation_option(parser)


@on_records
def run(options: argparse.Namespace) -> None:
    count = mark_outdated(SiteStatus.objects.seen_by(operator_for(options)))
    hand_out()
    reassess_outdated()
    print(_("Sites assessed again: %(count)s.") % {"count": count})
