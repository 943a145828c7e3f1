"""What the fitted lives say of each head grade, and whether they tell two grades apart."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from calc_core.cost.deterioration import Difference, compare_lives, fit_life
from calc_core.cost.upkeep import Ageing
from calc_core.heads import Head
from calc_core.sheet import figure
from calc_core.text import Text, prefixed
from lcc.ageing import HeadFits

_LIFE_NOTES = {
    "grease": (
        Text(
            "grease follows your records (Weibull scale {scale} years, shape {shape}).",
            "グリースは点検記録からの推定（ワイブル分布、尺度{scale}年、形状{shape}）によります。",
        ),
        Text(
            "too few records of grease, so the stated interval is used.",
            "グリースの記録が足りないため、所定の交換間隔を用いています。",
        ),
    ),
    "corrosion": (
        Text(
            "corrosion follows your records (Weibull scale {scale} years, shape {shape}).",
            "腐食は点検記録からの推定（ワイブル分布、尺度{scale}年、形状{shape}）によります。",
        ),
        Text(
            "too few records of corrosion to expect repairs from them.",
            "腐食の記録が足りないため、記録からは補修を見込んでいません。",
        ),
    ),
}
_PARTS = {
    "grease": Text("Spent grease", "グリースの劣化"),
    "corrosion": Text("Corrosion under the cap", "キャップ内部の腐食"),
}
_LATER = Text(
    "by your records it comes later with {one} than with {other}.",
    "点検記録では、{one}のほうが{other}より遅く現れます。",
)
_NOT_APART = Text(
    "your records cannot yet tell {one} from {other}, since {why}.",
    "点検記録からは、{one}と{other}の差をまだ判定できません（{why}）。",
)
_WHY_NOT: dict[Difference, Text] = {
    "within_scatter": Text("the gap lies within their scatter", "差がばらつきの範囲内のため"),
    "one_site": Text("one of them was seen on a single site", "一方の記録が1箇所のみのため"),
}
_NO_FIT = Text(
    "your records cannot yet tell {one} from the other grades, since it has no fitted life. Only "
    "the fitted grades' costs follow the records.",
    "{one}は寿命を推定できていないため、他の頭部との差をまだ判定できません。"
    "費用に記録が反映されるのは、推定できた頭部だけです。",
)
_NO_LIVES = Text(
    "Your records cannot yet tell these head grades apart: none has a fitted life.",
    "いずれの頭部も寿命を推定できていないため、点検記録からは頭部グレードの差をまだ判定できません。",
)


def describe_lives(heads: Iterable[Head], fits: Sequence[HeadFits]) -> Iterator[Text]:
    ageing = {each.head.code: each.ageing for each in fits}
    for head in dict.fromkeys(heads):
        fitted = ageing.get(head.code, Ageing())
        for part, (used, unused) in _LIFE_NOTES.items():
            if life := getattr(fitted, part):
                scale, shape = figure(round(life.scale_years, 1)), figure(round(life.shape, 2))
                yield prefixed(head.name, used.format(scale=scale, shape=shape))
            elif head.greased or part != "grease":
                yield prefixed(head.name, unused)


def describe_differences(heads: Iterable[Head], fits: Sequence[HeadFits]) -> Iterator[Text]:
    known, none = {each.head.code: each for each in fits}, fit_life([])
    compared = [
        known.get(code, HeadFits(head, none if head.greased else None, none))
        for code, head in {head.code: head for head in heads}.items()
    ]
    if len(compared) > 1 and all(each.ageing == Ageing() for each in compared):
        yield _NO_LIVES
    for part, name in _PARTS.items():
        having = [(each.head, fit) for each in compared if (fit := getattr(each, part))]
        fitted = [(head, fit) for head, fit in having if fit.life]
        for (one, first), (other, second) in combinations(fitted, 2):
            yield prefixed(name, _sentence(compare_lives(first, second), one, other))
        for head, fit in having:
            if fitted and not fit.life:
                yield prefixed(name, _NO_FIT.format(one=head.name))


def _sentence(difference: Difference, one: Head, other: Head) -> Text:
    if difference == "shorter":
        return _LATER.format(one=other.name, other=one.name)
    if difference == "longer":
        return _LATER.format(one=one.name, other=other.name)
    return _NOT_APART.format(one=one.name, other=other.name, why=_WHY_NOT[difference])
