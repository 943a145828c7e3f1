"""The items of a survey, and which a head needs (KJS tables 4.13.8–4.13.12, 6.3.2)."""

from dataclasses import dataclass
from decimal import Decimal

from calc_core.cost.book import MANUAL_RATES, Rates
from calc_core.heads import HEADS, Head
from calc_core.text import Text, prefixed

# Counted in the days of KJS table 6.3.3, but the manual gives it no crew and so no cost.
FORCE_SURVEY_DAYS = Decimal("1.10")

LARGE_FROM_KN = 400
# KJS table 6.3.2 has no work rates from these forces on.
UNLOADING_RATED_UNDER_KN = 800
JACKING_RATED_UNDER_KN = 1300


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


_FIELD_WORK = Text("field work", "現場調査")
_SITE_WORK = Text("field work", "現場作業")
_DATA_WORK = Text("data work", "データ整理")
_TEST_WORK = Text("testing", "試験工")

# Each item's name, clause and tasks.
_ITEMS = {
    "visual": (
        Text("Visual inspection", "定期点検"),
        "KJS table 4.13.8",
        {"visual_field": _FIELD_WORK, "visual_data": _DATA_WORK},
    ),
    "cap_removal": (
        Text("Cap removal", "頭部保護撤去"),
        "KJS table 4.13.9",
        {"cap_removal": _SITE_WORK},
    ),
    "head_detail": (
        Text("Detailed head survey", "頭部詳細調査"),
        "KJS table 4.13.10",
        {"detail_field": _FIELD_WORK, "detail_data": _DATA_WORK},
    ),
    "head_back": (
        Text("Head-back survey", "頭部背面調査"),
        "KJS table 4.13.11",
        {
            "unloading": Text("unloading", "除荷工"),
            "back_field": _FIELD_WORK,
            "back_data": _DATA_WORK,
            "restressing": Text("stressing again", "再緊張定着工"),
        },
    ),
    "head_restore": (
        Text("Head restoring", "頭部修復工"),
        "KJS table 4.13.12",
        {"restoring": _SITE_WORK},
    ),
    "force_survey": (
        Text("Force survey", "アンカー力調査"),
        "KJS table 6.3.2",
        {"liftoff_test": _TEST_WORK, "liftoff_data": _DATA_WORK},
    ),
    "multi_cycle_test": (
        Text("Multi-cycle test", "維持性能確認試験"),
        "KJS table 6.3.2",
        {"cycle_test": _TEST_WORK, "cycle_data": _DATA_WORK},
    ),
}

TASK_NAMES = {
    code: prefixed(item, task)
    for item, _clause, tasks in _ITEMS.values()
    for code, task in tasks.items()
}


def is_large(design_force_kn: float | None) -> bool:
    """By the design force, as the manual's own example goes (T_d 383.8 kN, T_a 439.2 kN)."""
    return design_force_kn is not None and design_force_kn >= LARGE_FROM_KN


def force_class_kn(design_force_kn: float | None) -> int | None:
    """The least force with the same work rates; None for the lightest, and for an unknown one."""
    starts = (JACKING_RATED_UNDER_KN, UNLOADING_RATED_UNDER_KN, LARGE_FROM_KN)
    return next((start for start in starts if (design_force_kn or 0) >= start), None)


def item_for(code: str, head: Head, rates: Rates = MANUAL_RATES, large: bool = False) -> Item:
    name, clause, task_names = _ITEMS[code]
    tasks = []
    for task, task_name in task_names.items():
        rate = rates.work[task]
        days = rate.days_for(large, head.fixing == "nut")
        printed = f"{days:.2f}" if round(days, 2) == days else str(days)
        materials = _materials_yen(task, head, rates)
        tasks.append(Task(task_name, rate.crew, rate.sundries_percent, printed, materials))
    return Item(code, name, clause, getattr(rates.sampled_percent, code, 0), tuple(tasks))


def _materials_yen(task: str, head: Head, rates: Rates) -> int:
    wedged = head.fixing == "wedge_nut"
    if task == "restressing" and wedged:
        return rates.materials.wedges_yen
    if task == "restoring" and head.greased:
        return rates.materials.grease_yen if wedged else rates.materials.nut_grease_yen
    return 0


def items_for(head: Head, rates: Rates = MANUAL_RATES, large: bool = False) -> list[Item]:
    back = ["head_back"] if head.needs_back_survey else []
    # The back of a head cannot be reached with the cap on.
    opened = ["cap_removal", "head_detail", *back, "head_restore"]
    codes = ["visual", *(opened if head.needs_cap_off or back else [])]
    return [item_for(code, head, rates, large) for code in codes]


ITEM_NAMES = {item.code: item.name for item in items_for(HEADS["conventional_wedge"])}
