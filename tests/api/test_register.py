from datetime import date

import pytest

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import create_grid
from tests.api.caller import Caller, places
from tests.estate import Estate, assert_matches_expected


def test_anchors_say_all_that_the_export_says(samples, api):
    samples.import_text("anchors", "site,number,installed_on,Lot\nOld,1,1985,7")
    listed = {(each["site"], each["number"]): each for each in api.get("anchors/")["results"]}
    for exported in samples.export():
        shown = listed[exported["site"], exported["number"]]
        assert {key: shown[key] for key in exported} == exported
    old = listed.pop(("Old", "1"))
    assert api.get(f"anchors/{old['id']}/") == old
    assert_matches_expected(listed.values())


def test_filters_narrow_the_list_and_a_wrong_one_is_refused(estate, api):
    site = estate.site("North", code="N-1")
    estate.inspect(estate.anchor("A-1", site), date(2020, 5, 1), force=520)
    estate.inspect(estate.anchor("A-2", site), date(2024, 5, 1), "none")
    estate.anchor("B-1", retired_on=date(2020, 1, 1))
    for query, numbers in {
        "site=North": ["A-1", "A-2"],
        "site=ｎ－１": ["A-1", "A-2"],
        f"site={site.pk}": ["A-1", "A-2"],
        f"site_id={site.pk}&number=a-2": ["A-2"],
        "site=Nowhere": [],
        "stage=III": ["A-1"],
        "action=reduce_force": ["A-1"],
        "condition=sound&condition=unknown": ["A-2", "B-1"],
        "service=retired": ["B-1"],
        "q=cherry": ["B-1"],
    }.items():
        assert api.listed(f"anchors/?{query}", "number") == numbers, query
    assert api.listed("sites/?having=sound", "name") == ["North"]
    for name, value in (("conditon", "urgent"), ("condition", "bad"), ("site_id", 10**30)):
        assert places(api.get(f"anchors/?{name}={value}", 400)) == [(None, name)]


def test_pages_hold_up_to_a_thousand(estate, api, django_assert_num_queries):
    create_grid(estate.actor, estate.site(), range(7), range(143), "", {})
    assert len(api.listed("anchors/")) == 100
    with django_assert_num_queries(5):
        first = api.get("anchors/?page_size=1001")
    last = api.get(first["next"].partition("/api/v1/")[2])
    assert (first["count"], len(first["results"]), last["next"]) == (1001, 1000, None)
    assert len({each["id"] for each in first["results"] + last["results"]}) == 1001
    api.get("anchors/?page_size=0", 400)
    api.get("anchors/?page=12", 404)


def test_a_site_is_named_by_id_name_or_code(estate, api):
    site = api.post("sites/", {"name": "North", "code": "N1", "reminded_ids": [api.member.pk]})
    assert (site["route"], site["reminded_ids"]) == (None, [api.member.pk])
    ways = [{"site": site["id"]}, {"site": "north"}, {"site": "N1"}, {"site_id": site["id"]}]
    made = api.post("anchors/", [way | {"number": str(n)} for n, way in enumerate(ways)])
    assert [(each["site"], each["condition"]) for each in made] == [("North", "unknown")] * 4
    assert api.get(f"sites/{site['id']}/")["counts"]["unknown"] == 4
    assert Change.objects.filter(route="api", member=api.member).count() == 5

    foreign, own = Estate("South office").site("Far"), estate.site()
    wrong = [{"site": foreign.pk}, {"site": "Far"}, {"site_id": foreign.pk}, {}]
    wrong.append({"site": "North", "site_id": own.pk})
    refused = api.post("anchors/", [way | {"number": "9"} for way in wrong], 400)
    assert places(refused) == [(0, "site"), (1, "site"), (2, "site_id"), (3, "site"), (4, "site")]


