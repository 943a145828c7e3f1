import re
import time
from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from inspections.events import download
from inspections.events.feeds import configured_feeds, fetch_feeds
from inspections.events.models import Exposure, Feed, FeedFile
from inspections.events.writes import MOST_BYTES, save_thresholds
from inspections.models import Notice
from tests.events.agency import RAIN, Agency
from tests.events.files import telegram
from tests.processes import PASSWORD, Browser, wait_for

STRONG = telegram({"宮城県": {"栗原市": "5+"}})


@pytest.fixture
def agency():
    with Agency() as server:
        yield server


@pytest.fixture
def site(estate):
    estate.member("owner")
    save_thresholds(estate.actor, {"rain_mm": 100})
    return estate.site("A", address="宮城県栗原市", latitude=38.0, longitude=141)


@pytest.fixture
def quakes(agency, site, settings):
    settings.KARTE_QUAKE_FEEDS = [f"{agency.url}/eqvol.xml"]
    agency.files["/1.xml"] = STRONG
    return agency


@pytest.fixture
def rain(agency, site, settings, set_today):
    settings.KARTE_RAIN_FEED = agency.url + RAIN
    set_today(date(2024, 7, 3))
    return agency


def hour(day, of_day):
    return timezone.make_aware(datetime(2024, 7, day)) + timedelta(hours=of_day)


def rained():
    return list(Exposure.objects.order_by("event__at").values_list("event__key", "rain_mm"))


def test_nothing_is_fetched_until_an_address_is_set(estate, settings):
    assert "events.fetch" not in settings.CELERY_BEAT_SCHEDULE
    fetch_feeds()
    assert not Feed.objects.exists()
    assert "Fetching is off" in estate.client("owner").get("/health/").text


def test_a_telegram_is_fetched_once_and_an_unchanged_feed_not_again(quakes, settings):
    settings.KARTE_QUAKE_FEEDS += [f"{quakes.url}/long.xml"]
    quakes.list("/1.xml")
    quakes.list("/1.xml", feed="/long.xml")
    fetch_feeds()
    fetch_feeds()
    assert quakes.asked == [
        *(("/eqvol.xml", 200), ("/1.xml", 200), ("/long.xml", 200)),
        *(("/eqvol.xml", 304), ("/long.xml", 304)),
    ]
    assert (Exposure.objects.get().intensity, Notice.objects.count()) == ("5+", 1)


def test_a_quake_that_was_withdrawn_during_downtime_alerts_nobody(quakes):
    quakes.files["/2.xml"] = telegram({}, kind="取消", minute=30)
    quakes.list("/1.xml", "/2.xml", age=timedelta(days=2))
    fetch_feeds()
    assert FeedFile.objects.filter(due_at=None).count() == 2
    assert not Notice.objects.exists()


def test_a_telegram_that_failed_is_shown_and_tried_after_the_feed_drops_it(quakes, estate):
    quakes.files["/1.xml"] = STRONG[:-30]
    quakes.list("/1.xml")
    fetch_feeds()
    estate.anchor()
    owner = estate.client("owner")
    assert "not whole XML" in owner.get("/health/").text
    assert "may go untold" in owner.get("/").text
    quakes.files["/1.xml"] = STRONG
    quakes.list()
    fetch_feeds()
    assert not Notice.objects.exists()
    FeedFile.objects.update(due_at=timezone.now())
    fetch_feeds()
    assert Notice.objects.count() == 1
    assert "may go untold" not in owner.get("/").text


def test_a_link_to_another_server_is_not_followed(quakes):
    with Agency() as other:
        quakes.list(f"{other.url}/1.xml")
        fetch_feeds()
    assert (other.asked, FeedFile.objects.get().error) == ([], "Not on the feed's own server")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "HTTP 404"),
        (lambda to: to.answer(302, headers={"Location": "/1.xml"}), "HTTP 302 /1.xml"),
        (lambda to: time.sleep(1), "timed out"),
        (lambda to: to.answer(200, b"<fe", {"Content-Length": 99}), "closed early"),
        (lambda to: to.answer(200, b" " * (MOST_BYTES + 1)), "Over 5 MB"),
        (b"<html>Closed for maintenance</html>", "updated"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_feed_that_fails_is_silent_with_its_cause(quakes, monkeypatch, answer, cause):
    if cause == "timed out":
        monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.1)
    quakes.files["/eqvol.xml"] = answer
    fetch_feeds()
    [feed] = configured_feeds()
    assert cause in feed.error
    assert feed.is_silent


