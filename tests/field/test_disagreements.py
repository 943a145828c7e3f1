import pytest

from anchors_mgmt.accounts.models import Change
from inspections.field.models import Disagreement
from inspections.models import Inspection
from tests.estate import assessed
from tests.field.phone import Phone, stored


@pytest.fixture
def colleague(estate, anchor):
    return Phone(estate, anchor.site, "colleague")


def grease(hue):
    return {"part": "grease", "state": "red_brown", "hue": hue}


def form_for(client, kept):
    url = Disagreement.objects.get(settled_at=None).get_absolute_url()
    version = client.get(url).context["form"]["version"].value()
    return url, {"kept": kept, "reason": "Seen on the photo", "version": version}


@pytest.mark.parametrize(
    ("one", "other", "disagree"),
    [
        (["none"], ["none"], False),
        (["none"], ["cap:rust"], True),
        (["cap:broken"], ["cap:rust"], True),
        (["none", "cap:rust"], ["cap:rust"], False),
        # Only one of them took the cap off.
        (["none"], ["grease:black"], False),
        (["grease:pale_yellow"], ["grease:black"], True),
        ([grease(3)], [grease(3.9)], False),
        ([grease(3.9)], [grease(4)], True),
        ([{"state": "unreachable", "note": "Snow"}], ["cap:rust"], False),
        ([{"state": "unreachable", "note": "Snow"}, "cap:none"], ["cap:rust"], False),
    ],
)
def test_records_disagree_only_on_what_both_looked_at(
    phone, colleague, anchor, one, other, disagree
):
    phone.record(anchor, *one)
    colleague.record(anchor, *other)
    assert Disagreement.objects.count() == disagree


def test_two_forces_of_one_day_disagree(phone, colleague, anchor):
    for each, force in ((phone, 450), (colleague, 540)):
        each.send(each.item("tests", anchor, content=[{"liftoff_force_kn": force}]))
        each.submit()
    assert (Disagreement.objects.count(), assessed(anchor).condition) == (1, "urgent")


def test_a_disagreement_ends_when_one_corrects_the_record_or_its_date(phone, colleague, anchor):
    phone.record(anchor, "cap:rust")
    for state, count in (("none", 1), ("cap:rust", 0), ("none", 1)):
        colleague.record(anchor, state)
        assert Disagreement.objects.count() == count
    colleague.visit["details"]["inspected_on"] = "2024-05-02"
    colleague.send(colleague.item("details"))
    assert not Disagreement.objects.exists()


@pytest.mark.parametrize(
    ("keeps_first", "second", "actions"),
    [
        (True, ["grease:black"], {"replace_grease"}),
        (
            False,
            ["cap:broken", "grease:black"],
            {"replace_grease", "replace_cap", "soundness_survey"},
        ),
    ],
)
def test_settling_takes_back_only_what_was_contested(
    estate, phone, colleague, anchor, keeps_first, second, actions
):
    colleague_saw = ("cap:broken", "grease:black")
    for each, findings in ((phone, ["none"]), (colleague, colleague_saw)):
        each.record(anchor, *findings)
        each.submit()
    manager = estate.client("manager")
    assert "Records that disagree" in manager.get("/").text
    manager.post(*form_for(manager, Inspection.objects.earliest("pk").pk if keeps_first else 0))
    assert stored() == [("submitted", ["none"]), ("submitted", second)]
    assert set(assessed(anchor).actions) == actions
    assert Change.objects.filter(model="field.disagreement").last().reason == "Seen on the photo"
    assert "Records that disagree" not in manager.get("/").text


def test_what_arrived_after_the_page_was_opened_is_not_settled_unseen(
    estate, phone, colleague, anchor
):
    phone.record(anchor, "none")
    colleague.record(anchor, "cap:rust")
    manager = estate.client("manager")
    form = form_for(manager, Inspection.objects.earliest("pk").pk)
    colleague.record(anchor, "anchor:ejected")
    assert "Someone else changed" in manager.post(*form).text
    assert stored()[1] == ("draft", ["anchor:ejected"])


def test_a_draft_cannot_overrule_a_submitted_record(estate, phone, colleague, anchor):
    phone.record(anchor, "cap:rust")
    colleague.record(anchor, "none", "cap:broken")
    colleague.submit()
    manager = estate.client("manager")
    page = manager.post(*form_for(manager, Inspection.objects.earliest("pk").pk))
    assert "Submit that inspection first" in page.text
    assert assessed(anchor).condition == "action"
