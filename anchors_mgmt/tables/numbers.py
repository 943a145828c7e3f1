"""Numbers as people type them."""

import math
import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from .folding import fold_code
from .results import BadValue
from .units import KNOWN_UNITS, convert, factor, fold_unit

_NUMBER = re.compile(
    r"[φΦ⌀]? ?(?P<sign>[-+▲△]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)"
    r"(?P<exponent>[eE][-+]?[0-9]+)? ?(?P<unit>.*)"
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_POINT = re.compile(r"([0-9]*|[1-9][0-9]{0,2}([,' ][0-9]{3})+)(\.[0-9]*)?")
_WITH_COMMA = re.compile(r"([0-9]*|[1-9][0-9]{0,2}([.' ][0-9]{3})+)(,[0-9]+)?")
_SPACED_THOUSANDS = re.compile(r"([0-9]|[0-9]{2,3}(?= 0))( [0-9]{3})+([.,][0-9]*)?")
_TWO_VALUES = re.compile(
    r"\(?[0-9][0-9.,]*(?: ?[a-zA-Z]{1,3})?[ /→⇒~〜、・()]+[0-9][0-9.,]*\D{0,5}"
)
_NEVER_THOUSANDS = ("°", "℃")


def uses_decimal_commas(texts: Iterable[str], delimiter: str) -> bool:
    """Whether to expect 383,8 in a file, going by its delimiter and its plain cases."""
    if delimiter not in (";", "\t"):
        return False
    points = commas = False
    for text in set(texts):
        found = _NUMBER.fullmatch(fold_code(text))
        if found and not _EITHER_WAY.fullmatch(digits := found["digits"]):
            point, comma = _WITH_POINT.fullmatch(digits), _WITH_COMMA.fullmatch(digits)
            points |= bool(point and not comma)
            commas |= bool(comma and not point)
    return (commas or not points) if delimiter == ";" else (commas and not points)


def parse_number(text: str, unit: str = "", scale: float = 1, commas: bool = False) -> float:
    """Read folded text in `unit`. `scale` is the header's factor; a cell's own unit comes first."""
    found = _NUMBER.fullmatch(text)
    # 1 050 is a thousand, but 95 102 is two forces, unless they are in newtons.
    is_thousands = found and _SPACED_THOUSANDS.fullmatch(found["digits"])
    if _TWO_VALUES.fullmatch(text) and not (is_thousands or (scale < 1 and found)):
        raise two_values()
    if not found:
        raise BadValue(_("is not a number"))
    if found["unit"]:
        scale = _cell_factor(found["unit"], unit)
    digits = _plain_digits(found["digits"], commas, unit in _NEVER_THOUSANDS)
    sign = "" if found["sign"] in "+" else "-"
    return finite(convert(float(sign + digits + (found["exponent"] or "")), scale))


def two_values() -> BadValue:
    return BadValue(_("holds two values; keep one, or strike the other out"))


def finite(value: float) -> float:
    if not math.isfinite(value):
        raise BadValue(_("is not a number"))
    return value


def whole(value: float) -> int:
    if not value.is_integer() or abs(value) > 2**53:
        raise BadValue(_("is not a whole number"))
    return int(value)


def _cell_factor(given: str, wanted: str) -> float:
    folded = fold_unit(given)
    if folded and (by := factor(given, wanted)):
        return by
    if wanted and folded in KNOWN_UNITS:
        raise BadValue(_("has a unit that cannot be converted to %(unit)s") % {"unit": wanted})
    raise BadValue(_("is not a number"))


def _plain_digits(digits: str, commas: bool, small: bool) -> str:
    if commas and _EITHER_WAY.fullmatch(digits):
        if small:
            return digits.replace(",", ".")
        raise BadValue(
            _(
                "may mean thousands or decimals in this file; "
                "write it without the separator, or with a fourth decimal"
            )
        )
    if _WITH_POINT.fullmatch(digits):
        return re.sub("[,' ]", "", digits)
    if not _WITH_COMMA.fullmatch(digits):
        raise BadValue(_("is not a number"))
    if not commas:
        raise BadValue(_("has an unclear separator; write decimals with a point"))
    return re.sub("[.' ]", "", digits).replace(",", ".")
