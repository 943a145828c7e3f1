from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import retire_anchor
from calc_core.heads import HEADS
from inspections.models import Inspection
from inspections.planning.effort import AnchorSurvey, effort_of
from inspections.planning.models import PlannedAnchor, SurveyShares
from inspections.planning.progress import survey_progress
from inspections.planning.survey import propose
from inspections.planning.writes.surveys import change_plan, open_survey, save_shares
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import discard_draft
from tests.estate import Estate, pdf_text
from tests.planning.faces import grid, queries_of

MAY = date(2024, 5, 1)


def chosen(site):
    return [each.chosen for each in propose(site).coverage]


def days(head, allowable_kn, back=False):
    return effort_of([AnchorSurvey(HEADS[head], allowable_kn, back, True)]).days


@pytest.mark.parametrize(
    ("head", "back", "printed"),
    [
        ("C", False, "1.20"),
        ("G", False, "1.68"),
        ("conventional_wedge", True, "2.83"),
        ("conventional_nut", True, "2.38"),
    ],
)
def test_the_days_are_those_of_kjs_table_6_3_3(head, back, printed):
    assert days(head, 399.9, back) == Decimal(printed)


@pytest.mark.parametrize("allowable_kn", [400, 400.1])
def test_from_400_kn_the_longer_rates_of_table_6_3_2_apply(allowable_kn):
    head, force = 0.10 + 0.10 + 0.30 + 0.08, 1.00 + 0.30
    for code, back in (("wedge", 0.30 + 0.30 + 0.90), ("nut", 0.12 + 0.30 + 0.50)):
        total = days(f"conventional_{code}", allowable_kn, True)
        assert float(total) == pytest.approx(head + force + back)


def test_a_hundred_conventional_anchors_cost_what_table_4_13_7_gives(estate):
    grid(estate, 5, 20, head="conventional_wedge", spec="EHD5-3H", design_force_kn=300)
    effort = propose(estate.site()).effort()
    assert chosen(estate.site()) == [10, 5, 5]
    # The table cuts each of its five shares to the yen.
    assert 0 <= effort.yen - 100 * 15_617 < 500
    assert (effort.days, effort.unpriced_days) == (Decimal("17.05"), Decimal("5.5"))


@pytest.mark.parametrize(("columns", "tests"), [(4, 4), (5, 5), (100, 5), (101, 6)])
def test_force_tests_are_five_percent_but_at_least_five(estate, columns, tests):
    grid(estate, 1, columns)
    assert chosen(estate.site())[1:] == [0, tests]


def test_the_proposal_follows_the_records(estate):
    anchors = grid(estate, 3, 9)
    save_shares(estate.actor, {"least_force_tests": 0})
    estate.inspect(anchors["1-1"], MAY, "tendon:broken", draft=True)
    estate.inspect(anchors["3-9"], MAY, "plate:rust")
    estate.inspect(anchors["2-5"], MAY, force=450)
    estate.inspect(anchors["1-5"], MAY, "none")
    retire_anchor(estate.actor, anchors["3-8"], MAY, "Replaced")
    proposal = propose(estate.site())
    assert {each.anchor.number: each.ground for each in proposal.planned} == {
        **dict.fromkeys(["1-1", "3-9"], "flagged"),
        **dict.fromkeys(["1-2", "2-1", "2-9", "3-7"], "neighbour"),
        "2-5": "measured",
    }
    assert proposal.cautions() == [
        "Unsafe under a jack, so no force or head-back survey is planned: 1-1"
    ]


@pytest.mark.parametrize(
    ("finding", "force", "counts"),
    [
        ("plate:rust", None, [3, 0, 0]),
        ("none", 399, [3, 0, 3]),
        ("grease:black", None, [3, 0, 3]),
        ("plate_underside:water_leak", None, [3, 1, 3]),
    ],
)
def test_the_reason_decides_the_surveys(estate, finding, force, counts):
    anchors = grid(estate, 1, 9, head="conventional_wedge")
    save_shares(estate.actor, dict.fromkeys(SurveyShares.FIELDS, 0))
    estate.inspect(anchors["1-5"], MAY, finding, force=force)
    assert chosen(estate.site()) == counts


def test_what_is_unknown_of_an_anchor_is_named(estate):
    estate.inspect(estate.anchor("7", head="", spec=""), MAY, "plate:rust")
    proposal = propose(estate.site())
    assert [each[-3:] for each in proposal.cautions()] == [": 7"] * 3
    assert proposal.effort().days == Decimal("2.83")


def test_the_owner_changes_the_shares_of_their_organisation_alone(estate):
    grid(estate, 4, 10)
    other = Estate("South office")
    grid(other, 4, 10)
    url, client = reverse("survey-plan-shares", args=[estate.site().pk]), estate.client("owner")
    values = {"head_percent": 50, "back_percent": 0, "force_percent": 22.5, "least_force_tests": 3}
    too_many = client.post(url, values | {"version": 1, "head_percent": 100.1})
    assert list(too_many.context["form"].errors) == ["head_percent"]
    assert client.post(url, values | {"version": 1}).url.endswith("/survey-plan/")
    assert (chosen(estate.site()), chosen(other.site())) == ([20, 0, 9], [5, 0, 5])
    assert Change.objects.get(model="planning.surveyshares").before["head_percent"] == 10
    assert "Someone else" in client.post(url, values | {"version": 1}).text
    with pytest.raises(PermissionDenied):
        save_shares(estate.acting("manager"), values)


