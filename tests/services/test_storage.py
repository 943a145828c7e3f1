"""The storage is never called under a lock, and a write that is refused leaves no file."""

import io
from datetime import date

import pytest
from django.core.files.storage import FileSystemStorage
from django.db import connection

from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.config.production import media_storage
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import sweep_jobs
from anchors_mgmt.refusal import Refusal
from inspections.field.writes.drone import add_named_photo
from inspections.filing.documents import Paper
from inspections.filing.occasions import next_report
from inspections.filing.writes import issue_report
from inspections.models import Photo
from inspections.owner_forms.example import example_form
from inspections.owner_forms.writes import save_form
from inspections.papers.writes import add_paper
from inspections.writes.inspections import submit_inspection
from inspections.writes.photos import add_photo
from tests.estate import picture
from tests.field.phone import Phone
from tests.field.test_captions import ARROW, photo_item
from tests.inspections.test_inspection_form import post_entry


@pytest.fixture
def stored(db, settings, tmp_path, monkeypatch):
    """Counts the files. Any call to the storage from inside a transaction fails the test."""
    settings.MEDIA_ROOT = tmp_path
    depth, path = len(connection.atomic_blocks), FileSystemStorage.path

    def path_outside_locks(storage, name):
        assert len(connection.atomic_blocks) <= depth, f"{name} was reached under a lock"
        return path(storage, name)

    monkeypatch.setattr(FileSystemStorage, "path", path_outside_locks)
    return lambda: sum(path.is_file() for path in tmp_path.rglob("*"))


def test_a_form_keeps_its_photos_once_and_none_if_it_is_refused(stored, estate, draft, anchor):
    client = estate.client("inspector")
    post_entry(client, draft, anchor, whole="none", photos=[picture(), picture(file_format="GIF")])
    assert stored() == 0
    for _twice in range(2):
        post_entry(client, draft, anchor, whole="none", photos=picture())
    assert stored() == 2
    refused = post_entry(
        client, draft, anchor, cap=["broken"], based_on="0", photos=picture((9, 9))
    )
    assert "Someone else" in refused.text
    assert stored() == 2


def test_a_slopes_and_a_drones_photos(stored, estate, draft, anchor):
    finding = {"element": "ground", "state": "crack", "place": "Crest", "photos": picture()}
    estate.client("inspector").post(f"/inspections/{draft.pk}/slope/", finding)
    assert stored() == 2
    add_named_photo(estate.actor, anchor.site, date(2024, 5, 1), "1.jpg", picture())
    with pytest.raises(Refusal):
        add_named_photo(estate.actor, anchor.site, date(2024, 5, 1), "none.jpg", picture())
    assert stored() == 4


def test_a_phones_mark_is_drawn_when_the_storage_is_back(stored, estate, anchor, monkeypatch):
    phone = Phone(estate, anchor.site)
    item = photo_item(phone, anchor)
    assert "no such anchor" in phone.refusal_of(item | {"anchor": anchor.pk + 1}, picture())
    assert stored() == 0
    phone.send(item, picture())
    plain = Photo.objects.get().preview.read()
    details = phone.item("photo_details", anchor, photo=item["id"], caption="", mark=ARROW)
    with monkeypatch.context() as broken, pytest.raises(TypeError):
        broken.setattr(FileSystemStorage, "_save", None)
        phone.post(details)
    phone.send(details)
    assert Photo.objects.get().preview.read() != plain


def test_papers_forms_and_issued_reports(stored, estate, draft, anchor, monkeypatch):
    for _twice in range(2):
        add_paper(estate.actor, anchor.site, "plan.jpg", picture(), {"kind": "overview"})
    save_form(estate.actor, "Ledger", io.BytesIO(example_form()))
    with pytest.raises(Refusal):
        save_form(estate.actor, "", io.BytesIO(example_form()))
    assert stored() == 3
    monkeypatch.setattr(Paper, "pdf", lambda _paper: b"%PDF")
    submit_inspection(estate.actor, draft)
    based_on = Paper(next_report(anchor.site, draft.inspected_on)).fingerprint()
    issue_report(estate.acting("manager"), anchor.site, draft.inspected_on, based_on)
    assert stored() == 4


def test_an_import_keeps_its_file_only_if_it_is_taken(stored, estate):
    assert estate.import_text("anchors", "site,number,design_force_kn\nWall,1,heavy\n").problems
    assert stored() == 0
    for _twice in range(2):
        estate.import_text("anchors", "site,number\nWall,1\n")
    assert stored() == 1


@pytest.fixture
def stall(settings, silent, monkeypatch):
    def use_silent_bucket():
        monkeypatch.setattr("anchors_mgmt.media.s3.TIMEOUT_SECONDS", 0.1)
        keys = "access_key=made-up&secret_key=made-up&region_name=us-east-1"
        place = f"s3://karte?endpoint_url=http://{silent.address}&{keys}"
        settings.STORAGES = settings.STORAGES | {"default": media_storage(place)}

    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    return use_silent_bucket


def test_a_stalled_bucket_costs_one_deadline_and_is_named(
    estate, draft, anchor, stall, silent, worker
):
    photo = add_photo(estate.actor, draft, anchor, "a.jpg", picture())
    client = estate.client("inspector")
    client.raise_request_exception = False
    token = {"Authorization": f"Token {issue_token(estate.actor, estate.member('owner'), '-')}"}
    stall()
    answers = [
        client.get(f"/photos/{photo.pk}/original/"),
        post_entry(client, draft, anchor, whole="none", photos=picture((9, 9))),
        client.get(f"/api/v1/photos/{photo.pk}/preview/", headers=token),
    ]
    assert [(each.status_code, "does not answer" in each.text) for each in answers] == [
        (503, True)
    ] * 3
    with worker():
        client.post(f"/anchors/{anchor.pk}/pdf/")
    assert "does not answer" in Job.objects.get().error
    assert (silent.calls(), Photo.objects.count()) == (2, 1)
    assert post_entry(client, draft, anchor, whole="none").status_code == 302


def test_a_media_folder_that_is_gone_shows_until_it_is_back(db, client, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "share"
    sweep_jobs()
    assert client.get("/healthz").json()["storage"] == "failing"
    settings.MEDIA_ROOT.mkdir()
    sweep_jobs()
    assert client.get("/healthz").json()["storage"] == "ok"
