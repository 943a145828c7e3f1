from datetime import date, timedelta

import pytest
from django.utils import timezone
from PIL import Image

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import retire_anchor
from inspections.models import Finding, Inspection, Photo
from inspections.writes import photos
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import (
    approve_inspection,
    discard_draft,
    open_inspection,
    submit_inspection,
    update_inspection,
)
from tests.estate import assessed, picture

DAY = date(2020, 6, 1)


@pytest.fixture
def anchor(estate):
    return estate.anchor()


@pytest.fixture
def draft(estate, anchor):
    return open_inspection(estate.actor, anchor.site, {"inspected_on": DAY})


def url_of(inspection, anchor):
    return f"/inspections/{inspection.pk}/anchors/{anchor.pk}/"


def post_entry(client, inspection, anchor, **values):
    url = url_of(inspection, anchor)
    based_on = client.get(url).context["form"]["based_on"].value()
    return client.post(url, {"based_on": based_on, **values})


@pytest.mark.parametrize(
    ("head", "offered"),
    [
        ("C", {"wedge", "press_plate"}),
        ("G", {"grease", "wedge", "press_plate"}),
        ("conventional_nut", {"grease", "back_pipe"}),
        ("", {"grease", "wedge", "press_plate", "back_pipe"}),
    ],
)
def test_only_the_parts_that_the_head_has_are_offered(estate, draft, head, offered):
    page = estate.client("inspector").get(url_of(draft, estate.anchor("2", head=head))).text
    parts = ("grease", "wedge", "press_plate", "back_pipe")
    assert {part for part in parts if f'name="{part}"' in page} == offered
    assert 'name="whole" value="unreachable"' in page


def test_the_form_and_a_file_give_the_same_condition(estate, draft, anchor):
    client = estate.client("inspector")
    post_entry(client, draft, anchor, grease="red_brown", grease_hue=4.5, test0_liftoff_force_kn=0)
    client.post(f"/inspections/{draft.pk}/submit/")
    twin = estate.anchor("2")
    estate.import_text(
        "findings", "site,number,date,part,state,hue\nCherry slope,2,2020-06-01,grease,赤褐色,4.5"
    )
    estate.import_text("liftoffs", "site,number,date,liftoff_force_kn\nCherry slope,2,2020-06-01,0")
    assert [each["kind"] for each in assessed(anchor).reasons] == [
        "finding",
        "let_go",
        "slack",
        "change",
    ]
    assert assessed(anchor).reasons == assessed(twin).reasons


def test_nothing_wrong_never_overwrites_a_finding(estate, draft, anchor):
    client, _second = estate.client("inspector"), estate.anchor("2")
    post_entry(client, draft, anchor, cap="broken")
    client.post(f"{url_of(draft, anchor)}clean/")
    client.post(f"/inspections/{draft.pk}/clean/")
    said = Finding.objects.order_by("pk").values_list("anchor__number", "state")
    assert list(said) == [("1", "broken"), ("2", "none")]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"whole": "unreachable"}, "Say why"),
        ({"whole": ["unreachable", "none"], "whole_note": "Snow"}, "cannot have nothing wrong"),
        ({"plate_note": "Streaks"}, "needs a state"),
        ({"grease": "black", "grease_hue": 8.1}, "less than or equal to 8"),
        ({"test0_liftoff_force_kn": -1}, "greater than or equal to 0"),
        ({"test0_outcome": "not_lifted"}, "highest load"),
        ({"test0_note": "Gauge 3"}, "Give the lift-off force"),
    ],
)
def test_a_wrong_entry_is_refused_with_its_cause(estate, draft, anchor, values, cause):
    page = post_entry(estate.client("inspector"), draft, anchor, cap="rust", **values).text
    assert cause in page
    assert 'name="cap" value="rust" checked' in page
    assert not Finding.objects.exists()


def test_nothing_wrong_leaves_open_trouble_on_the_line(estate, draft, anchor):
    estate.inspect(anchor, DAY - timedelta(9), force=548)
    page = estate.client("inspector").post(f"{url_of(draft, anchor)}clean/", follow=True).text
    assert "Still open" in page and "stage IV" in page


def test_two_inspectors_do_not_overwrite_each_other_unseen(estate, draft, anchor):
    client = estate.client("inspector")
    stale = client.get(url_of(draft, anchor)).context["form"]["based_on"].value()
    post_entry(client, draft, anchor, tendon="broken")
    assert (
        "Someone else"
        in client.post(url_of(draft, anchor), {"based_on": stale, "whole": "none"}).text
    )
    assert Finding.objects.get().state == "broken"


def test_an_inspection_cannot_be_dated_tomorrow_or_submitted_empty(estate, draft):
    update_inspection(estate.actor, draft, {"inspected_on": timezone.localdate()})
    with pytest.raises(Refusal, match="future"):
        update_inspection(
            estate.actor, draft, {"inspected_on": timezone.localdate() + timedelta(1)}
        )
    with pytest.raises(Refusal, match="at least one anchor"):
        submit_inspection(estate.actor, draft)
    with pytest.raises(Refusal, match="Only a submitted"):
        approve_inspection(estate.actor, draft)


def test_an_inspector_cannot_take_back_a_submitted_finding(estate, anchor):
    submitted = estate.inspect(anchor, DAY, "tendon:broken")
    page = post_entry(estate.client("inspector"), submitted, anchor, whole="none").text
    assert "only a manager" in page
    assert assessed(anchor).condition == "urgent"


