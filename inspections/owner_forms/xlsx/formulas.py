"""Moving the references in a formula with the rows that they point to."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from django.utils.translation import gettext as _
from openpyxl.formula.tokenizer import Token, Tokenizer

from anchors_mgmt.refusal import Refusal

from .functions import RANGE, UNKNOWN, VALUE, argument_kind
from .layout import Block, Layout

_SHEET = r"(?:'(?:[^']|'')+'|[^'!]+)!"
_COLUMN = r"\$?[A-Za-z]{1,3}"
# The tokeniser leaves the colons of A1:INDEX(…):A9 on the references.
_REFERENCE = re.compile(
    rf":?(?P<sheet>(?!{_COLUMN}\$?\d+:){_SHEET})?(?P<column>{_COLUMN})?(?P<top>\$?\d+)"
    rf"(?::(?:{_SHEET})?(?:{_COLUMN})?(?P<bottom>\$?\d+))?(?::.+\()?"
)


@dataclass(frozen=True)
class Origin:
    """Where a formula stands: its sheet, and which copy of which block, if any."""

    layouts: Mapping[str, Layout]
    sheet: str = ""
    block: Block | None = None
    copy: int = 0

    def move(self, formula: str, place: str = "") -> str:
        """With a `place` to name, refuses a cell that may mean one record or all of them."""
        return "".join(
            self._move_reference(match, kind, place) if match else text
            for text, match, kind in _pieces(formula)
        )

    def _move_reference(self, match: re.Match[str], kind: str, place: str) -> str:
        sheet = _sheet_name(match["sheet"]) if match["sheet"] else self.sheet
        text, layout = match[0], self.layouts.get(sheet.casefold())
        if layout is None:
            return text
        is_here = sheet.casefold() == self.sheet.casefold()
        top = self._move_row(match["top"], layout, is_here, is_end=False)
        start, after_top = text[: match.start("top")] + top, match.end("top")
        bottom = self._move_row(match["bottom"] or match["top"], layout, is_here, is_end=True)
        if match["bottom"]:
            between = text[after_top : match.start("bottom")]
            return start + between + bottom + text[match.end("bottom") :]
        if bottom != top and kind == RANGE:
            return f"{start}:{match['column']}{bottom}"
        if bottom != top and kind == UNKNOWN and place:
            message = _(
                "%(place)s: %(cell)s is in a repeated row. "
                "Write %(cell)s:%(cell)s for all the rows, or INDEX(%(cell)s,1) for the first."
            )
            raise Refusal(message % {"place": place, "cell": match["column"] + match["top"]})
        return start + text[after_top:]

    def _move_row(self, text: str, layout: Layout, is_here: bool, is_end: bool) -> str:
        row, dollar = int(text.lstrip("$")), "$" * text.startswith("$")
        if self.block and not dollar:
            # As when filling down: the record's own rows, and the row above for running totals.
            target = layout.block_at(row)
            is_same_list = not is_here and target and target.group == self.block.group
            if is_same_list or (is_here and target == self.block):
                return str(layout.row(row, self.copy))
            if is_here and self.copy and row == self.block.first - 1:
                return str(layout.row(self.block.first, self.copy) - 1)
        return f"{dollar}{layout.last_row(row) if is_end else layout.row(row)}"


def _sheet_name(prefix: str) -> str:
    name = prefix.removesuffix("!")
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


@lru_cache(maxsize=1024)
def _pieces(formula: str) -> list[tuple[str, re.Match[str] | None, str]]:
    """Each token's text, the reference in it, and what a single cell would stand for there."""
    tokens = Tokenizer(f"={formula}").items
    pieces = []
    # Each open bracket, and how many of its arguments have gone by.
    brackets: list[tuple[Token, int]] = []
    for index, token in enumerate(tokens):
        may_refer = token.subtype == Token.RANGE or token.type == Token.FUNC
        match = _REFERENCE.fullmatch(token.value) if may_refer else None
        is_cell = match and match["column"] and ":" not in token.value
        pieces.append((token.value, match, _kind_of(tokens, index, brackets) if is_cell else VALUE))
        if token.subtype == Token.OPEN:
            brackets.append((token, 0))
        elif token.subtype == Token.CLOSE:
            brackets.pop()
        elif token.type == Token.SEP and brackets:
            brackets[-1] = (brackets[-1][0], brackets[-1][1] + 1)
    return pieces


def _kind_of(tokens: list[Token], index: int, brackets: list[tuple[Token, int]]) -> str:
    """AutoSum over one row writes SUM(C5), and means the whole list. SUM(C5*2) may mean either."""
    kinds = [argument_kind(each.value, at) for each, at in brackets if each.type == Token.FUNC]
    if all(kind == VALUE for kind in kinds):
        return VALUE
    sides = (reversed(tokens[:index]), tokens[index + 1 :])
    beside = (next((t for t in side if t.type != Token.WSPACE), tokens[index]) for side in sides)
    is_alone = all(
        each.subtype in (Token.OPEN, Token.CLOSE) or each.value == "," for each in beside
    )
    return RANGE if kinds[-1] == RANGE and is_alone else UNKNOWN
