"""What a remark or a comment adds to its row's findings."""

import re
from functools import lru_cache

from anchors_mgmt.tables.sheets import Cell
from inspections.exchange.shapes import values
from inspections.exchange.shapes.words import folded
from inspections.vocabulary import CLEAN, UNCLASSIFIED
from inspections.vocabulary.stems import any_stem, names_trouble, plain, tokens_of
from inspections.vocabulary.wording import Reading, read_findings

_NOT_HOW_IT_IS = re.compile(
    "済|(?<![要未])(補修|交換|清掃)|前回|過去|恐れ|おそれ|懸念|repair|replac"
)
_NEGATION = re.compile(r"ない|なし|無|ず(?!れ)|\bnot?\b")
_TEST_WENT_WRONG = re.compile(
    "(変位|伸び).{0,4}(止まら|収まら|収束(せず|しな)|急増)|(荷重|圧力?|緊張力).{0,4}"
    "(上が?ら|(保持でき|保て)(ず|な)|急[減落]|抜け)"
    "|音.{0,6}荷重.{0,2}低下|(would|could) not hold|kept (moving|creeping|dropping|coming out)"
)
_NOT_MEASURED = re.compile(
    r"推定値|(設計|前回|定着時)の?値(を|\)|$)|再(試験|測定).{0,8}\d ?(kn|tf)|estimated value", re.I
)
# "異常は確認できない" is good news, so the words need a cause before them.
_NOT_SEEN = re.compile(
    "未点検|(立ち?入り?|近接)(でき[ずな]|不[可能])|(ため|により).{0,4}(確認|点検|目視)(でき[ずな]|不[可能])"
    "|not inspected"
)
_GIVEN_UP = re.compile("中止|中断|打ち?切|断念|abort|abandon")
_FOR_ANOTHER_CAUSE = re.compile("雨|雪|天候|強風|日没|時間|足場|規制|rain|snow|weather")
_SENTENCE_END = re.compile("。|ただし|但し|しかし")
# These two follow a part's name.
_IS_MISSING = (
    r" ?[がはも]? ?(\d+ ?[本個枚つ][がはも]? ?)?([無な][しいくか]|無(?!\w)|ありません|見[当あ]たら)"
)
_IS_SPOKEN_OF = r"が.|([はも].{0,6}|[\d.]+ ?[mc]m.{0,3}|.{0,3})て[いお]|の?(露出|垂れ|未[装設充])"
_ROUTINE = re.compile("を|写真|撮影|記録|図面|変化|変更|変わ|補充|不要|良好|健全|正常")
_AS_IT_SHOULD_BE = re.compile(
    "(?<!未)(充[填塡]|装着|固定|設置)|付い|入っ|透明|新し|新品|きれい|十分"
)


def finding_in(remark: Cell, part: str, known: list[Reading], *, is_answered: bool = False) -> str:
    """The words to store: the remark, `unclassified` where it is not plain, or none.

    `known` is the trouble that the row tells of already. `is_answered` is whether the row
    gives a result, which a remark that the anchor was not seen contradicts.
    """
    if not isinstance(remark, str):
        return ""
    text = folded(remark)
    told = read_findings(remark, part) if values.tells_of_trouble(remark) else []
    exact = {one[:2] for one in told if one.state not in (CLEAN, UNCLASSIFIED, "damaged")}
    is_new = bool(exact - {one[:2] for one in known})
    is_current = not _NOT_HOW_IT_IS.search(text)
    if is_new and is_current and all(_is_plain(one, part) for one in _SENTENCE_END.split(remark)):
        return remark
    if _hints_at_trouble(remark):
        hinted = {one[:2] for one in read_findings(remark, part)}
        if not hinted <= {one[:2] for one in known}:
            return remark if hinted == {("cap", "fallen")} else UNCLASSIFIED
    if _NOT_MEASURED.search(text) or (is_answered and not known and _NOT_SEEN.search(text)):
        return UNCLASSIFIED
    is_given_up = _GIVEN_UP.search(text) and not _FOR_ANOTHER_CAUSE.search(text)
    is_unsure = is_current and (is_new or (told and not known and _names_a_defect(remark)))
    return UNCLASSIFIED if is_unsure or is_given_up or _TEST_WENT_WRONG.search(text) else ""


def _is_plain(sentence: str, part: str) -> bool:
    """With words that we do not know, a negation may bear on the trouble."""
    if not _NEGATION.search(folded(sentence)):
        return True
    return all(one.state != UNCLASSIFIED for one in read_findings(sentence, part))


@lru_cache(4096)
def _hints_at_trouble(remark: str) -> bool:
    """Whether a part is missing, or does something, though no defect is named: 油が垂れている."""
    part = f"(?:{any_stem('part').pattern}|(?<![先冒])頭)"
    for clause in re.split(r"[、。,;()\n]", plain(remark)):
        if not re.search(part, clause):
            continue
        if re.search(f"{part}{_IS_MISSING}|^ ?no {part}$", clause):
            return True
        is_well = _AS_IT_SHOULD_BE.search(clause) and not re.search("な[いくか]|ず|ません", clause)
        is_quiet = is_well or _ROUTINE.search(clause) or _NOT_HOW_IT_IS.search(clause)
        if (
            not is_quiet
            and re.search(f"{part}(?:{_IS_SPOKEN_OF})", clause)
            and not names_trouble(clause)
        ):
            return True
    return False


def _names_a_defect(remark: str) -> bool:
    return any(one.kind == "trouble" and one.value != "any" for one in tokens_of(remark))