def test_an_approved_inspection_changes_only_with_a_logged_reason(estate, anchor):
    inspection = estate.inspect(anchor, DAY, "tendon:broken")
    approve_inspection(estate.actor, inspection)
    corrected = [Entry(inspection, anchor, [{"state": "none"}])]
    for actor, reason in (
        (estate.acting("manager"), " "),
        (estate.acting("inspector"), "Slip of the pen"),
    ):
        with pytest.raises(Refusal, match="only by a manager, with a reason"):
            save_entries(actor, corrected, reason)
    save_entries(estate.acting("manager"), corrected, "Slip of the pen")
    change = Change.objects.latest("pk")
    assert (change.reason, change.before["findings"][0]["state"]) == ("Slip of the pen", "broken")
    assert assessed(anchor).condition == "sound"


def test_a_new_date_moves_the_due_date(estate, anchor):
    update_inspection(
        estate.actor, estate.inspect(anchor, DAY, "none"), {"inspected_on": date(2019, 1, 1)}
    )
    assert assessed(anchor).next_inspection_on == date(2024, 1, 1)


def test_a_discarded_draft_stays_in_the_history(estate, anchor):
    discard_draft(estate.actor, estate.inspect(anchor, DAY, "tendon:broken", draft=True))
    assert not Inspection.objects.exists()
    assert not assessed(anchor).is_urgent_in_draft
    assert "Tendon: Broken → " in estate.client("manager").get("/history/").text


def test_a_photo_is_kept_as_sent_once_with_an_upright_preview(estate, draft, anchor):
    on_its_side = Image.Exif()
    on_its_side[0x0112] = 6
    client = estate.client("inspector")
    for _twice in range(2):
        post_entry(client, draft, anchor, whole="none", photos=picture((40, 30), exif=on_its_side))
    photo = Photo.objects.get()
    assert Image.open(photo.preview.path).size == (30, 40)
    original = client.get(f"/photos/{photo.pk}/original/").getvalue()
    assert original == picture((40, 30), exif=on_its_side).read()


def test_a_file_that_is_no_photo_stops_the_whole_entry(estate, draft, anchor):
    response = post_entry(
        estate.client("inspector"), draft, anchor, whole="none", photos=picture(file_format="GIF")
    )
    assert "head.gif is not a readable" in response.text
    assert not Finding.objects.exists()


def test_a_photo_over_the_pixel_limit_is_refused(estate, draft, anchor, monkeypatch):
    monkeypatch.setattr(photos, "MOST_MEGAPIXELS", 1)
    photos.add_photo(estate.actor, draft, anchor, "on.jpg", picture((1000, 1000)))
    with pytest.raises(Refusal, match="megapixels"):
        photos.add_photo(estate.actor, draft, anchor, "over.jpg", picture((1001, 1000)))


def test_a_sampled_survey_cannot_call_the_anchors_it_never_visited_sound(estate, anchor):
    survey = open_inspection(estate.actor, anchor.site, {"inspected_on": DAY, "kind": "soundness"})
    page = estate.client("inspector").post(f"/inspections/{survey.pk}/clean/", follow=True).text
    assert "record each anchor by itself" in page
    assert not Finding.objects.exists()


def test_an_inspection_cannot_be_moved_past_the_retirement_of_its_anchor(estate, anchor):
    inspection = estate.inspect(anchor, DAY, "none")
    retire_anchor(estate.actor, anchor, date(2020, 7, 1), "Renewed")
    with pytest.raises(Refusal, match="was retired on 2020-07-01"):
        update_inspection(estate.actor, inspection, {"inspected_on": date(2020, 7, 2)})


def test_a_refused_tap_says_why_without_scripts(estate, draft, anchor):
    retire_anchor(estate.actor, anchor, date(2020, 5, 1), "Renewed")
    page = estate.client("inspector").post(f"{url_of(draft, anchor)}clean/", follow=True)
    assert "was retired on 2020-05-01" in page.text


def test_a_width_goes_to_the_crack_and_to_nothing_else(estate, draft, anchor):
    client = estate.client("inspector")
    refused = post_entry(client, draft, anchor, bearing_body=["lifted"], bearing_body_size=1.5)
    assert "Only a crack" in refused.text
    post_entry(client, draft, anchor, bearing_body=["lifted", "cracked"], bearing_body_size=1.5)
    assert dict(Finding.objects.values_list("state", "size_mm")) == {"lifted": None, "cracked": 1.5}


def test_unclassified_trouble_can_be_kept_but_not_chosen(estate, draft, anchor):
    client = estate.client("inspector")
    assert "unclassified" not in client.get(url_of(draft, anchor)).text
    seen = {"part": "cap", "state": "unclassified", "note": "蜂の巣"}
    save_entries(estate.actor, [Entry(draft, anchor, [seen])])
    post_entry(client, draft, anchor, cap=["unclassified"], cap_note="蜂の巣", plate=["rust"])
    assert dict(Finding.objects.values_list("state", "note")) == {
        "unclassified": "蜂の巣",
        "rust": "",
    }


@pytest.mark.parametrize(
    ("states", "is_kept"),
    [
        ({"tendon": ["corrosion", "severe_corrosion"]}, False),
        ({"cap": ["none", "rust"]}, False),
        ({"cap": ["rust", "broken"], "tendon": "corrosion"}, True),
    ],
)
def test_a_part_takes_one_grade_of_each_damage(estate, anchor, draft, states, is_kept):
    response = post_entry(estate.client("inspector"), draft, anchor, **states)
    assert (Finding.objects.exists(), "choose either" in response.text) == (is_kept, not is_kept)


def test_two_grades_from_a_file_do_not_hold_up_another_edit(estate, anchor, draft):
    both = [{"part": "tendon", "state": state} for state in ("corrosion", "severe_corrosion")]
    save_entries(estate.actor, [Entry(draft, anchor, both)])
    ticked = {"tendon": ["corrosion", "severe_corrosion"], "cap": "rust"}
    post_entry(estate.client("inspector"), draft, anchor, **ticked)
    assert Finding.objects.count() == 3
