from datetime import date

import pytest

from anchors_mgmt.refusal import Refusal
from inspections.models import WorkOrder
from inspections.writes.orders import cancel_orders, close_order, plan_orders, propose_orders
from inspections.writes.work import take_back
from tests.estate import assessed, pdf_text

FOUND, DONE = date(2020, 6, 1), date(2020, 9, 1)


@pytest.fixture(autouse=True)
def _while_the_forces_are_recent(set_today):
    set_today(date(2023, 1, 1))


def ordered(estate, action, *findings, force=None):
    anchor = estate.anchor()
    estate.inspect(anchor, FOUND, *findings, force=force)
    return anchor, propose_orders(estate.actor, [(anchor, action)])[0]


def test_an_order_changes_nothing_until_it_is_closed_with_its_result(estate):
    anchor, order = ordered(estate, "reduce_force", force=521)
    plan_orders(estate.actor, [order], {"assignee": "Crew A", "scheduled_on": DONE})
    assert (WorkOrder.objects.get().status, assessed(anchor).condition) == ("scheduled", "action")
    with pytest.raises(Refusal, match="force after"):
        close_order(estate.actor, order, {"done_on": DONE})
    close_order(
        estate.actor, order, {"done_on": DONE, "force_after_kn": 455, "nut_travel_mm": -6.4}
    )
    assert (assessed(anchor).condition, assessed(anchor).nut_offset_mm) == ("sound", -6.4)
    with pytest.raises(Refusal, match="done or cancelled"):
        cancel_orders(estate.actor, [order], "Too late")


def test_closing_a_new_cap_can_change_the_head_and_stop_the_grease_clock(estate):
    anchor, order = ordered(estate, "replace_cap", "grease:black")
    close_order(estate.actor, order, {"done_on": DONE, "new_head": "C"})
    assert (assessed(anchor).condition, assessed(anchor).grease_due_on) == ("sound", None)
    assert anchor.head_changes.get().previous == "G"


def test_work_recorded_directly_closes_its_order_and_taking_it_back_reopens_it(estate):
    anchor, order = ordered(estate, "replace_grease", "grease:black")
    assert propose_orders(estate.actor, [(anchor, "replace_grease")]) == []
    assert estate.work(anchor, DONE, "replace_grease", cost_yen=9000).pk == order.pk
    take_back(estate.actor, order, "Wrong anchor")
    order.refresh_from_db()
    assert (order.status, order.cost_yen, assessed(anchor).condition) == (
        "proposed",
        None,
        "action",
    )


def test_a_cancelled_order_leaves_the_action_open(estate):
    anchor, order = ordered(estate, "replace_grease", "grease:black")
    cancel_orders(estate.actor, [order], "No budget this year")
    assert assessed(anchor).actions == ["replace_grease"]
    assert len(propose_orders(estate.actor, [(anchor, "replace_grease")])) == 1


def test_a_whole_sites_actions_are_ordered_and_planned_together(samples):
    client, site = samples.client("manager"), samples.site("桜沢のり面")
    url = f"/sites/{site.pk}/order/"
    client.post(
        url,
        {"chosen": client.get(url).context["form"].fields["chosen"].initial, "assignee": "Crew A"},
    )
    # Two of these ask why 4-4 and 4-5 lie so far from their lock-off force.
    assert WorkOrder.objects.filter(assignee="Crew A", status="proposed").count() == 13
    url = "/work/plan/?action=replace_grease"
    client.post(
        url,
        {"chosen": client.get(url).context["form"].fields["chosen"].initial, "scheduled_on": DONE},
    )
    assert WorkOrder.objects.filter(assignee="Crew A", status="scheduled").count() == 2


def test_a_printed_order_has_its_working_and_the_warning_about_more_anchors(estate, worker):
    _anchor, order = ordered(estate, "reduce_force", force=521)
    plan_orders(estate.actor, [order], {"target_force_kn": 440})
    client = estate.client("viewer")
    with worker():
        job_url = client.post("/work/print/").url
    text = pdf_text(client.get(f"{job_url}file/").getvalue())
    # 81 kN × 7.5 m / (394.8 × 0.195) = 7.89 mm
    assert [
        each for each in ("Loosenby7.9mm", "(440−521)", "moreanchorsareneeded") if each not in text
    ] == []


def test_the_warning_stands_even_where_nothing_can_be_calculated(estate):
    anchor = estate.anchor(free_length_m=None)
    estate.inspect(anchor, FOUND, force=548)
    [order] = propose_orders(estate.actor, [(anchor, "release_force")])
    assert "more anchors are needed" in estate.client("viewer").get(order.get_absolute_url()).text


def test_the_sheet_for_a_test_gives_the_limit_or_says_why_not(estate, worker):
    anchors, client = (
        [estate.anchor("1"), estate.anchor("2", bond_length_m=None)],
        estate.client("inspector"),
    )
    estate.inspect(anchors[0], FOUND, "tendon:broken", draft=True)
    with worker():
        response = client.post(
            f"/sites/{anchors[0].site_id}/force-test-sheet/",
            {"chosen": [each.pk for each in anchors]},
        )
    text = pdf_text(client.get(f"{response.url}file/").getvalue())
    assert [
        each for each in ("561.6kN", "Load(kN)", "without:Bondlength") if each not in text
    ] == []
    assert text.count("Thisanchorisurgent") == 1


def test_a_form_with_nothing_to_tick_says_so(estate):
    anchor, client = estate.anchor(), estate.client("manager")
    assert "Nothing is left" in client.get(f"/anchors/{anchor.pk}/close/", follow=True).text
    assert "cannot be changed" in client.get("/work/plan/?status=done", follow=True).text


@pytest.mark.parametrize(
    ("action", "force", "values", "cause"),
    [
        ("reduce_force", 521, {"nut_travel_mm": 6.4}, "negative when loosening"),
        ("increase_force", 390, {"nut_travel_mm": -6.4}, "positive when tightening"),
        ("reduce_force", 521, {"new_head": "C"}, "Only a new cap"),
    ],
)
def test_a_result_that_the_work_cannot_have_is_refused(estate, action, force, values, cause):
    anchor = estate.anchor()
    estate.inspect(anchor, FOUND, force=force)
    with pytest.raises(Refusal, match=cause):
        estate.work(anchor, DONE, action, force_after_kn=455, **values)
