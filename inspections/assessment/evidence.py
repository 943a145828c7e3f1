"""All that is known of one anchor, as plain values for the rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from typing import Any, NamedTuple

from calc_core.specs import Spec
from calc_core.text import Text
from inspections.vocabulary import ACTIONS, CLEAN, PARTS, UNCLASSIFIED

SEVERITY = {"sound": 0, "unknown": 1, "monitor": 2, "action": 3, "urgent": 4}
# Repairs to what bears the load, which take the force off first.
RELEASING_REPAIRS = (
    "release_force",
    "replace_head_and_nut",
    "replace_wedge",
    "replace_plate",
    "replace_back_pipe",
    "repair_bearing_body",
)
# After these the head is locked off anew. Two surveys release it too (KJS table 6.1.1).
LOCKING_OFF = (*RELEASING_REPAIRS, "head_back_survey", "multi_cycle_test")


@dataclass(frozen=True)
class Look:
    """A finding, or with no part a clean visual inspection."""

    on: date
    part: str = ""
    state: str = CLEAN
    hue: float | None = None
    inside_shown: bool = False
    in_soundness_survey: bool = False
    # Noted of an anchor that could not be reached.
    from_afar: bool = False

    @cached_property
    def inspects_head(self) -> bool:
        """What is seen under the jack, or from afar, counts as trouble but as no inspection."""
        return self.survey != "force" and not self.from_afar

    @property
    def survey(self) -> str:
        if not self.part:
            return "visual"
        part = PARTS[self.part]
        return part.states[self.state].survey if self.state in part.states else part.survey

    def speaks_for(self, other: "Look") -> bool:
        if self.state == UNCLASSIFIED:
            return False
        if self.part:
            return (self.part, self.survey) == (other.part, other.survey)
        return other.survey == "visual" or (other.survey == "head_detail" and self.inside_shown)


class CurveCheck(NamedTuple):
    """What a test's raw readings say of how far it can be trusted."""

    # Tells these readings from others, so that a confirmation covers only what was seen.
    digest: str
    doubts: tuple[str, ...] = ()
    causes: tuple[Text, ...] = ()
    # It is a lift-off by its shape, but not one of this tendon, as when the loads are in MPa.
    is_off_scale: bool = False


@dataclass(frozen=True)
class Test:
    __test__ = False

    on: date
    force_kn: float | None
    outcome: str = "lifted"
    kind: str = "liftoff"
    highest_load_kn: float | None = None
    grip: str = ""
    temperature_c: float | None = None
    curve: CurveCheck | None = None
    note: str = ""

    @property
    def load_kn(self) -> float | None:
        """The force, or else the highest load."""
        return self.highest_load_kn if self.force_kn is None else self.force_kn


@dataclass(frozen=True)
class Work:
    on: date
    action: str
    force_after_kn: float | None = None
    nut_travel_mm: float | None = None
    answers: frozenset[str] = frozenset()
    # Parts that it did away with, besides those that its action renews.
    removed: frozenset[str] = frozenset()
    order_id: int | None = None
    target_kn: float | None = None

    @property
    def renews(self) -> frozenset[str]:
        return ACTIONS[self.action].renews | self.removed

    @property
    def resets_force(self) -> bool:
        return ACTIONS[self.action].sets_force or self.action in LOCKING_OFF

    def follows(self, on: date, key: str) -> bool:
        """On one day, work follows only what was already known when the work was recorded."""
        return self.on > on or (self.on == on and key in self.answers)


class Day(NamedTuple):
    on: date
    mean_kn: float
    low_kn: float
    high_kn: float
    temperature_c: float | None = None
    doubtful_ends: str = ""


def doubtful_ends(forces: Sequence[float], range_ends: Sequence[float]) -> str:
    """Which of a day's ends no reading gave as its force."""
    if not range_ends:
        return ""
    return "low" * (min(range_ends) < min(forces)) + "high" * (max(range_ends) > max(forces))