@pytest.mark.parametrize(
    ("answered_minutes", "updated_hours", "is_silent"),
    [(5, 24, False), (6, 0, True), (0, 25, True)],
)
def test_a_feed_is_silent_without_an_answer_or_without_news(
    set_today, answered_minutes, updated_hours, is_silent
):
    set_today(date(2024, 7, 3))
    feed = Feed(kind="quake", answered_at=timezone.now() - timedelta(minutes=answered_minutes))
    feed.updated_at = timezone.now() - timedelta(hours=updated_hours)
    assert feed.is_silent == is_silent


def test_a_storm_during_downtime_is_caught_up_and_told_once(rain):
    rain.rain(hour(1, 21), 60)
    fetch_feeds()
    for of_day, mm in ((22, 99), (23, 140), (24, 130), (25, 120), (26, 20)):
        rain.rain(hour(1, of_day), mm)
    fetch_feeds()
    assert rained() == [("2024-07-01", 140), ("2024-07-02", 120)]
    assert (Exposure.objects.first().distance_km, Notice.objects.count()) == (11.1, 1)
    for of_day, mm, notices in ((3, 168, 1), (4, 168.5, 2)):
        rain.rain(hour(2, of_day), mm)
        fetch_feeds()
        assert Notice.objects.count() == notices


@pytest.mark.parametrize(("own_mm", "notices"), [(99, 1), (100, 2)])
def test_a_second_days_own_rain_is_told_though_it_is_less(rain, own_mm, notices):
    for of_day, mm in ((24, 300), (25, 290), (48, own_mm)):
        rain.rain(hour(1, of_day), mm)
        fetch_feeds()
    assert Notice.objects.count() == notices


@pytest.mark.parametrize(
    ("last_hour", "mm", "kept", "doubt"),
    [(9, 49.5, 49.5, "some_hours"), (9, 50, 50, "lost_in_storm"), (24, 50, None, "lost_in_storm")],
)
def test_a_station_that_fails_leaves_no_site_under_the_threshold(rain, last_hour, mm, kept, doubt):
    for later, value in enumerate((mm, None, None)):
        rain.rain(hour(1, last_hour + later), value)
        fetch_feeds()
    exposure = Exposure.objects.latest("event__at")
    assert (exposure.rain_mm, exposure.doubt, exposure.over_threshold) == (kept, doubt, None)
    assert Notice.objects.count() == (doubt == "lost_in_storm")
    rain.rain(hour(1, last_hour + 3), 100)
    fetch_feeds()
    assert Notice.objects.latest("pk").items[0]["rain_mm"] == 100


def test_a_station_lost_in_a_storm_is_in_doubt_the_next_day_too(rain):
    for of_day, mm in ((22, 80), (23, None), (25, None), (48, None), (49, None), (50, None)):
        rain.rain(hour(1, of_day), mm)
        fetch_feeds()
    doubts = Exposure.objects.order_by("event__at").values_list("doubt", flat=True)
    assert list(doubts) == ["lost_in_storm", "lost_in_storm", "no_station"]
    assert Notice.objects.count() == 1


@pytest.mark.parametrize(("mm", "quality", "kept"), [(5, 1, 5), (0, 4, None), (None, 5, None)])
def test_rain_that_the_agency_doubts_is_missing(rain, mm, quality, kept):
    rain.rain(hour(1, 9), mm, quality)
    fetch_feeds()
    assert rained() == [("2024-07-01", kept)]


@pytest.mark.processes
def test_a_quake_goes_from_the_feed_through_beat_to_one_mail_and_a_callout(
    karte, agency, mail_server
):
    karte.env |= {"EMAIL_URL": mail_server.url, "KARTE_SWEEP_SECONDS": "0.5"}
    karte.env["KARTE_QUAKE_FEEDS"] = f"{agency.url}/eqvol.xml"
    (karte.folder / "sites.csv").write_text("name,address\nKurihara slope,宮城県栗原市")
    karte.run("import", "sites", "sites.csv")
    link = karte.run("adduser", "duty@roads.example", "--role", "manager").stdout
    agency.list()
    browser = Browser(karte.serve())
    wait_for(lambda: agency.asked, "the first request")
    agency.files["/1.xml"] = STRONG
    agency.list("/1.xml")
    wait_for(lambda: mail_server.received, "the mail")
    form = browser.open(re.search(r"/password/\S+", link)[0]).url.removeprefix(browser.url)
    browser.submit(form, new_password1=PASSWORD, new_password2=PASSWORD)
    browser.sign_in("duty@roads.example")
    event = re.search(r"/callouts/events/\d+/", mail_server.received[0].get_content())[0]
    callout = browser.submit(event, sites=browser.field(event, "sites"))
    assert re.search(r"/callouts/\d+/$", callout.url)
    assert "Kurihara slope" in callout.text
    asked = len(agency.asked)
    wait_for(lambda: len(agency.asked) > asked + 1, "two more rounds")
    assert (len(mail_server.received), agency.asked.count(("/1.xml", 200))) == (1, 1)
