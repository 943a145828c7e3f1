"""The ways in which ledgers write a number of standard strands.

Only words known to leave the steel as it is are passed over. Any other, such as 高強度 or
SWPR7A, leaves the name unknown, since a capacity is never guessed.
"""

import re

from calc_core.text import fold

_MAKERS = (
    "ktb|vsl|shs|seee|kjs|ehd(?![56])|smc|supermc|ssl|sfl|ops|egs|fkk|dywidag|freyssinet|flotech"
    "|(スーパー)?フロテック|スーパーmc|ディビダーク|フレシネー|タイブル|黒沢建設|エスイー|弘和産業|住友電工"
)
_PLAIN_WORDS = (
    "(グラウンド|永久)?アンカー|工法|タイプ|型|(pc)?鋼?(より|撚り?)線|ストランド|swpr7b[ln]?"
    "|(pc)?strands?|anchors?|type"
)
_ASIDE = f"(?:{fold(_MAKERS)}|{fold(_PLAIN_WORDS)}|[-()・/,:_])"
_ASIDES = re.compile(f"^{_ASIDE}+|{_ASIDE}+$")
_LONGEST = 100

_SERIES_MM = {"5": 12.7, "6": 15.2}
_SIZE, _COUNT = r"[φøϕ⌀]?(?P<size>12\.7|15\.2)(?:mm)?", r"(?P<count>[1-9]\d?)"
# EHD5-n is the conventional series; EHD5-nH exists only as tabled. K is KTB's, E VSL's, S SHS's.
_SERIES = re.compile(rf"(?:ehd|[es]|(?P<ktb>k))(?P<series>[56])-{_COUNT}(?(ktb)h?)")
_SIZE_BY_COUNT = re.compile(f"{_SIZE}[x×*]{_COUNT}本?")
_COUNTED = (
    _SIZE_BY_COUNT,
    re.compile(rf"{_SIZE}[-,(]?{_COUNT}本"),
    re.compile(f"{_SIZE}-{_COUNT}"),
    re.compile(f"{_COUNT}本?(?:[-x×*st]|(?=[φøϕ⌀])){_SIZE}b?"),
)


def without_maker(name: str) -> str:
    """Folded, as the other functions here expect it."""
    key = fold(name)
    # 7本より is one strand of seven wires, and no count of strands.
    return key if len(key) > _LONGEST or re.search("本(より|撚)", key) else _ASIDES.sub("", key)


def strands_in(key: str) -> tuple[float, int] | None:
    """The diameter in mm, and how many."""
    if series := _SERIES.fullmatch(key):
        return _SERIES_MM[series["series"]], int(series["count"])
    for notation in _COUNTED:
        if counted := notation.fullmatch(key):
            return float(counted["size"]), int(counted["count"])
    return None


def usual_spelling(name: str) -> str:
    """Any other name stays as the owner wrote it, with its maker."""
    key = fold(name)
    if counted := _SIZE_BY_COUNT.fullmatch(key):
        return f"{counted['size']}x{counted['count']}"
    return key.upper() if _SERIES.fullmatch(key) else name
