"""What must never reach paper, and what a completed order keeps."""

import io
import re
from datetime import date

import pytest
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.html import strip_tags
from pypdf import PdfReader

from anchors_mgmt.calculators.sheets import printout_of
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.makes import save_spec
from anchors_mgmt.reports.eras import era_date, with_era_dates
from anchors_mgmt.reports.pdf import render_pdf
from calc_core import CATALOGUE
from inspections.documents.orders import jack_sheet, order_sheet
from inspections.documents.reports import karte_pdf, site_report
from inspections.engineering import attempt
from inspections.models import WorkOrder
from inspections.writes.orders import propose_orders
from inspections.writes.work import take_back
from tests.estate import pdf_text

UNDERSCORED = re.compile(r".{0,20}_.{0,20}")
MAY, JUNE, JULY = date(2024, 5, 1), date(2024, 6, 1), date(2024, 7, 1)


def printed_order(estate):
    sheet = order_sheet(WorkOrder.objects.get(), Makes(estate.organisation.pk))
    return pdf_text(render_pdf("documents/orders.html", {"sheets": [sheet]}))


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_make_with_sizes_missing_prints_no_code_name(estate, set_today, language):
    set_today(JULY)
    save_spec(estate.actor, {"name": "Other", "ultimate_kn": 732, "yield_kn": 624, "area_mm2": 395})
    anchor = estate.anchor(spec="Other")
    estate.inspect(anchor, MAY, force=548)
    propose_orders(estate.actor, [(anchor, "release_force")], {})
    anchor = Anchor.objects.get()
    with translation.override(language):
        documents = karte_pdf(anchor), site_report(anchor.site), jack_sheet(anchor.site, [anchor])
        text = "".join(map(pdf_text, documents)) + printed_order(estate)
    assert {"ja": "見掛け周長がない", "en": "hasnoperimeter,so"}[language] in text
    assert UNDERSCORED.findall(text) == []


@pytest.mark.parametrize("language", ["ja", "en"])
def test_no_calculation_sheet_has_an_underscore(language):
    printouts = [printout_of(each, each.example) for each in CATALOGUE.values()]
    sources = [source for each in printouts for source in each.sources]
    with translation.override(language):
        html = render_to_string(
            "calculators/sheet_pdf.html", {"printouts": printouts, "sources": sources}
        )
    assert UNDERSCORED.findall(strip_tags(html)) == []


def test_a_refused_calculation_names_its_input_by_label():
    refused = attempt("retension", CATALOGUE["retension"].example | {"free_length_m": -1})
    assert refused.obstacle.startswith("Free length: ")


@pytest.mark.parametrize(
    ("today", "is_forecast"), [(date(2023, 6, 1), True), (date(2023, 6, 2), False)]
)
def test_a_karte_forecasts_no_day_that_is_past(estate, set_today, today, is_forecast):
    set_today(today)
    anchor = estate.anchor()
    for year, force in ((2011, 440), (2014, 420), (2018, 408)):
        estate.inspect(anchor, date(year, 6, 1), "none", force=force)
    text = pdf_text(karte_pdf(Anchor.objects.get()))
    assert ("Noforecast" not in text) == is_forecast
    assert re.findall(r"about20[12]\d-\d\d", text) == []


def test_a_few_lines_too_many_make_no_page_of_their_own():
    def pages(lines):
        context = {"printouts": [], "note": "A line\n" * lines}
        return len(PdfReader(io.BytesIO(render_pdf("calculators/sheet_pdf.html", context))).pages)

    # Under the heading a page holds about 52 lines of 4.35 mm.
    assert [pages(55), pages(75)] == [1, 2]


@pytest.mark.parametrize(
    ("day", "long", "short"),
    [
        (date(1989, 1, 7), "昭和64年1月7日", "S64.1.7"),
        (date(1989, 1, 8), "平成元年1月8日", "H1.1.8"),
        (date(2019, 4, 30), "平成31年4月30日", "H31.4.30"),
        (date(2019, 5, 1), "令和元年5月1日", "R1.5.1"),
    ],
)
def test_an_era_begins_on_its_day(day, long, short):
    assert (era_date(day), era_date(day, short=True)) == (long, short)


def test_only_whole_dates_become_era_dates():
    others = "2023-13-01 A-2023-11-14 2023-11-14-2"
    assert with_era_dates(f"{others} は2023-11-14に") == f"{others} は令和5年11月14日に"


def test_a_completed_order_keeps_its_reason_force_and_working(estate, set_today):
    set_today(JULY)
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, force=521)
    propose_orders(estate.actor, [(anchor, "reduce_force")], {"target_force_kn": 440})
    order = estate.work(anchor, JUNE, "reduce_force", force_after_kn=449, nut_travel_mm=-7)
    estate.inspect(anchor, JULY, force=528)
    text = printed_order(estate)
    # (521 − 440) kN × 7.5 m / (394.8 × 0.195) = 7.9 mm
    kept = ("Lift-offat521.0kN:stageIII", "521.0kNbeforework", "Loosenby7.9mm", "394.8×0.195/7.5")
    assert [each for each in kept if each not in text] == []
    assert "528" not in text
    take_back(estate.actor, order, "Wrong anchor")
    assert WorkOrder.objects.get().basis == {}


def test_work_entered_late_takes_no_later_force_for_its_basis(estate, set_today):
    set_today(JULY)
    anchor = estate.anchor()
    estate.inspect(anchor, JUNE, force=521)
    assert estate.work(anchor, MAY, "reduce_force", force_after_kn=449).basis == {"reasons": []}