def test_an_array_is_stored_wholly_or_not_at_all(estate, api):
    estate.anchor("1")
    anchors = [{"number": "2"}, {"number": "1"}, {"number": "3", "design_force_kn": 0}]
    refused = api.post("anchors/", [each | {"site": "Cherry slope"} for each in anchors], 400)
    assert places(refused) == [(1, "number"), (2, "design_force_kn")]
    assert "[1] number: This site already has an anchor 1." in refused["detail"]
    refused = api.post("sites/", [{"name": "A"}, {"name": "a"}, {"name": "B"}, {"name": "B"}], 400)
    assert places(refused) == [(1, "name"), (3, "name")]
    assert (Anchor.objects.count(), Site.objects.count()) == (1, 1)


def test_a_bulk_write_makes_no_query_for_each_anchor(estate, api, django_assert_max_num_queries):
    anchors = [{"site_id": estate.site().pk, "number": str(n)} for n in range(100)]
    with django_assert_max_num_queries(50):
        made = api.post("anchors/", anchors)
    with django_assert_max_num_queries(50):
        changed = api.patch("anchors/", [each | {"remarks": "Seen"} for each in made])
    assert changed == [each | {"remarks": "Seen", "version": 2} for each in made]


def test_a_stale_edit_is_a_conflict(estate, api):
    one, two = (estate.anchor(number).pk for number in "12")
    assert api.patch(f"anchors/{one}/", {"remarks": "Mine", "version": 1})["version"] == 2
    api.patch(f"anchors/{one}/", {"remarks": "Theirs", "version": 1}, 409)
    edits = [{"id": pk, "remarks": "Theirs", "version": 1} for pk in (two, one)]
    assert places(api.patch("anchors/", edits, 409)) == [(1, None)]
    assert api.listed("anchors/", "remarks") == ["Mine", None]
    api.patch(f"sites/{estate.site().pk}/", {"route": "R1", "version": 7}, 409)


def test_a_bulk_edit_names_each_record_once_and_only_ones_own(estate, api):
    own, foreign = estate.anchor().pk, Estate("South office").anchor().pk
    edits = [{"id": own}, {"id": own}, {"id": foreign}, {}, {"id": [own]}]
    assert places(api.patch("anchors/", edits, 400)) == [(index, "id") for index in (1, 2, 3, 4)]


def test_an_edit_changes_only_what_it_names(estate, api):
    path = f"anchors/{estate.anchor(installed_precision='year', remarks='Old').pk}/"
    before = api.get(path)
    assert api.patch(path, before) == before
    after = api.patch(path, {"remarks": None, "installed_on": "2010-03-19", "row": 0})
    changed = {key: value for key, value in after.items() if value != before[key]}
    assert changed.items() >= {"remarks": None, "installed_precision": "day", "row": 0}.items()
    assert after["design_force_kn"] == 400
    assert places(api.patch(path, {"site": estate.site("Other").pk}, 400)) == [(None, "site")]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('{"design_force": 400}', "design_force: There is no such key."),
        ('{"design_force_kn": true}', "design_force_kn: A valid number"),
        ('{"design_force_kn": NaN}', "finite"),
        ('{"design_force_kn": 1e999}', "finite"),
        ('{"installed_on": "2023-02-29"}', "installed_on: Date has wrong format"),
        ('{"extra": {"a\\u0000": "b"}}', "null character"),
        ('{"remarks": "\\ud800"}', "surrogate"),
        pytest.param("[" * 50 + "]" * 50, "nested too deeply", id="deep"),
        pytest.param("[" * 5000, "not JSON", id="deeper"),
        (b"\x82\xa0", "not JSON"),
        ("null", "may not be null"),
    ],
)
def test_a_bad_body_is_refused_with_its_cause(estate, api, body, cause):
    assert cause in api.patch(f"anchors/{estate.anchor().pk}/", body, 400)["detail"]


