"""Follows one hostile text from every field into PDFs, mails, file names and exports."""

import csv
import io

import openpyxl
import pytest
from django.core import mail

from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import run_job
from inspections.exchange.kinds import EXPORTS
from inspections.reminders.tasks import deliver_waiting
from tests.estate import pdf_text
from tests.routes.world import World

HOSTILE = "=1</text><!--\"'/../"


@pytest.fixture
def world(db):
    return World(HOSTILE)


def test_in_pdfs_and_their_file_names(world):
    site, anchor = world.site.pk, world.anchor.pk
    urls = (
        f"/sites/{site}/report/",
        f"/anchors/{anchor}/pdf/",
        f"/sites/{site}/displacement/report/",
    )
    for url in (*urls, "/work/print/", f"/costs/report/?site={site}"):
        job_url = world.client.post(url).url
        run_job(Job.objects.latest("pk").pk)
        response = world.client.get(f"{job_url}file/")
        assert HOSTILE.replace(" ", "") in pdf_text(response.getvalue()), url
        assert not set(response["Content-Disposition"].split("=", 1)[1].strip('"')) & set(
            '/\\<>"'
        ), url


def test_in_mails(world):
    deliver_waiting(world.estate.organisation)
    assert mail.outbox
    for each in mail.outbox:
        assert HOSTILE in each.body
        assert each.message().get_content_type() == "text/plain"


def test_in_every_export(world):
    holding = 0
    for kind in EXPORTS:
        text = world.client.get(f"/export/{kind}.csv").getvalue().decode("utf-8-sig")
        cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
        assert [cell for cell in cells if cell.startswith("=")] == [], kind
        book = openpyxl.load_workbook(
            io.BytesIO(world.client.get(f"/export/{kind}.xlsx").getvalue())
        )
        assert [cell for row in book.active for cell in row if cell.data_type == "f"] == [], kind
        holding += any(HOSTILE in cell for cell in cells)
    assert holding == len(EXPORTS)
