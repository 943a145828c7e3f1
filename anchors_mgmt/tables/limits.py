"""How much one file may hold."""

from django.utils.translation import gettext as _

from .results import UnreadableFile

MEGABYTE = 1024 * 1024
MAX_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 200_000
MAX_CELLS = 12_000_000  # calamine allocates a sheet's whole rectangle, blank or not
HEADER_SEARCH_ROWS = 100
SPARE_ROWS = 1_000  # titles, headers and totals, before they can be told from data


def check_rows(count: int, spare: int = 0) -> None:
    if count > MAX_ROWS + spare:
        raise UnreadableFile(
            _("The file has more than %(limit)s rows. Split it into smaller files.")
            % {"limit": f"{MAX_ROWS:,}"}
        )


def check_bytes(count: int) -> None:
    if count > MAX_BYTES:
        raise UnreadableFile(
            _("The file is larger than %(limit)s MB. Split it into smaller files.")
            % {"limit": MAX_BYTES // MEGABYTE}
        )


def check_unpacked_bytes(count: int) -> None:
    if count > MAX_UNPACKED_BYTES:
        raise UnreadableFile(
            _("The workbook unpacks to more than %(limit)s MB. Split it into smaller files.")
            % {"limit": MAX_UNPACKED_BYTES // MEGABYTE}
        )


def check_cells(count: int, last_cell: str) -> None:
    if count > MAX_CELLS:
        raise UnreadableFile(
            _(
                "The file spans more than %(limit)s cells, as far as %(cell)s. "
                "Delete stray cells, or split the file."
            )
            % {"limit": f"{MAX_CELLS:,}", "cell": last_cell}
        )
