import io
from pathlib import Path

import pylopdf_fonts_jp
import pytest
from django.utils import translation
from fontTools.fontBuilder import FontBuilder
from pypdf import PdfReader

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.reports.pdf import font_path
from inspections.documents.reports import karte_pdf, site_report
from inspections.photo_copies import board_copy
from inspections.writes.inspections import submit_inspection
from inspections.writes.photos import add_photo
from tests.estate import picture


@pytest.mark.parametrize("kept", [0, -3])
def test_each_photo_that_is_lost_or_damaged_is_named(estate, draft, anchor, kept):
    lost, damaged = (
        add_photo(estate.actor, draft, anchor, f"{size}.jpg", picture((size, 9))) for size in (8, 9)
    )
    submit_inspection(estate.actor, draft)
    Path(lost.preview.path).unlink()
    cut = Path(damaged.preview.path)
    cut.write_bytes(cut.read_bytes()[:kept])
    with pytest.raises(Refusal) as refusal:
        karte_pdf(estate.find("1"))
    for photo in (lost, damaged):
        assert f"{photo.name} (1, 2024-05-01) is missing" in str(refusal.value)
    Path(lost.original.path).unlink()
    with pytest.raises(Refusal, match=f"Put {lost.original.name} back"):
        board_copy(lost)


@pytest.mark.parametrize("file", ["/no/such/font.otf", __file__])
def test_a_font_that_cannot_be_read_is_named(estate, anchor, settings, file):
    settings.KARTE_PDF_FONT = file
    with pytest.raises(Refusal, match=f"KARTE_PDF_FONT names {file}"):
        karte_pdf(estate.find("1"))


def test_a_font_without_japanese_serves_only_in_english(settings, tmp_path):
    settings.KARTE_PDF_FONT = str(pylopdf_fonts_jp.sans_path())
    with translation.override("ja"):
        assert font_path() == Path(settings.KARTE_PDF_FONT)
    latin = FontBuilder(1000)
    latin.setupGlyphOrder([".notdef", "A"])
    latin.setupCharacterMap({ord("A"): "A"})
    latin.setupMaxp()
    latin.setupPost()
    latin.save(path := tmp_path / "latin.ttf")
    settings.KARTE_PDF_FONT = str(path)
    assert font_path() == path
    with translation.override("ja"), pytest.raises(Refusal, match="日本語"):
        font_path()


def test_pages_that_one_row_fills_keep_the_tables_header(estate):
    site = estate.site("試験のり面")
    for number in ("1-1", "1-2", "1-3", "2-1", "2-2", "2-3"):
        estate.anchor(number, site)
    text = Path(__file__).with_name("long_note.csv").read_text("utf-8")
    assert estate.import_text("findings", text).problems == []
    pages = PdfReader(io.BytesIO(site_report(estate.site("試験のり面")))).pages
    with_note = [text for text in (page.extract_text() for page in pages) if "長い所見" in text]
    assert len(with_note) > 1
    assert all("Anchor" in text.replace("Anchor Karte", "").split("長い")[0] for text in with_note)
