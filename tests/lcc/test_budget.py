from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import retire_anchor
from inspections.models import WorkOrder
from lcc.spending import plan_and_spending
from tests.calc_core.cost.test_scenario import CLEAR_SURVEY, GREASE_CHANGE, GREASED_SURVEY
from tests.estate import Estate

pytestmark = pytest.mark.usefixtures("in_2030")

SEEN = date(2030, 5, 1)


def planned(budget, rank=None):
    years = budget.result["years"]
    amounts = {y["year"]: y["by_rank_yen"][rank] if rank else y["planned_yen"] for y in years}
    return {year: yen for year, yen in amounts.items() if yen}


def order(anchor, action, **values):
    return WorkOrder.objects.create(anchor=anchor, action=action, **{"status": "proposed"} | values)


@pytest.mark.parametrize(
    ("installed", "year"), [(date(2027, 3, 31), 2031), (date(2027, 4, 1), 2032)]
)
def test_inspections_fall_in_the_fiscal_year_of_their_due_date(estate, study, installed, year):
    estate.anchor(head="C", installed_on=installed)
    assert planned(study("budget")) == {year: CLEAR_SURVEY, year + 5: CLEAR_SURVEY}


def test_overdue_work_is_due_at_once_and_shares_one_visit(estate, study):
    estate.anchor("1")
    estate.anchor("2")
    budget = study("budget", {"own_prices": {"access_yen": 5000}}, years=6)
    surveys = 2 * GREASED_SURVEY + 5000
    assert planned(budget, "inspection") == {2030: surveys, 2035: surveys}
    assert planned(budget, "grease") == {2030: round(2 * 0.9 * GREASE_CHANGE)}
    assert [each["due_year"] for each in budget.result["needs"]] == [2014, 2019, 2035]


def test_only_the_owners_anchors_in_service_count(estate, study):
    estate.anchor("1", head="C")
    retire_anchor(estate.actor, estate.anchor("2"), SEEN, "Replaced")
    estate.anchor("3", estate.site("Other"), head="C")
    Estate("South").anchor()
    assert planned(study("budget", years=1)) == {2030: 2 * CLEAR_SURVEY}
    assert planned(study("budget", site=estate.site(), years=1)) == {2030: CLEAR_SURVEY}


def test_an_unknown_head_is_priced_as_opaque_and_said_to_be(estate, study):
    estate.anchor(head="")
    budget = study("budget", years=1)
    assert planned(budget) == {2030: GREASED_SURVEY - 240}
    assert [each["about"] for each in budget.result["warnings"]] == ["unknown_heads", "price_year"]


def test_an_open_grease_action_is_not_paid_twice(estate, study):
    estate.inspect(estate.anchor(), SEEN, "grease:black")
    budget = study("budget", years=11)
    assert planned(budget, "action") == {2030: GREASE_CHANGE}
    assert list(planned(budget, "grease")) == [2040]


def test_an_order_takes_the_place_of_its_action_with_its_own_date_and_estimate(estate, study):
    anchor = estate.anchor()
    estate.inspect(anchor, SEEN, "grease:black")
    order(
        anchor, "replace_grease", status="scheduled", scheduled_on=date(2031, 4, 1), estimate_yen=7
    )
    order(anchor, "replace_plate", status="cancelled", estimate_yen=900)
    assert planned(study("budget", years=3)) == {2031: 7}
    assert [each["about"] for each in study("budget", years=1).result["warnings"]] == [
        "later_work",
        "price_year",
    ]


def test_urgent_work_is_due_now_whatever_its_order_and_the_cap_say(estate, study):
    anchor = estate.anchor(head="C")
    estate.inspect(anchor, SEEN, "tendon:broken")
    order(anchor, "renew_anchor", scheduled_on=date(2033, 4, 1), estimate_yen=800_000)
    budget = study("budget", {"actions_yen": {"secure_site": 50_000}}, cap_yen=100_000)
    assert planned(budget, "urgent") == {2030: 850_000}
    assert "¥750,000 over" in estate.client("manager").get(budget.get_absolute_url()).text


