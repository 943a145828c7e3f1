"""Follows an estate year by year under one strategy and one cap. The rules are our own.

Counts are expected values. As in the register, a condition changes only when it is inspected or
repaired. Nothing is optimised: money goes to each measure in turn, and within it to each site.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from calc_core.cost.hazards import Values, Whole, transitions

Strategy = Literal["on_failure", "preventive", "converting"]
# In the order in which they are paid for. Access is paid with the first work of a visit.
Measure = Literal[
    "inspection",
    "urgent",
    "expected_urgent",
    "scheduled",
    "action",
    "expected_action",
    "monitor",
    "grease",
    "conversion",
    "preventive",
    "access",
]
MEASURES: tuple[Measure, ...] = get_args(Measure)
NEVER_PUT_OFF = MEASURES[:3]
# What a cost follows, where that is neither one of `Prices` nor the price of an action.
LUMP_SUMS = WORK_RATES, ESTIMATES = "work_rates", "estimates"
# What mending a head at monitor adds to its conversion.
BEYOND_CONVERSION = "beyond_conversion"

# An anchor's states: the four conditions, and still awaiting the work that is open today.
SOUND, MONITOR, ACTION, URGENT, AWAITING = range(5)
_PLACE = {measure: place for place, measure in enumerate(MEASURES)}
_OLD, _NEW = range(2)
# In yen. Work that has no price pays for no visit either.
_NOTHING = 1e-4


class Cycle(NamedTuple):
    """A site's inspections. Years count from the plan's first, which is 0."""

    first: int
    interval: int


class HeadKind(NamedTuple):
    # A year: from sound, from monitor and from action.
    hazards: tuple[float, ...]
    inspection_yen: float


class Job(NamedTuple):
    """Work that is open today. Doing it makes its cohort's anchors sound."""

    measure: Measure
    year: int
    yen: float
    anchors: int
    # The prices that it follows, each with its anchors, or the yen of a lump sum.
    parts: Sequence[tuple[str, float]] = ()


class Cohort(NamedTuple):
    """Anchors of one site that are alike. One without anchors only carries a job."""

    site: int
    anchors: int
    head: HeadKind
    # None if never inspected.
    condition: int | None = SOUND
    # From when the condition was last seen, or the anchor was new, to the site's first inspection.
    unseen_years: int = 0
    job: Job | None = None
    grease_years: Sequence[int] = ()
    grease_yen: float = 0
    # What the heads become in place of a grease change, where the strategy converts them.
    converted: HeadKind | None = None


class Prices(NamedTuple):
    visit_yen: float
    # For one anchor.
    monitor_yen: float
    action_yen: float
    urgent_yen: float
    conversion_yen: float

    @property
    def beyond_conversion_yen(self) -> float:
        """A conversion is also the preventive repair, and the dearer of the two is paid."""
        return max(self.monitor_yen - self.conversion_yen, 0)


class Need(NamedTuple):
    """By cohort: a measure's place, the share that needs it, and what the whole would take."""

    place: Whole | int
    share: Values
    anchors: Values
    yen: Values
    # The price that it follows. A job has its own.
    price: str | None


@dataclass(frozen=True)
class Run:
    # By year, measure and site. The count of access is of visits.
    yen: Values
    anchors: Values
    # The share of what was due that was done. It has no access.
    done: Values
    # By year: what is never put off, with its access.
    required_yen: Values
    # At each year's end. By year and condition, with those never inspected last.
    conditions: Values
    backlog_yen: Values
    # By year, if they were asked for.
    needs: list[list[Need]] = field(default_factory=list)

    @classmethod
    def empty(cls, years: int, sites: int) -> "Run":
        cells = years, len(MEASURES), sites
        shapes: tuple[tuple[int, ...] | int, ...]
        shapes = cells, cells, (years, len(MEASURES) - 1, sites), years, (years, 5), years
        yen, anchors, done, required, conditions, backlog = (np.zeros(it) for it in shapes)
        return cls(yen, anchors, done, required, conditions, backlog)


@lru_cache(maxsize=4096)
def _chances(hazards: tuple[float, ...], years: int, condition: int, ages: bool) -> Values:
    """From state to state over `years`. Awaiting anchors are in `condition`, if they age."""
    chances = np.eye(5)
    chances[:4, :4] = transitions(np.array(hazards), np.array([float(years)]))[0]
    if ages:
        chances[AWAITING] = chances[condition]
        chances[AWAITING, [condition, AWAITING]] = 0, chances[condition, condition]
    return chances


