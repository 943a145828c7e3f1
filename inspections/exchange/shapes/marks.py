"""What a mark means where it stands: ○ under a part is fine, and under a defect is a tick."""

import re
from dataclasses import dataclass, field

from anchors_mgmt.tables.sheets import cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.choosing import AGREES, asks_if_fine
from inspections.exchange.shapes.fields import Field
from inspections.exchange.shapes.legends import mark_key
from inspections.exchange.shapes.words import folded, label_role
from inspections.vocabulary import CLEAN
from inspections.vocabulary.stems import names_trouble
from inspections.vocabulary.wording import Subject, read_findings, subject_of

PRESENT, ABSENT = "有", "無"

_BOXES = re.compile(r"([□☐■☑☒])([^□☐■☑☒]*)")


def about(heading: str) -> Subject:
    return subject_of(heading) or Subject()


def is_defect(heading: str) -> bool:
    """Also one that has no name: 異常の有無, 要補修."""
    subject = about(heading)
    return bool(subject.troubles) or (names_trouble(heading) and not subject.asks_if_clean)


def is_unchosen(cell: object) -> bool:
    """有・無 as the form prints it. A ring drawn round one of them is in no cell."""
    options = re.split("[ ・/、,]+", folded(cell).strip("() ")) if isinstance(cell, str) else []
    return len(set(options)) > 1 and all(
        values.is_mark(one) or re.fullmatch("異[常状](あり|なし|[有無][りし]?)|良好|[a-e]", one)
        for one in options
    )


def has_unclear_no(column: Field) -> bool:
    """Under words that name neither a part nor a defect, 無 may be good news or bad."""
    leaf = "".join(column.levels[-1:])
    is_clear = label_role(leaf) or subject_of(leaf) or names_trouble(column.words)
    return not is_clear and any(folded(cell) in values.NO for cell in column.values)


@dataclass
class Marks:
    legend: dict[str, str]
    circle: str  # as a person says
    _under_defects: dict[str, str] = field(default_factory=dict)

    def settle(self, marks: list[str]) -> bool:
        """From all the cells under defects. False if ○ may as well mean "fine"."""
        circle = self.circle
        if not circle and (known := self.legend.get("○")):
            circle = "fine" if _is_clean(known) else "trouble"
        if not circle and (known := self.legend.get("×")):
            circle = "trouble" if _is_clean(known) else "fine"
        if circle:
            self._under_defects = {"○" if circle == "fine" else "×": ABSENT}
            return True
        used = set(marks) - {""}
        is_everywhere = len(marks) > 3 and all(marks) and used in ({"○"}, {"×"}, {"○", "△"})
        has_both = {"○", "×"} <= used and not used & (values.YES | values.NO)
        return not (is_everywhere or has_both)

    @property
    def blank_may_be_clean(self) -> bool:
        return "○" not in self._under_defects and "空欄" not in self.legend

    def words(self, column: Field, heading: str, cell: object) -> str:
        """The cell in words that mean the same under this heading wherever it stands."""
        text = cell_text(cell).strip()
        text = text if mark_key(text) in self.legend else _ticked(text)
        if column.option:
            text = "" if values.is_filler(cell) else column.option
        if folded(text) in AGREES and mark_key(text) not in self.legend:
            return _agreed(column, heading, text)
        if is_defect(heading):
            return self._under_defect(column, heading, text)
        return text if about(heading).asks_if_clean else self.legend.get(mark_key(text), text)

    def _under_defect(self, column: Field, heading: str, text: str) -> str:
        mark = mark_key(text)
        if known := self.legend.get(mark):
            is_unseen = not read_findings(known, "cap")
            if _is_clean(known):
                return ABSENT
            # Under 変状, it is the legend that names the defect.
            is_named = not about(heading).troubles and any(one.part for one in read_findings(known))
            return known if is_unseen or is_named else PRESENT
        if mark in ("0", "1") and not column.unit and set(map(folded, column.values)) <= {"0", "1"}:
            return PRESENT if mark == "1" else ABSENT
        return self._under_defects.get(mark, PRESENT if mark == "○" else text)


def _agreed(column: Field, heading: str, text: str) -> str:
    """はい and いいえ mean what the header asks. Under a part alone, they are not understood."""
    agrees, subject = AGREES[folded(text)], about(heading)
    asked = heading if column.option else column.title
    if subject.asks_if_clean or subject.asks_if_there:
        return PRESENT if agrees else ABSENT
    # A person who calls it a defect says that はい means it was found.
    if asks_if_fine(asked) and not (column.is_taught and is_defect(heading)):
        return (
            (ABSENT if agrees else PRESENT) if is_defect(heading) else "良好" if agrees else "不良"
        )
    return (PRESENT if agrees else ABSENT) if is_defect(heading) else text


def _ticked(text: str) -> str:
    """□異常なし ■破損 is 破損."""
    boxes = _BOXES.findall(text)
    if not boxes or text[0] != boxes[0][0] or not boxes[0][1].strip():
        return "" if text in ("□", "☐") else text
    return "、".join(words.strip(" 　、,") for box, words in boxes if box not in "□☐")


def _is_clean(words: str) -> bool:
    readings = read_findings(words, "cap")
    return words in ("該当なし", "該当無し") or {one.state for one in readings} == {CLEAN}
