"""Rows and columns of the face that have names: 上段, A, 第3段. Row 1 is at the bottom."""

import re
import unicodedata
from collections import defaultdict

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables.sheets import cell_text
from inspections.exchange.report import Report

_NAME = re.compile(r"(?:第|no\.?|row|tier)? ?(.+?) ?(?:[段列]目?)?")
_SYSTEMS = {
    "kanji": dict(zip("一二三四五六七八九十", range(1, 11), strict=True)),
    "letters": dict(zip("abcdefghijklmnopqrstuvw", range(1, 24), strict=True)),  # X is a cross
    "heights": {
        "下": 1,
        "中": 2,
        "上": 3,
        "lower": 1,
        "middle": 2,
        "upper": 3,
        "bottom": 1,
        "top": 3,
    },
}


def place_number(text: str) -> int | None:
    name = _name(text)
    if name.isdecimal():
        return int(name[:10])
    return next((names[name] for names in _SYSTEMS.values() if name in names), None)


def check_named_rows(report: Report) -> None:
    """Names of two kinds in one site have no order, and two rows would become one."""
    by_site: dict[str, dict[str, int]] = defaultdict(dict)
    for row in report.table.rows:
        if "row" in row.values and (place := row.places.get("row")):
            systems = by_site[row.values["site"]]
            is_new = (system := _system(row.cells[place.index])) not in systems
            systems.setdefault(system, row.number)
            if is_new and len(systems) > 1:
                message = _(
                    "Row %(row)s names this site's rows in another way, so their order is unknown. "
                    "Number them from 1 at the bottom."
                )
                report.refuse(row, [Fault(message % {"row": min(systems.values())}, "row")])
    used = {system for systems in by_site.values() for system in systems}
    if "letters" in used:
        report.warnings.append(_("Row A was read as row 1, at the bottom of the face, and so on."))
    if "heights" in used:
        report.table.notes.append(_("The lower, middle and upper rows were read as 1, 2 and 3."))


def _system(cell: object) -> str:
    name = _name(cell_text(cell)) if isinstance(cell, str) else ""
    return next((key for key in ("letters", "heights") if name in _SYSTEMS[key]), "numbers")


def _name(text: str) -> str:
    found = _NAME.fullmatch(unicodedata.normalize("NFKC", text).casefold().strip())
    return found[1] if found else ""