@dataclass(frozen=True)
class Cell:
    id: int
    name: str
    days: list[Day]
    low_kn: float | None = None
    high_kn: float | None = None
    # Days on which it read more than the tendon could carry. `days` is without those readings.
    faults: Sequence[Day] = ()
    # What is wrong with its gauges or its calibration now.
    fault: str = ""
    # No longer set, since a day cannot tell one fault from the next.
    sound_on: date | None = None
    # When that fault began.
    failed_at: datetime | None = None
    # The days on which readings followed a closure or work, each in parts, by when they begin.
    split_days: Mapping[date, Mapping[str, Day]] = field(default_factory=dict)
    # Its newest reading with its day, unless that is in doubt.
    newest: tuple[date, float] | None = None

    def parts(self) -> list[tuple[str, Day]]:
        """Its days, or their parts, each after its start as text, which sorts by time."""
        return [
            part
            for day in self.days
            for part in (self.split_days.get(day.on) or {day.on.isoformat(): day}).items()
        ]

    def until(self, day: date) -> "Cell":
        return replace(
            self,
            days=[each for each in self.days if each.on <= day],
            faults=[each for each in self.faults if each.on <= day],
        )


@dataclass
class Evidence:
    spec: Spec | None = None
    design_force_kn: float | None = None
    jack_limit_kn: float | None = None
    looks: list[Look] = field(default_factory=list)
    tests: list[Test] = field(default_factory=list)
    works: list[Work] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)
    installed_on: date | None = None
    # A suitability or acceptance test that failed, and that no pass has followed.
    failed_stressing_on: date | None = None
    interval_years: int = 5
    # The displacement check of its column, which the other anchors there decide too.
    slope_fails: bool = False
    # For each closed (reason key, action), the reason's date when it was closed.
    closed: dict[tuple[str, str], date] = field(default_factory=dict)
    lockoff_force_kn: float | None = None
    free_length_m: float | None = None
    tendon_stub_mm: float | None = None
    # Otherwise `jack_limit_kn` is the tendon's limit alone.
    is_bond_known: bool = False
    # Whether that check ran and passed. Neither is true where it cannot run.
    slope_passes: bool = False
    # The action of each open work order, with its target force.
    ordered: dict[str, float | None] = field(default_factory=dict)
    registered_on: date = date.min
    # With no day, no force grows old.
    today: date | None = None
    # What was written beside the findings and tests, each with its day.
    notes: list[tuple[date, str]] = field(default_factory=list)
    # The ledger's, which have no day.
    remarks: str = ""

    @property
    def was_reached(self) -> bool:
        return bool(self.tests) or any(not look.from_afar for look in self.looks)

    def closed_days(self, cell: Cell, action: str) -> list[date]:
        """For each time that this action of the cell was closed, the last reading it covered."""
        return [
            on
            for (key, closed_action), on in self.closed.items()
            if closed_action == action and key.startswith(f"cell{cell.id}:")
        ]

    def until(self, day: date) -> "Evidence":
        """What had been observed and done by the end of `day`. Not closures or the slope check."""
        failed = self.failed_stressing_on
        return replace(
            self,
            looks=[each for each in self.looks if each.on <= day],
            tests=[each for each in self.tests if each.on <= day],
            works=[each for each in self.works if each.on <= day],
            cells=[each.until(day) for each in self.cells],
            notes=[(on, text) for on, text in self.notes if on <= day],
            slope_fails=False,
            slope_passes=False,
            ordered={},
            today=day,
            failed_stressing_on=failed if failed and failed <= day else None,
            closed={},
        )


@dataclass(frozen=True)
class Reason:
    """One cause of a condition. Its key is made of what was observed, so it outlives edits."""

    key: str
    kind: str
    condition: str
    on: date
    clause: str
    facts: dict[str, Any]
    actions: tuple[str, ...] = ()
    # A later look disagrees, though no repair is on record.
    contradicted: bool = False

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"on": self.on.isoformat(), "actions": list(self.actions)}
