"""What an import must ask, because no cell says it."""

import re
from shlex import quote
from typing import NamedTuple

from django.utils.translation import gettext as _

SITE, ANCHOR, DATE, RAM_AREA, CIRCLE = "site", "anchor", "date", "ram_area_cm2", "circle"
COLUMN, SHEET, ROWS = "column", "sheet", "rows"


class Question(NamedTuple):
    about: str
    subject: str = ""  # a column's header, or else the sheet
    samples: tuple[str, ...] = ()

    def __str__(self) -> str:
        text = _wordings()[self.about] % {"name": self.subject, "samples": ", ".join(self.samples)}
        if not self.subject or self.about in (COLUMN, ROWS):
            return text
        return f"{self.subject}: {text}"

    @property
    def option(self) -> str:
        """How the command is given the answer."""
        meanings = "liftoff_force_kn, force_kn, tested_on, finding, cap, defect, note, text, …"
        if re.search(r"[率比%％]|割合|ratio|percent", f"{self.subject}{self.samples}"):
            meanings = "percent_of_design, percent_of_lockoff, text, …"
        if self.about == SHEET and not self.subject:
            return "--column HEADER=MEANING"
        return {
            SITE: "--site SITE",
            ANCHOR: "--anchor NUMBER",
            DATE: "--date YYYY-MM-DD",
            RAM_AREA: "--ram-area CM2",
            CIRCLE: "--circle trouble | --circle fine",
            COLUMN: f"--column {quote(f'{self.subject}=MEANING')} ({meanings})",
        }.get(self.about, f"--leave-out {quote(self.subject)}")


def _wordings() -> dict[str, str]:
    caution = " " + _(
        "What is left out is not assessed, so first write whatever it says of an anchor "
        "in that anchor's row of a table."
    )
    return {
        SITE: _("No cell names the site."),
        ANCHOR: _("No cell names the anchor."),
        DATE: _("No cell gives the date of these forces or findings."),
        RAM_AREA: _(
            "The loads are pressures, and no cell gives the jack's ram area with its unit."
        ),
        CIRCLE: _(
            "Under a defect, ○ may mean that it was found or that all is fine, "
            "and no legend says which."
        ),
        COLUMN: _(
            "Column “%(name)s” may hold forces, findings, dates or a position (%(samples)s). "
            "What is it?"
        ),
        SHEET: _("It may hold forces or findings, but its layout is not understood.") + caution,
        ROWS: _("Rows %(name)s belong to no table, but may hold forces or findings (%(samples)s).")
        + caution,
    }
