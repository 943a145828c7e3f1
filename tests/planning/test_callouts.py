import math
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.sites import retire_site
from inspections.models import Inspection
from inspections.planning.area import Area, distance_km
from inspections.planning.demo import add_planning
from inspections.planning.models import BandTable, Callout
from inspections.planning.progress import site_progress
from inspections.planning.writes.callouts import call_out
from inspections.writes.entries import Entry, mark_clean, save_entries
from inspections.writes.inspections import discard_draft, submit_inspection
from tests.estate import Estate
from tests.planning.faces import grid, queries_of

QUAKE = {"name": "New Year quake", "opened_on": date(2024, 1, 2)}
NEW = "/callouts/new/"


@pytest.fixture
def sites(estate):
    made = [
        estate.site("A", route="国道8号", address="石川県輪島市", latitude=37.0, longitude=137),
        estate.site("B", route="国道８号", address="石川県珠洲市", latitude=37.1, longitude=137),
        estate.site("C", route="国道18号", address="長野県長野市", latitude=36.0, longitude=138),
        estate.site("D"),
    ]
    for site in made:
        grid(estate, 1, 3, site)
    return made


def draft_of(site):
    return Inspection.objects.get(site=site)


def test_distance_is_along_a_great_circle():
    assert distance_km((0, 0), (90, 0)) == pytest.approx(math.pi / 2 * 6371, abs=0.1)
    assert distance_km((60, 179.5), (60, -179.5)) == pytest.approx(111.195 / 2, abs=0.01)


@pytest.mark.parametrize(
    ("radius_km", "count"), [(111.1, 0), (math.radians(6371.0088), 1), (111.3, 1)]
)
def test_a_site_on_the_circle_is_inside(radius_km, count):
    assert (
        len(Area(centre=(1, 0), radius_km=radius_km).find([Site(latitude=0, longitude=0)])) == count
    )


def test_sites_are_found_by_route_address_and_distance(estate, sites):
    client = estate.client("manager")
    estate.site("Without anchors")

    def found(**query):
        response = client.get(NEW, query)
        ticked = response.context["ticked"]
        listed = [each.site for each in response.context["found"]]
        return "".join(site.name if str(site.pk) in ticked else "?" for site in listed)

    assert found(route="") == "ABCD"
    assert found(route="国道８号") == "AB?"
    assert found(address="珠洲、長野市") == "BC?"
    assert found(around=sites[1].pk, radius_km=12) == "BA?"
    assert found(latitude=37, longitude=137, radius_km=11) == "A?"
    assert found(route="国道18号", address="石川") == "?"


@pytest.mark.parametrize(
    "query",
    [
        {"radius_km": 5},
        {"latitude": 0, "longitude": 0},
        {"latitude": 37, "radius_km": 5},
        {"latitude": 137, "longitude": 37, "radius_km": 5},
        {"latitude": 37, "longitude": 137, "radius_km": "nan"},
    ],
)
def test_half_an_area_is_an_error_and_lists_nothing(estate, query):
    response = estate.client("manager").get(NEW, query)
    assert response.context["area"].errors
    assert response.context["found"] is None


def test_each_ticked_site_gets_one_draft_however_often_it_is_sent(estate, sites):
    client = estate.client("manager")
    for chosen in (sites[:2], sites[:2]):
        client.post(f"{NEW}?route=", QUAKE | {"sites": [site.pk for site in chosen]})
    callout = Callout.objects.get()
    client.post(f"{callout.get_absolute_url()}add/?route=", {"sites": [sites[1].pk, sites[2].pk]})
    drafts = Inspection.objects.order_by("pk").values_list("site__name", "kind", "status")
    assert list(drafts) == [(name, "disaster", "draft") for name in "ABC"]
    assert draft_of(sites[2]).inspected_on == QUAKE["opened_on"]
    assert callout.called_sites.count() == 3


def test_a_refusal_opens_nothing(estate, sites):
    client = estate.client("manager")
    assert "at least one site" in client.post(f"{NEW}?route=", QUAKE).text
    with pytest.raises(Refusal, match="future"):
        call_out(estate.actor, sites, QUAKE | {"opened_on": date(2999, 1, 1)})
    with pytest.raises(PermissionDenied):
        call_out(Estate("South office").actor, sites, QUAKE)
    with pytest.raises(PermissionDenied):
        call_out(estate.acting("inspector"), sites, QUAKE)
    retire_site(estate.actor, sites[3], date(2023, 1, 1), "Removed")
    with pytest.raises(Refusal, match="D: This site is retired"):
        call_out(estate.actor, list(Site.objects.all()), QUAKE)
    assert (Inspection.objects.count(), Callout.objects.count()) == (0, 0)


def test_the_home_page_shows_progress_until_every_site_is_submitted(estate, sites):
    call_out(estate.actor, sites[:2], QUAKE)
    client = estate.client("viewer")
    contractor = estate.client("inspector", limited_to_sites=True, sites=[sites[1], sites[2]])
    for done, site in enumerate(sites[:2]):
        assert f"{done} of 2 sites submitted" in client.get("/").text
        assert "0 of 1 sites submitted" in contractor.get("/").text
        mark_clean(estate.actor, draft_of(site), list(site.anchors.all()))
        submit_inspection(estate.actor, draft_of(site))
    assert "sites submitted" not in client.get("/").text
    assert "2 of 2 sites submitted" in client.get("/callouts/").text


def test_a_discarded_draft_stays_to_do_until_reopened_or_closed(estate, sites):
    url, client = (
        call_out(estate.actor, sites[:1], QUAKE).get_absolute_url(),
        estate.client("manager"),
    )
    discard_draft(estate.actor, draft_of(sites[0]))
    assert "0 of 1 sites submitted" in client.get("/").text
    assert "The draft was discarded" in client.get(url).text
    for _twice in range(2):
        assert (
            client.post(f"{url}sites/{sites[0].pk}/").url == draft_of(sites[0]).get_absolute_url()
        )
    client.post(f"{url}close/", {"reason": "The road is gone"})
    assert "sites submitted" not in client.get("/").text
    assert draft_of(sites[0]).is_draft


def test_a_site_with_an_urgent_draft_comes_first_and_the_unreached_are_not_seen(estate, sites):
    callout = call_out(estate.actor, sites, QUAKE)
    from_afar = {"part": "cap", "state": "none"}
    broken, far, _ = sites[2].anchors.order_by("pk")
    entries = [
        Entry(draft_of(sites[2]), broken, [{"part": "tendon", "state": "broken"}]),
        Entry(draft_of(sites[2]), far, [{"state": "unreachable", "note": "Rockfall"}, from_afar]),
    ]
    save_entries(estate.actor, entries)
    first, *others = site_progress(estate.actor, callout)
    assert (first.called.site, first.seen, first.unreached, first.urgent) == (sites[2], 1, 1, 1)
    assert [row[1:] for row in others] == [(0, 0, 0)] * 3


def test_queries_do_not_grow_with_the_sites(estate, sites):
    client = estate.client("manager")
    counts = [
        [
            queries_of(client, url)
            for url in ("/", call_out(estate.actor, some, QUAKE).get_absolute_url())
        ]
        for some in (sites[:1], sites)
    ]
    assert counts[0] == counts[1]


def test_the_demo_gets_bands_and_a_callout_of_drafts(estate, sites):
    add_planning(estate.actor)
    assert len(BandTable.objects.get().bands) == 6
    assert site_progress(estate.actor, Callout.objects.get())[0].seen == 3
    assert not Inspection.objects.exclude(status="draft").exists()
