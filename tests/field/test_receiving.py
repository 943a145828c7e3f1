import json
from datetime import date, timedelta

import pytest
from django.utils import timezone

from inspections.field.models import Disagreement, Receipt
from inspections.models import ForceTest, Inspection, Photo
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import (
    approve_inspection,
    discard_draft,
    submit_inspection,
    update_inspection,
)
from tests.estate import Estate, assessed, picture
from tests.field.phone import Phone, stored

# As a phone holds it. Whatever changes, this text must stay acceptable.
FORMAT_1 = """{
  "format": 1, "id": "0b0e7dd2-6d0b-4c55-9d0e-3f2f5b8f0a01", "sequence": 7, "member": %d,
  "visit": {"id": "5a1c0f0e-21d7-4a3e-8a55-0c8f1d7b9e02", "site": %d, "details":
    {"inspected_on": "2024-05-01", "kind": "patrol", "weather": "晴", "temperature_c": 0}},
  "kind": "findings", "anchor": %d,
  "content": [{"part": "grease", "state": "red_brown", "hue": 4, "note": "下側"}]
}"""
LIFTED = {"kind": "liftoff", "outcome": "lifted", "liftoff_force_kn": 520}


def photo_item(phone, anchor, **values):
    return phone.item("photo", anchor, **{"name": "a.jpg", "part": "cap", "state": "rust"} | values)


def test_an_item_of_format_1_is_read(phone, anchor):
    phone.send(json.loads(FORMAT_1 % (phone.member.pk, anchor.site_id, anchor.pk)))
    inspection = Inspection.objects.get()
    assert (inspection.kind, inspection.weather, inspection.temperature_c) == ("patrol", "晴", 0)
    assert inspection.inspector == phone.member.email
    assert list(anchor.findings.values_list("state", "hue", "note")) == [("red_brown", 4, "下側")]


def test_the_same_records_give_the_same_condition_as_by_form(estate, phone, anchor):
    twin, grease = estate.anchor("2"), {"part": "grease", "state": "red_brown", "hue": 4.0}
    estate.inspect(twin, date(2024, 5, 1), "none", grease, test=LIFTED)
    phone.record(anchor, "none", grease)
    phone.send(phone.item("tests", anchor, content=[LIFTED]))
    assert assessed(anchor).condition == "unknown"
    phone.submit()
    assert (assessed(anchor).condition, assessed(anchor).stage) == ("action", "III")
    assert assessed(anchor).reasons == assessed(twin).reasons


def test_everything_sent_twice_is_stored_once(phone, anchor):
    items = [
        phone.findings(anchor, "cap:rust"),
        phone.item("tests", anchor, content=[LIFTED]),
        photo_item(phone, anchor),
        phone.item("submit"),
    ]
    for item in (*items, *items):
        phone.send(item, picture())
    assert stored() == [("submitted", ["cap:rust"])]
    assert (ForceTest.objects.count(), Photo.objects.get().name) == (1, "Cap: Rust · a.jpg")


def test_an_item_that_arrives_after_its_successor_changes_nothing(phone, anchor):
    first, second = phone.findings(anchor, "none"), phone.findings(anchor, "cap:broken")
    phone.send(second)
    phone.send(first)
    assert stored() == [("draft", ["cap:broken"])]


def test_undo_takes_back_what_was_sent_and_a_late_copy_does_not_restore_it(phone, anchor):
    item = phone.findings(anchor, "none")
    phone.send(item)
    phone.record(anchor)
    phone.send(item)
    assert stored() == [("draft", [])]


def test_undo_of_what_never_arrived_opens_no_inspection(phone, anchor):
    phone.record(anchor)
    assert stored() == []


@pytest.mark.parametrize("removal_first", [False, True])
def test_a_deleted_photo_stays_deleted_in_either_order(phone, anchor, removal_first):
    photo = photo_item(phone, anchor)
    items = [photo, phone.item("photo_removal", anchor, photo=photo["id"])]
    for item in (*(reversed(items) if removal_first else items), photo):
        phone.send(item, picture())
    assert not Photo.objects.exists()


def test_a_picture_attached_twice_stays_until_both_are_deleted(phone, anchor):
    photos = [photo_item(phone, anchor), photo_item(phone, anchor, state="aged")]
    for photo in photos:
        phone.send(photo, picture())
    for photo, left in zip(photos, (1, 0), strict=True):
        phone.send(phone.item("photo_removal", anchor, photo=photo["id"]))
        assert Photo.objects.count() == left


@pytest.mark.parametrize("status", ["submitted", "approved"])
def test_a_late_record_goes_beside_the_closed_inspection(estate, phone, anchor, status):
    phone.record(anchor, "none")
    phone.send(phone.item("tests", anchor, content=[LIFTED]))
    submit_inspection(estate.actor, Inspection.objects.get())
    if status == "approved":
        approve_inspection(estate.actor, Inspection.objects.get())
    phone.record(anchor, "cap:broken")
    phone.record(anchor, "anchor:ejected")
    assert assessed(anchor).is_urgent_in_draft
    phone.send(phone.item("tests", anchor, content=[LIFTED, LIFTED | {"kind": "design_force"}]))
    phone.send(photo_item(phone, anchor), picture())
    phone.submit()
    assert stored() == [(status, ["none"]), ("submitted", ["anchor:ejected"])]
    assert sorted(anchor.force_tests.values_list("kind", flat=True)) == ["design_force", "liftoff"]
    assert (assessed(anchor).condition, Photo.objects.count()) == ("urgent", 1)
    assert Disagreement.objects.count() == 1


