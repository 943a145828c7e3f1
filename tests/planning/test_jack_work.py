"""Which anchors a plan sends a jack to, by proposal, by hand and on the phone."""

from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from inspections.models import Inspection
from inspections.planning.progress import survey_progress
from inspections.planning.survey import propose, survey_under_way
from inspections.planning.writes.surveys import change_plan, open_survey
from tests.field.phone import Phone
from tests.planning.faces import grid

MAY = date(2024, 5, 1)


def surveys(plan):
    return {planned.anchor.number: planned.surveys for planned in plan}


@pytest.mark.parametrize(
    ("finding", "force", "draft"),
    [
        ("anchor:ejected", None, False),
        ("anchor:ejected", None, True),
        ("anchor_head:cracked", None, False),
        ("wedge:severe_corrosion", None, False),
        # Stage IV begins above 0.85 × 4 × 156 = 530.4 kN, and stage V above 561.6 kN.
        ("none", 531, False),
        ("plate_underside:water_leak", 570, False),
    ],
)
def test_a_dangerous_anchor_gets_no_jack_and_others_make_up_the_share(
    estate, finding, force, draft
):
    anchors = grid(estate, 1, 9, head="conventional_wedge")
    estate.inspect(anchors["1-5"], MAY, finding, force=force, draft=draft)
    proposal = propose(estate.site())
    assert surveys(proposal.planned)["1-5"] == ["head"]
    assert [row.chosen for row in proposal.coverage][1:] == [1, 5]


def test_stage_three_is_still_tested(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, force=530.4)
    assert "force" in surveys(propose(anchor.site).planned)["1"]


@pytest.mark.parametrize(("force", "is_tested"), [(386.7, True), (386.8, False)])
def test_no_jack_goes_within_five_percent_of_a_limit_that_the_ground_sets(estate, force, is_tested):
    # 0.95 × π × 90 mm × 3 m × 0.6 N/mm² ÷ 1.25 = 386.79 kN
    anchor = estate.anchor(bond_length_m=3)
    estate.inspect(anchor, MAY, force=force)
    assert ("force" in surveys(propose(anchor.site).planned)["1"]) == is_tested


def test_an_anchor_that_fails_after_the_plan_was_made_loses_its_jack_work(estate):
    anchor = estate.anchor()
    survey, phone = open_survey(estate.actor, anchor.site), Phone(estate, anchor.site)
    url = f"/field/sites/{anchor.site_id}/"
    assert phone.client.get(url).json()["plan"][str(anchor.pk)]["asked"] == ["head", "force"]
    phone.record(anchor, "anchor:ejected")
    assert phone.client.get(url).json()["plan"][str(anchor.pk)]["asked"] == ["head"]
    assert "Unsafe under a jack" in phone.client.get(survey.get_absolute_url()).text
    with pytest.raises(Refusal, match="1: Unsafe under a jack"):
        change_plan(estate.actor, survey, {"head": [], "back": [], "force": [anchor.pk]})


def test_the_plan_is_changed_by_hand_but_not_from_a_stale_page_nor_to_nothing(estate):
    anchors = grid(estate, 1, 9)
    survey, client = open_survey(estate.actor, estate.site()), estate.client("inspector")
    before = surveys(survey.planned_anchors.all())
    kept, added = next(iter(before)), next(number for number in anchors if number not in before)
    url = reverse("survey-edit", args=[survey.pk])
    shown = {"based_on": client.get(url).context["form"]["based_on"].value()}
    assert "at least one anchor" in client.post(url, shown).text
    values = shown | {"head": [anchors[kept].pk], "force": [anchors[added].pk]}
    assert client.post(url, values).url == survey.get_absolute_url()
    assert surveys(survey.planned_anchors.all()) == {kept: ["head"], added: ["head", "force"]}
    assert survey.planned_anchors.get(ground="by_hand").anchor == anchors[added]
    assert Change.objects.latest("pk").after["force_anchors"] == [added]
    assert "Someone else" in client.post(url, values).text


def test_the_first_phone_fills_the_planned_draft_and_a_second_counts_for_it(estate):
    first, second = grid(estate, 1, 2, head="C").values()
    survey = open_survey(estate.actor, first.site)
    details = {"kind": "soundness", "inspected_on": str(timezone.localdate())}
    for name, anchor in (("aoki", first), ("baba", second)):
        phone = Phone(estate, anchor.site, name, **details)
        phone.record(anchor, "none")
        phone.send(phone.item("tests", anchor, content=[{"liftoff_force_kn": 450}]))
        phone.submit()
    assert (Inspection.objects.count(), survey_under_way(first.site)) == (2, None)
    assert survey.findings.get().anchor == first
    assert [row.is_finished for row in survey_progress(survey)] == [True, True]
