import math
from itertools import pairwise

import numpy as np
import pytest

from calc_core.cost.condition_model import ConditionModel, Group, GroupFit, StatedLives
from calc_core.cost.long_life.cohorts import PricedEstate
from calc_core.cost.long_life.inputs import PlanInput
from calc_core.cost.long_life.planning import make_plan
from calc_core.cost.long_life.results import STRATEGIES
from calc_core.cost.long_life.simulation import MEASURES, Simulation
from calc_core.declaration import CalculationError
from calc_core.heads import HEADS
from tests.calc_core.cost.plan_by_hand import follow, made_up_estate
from tests.calc_core.cost.test_scenario import CLEAR_SURVEY, GREASE_CHANGE, GREASED_SURVEY

PRICES = {"monitor_yen": 100, "action_yen": 1000, "urgent_yen": 10_000, "conversion_yen": 500}


def group(anchors=1, **values):
    return {"anchor_ids": list(range(anchors)), "head": "C", "seen_year": 2029, **values}


def site(*groups, due=2034, **values):
    return {"site_id": 1, "name": "A", "inspection_year": due, "groups": groups, **values}


def task(action, yen=None, rank="action", year=2030, is_repair=True):
    about = {"rank": rank, "due_year": year, "is_repair": is_repair}
    return {"action": action, "estimate_yen": yen, **about}


def given(*sites, visit_yen=None, fits=(), **terms):
    usual = {
        "first_year": 2030,
        "years": 6,
        "prices": PRICES,
        "rates": {"own_prices": {"access_yen": visit_yen}},
        "heads": HEADS,
        "ranking": {"weights": {}, "sites": []},
        "model": ConditionModel(lives=StatedLives(), groups=list(fits), repairs_left_out=0),
        "sites": sites,
    }
    return PlanInput.model_validate(usual | terms)


def planned(result, measure, strategy="preventive"):
    years = result.plan_of(strategy).years
    return {it.year: it.by_measure_yen[measure] for it in years if it.by_measure_yen[measure]}


