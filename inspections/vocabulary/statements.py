"""Which trouble a phrase speaks of, on which parts, and whether it denies it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from inspections.vocabulary.stems import Token

ANY_TROUBLE = Token("trouble", "any")

_STOP = Token("stop", "")
# These may as well part two clauses as join a list.
_WEAK_JOINTS = ("・", "&", "と")
_COMMAS = ("、", ",")
_VERBS_OF_SEEING = ("認め", "見", "み", "確認", "観察")


@dataclass
class Statement:
    """One trouble, or with none a word of approval, and the words that bear on it."""

    trouble: str | None
    parts: list[str]
    before: list[str]
    after: list[str] = field(default_factory=list)
    sizes: list[float] = field(default_factory=list)
    # Whether a negation of its neighbour in a list reaches it: "yes", "perhaps" or "".
    shares_negation: str = ""
    # Whether it is in a list that ends in 等.
    is_listed: bool = False
    # What closes its list: "all" (ともに, 等の異常なし), "verb" (認められない) or "plain".
    closing: str = ""
    # 錆、破損なし: as likely denied as stated.
    is_undecided: bool = False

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


def narrowed(outer: str, named: str) -> str:
    """The part meant by `named` where `outer` is already spoken of."""
    if named == "concrete":
        return outer if outer == "bearing_body" else "head_concrete"
    return outer if named == "anchor" and outer else named


def statements_in(tokens: list[Token], part: str) -> list[Statement]:
    statements: list[Statement] = []
    joints: list[Token] = []
    parts, waiting = [part], list[str]()
    for joint, phrase in _phrases(tokens):
        named = [narrowed(part, token.value) for token in phrase if token.kind == "part"]
        kinds = {token.kind for token in phrase} - {"etc", "all"}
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
            phrase = [Token("trouble", "fallen")] if is_missing else [ANY_TROUBLE, *phrase]
        if named or waiting:
            parts, waiting = [*waiting, *named[-1:]], []
        statements.append(_statement(phrase, parts))
        joints.append(joint)
    _spread_negations(statements, joints)
    return statements + ([Statement("any", waiting, [])] if waiting else [])


def _phrases(tokens: list[Token]) -> Iterator[tuple[Token, list[Token]]]:
    """Runs of tokens with at most one trouble each, and what joins each to the one before."""
    joint, phrase = _STOP, list[Token]()
    for token, following in pairwise([*tokens, _STOP]):
        kinds = [one.kind for one in phrase]
        has_spoken = "trouble" in kinds or "clean" in kinds
        # The と of とは言えない joins nothing.
        if token.kind == "stop" or (token.kind == "and" and following.kind != "unknown"):
            if phrase:
                yield joint, phrase
            joint, phrase = token, []
            continue
        if has_spoken and _starts_anew(token, following, kinds):
            yield joint, phrase
            joint, phrase = _STOP, []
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


def _statement(phrase: list[Token], parts: list[str]) -> Statement:
    kinds = [token.kind for token in phrase]
    at = kinds.index("trouble" if "trouble" in kinds else "clean")
    trouble = phrase[at].value if kinds[at] == "trouble" else None
    before, after = kinds[:at], kinds[at + 1 :]
    statement = Statement(trouble, parts, before, after, _sizes(phrase), is_listed="etc" in after)
    if "absent" in after:
        is_verb = phrase[at + 1 + after.index("absent")].value.startswith(_VERBS_OF_SEEING)
        statement.closing = "all" if "all" in after else "verb" if is_verb else "plain"
    return statement


def _add_afterthought(statement: Statement, phrase: list[Token]) -> None:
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


def _spread_negations(statements: list[Statement], joints: list[Token]) -> None:
    """破損・変形なし and "no rust or cracks" deny both. After a comma, the ending tells."""
    pairs = list(zip(statements, statements[1:], joints[1:], strict=False))
    for first, second, joint in pairs:
        if "no" in first.before or first.shares_negation:
            _share_negation(first, second, joint)
    for at, (first, second, joint) in reversed(list(enumerate(pairs))):
        if _is_closed_list(first, second, joint):
            _close_list(first, second, statements[:at])
        elif "absent" in second.after or (second.shares_negation and "no" not in first.before):
            _share_negation(second, first, joint)


def _is_closed_list(first: Statement, second: Statement, joint: Token) -> bool:
    """Whether a noun, with nothing said of it, runs on into a plain denial."""
    is_noun = first.trouble and {*first.before, *first.after} <= {"part", "etc"}
    is_denial = second.is_undecided or (second.is_denied and not second.is_doubtful)
    if not (is_noun and is_denial and second.closing) or first.shares_negation:
        return False
    if second.trouble == "any":
        return first.is_listed and joint == _STOP and not second.before
    return joint.value in _COMMAS or (joint.kind == "and" and second.closing == "all")


def _close_list(first: Statement, second: Statement, earlier: list[Statement]) -> None:
    first.closing = "all" if second.trouble == "any" else second.closing
    first.is_listed |= second.is_listed
    is_bare, is_same_part = "part" not in first.before, first.parts == second.parts
    is_approved = any(
        one.trouble == "any" and one.is_denied and not one.is_doubtful and one.parts == first.parts
        for one in earlier
    )
    signs = (is_bare, first.is_listed, first.closing == "verb", is_approved)
    if first.closing == "all" or (is_same_part and second.is_denied and sum(signs) >= 2):
        first.shares_negation = "yes"
    elif any(signs) or is_same_part:
        first.shares_negation = "perhaps"
        # テンドン破断、錆なし most likely tells of a broken tendon.
        first.is_undecided = is_bare or first.closing == "verb"


def _share_negation(source: Statement, target: Statement, joint: Token) -> None:
    stands_alone = target.negations or target.sizes or "present" in target.after
    if stands_alone or target.shares_negation or not target.trouble:
        return
    is_listed = source.is_listed and (joint.kind == "and" or joint.value in _COMMAS)
    is_same_part = source.parts == target.parts
    if joint.kind == "and":
        is_list = is_same_part or is_listed or joint.value not in _WEAK_JOINTS
    elif is_same_part or is_listed:
        # キャップ破損、錆等なし may well tell of a broken cap.
        is_list = is_listed and is_same_part and "part" not in target.before
    else:
        return
    is_sure = is_list and source.is_denied and not source.is_doubtful
    target.shares_negation = "yes" if is_sure else "perhaps"
    target.is_listed |= is_listed
