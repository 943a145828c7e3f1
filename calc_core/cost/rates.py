"""Crews and work rates of a head survey (KJS tables 4.13.8–4.13.12), for anchors under 400 kN."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from calc_core.declaration import labelled, quantity
from calc_core.heads import HEADS, Head
from calc_core.record import Record
from calc_core.text import Text

WEDGES_YEN = 4840
GREASE_YEN = 2400
NUT_HEAD_GREASE_YEN = 1920
# Counted in the days of KJS table 6.3.3, but the manual gives it no crew and so no cost.
FORCE_SURVEY_DAYS = Decimal("1.10")

_WAGE = {"ge": 0, "le": 10_000_000}


class Wages(Record):
    """Yen a day. The defaults are Tokyo's public-works wages of March 2022."""

    foreman: Annotated[float, quantity(Text("Foreman", "世話役"), "¥", **_WAGE)] = 26500
    skilled: Annotated[float, quantity(Text("Skilled worker", "特殊作業員"), "¥", **_WAGE)] = 25700
    labourer: Annotated[float, quantity(Text("Labourer", "普通作業員"), "¥", **_WAGE)] = 22300
    engineer_b: Annotated[float, quantity(Text("Engineer B", "技師B"), "¥", **_WAGE)] = 41600
    technician: Annotated[float, quantity(Text("Technician", "技術員"), "¥", **_WAGE)] = 29000


WagesInput = Annotated[Wages, labelled(Text("Daily wages", "労務単価"))]


@dataclass(frozen=True)
class Task:
    name: Text
    crew: tuple[str, ...]
    sundries_percent: int
    days: str
    materials_yen: int = 0


@dataclass(frozen=True)
class Item:
    code: str
    name: Text
    clause: str
    sampled_percent: int
    tasks: tuple[Task, ...]


_HANDS = ("foreman", "skilled", "labourer")
_OFFICE = ("engineer_b", "technician")
_FIELD_WORK = Text("field work", "現場調査")
_DATA_WORK = Text("data work", "データ整理")

_VISUAL = Item(
    "visual",
    Text("Visual inspection", "定期点検"),
    "KJS table 4.13.8",
    10,
    (Task(_FIELD_WORK, _HANDS + _OFFICE, 7, "0.05"), Task(_DATA_WORK, ("technician",), 0, "0.05")),
)
_CAP_REMOVAL = Item(
    "cap_removal",
    Text("Cap removal", "頭部保護撤去"),
    "KJS table 4.13.9",
    10,
    (Task(Text("field work", "現場作業"), _HANDS, 7, "0.10"),),
)
_HEAD_DETAIL = Item(
    "head_detail",
    Text("Detailed head survey", "頭部詳細調査"),
    "KJS table 4.13.10",
    10,
    (Task(_FIELD_WORK, _HANDS + _OFFICE, 7, "0.20"), Task(_DATA_WORK, _OFFICE, 0, "0.10")),
)


def _head_back(head: Head) -> Item:
    wedged = head.fixing == "wedge_nut"
    jack_crew = (*_HANDS, "engineer_b")
    tasks = (
        Task(Text("unloading", "除荷工"), jack_crew, 30, "0.15" if wedged else "0.10"),
        Task(_FIELD_WORK, ("labourer", *_OFFICE), 5, "0.20"),
        Task(_DATA_WORK, _OFFICE, 0, "0.10"),
        Task(
            Text("stressing again", "再緊張定着工"),
            (*jack_crew, "labourer"),
            30,
            "0.70" if wedged else "0.30",
            WEDGES_YEN if wedged else 0,
        ),
    )
    return Item(
        "head_back", Text("Head-back survey", "頭部背面調査"), "KJS table 4.13.11", 5, tasks
    )


def _head_restore(head: Head) -> Item:
    grease = GREASE_YEN if head.fixing == "wedge_nut" else NUT_HEAD_GREASE_YEN
    crew = (*_HANDS, "labourer")
    task = Task(Text("field work", "現場作業"), crew, 10, "0.08", grease if head.greased else 0)
    return Item(
        "head_restore", Text("Head restoring", "頭部修復工"), "KJS table 4.13.12", 10, (task,)
    )


def items_for(head: Head) -> list[Item]:
    back = [_head_back(head)] if head.needs_back_survey else []
    # The back of a head cannot be reached with the cap on.
    if head.needs_cap_off or back:
        return [_VISUAL, _CAP_REMOVAL, _HEAD_DETAIL, *back, _head_restore(head)]
    return [_VISUAL]


ITEM_NAMES = {item.code: item.name for item in items_for(HEADS["conventional_wedge"])}
