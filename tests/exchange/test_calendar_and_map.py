import re
from datetime import date
from itertools import pairwise

import pytest
from django.test import Client
from icalendar import Calendar

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.accounts.writes import update_organisation
from inspections.exchange.backdrop import prefecture_outlines
from inspections.exchange.models import CalendarFeed
from tests.estate import Estate


def issue(client):
    return re.search(r"/calendar/[\w-]+\.ics", client.post("/calendar/").text)[0]


def events(address):
    return Calendar.from_ical(Client().get(address).content).walk("VEVENT")


def test_the_feed_has_the_due_dates_of_the_members_sites_and_they_move(estate):
    anchor = estate.anchor("1", estate.site("A, B; C"))
    estate.anchor("1", estate.site("Hidden"))
    address = issue(estate.client("viewer", limited_to_sites=True, sites=[anchor.site]))
    before = events(address)
    assert [(each["summary"], each.start) for each in before] == [
        ("Inspection due: A, B; C", date(2015, 3, 18)),
        ("Grease change due: A, B; C", date(2020, 3, 18)),
    ]
    estate.inspect(anchor, date(2022, 10, 12), "none")
    after = events(address)[0]
    assert (after["uid"], after.start) == (before[0]["uid"], date(2027, 10, 12))


@pytest.mark.parametrize("ending", ["revoked", "replaced", "left"])
def test_an_address_is_never_stored_and_can_be_ended(estate, ending):
    client = estate.client("viewer")
    address = issue(client)
    key = address.removeprefix("/calendar/").removesuffix(".ics")
    assert key not in f"{CalendarFeed.objects.values()} {list(Change.objects.values())}"
    assert Client().get(address).status_code == 200
    if ending == "left":
        estate.member("viewer", is_active=False)
    else:
        client.post("/calendar/revoke/" if ending == "revoked" else "/calendar/")
    assert Client().get(address).status_code == 404


def test_a_site_is_placed_by_itself_or_by_its_anchors_or_listed_apart(estate):
    estate.site("Own", latitude=35.5, longitude=139.25)
    for number, north in (("1", 36), ("2", 36.5)):
        anchor = estate.anchor(number, estate.site("Middle"), latitude=north, longitude=138)
    estate.inspect(anchor, date(2020, 1, 1), force=600)
    estate.site("Nowhere", latitude=35)
    shown = estate.client("viewer").get("/map/").context
    assert [(site.name, *position) for site, *position in shown["placed"]] == [
        ("Middle", "36.250000", "138.000000"),
        ("Own", "35.500000", "139.250000"),
    ]
    assert [site.name for site in shown["unplaced"]] == ["Nowhere"]


def test_only_the_map_may_load_tiles_and_only_when_they_are_set(estate, settings):
    def policy(url):
        return re.search("img-src ([^;]*)", client.get(url)["Content-Security-Policy"])[1].split()

    client = estate.client("viewer")
    assert sorted(policy("/map/")) == ["'self'", "data:"]
    settings.KARTE_MAP_TILES = "https://{s}.tiles.invalid/{z}/{x}/{y}.png"
    assert set(policy("/map/")) - set(policy("/sites/")) == {"https://*.tiles.invalid"}


def test_gsi_tiles_come_with_their_credit_for_an_owner_who_chooses_them(estate):
    other = Estate("South office")
    for each in (estate, other):
        each.site(latitude=36.65, longitude=138.19)
    update_organisation(estate.actor, {"gsi_tiles": True})
    viewer, host = estate.client("viewer"), "https://cyberjapandata.gsi.go.jp"
    page = viewer.get("/map/")
    assert host in page["Content-Security-Policy"]
    assert f'data-tiles="{host}/xyz/pale/' in page.text
    assert "Source: GSI Tiles" in page.text
    for untouched in (viewer.get("/sites/"), other.client("viewer").get("/map/")):
        assert "gsi.go.jp" not in untouched["Content-Security-Policy"] + untouched.text


@pytest.mark.parametrize(
    ("place", "jis_codes"),
    [((36.65, 138.19), [20]), ((43.06, 141.35), [1]), ((26.34, 127.8), [47]), ((38, 135), [])],
    ids=["Nagano", "Sapporo", "Okinawa", "at sea"],
)
def test_a_place_lies_within_the_outline_of_its_prefecture(place, jis_codes):
    def encloses(ring):
        north, east = place
        edges = [(a, b) for a, b in pairwise(ring) if (a[0] > north) != (b[0] > north)]
        return (
            sum(a[1] + (north - a[0]) * (b[1] - a[1]) / (b[0] - a[0]) > east for a, b in edges) % 2
        )

    assert [n for n, ring in enumerate(prefecture_outlines(), 1) if encloses(ring)] == jis_codes
