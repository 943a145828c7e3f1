import io

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from inspections.owner_forms.documents import filled_form
from inspections.papers.models import Paper
from inspections.papers.writes import add_paper, remove_paper
from tests.estate import Estate, picture
from tests.owner_forms.helpers import opened, workbook
from tests.routes.world import token_header

PDF, MOST = b"%PDF-1.4 made up", 30 * 2**20


def attach(estate, name="plan.pdf", data=PDF, kind="drawing"):
    return add_paper(estate.actor, estate.site(), name, io.BytesIO(data), {"kind": kind})


def test_an_inspector_attaches_files_and_a_viewer_downloads_them_as_received(estate):
    site, viewer = estate.site(), estate.client("viewer")
    files = [SimpleUploadedFile("平面図.pdf", PDF), SimpleUploadedFile("a.html", b"<p>"), picture()]
    url = reverse("paper-new", args=[site.pk])
    page = estate.client("inspector").post(url, {"file": files, "kind": "drawing"}).text
    assert "a.html is not one of these kinds" in page
    assert "The other files were attached." in page
    drawing, scan = Paper.objects.order_by("pk")
    assert "平面図.pdf" in viewer.get(site.get_absolute_url()).text
    download = viewer.get(reverse("paper", args=[drawing.pk]))
    assert download.getvalue() == PDF
    assert download["Content-Disposition"].startswith("attachment")
    assert download["X-Content-Type-Options"] == "nosniff"
    assert viewer.get(reverse("paper-preview", args=[drawing.pk])).status_code == 404
    assert viewer.get(reverse("paper-preview", args=[scan.pk]))["Content-Type"] == "image/jpeg"


@pytest.mark.parametrize(
    ("name", "data", "kind", "problem"),
    [
        ("plan.svg", b"<svg/>", "drawing", "not one of these kinds"),
        ("plan.pdf.exe", PDF, "drawing", "not one of these kinds"),
        ("pdf", PDF, "drawing", "not one of these kinds"),
        ("view.pdf", PDF, "overview", "kinds of file: jpg"),
        ("view.jpg", b"<html>", "overview", "not a readable"),
        ("plan.pdf", b"", "drawing", "empty"),
        ("plan.pdf", PDF, "novel", "novel"),
    ],
)
def test_what_is_no_paper_is_refused(estate, name, data, kind, problem):
    with pytest.raises(Refusal, match=problem):
        attach(estate, name, data, kind)
    assert not Paper.objects.exists()


def test_a_paper_may_be_as_large_as_a_photo(estate):
    assert attach(estate, data=bytes(MOST)).size_bytes == MOST
    with pytest.raises(Refusal, match="over 30 MB"):
        attach(estate, data=bytes(MOST + 1))


def test_a_file_sent_twice_is_kept_once_and_the_history_names_a_removed_one(estate):
    paper = attach(estate)
    assert attach(estate, "copy.pdf") == paper
    with pytest.raises(PermissionDenied):
        remove_paper(estate.acting("inspector"), paper)
    remove_paper(estate.acting("manager"), paper)
    added, removed = Change.objects.filter(model="papers.paper").order_by("pk")
    assert (added.after["name"], removed.site_id) == ("plan.pdf", estate.site().pk)
    with default_storage.open(removed.before["original"]) as file:
        assert file.read() == PDF


def test_nobody_attaches_to_a_site_out_of_sight(estate):
    limited = estate.acting("inspector", limited_to_sites=True, sites=[estate.site("Own slope")])
    for actor in (limited, Estate("South office").actor, estate.acting("viewer")):
        with pytest.raises(PermissionDenied):
            add_paper(actor, estate.site(), "plan.pdf", io.BytesIO(PDF), {"kind": "drawing"})


def test_papers_are_sent_listed_fetched_and_removed_by_api(estate):
    site, client = estate.site(), estate.client("manager")
    token = {"headers": token_header(client)}
    sent = {"site_id": site.pk, "kind": "report", "file": SimpleUploadedFile("H18.pdf", PDF)}
    paper = client.post("/api/v1/papers/", sent, **token).json()
    assert (paper["name"], paper["kind"], paper["size_bytes"]) == ("H18.pdf", "report", len(PDF))
    assert client.get(f"/api/v1/papers/?site_id={site.pk}", **token).json()["results"] == [paper]
    url = f"/api/v1/papers/{paper['id']}/"
    assert client.get(f"{url}original/", **token).getvalue() == PDF
    assert client.get(f"{url}preview/", **token).status_code == 404
    assert client.delete(url, **token).status_code == 204
    assert not Paper.objects.exists()


def test_a_form_shows_the_latest_overview_photo(estate):
    for size, kind in (((40, 40), "overview"), ((40, 10), "overview"), ((10, 40), "drawing")):
        attach(estate, "view.jpg", picture(size).read(), kind)
    filled = filled_form(workbook({"A1": "{{site.photo}}"}), estate.site(), "en")
    (image,) = opened(filled).active._images
    assert (image.width, image.height) == (40, 10)
