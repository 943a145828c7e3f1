"""An inspection's report says how things stood on its day."""

import io
from datetime import date

import pytest
from django.utils import translation
from pypdf import PdfReader

from anchors_mgmt.accounts.writes import update_organisation
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import retire_anchor
from inspections.diagnosis import slope_rows
from inspections.filing.changes import changes_since_last_time
from inspections.filing.documents import drafted_opinion, inspection_report
from inspections.filing.faces import face_sheet
from inspections.filing.ledger import photo_ledger
from inspections.filing.writes import save_report
from inspections.models import Assessment
from inspections.planning.past import anchors_on
from inspections.writes.inspections import open_inspection, submit_inspection
from inspections.writes.photos import add_photo
from inspections.writes.ratings import confirm_grade
from inspections.writes.site_actions import close_site_actions
from inspections.writes.slope_findings import add_slope_photo, save_slope_finding
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed, jack_readings, pdf_text, picture
from tests.inspections.faces import build_face, diagnosis_of, measure

BEFORE, BETWEEN, DAY, LATER = date(2019, 5, 7), date(2021, 5, 1), date(2024, 5, 1), date(2024, 9, 2)


def squeezed(text):
    return "".join(text.split())


@pytest.fixture
def site(estate):
    """Of five anchors three are seen on the day, and much happens afterwards."""
    broken, tested, repaired, unreached, retired = (
        estate.anchor(f"A{column}", row=1, column=column) for column in range(1, 6)
    )
    first = estate.inspect(broken, BEFORE, "none")
    add_photo(estate.actor, first, broken, "then.jpg", picture((40, 30)))
    estate.inspect(tested, BEFORE, "none", force=450)
    estate.inspect(repaired, BEFORE, "grease:black")
    estate.work(repaired, BETWEEN, "replace_grease", note="New tin")
    second = estate.inspect(broken, DAY, "cap:broken")
    add_photo(estate.actor, second, broken, "now.jpg", picture((60, 30)))
    estate.inspect(tested, DAY, test={"readings": jack_readings(521)})
    estate.inspect(retired, DAY, "none")
    estate.inspect(unreached, DAY, {"state": "unreachable", "note": "Cliff"})
    estate.work(broken, LATER, "replace_cap")
    estate.inspect(repaired, LATER, "tendon:broken")
    retire_anchor(estate.actor, retired, LATER, "Buried")
    estate.anchor("A6", installed_on=LATER)
    return Site.objects.get()


@pytest.mark.parametrize("most_tags", [7000, 300])
def test_it_has_every_part_and_nothing_that_came_later(estate, site, monkeypatch, most_tags):
    monkeypatch.setattr("anchors_mgmt.reports.parts.MOST_TAGS", most_tags)
    save_report(estate.actor, site, DAY, {"project": "<b>Job 7", "contractor": "Slopes Ltd"})
    pages = PdfReader(io.BytesIO(inspection_report(site, DAY))).pages
    texts = [squeezed(page.extract_text()) for page in pages]
    assert "3 / 5" in pages[0].extract_text()
    on_the_cover = ("<b>Job 7", "North office", "Slopes Ltd", "Force tested: 1. Not reached: 1.")
    assert [each for each in on_the_cover if squeezed(each) not in texts[0]] == []
    for number, text in enumerate(texts, 1):
        assert "Draft,notapproved" in text
        assert f"{number}/{len(pages)}" in text
    [wide] = [page for page in pages if page.mediabox.width > page.mediabox.height]
    assert "By condition" in wide.extract_text()
    assert "1.30" in wide.extract_text()
    assert "Condition and actions" not in wide.extract_text()
    said = (
        "On 2024-05-01, 3 of the 5 anchors were seen.",
        "Anchors that could not be reached: 1. Visit again",
        "Cap: Broken Still open",
        "A2 2019-05-07 450.0 521.0 +15.8%",
        "2021-05-01 Replace grease A3 New tin",
        "Anchor A2 · Lift-off test · Lifted off 521.0 kN · Stage III",
    )
    whole = "".join(texts)
    assert [each for each in said if squeezed(each) not in whole] == []
    unsaid = ("2024-09-02", "A6", "Tendon:Broken", "Overdue", "_")
    assert [each for each in unsaid if each in whole] == []
    assert {image.image.size for image in pages[-1].images} == {(40, 30), (60, 30)}


