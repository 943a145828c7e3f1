from datetime import date
from html.parser import HTMLParser

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.calculators.writes import save_sheet
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import run_job
from anchors_mgmt.refusal import Refusal
from calc_core import CATALOGUE
from tests.estate import Estate, pdf_text

pytestmark = pytest.mark.django_db

URL = "/calculations/jack-limit/"
# 0.9 × 624 = 561.6 kN governs.
TYPED = {
    "spec": "EHD5-4H",
    "bond_length_m": "6",
    "bond_diameter_mm": "90",
    "ground_friction_mpa": "0.6",
}
VALUES = CATALOGUE["jack-limit"].example


class Posted(HTMLParser):
    """What a browser would send from a page's form."""

    def __init__(self, response):
        super().__init__()
        self.data, self._select = {}, None
        self.feed(response.text[response.text.index('<form class="calculator"') :])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input":
            self.data[given["name"]] = given.get("value") or ""
        elif tag == "select":
            self._select = given.get("name")
        elif tag == "option" and "selected" in given:
            self.data[self._select] = given["value"] or ""


def printed(response):
    job = Job.objects.latest("pk")
    assert response.url == job.get_absolute_url()
    run_job(job.pk)
    job.refresh_from_db()
    return pdf_text(job.output.read())


def test_the_live_result_is_a_fragment_and_bad_input_gives_none(estate):
    client = estate.client("viewer")
    good = client.post(URL, TYPED | {"_action": "live"}).text
    assert "561.6 kN" in good
    assert "<form" not in good
    bad = client.post(URL, TYPED | {"_action": "live", "bond_length_m": "-6"}).text
    assert "561.6" not in bad
    assert 'data-about="bond_length_m">Input should be greater than 0' in bad


def test_an_example_says_whether_it_is_published(estate):
    client = estate.client("viewer")
    assert "These values are made up" in client.post(URL, {"_action": "example"}).text
    page = client.post("/calculations/lcc/", {"_action": "example"}).text
    assert "printed in KJS table 4.13.13" in page


def test_from_a_karte_the_form_starts_with_the_anchor_and_saves_to_it(estate):
    anchor, client = estate.anchor("A-1"), estate.client("inspector")
    estate.inspect(anchor, date(2020, 5, 1), force=330)
    query = f"anchor={anchor.pk}&amp;liftoff_force_kn=330.0&amp;current_force_kn=330.0"
    assert query in client.get(anchor.get_absolute_url()).text
    url = f"/calculations/retension/?{query.replace('&amp;', '&')}"
    form = Posted(client.get(url)).data
    saved = client.post(url, form | {"_action": "save", "target_force_kn": "400"})
    sheet = SavedSheet.objects.get(anchor=anchor)
    assert saved.url == sheet.get_absolute_url()
    assert sheet.outputs["travel_mm"] == pytest.approx(70 * 7.5 / (394.8 * 0.195))
    for place in (anchor, anchor.site):
        assert saved.url in client.get(place.get_absolute_url()).text
    again = Posted(client.get(f"/calculations/retension/?sheet={sheet.pk}")).data
    assert (again["target_force_kn"], again["sheet-anchor"]) == ("400", "A-1")


def test_saving_needs_a_result_a_place_in_sight_and_an_inspector(estate):
    site, foreign = estate.anchor().site, Estate("South").site()
    save, client = TYPED | {"_action": "save"}, estate.client("inspector")
    for change, cause in [
        ({}, "Choose the site"),
        ({"sheet-site": foreign.pk}, "Select a valid choice"),
        ({"sheet-site": site.pk, "sheet-anchor": "9"}, "no anchor of this number"),
        ({"sheet-site": site.pk, "spec": ""}, "Field required"),
    ]:
        page = client.post(URL, save | change)
        assert cause in page.text
        assert Posted(page).data["bond_length_m"] == "6"
    assert estate.client("viewer").post(URL, save | {"sheet-site": site.pk}).status_code == 403
    for query in (f"site={foreign.pk}", "anchor=x", "sheet=" + "9" * 30):
        assert client.get(f"{URL}?{query}").status_code == 404
    with pytest.raises(PermissionDenied):
        save_sheet(estate.actor, foreign, "jack-limit", VALUES)
    with pytest.raises(Refusal, match="bond_length_m"):
        save_sheet(estate.actor, site, "jack-limit", {"spec": "EHD5-4H"})
    assert not SavedSheet.objects.exists()


def test_a_saved_sheet_and_its_pdf_do_not_follow_a_changed_formula(estate, monkeypatch):
    sheet = save_sheet(estate.actor, estate.anchor(), "jack-limit", VALUES, "Before the survey")
    monkeypatch.setattr("calc_core.maintenance.jack_limit.PULLOUT_SAFETY_FACTOR", 5)
    client = estate.client("viewer")
    assert "203.575" in client.post(URL, TYPED).text
    assert "203.575" not in client.get(sheet.get_absolute_url()).text
    text = printed(client.post(f"{sheet.get_absolute_url()}report/"))
    assert "Cherryslope1Beforethesurvey" in text
    assert "203.575" not in text


def test_a_viewer_prints_without_saving(estate):
    text = printed(estate.client("viewer").post(URL, TYPED | {"_action": "pdf"}))
    assert "Highestjackload561.6kN" in text
    assert not SavedSheet.objects.exists()


def test_the_history_keeps_the_inputs_of_a_removed_sheet(estate):
    sheet = save_sheet(estate.actor, estate.site(), "jack-limit", VALUES)
    client = estate.client("manager")
    client.post(f"{sheet.get_absolute_url()}remove/")
    assert not SavedSheet.objects.exists()
    assert (
        Change.objects.filter(model="calculators.savedsheet").latest("pk").before["inputs"]
        == VALUES
    )
    assert "bond_length_m: 6" in client.get("/history/").text


def test_lists_of_sheets_take_no_more_queries_as_they_grow(estate):
    client, counts = estate.client("viewer"), []
    for number in range(3):
        save_sheet(estate.actor, estate.anchor(str(number)), "jack-limit", VALUES)
        with CaptureQueriesContext(connection) as queries:
            client.get("/calculations/")
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_the_checks_not_met_are_named_before_the_working(estate):
    typed = TYPED | {"design_force_kn": "700", "_action": "live"}
    page = estate.client("viewer").post("/calculations/bond-length/", typed).text
    # 2.5 × 700 / (π × 90 × 0.6) = 10.3 m, rounded up.
    assert "(10.5 m &gt; 10 m)" in page[: page.index("Working")]
