"""Which of an anchor's troubles still want a repair, and which only await a survey."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from calc_core.cost.condition_model import CONDITIONS
from inspections.assessment.evidence import Work
from inspections.models import Assessment, WorkOrder
from inspections.vocabulary import ACTIONS, PARTS
from lcc.estate import Estate

REPAIRS = {"stop_water", *(code for code, action in ACTIONS.items() if action.renews)}
_IN_NEED = ("action", "urgent")


def unrepaired_conditions(estate: Estate) -> dict[int, str]:
    """For each anchor that needs action, the worst condition of what is not yet repaired."""
    works = defaultdict(list)
    done = estate.in_service(WorkOrder).filter(
        status=WorkOrder.Status.DONE, anchor__assessment__condition__in=_IN_NEED
    )
    for pk, on, action, answers in done.values_list("anchor", "done_on", "action", "answers"):
        works[pk].append(Work(on, action, answers=frozenset(answers)))
    in_need = estate.in_service(Assessment).filter(condition__in=_IN_NEED)
    return {
        pk: max(
            (each["condition"] for each in reasons if not _is_repaired(each, works[pk])),
            key=CONDITIONS.index,
            default="sound",
        )
        for pk, reasons in in_need.values_list("pk", "reasons")
    }


def _is_repaired(reason: dict[str, Any], works: Sequence[Work]) -> bool:
    """The repairs that it called for are no longer open, or its part has been renewed since."""
    if {*REPAIRS, "renew_anchor"} & set(reason["actions"]):
        return False
    facts = reason["facts"]
    part = facts.get("part", "force" if "force_kn" in facts else "")
    state = PARTS[part].states.get(facts.get("state")) if part in PARTS else None
    if state and REPAIRS & set(state.actions):
        return True
    found_on = date.fromisoformat(reason["on"])
    return any(part in work.renews and work.follows(found_on, reason["key"]) for work in works)
