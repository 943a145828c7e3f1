"""What an inspection may say of the slope itself (KJS 2.4(2)). The conditions are our own."""

from typing import NamedTuple

from calc_core.limits import falls_short
from calc_core.text import Text
from inspections.vocabulary import CLEAN, PLAIN_STATES

ELEMENTS = {
    "ground": Text("Ground", "地山"),
    "face": Text("Face protection", "のり面保護工"),
    "frame": Text("Frame", "のり枠"),
    "drainage": Text("Drainage", "排水施設"),
}
WHOLE_SLOPE = Text("Whole slope", "のり面全体")
DEFECTS = {
    "crack": Text("Crack", "亀裂"),
    "bulging": Text("Bulging", "はらみ出し"),
    "settlement": Text("Settlement", "沈下"),
    "collapse": Text("Collapse or rockfall", "崩壊・落石"),
    "erosion": Text("Erosion", "浸食"),
    "spring": Text("Spring", "湧水"),
    "blocked": Text("Blocked", "閉塞"),
    "other": Text("Other trouble", "その他の変状"),
}
STATES = {CLEAN: PLAIN_STATES[CLEAN]} | DEFECTS

# A narrower crack in something built is watched.
WIDE_CRACK_MM = 5
_SIGNS_OF_MOVEMENT = ("crack", "bulging", "settlement")


class Verdict(NamedTuple):
    condition: str
    actions: tuple[str, ...] = ()


def verdict_on(element: str, state: str, size_mm: float | None, has_grown: bool = False) -> Verdict:
    """A crack that nobody measured may be a wide one."""
    if state == CLEAN:
        return Verdict("sound")
    if state == "collapse":
        return Verdict("action", ("investigate_ground", "repair_slope"))
    is_narrow = state == "crack" and size_mm is not None and falls_short(size_mm, WIDE_CRACK_MM)
    if state in _SIGNS_OF_MOVEMENT and element == "ground":
        return Verdict("action", ("investigate_ground",))
    if state in _SIGNS_OF_MOVEMENT and (has_grown or not is_narrow):
        return Verdict("action", ("investigate_ground", "repair_slope"))
    if has_grown or state == "blocked":
        return Verdict("action", ("repair_slope",))
    return Verdict("monitor")


def defect_name(element: str, state: str) -> Text:
    where, what = ELEMENTS.get(element, WHOLE_SLOPE), STATES[state]
    return Text(f"{where.en}: {what.en}", f"{where.ja}：{what.ja}")
