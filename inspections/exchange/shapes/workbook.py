"""Which of a file's sheets are read, and as what."""

import re
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from anchors_mgmt.tables import select
from anchors_mgmt.tables.account import LEFT_OUT, Fate
from anchors_mgmt.tables.notices import row_ranges, sheet_notes, struck_account
from anchors_mgmt.tables.sheets import Line, Sheet, cell_text
from inspections.exchange import columns, questions
from inspections.exchange.importers import AUTO
from inspections.exchange.shapes import values, words
from inspections.exchange.shapes.asides import (
    credit_footnotes,
    may_be_a_result,
    skipped_texts,
    tells_of_a_part,
    unread_lines,
    warn_of_colours,
    warn_of_comments,
    warn_of_design,
)
from inspections.exchange.shapes.blocks import Cutter
from inspections.exchange.shapes.fields import Block, having
from inspections.exchange.shapes.footnotes import Footnote, footnotes_of
from inspections.exchange.shapes.intake import Intake, unused
from inspections.exchange.shapes.legends import legend_of
from inspections.exchange.shapes.planning import plan_blocks
from inspections.exchange.shapes.reading import read_block
from inspections.exchange.shapes.references import (
    footnotes_by_mark,
    with_brackets_as_comments,
    with_marks_as_comments,
)
from inspections.exchange.shapes.settling import evidence_in
from inspections.exchange.shapes.words import DOUBT, LEDGER

_EXAMPLE = re.compile("記入例|入力例|記載例|見本|example", re.IGNORECASE)
_ABOUT_THE_REST = re.compile(
    "表紙|目次|凡例|集計|総括|まとめ|概要|基準|グラフ|説明|summary|legend|cover|contents|chart|readme",
    re.IGNORECASE,
)
_AN_ANCHOR = re.compile(r"(?<![表図式])\w-\d|no\.? ?\d|\d番|\d[、,] ?\d")
_OF_A_SITE = {f"site_{key}" for key in columns.LEDGER_SITE_FIELDS} | {"latitude", "longitude"}


@dataclass
class Plan:
    sheet: Sheet
    blocks: list[Block]
    legend: dict[str, str]
    strays: list[Line]
    footnotes: list[Footnote]

    @property
    def kinds(self) -> set[str]:
        return {kind for block in self.blocks for kind in kinds_of(block)}


def kinds_of(block: Block) -> set[str]:
    kinds = set(evidence_in(block))
    is_numbered = block.having("number") or {"row", "column"} <= block.roles
    is_placed = not kinds and block.area and block.roles & {"row", "column"}
    is_designed = block.area and "number" in block.roles and having(block.shared, *words.DESIGN)
    if is_numbered and (block.roles & LEDGER or is_placed or is_designed):
        kinds.add("anchors")
    if not kinds and not is_numbered and "site" in block.roles:
        titles = (field.title for field in block.fields)
        if block.roles & _OF_A_SITE or any(map(words.is_only_of_sites, titles)):
            kinds.add("sites")
    return kinds


def read_sheets(sheets: list[Sheet], intake: Intake) -> bool:
    """False if none of them holds anything of the kind asked for."""
    kept = ((_without_left_out(one, intake), one) for one in _with_footnotes_as_comments(sheets))
    plans = [_plan(sheet, whole, intake) for sheet, whole in kept if sheet]
    shown = [
        plan for plan in plans if not plan.sheet.hidden and not _EXAMPLE.search(plan.sheet.name)
    ]
    wanted = [plan for plan in shown if _is_wanted(plan, intake.kind)]
    lists = _lists_of_anchors(shown, intake.kind, is_last_resort=not wanted)
    wanted = [plan for plan in shown if plan in wanted or any(one in lists for one in plan.blocks)]
    is_puzzling = intake.kind == AUTO and any(_looks_like_results(plan.sheet) for plan in shown)
    if not (wanted or intake.tables or is_puzzling or len(plans) < len(sheets)):
        return False
    _overrule_site([block for plan in wanted for block in plan.blocks], intake)
    common = {mark: text for plan in shown if not plan.blocks for mark, text in plan.legend.items()}
    _share_prose(sheets, [plan for plan in wanted if plan.kinds & {"findings", "liftoffs"}])
    for plan in plans:
        if plan in wanted:
            _read(plan, common | plan.legend, lists, intake)
        else:
            _pass_over(plan, plan in shown, intake)
    return True


def _share_prose(sheets: list[Sheet], with_results: list[Plan]) -> None:
    """A sheet of sentences, such as 所見, speaks of the one sheet of results beside it."""
    for sheet in sheets if len(with_results) == 1 else ():
        is_prose = not any(values.filled(cells)[1:] for _number, cells in sheet.lines)
        if is_prose and not sheet.hidden and not _EXAMPLE.search(sheet.name):
            notes = footnotes_of(sheet, [], with_results[0].blocks)
            with_results[0].footnotes += notes


