"""Text that means something other than itself, and the apostrophe that says it does not."""

import re
from functools import lru_cache

from .folding import match_key

DITTO_MARKS = frozenset({"〃", "同上", "仝", "″", "”", '"', "＂", "ditto", "Ditto", "DITTO"})
FORMULA_STARTS = tuple("=+-@＝＋－＠")

_ERROR = re.compile(
    r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|GETTING_DATA|スピル!|#{3,})"
)
_SUM = re.compile(
    r"[(\[【<〈]?(.{0,20}(合計|小計|総計)|計|累計|平均値?|(grand|sub-?)?totals?|sum|average)"
    r"[)\]】>〉]?:?(\(?[0-9,]+(本|件|基|箇所)\)?)?"
)
_STATISTIC = (
    "合計|小計|総計|累計|平均|最大|最小|最高|最低|中央値|標準偏差|変動係数|本数|総数|件数|データ数"
)
_IN_ENGLISH = r"totals?|sum|average|avg|ave|mean|median|max(imum)?|min(imum)?|count|s(td?)?\.?dev|σ"
_COUNT = r"[(]?(計|全|n=)?[0-9,]+(本|件|基|箇所)[)]?"
_TOTAL = re.compile(
    rf"[(\[【<〈■●◆]?(.{{0,20}}({_STATISTIC})(値|荷重)?|(.{{0,20}}[段目列面区ク0-9]|総|全体)?計"
    rf"|(grand|sub-?|overall|(row|tier)[0-9]+)?({_IN_ENGLISH})\.?)"
    rf"[)\]】>〉]?:?({_COUNT}|\(.{{1,10}}\))?|(以上|計|全){_COUNT}|n=[0-9]+本?"
)
_TIER = (
    r"最?[上中下]段部?|第?[0-9一二三四五六七八九十]+(段|列)目?|[a-z](段|列)|(起点|終点|[左右山谷東西南北])側"
    r"|(row|tier)[0-9]+|(upper|middle|lower|top|bottom)(row|tier)?"
)
_GROUP = re.compile(
    rf"({_TIER}|.{{1,12}}(ブロック|工区|地区|のり面|法面|施工分?)|block.{{1,3}})(アンカー)?(\(.*\))?"
    r"|[【<〈《≪\[(■□●○◎◆◇▼▽★☆](?![a-z]{0,3}[-0-9.]+[】>〉》≫\])]?$).+"
)
_GAP = re.compile(
    r"[-+]?(nan|inf|over(flow|range)?|under|ovr|o\.?[lf]\.?)|err(or)?[-0-9]*|null|none|n/?a|n\.?d\.?"
    r"|nodata|missing|open|burnout|#(n/a|value!|div/0!|num!)|[-+*/×x#?_=.…・]+"
    r"|\(?(データ)?(欠測?|欠損|欠落|なし|無し?)値?\)?|未(計測|測定|観測|回収)|(計測|測定|観測)(不能|不可|なし|せず|中止)"
    r"|(ケーブル)?断線|(機器|計器|センサー?)?(故障|異常|不良)|異常値|停電|電池切れ|(通信)?エラー|(レンジ)?オーバー"
    r"|範囲外|(点検|調整|交換|休止|停止)中"
)
_USUAL_READING = re.compile(r"[0-9]{1,3}(\.[0-9]+)?")
# What loggers write for no value. 999 and 999.9 may be true forces.
_NO_DATA = re.compile(
    r"([-+]?([679]999+([.,][09]*)?|3276[78]|6553[56]|8888+|[0-9.]+e\+?[1-9][0-9]+)([.,]0*)?"
    r"|-(999([.,][09]*)?|99[.,]9+0*|9[.,]99+0*))(kn|tf)?"
)
_FOOTNOTE = re.compile(
    r"[※*#]|\(?(注記?|備考|凡例|出典|notes?|source)[0-9]*[):.、]|注[0-9]|(注記?|以上|以下余白)$"
    r"|.*単位[:は]|\(?units?:"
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


def names_a_statistic(text: str) -> bool:
    """平均残存率, 許容値 or ×の数, which no anchor is called, though a remark may say it."""
    words = rf"{_STATISTIC}|([値率数]|割合|集計)(\(.{{1,3}}\))?$|average|total"
    return re.search(words, match_key(text)) is not None


def is_group_heading(text: str) -> bool:
    """【上段】 or 2段目, but not (1-5), which may be an anchor."""
    return _GROUP.fullmatch(match_key(text)) is not None


def is_tier(text: str) -> bool:
    return re.search(_TIER, match_key(text)) is not None


def is_gap(text: str) -> bool:
    """Whether a logger, or whoever kept its table, meant that there is no reading."""
    if _USUAL_READING.fullmatch(text):
        return False
    key = re.sub(r",(?=[0-9]{3})", "", match_key(text))
    return _NO_DATA.fullmatch(key) is not None or _GAP.fullmatch(key) is not None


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
        or (len(text) < 40 and _SUM.fullmatch(match_key(text)) is not None)
        or is_footnote(text)
    )


def is_guardable(text: str) -> bool:
    """Whether an apostrophe before this text is a guard. Any other is the user's own."""
    return needs_guard(text) or is_excel_date(text) or is_total(text) or names_a_statistic(text)
