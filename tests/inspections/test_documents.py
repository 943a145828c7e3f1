import io
from datetime import date

import pytest
from django.utils import translation
from pypdf import PdfReader

from anchors_mgmt.register.models import Anchor
from anchors_mgmt.reports.pdf import own_assets_fetcher
from inspections.documents.reports import karte_pdf, site_report
from inspections.models import Inspection
from inspections.writes.photos import add_photo
from tests.estate import pdf_text, picture


def test_the_site_report_holds_all_its_parts_on_numbered_a4_pages(samples):
    add_photo(samples.actor, Inspection.objects.first(), samples.find("1-1"), "黒.jpg", picture())
    with translation.override("ja"):
        content = site_report(samples.site("桜沢のり面"))
    text, pages = pdf_text(content), PdfReader(io.BytesIO(content)).pages
    parts = (
        "桜沢のり面",
        "アンカー配置図",
        "緊急措置段階",
        "グリース：白濁",
        "止水処理",
        "548.0kN",
        "8.5mm減調整",
    )
    assert [each for each in (*parts, "承認", f"1/{len(pages)}") if each not in text] == []
    assert (round(pages[0].mediabox.width), round(pages[0].mediabox.height)) == (595, 842)
    assert sum(len(page.images) for page in pages) >= 1


def test_a_karte_prints_its_working_and_users_text_as_typed(estate, set_today):
    set_today(date(2021, 1, 1))
    anchor = estate.anchor(remarks="<b>x</b>")
    estate.inspect(anchor, date(2020, 6, 1), force=521)
    estate.work(anchor, date(2019, 1, 1), "replace_grease", cost_yen=12000)
    text = pdf_text(karte_pdf(Anchor.objects.get()))
    assert [
        each
        for each in ("<b>x</b>", "394.8×0.195/7.5", "KJSeq.4.8.2", "¥12,000")
        if each not in text
    ] == []


def test_a_draft_stays_out_of_the_report(estate):
    estate.inspect(estate.anchor(), date(2020, 6, 1), "tendon:broken", draft=True)
    text = pdf_text(site_report(estate.site()))
    assert "Notinspected" in text
    assert "Broken" not in text
    assert "whichthisreportdoesnotcount:1" in text


def test_the_renderer_loads_only_our_own_assets(tmp_path):
    (tmp_path / "other.css").write_text("body {}")
    assert b"@page" in own_assets_fetcher({}).fetch("karte:print.css").read()
    with pytest.raises(ValueError, match="Not one of our assets"):
        own_assets_fetcher({}).fetch((tmp_path / "other.css").as_uri())


def test_a_report_in_parts_is_numbered_as_one(samples, monkeypatch):
    monkeypatch.setattr("anchors_mgmt.reports.parts.MOST_TAGS", 400)
    pages = PdfReader(io.BytesIO(site_report(samples.site("桜沢のり面")))).pages
    texts = ["".join(page.extract_text().split()) for page in pages]
    assert len(pages) > 3
    for number, text in enumerate(texts, 1):
        assert text.count(f"{number}/{len(pages)}") == 1
        assert "Northoffice" in text
    assert sum("Prepared" in text for text in texts) == 1
