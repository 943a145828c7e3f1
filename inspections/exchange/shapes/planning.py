"""From a sheet to blocks whose fields all have a role."""

import re
from collections.abc import Collection, Iterator
from copy import copy
from itertools import pairwise

from django.utils.translation import gettext as _

from anchors_mgmt.tables import match_key
from anchors_mgmt.tables.captions import picked_captions
from anchors_mgmt.tables.folding import fold_code
from anchors_mgmt.tables.notices import row_ranges
from anchors_mgmt.tables.records import Entry
from anchors_mgmt.tables.sheets import Sheet, cell_text
from inspections.exchange import questions
from inspections.exchange.columns import SITE
from inspections.exchange.shapes import values, words
from inspections.exchange.shapes.asides import tells_of_a_part
from inspections.exchange.shapes.blocks import Card, sheet_number
from inspections.exchange.shapes.continuing import continue_rows
from inspections.exchange.shapes.doubts import doubt_relative_forces, doubt_site_headings
from inspections.exchange.shapes.fields import Block, Cells, Field, having
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.loads import settle_loads
from inspections.exchange.shapes.periods import Period, split_period
from inspections.exchange.shapes.roles import assign_role, find_spec_by_value, raise_doubts
from inspections.exchange.shapes.shares import settle_shares
from inspections.exchange.shapes.tables import ledger_keys, settle_rivals
from inspections.exchange.shapes.twins import drop_twins
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    DOUBT,
    FORCE,
    GAUGE,
    LEDGER,
    LOAD,
    RAM_AREA,
    STEP,
    TEXT,
    folded,
)
from inspections.exchange.shapes.zones import settle_count_in_rows
from inspections.vocabulary.notes import Tone, tone_of
from inspections.vocabulary.wording import mentions_findings

# What a card says of the tables that are printed with it.
_OF_A_VISIT = {DATE, RAM_AREA, "inspector", "kind", "weather", "temperature_c", "test", "grip"}
_SHARED = _OF_A_VISIT | {"site", "number", "cell"}
_OF_THE_CURVE = {FORCE, "outcome", "highest_load_kn", "note", words.GRADE, TEXT}
_ANCHOR_IN_HEADER = re.compile(
    r"(?:no\.? ?)?([a-z]{0,4}-?\d+(?:[-_.]\d+)*[a-z]?|[a-z]-[a-z\d]+)", re.I
)
_OF_A_SENSOR = re.compile("ch|荷重計|ロードセル|センサ|cell|sensor", re.I)
_BESIDE_AN_ANCHOR = re.compile(
    r"\(.*?\)|\[.*?\]|[^\0-\x7f]+|\b(anchor|load|force|cell|temp\w*|kn|tf)\b", re.I
)


def plan_blocks(cards: list[Card], sheet: Sheet, intake: Intake) -> Iterator[Block]:
    before: Cells = {}
    for card in cards:
        for label in card.cells:
            assign_role(label, intake.meanings)
        find_spec_by_value(list(card.cells))
        _drop_page_number(card)
        card.cells = before = _inherited(before, card) | card.cells
        for block in card.blocks:
            block.shared = _copies(card.cells, _SHARED)
            _assign_roles(block, intake)
            if rows := continue_rows(block):
                note = _("These rows have no number, and go on with the anchor above: %(rows)s")
                intake.warnings.append(f"{sheet.name} {note % {'rows': row_ranges(rows)}}".strip())
            _plan(block, sheet, intake)
        doubt_site_headings(card.blocks, intake)
        if own := _card_block(card, sheet, intake, is_alone=len(cards) == 1):
            yield own
        yield from card.blocks


def _inherited(before: Cells, card: Card) -> Cells:
    """A card that names no site goes on with the last, and one that names neither with both."""
    own = {one.role for one in card.cells}
    roles = () if "site" in own else ("site",) if "number" in own else ("site", "number")
    return _copies(before, roles)


def _copies(cells: Cells, roles: Collection[str]) -> Cells:
    """Each block settles the roles of its own fields."""
    return {copy(one): entry for one, entry in cells.items() if one.role in roles}


def _drop_page_number(card: Card) -> None:
    numbers = having(card.cells, "number")
    is_listed = any(
        words.label_role(one.path[-1]) == "number" and one.words not in ("no", "no.")
        for block in card.blocks
        for one in block.fields
        if one.path
    )
    exact = [one for one in numbers if one.words.rstrip(".") not in ("no", "番号", "管理番号")]
    for one in numbers:
        if is_listed or one is not (exact or numbers)[0]:
            one.role = TEXT