def test_one_step_opens_the_survey_with_its_anchors_and_only_once(estate):
    grid(estate, 4, 20)
    site, client = estate.site(), estate.client("inspector")
    proposal = client.get(reverse("survey-plan", args=[site.pk])).context["proposal"]
    url, shown = reverse("survey-start", args=[site.pk]), {"based_on": proposal.fingerprint}
    assert "0 of 8 complete" in client.post(url, shown, follow=True).text
    assert "already under way" in client.post(url, shown, follow=True).text
    inspection = Inspection.objects.get()
    assert (inspection.kind, inspection.status) == ("soundness", "draft")
    numbers = [each.anchor.number for each in proposal.planned]
    assert [row.planned.anchor.number for row in survey_progress(inspection)] == numbers
    assert Change.objects.get(model="planning.plannedanchor").after == {"anchors": numbers}
    discard_draft(estate.actor, inspection)
    assert not PlannedAnchor.objects.exists()


def test_a_started_plan_follows_edits_by_hand(estate):
    anchors = grid(estate, 4, 20)
    estate.inspect(anchors["1-1"], MAY, "plate:rust")
    survey = open_survey(estate.actor, estate.site())
    picked = {"head": [anchors["2-2"].pk], "back": [], "force": [anchors["4-19"].pk]}
    change_plan(estate.actor, survey, picked)
    client, site = estate.client("manager"), [survey.site_id]
    context = client.get(reverse("survey-plan", args=site)).context
    planned = [(each.anchor.number, each.force) for each in context["proposal"].planned]
    assert planned == [("2-2", False), ("4-19", True)]
    assert context["cautions"] == [
        "Flagged but not chosen: 1-1",
        "Fewer than the minimum: Head survey, Force survey",
    ]
    assert max(line.anchors for line in context["effort"].lines) == 2


def test_a_proposal_that_changed_or_is_empty_opens_nothing(estate):
    with pytest.raises(Refusal, match="no anchor"):
        open_survey(estate.actor, estate.site())
    anchors = grid(estate, 4, 20)
    shown = propose(estate.site()).fingerprint
    estate.inspect(anchors["1-1"], MAY, "plate:rust")
    with pytest.raises(Refusal, match="has changed"):
        open_survey(estate.actor, estate.site(), shown)
    with pytest.raises(PermissionDenied):
        open_survey(Estate("South office").actor, estate.site())


@pytest.mark.parametrize(
    ("head", "parts", "tested", "finished"),
    [
        ("C", [""], True, True),
        ("C", [""], False, False),
        ("G", [""], True, False),
        ("G", ["grease"], True, True),
        ("conventional_wedge", ["grease"], True, False),
        ("conventional_wedge", ["grease", "back_pipe"], True, True),
    ],
)
def test_an_anchor_is_complete_once_each_of_its_surveys_is_recorded(
    estate, head, parts, tested, finished
):
    anchor = estate.anchor(head=head)
    survey = open_survey(estate.actor, anchor.site)
    findings = [{"part": part, "state": "none"} for part in parts]
    save_entries(
        estate.actor, [Entry(survey, anchor, findings, [{"liftoff_force_kn": 450}] * tested)]
    )
    assert survey_progress(survey)[0].is_finished == finished


@pytest.mark.parametrize(("role", "sees_cost"), [("inspector", False), ("manager", True)])
def test_page_and_pdf_show_the_cost_to_managers_and_say_what_it_leaves_out(
    estate, worker, role, sees_cost
):
    grid(estate, 2, 10, head="C")
    site, client = estate.site(), estate.client(role)
    with worker():
        client.post(reverse("survey-plan-report", args=[site.pk]))
    page = "".join(client.get(reverse("survey-plan", args=[site.pk])).text.split())
    for text in (page, pdf_text(Job.objects.get().output.read())):
        assert "7.00" in text  # 5 × (0.10 + 1.00 + 0.30)
        assert ("¥" in text) == ("leavesoutthe6.50crew-days" in text) == sees_cost


def test_the_plans_queries_do_not_grow_with_the_anchors(estate):
    client, counts = estate.client("manager"), []
    for name, columns in (("Small", 2), ("Large", 60)):
        site = estate.site(name)
        grid(estate, 3, columns, site)
        urls = (
            reverse("survey-plan", args=[site.pk]),
            open_survey(estate.actor, site).get_absolute_url(),
        )
        counts.append([queries_of(client, url) for url in urls])
    assert counts[0] == counts[1]


def test_a_part_seen_from_afar_completes_no_survey(estate):
    anchor = estate.anchor(head="C")
    survey = open_survey(estate.actor, anchor.site)
    findings = [{"state": "unreachable", "note": "Cliff"}, {"part": "cap", "state": "none"}]
    save_entries(estate.actor, [Entry(survey, anchor, findings, [{"liftoff_force_kn": 450}])])
    [row] = survey_progress(survey)
    assert (row.is_finished, row.recorded) == (False, {"unreachable", "force"})
