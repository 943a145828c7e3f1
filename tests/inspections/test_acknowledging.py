from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.accounts.writes import update_organisation
from inspections.events.writes import import_event
from inspections.models import Notice, UrgentAlert
from inspections.reminders.acknowledging import acknowledge, escalate_alerts
from inspections.reminders.tasks import sweep
from tests.estate import Estate
from tests.events.files import telegram


@pytest.fixture
def alert(estate, set_today):
    set_today(date(2024, 5, 2))
    estate.member("owner")
    estate.member("manager")
    estate.inspect(estate.anchor(), date(2024, 5, 1), force=570)
    return UrgentAlert.objects.get()


def escalated_after(estate, minutes):
    UrgentAlert.objects.update(raised_at=timezone.now() - timedelta(minutes=minutes))
    escalate_alerts(estate.organisation)
    return [notice.member.role for notice in Notice.objects.filter(kind="escalation")]


def test_an_alert_goes_to_the_owners_once_after_their_time(estate, alert, mailoutbox):
    update_organisation(estate.actor, {"escalation_minutes": 30})
    assert escalated_after(estate, 29) == []
    assert escalated_after(estate, 30) == ["owner"]
    assert escalated_after(estate, 90) == ["owner"]
    sweep(date(2024, 5, 2), estate.organisation)
    [mail] = [each for each in mailoutbox if "nobody has acknowledged" in each.subject]
    assert "Cherry slope 1: 2024-05-01" in mail.body
    assert "570.0 kN" in estate.client("owner").get("/notices/").text


def test_with_no_time_set_the_owners_are_not_told_again(estate, alert):
    update_organisation(estate.actor, {"escalation_minutes": None})
    assert escalated_after(estate, 9999) == []


def test_the_first_to_acknowledge_is_on_record(estate, alert):
    manager = estate.client("manager")
    assert "nobody has acknowledged: 1" in manager.get("/").text
    manager.post("/notices/alerts/", {"alerts": [alert.pk], "note": "Crew sent"})
    assert acknowledge(estate.acting("owner"), [alert.pk]) == 0
    change = Change.objects.get(model="inspections.urgentalert")
    assert (change.member.role, change.reason) == ("manager", "Crew sent")
    assert "Crew sent" in estate.client("viewer").get("/notices/alerts/").text
    assert "nobody has acknowledged" not in manager.get("/").text
    assert escalated_after(estate, 60) == []


def test_only_those_who_answer_for_the_site_acknowledge(estate, alert):
    with pytest.raises(PermissionDenied):
        acknowledge(estate.acting("viewer"), [alert.pk])
    inspector = estate.acting("inspector")
    assert acknowledge(inspector, [alert.pk]) == 0
    assert acknowledge(Estate("South office").actor, [alert.pk]) == 0
    inspector.member.reminded_sites.add(alert.site)
    assert acknowledge(inspector, [alert.pk]) == 1


def test_a_callout_acknowledges_only_what_its_page_showed(estate):
    sites = [estate.site(town, address=f"宮城県{town}") for town in ("栗原市", "登米市", "大崎市")]
    towns = {"宮城県": {site.name: "5+" for site in sites}}
    event = import_event(estate.actor, "quake", "", telegram(towns)).event
    estate.anchor(site=sites[0])
    assert "Call-out to confirm" in estate.client("manager").get("/").text
    page = estate.client("manager").get(event.get_absolute_url())
    values = {"sites": [sites[0].pk], "last_alert": page.context["last_alert"]}
    towns["宮城県"]["大崎市"] = "6+"
    import_event(estate.actor, "quake", "", telegram(towns, minute=20))
    estate.client("manager").post(event.get_absolute_url(), values)
    assert UrgentAlert.objects.get(acknowledged_at=None).site == sites[2]
    assert "Call-out to confirm" in estate.client("manager").get("/").text
    import_event(estate.actor, "quake", "", telegram({}, kind="取消", minute=30))
    assert not UrgentAlert.objects.filter(acknowledged_at=None).exists()
