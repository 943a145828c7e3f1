"""Spreads an estate's work over fiscal years under a cap. The order is our own rule."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from calc_core.record import Record
from calc_core.sheet import Result
from calc_core.text import Text

Rank = Literal["urgent", "scheduled", "action", "inspection", "monitor", "grease", "forecast"]

# In the order in which work is paid for, after that which is never put off.
RANKS: dict[Rank, Text] = {
    "urgent": Text("Urgent work", "緊急措置"),
    "scheduled": Text("Scheduled work", "実施予定の措置"),
    "action": Text("Early action", "早期措置"),
    "inspection": Text("Inspections", "点検・調査"),
    "monitor": Text("Other work", "その他の措置"),
    "grease": Text("Grease changes", "グリース交換"),
    "forecast": Text("Expected repairs", "見込みの補修"),
}
NEVER_PUT_OFF: list[Rank] = ["urgent", "inspection"]


class Need(Record):
    """One kind of work at one site in one year."""

    site: str
    work: Text
    rank: Rank
    anchors: float
    due_year: int
    # None without a price. Such work is listed and counted, but cannot be planned.
    cost_yen: int | None


class PlannedNeed(Need):
    # By fiscal year.
    paid_yen: dict[int, int]
    # None if it has no price, or is still waiting when the plan ends.
    done_year: int | None


class BudgetYear(Record):
    year: int
    cap_yen: int | None
    due_yen: int
    planned_yen: int
    by_rank_yen: dict[Rank, int]
    over_cap_yen: int
    # At the end of the year.
    backlog_yen: int
    backlog_items: int
    unpriced_items: int


class Plan(Result):
    years: list[BudgetYear]
    # In the order proposed.
    needs: list[PlannedNeed]
    # The default is of the budgets that were saved without it.
    never_put_off: list[Rank] = ["urgent"]


def plan_budget(needs: Sequence[Need], first_year: int, caps_yen: Sequence[int | None]) -> Plan:
    """Pays strictly by rank and then by due year; what meets the cap is split over years.

    There is one cap for each year. Urgent work and inspections are paid in their own year,
    whatever the cap. Overdue work is due in the first year.
    """
    due: defaultdict[int, list[int]] = defaultdict(list)
    for index, need in enumerate(needs):
        due[max(need.due_year, first_year)].append(index)
    queue = _Queue(needs)
    rows = [queue.run(year, due[year], cap) for year, cap in enumerate(caps_yen, first_year)]
    planned = [
        PlannedNeed(
            **dict(needs[index]), paid_yen=queue.paid[index], done_year=queue.done.get(index)
        )
        for row in rows
        for index in sorted(due[row.year], key=queue.place)
    ]
    planned.sort(key=lambda need: _start_and_rank(need, first_year))
    return Plan(years=rows, needs=planned, never_put_off=NEVER_PUT_OFF)


_ORDER = {rank: place for place, rank in enumerate(dict.fromkeys([*NEVER_PUT_OFF, *RANKS]))}


def _start_and_rank(need: PlannedNeed, first_year: int) -> tuple[float, int]:
    never = max(need.due_year, first_year) if need.cost_yen is None else float("inf")
    return min(need.paid_yen, default=never), _ORDER[need.rank]


class _Queue:
    def __init__(self, needs: Sequence[Need]) -> None:
        self._needs = needs
        self._waiting: list[tuple[int, int, int]] = []
        self._owed = [each.cost_yen or 0 for each in needs]
        self._backlog_yen = 0
        self.paid: list[dict[int, int]] = [{} for _each in needs]
        self.done: dict[int, int] = {}

    def place(self, index: int) -> tuple[int, int, int]:
        return _ORDER[self._needs[index].rank], self._needs[index].due_year, index

    def run(self, year: int, arriving: list[int], cap_yen: int | None) -> BudgetYear:
        priced = [index for index in arriving if self._needs[index].cost_yen is not None]
        for index in priced:
            heapq.heappush(self._waiting, self.place(index))
        due_yen = sum(self._owed[index] for index in priced)
        by_rank = self._pay(year, cap_yen)
        planned = sum(by_rank.values())
        self._backlog_yen += due_yen - planned
        return BudgetYear(
            year=year,
            cap_yen=cap_yen,
            due_yen=due_yen,
            planned_yen=planned,
            by_rank_yen=by_rank,
            over_cap_yen=0 if cap_yen is None else max(planned - cap_yen, 0),
            backlog_yen=self._backlog_yen,
            backlog_items=len(self._waiting),
            unpriced_items=len(arriving) - len(priced),
        )

    def _pay(self, year: int, cap_yen: int | None) -> dict[Rank, int]:
        by_rank = dict.fromkeys(RANKS, 0)
        while self._waiting:
            index = self._waiting[0][-1]
            rank, amount = self._needs[index].rank, self._owed[index]
            if cap_yen is not None and rank not in NEVER_PUT_OFF:
                amount = min(amount, max(cap_yen - sum(by_rank.values()), 0))
            by_rank[rank] += amount
            self._owed[index] -= amount
            if amount or not self._owed[index]:
                self.paid[index][year] = amount
            if self._owed[index]:
                break
            self.done[index] = year
            heapq.heappop(self._waiting)
        return by_rank
