import json
from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from anchors_mgmt.accounts.writes import update_organisation
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import retire_anchor
from anchors_mgmt.register.writes.sites import retire_site
from inspections.assessment.store import reassess
from inspections.diagnosis import diagnose
from inspections.documents.orders import orders_job
from inspections.exchange.kinds import EXPORTS
from inspections.planning.past import anchors_on
from inspections.writes.loadcells import Reading, add_readings
from inspections.writes.orders import propose_orders
from inspections.writes.ratings import confirm_grade
from inspections.writes.site_actions import close_site_actions, take_back_site_closure
from inspections.writes.slope_findings import save_slope_finding
from tests.api.caller import Caller
from tests.estate import assessed, pdf_text
from tests.inspections.faces import build_face, diagnosis_of, measure, standing
from tests.inspections.histories import TODAY, day
from tests.inspections.test_pages import queries

THREE = ("1-2", "1-4", "3-3")
MOVING = ("action", ["moving_ground"], ["investigate_ground"])
LOSING = ("action", ["losing_force"], ["investigate_ground"])


@pytest.fixture
def face(estate, set_today):
    set_today(TODAY)
    return build_face(estate, lockoff_force_kn=None)


def three_at(estate, face, force, year=2025):
    return measure(estate, face, day(year), dict.fromkeys(THREE, force))


def close(estate, action="investigate_ground"):
    status = estate.site().status
    key = next(r["key"] for r in (*status.reasons, *status.advice) if action in r["actions"])
    return close_site_actions(estate.actor, estate.site(), [(key, action)], "Frost heave")[0]


@pytest.mark.parametrize(
    ("force", "reasons", "actions"),
    [
        (512.4, [], []),
        (512.5, *MOVING[1:]),
        (530.5, ["moving_ground"], ["investigate_ground", "add_anchors"]),
        (200, [], []),
        (199.9, *LOSING[1:]),
    ],
)
def test_three_neighbours_of_a_sparse_sample_are_diagnosed(estate, face, force, reasons, actions):
    three_at(estate, face, force)
    [row] = json.loads(EXPORTS["sites"].write(estate.organisation.sites.all(), "json", None))
    api = Caller(estate, "viewer").get(f"sites/{estate.site().pk}/")
    assert (
        (row["reasons"], row["actions"]) == (api["reasons"], api["actions"]) == (reasons, actions)
    )


@pytest.mark.parametrize(("first", "then", "expected"), [(410, 490, MOVING), (500, 410, LOSING)])
def test_marked_changes_in_the_sound_stage_count(estate, face, first, then, expected):
    three_at(estate, face, first, 2020)
    three_at(estate, face, then)
    assert {assessed(face[number]).condition for number in THREE} == {"monitor"}
    assert standing(estate) == expected


def test_a_load_cell_is_one_of_the_three_and_its_next_reading_is_no_news(estate, face):
    def read(days):
        at = timezone.make_aware(datetime(2025, 7, 1, 12)) + timedelta(days)
        add_readings(estate.actor, [Reading(face["3-3"], at=at, force_kn=520)])

    measure(estate, face, day(2025), {"1-2": 520, "1-4": 520})
    assert standing(estate)[1] == []
    read(0)
    assert standing(estate) == MOVING
    close(estate)
    read(1)
    assert standing(estate)[1] == []


def test_a_sound_anchor_between_a_draft_and_a_later_sound_test_make_no_patch(estate, face):
    measure(estate, face, day(2020), {"1-1": 520, "1-2": 450, "1-3": 520, "1-4": 520})
    measure(estate, face, day(2021), {"1-5": 520}, "draft")
    assert standing(estate)[1] == []
    assert "No three neighbours are alike" in diagnosis_of(estate).sentences[1]
    measure(estate, face, day(2022), {"1-5": 520})
    assert standing(estate) == MOVING
    measure(estate, face, day(2023), {"1-5": 505})
    assert standing(estate)[1] == []


def test_without_rows_and_columns_the_numbers_stand_in_and_the_page_says_so(estate):
    face = build_face(estate, placed=False)
    measure(estate, face, day(2025), {"1-2": 520, "2-2": 520, "3-2": 520, "1-3": 450, "2-1": 450})
    assert standing(estate) == MOVING
    assert "guessed from their numbers" in diagnosis_of(estate).sentences[1]


