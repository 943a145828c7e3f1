"""Whose load a column holds: a jack's, a load cell's or a lift-off's."""

import datetime
import re

from anchors_mgmt.tables.sheets import Cell
from inspections.exchange.shapes.fields import Block, Field, having
from inspections.exchange.shapes.roles import is_converted
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    DOUBT,
    FORCE,
    FORCE_WORD,
    GAUGE,
    LIFTOFF_WORD,
    LOAD,
    PRESSURE,
    READING,
    TEXT,
    folded,
    force_role,
    is_pressure,
    known_key,
)

MOST_SURVEYS = 12  # an anchor with more dates than this is read by a cell, and not by a jack

_OF_A_CELL = re.compile("荷重計|ロードセル|センサ|ロガー|load.?cell|sensor|logger")
_OF_A_SERIES = re.compile("計測|観測|日時|measured|time")
_OF_A_JACK = re.compile("試験|調査|点検|test|survey|inspect")
_NOT_A_TRAVEL = re.compile("増分|増加|差|除荷|戻り|残留|弾性|塑性|理論|計算|increment|unload|theor")


def settle_loads(block: Block, kind: str) -> None:
    _settle_gauges(block)
    is_tabled = len(block.rows) != 1
    if GAUGE in block.roles and block.roles & {LOAD, PRESSURE} and is_tabled:
        _settle_curve(block)
        return
    settled = dict.fromkeys(having(block.fields, GAUGE), TEXT)
    settled |= {field: _role_of_pressure(field, block) for field in having(block.fields, PRESSURE)}
    settled |= {
        field: _role_of_load(field, block, kind) for field in having(block.fields, LOAD, FORCE)
    }
    for field, role in settled.items():
        field.role = role
    if not block.roles & {FORCE, "outcome", "readings"}:
        for field in having(block.fields, "highest_load_kn"):
            field.role = DOUBT if field.values else TEXT


def _role_of_pressure(field: Field, block: Block) -> str:
    """Outside a curve, リフトオフ圧力 is the result itself, unless that is in kN beside it."""
    if not field.values or is_converted(field, having(block.fields, FORCE)):
        return TEXT
    if is_pressure(field.unit) and force_role(field.words) == FORCE:
        return FORCE
    return TEXT if FORCE in block.roles else DOUBT


def _settle_gauges(block: Block) -> None:
    for field in having(block.fields, GAUGE):
        if _NOT_A_TRAVEL.search(field.words):
            field.role = TEXT
    if block.roles & {LOAD, PRESSURE} and GAUGE not in block.roles:
        for field in having(block.fields, TEXT, DOUBT):
            if field.unit.endswith("mm") and re.search("読み|左|右|平均|移動", field.words):
                field.role = GAUGE


def _settle_curve(block: Block) -> None:
    """One load and its gauges. Any further load may be another test's."""
    for role in (LOAD, PRESSURE):
        filled = [one for one in having(block.fields, role) if one.values]
        for field in having(block.fields, role) if filled else ():
            if field is not filled[0]:
                is_other_test = field.values and field.unit == filled[0].unit
                field.role = DOUBT if is_other_test else TEXT
    gauges = having(block.fields, GAUGE)
    for field in gauges:
        if field.period.names != gauges[0].period.names:
            field.role = DOUBT


def _role_of_load(field: Field, block: Block, kind: str) -> str:
    dates = block.having(DATE)
    if LIFTOFF_WORD.search(field.words):
        return FORCE
    is_of_cell = any(_OF_A_CELL.search(text) for text in (field.words, *block.captions[:3]))
    if _OF_A_CELL.search(field.words) or kind == "loadcells":
        return READING
    if field.role == FORCE:
        is_series = is_of_cell or _has_times(block) or _has_many_dates(block)
        is_by_jack = kind == "liftoffs" or any(_OF_A_JACK.search(one.words) for one in dates)
        return READING if is_series and not is_by_jack else FORCE
    is_survey = field.period or any(_OF_A_JACK.search(one.words) for one in dates)
    is_survey = is_survey or CHECK in block.roles
    is_survey = is_survey or ("実測" in field.words and "number" in block.roles)
    is_by_jack = _names_liftoffs(block) and not _has_times(block)
    is_survey = is_survey or bool(dates and is_by_jack)
    is_named = FORCE_WORD.search(field.words) or known_key(field.words) or field.anchor
    is_logged = dates and (is_named or _has_times(block)) and not is_survey and kind != "liftoffs"
    is_logged = is_logged and not _is_no_series(block, dates)
    if is_of_cell or "cell" in block.roles or is_logged:
        return DOUBT if FORCE in block.roles and not is_of_cell else READING
    if field.is_taught:
        return READING
    has_rival = any(one.period.names == field.period.names for one in having(block.fields, FORCE))
    is_of_tendon = re.search("(緊張|アンカー|張り?)力|tension", field.words) or field.period
    is_said = is_of_tendon or _names_liftoffs(block)
    is_liftoff = is_survey and is_said and not has_rival and not _repeats_a_test(block)
    return FORCE if is_liftoff else DOUBT if field.values else TEXT


def _names_liftoffs(block: Block) -> bool:
    """In a title, or in a column that says what was done."""
    done = (
        folded(cell)
        for one in having(block.fields, TEXT, "test", "kind")
        for cell in one.values[:9]
    )
    return any(map(LIFTOFF_WORD.search, (*block.captions, *done)))


def _is_no_series(block: Block, dates: list[Field]) -> bool:
    """A row for each anchor, or rows with findings: only a word for measuring makes it a cell's."""
    if _has_times(block) or any(_OF_A_SERIES.search(one.words) for one in dates):
        return False
    numbers = [cell for one in having(block.fields, "number") for cell in one.cells() if cell != ""]
    return 0 < len(numbers) == len(set(numbers)) or "finding" in block.roles


def _repeats_a_test(block: Block) -> bool:
    """Several loads for one anchor and day are a jack's, beside a gauge that we do not know."""
    keys = having(block.fields, "site", "number", "row", "column", DATE)
    if not keys:
        return len(block.rows) != 1
    rows = [row for row in zip(*(one.cells() for one in keys), strict=False) if all(row)]
    return len(set(rows)) * 2 < len(rows)


def _has_times(block: Block) -> bool:
    dates = having(block.fields, DATE)
    return bool(block.roles & {"time", "cell"}) or any(
        _has_time(cell) for field in dates for cell in field.values[:60]
    )


def _has_time(cell: Cell) -> bool:
    if isinstance(cell, datetime.datetime):
        return cell.time() != datetime.time()
    return isinstance(cell, str) and re.search(r"\d[:時]", folded(cell)) is not None


def _has_many_dates(block: Block) -> bool:
    anchors = max((len(field.values) for field in having(block.fields, "number")), default=1)
    return any(len(field.values) > MOST_SURVEYS * anchors for field in having(block.fields, DATE))