class Simulation:
    """Sites are in order of priority. The state is of shares, by state, head and cohort."""

    def __init__(
        self, cycles: Sequence[Cycle], cohorts: Sequence[Cohort], prices: Prices, years: int
    ) -> None:
        self._years, self._sites, self._prices = years, len(cycles), prices
        self._site = np.array([each.site for each in cohorts])
        self._anchors = np.array([each.anchors for each in cohorts], float)
        self._condition = np.array([each.condition or SOUND for each in cohorts])
        self._is_unknown = np.array([each.condition is None for each in cohorts])
        self._first, interval = np.array(cycles)[self._site].T
        since = np.arange(years)[:, None] - self._first
        self._is_inspected = (since >= 0) & (since % interval == 0)

        jobs = [each.job or Job("monitor", 0, 0, 0) for each in cohorts]
        self._job_place = np.array([_PLACE[each.measure] for each in jobs])
        self._job_year, self._job_yen, self._job_anchors = np.array([it[1:4] for it in jobs]).T
        self._start = np.zeros((5, 2, len(cohorts)))
        has_job = self._job_anchors > 0
        self._start[np.where(has_job, AWAITING, self._condition), _OLD, np.arange(len(cohorts))] = 1

        self._is_greased = np.zeros((years, len(cohorts)), bool)
        for index, cohort in enumerate(cohorts):
            self._is_greased[list(cohort.grease_years), index] = True
        self._grease_yen = np.array([each.grease_yen for each in cohorts])
        self._is_convertible = np.array([each.converted is not None for each in cohorts])
        heads = [(each.head, each.converted or each.head) for each in cohorts]
        self._inspection_yen = np.array([[kind.inspection_yen for kind in two] for two in heads]).T

        def chances(cohort: Cohort, gap: int, ages: bool) -> list[Values]:
            condition, ages = cohort.condition or SOUND, ages and cohort.anchors > 0
            kinds = cohort.head, cohort.converted or cohort.head
            return [_chances(kind.hazards, gap, condition, ages) for kind in kinds]

        # This year's inspection leaves today's work as it is, so that it can be ordered.
        self._first_chances = np.array(
            [chances(each, each.unseen_years, cycles[each.site].first > 0) for each in cohorts]
        )
        self._later_chances = np.array(
            [chances(each, cycles[each.site].interval, True) for each in cohorts]
        )

    def run(
        self, strategy: Strategy, caps_yen: Sequence[float | None], keeps_needs: bool = False
    ) -> Run:
        """There is one cap for each year."""
        run = Run.empty(self._years, self._sites)
        state, grease_due = self._start.copy(), np.zeros(len(self._site))
        converts = self._is_convertible & (strategy == "converting")
        prevents = strategy != "on_failure"
        grease_place = np.where(converts, _PLACE["conversion"], _PLACE["grease"])
        for year, cap_yen in enumerate(caps_yen):
            self._inspect(state, year)
            # A change that is missed is not owed twice.
            falls_due = self._is_greased[year] & prevents
            grease_due = np.where(falls_due, state[:, _OLD].sum(0), grease_due)
            # By head and cohort. What is only watched today waits until it has been seen again.
            is_watched = np.tile(prevents & (self._first <= year), (2, 1))
            # So that no head gets two caps, one that is due for conversion is mended by that.
            is_recapped = is_watched[_OLD] & converts & (grease_due > 0)
            is_watched[_OLD] &= ~is_recapped
            routine = self._routine(grease_due, converts, state[MONITOR, _OLD] * is_recapped)
            repairs = self._repairs(state, year, (state[MONITOR] * is_watched).sum(0))
            needs = [self._inspections(state, year), *routine, *repairs.values()]
            done = self._spend(run, year, needs, cap_yen)
            run.needs.extend([needs] * keeps_needs)
            for source, need in repairs.items():
                mended = state[source] * done[need.place, self._site] * (need.share > 0)
                mended *= is_watched if source == MONITOR else 1
                state[source] -= mended
                state[SOUND] += mended
            greased = done[grease_place, self._site] * (grease_due > 0)
            converted = state[:, _OLD] * (greased * converts)
            state[:, _OLD] -= converted
            converted[SOUND] += converted[MONITOR] * is_recapped
            converted[MONITOR] *= ~is_recapped
            state[:, _NEW] += converted
            grease_due = grease_due * (1 - greased)
            run.conditions[year] = self._conditions(state, year)
        return run

    def _inspect(self, state: Values, year: int) -> None:
        is_first = self._first == year
        later = self._is_inspected[year] & ~is_first
        for chosen, chances in ((is_first, self._first_chances), (later, self._later_chances)):
            if (cohorts := np.flatnonzero(chosen)).size:
                state[..., cohorts] = np.einsum(
                    "shc,chst->thc", state[..., cohorts], chances[cohorts]
                )

    def _inspections(self, state: Values, year: int) -> Need:
        yen = (state.sum(0) * self._inspection_yen).sum(0) * self._anchors
        due = self._is_inspected[year] * 1.0
        return Need(_PLACE["inspection"], due, self._anchors, yen, WORK_RATES)

    def _routine(self, due: Values, converts: NDArray[np.bool_], at_monitor: Values) -> list[Need]:
        prices, anchors, place = self._prices, self._anchors, _PLACE["conversion"]
        grease_yen, beyond_yen = self._grease_yen * anchors, prices.beyond_conversion_yen * anchors
        return [
            Need(_PLACE["grease"], due * ~converts, anchors, grease_yen, WORK_RATES),
            Need(place, due * converts, anchors, prices.conversion_yen * anchors, "conversion_yen"),
            Need(place, at_monitor, 0 * anchors, beyond_yen, BEYOND_CONVERSION),
        ]

    def _repairs(self, state: Values, year: int, watched: Values) -> dict[int, Need]:
        """By the state that each mends."""
        prices, shares, anchors = self._prices, state.sum(1), self._anchors
        awaiting = shares[AWAITING] * (self._job_year <= year)

        def repair(measure: Measure, share: Values, price: str) -> Need:
            return Need(_PLACE[measure], share, anchors, anchors * getattr(prices, price), price)

        return {
            AWAITING: Need(self._job_place, awaiting, self._job_anchors, self._job_yen, None),
            URGENT: repair("expected_urgent", shares[URGENT], "urgent_yen"),
            ACTION: repair("expected_action", shares[ACTION], "action_yen"),
            MONITOR: repair("preventive", watched, "monitor_yen"),
        }

    def _spend(self, run: Run, year: int, needs: list[Need], cap_yen: float | None) -> Values:
        """Writes the year into `run`. Gives the share that is done, by measure and site."""
        cells = np.concatenate([need.place * self._sites + self._site for need in needs])

        def summed(amounts: list[Values]) -> Values:
            sums = np.bincount(cells, np.concatenate(amounts), _PLACE["access"] * self._sites)
            return sums.reshape(-1, self._sites).astype(float)

        anchors = summed([need.share * need.anchors for need in needs])
        yen = summed([need.share * need.yen for need in needs])
        is_needed, required = yen > _NOTHING, len(NEVER_PUT_OFF)
        opens_visit = is_needed & (is_needed.cumsum(0) == 1)
        with_access = yen + opens_visit * self._prices.visit_yen
        done = np.ones_like(yen)
        if cap_yen is not None:
            short = with_access.cumsum().reshape(yen.shape) - cap_yen
            done = np.where(short > 1e-3, (1 - short / yen.clip(min=_NOTHING)).clip(min=0), 1)
            done[:required] = 1
        visits = (opens_visit & (done > 0)).any(0)
        run.anchors[year] = np.vstack([anchors * done, visits])
        run.yen[year] = np.vstack([yen * done, visits * self._prices.visit_yen])
        run.required_yen[year] = with_access[:required].sum()
        run.backlog_yen[year] = (yen * (1 - done)).sum()
        run.done[year] = done
        return done

    def _conditions(self, state: Values, year: int) -> Values:
        counts = state.sum(1) * self._anchors
        is_unseen = self._is_unknown & (self._first > year)
        seen = (counts * ~is_unseen).sum(1)[:AWAITING]
        awaiting = np.bincount(self._condition, counts[AWAITING], AWAITING)
        return np.append(seen + awaiting, self._anchors @ is_unseen)
