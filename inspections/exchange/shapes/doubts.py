"""Doubts about a block as a whole, where each of its columns would pass by itself."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from anchors_mgmt.tables.folding import fold_name
from anchors_mgmt.tables.layout import states_no_unit
from anchors_mgmt.tables.marks import DITTO_MARKS
from anchors_mgmt.tables.sheets import Cell, cell_text
from anchors_mgmt.tables.units import factor
from inspections.exchange import questions
from inspections.exchange.shapes import values
from inspections.exchange.shapes.choosing import AGREES
from inspections.exchange.shapes.fields import Block, Field, having
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.legends import mark_key
from inspections.exchange.shapes.marks import about
from inspections.exchange.shapes.repeats import is_repeat
from inspections.exchange.shapes.values import cell_at
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    DOUBT,
    FORCE,
    GAUGE,
    IDENTITY,
    READING,
    TEXT,
    UNIT,
    folded,
)
from inspections.exchange.titles import site_in_title
from inspections.vocabulary.notes import tone_of
from inspections.vocabulary.stems import tokens_of
from inspections.vocabulary.wording import mentions_findings

LEAST_USUAL_KN = 100

_A_CHANGE = re.compile(r"(変[化動]|増[減加]|低下|減少)[量値率分]|増分|差分|\bchange in")
_A_RATIO = re.compile(r"[比率]($|[ (の一])|\(%\)|単位.?%|\b(ratio|percent)")


def doubt_relative_forces(block: Block) -> None:
    """Under 変化量 or 設計荷重比, columns that only an anchor or a date heads hold no forces."""
    titles = [text for text in block.captions if text[0] not in "※*注"]
    if any(_A_CHANGE.search(one) or (_A_RATIO.search(one) and "kn" not in one) for one in titles):
        for field in having(block.fields, FORCE, READING):
            is_bare = not field.levels or field.anchor or field.words in " ".join(titles)
            if is_bare and not field.is_taught and not _names_a_force(field):
                field.role = DOUBT


def _names_a_force(field: Field) -> bool:
    return any(re.search("荷重|力|load|force", folded(text)) for text in field.path)


def doubt_second_lines(block: Block, intake: Intake) -> None:
    """A second figure under an anchor's force for the same survey is seldom a force."""
    forces = [one for one in having(block.fields, FORCE) if one.period]
    keys = having(block.fields, *IDENTITY, DATE)
    if not block.area or not forces or not keys or GAUGE in block.roles:
        return
    lines, doubtful = block.sheet.lines, []
    for (_last, above), (row, cells) in pairwise(lines[block.area.body :]):
        is_same = all(
            (cell := cell_at(cells, one.column)) in ("", cell_at(above, one.column))
            or cell in DITTO_MARKS
            for one in keys
        )
        own = {one: cell for one in forces if (cell := cell_at(cells, one.column)) != ""}
        if not is_same or not any(cell_at(cells, one.column) for one in keys):
            continue
        if any(_differ(cell, cell_at(above, one.column)) for one, cell in own.items()):
            doubtful.append(row)
    if doubtful:
        intake.ask(questions.SECOND_LINES, f"{block.sheet.name}!{','.join(map(str, doubtful))}")


def _differ(cell: Cell, above: Cell) -> bool:
    return cell != above and values.is_figure(cell) and values.is_figure(above)


def doubt_site_headings(blocks: list[Block], intake: Intake) -> None:
    """After a table that is labelled with one site, a heading may name the next."""
    for order, block in enumerate(blocks):
        sites = [
            cell_text(block.shared[one].cell) for one in having(block.shared, "site") if one.path
        ]
        body = block.sheet.lines[block.area.body + 1 :] if block.area else []
        if not sites or "site" in block.roles:
            continue
        is_new = order and block.titles != blocks[order - 1].titles
        for row, cells in [*(block.titles if is_new else []), *body]:
            is_lone = len(cells) - cells.count("") == 1
            name = (
                site_in_title(fold_name("".join(map(cell_text, cells))).strip("【】"))
                if is_lone
                else None
            )
            if name and name not in sites[0] and sites[0] not in name:
                intake.ask(questions.HEADING, f"{block.sheet.name}!{row}", (name,))


def doubt_missing_units(block: Block, unit_of: Callable[[Field], str], intake: Intake) -> None:
    """Read as kN, a ledger in tf would show an overloaded anchor at a tenth of its force."""
    if UNIT in block.roles or any(factor(one.unit, "kN") == 1 and one.unit for one in block.fields):
        return
    for field in having(block.fields, "design_force_kn", FORCE):
        is_told = field.is_taught or field.share_of or "_kn" in field.title
        sizes = [size for cell in field.values if (size := values.figure(cell))]
        is_enough = sizes and (field.role != FORCE or sizes[2:])
        if is_told or not is_enough or max(sizes) >= LEAST_USUAL_KN or unit_of(field):
            continue
        if all(map(states_no_unit, filter(values.figure, field.values))):
            samples = tuple(f"{size:g}" for size in sizes[:3])
            intake.questions.append(questions.Question(questions.UNIT, field.name, samples))


def doubt_unused_legend(block: Block, legend: dict[str, str]) -> None:
    """A column that is filled with a legend's codes is no mere text."""
    for field in having(block.fields, TEXT) if legend else ():
        marks = {mark_key(cell) for cell in field.values if not values.is_filler(cell)}
        is_counted = all(map(str.isdecimal, marks)) and not mentions_findings(field.words)
        is_coded = marks and marks <= legend.keys() and not is_counted
        if is_coded and not (field.is_taught or field.was_earlier):
            field.role = DOUBT if any(tone_of(legend[mark]) for mark in marks) else TEXT


def doubt_usual_word(block: Block, legend: dict[str, str], intake: Intake) -> None:
    """Under a defect, a strange word is that defect. Not so the one that fills most cells."""
    fields = [one for one in having(block.fields, CHECK) if about(one.subject).troubles]
    said = Counter(cell_text(cell).strip() for one in fields for cell in one.cells())
    total = said.total()
    for word, count in said.items():
        is_usual = word and count > 2 and count * 2 > total and mark_key(word) not in legend
        if is_usual and _is_strange(word) and not intake.meanings.knows_word(word):
            intake.note_strange(word)
            intake.questions.append(questions.Question(questions.WORD, word))


def _is_strange(word: str) -> bool:
    if folded(word) in AGREES:
        return False
    if values.is_mark(word) or values.is_figure(word) or values.is_filler(word) or is_repeat(word):
        return False
    kinds = {token.kind for token in tokens_of(word)}
    return "unknown" in kinds and not kinds & {"trouble", "present"} and len(word) < 12