def _overrule_site(blocks: list[Block], intake: Intake) -> None:
    """A person's site stands for the one over a table, unless the tables are of several."""
    labels = [
        (block, one) for block in blocks if block.area for one in having(block.shared, "site")
    ]
    names = {cell_text(block.shared[label].cell) for block, label in labels}
    if intake.choices.site and len(names) == 1 and names != {intake.choices.site}:
        message = _("%(name)s “%(value)s” was given, and used in place of the file's “%(other)s”.")
        said = {"name": columns.SITE.name, "value": intake.choices.site, "other": names.pop()}
        intake.warnings.append(message % said)
        for block, label in labels:
            del block.shared[label]


def _with_footnotes_as_comments(sheets: list[Sheet]) -> list[Sheet]:
    """A ※1 that its own sheet does not explain may be explained on a sheet of notes."""
    own = [footnotes_by_mark(sheet) for sheet in sheets]
    common = {
        mark: text
        for sheet, footnotes in zip(sheets, own, strict=True)
        for mark, text in footnotes.items()
        if mark[-1].isdecimal() and not any(values.filled(line[1])[2:] for line in sheet.lines)
    }
    marked = (
        with_marks_as_comments(one, common | its) for one, its in zip(sheets, own, strict=True)
    )
    return list(map(with_brackets_as_comments, marked))


def _without_left_out(sheet: Sheet, intake: Intake) -> Sheet | None:
    fate = Fate(LEFT_OUT, _("You chose to leave it out"))
    rows = intake.choices.rows_left_out(sheet.name, intake.place(sheet.name))
    if rows == []:
        return sheet
    gone = dict(line for line in sheet.lines if not rows or any(line[0] in one for one in rows))
    for number, cells in gone.items():
        if text := next(filter(tells_of_a_part, cells), None):
            intake.warn_of_text(number, text)
    if not rows:
        intake.account.sheets[sheet.name] = fate
        return None
    intake.account.rows |= {(sheet.name, number): fate for number in gone}
    return replace(sheet, lines=[line for line in sheet.lines if line[0] not in gone])


def _plan(sheet: Sheet, whole: Sheet, intake: Intake) -> Plan:
    """A footnote holds for the anchors that it names, even where it is left out for the rest."""
    cutter = Cutter(sheet, intake.account, intake.meanings)
    cutter.cut()
    blocks = list(plan_blocks(cutter.cards, sheet, intake))
    headers = [
        line
        for one in blocks
        if one.area
        for line in one.sheet.lines[one.area.start : one.area.body]
    ]
    footnotes = footnotes_of(whole, cutter.loose, blocks)
    return Plan(sheet, blocks, legend_of([*cutter.loose, *headers]), cutter.strays, footnotes)


def _is_wanted(plan: Plan, kind: str) -> bool:
    if _ABOUT_THE_REST.search(plan.sheet.name) and not any(map(_names_anchors, plan.blocks)):
        return False
    is_in_doubt = any(DOUBT in block.roles and _names_anchors(block) for block in plan.blocks)
    if kind == AUTO:
        return bool(plan.kinds) or is_in_doubt
    return kind in plan.kinds or (is_in_doubt and not plan.kinds and kind != "anchors")


def _names_anchors(block: Block) -> bool:
    return bool(block.having("number")) or any(field.anchor for field in block.fields)


def _lists_of_anchors(plans: list[Plan], kind: str, is_last_resort: bool) -> list[Block]:
    """Anchors with nothing that we know of them. Under No., they may be photos or chapters."""
    lists = []
    for block in (block for plan in plans for block in plan.blocks if kind in (AUTO, "anchors")):
        numbers = [field for field in having(block.fields, "number") if field.path]
        is_sure = any(re.search("アンカ|孔|anchor", field.words) for field in numbers)
        is_bare = not kinds_of(block) and not block.roles & {words.DATE, DOUBT}
        if numbers and (is_last_resort or (kind == AUTO and is_sure and is_bare)):
            lists.append(block)
    return lists