def warned(result):
    return {caution.about for caution in result.warnings}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_small_plans_match_brute_force(seed, strategy):
    estate = made_up_estate(seed, 12)
    for cap in (None, 0, 2e6, 6e6):
        run = Simulation(*estate, 12).run(strategy, [cap] * 12)
        for year, by_hand in enumerate(follow(*estate, strategy, [cap] * 12)):
            paid, counts, backlog, required = by_hand
            yen = [*run.yen[year].sum(1), run.backlog_yen[year], run.required_yen[year]]
            assert yen == pytest.approx(
                [*(paid[it] for it in MEASURES), backlog, required], abs=0.1
            )
            assert run.conditions[year] == pytest.approx(counts, abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_more_money_never_gives_a_worse_estate(seed, strategy):
    simulation = Simulation(*made_up_estate(seed, 30), 30)
    runs = [simulation.run(strategy, [cap] * 30) for cap in (0, *np.geomspace(5e5, 3e7, 9), None)]
    in_need = [run.conditions[:, 2:4].sum() for run in runs]
    failures = [run.anchors[:, MEASURES.index("expected_urgent")].sum() for run in runs]
    for harm in (in_need, failures):
        assert all(richer <= poorer + 1e-9 for poorer, richer in pairwise(harm))
        assert harm[-1] < harm[0]


def test_the_least_level_budget_is_the_first_that_brute_force_finds_enough():
    work = [task("replace_cap", 9000)]
    troubled = group(1, condition="action", work=work)
    watched = site(group(40, condition="monitor"), troubled, due=2031)
    asked = given(watched, site(group(9), due=2033), visit_yen=2000, years=8, spent_yen=3000)
    estate = PricedEstate(asked)

    def is_covered_and_held(strategy, cap):
        caps = [max(cap - 3000, 0), *[cap] * 7]
        years = list(follow(estate.cycles, estate.cohorts, asked.repair_prices(), strategy, caps))
        in_need = [counts[2] + counts[3] for _paid, counts, *_rest in years]
        is_covered = all(year[3] <= cap for year, cap in zip(years, caps, strict=True))
        return is_covered, all(sum(in_need[it : it + 5]) <= 5 + 1e-9 for it in range(4))

    for plan in make_plan(asked).strategies:
        caps = range(10_000, 100_000, 100)
        assert plan.level_yen == next(
            cap for cap in caps if all(is_covered_and_held(plan.strategy, cap))
        )
        is_covered, _is_held = is_covered_and_held(plan.strategy, plan.level_yen - 100)
        assert plan.level_set_by_year == (None if is_covered else 2031)


def test_an_inspection_finds_what_the_hazards_foretell():
    result = make_plan(given(site(group(1000))))
    sound = 1000 * math.exp(-5 / 40)
    monitor = 1000 * (1 / 40) / (1 / 15 - 1 / 40) * (math.exp(-5 / 40) - math.exp(-5 / 15))
    before, found = result.plan_of("on_failure").years[3:5]
    assert before.conditions == [1000, 0, 0, 0, 0]
    assert found.conditions == pytest.approx([1000 - monitor, monitor, 0, 0, 0], abs=1e-3)
    repaired = sum(found.by_measure_anchors[it] for it in ("expected_action", "expected_urgent"))
    assert repaired == pytest.approx(1000 - sound - monitor, abs=2e-3)
    assert planned(result, "preventive") == {2034: int(100 * monitor)}


@pytest.mark.parametrize("spare", [-1, 0, 1])
def test_urgent_work_and_inspections_are_paid_whatever_the_cap(spare):
    broken = group(condition="urgent", work=[task("renew_anchor", 7000, "urgent")], seen_year=2030)
    required = 7000 + CLEAR_SURVEY + 50
    result = make_plan(given(site(broken, due=2020), visit_yen=50, cap_yen=required + spare))
    for plan in result.strategies:
        assert (plan.years[0].total_yen, plan.years[0].over_cap_yen) == (required, spare < 0)


def test_what_is_spent_beyond_the_cap_is_part_of_the_excess():
    result = make_plan(given(site(group(seen_year=2030), due=2030), cap_yen=1000, spent_yen=1120))
    assert result.strategies[0].years[0].over_cap_yen == 120 + CLEAR_SURVEY


@pytest.mark.parametrize(("year", "is_later"), [(2035, False), (2036, True)])
def test_an_order_after_the_last_year_is_warned_of(year, is_later):
    ordered = group(work=[task("replace_plate", 300, "scheduled", year)])
    assert ("later_work" in warned(make_plan(given(site(ordered))))) == is_later


def test_the_first_site_is_paid_first_and_whole_anchors_are_ordered():
    sites = [site(group(3, condition="action", work=[task("replace_cap", 100)]))] * 2
    result = make_plan(given(*sites, visit_yen=50, cap_yen=650, spent_yen=100))
    assert [(it.site, it.anchor_ids, it.done_year) for it in result.work] == [
        (0, [0, 1, 2], 2030),
        (1, [0], 2031),
    ]
    assert planned(result, "action") == {2030: 450, 2031: 150}
    assert [year.backlog_yen for year in result.plan_of("preventive").years[:2]] == [150, 0]


@pytest.mark.parametrize(
    "work", [[], [task("soundness_survey", 70, is_repair=False)], [task("replace_plate")]]
)
def test_no_anchor_becomes_sound_without_money_for_its_repair(work):
    result = make_plan(given(site(group(2, condition="action", work=work)), years=1))
    surveys = sum(it["estimate_yen"] or 0 for it in work)
    assert planned(result, "action") == {2030: 2 * (1000 + surveys)}
    assert ("unpriced_work" in warned(result)) == (work == [task("replace_plate")])


def test_an_anchor_needs_action_until_the_year_of_its_order():
    work = [task("replace_plate", 300, "scheduled", 2032)]
    result = make_plan(given(site(group(condition="action", work=work))))
    assert planned(result, "scheduled") == {2032: 300}
    assert [year.conditions[2] for year in result.strategies[0].years[:3]] == [1, 1, 0]
    assert "waiting_action" in warned(result)


def test_force_surveys_without_a_crew_are_warned_of():
    assert "force_surveys" in warned(make_plan(given(site(group()), force_surveys=True, years=1)))


@pytest.mark.parametrize(("due", "years"), [(2029, [2030, 2040]), (2032, [2032]), (2037, [2034])])
def test_grease_shares_the_visit_of_the_inspection_before_it(due, years):
    result = make_plan(given(site(group(head="G", grease_year=due)), years=11))
    assert planned(result, "grease") == dict.fromkeys(years, GREASE_CHANGE)
    assert planned(result, "grease", "on_failure") == {}


def test_a_head_is_converted_once_and_then_costs_less_to_inspect():
    result = make_plan(given(site(group(head="G", grease_year=2034)), years=15))
    assert planned(result, "conversion", "converting") == {2034: 500}
    assert planned(result, "grease", "converting") == {}
    inspections = {2034: GREASED_SURVEY, 2039: CLEAR_SURVEY, 2044: CLEAR_SURVEY}
    assert planned(result, "inspection", "converting") == inspections
    assert "stated_conversion" in warned(result)


@pytest.mark.parametrize(("monitor_yen", "paid"), [(499, 500), (500, 500), (501, 501)])
def test_a_head_at_monitor_gets_one_cap_when_it_is_converted(monitor_yen, paid):
    watched = group(10, head="G", condition="monitor", grease_year=2030, seen_year=2030)
    prices = PRICES | {"monitor_yen": monitor_yen}
    result = make_plan(given(site(watched, due=2030), prices=prices, strategy="converting"))
    first = result.plan_of("converting").years[0]
    assert (first.by_measure_yen["conversion"], first.by_measure_yen["preventive"]) == (
        10 * paid,
        0,
    )
    assert first.conditions[0] == 10


def test_work_without_a_price_has_no_year_of_completion():
    slope = site(group(), work=[(task("add_anchors"), 1), (task("repair_slope"), 1)])
    work = make_plan(given(slope, site_work_yen={"repair_slope": 9})).work
    assert {it.action: it.done_year for it in work} == {"add_anchors": None, "repair_slope": 2030}


def test_a_head_is_not_converted_to_one_that_ages_faster():
    about = {"outcome": "fitted", "pairs": 99, "sites": 9, "changes": 99, "hazards": [0.041]}
    fits = [GroupFit(group=Group(False), **about)]
    result = make_plan(given(site(group(head="G", grease_year=2034)), fits=fits))
    assert planned(result, "grease", "converting") == {2034: GREASE_CHANGE}
    assert "not_converted" in warned(result)


def test_a_stated_life_does_not_rule_conversion_out():
    about = {"outcome": "fitted", "pairs": 99, "sites": 9, "changes": 99, "hazards": [0.01]}
    fits = [GroupFit(group=Group(True), **about)]
    result = make_plan(given(site(group(100, head="G", grease_year=2030)), fits=fits))
    assert planned(result, "conversion", "converting") == {2030: 50_000}
    assert planned(result, "preventive", "converting") == planned(result, "preventive")
    assert "stated_conversion" not in warned(result)


@pytest.mark.parametrize(
    ("outcome", "said"),
    [("fitted", {"partly_stated_lives"}), ("lost", {"stated_lives", "hopeful_lives"})],
)
def test_the_plan_says_where_it_rests_on_stated_lives(outcome, said):
    about = {"pairs": 99, "sites": 9, "changes": 99, "hazards": [0.02]}
    fit = GroupFit(group=Group(False), outcome=outcome, least_hazards=[0.02, 1, 0.1], **about)
    assert warned(make_plan(given(site(group()), fits=[fit], years=1))) == said


def test_an_anchor_never_seen_is_neither_sound_nor_new():
    result = make_plan(given(site(group(100, condition="unknown", seen_year=None), due=2031)))
    unseen, seen = result.plan_of("preventive").years[:2]
    assert unseen.conditions == [0, 0, 0, 0, 100]
    mended = ("preventive", "expected_action", "expected_urgent")
    found = sum(seen.by_measure_anchors[it] for it in mended)
    assert found == pytest.approx(100 * (1 - math.exp(-31 / 40)), abs=0.01)


def test_a_repair_without_a_price_is_refused():
    with pytest.raises(CalculationError) as refused:
        make_plan(given(site(group()), prices={}, rates={"actions_yen": {"replace_cap": 5}}))
    assert [name for name, _why in refused.value.problems] == [
        "prices.action_yen",
        "prices.urgent_yen",
    ]
