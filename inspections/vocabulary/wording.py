"""Findings from the words that inspectors write. What is not understood is never clean."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from calc_core.heads import Head
from calc_core.text import fold
from inspections.vocabulary import (
    CLEAN,
    GREASE_ACTIONS,
    MINOR_CRACK_MM,
    PARTS,
    SIZED_STATES,
    UNCLASSIFIED,
    UNREACHABLE,
    by_any_name,
    stored_state_names,
)
from inspections.vocabulary.meanings import finding_for
from inspections.vocabulary.statements import ANY_TROUBLE, Statement, narrowed, statements_in
from inspections.vocabulary.stems import Token, names_trouble, plain, tokens_of

_EXACT = {part: by_any_name(stored_state_names(part)) for part in ("", *PARTS)}
_BLANK = re.compile(r"[-‐-―−ー/\s]*|対象外|該当[な無]し|n/?a")
_NOT_LOOKED_AT = re.compile(r"未(点検|実施|確認|調査)|not (inspected|checked)")
_OUT_OF_REACH = re.compile(
    r"(点検|確認|目視|調査|近接|接近)(不[可能]+|でき(ず|ない)|困難)"
    r"|inaccessible|no access|not accessible"
)
NOT_LIFTED = (
    r"(?:リフト ?オフ|離れ|浮き?上が?り)(?:は|が)?"
    r"(?:せず|しない|しなかった|なし|無し?|ず|未確認|未到達|確認(?:でき|され)(?:ず|ない))"
    r"|未リフトオフ|no lift.?off|not.lifted|did not lift(?: off)?"
)
_DISOWNED = re.compile(
    r"参考値|推定値|(不調|故障|不具合|疑義)(?!は?[な無])"
    r"|unreliable|faulty|for reference only|estimated value"
)
# "No trouble can be seen", unless something kept the inspector from seeing.
_NONE_SEEN = re.compile(
    r"(?<=異[常状][はも]|変状[はも]|損傷[はも])確認でき(ず|ない|なかった|ません)"
)
_MENDED_SINCE = re.compile(r"(前回|過年度|昨年)[^、。し]{1,14}は(交換|補修|修理)済み?(。|$)")
_HINDERED = re.compile("ため|により|ので|[でて]、?(異[常状]|変状|損傷)")
_LOST_TO_THE_SLOPE = re.compile(
    r"崩[壊落土れ]|崩積|埋[没ま]|埋もれ|流[失出]|土砂|落石|地[すス][べベ]り|地滑り|陥没"
    r"|collaps|buried|landslide|rockfall|washed (away|out)|debris"
)
_WHOLE = ("", "anchor")
_NUMBER = re.compile(r"\d+(\.\d+)?")
# How a part should be, and its trouble where it is not.
_GOOD_STATES = {
    "固定|締め?付け?|密着": "loose",
    "充[填塡てん]+|封入": "insufficient",
    "装着": "fallen",
}
_GOOD_STATE = re.compile(rf"({'|'.join(_GOOD_STATES)})(状[態況]| ?の?有無)?$|有無$")
_GRAVER = {"rust": "corrosion", "corrosion": "severe_corrosion", "hairline": "crack"}

# No finding is "slightly broken", so an engineer must say what it is.
_SLIGHTER = {"crack": "hairline", "broken": "any"}


class Reading(NamedTuple):
    part: str
    state: str
    size_mm: float | None = None
    # The words as written, where the finding's name may say less.
    note: str = ""


class Subject(NamedTuple):
    """What a heading asks about. With no part and no troubles, the whole anchor."""

    part: str = ""
    troubles: tuple[str, ...] = ()
    unit: str = ""
    # 異常なし: a tick under it is good news.
    asks_if_clean: bool = False
    # キャップの有無: 無 under it is bad news.
    asks_if_there: bool = False
    # What that 無 means: a cap that is not fixed is loose.
    lack: str = "fallen"


def good_state_in(heading: str) -> str:
    """The 固定 of キャップの固定, or the 有無 of グリースの有無."""
    found = _GOOD_STATE.search(plain(heading))
    return found[0] if found and not names_trouble(heading) else ""


@lru_cache(1024)
def subject_of(heading: str) -> Subject | None:
    """None unless every word is understood, and names a part, a defect or the verdict."""
    state = good_state_in(heading)
    if lack := next((lack for good, lack in _GOOD_STATES.items() if re.match(good, state)), ""):
        whose = subject_of(plain(heading).removesuffix(state))
        return whose._replace(asks_if_there=True, lack=lack) if whose and whose.part else None
    tokens = tokens_of(heading)
    kinds = {token.kind for token in tokens}
    if "unknown" in kinds or not kinds & {"part", "trouble", "verdict", "clean"}:
        return None
    parts = [""]
    for token in tokens:
        if token.kind == "part":
            parts.append(narrowed(parts[-1], token.value))
    troubles = [token.value for token in tokens if token.kind == "trouble"]
    named = [_graded(name, kinds) for name in troubles if name != "any"]
    return Subject(
        # "Cap and plate" is neither of them.
        part="" if "and" in kinds and len(set(parts)) > 2 else parts[-1],
        troubles=tuple(named),
        unit=next((token.value for token in tokens if token.kind == "unit"), ""),
        asks_if_clean=bool(kinds & {"absent", "no", "clean"}) and not kinds & {"present", "and"},
        asks_if_there="whether" in kinds and not troubles,
    )


def disowns_the_value(note: str) -> bool:
    return bool(note and _DISOWNED.search(note.casefold()))


def says_it_did_not_lift(note: str) -> bool:
    return bool(note and re.search(NOT_LIFTED, unicodedata.normalize("NFKC", note).casefold()))


def blames_the_slope(why_unreachable: str) -> bool:
    """Whether an anchor was out of reach because the ground had come down, not for the weeds."""
    text = why_unreachable.casefold()
    return bool(_LOST_TO_THE_SLOPE.search(re.sub("雪[にで]埋", "", text)))


def mentions_findings(text: str) -> bool:
    """Whether a part or a trouble is named anywhere in it. The anchor itself is no part here."""
    return any(
        token.kind in ("part", "trouble") and token.value != "anchor" for token in tokens_of(text)
    )


def read_findings(words: str, heading: str = "", head: Head | None = None) -> list[Reading]:
    """What a cell says, under a heading that names a part, a defect, both or neither."""
    return list(_read(words.strip(), heading.strip(), head))


@lru_cache(4096)
def _read(words: str, heading: str, head: Head | None) -> tuple[Reading, ...]:
    understood = subject_of(heading) if heading else Subject()
    subject, text = understood or Subject(), plain(words)
    text = text if _HINDERED.search(text) else _NONE_SEEN.sub("なし", text)
    # Old trouble that is said to be mended is none; with nothing else said, it is reviewed.
    text = "異常" if _MENDED_SINCE.fullmatch(text) else _MENDED_SINCE.sub("", text)
    part = subject.part
    if understood == Subject(part) and (state := _EXACT[part].get(fold(words))):
        return (Reading(part, state),)
    is_unseen = _NOT_LOOKED_AT.fullmatch(text)
    if _BLANK.fullmatch(text) or (is_unseen and (part or subject.troubles)):
        return ()
    found = list(_readings(_tokens_under(subject, text), subject, head))
    if not part and (is_unseen or _OUT_OF_REACH.search(text)):
        found = [one for one in found if one.state not in (CLEAN, UNCLASSIFIED)]
        found.append(Reading("", UNREACHABLE))
    said = words if fold(heading) in ("", part) else f"{heading}: {words}"
    return tuple(one for one in _merged(found, said) if understood or one.state != CLEAN)


def _tokens_under(subject: Subject, text: str) -> list[Token]:
    """The cell's tokens, with what it leaves to its heading filled in."""
    if subject.troubles and _NUMBER.fullmatch(text):
        text = f"有 {text}{subject.unit}" if float(text) else "無"
    tokens = tokens_of(text)
    kinds = [token.kind for token in tokens]
    is_tick = kinds in (["circle"], ["present"])
    if subject.asks_if_clean and len(kinds) == 1 and kinds != ["clean"]:
        return [Token("clean", text)] if is_tick else [ANY_TROUBLE]
    if subject.asks_if_there and kinds in (["present"], ["absent"], ["no"]):
        return [Token("clean", text) if is_tick else Token("trouble", subject.lack)]
    # 防錆油 なし may be no trouble, or no grease.
    if subject.part in GREASE_ACTIONS and not subject.troubles and text in ("なし", "無し"):
        return [ANY_TROUBLE]
    if kinds == ["no"]:
        tokens = [Token("absent", text)]
    # Under a defect a circle may be a tick.
    circle = ANY_TROUBLE if subject.troubles else Token("clean", text)
    tokens = [circle if token.kind == "circle" else token for token in tokens]
    speaks = ("trouble", "clean") if subject.troubles else ("trouble", "clean", "part")
    return tokens if any(token.kind in speaks for token in tokens) else [ANY_TROUBLE, *tokens]


