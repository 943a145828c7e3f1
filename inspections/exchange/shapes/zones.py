"""Sites whose anchors count from 1 in each row of the face, or in each zone."""

import re

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Table, match_key
from anchors_mgmt.tables.sheets import cell_text
from inspections.exchange.shapes.fields import Block, having
from inspections.exchange.shapes.words import TEXT

_ZONE = "工区|ブロック|区画|区域|エリア|zone|block|section"
_OF_ZONES = re.compile(rf"({_ZONE})(名|番号|no\.?)?")
_IN_A_TITLE = re.compile(rf"([a-z]|\d+|[上中下東西南北左右])[側部]? ?(?:{_ZONE})")


def settle_count_in_rows(block: Block) -> None:
    """Beside 段, a No. that starts again in each is the anchor's column."""
    rows, numbers = having(block.fields, "row"), having(block.fields, "number")
    if len(rows) != 1 or len(numbers) != 1 or "column" in block.roles or numbers[0].is_taught:
        return
    places = {
        one for one in zip(rows[0].cells(), numbers[0].cells(), strict=False) if "" not in one
    }
    is_counted = all(cell_text(number).isdecimal() for _row, number in places)
    is_one_site = all(len(one.values) == 1 for one in having(block.fields, "site"))
    if is_counted and is_one_site and len({number for _row, number in places}) < len(places):
        numbers[0].role = "column"


def refuse_shared_numbers(table: Table, block: Block, zones: dict[tuple[str, str], str]) -> None:
    """No.1 of A工区 and No.1 of B工区 must not become one anchor. `zones` gathers a file's."""
    columns = [one.column for one in having(block.fields, TEXT) if _OF_ZONES.fullmatch(one.words)]
    titled = next((found[0] for text in block.captions if (found := _IN_A_TITLE.search(text))), "")
    if not (columns or titled):
        return
    zone = titled
    for row in (row for row in table.rows if row.values.keys() >= {"site", "number"}):
        zone = " ".join(cell_text(row.cells[at]) for at in columns).strip() or zone
        first = zones.setdefault((row.values["site"], match_key(row.values["number"])), zone)
        if first and zone and _bare(first) != _bare(zone):
            cause = _("is also in “%(zone)s”; number them apart, as in A-1 and B-1")
            table.problems.append(table.problem(row, "number", cause % {"zone": first}))


def _bare(zone: str) -> str:
    return re.sub(f"第|{_ZONE}", "", match_key(zone))
