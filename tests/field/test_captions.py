"""A photo's name, caption, mark and board."""

import csv
import io
from itertools import permutations
from zipfile import ZipFile

import pytest
from django.urls import reverse
from PIL import Image

from anchors_mgmt.jobs.models import Job
from anchors_mgmt.refusal import Refusal
from inspections.documents.reports import karte_pdf
from inspections.field.photo_archive import photos_of, write_archive
from inspections.models import Inspection, Photo
from inspections.photo_copies import board_rows
from inspections.writes.entries import Entry, save_entries, stored_entries
from inspections.writes.inspections import approve_inspection, fingerprint_of
from inspections.writes.photos import edit_photo
from inspections.writes.slope_findings import add_slope_photo, save_slope_finding
from tests.estate import pdf_text, picture
from tests.field.test_photos import on_its_side

ARROW = {"shape": "arrow", "start": [0.1, 0.75], "end": [0.9, 0.75]}


def photo_item(phone, anchor):
    return phone.item("photo", anchor, name="a.jpg", part="plate", state="severe_corrosion")


@pytest.fixture
def photo(phone, anchor):
    phone.record(anchor, "plate:severe_corrosion")
    phone.send(photo_item(phone, anchor), io.BytesIO(on_its_side("JPEG")))
    return Photo.objects.get()


def test_a_photos_name_follows_its_finding_into_the_pdf(phone, anchor, photo):
    for finding, name in (
        ("plate:loose", "a.jpg"),
        ("plate:severe_corrosion", "Bearing plate: Severe corrosion · a.jpg"),
        ("plate:corrosion", "Bearing plate: Corrosion · a.jpg"),
    ):
        phone.record(anchor, finding)
        assert Photo.objects.get().name == name
    phone.submit()
    anchor.refresh_from_db()
    assert "Bearingplate:Corrosion·a.jpg" in pdf_text(karte_pdf(anchor))


def test_a_photo_that_arrives_after_the_correction_gets_the_new_name(phone, anchor):
    phone.record(anchor, "plate:corrosion")
    phone.send(photo_item(phone, anchor), picture())
    assert Photo.objects.get().name == "Bearing plate: Corrosion · a.jpg"


def test_a_correction_on_the_web_renames_a_photo_that_was_named_in_japanese(estate, anchor, photo):
    Photo.objects.update(name="支圧板：極腐食 · a.jpg")
    save_entries(
        estate.actor, [Entry(photo.inspection, anchor, [{"part": "plate", "state": "rust"}])]
    )
    assert Photo.objects.get().name == "Bearing plate: Rust · a.jpg"


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_latest_caption_wins_in_any_order_of_arrival(phone, anchor, order):
    items = [photo_item(phone, anchor)]
    items += [
        phone.item("photo_details", anchor, photo=items[0]["id"], caption=text) for text in "ab"
    ]
    for index in order:
        phone.send(items[index], picture())
    assert Photo.objects.get().label == "b"


def test_a_mark_off_the_picture_is_refused(phone, anchor):
    mark = ARROW | {"end": [1.001, 0]}
    item = phone.item("photo_details", anchor, photo=phone.visit["id"], mark=mark)
    assert "mark.end" in phone.refusal_of(item)


def test_the_mark_is_on_the_upright_preview_until_it_is_removed(estate, photo):
    urls = {photo.preview_url}
    for mark, is_red in ((ARROW, True), ({}, False)):
        edit_photo(estate.actor, photo, {"mark": mark})
        photo = Photo.objects.get()
        urls.add(photo.preview_url)
        with photo.preview.open() as file, Image.open(file) as preview:
            red, _green, blue = preview.getpixel((preview.width // 2, preview.height * 3 // 4))
        assert (red > blue) == is_red
    assert len(urls) == 3


def test_approval_covers_the_caption(estate, phone, photo):
    phone.submit()
    shown = fingerprint_of(Inspection.objects.get())
    edit_photo(estate.acting("inspector"), photo, {"caption": "Left edge"})
    assert fingerprint_of(Inspection.objects.get()) != shown
    approve_inspection(estate.actor, photo.inspection)
    with pytest.raises(Refusal, match="only with a reason"):
        edit_photo(estate.actor, photo, {"caption": "Right edge"})


@pytest.mark.parametrize(("typed", "stored"), [("By hand", "By hand"), ("", "From the phone")])
def test_the_web_form_changes_a_caption_only_if_one_was_typed(
    estate, phone, anchor, photo, typed, stored
):
    edit_photo(estate.actor, photo, {"caption": "From the phone"})
    values = {
        "based_on": stored_entries([(photo.inspection, anchor)])[0].fingerprint,
        "plate": "severe_corrosion",
        f"initial-caption{photo.pk}": "",
        f"caption{photo.pk}": typed,
    }
    url = reverse("entry", args=[photo.inspection_id, anchor.pk])
    assert phone.client.post(url, values).status_code == 302
    assert Photo.objects.get().caption == stored


def test_the_zip_holds_the_original_untouched_a_copy_with_the_board_and_an_index(
    estate, worker, anchor, photo
):
    edit_photo(estate.actor, photo, {"caption": "=1+1", "mark": ARROW})
    anchor.site.anchors.update(number="../1")
    values = {"job_name": "法面点検業務", "day": "2024-05-01"}
    with worker():
        estate.client("viewer").post(reverse("site-photo-archive", args=[anchor.site_id]), values)
    with Job.objects.get().output.open() as file, ZipFile(file) as archive:
        [row] = csv.DictReader(io.StringIO(archive.read("index.csv").decode("utf-8-sig")))
        assert row["Original"] == "original/0001_20240501_.._1_Bearing plate-Severe corrosion.jpg"
        assert archive.read(row["Original"]) == on_its_side("JPEG")
        copy = Image.open(io.BytesIO(archive.read(row["With the board"])))
    assert (row["Job name"], row["Caption"], copy.size) == ("法面点検業務", "'=1+1", (800, 1600))
    # The arrow points to the lower right, so the green board covers red at the upper left.
    assert copy.getpixel((590, 10))[0] < 100 < copy.getpixel((700, 10))[0]
    texts = [text for _label, text in board_rows(Photo.objects.get(), "Job")]
    assert texts == [
        "Job",
        anchor.site.name,
        "../1",
        "2024-05-01",
        "Bearing plate: Severe corrosion",
        "=1+1",
    ]


@pytest.mark.parametrize(
    ("findings", "said"), [(["none"], "Nothing wrong"), (["none", "cap:rust"], "Cap: Rust")]
)
def test_the_board_of_a_whole_anchor_gives_its_result(phone, anchor, findings, said):
    phone.record(anchor, *findings)
    phone.send(phone.item("photo", anchor, name="a.jpg"), picture())
    assert dict(board_rows(Photo.objects.get()))["Finding"] == said


def test_the_zip_holds_the_slopes_photos_too(estate, anchor, photo):
    crack = {"element": "ground", "state": "crack", "size_mm": 20, "place": "Crest"}
    finding = save_slope_finding(estate.actor, photo.inspection, crack)
    of_slope = add_slope_photo(estate.actor, finding, "crack.jpg", picture())
    write_archive(file := io.BytesIO(), photos_of(anchor.site), "")
    assert ZipFile(file).namelist()[0] == "board/0001_20240501_D1 Ground-Crack 20 mm.jpg"
    assert dict(board_rows(of_slope))["Place"] == "Crest"