def test_a_new_spec_and_a_new_head_reach_the_assessment(estate, api):
    anchor = estate.anchor(spec="Own-1")
    estate.inspect(anchor, date(2020, 5, 1), force=450)
    assert api.listed("anchors/", "stage") == [None]
    spec = api.post("specs/", {"name": "Own-1", "ultimate_kn": 732, "yield_kn": 624})
    assert api.listed("anchors/", "stage") == ["II"]
    assert places(api.patch(f"specs/{spec['id']}/", {"name": "Own-2"}, 400)) == [(None, "name")]
    api.post("heads/", {"code": "X", "inside_visible": "no", "seal": "back", "fixing": "nut"})
    change = {"anchor_id": anchor.pk, "head": "X", "changed_on": "2021-05-01"}
    assert api.post("head-changes/", change)["previous"] == "G"
    assert api.listed("anchors/", "head") == ["X"]


def test_only_the_latest_change_of_head_is_taken_back_and_with_a_reason(estate, api):
    anchor = estate.anchor()
    first, second = (
        api.post("head-changes/", {"anchor_id": anchor.pk, "head": head, "changed_on": day})["id"]
        for head, day in (("C", "2020-01-01"), ("G", "2021-01-01"))
    )
    api.post(f"head-changes/{first}/take-back/", {"why": "Wrong anchor"}, 400)
    assert places(api.post(f"head-changes/{second}/take-back/", {}, 400)) == [(None, "why")]
    api.post(f"head-changes/{second}/take-back/", {"why": "Wrong anchor"}, 204)
    assert (api.listed("anchors/", "head"), api.listed("head-changes/")) == (["C"], [first])
    assert api.listed("history/?model=register.headchange", "reason")[-1] == "Wrong anchor"


def test_retiring_a_site_retires_its_anchors_with_the_reason(estate, api):
    path = f"sites/{estate.anchor().site_id}/"
    assert places(api.patch(path, {"retired_on": "2024-01-01"}, 400)) == [(None, "retired_on")]
    api.post(f"{path}retire/", {"retired_on": "2024-01-01", "reason": "Cut away"}, 200)
    assert api.listed("anchors/", "retired_on") == ["2024-01-01"]
    assert api.listed("history/?route=api", "reason") == ["Cut away"] * 2


def test_members_are_invited_only_once_all_are_stored(estate, worker, mailoutbox):
    api, site = Caller(estate, "owner"), estate.site()
    new = {"email": "New@roads.example", "role": "inspector", "limited_to_sites": True}
    with worker():
        assert places(api.post("members/", [new, new], 400)) == [(1, "email")]
        assert api.post("members/", new | {"site_ids": [site.pk]})["site_ids"] == [site.pk]
    assert [mail.to for mail in mailoutbox] == [["new@roads.example"]]
    assert "one owner" in api.patch(f"members/{api.member.pk}/", {"role": "viewer"}, 400)["detail"]


def test_a_member_cannot_raise_their_own_role(estate):
    me = Caller(estate, "viewer").patch("me/", {"name": "Viewer", "role": "owner"})
    assert (me["name"], me["role"]) == ("Viewer", "viewer")


def test_the_count_of_all_anchors_includes_the_retired_and_only_those_in_sight(estate, api):
    first, hidden = estate.anchor("1"), estate.site("Hidden")
    estate.anchor("2", retired_on=date(2020, 1, 1))
    estate.anchor("3", hidden)
    estate.anchor("4", hidden, retired_on=date(2020, 1, 1))
    Estate("South office").anchor()
    limited = Caller(estate, "viewer", limited_to_sites=True, sites=[first.site])
    pages = [each.get("anchors/") for each in (api, limited)]
    assert [(each["count"], len(each["results"])) for each in pages] == [(4, 4), (2, 2)]


@pytest.mark.parametrize(
    ("since", "status"),
    [("2020-01-01T00:00:00%2B20:33", 200), ("0001-01-01T00:00:00%2B09:00", 400)],
)
def test_a_moment_may_have_any_offset_that_leaves_it_in_the_calendar(api, since, status):
    assert api.get(f"load-cell-readings/?since={since}", status)
