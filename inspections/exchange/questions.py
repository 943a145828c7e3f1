"""What an import must ask, because no cell says it."""

import re
from shlex import quote
from typing import NamedTuple

from django.utils.translation import gettext as _

SITE, ANCHOR, DATE, RAM_AREA, CIRCLE = "site", "anchor", "date", "ram_area_cm2", "circle"
COLUMN, SHEET, ROWS = "column", "sheet", "rows"
SECOND_LINES, WORD, UNIT, HEADING = "second_lines", "word", "unit", "heading"

_AFTER_WORK = re.compile("(再緊張|再定着|調整|除荷|緩和)(?!前)|re-?tension", re.IGNORECASE)


class Question(NamedTuple):
    about: str
    subject: str = ""  # a column's header, or else the sheet
    samples: tuple[str, ...] = ()

    def __str__(self) -> str:
        text = _wordings()[self.about] % {"name": self.subject, "samples": ", ".join(self.samples)}
        if self.about == COLUMN and _AFTER_WORK.search(self.subject):
            text += " " + _(
                "A force after re-tensioning is no test: keep it as text, and then record the work."
            )
        if self.about == COLUMN and re.search("本数|strands", self.subject):
            text += " " + _("If strands are broken, also write テンドン破断 in that anchor's 備考.")
        if self.about == SHEET and not self.subject and self.samples:
            # Text in another country's code page may pass for Japanese.
            message = _("It starts with “%(text)s”. If that is garbled, save it as CSV UTF-8.")
            text += " " + message % {"text": self.samples[0]}
        if not self.subject or self.about in (COLUMN, ROWS, SECOND_LINES, WORD, UNIT, HEADING):
            return text
        return f"{self.subject}: {text}"

    @property
    def option(self) -> str:
        """How the command is given the answer."""
        meanings = "liftoff_force_kn, force_kn, tested_on, finding, cap, defect, note, text, …"
        if re.search("設計|初期|定着|design|lock", self.subject, re.IGNORECASE):
            meanings = "design_force_kn, lockoff_force_kn, text, …"
        if re.search(r"[率比%％]|割合|ratio|percent", f"{self.subject}{self.samples}"):
            meanings = "percent_of_design, percent_of_lockoff, text, …"
        if self.about == SHEET and not self.subject:
            return "--column HEADER=MEANING"
        column = f"--column {quote(f'{self.subject}=MEANING')}"
        return {
            SITE: "--site SITE",
            ANCHOR: "--anchor NUMBER",
            DATE: "--date YYYY-MM-DD",
            RAM_AREA: "--ram-area CM2",
            CIRCLE: "--circle trouble | --circle fine",
            WORD: f"--word {quote(f'{self.subject}=none')}",
            COLUMN: f"{column} ({meanings})",
            UNIT: f"{column} (design_force_kn, liftoff_force_kn)",
        }.get(self.about, f"--leave-out {quote(self.subject)}")


def _wordings() -> dict[str, str]:
    caution = " " + _(
        "What is left out is not assessed, so first write whatever it says of an anchor "
        "in that anchor's row of a table."
    )
    return {
        SITE: _("No cell names the site."),
        ANCHOR: _("No cell names the anchor.")
        + " "
        + _("If a column does, see that アンカー番号 stands right over it."),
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
        HEADING: _(
            "Row %(name)s may name another site (%(samples)s). If so, write 箇所名： before it."
        ),
        UNIT: _(
            "Column “%(name)s” has no unit, and its figures (%(samples)s) are small for kN. "
            "If they are in tf, write (tf) in its header. If they are in kN, say what it holds."
        ),
        WORD: _(
            "“%(name)s” fills most cells under the defects, and is not understood. If it means "
            "that nothing was found, say so. If not, write 有 or 無 in its place."
        ),
        SECOND_LINES: _(
            "Rows %(name)s give an anchor a second figure for the same survey. Say what each line "
            "holds in a column beside the number, such as 残存引張力(kN) and 残存率(%%), "
            "or give a second test its own date."
        ),
        SHEET: _(
            "It may hold forces or findings, but no header or label was found that says which "
            "anchor they are of. Head the columns, as in アンカー番号, 試験日, 残存引張力(kN), or "
            "put each label to the left of its value or above it."
        )
        + caution,
        ROWS: _("Rows %(name)s belong to no table, but may hold forces or findings (%(samples)s).")
        + caution,
    }
