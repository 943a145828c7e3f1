"""同左, 前回同様 and 変化なし repeat the earlier survey's answer, whichever it was."""

import datetime
import re

from anchors_mgmt.tables import match_key
from anchors_mgmt.tables.sheets import Cell, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.dating import dating_of
from inspections.exchange.shapes.fields import Block, Field, having
from inspections.exchange.shapes.marks import about
from inspections.exchange.shapes.periods import EARLIER
from inspections.exchange.shapes.surveys import Sighting
from inspections.exchange.shapes.words import CHECK, GRADE, TEXT, folded

_TO_THE_LEFT = "同左|左(記に|[にと])?同じ?|←"
_AS_BEFORE = re.compile(
    rf"{_TO_THE_LEFT}|同前|(前回|前年度?|昨年度?)(調査|点検)?時?(と|に|から|より)?(同様|同じ|(どお|通)り)"
    "|((前回|前年度?|昨年度?)(調査|点検)?時?(と|から|より)?)?(特に)?(変化|変わり|変更|進[行展])は?[な無]し?"
    "|no change|unchanged|(same )?as before|same"
)


def is_repeat(cell: Cell) -> bool:
    return type(cell) is str and _AS_BEFORE.fullmatch(folded(cell).rstrip("。")) is not None


def with_repeats(block: Block, rows: list[Sighting]) -> list[Sighting]:
    """With no earlier answer in the table the words stay, and are not understood."""
    fields = having(block.fields, CHECK, "finding", GRADE, "note")
    if not any(is_repeat(cell) for field in fields for cell in field.values):
        return rows
    rows = [row._replace(cells=dict(row.cells)) for row in rows]
    datings = {field: dating_of(field, block, None) for field in fields}
    series: dict[object, dict[datetime.date, list[tuple[Sighting, Field]]]] = {}
    for row in rows:
        whose = [*row.identity.values(), *(row.cells[one] for one in having(row.cells, "part"))]
        for field in (field for field in fields if field in row.cells):
            key = field.words, field.anchor, *(match_key(cell_text(one.cell)) for one in whose)
            day = values.day_of(datings[field].day(row.cells).entry.cell) or datetime.date.min
            series.setdefault(key, {}).setdefault(day, []).append((row, field))
    for by_day in series.values():
        earlier: list[Cell] = []
        for _day, answers in sorted(by_day.items()):
            for row, field in answers:
                if is_repeat(row.cells[field].cell):
                    _repeat(row, field, earlier or _beside(row, field, fields))
            said = [row.cells[field].cell for row, field in answers]
            earlier = [cell for cell in said if not values.is_filler(cell)] or earlier
    return rows


def _beside(row: Sighting, field: Field, fields: list[Field]) -> list[Cell]:
    """前回 under another header or with no date; or for 同左, what is said of the part before."""
    last_time = [
        one
        for one in having(row.cells, TEXT, field.role)
        if (one.was_earlier or EARLIER in one.period.names) and one is not field
        if about(one.subject) == about(field.subject) and field.role != "note"
        if not values.is_figure(row.cells[one].cell)
    ]
    if len(last_time) == 1:
        return [row.cells[last_time[0]].cell]
    before = [one for one in fields if (one.column, one.role) == (field.column - 1, field.role)]
    is_meant = re.fullmatch(_TO_THE_LEFT, folded(row.cells[field].cell))
    return [row.cells[one].cell for one in before if is_meant and one in row.cells]


def _repeat(row: Sighting, field: Field, answers: list[Cell]) -> None:
    if answers:
        cell = "。".join(map(cell_text, answers)) if answers[1:] else answers[0]
        row.cells[field] = row.cells[field]._replace(cell=cell)