def test_a_late_record_that_says_the_same_is_not_doubled(phone, anchor):
    phone.record(anchor, "none", "cap:rust")
    phone.submit()
    phone.record(anchor, "cap:rust", "none")
    phone.submit()
    assert stored() == [("submitted", ["none", "cap:rust"])]


def test_undo_after_submission_is_refused_with_the_way_out(phone, anchor):
    phone.record(anchor, "cap:broken")
    phone.submit()
    assert "A manager can take it back" in phone.refusal_of(phone.findings(anchor))
    assert stored() == [("submitted", ["cap:broken"])]


def test_photos_may_follow_the_submission(phone, anchor):
    phone.record(anchor, "cap:rust")
    phone.submit()
    phone.send(photo_item(phone, anchor), picture())
    assert Inspection.objects.get().photos.count() == 1


def test_after_its_draft_was_discarded_the_phone_is_told_and_loses_nothing(estate, phone, anchor):
    first = phone.findings(anchor, "none")
    assert phone.send(first)["drafts_lost"] == 0
    discard_draft(estate.actor, Inspection.objects.get())
    assert phone.send(first)["drafts_lost"] == 1
    assert "discarded" in phone.refusal_of(phone.item("submit"))
    phone.record(estate.anchor("2"), "cap:rust")
    phone.record(anchor, "none")
    phone.submit()
    assert stored() == [("submitted", ["none", "cap:rust"])]


def test_a_phone_never_overwrites_what_was_entered_on_the_web(estate, phone, anchor):
    phone.record(anchor, "none")
    broken = [{"part": "cap", "state": "broken"}]
    save_entries(estate.actor, [Entry(Inspection.objects.get(), anchor, broken)])
    phone.record(anchor, "none", "plate:rust")
    phone.submit()
    assert stored() == [("submitted", ["cap:broken"]), ("submitted", ["none", "plate:rust"])]
    assert assessed(anchor).condition == "action"


def test_a_date_from_a_fast_clock_is_refused_until_it_is_corrected(estate, anchor):
    today = timezone.localdate()
    phone = Phone(estate, anchor.site, inspected_on=str(today + timedelta(days=1)))
    item = phone.findings(anchor, "none")
    assert phone.refusal_of(item) == "This date is in the future."
    assert (stored(), Receipt.objects.count()) == ([], 0)
    phone.visit["details"]["inspected_on"] = str(today)
    phone.send(item)
    assert Inspection.objects.get().inspected_on == today


def test_details_from_the_phone_leave_other_corrections_alone(estate, phone, anchor):
    phone.record(anchor, "none")
    update_inspection(estate.actor, Inspection.objects.get(), {"kind": "disaster"})
    phone.visit["details"]["weather"] = "Rain"
    phone.send(phone.item("details"))
    assert Inspection.objects.values_list("kind", "weather").get() == ("disaster", "Rain")


def test_a_queue_is_never_taken_from_another_member(estate, phone, anchor):
    colleague = Phone(estate, anchor.site, "colleague")
    assert colleague.post(phone.findings(anchor, "none")).status_code == 409
    assert stored() == []


def test_sites_and_anchors_out_of_sight_are_refused(estate, phone, anchor):
    elsewhere = Estate("South office").anchor()
    assert "no such anchor" in phone.refusal_of(phone.findings(elsewhere, "none"))
    estate.member("inspector", limited_to_sites=True, sites=[])
    assert "no longer have access" in phone.refusal_of(phone.findings(anchor, "none"))
    assert stored() == []


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"format": 2}, "cannot read this record (format)"),
        ({"colour": "red"}, "cannot read this record (colour)"),
        ({"kind": "sketch"}, "cannot read this record"),
        ({"anchor": 2**70}, "cannot read this record (anchor)"),
        ({"content": [{"state": "none", "note": "\0"}]}, "(content.0.note)"),
        ({"content": [{"part": "grease", "hue": float("nan")}]}, "(content.0.hue)"),
        ({"content": [{"state": "unreachable"}]}, "Say why"),
        ({"content": [{"part": "roof", "state": "rust"}]}, "no such part"),
    ],
)
def test_a_bad_item_is_refused_with_its_cause_and_leaves_nothing(phone, anchor, values, cause):
    assert cause in phone.refusal_of(phone.findings(anchor, "none") | values)
    assert (stored(), Receipt.objects.count()) == ([], 0)


def test_a_receipt_of_release_1_still_lets_the_phone_correct_its_draft(phone, anchor):
    phone.record(anchor, "cap:rust")
    Receipt.objects.update(content=[{"part": "cap", "state": "rust", "hue": None, "note": ""}])
    phone.record(anchor, "none")
    assert stored() == [("draft", ["none"])]