def _read(plan: Plan, legend: dict[str, str], lists: list[Block], intake: Intake) -> None:
    name, asked = plan.sheet.name, len(intake.questions)
    intake.account.update(struck_account(plan.sheet))
    intake.warnings += plan.sheet.warnings
    intake.legend |= legend
    intake.account.sheets[name] = unused()
    if not any(block.area for block in plan.blocks):
        intake.notes += sheet_notes(plan.sheet)
    for block in plan.blocks:
        kinds = kinds_of(block)
        is_ledger = ("anchors" in kinds or block in lists) and intake.kind in (AUTO, "anchors")
        if (is_ledger or "sites" in kinds) and not intake.takes_anchors:
            intake.warnings.append(
                _("Only a manager imports sites and anchors, so their details were left out.")
            )
            is_ledger, kinds = False, kinds - {"sites"}
        if "sites" in kinds and intake.kind == AUTO:
            intake.add("sites", select([block.sheet], columns.SITE_COLUMNS).read(intake.progress))
        elif is_ledger or kinds - {"anchors", "sites"} or DOUBT in block.roles:
            warn_of_design(block, is_ledger, intake)
            read_block(block, legend, plan.footnotes, is_ledger, intake)
        elif block.area:
            rows = row_ranges(number for number, _cells in block.sheet.lines[block.area.start :])
            message = _("Rows %(rows)s hold nothing to import, and were left out.")
            intake.notes.append(f"{name} {message % {'rows': rows}}".strip())
    # What a footnote reaches is not known until its table can be read.
    if len(intake.questions) == asked or not plan.footnotes:
        _account_for_strays(plan, intake)
    credit_footnotes(plan.sheet, plan.footnotes, intake)
    warn_of_colours(plan.sheet, plan.footnotes, intake)
    warn_of_comments(plan.sheet, intake)


def _account_for_strays(plan: Plan, intake: Intake) -> None:
    """Cells that belong to no table and no label, and may be results."""
    strays = [*skipped_texts(plan.blocks, intake), *plan.strays]
    rows = sorted(dict(unread_lines(plan.sheet, strays, plan.footnotes, intake)).items())
    if not rows:
        return
    numbers = row_ranges(number for number, _cells in rows).replace(" ", "")
    place = f"{plan.sheet.name}!{f'{rows[0][0]}-{rows[-1][0]}' if '…' in numbers else numbers}"
    if intake.kind == "anchors":
        message = _("Rows %(rows)s were not understood, and were left out.")
        intake.warnings.append(message % {"rows": place})
    else:
        intake.ask(questions.ROWS, place, _samples(rows))


def _samples(lines: list[Line]) -> tuple[str, ...]:
    return tuple(
        " ".join(cell_text(cell) for cell in cells if cell != "")[:60]
        for _number, cells in lines[:3]
    )


def _pass_over(plan: Plan, is_shown: bool, intake: Intake) -> None:
    sheet = plan.sheet
    names = {"sheet": sheet.name}
    has_results = bool(plan.kinds - {"anchors", "sites"})
    if not is_shown:
        why = _("Sheet %(sheet)s is hidden or an example, and was not read.") % names
        has_results = has_results and sheet.hidden
    elif plan.kinds and intake.kind != AUTO:
        why = (
            _(
                "Sheet %(sheet)s holds records of another kind, and was not read. "
                "To take all that a file holds, import it as “auto”."
            )
            % names
        )
    else:
        why = _("Sheet %(sheet)s holds no table or card that could be read.") % names
        has_results = _looks_like_results(sheet)
        if has_results and intake.kind == AUTO:
            intake.ask(questions.SHEET, sheet.name, _samples(sheet.lines))
    (intake.warnings if has_results else intake.notes).append(why)
    intake.account.rows = {
        key: fate for key, fate in intake.account.rows.items() if key[0] != sheet.name
    }
    intake.account.sheets[sheet.name] = Fate(LEFT_OUT, why)


def _lists_troubled_anchors(line: Line) -> bool:
    """キャップ破損 | 2 | N-2、N-5: a summary may be the only place that tells of them."""
    texts = [cell for cell in line[1] if isinstance(cell, str) and cell]
    names = any(_AN_ANCHOR.search(words.folded(text)) for text in texts if not values.is_date(text))
    return names and bool(texts[1:]) and any(map(values.tells_of_trouble, texts))


def _looks_like_results(sheet: Sheet) -> bool:
    if _ABOUT_THE_REST.search(sheet.name):
        notes = footnotes_of(sheet, [], [])
        return any(map(_lists_troubled_anchors, sheet.lines)) or any(
            one.is_lost for one in notes if isinstance(one.says[0][0], str)
        )
    cells = [cell for _number, line in sheet.lines[:100] for cell in line if cell != ""]
    texts = [words.folded(text) for text in (sheet.name, *cells) if isinstance(text, str)]
    names_forces = any(
        words.FORCE_WORD.search(text) or words.LIFTOFF_WORD.search(text) or "kn" in text
        for text in texts
    )
    results = sum(map(may_be_a_result, cells))
    names_anchors = sum(bool(re.fullmatch(r"[a-z]?\d*-\d+", text)) for text in texts) > 1
    return any(map(tells_of_a_part, cells)) or (results > 1 and (names_forces or names_anchors))