def test_loosening_ends_nothing_until_a_manager_answers_and_new_evidence_reopens(estate, face):
    three_at(estate, face, 520, 2024)
    for number in THREE:
        estate.work(face[number], day(2024, 8), "reduce_force", force_after_kn=450)
    assert standing(estate) == MOVING
    closure = close(estate)
    assert standing(estate)[1:] == ([], [])
    assert "Frost heave" in estate.client("viewer").get(estate.site().get_absolute_url()).text
    take_back_site_closure(estate.actor, closure, "Wrong site")
    assert standing(estate) == MOVING
    close(estate)
    measure(estate, face, day(2025), {"1-2": 515})
    assert standing(estate) == MOVING


def test_a_manager_cannot_close_evidence_that_came_after_the_page_was_opened(estate, face):
    three_at(estate, face, 520, 2024)
    client, url = estate.client("manager"), f"/sites/{estate.site().pk}/actions/"
    form = client.get(url).context["form"]
    sent = {"chosen": form.fields["chosen"].choices[0][0], "why": "Surveyed"}
    sent["result"] = "ruled_out"
    measure(estate, face, day(2025), {"2-3": 520})
    assert "Someone else" in client.post(url, sent | {"based_on": form["based_on"].value()}).text
    client.post(url, sent | {"based_on": client.get(url).context["form"]["based_on"].value()})
    assert standing(estate)[1] == []


def test_the_page_opens_with_the_diagnosis_and_outlines_the_area(estate, face):
    three_at(estate, face, 520)
    client, url = estate.client("viewer"), estate.site().get_absolute_url()
    page = client.get(url).text
    assert page.index("3 neighbouring anchors (rows 1–3, columns 2–4)") < page.index('id="face"')
    assert "Of 9 anchors in that area, 3 were measured" in page
    assert page.count('<polygon class="area"') == 1
    assert '<polygon class="area"' not in client.get(url, {"on": "2024-01-01"}).text
    site = estate.site()
    assert diagnose(site, anchors_on(site, TODAY), TODAY).reasons == site.status.reasons


def test_the_restraint_counts_a_gap_as_nothing(estate):
    face = build_face(estate, 1, 4)
    measure(estate, face, day(2025), {"1-1": 450, "1-2": 300, "1-3": 400})
    estate.work(face["1-4"], day(2025, 8), "renew_anchor")
    assert "Restraint left: 68% of the design's 1,600 kN" in diagnosis_of(estate).restraint_text


def test_orders_to_loosen_put_the_ground_and_the_added_anchors_first(estate, face):
    measure(estate, face, day(2025), dict.fromkeys((*THREE, "2-3", "2-2"), 556.2))
    [order] = propose_orders(estate.actor, [(face["1-2"], "release_force")])
    client = estate.client("manager")
    paper = orders_job(estate.actor, Job(parameters={"orders": [order.pk]})).content
    page = "".join(client.get(order.get_absolute_url()).text.split())
    # Five anchors, each from 556.2 to the middle of stage II, 456.2 kN.
    for text in (page, pdf_text(paper)):
        steps = ("groundisprobablymoving", "atleast2,totakeover500kN", "Notbythenut")
        assert [text.index(step) for step in steps] == sorted(text.index(step) for step in steps)
    assert "First: Add anchors" in client.get("/work/").text
    with pytest.raises(Refusal, match="no such action"):
        propose_orders(estate.actor, [(face["1-2"], "add_anchors")])


def test_an_overload_that_never_lifted_is_named_where_it_cannot_be_counted(estate, face):
    estate.inspect(face["1-1"], day(2024), test={"outcome": "not_lifted", "highest_load_kn": 560})
    estate.work(face["1-1"], day(2024, 8), "release_force", force_after_kn=450)
    left_out = "Not counted, since no lift-off force is known: 1-1."
    assert f"an engineer must decide. {left_out}" in diagnosis_of(estate).sentences[-1]
    measure(estate, face, day(2025), {"3-3": 556.2})
    assert f"to take over 100 kN. {left_out}" in diagnosis_of(estate).sentences[-1]