def test_urgent_work_without_a_price_is_listed_and_warned_of(estate, study):
    estate.inspect(estate.anchor(head="C"), SEEN, force=600)
    budget = study("budget", years=1, cap_yen=0)
    assert (budget.result["needs"][0]["rank"], budget.result["needs"][0]["cost_yen"]) == (
        "urgent",
        None,
    )
    assert "unpriced_work" in budget.result["left_out"]
    page = estate.client("manager").get(budget.get_absolute_url()).text
    assert all(each in page for each in ("It is needed at once", "The cap is too small"))


def test_an_overdue_inspection_is_paid_before_other_work_and_over_the_cap(estate, study):
    order(estate.anchor(head="C"), "replace_bolt", scheduled_on=SEEN, estimate_yen=900)
    budget = study("budget", years=1, cap_yen=100)
    assert planned(budget) == planned(budget, "inspection") == {2030: CLEAR_SURVEY}
    page = estate.client("manager").get(budget.get_absolute_url()).text
    assert f"¥{CLEAR_SURVEY - 100:,} over" in page
    assert "Still waiting at the end" in page


def test_a_budget_saved_before_inspections_were_protected_does_not_claim_it(estate, study):
    estate.anchor()
    budget = study("budget", years=1)
    del budget.result["never_put_off"]
    budget.save()
    page = estate.client("manager").get(budget.get_absolute_url()).text
    assert "Urgent work is paid first" in page


def test_a_follow_up_is_a_due_inspection(estate, study):
    type(estate.organisation).objects.update(follow_up_months=12)
    estate.organisation.refresh_from_db()
    estate.inspect(estate.anchor(), SEEN, "grease:black")
    assert list(planned(study("budget", years=5), "inspection")) == [2031]


def test_the_gap_of_a_failed_anchor_is_work_of_its_site(estate, study):
    estate.anchor("1", head="C")
    estate.inspect(failed := estate.anchor("2"), SEEN, "tendon:broken")
    retire_anchor(estate.actor, failed, SEEN, "Broken")
    budget = study("budget", {"actions_yen": {"renew_anchor": 700}}, years=1)
    assert planned(budget, "action") == {2030: 700}


def test_the_plan_is_compared_with_what_closed_orders_cost(estate, study):
    anchor = estate.anchor(head="C")
    estate.work(anchor, date(2030, 3, 31), "replace_bolt", cost_yen=11)
    estate.work(anchor, date(2030, 4, 1), "replace_bolt", cost_yen=300)
    waiting = order(anchor, "replace_plate", estimate_yen=5000)
    budget = study("budget", cap_yen=4000)
    assert planned(budget)[2030] == 4000 - 300
    WorkOrder.objects.filter(pk=waiting.pk).update(status="done", done_on=SEEN, cost_yen=6000)
    estate.work(anchor, SEEN, "stop_water")
    before, now = plan_and_spending(estate.actor, budget)
    assert (before.year, before.planned_yen, before.spent_yen) == (2029, None, 11)
    assert (now.planned_yen, now.spent_yen) == (4000 - CLEAR_SURVEY, 6300)
    assert (now.orders_without_cost, now.estimated_yen, now.cost_of_estimated_yen) == (
        1,
        5000,
        6000,
    )


def test_a_year_whose_orders_have_no_cost_is_not_shown_as_free(estate, study):
    estate.work(estate.anchor(), SEEN, "stop_water")
    page = estate.client("manager").get(study("budget").get_absolute_url())
    (spending,) = [each for each in page.context["report"].sections if "spending" in each.title]
    assert spending.table.rows[0][2:4] == ("—", "—")


def test_a_budget_runs_for_up_to_fifty_years(estate, study):
    estate.anchor()
    assert study("budget", years=50).result["years"][-1]["year"] == 2079
    with pytest.raises(Refusal) as refused:
        study("budget", years=51)
    assert refused.value.faults[0].field == "terms.years"


def test_the_queries_do_not_grow_with_the_estate(estate, study):
    def queries(sites):
        for name in sites:
            estate.inspect(estate.anchor("1", estate.site(name)), SEEN, "grease:black")
        with CaptureQueriesContext(connection) as made:
            study("budget", uses_records=True)
        return len(made)

    assert queries("A") == queries("BCD")
