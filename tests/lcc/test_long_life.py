import io
from datetime import date

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from anchors_mgmt.jobs.models import Job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import retire_anchor
from inspections.models import WorkOrder
from inspections.writes.orders import close_order, propose_orders
from lcc.long_life.jobs import plan_job
from lcc.long_life.writes import adopt
from lcc.models import Study
from lcc.writes import delete_study, make_study
from tests.calc_core.cost.test_scenario import CLEAR_SURVEY, GREASE_CHANGE
from tests.estate import Estate, pdf_text

pytestmark = pytest.mark.usefixtures("in_2030")

SEEN, YEAR_END = date(2030, 5, 1), date(2031, 3, 31)
RATES = {
    "actions_yen": {
        "replace_cap": 50_000,
        "replace_head_and_nut": 200_000,
        "renew_anchor": 800_000,
        "secure_site": 100_000,
    }
}


@pytest.fixture
def plan(study):
    return lambda **terms: study("plan", RATES, **{"years": 6} | terms)


@pytest.fixture
def anchors(estate):
    """One broken and one with spent grease, on two sites; and one whose grease is overdue."""
    broken = estate.anchor("1", estate.site("=Broken <b>", latitude=36, longitude=138), head="C")
    spent, overdue = estate.anchor("2"), estate.anchor("3")
    for anchor, finding in ((broken, "tendon:broken"), (spent, "grease:black"), (overdue, "none")):
        estate.inspect(anchor, SEEN, finding)
    return broken, spent, overdue


def orders_of(study):
    fields = ("anchor__number", "action", "scheduled_on", "estimate_yen")
    return set(study.orders.values_list(*fields))


def test_an_adopted_plan_becomes_its_first_years_orders(estate, anchors, plan):
    made = plan()
    assert adopt(estate.actor, made) == (4, 0, 0, 0)
    assert orders_of(made) == {
        ("1", "secure_site", date(2030, 6, 1), 100_000),
        ("1", "renew_anchor", date(2030, 6, 1), 800_000),
        ("2", "replace_grease", YEAR_END, GREASE_CHANGE),
        ("3", "replace_grease", YEAR_END, GREASE_CHANGE),
    }
    assert made.result["strategies"][1]["years"][0]["total_yen"] == 900_000 + 2 * GREASE_CHANGE
    for write in (adopt, delete_study):
        with pytest.raises(Refusal, match="adopted"):
            write(estate.actor, made)


def test_a_cap_leaves_only_urgent_work_to_order_and_is_said_to_be_too_small(estate, anchors, plan):
    made = plan(cap_yen=0, years=1)
    adopt(estate.actor, made)
    assert {number for number, *_rest in orders_of(made)} == {"1"}
    page = estate.client("manager").get(made.get_absolute_url()).text
    assert "up to ¥900,000 over it" in page
    assert "=Broken &lt;b&gt;" in page
    assert "Broken <b>" not in page


def test_a_conversion_is_ordered_as_a_new_cap(estate, anchors, plan):
    made = plan(strategy="converting", new_head="W5")
    adopt(estate.actor, made)
    order = made.orders.get(anchor=anchors[2])
    assert (order.action, order.estimate_yen) == ("replace_cap", 50_000)
    form = estate.client("manager").get(reverse("order-close", args=[order.pk])).context["form"]
    assert form["new_head"].value() == "W5"
    close_order(estate.actor, order, {"done_on": SEEN})
    assert estate.find("3").head == "W5"


@pytest.mark.parametrize("made_before", [True, False])
def test_a_revised_plan_replaces_the_grease_orders_of_the_first(estate, anchors, plan, made_before):
    first, early = plan(years=1), made_before and plan(strategy="converting", years=1)
    adopt(estate.actor, first)
    assert adopt(estate.actor, early or plan(strategy="converting", years=1)) == (1, 3, 0, 1)
    orders = WorkOrder.objects.filter(anchor=anchors[2]).values_list("action", "status")
    assert set(orders) == {("replace_grease", "cancelled"), ("replace_cap", "scheduled")}
    assert list(Study.objects.exclude(superseded_on=None)) == [first]


