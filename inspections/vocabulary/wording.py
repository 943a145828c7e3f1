"""Findings from the words that inspectors write. What is not understood is never clean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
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
from inspections.vocabulary.stems import Token, plain, tokens_of

_EXACT = {part: by_any_name(stored_state_names(part)) for part in ("", *PARTS)}
_BLANK = re.compile(r"[-‐-―−ー/\s]*|対象外|該当[な無]し|n/?a")
_NOT_LOOKED_AT = re.compile(r"未(点検|実施|確認|調査)|not (inspected|checked)")
_OUT_OF_REACH = re.compile(
    r"(点検|確認|目視|調査|近接|接近)(不[可能]+|でき(ず|ない)|困難)"
    r"|inaccessible|no access|not accessible"
)
_NUMBER = re.compile(r"\d+(\.\d+)?")
_GRAVER = {"rust": "corrosion", "corrosion": "severe_corrosion", "hairline": "crack"}
_ANY = Token("trouble", "any")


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


@lru_cache(1024)
def subject_of(heading: str) -> Subject | None:
    """None unless every word is understood, and names a part, a defect or the verdict."""
    tokens = tokens_of(heading)
    kinds = {token.kind for token in tokens}
    if "unknown" in kinds or not kinds & {"part", "trouble", "verdict", "clean"}:
        return None
    parts = [""]
    for token in tokens:
        if token.kind == "part":
            parts.append(_narrowed(parts[-1], token.value))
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
        return [Token("clean", text)] if is_tick else [_ANY]
    if subject.asks_if_there and kinds in (["present"], ["absent"]):
        return [Token("clean", text) if is_tick else Token("trouble", "fallen")]
    # 防錆油 なし may be no trouble, or no grease.
    if subject.part in GREASE_ACTIONS and not subject.troubles and text in ("なし", "無し"):
        return [_ANY]
    if kinds == ["no"]:
        tokens = [Token("absent", text)]
    # Under a defect a circle may be a tick.
    circle = _ANY if subject.troubles else Token("clean", text)
    tokens = [circle if token.kind == "circle" else token for token in tokens]
    speaks = ("trouble", "clean") if subject.troubles else ("trouble", "clean", "part")
    return tokens if any(token.kind in speaks for token in tokens) else [_ANY, *tokens]


@dataclass
class _Statement:
    """One trouble, or with none a word of approval, and the words that bear on it."""

    trouble: str | None
    parts: list[str]
    before: list[str]
    after: list[str] = field(default_factory=list)
    sizes: list[float] = field(default_factory=list)
    # Whether a negation of its neighbour in a list reaches it: "yes", "perhaps" or "".
    shares_negation: str = ""

    @property
    def negations(self) -> int:
        return self.before.count("no") + self.after.count("absent") + self.after.count("no")

    @property
    def is_denied(self) -> bool:
        """Not where it is denied twice, or by words that go on: 破損なしとは言えない."""
        if {"unknown", "present"} & set(self.after) or any(self.sizes):
            return False
        return self.negations + (self.shares_negation == "yes") == 1

    @property
    def is_doubtful(self) -> bool:
        words = {*self.before, *self.after}
        if "unknown" in words or self.shares_negation == "perhaps" or "absent" in self.before:
            return True
        # "No severe corrosion" leaves room for some.
        return bool(words & {"severe", "slight"}) if self.is_denied else self.negations > 0


def _readings(tokens: list[Token], subject: Subject, head: Head | None) -> Iterator[Reading]:
    for statement in _statements(tokens, subject.part):
        is_general = statement.trouble in (None, "any") and not subject.troubles
        for part in statement.parts:
            if statement.is_doubtful or (statement.trouble is None and statement.negations):
                yield Reading(part, UNCLASSIFIED)
            elif statement.trouble is None or statement.is_denied:
                # That one defect is absent does not make the whole outside clean.
                yield Reading(part or ("" if is_general else "anchor"), CLEAN)
            if statement.trouble and not statement.is_denied:
                named = subject.troubles if statement.trouble == "any" else ()
                for trouble in named or (statement.trouble,):
                    yield _trouble_reading(part, trouble, statement, head)


def _trouble_reading(part: str, trouble: str, statement: _Statement, head: Head | None) -> Reading:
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
    return "hairline" if trouble == "crack" and "slight" in words else trouble


def _narrowed(outer: str, named: str) -> str:
    """The part meant by `named` where `outer` is already spoken of."""
    if named == "concrete":
        return outer if outer == "bearing_body" else "head_concrete"
    return outer if named == "anchor" and outer else named


def _statements(tokens: list[Token], part: str) -> list[_Statement]:
    statements: list[_Statement] = []
    joints: list[str] = []
    parts, waiting = [part], list[str]()
    for joint, phrase in _phrases(tokens):
        named = [_narrowed(part, token.value) for token in phrase if token.kind == "part"]
        kinds = {token.kind for token in phrase}
        if kinds == {"part"}:
            # キャップ、支圧板に錆
            waiting.append(named[-1])
            continue
        if not kinds & {"trouble", "clean"}:
            if statements and not named and not waiting:
                _add_afterthought(statements[-1], phrase)
                continue
            # キャップなし
            is_missing = bool(named or waiting) and kinds & {"absent", "no"} and len(kinds) <= 2
            phrase = [Token("trouble", "fallen")] if is_missing else [_ANY, *phrase]
        if named or waiting:
            parts, waiting = [*waiting, *named[-1:]], []
        statements.append(_statement(phrase, parts))
        joints.append(joint)
    _spread_negations(statements, joints)
    return statements + ([_Statement("any", waiting, [])] if waiting else [])


def _phrases(tokens: list[Token]) -> Iterator[tuple[str, list[Token]]]:
    """Runs of tokens with at most one trouble each, and what joins each to the one before."""
    joint, phrase = "stop", list[Token]()
    for token, following in pairwise([*tokens, Token("stop", "")]):
        kinds = [one.kind for one in phrase]
        has_spoken = "trouble" in kinds or "clean" in kinds
        # The と of とは言えない joins nothing.
        if token.kind == "stop" or (token.kind == "and" and following.kind != "unknown"):
            if phrase:
                yield joint, phrase
            joint, phrase = token.kind, []
            continue
        if has_spoken and _starts_anew(token, following, kinds):
            yield joint, phrase
            joint, phrase = "stop", []
        if token.kind != "verdict":
            phrase.append(token)
    if phrase:
        yield joint, phrase


def _starts_anew(token: Token, following: Token, kinds: list[str]) -> bool:
    if token.kind == "part":
        # "Broken cap" names its part last; in 破損 支圧板 錆 the part opens the next phrase.
        is_described = following.kind in ("trouble", "clean", "severe", "slight")
        return "part" in kinds or is_described
    if token.kind in ("severe", "slight", "no"):
        return following.kind == "trouble"
    return token.kind in ("trouble", "clean")


def _statement(phrase: list[Token], parts: list[str]) -> _Statement:
    kinds = [token.kind for token in phrase]
    at = kinds.index("trouble" if "trouble" in kinds else "clean")
    trouble = phrase[at].value if kinds[at] == "trouble" else None
    return _Statement(trouble, parts, kinds[:at], kinds[at + 1 :], _sizes(phrase))


def _add_afterthought(statement: _Statement, phrase: list[Token]) -> None:
    """ひび割れ（幅0.3mm）, 破損（無）. Among other words, a negation may bear on them."""
    kinds = [token.kind for token in phrase]
    if kinds == ["absent"] or set(kinds) <= {"size", "severe", "slight", "present"}:
        statement.after += kinds
        statement.sizes += _sizes(phrase)
    else:
        statement.before.append("unknown")


def _sizes(phrase: list[Token]) -> list[float]:
    sizes = (token.value for token in phrase if token.kind == "size")
    return [round(float(size[:-2]) * (10 if size.endswith("cm") else 1), 3) for size in sizes]


def _spread_negations(statements: list[_Statement], joints: list[str]) -> None:
    """破損・変形なし and "no rust or cracks" deny both. After a comma, nobody can tell."""
    pairs = list(zip(statements, statements[1:], joints[1:], strict=False))
    for first, second, joint in pairs:
        if "no" in first.before or first.shares_negation:
            _share_negation(first, second, joint)
    for first, second, joint in reversed(pairs):
        if "absent" in second.after or (second.shares_negation and "no" not in first.before):
            _share_negation(second, first, joint)


def _share_negation(source: _Statement, target: _Statement, joint: str) -> None:
    stands_alone = target.negations or target.sizes or "present" in target.after
    if stands_alone or target.shares_negation or not target.trouble or source.parts != target.parts:
        return
    is_sure = joint == "and" and source.is_denied and not source.is_doubtful
    target.shares_negation = "yes" if is_sure else "perhaps"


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
