from datetime import date, timedelta
from unittest import mock

import pytest
from django.core import mail
from django.utils import timezone

from inspections.models import Notice
from inspections.reminders.digests import write_digests
from inspections.reminders.tasks import sweep
from inspections.writes.inspections import submit_inspection

DUE = date(2015, 3, 18)


@pytest.fixture
def owner(estate):
    estate.anchor(head="C")
    return estate.member("owner")


def sent_on(estate, days_after_due):
    return sweep(DUE + timedelta(days_after_due), estate.organisation).sent


def mail_server_away():
    return mock.patch("django.core.mail.EmailMessage.send", side_effect=ConnectionRefusedError)


def test_reminders_go_out_on_their_days_and_no_others(estate, owner):
    days = [day for day in range(-182, 93) if sent_on(estate, day)]
    assert days == [-180, -90, -30, 0, 30, 60, 90]
    assert "(in 180 days)" in mail.outbox[0].body
    assert "(due today)" in mail.outbox[3].body
    assert "(30 days overdue)" in mail.outbox[4].body


def test_after_downtime_there_is_one_catch_up(estate, owner):
    assert [sent_on(estate, day) for day in (-200, 45, 45, 46, 59, 60)] == [0, 1, 0, 0, 0, 1]


def test_one_digest_holds_all_of_a_persons_sites_and_grease(estate, owner):
    estate.anchor(site=estate.site("Pine wall"), installed_on=date(2005, 3, 18))
    sent_on(estate, 0)
    [message] = mail.outbox
    assert message.subject == "[Anchor Karte] Due dates to plan for: 3"
    assert "Pine wall\n  Grease change 2015-03-18" in message.body


def test_what_falls_due_after_todays_digest_waits_for_tomorrows(estate, owner):
    sent_on(estate, 0)
    estate.anchor(site=estate.site("Pine wall"), head="C")
    assert [sent_on(estate, 0), sent_on(estate, 1)] == [0, 1]
    assert "Cherry slope" not in mail.outbox[1].body


def test_an_inspection_ends_the_reminders(estate, owner):
    estate.inspect(estate.find("1"), DUE - timedelta(40), "none")
    assert sent_on(estate, 0) == 0


def test_mail_that_could_not_go_is_neither_lost_nor_piled_up(estate, owner):
    with mail_server_away():
        assert [sent_on(estate, day) for day in (-90, -30, -29)] == [0, 0, 0]
    assert [sent_on(estate, -29), sent_on(estate, -28)] == [1, 0]
    assert Notice.objects.count() == 1


def test_a_notice_that_a_worker_holds_is_sent_only_once_its_claim_runs_out(estate, owner):
    write_digests(DUE, estate.organisation)
    Notice.objects.update(claimed_until=timezone.now() + timedelta(minutes=1))
    assert sent_on(estate, 0) == 0
    Notice.objects.update(claimed_until=timezone.now() - timedelta(seconds=1))
    assert sent_on(estate, 0) == 1


def test_owners_and_managers_are_reminded_unless_the_site_names_others(estate, owner):
    manager, inspector = estate.member("manager", language=""), estate.member("inspector")
    sent_on(estate, -30)
    subjects = {each.to[0]: each.subject for each in mail.outbox}
    assert subjects.keys() == {owner.email, manager.email}
    assert "期限のお知らせ" in subjects[manager.email]
    estate.site(reminded=[inspector])
    sent_on(estate, 0)
    assert [each.to for each in mail.outbox[2:]] == [[inspector.email]]


@pytest.mark.parametrize("loss", [{"is_active": False}, {"limited_to_sites": True}])
def test_a_site_whose_named_member_is_gone_falls_back_on_the_owner(estate, owner, loss):
    estate.site(reminded=[estate.member("inspector")])
    estate.member("inspector", **loss)
    sent_on(estate, 0)
    assert [each.to for each in mail.outbox] == [[owner.email]]


def test_an_urgent_finding_alerts_from_its_draft_and_only_once(estate, owner, worker):
    with worker():
        draft = estate.inspect(estate.find("1"), DUE, "tendon:broken", draft=True)
    assert "Cherry slope 1 (Draft)\n  2015-03-18 Tendon: Broken" in mail.outbox[0].body
    with worker():
        submit_inspection(estate.actor, draft)
    assert len(mail.outbox) == 1


def test_a_sites_name_cannot_add_a_mail_header(estate, owner, worker):
    anchor = estate.anchor(site=estate.site("A & B\nBcc: x@elsewhere.example"))
    with worker():
        estate.inspect(anchor, DUE, force=548)
    assert mail.outbox[0].message()["Bcc"] is None
    assert mail.outbox[0].subject.startswith("[Anchor Karte] Urgent: A & B")


def test_a_notice_shows_in_the_app_until_it_is_read(estate, owner):
    sent_on(estate, 0)
    client = estate.client("owner")
    assert client.get("/").context["count_unread"]() == 1
    assert "Inspection 2015-03-18 (due today)" in client.get("/notices/").text
    assert client.get("/").context["count_unread"]() == 0
