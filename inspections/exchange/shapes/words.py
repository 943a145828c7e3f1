"""The role that a header's words give a column, before its values are looked at."""

import re
import unicodedata
from functools import lru_cache

from anchors_mgmt.tables.folding import fold_code
from anchors_mgmt.tables.sheets import Cell, cell_text
from anchors_mgmt.tables.units import factor
from anchors_mgmt.tables.vocabulary import LONGEST_HEADER, Vocabulary, split_unit
from inspections.exchange import columns
from inspections.exchange.shapes.periods import split_period
from inspections.vocabulary.wording import subject_of

# A role is the key of a column, or one of these.
TEXT = "text"
DATE = "date"
FORCE = "force"  # of a lift-off
LOAD = "load"  # a jack's, a load cell's or a lift-off's: the rest of the table says which
READING = "reading"  # of a load cell
LIFTED = "lifted"  # yes or no
PRESSURE = "pressure"
GAUGE = "gauge"
STEP = "step"
RAM_AREA = "ram_area"
CHECK = "check"  # a column for one part or defect
GRADE = "grade"  # the owner's own verdict
UNIT = "unit"  # or any other column that completes its neighbour
DOUBT = "doubt"

LEDGER_COLUMNS = tuple(column for column in columns.ANCHOR_COLUMNS if not column.ignored)
IDENTITY = frozenset({"site", "number", "row", "column"})
LEDGER = frozenset(column.key for column in LEDGER_COLUMNS) - IDENTITY - {"remarks"}

# Of a ledger, what a force is assessed by.
DESIGN = ("spec", "design_force_kn", "lockoff_force_kn")

_ROLE_OF_KEY = {
    "inspected_on": DATE,
    "tested_on": DATE,
    "measured_at": DATE,
    "liftoff_force_kn": FORCE,
    "force_kn": LOAD,
    "load_kn": LOAD,
    "displacement_mm": GAUGE,
    "remarks": "note",
}
_VOCABULARIES = [
    Vocabulary(known)
    for known in (
        LEDGER_COLUMNS,
        columns.LIFTOFF_COLUMNS,
        columns.FINDING_COLUMNS,
        columns.LOADCELL_COLUMNS,
    )
]
_OF_SITES = Vocabulary(columns.SITE_COLUMNS)

FORCE_WORD = re.compile(
    r"(引っ?張り?|緊張|アンカー|軸|残存|残留|リフトオフ|張)力|荷重(?!計)"
    r"|\b(load(?! ?cell)|force|tension)s?\b"
)
LIFTOFF_WORD = re.compile(r"リフト ?オフ|lift.?off|\bl\.?o\b")
RESIDUAL_WORD = re.compile(rf"残存|残留|現有|residual|remaining|{LIFTOFF_WORD.pattern}")
DESIGN_WORD = re.compile(r"設計|design|\btd\b")
LOCKOFF_WORD = re.compile(r"定着|初期|導入|当初|施工時|建設時|竣工時|lock|initial")
# 設計アンカー力 350kN is a fact of its own, and no title.
STATED_FORCE = re.compile(r"(設計|定着|初期|design|lock)[^\d(]{0,14}\d[\d,.]* ?(kn|tf)")
RATIO_WORD = re.compile(r"[比率%÷]|(?<!\d)/|割合|ratio|percent")
# Forces that say nothing of how an anchor stands today.
OTHER_FORCE_WORD = re.compile(
    r"許容|極限|降伏|引張(荷重|強)|破断荷重|計画|容量|定格|能力|差|増[減分]|(変[化動]|増加|低下|減少)量"
    r"|地震時|[上下]限|(管理|基準)値|初期荷重|\bt(us|ys|a)\b|allowable|ultimate|yield|capacity"
    rf"|change|differ|limit|planned|seismic|{RATIO_WORD.pattern}"
)
OTHER_DATE_WORD = re.compile(
    "作成|更新|次回|予定|期限|施工|竣工|完成|設置|打設|定着|緊張日|交換|補修|対策|入力|登録|校正|検定|撮影|提出"
    "|報告|出力|印刷|承認|廃止|next|due|plan|install|built|creat|updat|calibrat|repair|print|retire"
)
SURVEY_WORD = re.compile("調査|点検|試験|測定|計測|観測|実施|確認|survey|inspect|test|measur|read")
_DATE_WORD = re.compile(r"日付?$|日時|年月|年度?$|時期|\b(date[ds]?|year|on)\b")
_HUNDREDTHS = re.compile(r"[(\[]?(?:[×x*] ?)?(?:1/100|0\.01|10\^?-2) ?mm[)\]]?")
# Known so as to be refused: read as kN, they would be out by a factor of ten or more.
_SCALED_UNIT = re.compile(
    r"[(\[]?((?:[×x*] ?10+(?:\^?-?\d)?|10\^?-?[1-6]) ?(?:kn|n|kgf|tf))\b[)\]]?"
)
_OTHER_UNIT = re.compile(r"[(\[]? ?(?<![a-z])(mm\^?2|cm\^?2|m\^?2|bar|kn/mpa|m?v|hz|με) ?[)\]]?$")
# In kN, or under 荷重, these need no further word.
_BARE_FORCES = {
    "design_force_kn": re.compile(r"(\w*(荷重|力) )?(設計値?|design)"),
    "lockoff_force_kn": re.compile(r"(\w*(荷重|力) )?(定着時?|lock.?off)"),
}
_PATTERNS = {
    RAM_AREA: r".*((受圧|ラム|シリンダー?|ピストン|ジャッキ).*面積"
    r"|(ram|piston|cylinder|jack).* area).*",
    GAUGE: r"(?!.*(許容|圧))(.*(変位|伸び|ダイヤル|ゲージ"
    r"|displacement|elongation|\bdial|\bgauge).*)",
    PRESSURE: r".*(圧力|油圧(?!.*(ジャッキ|ポンプ))|ゲージ圧|示度|pressure).*",
    LIFTED: r"リフトオフの?(有無|確認)",
    STEP: r"(荷重|載荷)?(段階|ステップ)|(load )?step",
    GRADE: r".{0,6}(判定|評価|ランク|健全[度性])(区分|結果|ランク)?"
    r"|(overall )?(grade|rating|verdict|rank)",
    UNIT: r"(荷重の?)?単位|units?",
    "part": r"(点検|調査|確認)(項目|部材|対象部位)|(変状|損傷|異常)(箇所|部位)|component",
    "finding": r"(変状|損傷|異常)の?(内容|種類|状況)|結果|(近接|遠望)?目視(点検|調査)?(結果)?",
    "note": r"特記(事項)?|(総合|点検|調査)所見|記事|comments?",
}


