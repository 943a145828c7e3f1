import json
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from inspections.events.cells import cells_around
from inspections.events.exporting import EXPOSURES
from inspections.events.models import Event
from inspections.events.writes import (
    MOST_BYTES,
    confirm_callout,
    import_event,
    save_thresholds,
    save_watch,
)
from inspections.exchange.models import ImportedFile
from inspections.exchange.taking_back import take_back_import
from inspections.models import Inspection, Notice, UrgentAlert
from inspections.planning.writes.callouts import close_callout
from tests.events.files import rain, telegram


@pytest.fixture
def sites(estate):
    estate.member("manager")
    return [
        estate.site("A", address="宮城県栗原市", latitude=38.0, longitude=141),
        estate.site("B", address="宮城県登米市", latitude=39.0, longitude=141),
    ]


def report(a, b="3", **head):
    return telegram({"宮城県": {"栗原市": a, "登米市": b}}, **head)


def quake(estate, *intensities, **head):
    return import_event(estate.actor, "quake", "q.xml", report(*intensities, **head)).event


def rained(estate, *rows):
    return import_event(estate.actor, "rain", "rain_2023-09-08.csv", rain(*rows))


def exported(estate, *keys):
    rows = json.loads(EXPOSURES.write(EXPOSURES.pick({}, estate.actor), "json", None))
    return [tuple(row[key] for key in keys) for row in rows]


def told():
    return [[item["site"] for item in each.items] for each in Notice.objects.filter(kind="event")]


def test_a_repeat_or_an_older_report_changes_nothing(estate, sites):
    quake(estate, "5+", serial=2, minute=20)
    changes = Change.objects.count()
    quake(estate, "5+", serial=2, minute=20)
    quake(estate, "2", "7")
    assert exported(estate, "site", "kind", "intensity", "over_threshold") == [
        ("A", "quake", "5+", True),
        ("B", "quake", "3", False),
    ]
    assert (told(), Change.objects.count()) == ([["A"]], changes)


def test_a_correction_replaces_and_tells_only_of_further_sites(estate, sites):
    quake(estate, "5+")
    quake(estate, "5-", "4", kind="訂正")
    assert exported(estate, "intensity") == [("5-",), ("4",)]
    assert told() == [["A"], ["B"]]


def test_a_site_that_gets_worse_is_told_again_until_it_is_called_out(estate, sites):
    quake(estate, "4")
    quake(estate, "3", minute=16)
    assert not UrgentAlert.objects.exists()
    quake(estate, "4", minute=17)
    callout = confirm_callout(estate.actor, quake(estate, "5-", minute=18), sites[:1])
    quake(estate, "6+", minute=19)
    assert told() == [["A"]] * 3
    close_callout(estate.actor, callout, "No damage was reported")
    quake(estate, "7", minute=20)
    assert told() == [["A"]] * 4


@pytest.mark.parametrize("status", ["訓練", "試験"])
def test_a_drill_or_a_test_is_not_stored(estate, sites, status):
    quake(estate, "7", status=status)
    assert not Event.objects.exists()
    assert told() == []


def test_a_cancellation_withdraws_for_good(estate, sites):
    event = quake(estate, "5+")
    quake(estate, "5+", kind="取消", minute=30)
    quake(estate, "6+", serial=2, minute=20)
    assert (exported(estate, "site"), told()) == ([], [["A"]])
    with pytest.raises(Refusal, match="Withdrawn"):
        confirm_callout(estate.actor, event, sites)