@pytest.mark.parametrize("assignee", ["", "A crew"])
def test_a_conversion_on_order_is_paid_once(estate, plan, assignee):
    estate.inspect(estate.anchor(), SEEN, "none")
    adopt(estate.actor, plan(strategy="converting", years=1))
    WorkOrder.objects.update(assignee=assignee)
    revised = plan(strategy="converting", years=12)
    paid = [it for it in revised.result["payments"] if it["measure"] in ("scheduled", "conversion")]
    assert [(it["year"], it["yen"]) for it in paid] == [(2030, 50_000)]
    assert adopt(estate.actor, revised) == (0, 1, 0, 0)


def test_an_older_plan_cannot_take_the_place_of_a_newer(estate, anchors, plan):
    older = plan(years=1)
    adopt(estate.actor, plan(years=1))
    with pytest.raises(Refusal, match="made after this one"):
        adopt(estate.actor, older)


def test_orders_that_a_smaller_cap_does_not_pay_are_warned_of_and_tracked(estate, anchors, plan):
    adopt(estate.actor, plan(years=1))
    enough, capped = plan(years=1), plan(years=1, cap_yen=0)
    assert ["unfunded_orders" in str(it.result["warnings"]) for it in (enough, capped)] == [0, 1]
    adopt(estate.actor, capped)
    assert ("2", "replace_grease", YEAR_END, GREASE_CHANGE) in orders_of(capped)


def test_a_renewal_that_is_done_is_not_paid_again(estate, anchors, plan, study):
    adopt(estate.actor, plan(years=1))
    estate.work(anchors[0], SEEN, "renew_anchor")
    revised, budget = plan(years=1), study("budget", RATES)
    assert {item["action"] for item in revised.result["work"]} == {"replace_grease"}
    assert "Renew" not in str(budget.result["needs"])
    for made in (revised, budget):
        assert {"unregistered", "retired_orders"} <= {it["about"] for it in made.result["warnings"]}


def test_adoption_follows_what_has_happened_since(estate, anchors, plan):
    broken, spent, overdue = anchors
    made = plan()
    later = {"scheduled_on": date(2033, 1, 1), "estimate_yen": 7}
    propose_orders(estate.actor, [(broken, "renew_anchor")], later)
    estate.work(overdue, SEEN, "replace_grease")
    retire_anchor(estate.actor, spent, SEEN, "Gone")
    assert adopt(estate.actor, made) == (1, 1, 2, 0)
    assert ("1", "renew_anchor", date(2030, 6, 1), 7) in orders_of(made)


def test_an_order_for_something_else_does_not_stand_for_an_anchors_repair(estate, plan):
    estate.inspect(anchor := estate.anchor(), SEEN, "none", force=520)
    propose_orders(estate.actor, [(anchor, "replace_grease")], {"scheduled_on": YEAR_END})
    work = {item["action"]: item["unit_yen"] for item in plan(years=1).result["work"]}
    assert (work["reduce_force"], work["allowance"]) == (None, 200_000)


@pytest.mark.parametrize(
    ("findings", "done", "allowance"),
    [
        (["cap:broken"], "replace_cap", None),
        (["wedge:corrosion"], "replace_wedge", None),
        (["wedge:corrosion"], "replace_grease", 200_000),
        (["cap:broken", "plate:corrosion"], "replace_cap", 200_000),
        (["head_concrete:fallen"], "replace_cap", None),
        (["head_concrete:fallen", "plate:corrosion"], "replace_cap", 200_000),
    ],
)
def test_only_trouble_that_is_not_repaired_gets_an_allowance(
    estate, plan, findings, done, allowance
):
    estate.inspect(anchor := estate.anchor(head="steel_cap"), SEEN, *findings)
    estate.work(anchor, SEEN, done)
    result = plan(years=1).result
    assert {it["action"]: it["unit_yen"] for it in result["work"]}.get("allowance") == allowance
    year = result["strategies"][0]["years"][0]
    assert (year["conditions"][0], year["by_measure_yen"]["expected_action"]) == (1, 0)