def folded(cell: Cell) -> str:
    return unicodedata.normalize("NFKC", fold_code(cell_text(cell)).replace("º", "°")).casefold()


def role_of_key(key: str) -> str:
    return _ROLE_OF_KEY.get(key, key)


def words_and_unit(text: str) -> tuple[str, str]:
    """Also the units that only a test sheet has."""
    if _HUNDREDTHS.search(text):
        return _HUNDREDTHS.sub("", text).strip(), "1/100mm"
    words, unit = split_unit(text)
    if "_" in words and known_key(words):
        return words, unit
    if not unit and (found := _SCALED_UNIT.search(words)):
        return words.replace(found[0], "").strip(), found[1]
    if not unit and (found := _OTHER_UNIT.search(words)):
        return words[: found.start()].strip(), found[1].replace("^", "")
    if not unit and (found := re.search(r"(?<![a-z])(kn|tf|mpa|mm)$", words)):
        return words[: found.start()].strip(" _"), found[1]
    return words, unit


def is_unit_of(unit: str, wanted: str) -> bool:
    return bool(unit and factor(unit, wanted))


def is_pressure(unit: str) -> bool:
    return is_unit_of(unit, "N/mm2") or unit == "bar"


def known_key(words: str) -> str:
    found = (heading for known in _VOCABULARIES if (heading := known.find(words)))
    return next((heading.column.key for heading in found), "")


def is_only_of_sites(header: Cell) -> bool:
    """交通量: a list of sites has such a column, and no table of anchors does."""
    return isinstance(header, str) and not label_role(header) and bool(_OF_SITES.find(header))


def role_of_words(words: str, unit: str = "") -> str:
    """Of one level of a header, without its period. Empty where the words do not say."""
    if not words:
        return ""
    role = role_of_key(known_key(words)) or _role_by_pattern(words, unit)
    if unit == "%" and role in (FORCE, LOAD):
        return TEXT
    return PRESSURE if is_pressure(unit) and role in (LOAD, GAUGE, PRESSURE) else role


def _role_by_pattern(words: str, unit: str) -> str:
    compact = re.sub(r"(?<![a-z]) | (?![a-z])", "", words)
    if _DATE_WORD.search(compact):
        is_of_survey = SURVEY_WORD.search(compact) or LIFTOFF_WORD.search(compact)
        is_bare = compact in ("年度", "年", "年月", "時期", "year")
        return DATE if (is_of_survey or is_bare) and not OTHER_DATE_WORD.search(compact) else ""
    for role, pattern in _PATTERNS.items():
        if re.fullmatch(pattern, compact) and not (role == GAUGE and is_unit_of(unit, "kN")):
            return role
    if FORCE_WORD.search(compact) or is_unit_of(unit, "kN"):
        return force_role(compact)
    return CHECK if subject_of(words) else ""


def force_role(words: str) -> str:
    """Of words that name some force."""
    if OTHER_FORCE_WORD.search(words):
        return TEXT
    if re.search(r"最大|\bmax", words):
        return DOUBT if RESIDUAL_WORD.search(words) and "試験" not in words else "highest_load_kn"
    if key := next((key for key, bare in _BARE_FORCES.items() if bare.fullmatch(words)), ""):
        return key
    is_reset = re.search("(再緊張|再定着|調整|除荷|緩和)(?!前)|後|after|re-?tension", words)
    is_of_a_strand = re.search(r"(より線|鋼線|ストランド).{0,4}([当あ]た?り|毎)|per strand", words)
    if is_reset or is_of_a_strand or DESIGN_WORD.search(words) or LOCKOFF_WORD.search(words):
        return DOUBT
    return FORCE if RESIDUAL_WORD.search(words) else LOAD


def label_role(cell: Cell) -> str:
    """The role of a cell that stands as a header or a label; empty for any other."""
    is_short_text = isinstance(cell, str) and 0 < len(cell) <= LONGEST_HEADER // 2
    return _label_role(cell) if is_short_text and not cell[-1].isdecimal() else ""


@lru_cache(4096)
def _label_role(text: str) -> str:
    words, unit = words_and_unit(split_period(folded(text))[1].rstrip(":= "))
    if key := known_key(words):
        # テンドン and 頭部 name a part as often as they head a ledger's column.
        return (
            CHECK if key in ("spec", "head") and subject_of(words) else role_of_words(words, unit)
        )
    # A title, a sentence or a value may hold a label's words too.
    if re.search(
        r"[※。:=]|^[<>≧≦(]?\d|[表図書帳]$|シート|一覧|せず|が(?![りる])|不[可能]|試験$|test$", words
    ):
        return ""
    role = role_of_words(words, unit)
    subject = subject_of(words) if role == CHECK else None
    is_state = subject and (subject.troubles or subject.asks_if_clean)
    return "" if is_state else role
