"""Whether a note is harmless. Trouble has endless wordings, so it is the harmless that we list."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from enum import IntEnum
from functools import lru_cache

from inspections.vocabulary import CLEAN, UNCLASSIFIED
from inspections.vocabulary import note_words as words
from inspections.vocabulary.stems import any_stem, plain, tokens_of
from inspections.vocabulary.wording import read_findings

Found = tuple[str, str]
# Among the known trouble, a force outside stage II.
OFF_STAGE: Found = ("force", "")
_OF_THE_SLOPE_TOO = {"anchor", "concrete", "bearing_body"}

_SENTENCE_END = re.compile(
    r"[。;\n!]|\.(?!\d)|ただし|但し|しかし|でも|(?<=[ただいる])が、?|けど|\b(?:but|(?:al)?though)\b"
)
_CLAUSE_END = re.compile(r"[、,()]|(?<=[っいしん][ただ])ら|ところ")
# 漏れが止まらない and 破損して使えない deny something other than the trouble.
_ANOTHER_VERB = re.compile("[止収直治取消]|[てで](?![いおはき])|[、 ]|あ[りる].")
# An import keeps each further column and each comment as such a line.
_LABELLED = re.compile(r"^([^:\n]{1,60}): (.*)$", re.MULTILINE)
_LABEL_OF_A_NOTE = re.compile(
    r"備考|所見|摘要|特記|コメント|メモ|note|remark|comment|^[a-z]{1,3}( \(|$)"
)
# More than nouns, codes and figures: a particle, an inflection, スカスカ, or three English words.
_SAYS_SOMETHING = re.compile(
    r"[がをにはもでと]|[たるいうくすだ]$|([ぁ-ヶ]{2})\1|[a-z']+ [a-z']+ [a-z]"
)
_WORD = re.compile("[一-鿿]+|[a-z]{2,}")
MOST_UNKNOWN_WORDS = 3


class Tone(IntEnum):
    HARMLESS = 0
    UNKNOWN = 1
    TROUBLE = 2


def tone_of(note: str, known: Collection[Found] = ()) -> Tone:
    """`known` is the trouble on record that day, which the note may describe in any words."""
    return _tone(note, frozenset(known)) if note else Tone.HARMLESS


def tells_of_adjustment(note: str) -> bool:
    return bool(note and words.ADJUSTED.search(plain(note)))


def warns_of_trouble(remarks: str) -> bool:
    """A ledger's remarks say all manner of things, and a spring there is a fact of the place."""
    return tone_of(words.SPRING.sub("", remarks)) == Tone.TROUBLE


def movements_in(note: str) -> set[str]:
    """The signs of a moving slope that it tells of and does not deny. A cracked cap is none."""
    sentences = _SENTENCE_END.split(unicodedata.normalize("NFKC", note).lower())
    clauses = (clause for each in sentences for clause, tone in _clause_tones(each) if tone)
    return {
        state
        for clause in clauses
        if {one.value for one in tokens_of(clause) if one.kind == "part"} <= _OF_THE_SLOPE_TOO
        for state, pattern in words.MOVEMENTS.items()
        if pattern.search(plain(clause))
    }


@lru_cache(4096)
def _tone(note: str, known: frozenset[Found]) -> Tone:
    text = _LABELLED.sub(
        _if_a_remark, unicodedata.normalize("NFKC", note.replace("：", " ")).lower()
    )
    tones = (
        tone
        for sentence in _SENTENCE_END.split(text)
        for clause, tone in _clause_tones(sentence)
        if tone and not (known and _describes(clause, known))
    )
    return max(tones, default=Tone.HARMLESS)


def _if_a_remark(line: re.Match[str]) -> str:
    """The 要観察 of `判定: 要観察` is a column's value, which the owner chose to keep as text."""
    label, value = line.groups()
    return value if _LABEL_OF_A_NOTE.search(label) or _SAYS_SOMETHING.search(value) else ""


def _clause_tones(sentence: str) -> Iterator[tuple[str, Tone]]:
    """A denial may reach over commas, so a sentence that is wholly understood is read whole."""
    if any_stem("trouble").search(plain(sentence)) and _is_all_clean(sentence):
        return
    for clause in _CLAUSE_END.split(sentence):
        yield clause, _clause_tone(clause)


def _is_all_clean(text: str) -> bool:
    return {one.state for one in read_findings(text)} == {CLEAN}


def _clause_tone(clause: str) -> Tone:
    text, names = words.NAMES.subn("§", words.FINE.sub("良好", plain(clause)))
    if words.GRAVE.search(text):
        return Tone.TROUBLE
    negations = list(words.NEGATION.finditer(text))
    has_doubt = words.DOUBT.search(text) or len(negations) > 1
    if troubles := _troubles_in(text):
        is_over = words.REPAIRED.search(text, troubles[-1]) and not negations
        is_lifted = is_over or (negations and _denies(negations[0], troubles))
        return Tone.HARMLESS if is_lifted and not has_doubt else Tone.TROUBLE
    has_part = any(one.kind == "part" and one.value != "anchor" for one in tokens_of(text))
    if negations and not words.MAY_BE_ABSENT.search(text):
        return Tone.TROUBLE if has_part else Tone.UNKNOWN
    if has_doubt or (not negations and _unknown_words(text) > MOST_UNKNOWN_WORDS):
        return Tone.UNKNOWN
    if negations or words.ROUTINE.search(text):
        return Tone.HARMLESS
    if any_stem("part").search(text):
        return Tone.UNKNOWN
    is_everyday = names or words.EVERYDAY.search(text)
    return Tone.HARMLESS if is_everyday or not _SAYS_SOMETHING.search(clause) else Tone.UNKNOWN


def _unknown_words(text: str) -> int:
    """One everyday word does not make a long clause understood."""
    for known in (any_stem("part"), words.ROUTINE, words.EVERYDAY):
        text = re.sub(f"(?:{known.pattern})[a-z]*", " ", text)
    return sum(word not in words.FILLERS for word in _WORD.findall(text))


def _troubles_in(text: str) -> list[int]:
    """Where each word of trouble starts. The rust in 防錆油 is none."""
    text = any_stem("part").sub(lambda part: "§" * len(part[0]), text)
    found = (*any_stem("trouble").finditer(text), *words.TROUBLE.finditer(text))
    return sorted(one.start() for one in found)


def _denies(negation: re.Match[str], troubles: list[int]) -> bool:
    if negation[0].isascii():
        return negation.start() < troubles[0] or negation[0] == "none"
    between = negation.string[troubles[-1] : negation.start()]
    return bool(between) and not _ANOTHER_VERB.search(between)


def _describes(clause: str, known: frozenset[Found]) -> bool:
    """Unless it names a part or a trouble beyond those known."""
    if words.GRAVE.search(plain(clause)):
        return False
    if OFF_STAGE in known and words.OF_A_STAGE.search(plain(clause)):
        return True
    if not (parts := {part for part, _state in known - {OFF_STAGE}}):
        return False
    named = {one.value for one in tokens_of(clause) if one.kind == "part"} - {"anchor", "concrete"}
    told = {
        found[:2]
        for part in parts
        for found in read_findings(clause, part)
        if found.state not in (CLEAN, UNCLASSIFIED)
    }
    return told <= known if told else named <= parts
