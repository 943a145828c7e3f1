"""What a remark or a comment adds to its row's findings."""

import re

from anchors_mgmt.tables.sheets import Cell
from inspections.exchange.shapes.words import folded
from inspections.vocabulary import CLEAN, UNCLASSIFIED, UNREACHABLE
from inspections.vocabulary.note_words import NEGATION
from inspections.vocabulary.notes import OFF_STAGE, Tone, tone_of
from inspections.vocabulary.stems import plain
from inspections.vocabulary.wording import Reading, read_findings

_NOT_HOW_IT_IS = re.compile(
    "済|(?<![要未])(補修|交換|清掃)|前回|過去|恐れ|おそれ|懸念|repair|replac"
)
_SENTENCE_END = re.compile("。|ただし|但し|しかし")
_NO_EXACT_TROUBLE = (CLEAN, UNCLASSIFIED, UNREACHABLE, "damaged")


def finding_in(remark: Cell, part: str, known: list[Reading], *, is_answered: bool = False) -> str:
    """The words to store: the remark, `unclassified` where its trouble is not plain, or none.

    `known` is the trouble that the row tells of already. A remark that is merely not understood
    stays a note, which the assessment sends to review. `is_answered` is kept for old callers.
    """
    found = {OFF_STAGE, *(one[:2] for one in known)}
    if not isinstance(remark, str) or tone_of(remark, found) != Tone.TROUBLE:
        return ""
    told = read_findings(remark, part)
    exact = {one[:2] for one in told if one.state not in _NO_EXACT_TROUBLE}
    is_current = not _NOT_HOW_IT_IS.search(folded(remark))
    is_plain = all(_is_plain(one, part) for one in _SENTENCE_END.split(remark))
    return remark if exact - found and is_current and is_plain else UNCLASSIFIED


def _is_plain(sentence: str, part: str) -> bool:
    """With words that we do not know, a negation may bear on the trouble."""
    if not NEGATION.search(plain(sentence)):
        return True
    return all(one.state != UNCLASSIFIED for one in read_findings(sentence, part))
