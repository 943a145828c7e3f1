"""Prices a plan's sites, and turns them into the cohorts that the simulation follows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from calc_core.cost.condition_model import CONDITIONS, GroupHazards
from calc_core.cost.long_life.inputs import Group, PlanInput, PlanSite, Task
from calc_core.cost.long_life.simulation import (
    ESTIMATES,
    LUMP_SUMS,
    MEASURES,
    WORK_RATES,
    Cohort,
    Cycle,
    HeadKind,
    Job,
    Measure,
)
from calc_core.cost.unit_prices import UnitPrices
from calc_core.heads import recapped

# An anchor with neither an inspection nor an installation date is not taken to be new.
UNKNOWN_AGE_YEARS = 30
# In place of an action's code: money for a repair that is not yet known, or has no price.
ALLOWANCE = "allowance"
_NO_GROUP = Group(anchor_ids=[])


class Bundle(NamedTuple):
    """What is done together on each anchor of a group."""

    site: int
    measure: Measure
    year: int
    # For one anchor, by action. None without a price.
    actions_yen: dict[str, int | None]
    anchors: int
    # Empty for a site's own work.
    anchor_ids: Sequence[int] = ()
    # By action, what its price follows: see `Job`.
    priced_by: Mapping[str, str] = {}

    @property
    def unit_yen(self) -> int:
        return sum(yen or 0 for yen in self.actions_yen.values())

    @property
    def job(self) -> Job:
        parts = tuple(
            (price, self.anchors * (yen if price in LUMP_SUMS else 1))
            for action, price in self.priced_by.items()
            if (yen := self.actions_yen[action])
        )
        return Job(self.measure, self.year, self.unit_yen * self.anchors, self.anchors, parts)


class PricedEstate:
    """Years count from the plan's first, which is 0."""

    def __init__(self, given: PlanInput) -> None:
        self._given, self._prices = given, given.repair_prices()
        converted = {
            _converted(code): recapped(head, given.heads[given.new_head])
            for code, head in given.heads.items()
        }
        self.units = UnitPrices(given.rates, given.heads | converted, given.force_surveys)
        self.hazards = cache(self._hazards)
        self._heads = cache(self._old_and_converted)
        self.cycles = [
            Cycle(self._year(site.inspection_year), site.interval_years) for site in given.sites
        ]
        self.cohorts: list[Cohort] = []
        # Today's open work, and the grease that is due in the first year.
        self.bundles: list[Bundle] = []
        for place, site in enumerate(given.sites):
            for group in site.groups:
                self._add_group(place, site, group)
            for task, count in site.work:
                yen = given.site_work_yen.get(task.action, self._task_yen(task, _NO_GROUP))
                price = {task.action: self._priced_by(task)}
                self._add_job(Bundle(place, task.rank, 0, {task.action: yen}, count, (), price))

    def _year(self, fiscal_year: int) -> int:
        return max(fiscal_year - self._given.first_year, 0)

    def _add_group(self, place: int, site: PlanSite, group: Group) -> None:
        given, cycle, force = self._given, self.cycles[place], group.design_force_kn
        head, converted = self._heads(group.head, site.corrosion_class, force)
        seen_year = group.seen_year or given.first_year - UNKNOWN_AGE_YEARS
        cohort = Cohort(
            site=place,
            anchors=len(group.anchor_ids),
            head=head,
            condition=None if group.condition == "unknown" else CONDITIONS.index(group.condition),
            unseen_years=max(given.first_year + cycle.first - seen_year, 0),
            grease_years=self._grease_years(group, cycle),
            grease_yen=round(self.units.yen(group.head, force, "grease") or 0),
            converted=converted,
        )
        for bundle, mends in self._bundles(place, group):
            if mends:
                self.bundles.append(bundle)
                cohort = cohort._replace(job=bundle.job)
            else:
                self._add_job(bundle)
        self.cohorts.append(cohort)
        if 0 in cohort.grease_years and given.strategy != "on_failure":
            measure: Measure = "grease"
            action, yen, price = "replace_grease", cohort.grease_yen, WORK_RATES
            if converted and given.strategy == "converting":
                measure, action, price = "conversion", "replace_cap", "conversion_yen"
                yen = self._prices.conversion_yen
            anchors = cohort.anchors, group.anchor_ids
            self.bundles.append(
                Bundle(place, measure, 0, {action: round(yen)}, *anchors, {action: price})
            )

    def _add_job(self, bundle: Bundle) -> None:
        """Work that changes no anchor's condition."""
        self.bundles.append(bundle)
        self.cohorts.append(Cohort(bundle.site, 0, HeadKind((0, 0, 0), 0), job=bundle.job))

    def _hazards(self, code: str, corrosion_class: str) -> GroupHazards:
        head = self._given.heads.get(code)
        grade = head.code if head else code
        return self._given.model.hazards_for(grade, corrosion_class, not head or head.greased)

    def _old_and_converted(
        self, code: str, corrosion_class: str, force: float | None
    ) -> tuple[HeadKind, HeadKind | None]:
        """A new cap changes only how long an anchor stays sound.

        Only the owner's records, and no stated life, can show the new head to be the worse.
        """
        given, head = self._given, self._given.heads.get(code)
        hazards = self.hazards(code, corrosion_class).hazards
        old = HeadKind(tuple(hazards), self.units.yen(code, force, "inspection") or 0)
        new = self.hazards(given.new_head, corrosion_class)
        if not head or not head.greased or (new.fitted and new.hazards[0] > hazards[0]):
            return old, None
        inspection_yen = self.units.yen(_converted(code), force, "inspection") or 0
        return old, HeadKind((min(new.hazards[0], hazards[0]), *hazards[1:]), inspection_yen)

    def _grease_years(self, group: Group, cycle: Cycle) -> range:
        """The first change is brought forward to the inspection before it, to share its visit."""
        if group.grease_year is None:
            return range(0)
        year, interval = self._year(group.grease_year), self._given.grease_interval_years
        early = (year - cycle.first) % cycle.interval
        if year >= cycle.first and 2 * early < interval:
            year -= early
        return range(year, self._given.years, interval)

    def _task_yen(self, task: Task, group: Group) -> int | None:
        if task.estimate_yen is not None:
            return task.estimate_yen
        yen = self.units.yen(group.head, group.design_force_kn, task.action)
        return None if yen is None else round(yen)

    def _priced_by(self, task: Task) -> str:
        if task.action == ALLOWANCE:
            return f"{task.rank}_yen"
        if task.estimate_yen is not None:
            return ESTIMATES
        prices = self._given.rates.actions_yen, self._given.site_work_yen
        return task.action if any(task.action in it for it in prices) else WORK_RATES

    def _bundles(self, place: int, group: Group) -> Iterator[tuple[Bundle, bool]]:
        """An anchor's work of one year is done at once. One of the bundles may make it sound."""
        to_repair = group.unrepaired or group.condition
        work, repair = group.work, self._repair(group, to_repair)
        if repair is None and to_repair in ("action", "urgent"):
            repair = Task(
                action=ALLOWANCE,
                rank=to_repair,
                due_year=self._given.first_year,
                estimate_yen=round(getattr(self._prices, f"{to_repair}_yen")),
            )
            work = [*work, repair]
        elif group.unrepaired:
            # It is sound once the last of its surveys is done.
            repair = max(work, key=lambda task: task.due_year, default=None)
        by_year = defaultdict(list)
        for task in work:
            by_year[self._year(task.due_year)].append(task)
        for year, tasks in by_year.items():
            measure = min((task.rank for task in tasks), key=MEASURES.index)
            actions = {task.action: self._task_yen(task, group) for task in tasks}
            ids, prices = group.anchor_ids, {task.action: self._priced_by(task) for task in tasks}
            yield Bundle(place, measure, year, actions, len(ids), ids, prices), repair in tasks

    def _repair(self, group: Group, condition: str) -> Task | None:
        """The last priced repair that is as pressing as the condition."""
        if condition not in MEASURES:
            return None
        repairs = [
            task
            for task in group.work
            if task.is_repair
            and MEASURES.index(task.rank) <= MEASURES.index(condition)
            and self._task_yen(task, group) is not None
        ]
        return max(repairs, key=lambda task: task.due_year, default=None)


def _converted(code: str) -> str:
    return f"{code}\0converted"
