"""The marks, grades and sizes in a slope finding's note, where an import keeps further columns."""

import re
from collections.abc import Iterator

from inspections.vocabulary.notes import Tone, tone_of
from inspections.vocabulary.stems import plain

_LINE = re.compile(r"^([^:\n]{1,60}): (.*)$", re.MULTILINE)
_NOTHING = re.compile(r"無し?|なし|不要|no|none|0(\.0+)?|[-ー−—/]")
_MARKED = re.compile(r"有り?|あり|要|否|ng|yes|[×x△▲●]")
_GRADE = re.compile("判定|評価|区分|らんく|健全|対策|措置|grade|rating|condition|action")
_BEST = re.compile(r"[ai1○〇◯]|良好?|健全|ok|good|sound|.*(不要|なし)")
_SERIOUS = re.compile(r"^(iii|iv|v|aa|[c-e3-5×])(?![a-z\d])|^要(?!観察|経過)|緊急|早期|urgent")
_ASKS_IF_FOUND = re.compile(
    r"((変状|異常|損傷)の?)?(有無|該当|有・無)|(点検)?結果|判定|found|present|result"
)
_NOT_FOUND = re.compile(r"(異常|変状|該当|損傷)?(無し?|なし)|いいえ|no|none|not found|absent")
_SIZES = re.compile(r"^(幅|段差|深さ|Width|Step|Depth): [\d.]+ mm$", re.MULTILINE)
_EARLIER = re.compile(r"前回[のは]?(?:幅|値)?\W*(?:mm\W*)?(\d+(?:\.\d+)?) ?(?:mm|$)", re.MULTILINE)
_WIDTH = re.compile(r"(?:幅|開口|段差|最大|width|max)([^\d\n]{0,8})(\d+(?:\.\d+)?) ?([mc]m)?")


def _columns(note: str) -> Iterator[tuple[str, str]]:
    pairs = ((plain(label), plain(value)) for label, value in _LINE.findall(note))
    return (pair for pair in pairs if not _NOTHING.fullmatch(pair[1]))


def denies_the_defect(label: str, value: str) -> bool:
    """A checklist's 有無: 無, but not 進行の有無: 無."""
    return bool(_ASKS_IF_FOUND.fullmatch(plain(label)) and _NOT_FOUND.fullmatch(plain(value)))


def denies_soundness(note: str) -> bool:
    """はらみ出し: 有, or any grade but the best."""
    return any(
        not _BEST.fullmatch(value)
        if _GRADE.search(label)
        else tone_of(label) == Tone.TROUBLE
        or tone_of(value)
        or (_MARKED.fullmatch(value) and "写真" not in label)
        for label, value in _columns(note)
    )


def has_serious_grade(note: str) -> bool:
    return any(_GRADE.search(label) and _SERIOUS.search(value) for label, value in _columns(note))


def earlier_size_mm(note: str) -> float | None:
    found = _EARLIER.search(plain(note))
    return float(found[1]) if found else None


def widest_mm(note: str) -> float:
    """Of the widths and steps that it gives in mm or cm, but for last time's."""
    found = _WIDTH.findall(_EARLIER.sub("", plain(note)))
    units = ((float(size), before + after) for before, size, after in found)
    return max(
        (size * (10 if "cm" in unit else 1) for size, unit in units if re.search("[mc]m", unit)),
        default=0,
    )


def without_sizes(note: str) -> str:
    """Those that the import has already counted in the finding's size."""
    return _SIZES.sub("", note)
