"""Columns of a load cell's raw gauges: in hertz, digits or microstrain."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Column, Mapping, UnreadableFile, match_key, select_as
from anchors_mgmt.tables.headers import top_rows
from anchors_mgmt.tables.implied import fill_in
from anchors_mgmt.tables.mapping import propose
from anchors_mgmt.tables.sheets import Sheet
from anchors_mgmt.tables.units import factor
from anchors_mgmt.tables.vocabulary import split_unit
from calc_core.maintenance.gauges import DIGITS, HERTZ, STRAIN
from inspections.exchange import questions
from inspections.exchange.columns import LOADCELL_COLUMNS, NUMBER, SITE
from inspections.exchange.importers import AUTO
from inspections.exchange.shapes.intake import Intake

_UNITS = {
    HERTZ: "hz|hertz|ヘルツ",
    DIGITS: "digits?|b-?units?|デ[ィ]?ジット",
    STRAIN: "[μu](?:ε|e|s|st|strain)?|micro-?strain|マイクロストレイン|[×x]?10\\^?-6",
}
_QUANTITIES = {
    HERTZ: "freq(?:uency)?|周波数|振動数",
    DIGITS: "digits?",
    STRAIN: "strain|ひずみ|歪み?",
}
_ANY_UNIT, _ANY_QUANTITY = ("|".join(words.values()) for words in (_UNITS, _QUANTITIES))
_HEADER = re.compile(
    rf"(?P<name>(?:g|gau?ge|ゲージ|vw|指示値|{_ANY_QUANTITY})[-_.#]?\d{{0,2}}|ch[-_.]?\d\d?(?=\D))"
    rf"(?:[(\[_]?(?P<unit>{_ANY_UNIT})[)\]]?)?"
)


class Gauge(NamedTuple):
    name: str
    unit: str


def raw_unit(name: str, unit: str) -> str:
    """Of a logger's channel, by its unit or else its name. "" for any other."""
    for raw, words in _UNITS.items():
        by_name = not unit and re.search(_QUANTITIES[raw], match_key(name))
        if by_name or re.fullmatch(words, match_key(unit)):
            return raw
    return ""


def one_unit(units: Iterable[str]) -> str:
    if len(distinct := set(units)) > 1:
        raise UnreadableFile(_("The gauges of one load cell must be in one unit."))
    return distinct.pop()


def read_gauge_table(sheet: Sheet, intake: Intake) -> bool:
    """False unless it has a time, a column for each gauge of one cell, and no force."""
    if sheet.hidden or intake.choices.rows_left_out(sheet.name, intake.place(sheet.name)) != []:
        return False
    if not any(_gauge(title) for titles in top_rows(sheet.lines) for title in titles):
        return False
    columns = [replace(one, required=one.key == "measured_at") for one in LOADCELL_COLUMNS]
    mapping = propose(sheet, columns, None)
    if "measured_at" not in mapping.keys:
        mapping = replace(
            mapping, keys=[{"time": "measured_at"}.get(it, it) for it in mapping.keys]
        )
    gauges = {at: gauge for at, title in enumerate(mapping.titles) if (gauge := _gauge(title))}
    if not _is_of_one_cell(mapping, gauges, intake.kind):
        return False
    columns += [Column(f"#{at}", "", "", "number", gaps=True) for at in gauges]
    keys = [f"#{at}" if at in gauges else key for at, key in enumerate(mapping.keys)]
    table = select_as([sheet], columns, replace(mapping, keys=keys)).read(intake.progress)
    unit = one_unit(gauge.unit for gauge in gauges.values())
    for row in table.rows:
        values = {gauge.name: row.values.pop(f"#{at}", None) for at, gauge in gauges.items()}
        row.values |= {"gauges": values, "unit": unit}
    for column, question in ((SITE, questions.SITE), (NUMBER, questions.ANCHOR)):
        if given := intake.choices.for_every_row.get(column.key):
            fill_in(table, column, given)
        if any(column.key not in row.values for row in table.rows):
            intake.ask(question, sheet.name)
    intake.add("loadcells", table)
    return True


def _gauge(title: str) -> Gauge | None:
    if not (found := _HEADER.fullmatch(match_key(title))):
        return None
    return Gauge(found["name"], raw_unit(found["name"], found["unit"] or ""))


def _is_of_one_cell(mapping: Mapping, gauges: dict[int, Gauge], kind: str) -> bool:
    units = [split_unit(title)[1] for title in mapping.titles]
    has_force = "force_kn" in mapping.keys or any(unit and factor(unit, "kN") for unit in units)
    # With no unit, they may be the dial gauges of a jack.
    others = [title for at, title in enumerate(mapping.titles) if title and not mapping.keys[at]]
    is_raw = kind != AUTO or all(it.unit for it in gauges.values()) or len(others) == len(gauges)
    is_named_once = 0 < len(gauges) == len({gauge.name for gauge in gauges.values()})
    return "measured_at" in mapping.keys and is_raw and is_named_once and not has_force