def _readings(tokens: list[Token], subject: Subject, head: Head | None) -> Iterator[Reading]:
    for statement in statements_in(tokens, subject.part):
        is_general = statement.trouble in (None, "any") and not subject.troubles
        for part in statement.parts:
            if statement.is_doubtful or (statement.trouble is None and statement.negations):
                yield Reading(part, UNCLASSIFIED)
            elif statement.trouble is None or statement.is_denied:
                # That one defect is absent does not make the whole outside clean.
                yield Reading(part or ("" if is_general else "anchor"), CLEAN)
            if statement.trouble and not statement.is_denied and not statement.is_undecided:
                named = subject.troubles if statement.trouble == "any" else ()
                for trouble in named or (statement.trouble,):
                    reading = _trouble_reading(part, trouble, statement, head)
                    yield reading
                    # A fallen plate tells of the whole anchor, and is the plate's trouble too.
                    if trouble == "fallen" and reading.part == "anchor" and part not in _WHOLE:
                        yield Reading(part, UNCLASSIFIED)


def _trouble_reading(part: str, trouble: str, statement: Statement, head: Head | None) -> Reading:
    size = max(statement.sizes, default=0) or None
    words = {*statement.before, *statement.after}
    if statement.is_doubtful:
        words.discard("slight")
    trouble = _graded(trouble, words)
    if size and trouble in ("crack", "hairline"):
        is_minor = size <= MINOR_CRACK_MM and not statement.is_doubtful and "severe" not in words
        trouble = "hairline" if is_minor else "crack"
    part, state = finding_for(part, trouble, head)
    return Reading(part, state, size if state in SIZED_STATES else None)


def _graded(trouble: str, words: set[str]) -> str:
    if "severe" in words:
        return _GRAVER.get(trouble, trouble)
    return _SLIGHTER.get(trouble, trouble) if "slight" in words else trouble


def _merged(found: list[Reading], said: str) -> tuple[Reading, ...]:
    """Each finding once, and no part both clean and in trouble."""
    troubled = {one.part for one in found if one.state != CLEAN}
    merged: dict[tuple[str, str], Reading] = {}
    for one in sorted(found, key=lambda one: one.size_mm or 0):
        if one.state != CLEAN:
            merged[one.part, one.state] = one._replace(note=said)
        elif one.part not in troubled and not any(other.state == UNCLASSIFIED for other in found):
            merged[one.part, one.state] = one
    return tuple(merged.values()) or (Reading("", UNCLASSIFIED, note=said),)
