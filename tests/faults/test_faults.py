"""Each fault leaves nothing lost or half-written, mends itself, and is told to the user."""

import io
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import psutil
import pytest
from PIL import Image

from tests.estate import SAMPLES, pdf_text
from tests.faults.rig import Rig
from tests.processes import Installation, MailServer, wait_for

pytestmark = [pytest.mark.processes, pytest.mark.xdist_group("faults")]

UNSENT = "SELECT count(*) FROM inspections_notice WHERE finished_at IS NULL"
RESTARTED = "interrupted, and started again by itself"


@pytest.fixture(scope="module")
def rig(tmp_path_factory, migrated):
    with (
        MailServer() as mail_server,
        Installation(tmp_path_factory.mktemp("faults"), like=migrated) as karte,
    ):
        karte.run("import", "anchors", SAMPLES / "anchors.csv")
        rig = Rig(karte, mail_server)
        wait_for(lambda: mail_server.received, "the owner's first reminder")
        yield rig


def kill_during(rig, response):
    """Gives the job's page once it has finished after all."""
    path = urlsplit(response.url).path
    job = f"FROM jobs_job WHERE id = {int(path.split('/')[2])}"
    rig.until(f"SELECT tries {job}")
    rig.kill_workers()
    assert rig.one(f"SELECT finished_at {job}") is None
    rig.until(f"SELECT finished_at {job}")
    return path, rig.owner.open(path).text


def add_manager(rig, name):
    """The overdue quay gives them a reminder at the next sweep."""
    email = f"{name}@roads.example"
    rig.owner.submit("/members/new/", email=email, role="viewer", is_active="on")
    return email, rig.one(f"SELECT id FROM accounts_member WHERE email = '{email}'")


def promote(rig, member):
    email, member_id = member
    rig.owner.submit(
        f"/members/{member_id}/", email=email, role="manager", is_active="on", language="en"
    )


def reminders_to(rig, member):
    mails = rig.mail_server.received
    return sum(each["To"] == member[0] and "Due dates" in each["Subject"] for each in mails)


def test_a_worker_killed_during_an_import(rig):
    ledger = "site,number\n" + "".join(f"Long wall,{number}\n" for number in range(2000))
    check = urlsplit(
        rig.owner.submit("/import/", {"file": ("ledger.csv", ledger)}, kind="anchors").url
    ).path
    wait_for(lambda: "Import now" in rig.owner.open(check).text, "the check")
    _path, page = kill_during(rig, rig.owner.submit(f"/import/{check.split('/')[2]}/commit/"))
    assert RESTARTED in page
    assert "2000 new" in page.replace(",", "")
    logged = "SELECT count(*) FROM accounts_change WHERE model = 'register.anchor'"
    assert [rig.one(each) for each in (logged, "SELECT count(*) FROM inspections_assessment")] == [
        2046
    ] * 2


def test_a_worker_killed_during_a_pdf(rig):
    path, page = kill_during(rig, rig.owner.submit("/sites/1/report/"))
    assert RESTARTED in page
    assert "4-10" in pdf_text(rig.owner.open(f"{path}file/").content)


def test_a_worker_killed_during_a_reminder_sweep(rig):
    member = add_manager(rig, "killed")
    rig.mail_server.stalls = True
    promote(rig, member)
    wait_for(lambda: rig.mail_server.stalled, "the worker to be sending")
    assert "Mails not sent</span><span>1" in rig.owner.open("/health/").text
    rig.mail_server.stalls = False
    rig.kill_workers()
    wait_for(lambda: not rig.one(UNSENT), "the mail")
    assert reminders_to(rig, member) == 1


def test_two_beats(rig):
    command = [sys.executable, "-m", "celery", "--app", "anchors_mgmt.config.celery", "beat"]
    log = rig.karte.folder / "second-beat.log"
    with log.open("w") as output:
        environment = rig.karte.env | {"KARTE_LOG_LEVEL": "INFO"}
        second = subprocess.Popen(
            command, env=environment, cwd=rig.karte.folder, stdout=output, stderr=output
        )
    try:
        wait_for(lambda: "reminders.sweep" in log.read_text(), "the second beat")
        members = [add_manager(rig, name) for name in ("twice", "thrice")]
        for member in members:
            promote(rig, member)
            wait_for(lambda member=member: reminders_to(rig, member), "the reminder")
    finally:
        second.terminate()
        second.wait()
    assert [reminders_to(rig, member) for member in members] == [1, 1]


def test_the_broker_goes_away_and_comes_back(rig):
    with rig.broker_away():
        response = rig.owner.submit("/anchors/1/pdf/")
        assert "Waiting for the worker" in response.text
        wait_for(lambda: "no reminder is being sent" in rig.owner.open("/").text, "the warning")
    path = urlsplit(response.url).path
    wait_for(lambda: f"{path}file/" in rig.owner.open(path).text, "the PDF")
    wait_for(lambda: set(rig.owner.open("/healthz").json().values()) == {"ok"}, "good health")


def test_the_mail_server_goes_away_and_comes_back(rig):
    member = add_manager(rig, "patient")
    rig.mail_server.__exit__()
    try:
        promote(rig, member)
        rig.until(f"{UNSENT} AND tries > 1")
        assert "Mails not sent</span><span>1" in rig.owner.open("/health/").text
    finally:
        rig.mail_server.__enter__()
    wait_for(lambda: not rig.one(UNSENT), "the mail")
    assert reminders_to(rig, member) == 1


def test_the_disk_fills_during_an_upload(rig):
    """A limit on the size of files stands in for a full disk, which only root could arrange."""
    draft = urlsplit(
        rig.owner.submit("/sites/1/inspect/", inspected_on="2024-05-01", kind="periodic").url
    ).path
    entry, photo = f"{draft}anchors/1/", io.BytesIO()
    Image.frombytes("RGB", (3000, 3000), os.urandom(27_000_000)).save(
        photo, "PNG", compress_level=0
    )

    def send():
        files = {"photos": ("head.png", photo.getvalue())}
        return rig.owner.submit(
            entry, files, based_on=rig.owner.field(entry, "based_on"), cap="broken"
        )

    def stored():
        return [
            rig.one(f"SELECT count(*) FROM inspections_{each}") for each in ("finding", "photo")
        ]

    web = rig.programs("gunicorn")[0].children()
    for process in web:
        process.rlimit(psutil.RLIMIT_FSIZE, (25_000_000, psutil.RLIM_INFINITY))
    try:
        refused = send()
    finally:
        for process in web:
            process.rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY, psutil.RLIM_INFINITY))
    assert (refused.status_code, stored()) == (507, [0, 0])
    assert "disk is full" in refused.text
    assert (send().status_code, stored()) == (200, [1, 1])


def test_one_record_edited_from_two_browsers(rig):
    browsers, path = (rig.owner, rig.another_browser()), "/anchors/2/edit/"
    form = {
        "number": "1-2",
        "installed_precision": "day",
        "version": rig.owner.field(path, "version"),
    }
    with ThreadPoolExecutor() as pool:
        pages = list(
            pool.map(
                lambda each, word: each.submit(path, remarks=word, **form).text, browsers, "ab"
            )
        )
    refused = ["Someone else changed" in page for page in pages]
    assert sorted(refused) == [False, True]
    assert rig.one("SELECT remarks FROM register_anchor WHERE id = 2") == "ab"[refused.index(False)]
    assert f"{'ab'[refused.index(True)]}</textarea>" in pages[refused.index(True)]
