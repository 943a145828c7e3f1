"""What a plan says. Counts of future years are expected values, and so not whole."""

from collections.abc import Sequence

from calc_core.cost.long_life.simulation import ACTION, URGENT, Measure, Strategy
from calc_core.record import Record
from calc_core.sheet import Result
from calc_core.text import Text

# The usual round of inspections (KJS 6.1(6)).
CYCLE_YEARS = 5

STRATEGIES: dict[Strategy, Text] = {
    "on_failure": Text("Repair on failure", "事後保全型"),
    "preventive": Text("Preventive care", "予防保全型"),
    "converting": Text("Preventive care with conversion", "予防保全型（頭部変更あり）"),
}
MEASURE_NAMES: dict[Measure, Text] = {
    "inspection": Text("Inspections", "定期点検"),
    "urgent": Text("Urgent work", "緊急措置"),
    "expected_urgent": Text("Expected renewals", "更新（見込み）"),
    "scheduled": Text("Scheduled work", "実施予定の措置"),
    "action": Text("Early action", "早期措置"),
    "expected_action": Text("Expected repairs", "修繕（見込み）"),
    "monitor": Text("Other open work", "その他の措置"),
    "grease": Text("Grease changes", "グリース交換"),
    "conversion": Text("Conversions", "頭部変更"),
    "preventive": Text("Preventive repairs", "予防補修（見込み）"),
    "access": Text("Access and traffic control", "仮設・交通規制"),
}


def share_in_need(conditions: Sequence[float]) -> float:
    """Of the anchors whose condition is known, those that need action or are urgent."""
    known = sum(conditions[: URGENT + 1])
    return (conditions[ACTION] + conditions[URGENT]) / known if known else 0


def worst_share_in_need(shares: Sequence[float]) -> float:
    """The greatest mean over `CYCLE_YEARS` in a row, since inspections find trouble in lumps."""
    span = min(CYCLE_YEARS, len(shares))
    return max(sum(shares[start : start + span]) / span for start in range(len(shares) - span + 1))


class PlanYear(Record):
    year: int
    # In the first year, less what is spent, which may leave less than nothing.
    cap_yen: int | None
    by_measure_yen: dict[Measure, int]
    # For access, the sites visited.
    by_measure_anchors: dict[Measure, float]
    total_yen: int
    over_cap_yen: int
    # At the year's end. Anchors that are sound, monitor, action, urgent and not inspected.
    conditions: list[float]
    backlog_yen: int
    # Of each price, by measure: anchors or visits, or the yen of a lump sum.
    quantities: dict[Measure, dict[str, float]] | None = None
    backlog_quantities: dict[str, float] | None = None


class Outcome(Record):
    """Of one strategy under one cap, over the whole plan."""

    cap_yen: int | None
    total_yen: int
    peak_yen: int
    present_value_yen: float
    years_over_cap: int
    # Anchors that inspections are expected to find urgent.
    failures: float
    mean_share_in_need: float
    worst_share_in_need: float
    last_backlog_yen: int


class StrategyPlan(Record):
    strategy: Strategy
    years: list[PlanYear]
    outcome: Outcome
    # The least level budget that keeps the estate from getting worse.
    level_yen: int
    # The year whose urgent work and inspections alone call for that much, if one does.
    level_set_by_year: int | None = None


class Payment(Record):
    # A place in the input's `sites`.
    site: int
    year: int
    measure: Measure
    anchors: float
    yen: int
    quantities: dict[str, float] | None = None


class WorkItem(Record):
    """One action that is open today, or grease that is due in the first year."""

    site: int
    action: str
    measure: Measure
    due_year: int
    anchors: int
    # For one anchor. None without a price.
    unit_yen: int | None
    # Those that the first year pays for in full. A site's own work names none.
    funded_anchors: int
    anchor_ids: list[int]
    # None if it has no price, or still waits when the plan ends.
    done_year: int | None
    # The key of its price in `quantities`.
    priced_by: str = ""


class PlanResult(Result):
    # As in `PlanYear`.
    conditions_today: list[float]
    strategies: list[StrategyPlan]
    # The rest are of the chosen strategy: other caps, and each site's first years.
    budgets: list[Outcome]
    payments: list[Payment]
    work: list[WorkItem]
    left_out: dict[str, Text]

    def plan_of(self, strategy: Strategy) -> StrategyPlan:
        return next(plan for plan in self.strategies if plan.strategy == strategy)