def _card_block(card: Card, sheet: Sheet, intake: Intake, is_alone: bool) -> Block | None:
    """The card itself, where it is one anchor's. Else it is a title block."""
    cells = {one: entry for one, entry in card.cells.items() if entry.cell != ""}
    if any(map(_lists_anchors, card.blocks)):
        for block in card.blocks:
            block.shared |= _copies(cells, LEDGER)
        _warn_of_notes(cells, intake)
        return None
    for block in card.blocks:
        if GAUGE in block.roles:
            raise_doubts(list(cells))
            block.shared |= {one: cells.pop(one) for one in having(cells, *_OF_THE_CURVE)}
    _hand_on_remarks(cells, card.blocks)
    # The date of a card with tables is theirs too, and no fact about the anchor.
    shared = {one: cells.pop(one) for one in having(cells, *_OF_A_VISIT) if card.blocks}
    titles = card.titles or [line for block in card.blocks[:1] for line in block.titles]
    own = Block(sheet, list(cells), [cells], shared=shared, titles=titles)
    if not having(card.cells, "number"):
        named = sheet_number(sheet) if is_alone and not intake.choices.anchor else {}
        for block in (own, *card.blocks):
            block.shared |= named
        if not named and not intake.choices.anchor and not own.roles & {FORCE, CHECK}:
            return None
    _plan(own, sheet, intake)
    has_more = own.roles - _SHARED - {TEXT, "note"}
    return own if has_more or (not card.blocks and "number" in own.roles) else None


def _warn_of_notes(cells: Cells, intake: Intake) -> None:
    """In a title block, they are of no one anchor. Trouble with a number is asked about."""
    for entry in (cells[one] for one in having(cells, "note")):
        if entry.source and tone_of(str(entry.cell)) == Tone.TROUBLE:
            intake.warn_of_text(entry.source.row, entry.cell)
    for label in having(cells, "", TEXT, DOUBT, CHECK, "finding", words.GRADE):
        text, source = f"{label.title} {cell_text(cells[label].cell)}", cells[label].source
        if (
            source
            and not label.is_taught
            and re.search(r"\w-\d|no\.? ?\d", folded(text))
            and tells_of_a_part(text)
        ):
            intake.ask(questions.ROWS, f"{source.sheet}!{source.row}", (text,))


def _hand_on_remarks(cells: Cells, blocks: list[Block]) -> None:
    """A karte with no result of its own gives its remarks to its last table of them."""
    results = FORCE, CHECK, "finding"
    tables = [block for block in blocks if having(block.fields, *results)]
    if tables and not having(cells, *results):
        said = (cells[one] for one in having(cells, "note", words.GRADE))
        tables[-1].remarks = [entry._replace(cell=cell_text(entry.cell)) for entry in said]


def _lists_anchors(block: Block) -> bool:
    is_placed = {"row", "column"} <= block.roles
    return "number" in block.roles or is_placed or any(one.anchor for one in block.fields)


def _plan(block: Block, sheet: Sheet, intake: Intake) -> None:
    raise_doubts(block.fields, is_survey=_is_called_a_survey(block))
    settle_loads(block, intake.kind)
    settle_shares(block, intake.meanings)
    doubt_relative_forces(block)
    if block.having("site") or intake.choices.site:
        return
    # A table's own titles are left to the plain reader, which follows them down the sheet.
    if block.area and picked_captions(sheet.name, block.titles, SITE):
        return
    names_a_place = any(re.search("のり面|法面|斜面|地区|slope", text) for text in block.captions)
    titles = block.titles if names_a_place else [*sheet.lines[:1], *block.titles]
    titles = [line for line in titles if len(values.filled(line[1])) <= 2]
    picked = [one.cell for one in picked_captions(sheet.name, titles, SITE)]
    texts = [folded(cell) for _number, cells in titles for cell in cells] + [folded(sheet.name)]
    for name in picked or _known_site_in(texts, intake.site_names):
        block.shared[Field([], 0, list, "site")] = Entry(name)
        intake.notes.append(_("Site “%(site)s” was taken from a title.") % {"site": name})


def _is_called_a_survey(block: Block) -> bool:
    """By the date that is printed with it, or by its title."""
    if block.area and any(block.shared[one].cell != "" for one in having(block.shared, DATE)):
        return True
    if any(re.search("点検(結果|記録)|外観|目視", text) for text in block.captions):
        return True
    return not block.roles & LEDGER and any(
        re.search("荷重計|残存|リフトオフ|変状|異常|load.?cell|lift.?off", text)
        for text in block.captions
    )