@pytest.mark.parametrize(
    ("kind", "data", "cause"),
    [
        ("quake", report("4")[:-20], "not whole XML"),
        ("quake", b"<Report/>", "VXSE53"),
        ("quake", b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DOCTYPE"),
        ("quake", report("8"), "MaxInt"),
        ("quake", report("4", status="?"), "Status"),
        ("quake", b" " * (MOST_BYTES + 1), "over 5 MB"),
        ("rain", b"a,b\n1,2", "headers"),
        ("rain", rain("X,38,141,-1"), "Line 2"),
        ("rain", rain("X,38,141"), "Line 2"),
        ("rain", rain("X,38,141,1"), "day of the rain"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(estate, kind, data, cause):
    with pytest.raises(Refusal, match=cause):
        import_event(estate.actor, kind, "file", data)


def test_a_municipality_set_by_hand_overrules_the_address(estate, sites):
    manager = estate.acting("manager")
    with pytest.raises(Refusal, match="prefecture"):
        save_watch(manager, sites[1], {"municipality": "栗原市"})
    with pytest.raises(PermissionDenied):
        save_watch(manager, sites[1], {"rain_mm": 10})
    save_watch(manager, sites[1], {"municipality": "宮城県栗原市"})
    quake(estate, "6-")
    assert exported(estate, "intensity") == [("6-",), ("6-",)]


def test_missing_rain_is_not_zero(estate, sites):
    rained(estate, "Silent,38.0,141,", "Next,38.1,141,12.5", "Far,39.3,141,0")
    # A tenth of a degree of latitude is 11.1 km.
    assert exported(estate, "rain_mm", "distance_km", "doubt", "over_threshold") == [
        (12.5, 11.1, "farther_station", None),
        (None, None, "no_station", None),
    ]
    assert told() == []


@pytest.mark.parametrize(("mm", "expected"), [(99.5, []), (100, [["A"]]), (150, [["A", "B"]])])
def test_rain_alerts_from_the_owners_threshold_or_the_sites_own(estate, sites, mm, expected):
    save_thresholds(estate.actor, {"rain_mm": 100})
    save_watch(estate.actor, sites[1], {"rain_mm": 150})
    rained(estate, f"X,38,141,{mm}", f"Y,39,141,{mm}")
    assert told() == expected


def test_an_upload_leads_to_one_mail_and_a_confirmed_callout(estate, sites, worker, mailoutbox):
    estate.inspect(estate.anchor("1", sites[0]), date(2024, 4, 1), "none")
    estate.inspect(estate.anchor("1", sites[1]), date(2024, 4, 1), "cap:broken")
    estate.member("inspector")
    client = estate.client("manager")
    with worker():
        file = SimpleUploadedFile("q.xml", report("6+", "4"))
        url = client.post("/callouts/events/new/", {"file": file}).url
    [mail] = mailoutbox
    assert "B: Intensity 4\nA: Intensity 6+" in mail.body
    assert url in mail.body
    assert url in client.get("/notices/").text
    assert "Call-out to confirm" in client.get("/callouts/").text
    assert [each.site.name for each in client.get(url).context["exposures"]] == ["B", "A"]
    callouts = {client.post(url, {"sites": [site.pk]}).url for site in sites}
    assert len(callouts) == 1
    assert Inspection.objects.filter(kind=Inspection.Kind.DISASTER).count() == 2
    assert "Intensity 6+" in client.get(sites[0].get_absolute_url()).text


def test_a_callout_compares_each_cell_before_and_after(estate, sites):
    for number in "12":
        estate.anchor(number, sites[0])
    readings = ["1,2024-05-01 11:00,400", "1,2024-05-01 12:00,401", "1,2024-05-01 13:00,431"]
    readings += ["1,2024-05-01 14:00,440", "2,2024-04-01 12:00,300", "2,2024-05-01 13:00,300"]
    estate.import_text("loadcells", "\nA,".join(["site,number,at,force_kn", *readings]))
    callout = confirm_callout(estate.actor, quake(estate, "5+"), sites)
    cells = cells_around(estate.actor, Event.objects.get())
    assert [(each.before_kn, each.after_kn) for each in cells] == [(None, 300), (401, 431)]
    assert "+30.0 kN" in estate.client("viewer").get(callout.get_absolute_url()).text


def test_a_quake_does_not_keep_an_import_from_being_taken_back(estate):
    estate.import_text("sites", "name,address\nA,宮城県栗原市")
    save_watch(estate.actor, Site.objects.get(), {"rain_mm": 100})
    quake(estate, "5+")
    take_back_import(estate.actor, ImportedFile.objects.get(), "Wrong file")
    assert not Site.objects.exists()


@pytest.mark.parametrize(
    ("intensity", "kind", "line"),
    [
        ("4", "訂正", "A: Intensity 4\n"),
        ("3", "訂正", "A: Intensity 3 · Now under the threshold"),
        ("6+", "取消", "A: Withdrawn by the agency"),
    ],
)
def test_a_downward_correction_is_mailed_once(
    estate, sites, worker, mailoutbox, intensity, kind, line
):
    confirm_callout(estate.actor, quake(estate, "6+"), sites[:1])
    with worker():
        for _repeat in range(2):
            quake(estate, intensity, kind=kind, minute=20)
    [mail] = mailoutbox
    assert "Lowered or withdrawn" in mail.subject
    assert line in mail.body
    assert "Lowered or withdrawn" in estate.client("manager").get("/notices/").text


def test_rain_that_goes_missing_clears_no_alert(estate, sites):
    save_thresholds(estate.actor, {"rain_mm": 100})
    rained(estate, "X,38,141,150")
    rained(estate, "X,38,141,")
    assert (Notice.objects.count(), UrgentAlert.objects.count()) == (1, 1)


@pytest.mark.parametrize("is_ticked", [True, False])
def test_a_site_that_a_later_report_raises_stays_on_home_until_decided(estate, sites, is_ticked):
    estate.anchor("1", sites[0])
    manager, event = estate.client("manager"), quake(estate, "5+")
    confirm_callout(estate.actor, event, sites[:1])
    quake(estate, "5+", "5-", minute=20)
    alert = UrgentAlert.objects.latest("pk")
    manager.post("/notices/alerts/", {"alerts": [alert.pk]})
    assert not UrgentAlert.objects.filter(acknowledged_at=None).exists()
    for page in ("/", "/callouts/"):
        assert "Call-out to confirm" in manager.get(page).text
    confirm_callout(estate.actor, event, sites[1:] * is_ticked, alert.pk)
    for page in ("/", "/callouts/"):
        assert "Call-out to confirm" not in manager.get(page).text


def test_a_reading_with_only_the_quakes_date_is_neither_before_nor_after(estate, sites):
    estate.anchor("1", sites[0])
    readings = ["1,2024-04-30,400", "1,2024-05-01,520", "1,2024-05-02,521"]
    estate.import_text("loadcells", "\nA,".join(["site,number,at,force_kn", *readings]))
    callout = confirm_callout(estate.actor, quake(estate, "5+"), sites)
    page = estate.client("viewer").get(callout.get_absolute_url()).text
    assert "+121.0 kN" in page
    assert "2024-04-30 00:00 → 2024-05-02 00:00" in page
