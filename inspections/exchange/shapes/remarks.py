"""What a remark or a comment adds to its row's findings."""

import re

from anchors_mgmt.tables.sheets import Cell
from inspections.exchange.shapes import values
from inspections.exchange.shapes.words import folded
from inspections.vocabulary import CLEAN, UNCLASSIFIED
from inspections.vocabulary.stems import tokens_of
from inspections.vocabulary.wording import Reading, read_findings

_NOT_HOW_IT_IS = re.compile("済|(?<!要)(補修|交換|清掃)|前回|過去|恐れ|おそれ|懸念|repair|replac")
_NEGATION = re.compile(r"ない|なし|無|ず(?!れ)|\bnot?\b")
_TEST_WENT_WRONG = re.compile(
    "(変位|伸び).{0,4}(止まら|収まら|収束(せず|しな)|急増)|(荷重|圧力?|緊張力).{0,4}"
    "(上が?ら|(保持でき|保て)(ず|な)|急[減落]|抜け)"
    "|would not hold|kept (moving|creeping)"
)
_GIVEN_UP = re.compile("中止|中断|打ち?切|断念|abort|abandon")
_FOR_ANOTHER_CAUSE = re.compile("雨|雪|天候|強風|日没|時間|足場|規制|rain|snow|weather")


def finding_in(remark: Cell, part: str, known: list[Reading]) -> str:
    """The words to store: the remark, `unclassified` where it is not plain, or none.

    `known` is the trouble that the row tells of already.
    """
    if not isinstance(remark, str):
        return ""
    text = folded(remark)
    told = read_findings(remark, part) if values.tells_of_trouble(remark) else []
    exact = {one[:2] for one in told if one.state not in (CLEAN, UNCLASSIFIED, "damaged")}
    is_new = bool(exact - {one[:2] for one in known})
    is_current = not _NOT_HOW_IT_IS.search(text)
    # With words that we do not know, a negation may bear on the trouble.
    is_plain = not _NEGATION.search(text) or all(one.state != UNCLASSIFIED for one in told)
    if is_new and is_current and is_plain:
        return remark
    is_given_up = _GIVEN_UP.search(text) and not _FOR_ANOTHER_CAUSE.search(text)
    is_unsure = is_current and (is_new or (told and not known and _names_a_defect(remark)))
    return UNCLASSIFIED if is_unsure or is_given_up or _TEST_WENT_WRONG.search(text) else ""


def _names_a_defect(remark: str) -> bool:
    return any(one.kind == "trouble" and one.value != "any" for one in tokens_of(remark))
