"""Moving the references in a formula with the rows that they point to."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from openpyxl.formula.tokenizer import Token, Tokenizer

from .layout import Block, Layout

_SHEET = r"(?:'(?:[^']|'')+'|[^'!]+)!"
_COLUMN = r"\$?[A-Za-z]{1,3}"
# The tokeniser leaves the colons of A1:INDEX(…):A9 on the references.
_REFERENCE = re.compile(
    rf":?(?P<sheet>(?!{_COLUMN}\$?\d+:){_SHEET})?(?P<column>{_COLUMN})?(?P<top>\$?\d+)"
    rf"(?::(?:{_SHEET})?(?:{_COLUMN})?(?P<bottom>\$?\d+))?(?::.+\()?"
)
# AutoSum over one row writes SUM(C5), and means the whole list.
_TAKES_LISTS = re.compile(
    r"(_xlfn\.)?(SUM|AVERAGE|MAX|MIN|MEDIAN|COUNT|COUNTA|COUNTBLANK|SUBTOTAL|STDEV(\.?[SP])?)\(",
    re.IGNORECASE,
)
_TAKES_A_LIST_FIRST = ("COUNTIF(",)


@dataclass(frozen=True)
class Origin:
    """Where a formula stands: its sheet, and which copy of which block, if any."""

    layouts: Mapping[str, Layout]
    sheet: str = ""
    block: Block | None = None
    copy: int = 0

    def move(self, formula: str) -> str:
        return "".join(
            self._move_reference(match, is_list) if match else text
            for text, match, is_list in _pieces(formula)
        )

    def _move_reference(self, match: re.Match[str], is_list: bool) -> str:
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
        if is_list and bottom != top and not self.block:
            return f"{start}:{match['column']}{bottom}"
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
def _pieces(formula: str) -> list[tuple[str, re.Match[str] | None, bool]]:
    """Each token's text, the reference in it, and whether a function takes it as a list."""
    tokens = Tokenizer(f"={formula}").items
    pieces, functions = [], [""]
    for index, token in enumerate(tokens):
        may_refer = token.subtype == Token.RANGE or token.type == Token.FUNC
        match = _REFERENCE.fullmatch(token.value) if may_refer else None
        is_list = bool(match) and _is_list_argument(tokens, index, functions[-1])
        pieces.append((token.value, match, is_list))
        if token.subtype == Token.OPEN:
            functions.append(token.value)
        elif token.subtype == Token.CLOSE:
            functions.pop()
    return pieces


def _is_list_argument(tokens: list[Token], index: int, function: str) -> bool:
    if not function or tokens[index].type != Token.OPERAND:
        return False
    before, after = tokens[index - 1], tokens[index + 1]
    if after.type not in (Token.SEP, Token.FUNC):
        return False
    if before.subtype == Token.OPEN and function.upper() in _TAKES_A_LIST_FIRST:
        return True
    return before.type in (Token.SEP, Token.FUNC) and bool(_TAKES_LISTS.fullmatch(function))
