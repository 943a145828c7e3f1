"""Text that means something other than itself, and the apostrophe that says it does not."""

import re
from functools import lru_cache

from .folding import match_key

DITTO_MARKS = frozenset({"〃", "同上", "仝", "″", "”", '"', "＂", "ditto", "Ditto", "DITTO"})
FORMULA_STARTS = tuple("=+-@＝＋－＠")

_ERROR = re.compile(
    r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|GETTING_DATA|スピル!|#{3,})"
)
_TOTAL = re.compile(
    r"[(\[【<〈]?(.{0,20}(合計|小計|総計)|計|累計|平均値?|(grand|sub-?)?totals?|sum|average)"
    r"[)\]】>〉]?:?(\(?[0-9,]+(本|件|基|箇所)\)?)?"
)
_FOOTNOTE = re.compile(
    r"[※*#]|\(?(注記?|備考|凡例|出典|notes?|source)[0-9]*[):.、]|注[0-9]|(注記?|以上|以下余白)$"
)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_EXCEL_DATE = re.compile(
    rf"(\d+年)?\d+月\d+日|\d{{4}}年\d+月|\d\d?-{_MONTH}(-\d+)?|{_MONTH}-\d\d?"
    r"|((19|20)\d\d[-/]\d\d?[-/]\d\d?|\d\d?/\d\d?/(19|20)\d\d)([ t][\d:]+)?"
)


def is_error(text: str) -> bool:
    return _ERROR.fullmatch(text) is not None


def is_total(text: str) -> bool:
    return len(text) < 40 and _TOTAL.fullmatch(match_key(text)) is not None


def is_footnote(text: str) -> bool:
    return _FOOTNOTE.match(match_key(text[:20])) is not None and not is_error(text)


def is_excel_date(text: str) -> bool:
    """Whether this is what Excel makes of a code such as 1-2."""
    return _EXCEL_DATE.fullmatch(text.lower()) is not None


@lru_cache(maxsize=4096)  # an export repeats its sites and grades
def needs_guard(text: str) -> bool:
    """Whether a spreadsheet, or our own reader, would take this for more than text."""
    return (
        text.startswith((*FORMULA_STARTS, "'"))
        or text != text.strip()
        or text in DITTO_MARKS
        or "\ufffd" in text
        or is_error(text)
        or is_total(text)
        or is_footnote(text)
    )


def is_guardable(text: str) -> bool:
    """Whether an apostrophe before this text is a guard. Any other is the user's own."""
    return needs_guard(text) or is_excel_date(text)