def test_one_anchor_in_stage_iv_asks_for_more_anchors_until_that_is_closed(estate, face):
    measure(estate, face, day(2025), {"1-1": 548})
    api, site = Caller(estate, "manager"), estate.site()
    assert standing(estate) == ("urgent", [], ["add_anchors"])
    assert api.get(f"sites/{site.pk}/diagnosis/")["anchors_to_add"] == 1
    closing = {
        "site_id": site.pk,
        "reason_key": "overload",
        "action": "add_anchors",
        "why": "Built",
    }
    api.post("site-closures/", closing)
    assert standing(estate) == ("urgent", [], [])


def test_home_ranks_sites_and_their_anchors_by_danger(estate, face):
    measure(estate, face, day(2025), {"1-1": 548, "3-8": 548})
    for name, forces in (
        ("Aspen", {"1-1": 520}),
        ("Zelkova", dict.fromkeys(THREE, 520) | {"1-2": 548}),
    ):
        measure(estate, build_face(estate, 3, 4, name), day(2025), forces)
    context = estate.client("viewer").get("/").context
    assert [site.name for site in context["sites_to_repair"]] == [
        "Zelkova",
        "Cherry slope",
        "Aspen",
    ]
    assert context["urgent"][0].anchor.site.name == "Zelkova"


def test_a_retired_site_has_no_reasons(estate, face):
    three_at(estate, face, 548)
    retire_site(estate.actor, estate.site(), day(2026), "Cut away")
    assert standing(estate)[1:] == ([], [])


def test_summing_up_takes_no_more_queries_for_more_sites(estate, face):
    three_at(estate, face, 548)
    one = queries(lambda: reassess([], [face["1-1"].site_id]))
    other = build_face(estate, 3, 4, "Aspen", lockoff_force_kn=None)
    three_at(estate, other, 548)
    assert queries(lambda: reassess([], [face["1-1"].site_id, other["1-1"].site_id])) == one


def test_the_owners_follow_up_brings_only_a_site_in_trouble_forward(estate, face):
    measure(estate, face, day(2025, 8).replace(day=31), dict.fromkeys(face, 450) | {"1-1": 520})
    assert str(estate.site().status.next_inspection_on) == "2030-08-31"
    update_organisation(estate.actor, {"follow_up_months": 18})
    assert str(estate.site().status.next_inspection_on) == "2027-02-28"
    [(_site, _due, counts)] = estate.client("viewer").get("/schedule/").context["rows"]
    assert counts[:2] == [0, 24]
    estate.work(face["1-1"], day(2025, 9), "reduce_force", force_after_kn=450)
    assert str(estate.site().status.next_inspection_on) == "2030-08-31"


def test_only_a_look_at_the_trouble_puts_the_follow_up_off(estate, face):
    update_organisation(estate.actor, {"follow_up_months": 6})
    measure(estate, face, day(2023), dict.fromkeys(face, 450))
    three_at(estate, face, 520, 2024)
    due = estate.site().status.next_inspection_on
    visit = measure(estate, face, day(2025), {"3-8": 450, "1-2": 520})
    save_slope_finding(estate.actor, visit, {"element": "drainage", "state": "none"})
    assert estate.site().status.next_inspection_on == due
    three_at(estate, face, 520, 2025)
    assert estate.site().status.next_inspection_on == due.replace(year=due.year + 1)


def test_a_confirmed_movement_keeps_its_area_its_rank_and_the_orders_warning(estate, face):
    three_at(estate, face, 520)
    site = estate.site()
    [area] = site.status.reasons
    closing = {"reason_key": area["key"], "action": "investigate_ground", "why": "It slides"}
    Caller(estate, "manager").post(
        "site-closures/", closing | {"site_id": site.pk, "is_confirmed": True}
    )
    assert standing(estate) == ("action", ["unstable_ground", "moving_ground"], ["stabilise_slope"])
    assert estate.site().status.danger > site.status.danger
    [order] = propose_orders(estate.actor, [(face["1-2"], "reduce_force")])
    assert (
        "Stabilise the slope before" in estate.client("viewer").get(order.get_absolute_url()).text
    )