def test_a_visit_that_reached_nothing_says_so_and_lists_what_it_did_not_recheck(estate):
    anchor = estate.anchor()
    first = estate.inspect(anchor, BEFORE, "none", draft=True)
    save_slope_finding(estate.actor, first, {"element": "ground", "state": "spring"})
    submit_inspection(estate.actor, first)
    estate.inspect(anchor, DAY, {"state": "unreachable", "note": "Snow"})
    assert drafted_opinion(estate.site(), DAY).startswith(
        "On 2024-05-01, none of the 1 anchors was seen. "
        "Anchors that could not be reached: 1. Visit again"
    )
    assert "notrecheckedthistime:" in pdf_text(inspection_report(estate.site(), DAY))
    assert "Visit again" not in drafted_opinion(estate.site(), BEFORE)


def test_era_dates_are_the_owners_choice_and_leave_typed_text_alone(estate, site):
    update_organisation(estate.actor, {"era_dates": True})
    site = Site.objects.get()
    save_report(estate.actor, site, DAY, {"project": "2020-02-02"})
    with translation.override("ja"):
        text = pdf_text(inspection_report(site, DAY))
    assert [each for each in ("令和6年5月1日", "R1.5.7", "2020-02-02") if each not in text] == []
    assert "2024-05-01" not in text


def test_an_unknown_day_is_refused_with_the_days_there_are(estate, site):
    estate.inspect(estate.find("A1"), BETWEEN, "none", draft=True)
    with pytest.raises(Refusal, match=r"some on: 2019-05-07, 2024-05-01, 2024-09-02$"):
        inspection_report(site, BETWEEN)


def test_a_patrol_between_two_inspections_hides_no_change_or_repair(estate, site):
    estate.inspect(estate.find("A1"), date(2023, 1, 1), "cap:broken", kind="patrol")
    changes = changes_since_last_time(site, anchors_on(site, DAY), DAY)
    assert changes.since == BEFORE
    assert ("sound", "action", ["A1", "A2"]) in changes.conditions
    assert [(work.done_on, numbers) for work, numbers in changes.repairs] == [(BETWEEN, ["A3"])]


def test_a_photo_is_paired_with_the_last_submitted_one_of_its_anchor(estate, site):
    anchor = estate.find("A1")
    for on, draft in ((date(2015, 1, 1), False), (BETWEEN, True), (LATER, False)):
        inspection = estate.inspect(anchor, on, "none", draft=draft)
        add_photo(estate.actor, inspection, anchor, "other.jpg", picture())
    [row] = photo_ledger(site, DAY, [], [])
    assert (row.before.name, row.before_on, row.photo.name) == ("then.jpg", BEFORE, "now.jpg")


def test_a_slope_defect_is_pictured_beside_its_last_sighting(estate):
    anchor, crack = estate.anchor(), {"number": "D1", "element": "ground", "state": "crack"}
    for on in (BEFORE, DAY):
        inspection = estate.inspect(anchor, on, "none")
        finding = save_slope_finding(estate.actor, inspection, crack)
        add_slope_photo(estate.actor, finding, f"{on.year}.jpg", picture())
    [row] = photo_ledger(anchor.site, DAY, [], slope_rows(inspection))
    assert (row.subject, row.before.name, row.photo.name) == ("Slope D1", "2019.jpg", "2024.jpg")


def test_a_review_counts_for_the_day_of_its_test(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, DAY, force=45)
    assert "review" in anchors_on(anchor.site, DAY)[0].assessment.actions
    [key] = [each["key"] for each in assessed(anchor).reasons if "review" in each["actions"]]
    close_actions(estate.actor, [Closing(anchor, key, "review")], "It is kN")
    assert "review" not in anchors_on(anchor.site, DAY)[0].assessment.actions


def test_trouble_on_an_anchor_that_was_renewed_that_day_is_still_listed(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, DAY, "tendon:broken", force=100)
    estate.work(anchor, DAY, "renew_anchor")
    assert "Tendon:Broken" in pdf_text(inspection_report(Site.objects.get(), DAY))


@pytest.mark.parametrize(
    ("rows", "columns", "layout"),
    [
        (6, 36, (True, False)),
        (3, 72, (True, False)),
        (12, 18, (True, True)),
        (20, 150, (False, False)),
    ],
)
def test_both_faces_share_a_page_while_they_can_be_read(rows, columns, layout):
    anchors = [
        Anchor(number="1", row=row, column=column, assessment=Assessment(condition="sound"))
        for row in range(rows)
        for column in range(columns)
    ]
    sheet = face_sheet(anchors, [])
    assert (sheet.is_one_page, sheet.is_side_by_side) == layout


