import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc_core.cost.budget import RANKS, Need, plan_budget
from calc_core.text import Text


def need(rank, yen, year=2030):
    return Need(site="A", work=Text("", ""), rank=rank, anchors=1, due_year=year, cost_yen=yen)


def test_work_goes_by_priority_and_is_split_at_the_cap():
    needs = [need("grease", 30), need("action", 150), need("urgent", 20), need("action", 5, 2031)]
    plan = plan_budget(needs, 2030, [100] * 3)
    assert [(each.cost_yen, each.paid_yen) for each in plan.needs] == [
        (20, {2030: 20}),
        (150, {2030: 80, 2031: 70}),
        (5, {2031: 5}),
        (30, {2031: 25, 2032: 5}),
    ]
    assert [(each.backlog_yen, each.backlog_items) for each in plan.years] == [
        (100, 2),
        (5, 1),
        (0, 0),
    ]


@pytest.mark.parametrize(("yen", "over"), [(99, 0), (100, 0), (101, 1)])
@pytest.mark.parametrize("rank", ["urgent", "inspection"])
def test_urgent_work_and_inspections_are_never_put_off(rank, yen, over):
    plan = plan_budget([need("scheduled", 500), need(rank, yen)], 2030, [100])
    assert (plan.needs[0].rank, plan.needs[0].done_year) == (rank, 2030)
    assert plan.years[0].over_cap_yen == over


def test_the_longest_overdue_goes_first():
    plan = plan_budget([need("grease", 10, 2029), need("grease", 10, 2020)], 2030, [10])
    assert [(each.due_year, each.done_year) for each in plan.needs] == [(2020, 2030), (2029, None)]


def test_work_without_a_price_is_listed_and_never_counted_as_done():
    plan = plan_budget([need("urgent", None)], 2030, [None])
    assert (plan.needs[0].done_year, plan.years[0].unpriced_items) == (None, 1)


@settings(max_examples=50)
@given(
    st.lists(
        st.builds(need, st.sampled_from(list(RANKS)), st.integers(0, 300), st.integers(2028, 2033))
    ),
    st.none() | st.integers(0, 400),
)
def test_every_yen_is_planned_or_in_the_backlog(needs, cap):
    plan = plan_budget(needs, 2030, [cap] * 4)
    planned = sum(each.planned_yen for each in plan.years)
    assert len(plan.needs) == len(needs)
    assert planned + plan.years[-1].backlog_yen == sum(each.cost_yen for each in needs)
    assert planned == sum(sum(each.paid_yen.values()) for each in plan.needs)
    for year in plan.years:
        required = year.by_rank_yen["urgent"] + year.by_rank_yen["inspection"]
        assert cap is None or year.planned_yen <= max(cap, required)