def _known_site_in(captions: list[str], names: list[str]) -> list[str]:
    """As a word of its own: 東のり面 is not in 北東のり面, nor in 東のり面2."""
    found = [
        name
        for name in names
        for text in captions
        if len(name) > 2 and folded(name) in text
        if re.search(
            rf"(^|[ (【年度_]){re.escape(folded(name))}($|[)】_]| (?![a-z\d]\b)|の?[アリ点調荷残])",
            text,
        )
    ]
    return found[:1] if len(set(found)) == 1 else []


def _assign_roles(block: Block, intake: Intake) -> None:
    caption, keys = _caption(block), ledger_keys(block)
    for field in block.fields:
        if field.anchor and not field.path:
            field.path = [caption.upper()] if caption else []
        if not field.is_taught:
            assign_role(
                field, intake.meanings, _without_period(caption), keys.get(field.column, "")
            )
    drop_twins(block.fields)
    settle_rivals(block, keys)
    find_spec_by_value(block.fields)
    _settle_counter(block)
    settle_count_in_rows(block)
    if block.roles & {DATE, "part"} and not block.having("number") and not intake.choices.anchor:
        _find_anchors_across(block, intake)


def _caption(block: Block) -> str:
    """The title that says what was measured."""
    telling = (
        text
        for text in (words.STATED_FORCE.sub("", caption) for caption in block.captions)
        if words.FORCE_WORD.search(text)
        or words.LIFTOFF_WORD.search(text)
        or re.search("荷重計|外観", text)
        or mentions_findings(text[:30])
    )
    return next((text for text in telling if text[0] not in "※*注"), "")


def _without_period(text: str) -> str:
    return split_period(text)[1].replace("荷重計", "荷重計 荷重 ")


def _settle_counter(block: Block) -> None:
    """Beside a jack's or a logger's readings, No. counts them."""
    for field in having(block.fields, "number"):
        cells = [cell for cell in field.cells() if cell != ""]
        counts = [size for cell in cells[:200] if (size := values.figure(cell)) is not None]
        rises = counts[1:] and all(one < after for one, after in pairwise(counts))
        if field.is_taught or not rises or field.words.rstrip(".") not in ("no", "番号", "#", "id"):
            continue
        dates = having(block.fields, DATE)
        is_series = (
            any(len(one.values) * 2 > len(cells) for one in dates) and FORCE not in block.roles
        )
        is_series = is_series and not block.roles & {CHECK, "finding", *LEDGER}
        is_curve = GAUGE in block.roles and FORCE not in block.roles
        if is_series or is_curve or having(block.shared, "number"):
            field.role = STEP
        elif len(having(block.fields, "number")) > 1:
            field.role = TEXT


def _find_anchors_across(block: Block, intake: Intake) -> None:
    """A column for each anchor, under a column of dates or times."""
    channels = {match_key(name): number for name, number in intake.choices.channels.items()}
    for field in having(block.fields, "", DOUBT, LOAD, FORCE, "temperature_c"):
        names = [name for text in field.path if (name := _anchor_in(text))]
        given = [channels[key] for text in field.path if (key := match_key(text)) in channels]
        if not (given or names):
            continue
        field.anchor = (given or sorted(names, key=lambda name: bool(_OF_A_SENSOR.match(name))))[0]
        field.period, intake.has_channels = Period(), intake.has_channels or bool(given)
        is_force = words.is_unit_of(field.unit, "kN") or not field.unit
        if words.is_unit_of(field.unit, "℃") or re.search("温|temp", field.words):
            field.role = "temperature_c"
        elif not field.anchor or not is_force:
            field.role = TEXT
        elif "part" in block.roles or values.mostly(field.values, values.is_verdict):
            field.role = "finding" if "part" in block.roles else DOUBT
        elif field.role in ("", DOUBT):
            is_liftoff = any(map(words.LIFTOFF_WORD.search, block.captions))
            field.role = FORCE if is_liftoff else LOAD


def _anchor_in(text: str) -> str:
    rest = _BESIDE_AN_ANCHOR.sub(" ", fold_code(text).replace("_", " ")).strip()
    is_dated = values.is_period(text) and len(folded(text)) > 3
    found = None if is_dated else _ANCHOR_IN_HEADER.fullmatch(rest)
    if found and found[1].isdecimal() and _OF_A_SENSOR.search(text):
        return text  # 荷重計No.1 is a cell's number, and finds no anchor until it is given one
    return found[1] if found else ""
