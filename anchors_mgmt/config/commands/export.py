import argparse
import sys
from pathlib import Path

from django.http import QueryDict
from django.utils.translation import gettext as _

from anchors_mgmt.config.commands.records import add_organisation_option, on_records, operator_for
from anchors_mgmt.refusal import Refusal
from inspections.events.exporting import EXPOSURES
from inspections.exchange.exporting import FORMATS
from inspections.exchange.kinds import EXPORTS

KINDS = EXPORTS | {"exposures": EXPOSURES}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("--format", choices=FORMATS, help="by default FILE's own, else csv")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE")
    parser.add_argument("--lang", choices=["ja", "en"], help="names instead of keys and codes")
    add_organisation_option(parser)


@on_records
def run(options: argparse.Namespace) -> None:
    suffix = options.output.suffix.lower().lstrip(".") if options.output else ""
    if suffix == "xls" and not options.format:
        raise Refusal(_("Workbooks are written as XLSX. End the file's name in .xlsx."))
    file_format = options.format or (suffix if suffix in FORMATS else "csv")
    if file_format == "xlsx" and not options.output and sys.stdout.isatty():
        raise Refusal(_("Name a file for the workbook with -o."))
    export = KINDS[options.kind]
    everything = export.pick(QueryDict(), operator_for(options))
    content = export.write(everything, file_format, options.lang)
    if options.output:
        options.output.write_bytes(content)
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
