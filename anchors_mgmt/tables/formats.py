"""What a number format makes of a cell: 1 as A-1 or 001, 1.1 as 1.10, 45 as 45 tf."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from .sheets import Cell, Shown, cell_text

# The formats that a workbook names by number alone, as far as they show more than the value.
BUILT_IN = {2: "0.00", 4: "#,##0.00", 9: "0%", 10: "0.00%"}

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|g/標準|e[-+]|.', re.IGNORECASE | re.DOTALL)
_AS_IT_IS = ("general", "g/標準", "@")
_DATE_OR_SCIENTIFIC = ("y", "m", "d", "h", "s", "e+", "e-", "/")
_CURRENCY = re.compile(r"\[\$([^-\]]*)")


class _Format(NamedTuple):
    before: str
    whole: list[str]  # digit placeholders, and the quoted text between them
    decimals: int
    after: str
    scale: float


def says_more(code: str) -> bool:
    """Whether a cell in this format can show anything but its plain value."""
    found = _parse(code)
    if not found:
        return False
    is_patterned = found.whole.count("0") > 1 or any(len(part) > 1 for part in found.whole)
    return bool(found.before or found.after or found.decimals or found.scale != 1 or is_patterned)


@lru_cache(maxsize=65536, typed=True)  # most of a ledger's cells repeat
def as_shown(cell: Cell, code: str) -> Cell:
    """Digits that the format rounds away are kept."""
    found = _parse(code)
    if found and type(cell) is str and cell.strip() and "@" in code.split(";")[0]:
        return found.before + cell + found.after
    if not found or type(cell) not in (int, float) or not math.isfinite(cell):
        return cell
    number = cell if found.scale == 1 else float(f"{cell * found.scale:.15g}")
    whole, _point, decimals = cell_text(abs(float(number))).partition(".")
    if "e" in whole + decimals:
        return cell
    decimals = decimals.ljust(found.decimals, "0")
    digits = _filled(found.whole, whole) + ("." + decimals if decimals else "")
    text = (found.before + ("-" if number < 0 else "") + digits + found.after).strip()
    if text == cell_text(cell):
        return cell
    shown = Shown(number)
    shown.text, shown.prefix, shown.unit = text, found.before.strip(), found.after.strip(" ()")
    return shown


def _filled(pattern: list[str], digits: str) -> str:
    """From the right, so that 101 in 0"-"00 is 1-01."""
    text = ""
    for part in reversed(pattern):
        if part.startswith('"'):
            text = part[1:] + text
        elif digits:
            digits, text = digits[:-1], digits[-1] + text
        elif part == "0":
            text = "0" + text
    return digits + text


@lru_cache(maxsize=1024)
def _parse(code: str) -> _Format | None:
    """The first section. The others show signs and zeros, which the value holds already."""
    tokens = _TOKEN.findall(code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    tokens = ["#" if token.lower() in (*_AS_IT_IS, "?") else token for token in tokens]
    places = [at for at, token in enumerate(tokens) if token in ("0", "#")]
    if not places or any(token.lower() in _DATE_OR_SCIENTIFIC for token in tokens):
        return None
    before, after = tokens[: places[0]], tokens[places[-1] + 1 :]
    digits = tokens[places[0] : places[-1] + 1]
    if before[-1:] == ["."]:
        digits.insert(0, before.pop())
    point = digits.index(".") if "." in digits else len(digits)
    whole = [
        token if token in ("0", "#") else '"' + _literal([token])
        for token in digits[:point]
        if token != ","
    ]
    scale = (100 if "%" in tokens else 1) / 1000 ** after.count(",")
    ending = _literal([token for token in after if token not in (",", ".")])
    return _Format(
        _literal(before).lstrip(), whole, digits[point:].count("0"), ending.rstrip(), scale
    )


def _literal(tokens: list[str]) -> str:
    text = ""
    for token in tokens:
        if token[0] == "[":  # a colour, a condition or a currency
            text += found[1] if (found := _CURRENCY.match(token)) else ""
        elif token[0] not in "_*":  # padding
            text += token.strip('"') if token[0] == '"' else token[-1]
    return text
