import argparse
from pathlib import Path

from django.utils import translation
from django.utils.translation import gettext as _

from anchors_mgmt.config.commands.records import add_organisation_option, on_records, operator_for
from anchors_mgmt.config.commands.remind import day
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.sites import sites_by_name
from anchors_mgmt.tables import match_key
from inspections.documents.reports import site_report
from inspections.filing.documents import inspection_report
from inspections.owner_forms.checks import read_form
from inspections.owner_forms.documents import filled_form


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", help="its name or its code")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", required=True)
    parser.add_argument("--lang", choices=["ja", "en"], default="ja")
    parser.add_argument("--form", type=Path, help="an Excel form to fill, in place of the PDF")
    parser.add_argument(
        "--inspection",
        type=day,
        metavar="YYYY-MM-DD",
        help="that inspection's report: as issued, or else a draft",
    )
    add_organisation_option(parser)


@on_records
def run(options: argparse.Namespace) -> None:
    site = sites_by_name(operator_for(options)).get(match_key(options.site))
    if site is None:
        raise Refusal(_("There is no site “%(name)s”.") % {"name": options.site})
    if options.form:
        _fill_form(options, site)
        return
    with translation.override(options.lang):
        on = options.inspection
        options.output.write_bytes(inspection_report(site, on) if on else site_report(site))


def _fill_form(options: argparse.Namespace, site: Site) -> None:
    if options.inspection:
        raise Refusal(_("A form shows the site as it stands. Give --form or --inspection."))
    with options.form.open("rb") as file:
        form = read_form(file)
    if options.output.exists() and options.output.samefile(options.form):
        raise Refusal(_("The filled form would replace the form itself. Choose another file."))
    options.output.write_bytes(filled_form(form, site, options.lang))