def test_an_estimate_of_nothing_is_no_estimate(estate, anchors, plan):
    propose_orders(estate.actor, [(anchors[0], "renew_anchor")], {"estimate_yen": 0})
    adopt(estate.actor, made := plan(years=1))
    assert made.result["strategies"][0]["years"][0]["by_measure_yen"]["urgent"] == 900_000
    assert ("1", "renew_anchor", date(2030, 6, 1), 800_000) in orders_of(made)


def test_a_converted_head_keeps_its_head_back_survey_in_later_studies(estate, plan, study):
    def inspections():
        planned, budget = plan(strategy="converting").result, study("budget", RATES).result
        return (
            planned["strategies"][2]["years"][5]["by_measure_yen"]["inspection"],
            budget["years"][5]["by_rank_yen"]["inspection"],
        )

    estate.inspect(anchor := estate.anchor(head="conventional_wedge"), SEEN, "none")
    foretold, _unconverted = inspections()
    assert foretold > CLEAR_SURVEY
    adopt(estate.actor, plan(strategy="converting"))
    WorkOrder.objects.update(assignee="A crew")
    assert inspections() == (foretold, foretold)
    close_order(estate.actor, WorkOrder.objects.get(), {"done_on": SEEN})
    assert inspections() == (foretold, foretold)
    estate.work(anchor, SEEN, "replace_plate")
    assert inspections() == (CLEAR_SURVEY, CLEAR_SURVEY)


def test_the_share_in_need_says_that_it_leaves_out_the_uninspected(estate, anchors, plan):
    estate.anchor("4")
    page = estate.client("manager").get(plan(years=1).get_absolute_url()).text
    assert "is 66.7% today" in page
    assert "leaves out the 1 anchors that were never inspected (25.0% of all)" in page


def test_a_site_without_anchors_is_listed_and_said_to_have_no_cost(estate, anchors, plan, study):
    before = plan(years=1)
    estate.site("No ledger yet")
    made = plan(years=1)
    assert made.result["strategies"] == before.result["strategies"]
    assert "No ledger yet" in [site["name"] for site in made.inputs["sites"]]
    for each in (made, study("budget")):
        assert "(sites: 1): No ledger yet." in str(each.result["warnings"])


def test_a_columns_desk_check_is_not_paid_again_for_its_other_orders(estate, study):
    for row in (1, 2):
        estate.inspect(estate.anchor(str(row), row=row, column=1, head="C"), SEEN, force=390)
    rates = {"actions_yen": RATES["actions_yen"] | {"displacement_check": 88_000}}

    def paid():
        return study("plan", rates, years=1).result["strategies"][0]["years"][0]["by_measure_yen"]

    adopt(estate.actor, study("plan", rates, years=1))
    assert paid()["scheduled"] == 88_000
    close_order(estate.actor, WorkOrder.objects.get(estimate_yen=88_000), {"done_on": SEEN})
    assert paid()["scheduled"] == 0


def test_anchors_that_must_precede_a_release_are_never_put_off(estate, plan):
    estate.inspect(estate.anchor(head="C"), SEEN, "none", force=555)
    result = plan(years=2, cap_yen=0, site_work_yen={"add_anchors": 9_000_000}).result
    [added] = (it for it in result["work"] if it["action"] == "add_anchors")
    assert (added["measure"], added["done_year"]) == ("urgent", 2030)
    assert "before_a_release" in {it["about"] for it in result["warnings"]}


def test_only_a_manager_adopts_and_only_a_plan_in_its_first_year(
    estate, anchors, plan, study, monkeypatch
):
    made = plan(years=1)
    with pytest.raises(PermissionDenied):
        adopt(estate.acting("inspector"), made)
    with pytest.raises(PermissionDenied):
        adopt(Estate("South").actor, made)
    with pytest.raises(Refusal, match="Only a long-life plan"):
        adopt(estate.actor, study("budget"))
    monkeypatch.setattr(timezone, "localdate", lambda: date(2031, 4, 1))
    with pytest.raises(Refusal, match="first year is over"):
        adopt(estate.actor, made)
    assert not WorkOrder.objects.exists()


