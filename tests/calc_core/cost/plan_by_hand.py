"""The long-life plan's rules again, the slow way: every path of every anchor, paid line by line.

It shares no code with the simulation. A parcel is a fraction of a cohort with one history.
"""

import random
from collections import Counter
from functools import cache

import numpy as np
from scipy.linalg import expm

from calc_core.cost.long_life.simulation import Cohort, Cycle, HeadKind, Job, Prices

REQUIRED = ("inspection", "urgent", "expected_urgent")
ORDER = (*REQUIRED, "scheduled", "action", "expected_action", "monitor", "grease", "conversion")
ORDER += ("preventive",)


def made_up_estate(seed, years, most_sites=3):
    chance = random.Random(seed)
    cycles, cohorts = [], []
    for site in range(chance.randint(1, most_sites)):
        cycles.append(Cycle(chance.randrange(4), chance.choice([3, 5])))
        lives = chance.uniform(10, 60), chance.uniform(4, 30), chance.uniform(3, 30)
        head = HeadKind(tuple(1 / life for life in lives), chance.uniform(500, 5000))
        alike = {"site": site, "head": head, "unseen_years": chance.randint(1, 8)}
        if chance.random() < 0.6:
            alike["grease_years"] = range(chance.randrange(4), years, chance.choice([5, 10]))
            alike["grease_yen"] = 20_000
            alike["converted"] = HeadKind((0.6 / lives[0], *head.hazards[1:]), 400)
        for condition, most in ((0, 200), (1, 20), (None, 5)):
            cohorts.append(Cohort(anchors=chance.randint(1, most), condition=condition, **alike))
        for condition, measure in ((3, "urgent"), (2, "action"), (2, "scheduled"), (1, "monitor")):
            anchors, year = chance.randint(1, 6), chance.randrange(3) * (measure == "scheduled")
            job = Job(measure, year, anchors * chance.uniform(2e4, 8e5), anchors)
            cohorts.append(Cohort(anchors=anchors, condition=condition, job=job, **alike))
        cohorts.append(Cohort(site, 0, head, job=Job("action", 0, chance.uniform(0, 1e6), 1)))
    mend = chance.uniform(2e4, 1e5)
    repairs = mend, mend * chance.uniform(1, 6), chance.uniform(6e5, 2e6)
    return cycles, cohorts, Prices(chance.choice([0, 2e5, 1e6]), *repairs, chance.uniform(3e4, 1e5))


@cache
def _chances(hazards, years):
    rates = np.diag(hazards, 1) - np.diag([*hazards, 0])
    return expm(rates * years)


def follow(cycles, cohorts, prices, strategy, caps):
    """For each year: yen by measure, anchors by condition, the backlog, and what is required."""
    # By cohort, condition, whether its job waits, whether it is converted and its grease is due.
    parcels = Counter(
        {
            (it, cohort.condition, bool(cohort.job), False, False): 1
            for it, cohort in enumerate(cohorts)
        }
    )
    for year, cap in enumerate(caps):
        parcels = _inspected(parcels, cycles, cohorts, year, strategy)
        needs = {key: list(_needs(key, cycles, cohorts, prices, year, strategy)) for key in parcels}
        owed = Counter()
        for key, share in parcels.items():
            for measure, yen in needs[key]:
                owed[measure, cohorts[key[0]].site] += share * yen
        paid, visited, done, required = Counter(), set(), {}, 0
        left = float("inf") if cap is None else cap
        for measure, site in sorted(owed, key=lambda line: (ORDER.index(line[0]), line[1])):
            yen, access = owed[measure, site], 0 if site in visited else prices.visit_yen
            part = yen if measure in REQUIRED else max(min(yen, left - access), 0)
            done[measure, site] = part / yen
            left = left - access - yen
            if part:
                visited.add(site)
                paid.update({measure: part, "access": access})
            required += (yen + access) * (measure in REQUIRED)
        for kinds in (ORDER[1:7] + ORDER[9:], ORDER[7:9]):
            after = Counter()
            for key, share in parcels.items():
                index, condition, waits, converted, due = key
                found = [it for it, _yen in _needs(key, cycles, cohorts, prices, year, strategy)]
                measure = next((it for it in found if it in kinds), None)
                part = done[measure, cohorts[index].site] if measure else 0
                after[key] += share * (1 - part)
                if measure in ("grease", "conversion"):
                    is_mended = measure == "conversion" and _is_watched(key, cycles, cohorts, year)
                    now = 0 if is_mended else condition
                    after[index, now, waits, measure == "conversion", False] += share * part
                else:
                    after[index, 0, False, converted, due] += share * part
            parcels = Counter({key: share for key, share in after.items() if share > 1e-15})
        counts = [0] * 5
        for (index, condition, *_rest), share in parcels.items():
            counts[4 if condition is None else condition] += share * cohorts[index].anchors
        backlog = sum(yen * (1 - done[line]) for line, yen in owed.items())
        yield paid, counts, backlog, required


def _is_inspected(cycle, year):
    return year in range(cycle.first, year + 1, cycle.interval)


def _is_watched(key, cycles, cohorts, year):
    index, condition, waits, *_rest = key
    return condition == 1 and not waits and year >= cycles[cohorts[index].site].first


def _inspected(parcels, cycles, cohorts, year, strategy):
    after = Counter()
    for (index, condition, waits, converted, due), share in parcels.items():
        cohort = cohorts[index]
        cycle = cycles[cohort.site]
        due |= year in cohort.grease_years and not converted and strategy != "on_failure"
        if not _is_inspected(cycle, year) or not cohort.anchors or (waits and year == 0):
            after[index, condition, waits, converted, due] += share
            continue
        gap = cohort.unseen_years if year == cycle.first else cycle.interval
        chances = _chances((cohort.converted if converted else cohort.head).hazards, gap)
        for found in range(condition or 0, 4):
            key = index, found, waits and found == condition, converted, due
            after[key] += share * chances[condition or 0, found]
    return after


def _needs(key, cycles, cohorts, prices, year, strategy):
    index, condition, waits, converted, due = key
    cohort = cohorts[index]
    cycle, anchors = cycles[cohort.site], cohort.anchors
    if _is_inspected(cycle, year) and anchors:
        yield (
            "inspection",
            anchors * (cohort.converted if converted else cohort.head).inspection_yen,
        )
    if waits:
        if year >= cohort.job.year:
            yield cohort.job.measure, cohort.job.yen
    elif condition == 3:
        yield "expected_urgent", anchors * prices.urgent_yen
    elif condition == 2:
        yield "expected_action", anchors * prices.action_yen
    is_watched = _is_watched(key, cycles, cohorts, year) and strategy != "on_failure"
    is_converted = due and strategy == "converting"
    if is_watched and not is_converted:
        yield "preventive", anchors * prices.monitor_yen
    if is_converted:
        yield "conversion", anchors * max(prices.conversion_yen, prices.monitor_yen * is_watched)
    elif due:
        yield "grease", anchors * cohort.grease_yen