def test_the_opinion_adds_as_many_anchors_as_the_sites_page_and_dates_its_forces(estate):
    face = build_face(estate)
    measure(estate, face, BEFORE, {"3-8": 450})
    measure(estate, face, DAY, dict.fromkeys(("1-2", "1-4", "3-3", "2-3", "2-2"), 556.2))
    # Five anchors, each from 556.2 to the middle of stage II, 456.2 kN.
    for text in (drafted_opinion(estate.site(), DAY), " ".join(diagnosis_of(estate).sentences)):
        assert "at least 2, to take over 500 kN" in text
        assert "measured between 2019-05-07 and 2024-05-01" in text


def test_nothing_wrong_never_stands_bare_beside_trouble(estate):
    anchor = estate.anchor()
    inspection = estate.inspect(anchor, DAY, "none", "cap:broken")
    add_photo(estate.actor, inspection, anchor, "cap.jpg", picture())
    for element, state in (
        ("ground", "crack"),
        ("ground", "none"),
        ("frame", "none"),
        ("", "none"),
    ):
        save_slope_finding(estate.actor, inspection, {"element": element, "state": state})
    rows = slope_rows(inspection)
    assert [row.name for row in rows[1:]] == [
        "Ground: nothing else wrong",
        rows[2].finding.name,
        "The rest of the slope is sound",
    ]
    [photo] = photo_ledger(anchor.site, DAY, list(inspection.findings.all()), rows)
    assert photo.remarks[1:] == ["Nothing else wrong"]


def test_a_grade_given_before_a_late_entry_is_not_that_reports(estate):
    estate.inspect(estate.anchor(), BEFORE, "none")
    confirm_grade(estate.actor, estate.site(), "sound", "All is well")
    inspection = open_inspection(estate.actor, estate.site(), {"inspected_on": DAY}, "submitted")
    save_slope_finding(estate.actor, inspection, {"element": "ground", "state": "crack"})
    text = pdf_text(inspection_report(estate.site(), DAY))
    assert "Alliswell" not in text
    said = ("Open actions of the site: Investigate the ground", "only the slope itself")
    assert [each for each in said if squeezed(each) not in text] == []


def test_what_rests_on_an_earlier_visit_is_told_apart(estate):
    face = build_face(estate, 1, 4)
    measure(estate, face, date(2018, 5, 1), dict.fromkeys(face, 450))
    inspection = measure(estate, face, DAY, dict.fromkeys(("1-1", "1-2", "1-3"), 520))
    save_slope_finding(estate.actor, inspection, {"element": "ground", "state": "none"})
    site = estate.site()
    for _title, drawn in face_sheet(anchors_on(site, DAY), [], DAY).faces:
        assert [cell.label for cell in drawn.panels[0].cells if cell.mark.shading] == ["1-4"]
    assert "parts of the slope: Face protection, Frame, Drainage." in drafted_opinion(site, DAY)
    save_report(estate.actor, site, DAY, {"opinion": "My own words"})
    text = pdf_text(inspection_report(site, DAY))
    assert squeezed("past their date, and not inspected this time: 1") in text
    assert squeezed("Investigate the ground before loosening any anchor") in text


def test_a_repair_of_the_slope_is_among_those_since_last_time(estate):
    anchor, crack = estate.anchor(), {"element": "frame", "state": "crack", "size_mm": 12}
    save_slope_finding(estate.actor, estate.inspect(anchor, BEFORE, "none"), crack)
    chosen = [("slope_defect:D1", "repair_slope")]
    close_site_actions(
        estate.actor, estate.site(), chosen, "Recast", is_repaired=True, closed_on=BETWEEN
    )
    save_slope_finding(estate.actor, estate.inspect(anchor, DAY, "none"), crack | {"size_mm": 4})
    site = estate.site()
    text = pdf_text(inspection_report(site, DAY))
    assert squeezed("(Repaired) D1 Frame: Crack 12 mm Recast All anchors") in text
    assert squeezed("4 mm, seen again after its repair") in text
    assert changes_since_last_time(site, anchors_on(site, BEFORE), BEFORE).closures == []
