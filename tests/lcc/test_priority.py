from datetime import date

import pytest

from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.sites import retire_site
from inspections.exchange.kinds import import_file
from lcc.priority import rank_sites
from lcc.reports import priority
from tests.estate import Estate
from tests.routes.world import token_header

CONSEQUENCE = ("traffic_per_day", "emergency_route", "detour", "below")


def consequences(estate):
    return list(estate.organisation.sites.order_by("name").values_list(*CONSEQUENCE))


@pytest.mark.parametrize(("file_format", "language"), [("csv", "en"), ("xlsx", "ja")])
def test_consequence_is_read_in_an_owners_words_and_exported_whole(estate, file_format, language):
    text = (
        "箇所名,交通量,緊急輸送道路,代替路の有無,保全対象\n"
        'A,"12,400",第１次,無,人家\nB,0,指定なし,有,なし\nC,不明,二次,,鉄道\n'
    )
    assert estate.import_text("sites", text).problems == []
    expected = [
        (12400, "first", "none", "homes"),
        (0, "none", "available", "nothing"),
        (None, "second", "", "railway"),
    ]
    assert consequences(estate) == expected
    client = estate.client("manager", language=language)
    exported = client.get(f"/export/sites.{file_format}").getvalue()
    elsewhere = Estate("South")
    assert import_file(elsewhere.actor, "sites", exported).problems == []
    assert consequences(elsewhere) == expected


def test_a_word_not_understood_is_kept_and_is_never_harmless(estate):
    site = estate.site("A", below="nothing")
    [warning] = estate.import_text("sites", "箇所名,保全対象\nA,人家5戸\n").warnings
    site.refresh_from_db()
    assert (site.below, site.remarks, "人家5戸" in warning) == ("", "保全対象: 人家5戸", True)


def test_consequence_is_written_by_form_and_by_api(estate):
    site, client = estate.site(), estate.client("manager")
    typed = {"name": site.name, "interval_years": 5, "version": site.version, "below": "homes"}
    assert client.post(f"/sites/{site.pk}/edit/", typed).status_code == 302
    changes = {"traffic_per_day": 900, "detour": "long"}
    path, headers = f"/api/v1/sites/{site.pk}/", token_header(client)
    answer = client.patch(path, changes, "application/json", headers=headers).json()
    assert [answer[name] for name in CONSEQUENCE] == [900, None, "long", "homes"]


def test_sites_in_service_are_ranked_from_the_register(estate, django_assert_num_queries):
    quiet = {"traffic_per_day": 0, "emergency_route": "none", "detour": "available"}
    old = estate.site("Old", **quiet, below="nothing")
    years = {"1": date(1985, 1, 1), "2": None, "3": date(2010, 1, 1), "4": date(1985, 1, 1)}
    for number, on in years.items():
        mark = "modern" if number == "4" else ""
        anchor = estate.anchor(number, old, installed_on=on, old_type_mark=mark)
        estate.inspect(anchor, date(2020, 1, 1), "none")
    estate.inspect(estate.anchor("5", estate.site("Broken")), date(2020, 1, 1), force=600)
    estate.site("Empty")
    retire_site(estate.actor, estate.anchor("6", estate.site("Gone")).site, date(2021, 1, 1), "x")
    Estate("South").anchor()

    sites = Site.objects.seen_by(estate.actor)
    with django_assert_num_queries(2):
        ranking = rank_sites(sites)
    assert [(each.name, list(each.points.values())) for each in ranking.sites] == [
        ("Broken", [40, 5, 0, 30]),
        ("Empty", [20, 5, 10, 30]),
        ("Old", [0, 5, 5, 0]),
    ]
    assert priority.sections(ranking)[0].table.rows[2] == (
        *(3, "Old", "Sound", "state of the slope, anchor type"),
        *("0.0", "5.0", "5.0", "0.0", "10.0", "Same rank"),
    )