def test_the_page_tracks_the_orders(estate, anchors, plan, worker):
    made, client = plan(), estate.client("manager")
    with worker():
        waiting = client.post(reverse("plan-adopt", args=[made.pk]))
    assert "New orders: 4." in client.get(waiting.url).text
    estate.work(anchors[1], SEEN, "replace_grease", cost_yen=30_000)
    orders, conditions, spending = (
        client.get(made.get_absolute_url()).context["report"].sections[:3]
    )
    assert orders.note == "1 of 4 orders are done."
    estimate = f"¥{2 * GREASE_CHANGE:,}"
    assert orders.table.rows[1][2:] == ("2", "1", "0", "0", "0", estimate, "¥30,000")
    assert [row[1:] for row in conditions.table.rows] == [
        list("10110"),
        list("20010"),
        list("30000"),
    ]
    assert spending.table.rows[0][1:3] == (f"¥{900_000 + 2 * GREASE_CHANGE:,}", "¥30,000")


def test_the_form_plans_in_the_background_and_remembers_the_weights(estate, anchors, worker):
    client, url = estate.client("manager"), reverse("plan-new")
    form = client.get(url).context["form"]
    values = {field.name: field.value() for field in form if field.value() not in (None, False)}
    values |= {"terms.weights.consequence": 77, "terms.years": 2}
    assert "terms.prices.urgent_yen" in client.post(url, values).context["form"].errors
    values |= {name: 1000 for name in form.fields if name.startswith("terms.prices.")}
    with worker():
        waiting = client.post(url, values)
    made, job = Study.objects.get(), Job.objects.get()
    assert made.get_absolute_url() in client.get(waiting.url).text
    assert client.get(url).context["form"]["terms.weights.consequence"].value() == 77
    job.tries = 2
    assert plan_job(estate.acting("manager"), job).result == {"study": made.pk}


def test_progress_is_told_step_by_step(estate, anchors):
    told, prices = (
        [],
        dict.fromkeys(("monitor_yen", "action_yen", "urgent_yen", "conversion_yen"), 1),
    )
    values = {"kind": "plan", "name": "Plan", "terms": {"years": 1, "prices": prices}}
    make_study(estate.actor, values, lambda _stage, *count: told.append(count))
    assert told == [(done, 6) for done in range(6)]


@pytest.mark.parametrize(
    "terms",
    [{"years": 51}, {"new_head": "G"}, {"site_work_yen": {"review": 1}}, {"first_year": 2000}],
)
def test_bad_terms_are_refused_by_name(anchors, plan, terms):
    with pytest.raises(Refusal) as refused:
        plan(**terms)
    assert refused.value.faults[0].field == f"terms.{next(iter(terms))}"


def test_the_paper_has_the_six_parts_in_japanese(estate, anchors, plan, worker):
    client = estate.client("manager", language="ja")
    with worker():
        client.post(reverse("cost-study-pdf", args=[plan().pk]))
    text = pdf_text(Job.objects.get().output.read())
    parts = "1.対象施設 2.計画期間 3.対策の優先順位の考え方"
    parts += " 4.個別施設の状態等 5.対策内容と実施時期 6.対策費用"
    expected = (*parts.split(), "位置図", "2030(R12)年度", "=Broken<b>", "（案）", "2022年度")
    assert [words for words in expected if words not in text] == []


def test_the_workbook_has_formulas_and_keeps_names_as_text(estate, anchors, plan):
    made = plan()
    download = estate.client("manager").get(reverse("cost-study-xlsx", args=[made.pk]))
    book = openpyxl.load_workbook(io.BytesIO(download.getvalue()))
    assert book["Cost summary"]["B3"].value == "=SUM('Cost by fiscal year'!N8:N13)"
    name = book["Measures at each site"]["B2"]
    assert (name.value, name.data_type) == ("=Broken <b>", "s")


def test_the_queries_do_not_grow_with_the_estate(estate, plan):
    def queries(names):
        for name in names:
            estate.inspect(estate.anchor("1", estate.site(name)), SEEN, "grease:black")
        with CaptureQueriesContext(connection) as made:
            plan(years=1)
        return len(made)

    assert queries("A") == queries("BCD")
