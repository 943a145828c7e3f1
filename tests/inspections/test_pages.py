from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.writes.anchors import create_grid
from inspections.documents.reports import site_report
from inspections.figures.face_map import face_map
from inspections.models import Finding, Inspection, SiteRating
from inspections.site_summary import anchors_in_service
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import open_inspection
from tests.estate import USUAL_ANCHOR

DAY = date(2020, 6, 1)


def listed(estate, query):
    page = estate.client("viewer").get(f"/anchors/?{query}").context["listing"].page
    return [each.number for each in page]


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ("condition=urgent", ["2-2", "4-4"]),
        ("stage=I&sort=force", ["4-5", "4-2"]),
        ("stage=I&sort=-force", ["4-2", "4-5"]),
        ("action=replace_grease", ["1-1", "1-3"]),
        ("q=湧水", ["1-3"]),
        ("q=汐見+００３", ["003"]),
        ("q=%25", []),
        ("head=C&condition=action", ["3-7"]),
        ("condition=fine", []),
    ],
)
def test_the_anchor_list_searches_filters_and_sorts(samples, query, numbers):
    assert listed(samples, query) == numbers


def test_an_unknown_sort_or_page_falls_back(samples):
    assert listed(samples, "sort=password&page=99")[:2] == ["1-1", "1-2"]


def test_the_home_page_puts_trouble_first(samples):
    context = samples.client("manager").get("/").context
    assert dict(context["counts"]) == {
        "urgent": 2,
        "action": 6,
        "monitor": 3,
        "sound": 29,
        "unknown": 6,
    }
    assert next(iter(context["overdue"])).name == "汐見岸壁"


def test_the_karte_says_how_far_to_turn_the_nut(samples):
    # (521 − 448.1) kN × 9 m / (394.8 × 0.195) = 8.52 mm; to 440 kN, 9.47 mm.
    client, url = samples.client("viewer"), samples.find("4-3").get_absolute_url()
    assert "Loosen by 8.5 mm · By the nut" in client.get(url).text
    assert "Loosen by 9.5 mm" in client.get(f"{url}?target=440").text


def test_the_face_has_row_one_at_the_bottom_and_loses_no_anchor(estate):
    for number, row, column in (("a", 1, 1), ("b", 2, 900), ("c", 1, 1), ("d", None, 3)):
        estate.anchor(number, row=row, column=column)
    face = face_map(anchors_in_service(estate.site()), "condition")
    low, high = face.panels[0].cells
    assert (low.label, high.label, low.y > high.y, low.x < high.x) == ("a", "b", True, True)
    assert face.panels[0].width < 300
    assert [cell.label for cell in face.unplaced[0].cells] == ["c", "d"]


@pytest.mark.parametrize(("force", "text"), [(399.9, "0.99"), (400, "1.00"), (0, "0.00")])
def test_a_force_just_short_of_design_does_not_read_as_one(estate, force, text):
    estate.inspect(estate.anchor(row=1, column=1), DAY, force=force)
    assert face_map(anchors_in_service(estate.site()), "ratio").panels[0].cells[0].mark.text == text


def test_a_site_with_an_uninspected_anchor_is_not_proposed_as_sound(estate):
    estate.inspect(estate.anchor("1"), DAY, "none")
    assert estate.site().status.proposed_grade == "sound"
    estate.anchor("2")
    assert estate.site().status.proposed_grade is None


def test_a_grade_other_than_the_proposal_needs_a_reason(samples):
    client, url = samples.client("manager"), f"/sites/{samples.site('桜沢のり面').pk}/grade/"
    assert "Say why" in client.post(url, {"grade": "monitor"}).text
    client.post(url, {"grade": "urgent"})
    assert SiteRating.objects.get().confirmed_by.role == "manager"


def add_site(estate, name, columns):
    site = estate.site(name)
    anchors = create_grid(
        estate.actor, site, range(1, 2), range(1, columns + 1), "", USUAL_ANCHOR
    ).anchors
    inspection = open_inspection(estate.actor, site, {"inspected_on": DAY}, "submitted")
    found = [{"part": "grease", "state": "black"}], [{"liftoff_force_kn": 548}]
    save_entries(estate.actor, [Entry(inspection, each, *found) for each in anchors])
    return site


def queries(action):
    with CaptureQueriesContext(connection) as captured:
        action()
    return len(captured)


def test_the_number_of_queries_does_not_grow_with_the_rows(estate):
    client = estate.client("owner")

    def counts(site):
        inspection = Inspection.objects.get(site=site)
        urls = [
            "/",
            "/sites/",
            "/anchors/",
            "/inspections/",
            "/schedule/",
            "/history/",
            "/notices/",
        ]
        urls += [each.get_absolute_url() for each in (site, site.anchors.first(), inspection)]
        urls += [f"/export/{kind}.csv" for kind in ("anchors", "findings", "liftoffs")]
        report = queries(lambda: site_report(type(site).objects.get(pk=site.pk)))
        return [report, *(queries(lambda url=url: client.get(url)) for url in urls)]

    few = counts(add_site(estate, "Small", 2))
    add_site(estate, "Another", 2)
    assert counts(add_site(estate, "Large", 20)) == few


def test_writing_many_rows_takes_no_more_queries_than_a_few(estate):
    assert queries(lambda: add_site(estate, "Large", 20)) == queries(
        lambda: add_site(estate, "Small", 2)
    )


def test_a_long_list_is_counted_only_a_little_beyond_its_page(samples, monkeypatch):
    monkeypatch.setattr("anchors_mgmt.ui.lists.COUNTED_AHEAD", 60)
    add_site(samples, "Long", 60)
    client = samples.client("viewer")
    assert "1–50 of 60+" in client.get("/anchors/").text
    assert "51–100 of 106<" in client.get("/anchors/?page=2").text


@pytest.mark.parametrize(
    ("columns", "query", "said"),
    [
        (49, "q=Long", "1–49 of 49<"),
        (50, "q=Long", "1–50 of 50<"),
        (51, "q=Long", "1–50 of 51+"),
        (51, "q=Long&page=2", "51–51 of 51<"),
        (51, "q=Long&page=3", "51–51 of 51<"),
    ],
)
def test_a_page_knows_whether_rows_follow_it(estate, columns, query, said):
    add_site(estate, "Long", columns)
    assert said in estate.client("viewer").get(f"/anchors/?{query}").text


def test_the_menu_follows_the_role_the_language_and_the_page(estate):
    owner, viewer = estate.client("owner"), estate.client("viewer")
    assert 'href="/members/"' in owner.get("/sites/").text
    page = viewer.get("/sites/").text
    assert 'href="/members/"' not in page
    assert 'href="/costs/"' not in page
    assert 'active" href="/sites/">Sites' in page
    assert 'active" href="/anchors/">Anchors' in viewer.get("/anchors/").text
    viewer.post("/language/", {"language": "ja"})
    assert 'active" href="/anchors/">アンカー' in viewer.get("/anchors/").text


def test_a_question_built_once_is_asked_of_each_record_in_turn(estate):
    seen, unseen = estate.anchor("1"), estate.anchor("2")
    estate.inspect(seen, date(2024, 5, 1), "cap:rust")
    asked = [(seen, "rust"), (unseen, "rust"), (seen, "broken")]
    answers = [any_stored(Finding, anchor=anchor, state=state) for anchor, state in asked]
    assert answers == [True, False, False]
