"""The site report says how much was seen, and what became of the trouble that it lists."""

import io
from datetime import date

from django.utils import timezone
from pypdf import PdfReader

from anchors_mgmt.register.writes.anchors import retire_anchor
from inspections.coverage import latest_coverage
from inspections.documents.reports import site_report
from inspections.site_summary import anchors_in_service
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed, pdf_text

EARLIER, MAY, JUNE = date(2019, 5, 1), date(2024, 5, 1), date(2024, 6, 1)
UNREACHABLE = {"state": "unreachable", "note": "Cliff"}


def coverage(estate):
    return latest_coverage(estate.site(), list(anchors_in_service(estate.site())))


def test_the_first_page_says_how_many_were_seen_and_when_the_rest_were(estate):
    seen, also_seen, tested, unreached, left_out, drafted, retired = map(estate.anchor, "1234567")
    for anchor in (seen, unreached, left_out):
        estate.inspect(anchor, EARLIER, "none")
    for anchor in (seen, also_seen, retired):
        estate.inspect(anchor, MAY, "none")
    estate.inspect(tested, MAY, force=450)
    estate.inspect(unreached, MAY, UNREACHABLE, "cap:none")
    estate.inspect(drafted, JUNE, "none", draft=True)
    retire_anchor(estate.actor, retired, JUNE, "Buried")
    assert coverage(estate) == (MAY, 6, 3, 1, 1, [(EARLIER, 2), (None, 2)])
    page = PdfReader(io.BytesIO(site_report(estate.site()))).pages[0].extract_text()
    said = ("2024-05-01: 3 / 6", "partial inspection", "2019-05-01 × 2", "Not inspected × 2")
    assert [text for text in said if text not in " ".join(page.split())] == []


def test_an_inspection_is_partial_until_every_head_was_inspected(estate):
    anchor = estate.anchor()
    assert coverage(estate) is None
    estate.inspect(anchor, MAY, force=450)
    assert coverage(estate).rest == [(None, 1)]
    estate.inspect(anchor, MAY, "none")
    assert coverage(estate) == (MAY, 1, 1, 0, 0, [])


def test_listed_trouble_comes_with_its_repair_or_closure(estate):
    repaired, half_done, closed, tested, released = map(estate.anchor, "12345")
    for anchor in (repaired, half_done):
        estate.work(anchor, EARLIER, "replace_cap")
        estate.inspect(anchor, MAY, "cap:broken")
        estate.work(anchor, JUNE, "replace_cap")
    estate.work(repaired, JUNE, "soundness_survey")
    estate.inspect(closed, MAY, "grease:black")
    close_actions(estate.actor, [Closing(closed, assessed(closed).reason_keys[0])], "<b>Soon")
    estate.inspect(tested, MAY, "tendon:corrosion")
    capacity = {"kind": "capacity", "liftoff_force_kn": 450, "highest_load_kn": 560}
    estate.inspect(tested, JUNE, test=capacity)
    estate.inspect(released, MAY, force=548)
    estate.work(released, JUNE, "release_force", force_after_kn=455)
    text = pdf_text(site_report(estate.site()))
    cap = "Cap: Broken 2024-06-01 Replace cap and O-ring"
    rows = (
        f"1 2024-05-01 {cap} 2024-06-01 Soundness survey No longer open",
        f"2 2024-05-01 {cap} Still open",
        f"Black {timezone.localdate()} Replace grease: Closed without work (<b>Soon) No longer",
        "Tendon: Corrosion Ended by a later survey or test",
        "IV 2024-06-01 Release and lock off again (455.0 kN after work) No longer open",
    )
    assert [row for row in rows if row.replace(" ", "") not in text] == []
