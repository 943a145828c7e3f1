import threading
from datetime import timedelta

import pytest
from django.utils import timezone

from anchors_mgmt.accounts.models import Member
from anchors_mgmt.refusal import Refusal
from inspections.models import Notice
from inspections.reminders.tasks import sweep, sweep_all
from tests.estate import Estate

TYPO = "typo@example．.jp"


@pytest.fixture
def smtp(settings, mail_server):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", mail_server.port
    return mail_server


@pytest.fixture
def members(estate, anchor):
    """Each is due a reminder of the overdue site."""
    return [estate.member(role) for role in ("manager", "owner")]


@pytest.fixture
def sweep_at(monkeypatch):
    start = timezone.localtime().replace(hour=9)

    def sweep_after(minutes):
        monkeypatch.setattr(timezone, "now", lambda: start + timedelta(minutes=minutes))
        sweep_all()

    return sweep_after


def mailed(smtp):
    return [mail["To"] for mail in smtp.received]


def test_a_permanent_refusal_is_tried_once_shown_and_sent_again_on_request(
    estate, members, smtp, sweep_at
):
    gone, owner = members
    smtp.replies[gone.email] = "550 5.1.1 No <such> user"
    for minutes in (0, 1, 60):
        sweep_at(minutes)
    assert (smtp.asked.count(gone.email), mailed(smtp)) == (1, [owner.email])
    client, outsider = estate.client("owner"), Estate("South office").client("owner")
    assert "have not reached" in client.get("/").text
    assert "550 5.1.1 No &lt;such&gt; user" in client.get("/health/").text
    assert gone.email not in outsider.get("/health/").text
    estate.member("manager", email="moved@roads.example")
    client.post("/notices/mail-again/")
    sweep_at(61)
    assert mailed(smtp) == [owner.email, "moved@roads.example"]
    assert "have not reached" not in client.get("/").text


def test_a_passing_refusal_waits_twice_as_long_each_time_up_to_a_quarter_hour(
    members, smtp, sweep_at
):
    smtp.replies[members[0].email] = "452 Mailbox full"
    tried = []
    for minutes in range(48):
        smtp.asked.clear()
        sweep_at(minutes)
        tried += [minutes] * smtp.asked.count(members[0].email)
        Notice.objects.filter(tries=1).update(created_at=timezone.now())
    assert tried == [0, 1, 2, 4, 8, 16, 31, 46]


@pytest.mark.parametrize(("hours", "is_given_up"), [(119, False), (121, True)])
def test_a_mail_that_is_put_off_for_five_days_is_given_up(
    estate, members, smtp, hours, is_given_up
):
    smtp.replies[members[0].email] = "452 Mailbox full"
    sweep_all()
    Notice.objects.update(created_at=timezone.now() - timedelta(hours=hours), retry_at=None)
    sweep_all()
    assert bool(members[0].notices.get().finished_at) is is_given_up


def test_a_refused_sender_gives_up_no_mail(estate, members, smtp, client):
    smtp.replies["karte@localhost"] = "553 Not your address"
    sweep_all()
    assert client.get("/healthz").json()["mail"] == "failing"
    smtp.replies.clear()
    assert sweep(timezone.localdate(), estate.organisation) == (2, 0)
    assert client.get("/healthz").json()["mail"] == "ok"


def test_a_silent_server_costs_one_deadline_for_all_mail(
    members, smtp, silent, settings, client, monkeypatch
):
    settings.EMAIL_PORT = int(silent.address.split(":")[1])
    monkeypatch.setattr("anchors_mgmt.accounts.mail.DEADLINE_SECONDS", 0.2)
    threads = set(threading.enumerate())
    for _twice in range(2):
        sweep_all()
    assert [notice.tries for notice in Notice.objects.order_by("pk")] == [1, 0]
    assert set(Notice.objects.values_list("failure", flat=True)) == {"No answer within 0.2 s"}
    assert client.get("/healthz").json()["mail"] == "failing"
    for thread in set(threading.enumerate()) - threads:
        while thread.is_alive():
            silent.calls()
            thread.join(0.05)


def test_an_address_that_cannot_be_mailed_stops_no_other(estate, members, smtp):
    with pytest.raises(Refusal, match="Mail cannot be sent"):
        estate.member("viewer", email=TYPO)
    Member.objects.filter(pk=members[0].pk).update(email=TYPO)
    sweep_all()
    assert mailed(smtp) == [members[1].email]
    assert f"Invalid address: {TYPO}" in estate.client("owner").get("/health/").text


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("Roads, North <k@roads.example>", "Roads, North"),
        ('"Roads, North" <k@roads.example>', "Roads, North"),
        ("北部事務所, 管理課 (K) <k@roads.example>", "北部事務所, 管理課 (K)"),
        ("アンカー係＜k@roads.example＞", "アンカー係"),
        ("k@roads.example", ""),
    ],
)
def test_a_senders_name_may_hold_any_sign(members, smtp, settings, given, name):
    settings.DEFAULT_FROM_EMAIL = given
    sweep_all()
    [sender] = smtp.received[0]["From"].addresses
    assert (sender.display_name, sender.addr_spec) == (name, "k@roads.example")


def test_a_sender_that_is_no_address_is_named(estate, members, settings):
    settings.DEFAULT_FROM_EMAIL = "a@roads.example, b@roads.example"
    sweep_all()
    assert "KARTE_FROM_EMAIL" in estate.client("owner").get("/health/").text


def test_mail_that_only_goes_to_files_is_not_called_in_order(estate, members, settings, tmp_path):
    settings.EMAIL_BACKEND = "anchors_mgmt.accounts.mail.FolderBackend"
    settings.KARTE_MAIL_DIR = tmp_path
    sweep_all()
    page = estate.client("owner").get("/health/").text
    assert "only written to files" in page
    assert "In order" not in page