def test_anchors_that_broke_under_the_load_still_show_the_moving_ground(estate, face):
    three_at(estate, face, 548)
    for number in THREE:
        retire_anchor(estate.actor, face[number], day(2025, 9), "Broke")
        assert standing(estate)[1] == ["moving_ground", "gap"]
    assert "Investigate the ground" in diagnosis_of(estate).sentences[-1]


def test_new_trouble_outdates_a_grade_though_the_proposal_stays(estate, face):
    visit = measure(estate, face, day(2025), {"1-1": 520})
    rating = confirm_grade(estate.actor, estate.site(), "monitor", "Only one")
    assert rating.covers(estate.site().status)
    save_slope_finding(estate.actor, visit, {"element": "ground", "state": "bulging"})
    assert estate.site().status.proposed_grade == rating.proposed
    assert not rating.covers(estate.site().status)


def test_a_blocked_drain_comes_before_an_anchor_that_is_only_watched(estate):
    visit = measure(estate, build_face(estate, 1, 2), day(2025), {"1-1": 390, "1-2": 450})
    save_slope_finding(estate.actor, visit, {"element": "drainage", "state": "blocked"})
    assert diagnosis_of(estate).sentences[-1] == "Repair the slope's defects."


def test_the_force_map_explains_an_anchor_that_did_not_lift(estate):
    anchor = estate.anchor(row=1, column=1)
    estate.inspect(anchor, day(2025), test={"outcome": "not_lifted", "highest_load_kn": 545})
    legend = (
        estate.client("viewer")
        .get(anchor.site.get_absolute_url(), {"by": "ratio"})
        .context["face"]
        .legend
    )
    assert (legend[-1].text, legend[-1].meaning) == ("↑IV", "Did not lift")


def test_the_owners_first_inspection_is_only_for_anchors_never_inspected(estate):
    new, seen = estate.anchor("1"), estate.anchor("2")
    estate.inspect(seen, day(2011), "none")
    assert assessed(new).next_inspection_on.year == 2015
    update_organisation(estate.actor, {"first_inspection_years": 2})
    assert [assessed(each).next_inspection_on.year for each in (new, seen)] == [2012, 2016]


def name_grades(estate, *names):
    fields = (f"{grade}_grade_name" for grade in ("sound", "monitor", "action", "urgent"))
    update_organisation(estate.actor, dict(zip(fields, names, strict=True)))


def test_the_owners_three_grades_stand_over_our_four(estate, face):
    three_at(estate, face, 520)
    name_grades(estate, "対策不要", "経過観察", "要対策", "要対策")
    client, site = estate.client("manager"), estate.site()
    choices = client.get(f"/sites/{site.pk}/grade/").context["form"].fields["grade"].choices
    assert choices[1:] == [("sound", "対策不要"), ("monitor", "経過観察"), ("action", "要対策")]
    client.post(f"/sites/{site.pk}/grade/", {"grade": "action"})
    assert client.get(site.get_absolute_url()).text.count("要対策") == 2
    assert Caller(estate, "viewer").get(f"sites/{site.pk}/")["proposed_grade_name"] == "要対策"


@pytest.mark.parametrize("names", [("A", "B", "C", ""), "AABC", "ABCB", "ABBB"])
def test_grade_names_that_would_hide_trouble_are_refused(estate, names):
    with pytest.raises(Refusal):
        name_grades(estate, *names)


@pytest.mark.parametrize(("force", "reasons"), [(506.2, []), (506.25, ["moving_ground"])])
def test_neighbours_well_above_the_rest_show_movement_in_a_first_survey(
    estate, face, force, reasons
):
    rest = dict.fromkeys(("1-7", "2-8", "3-7", "3-8"), 405)
    measure(estate, face, day(2025), rest | dict.fromkeys(THREE, force))
    assert estate.site().status.reason_codes == reasons


@pytest.mark.parametrize(
    ("test", "share"),
    [({"outcome": "not_lifted", "highest_load_kn": 560}, 100), ({"liftoff_force_kn": 200}, 75)],
)
def test_an_anchor_that_does_not_lift_above_stage_two_holds_its_design_force(estate, test, share):
    face = build_face(estate, 1, 2)
    measure(estate, face, day(2025), {"1-1": 450})
    estate.inspect(face["1-2"], day(2025), test=test)
    assert f"Restraint left: {share}% of the design's 800 kN" in diagnosis_of(estate).restraint_text
