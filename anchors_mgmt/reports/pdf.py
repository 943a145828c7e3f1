"""Renders a template as a PDF that can load our style sheet, our font and the given images only."""

import gc
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pylopdf_fonts_jp
from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.reports.eras import rewrite_dates

Assets = Mapping[str, Callable[[], bytes]]

_STYLE_SHEET = Path(__file__).parent / "print.css"

# A last page that ends above this share of its height is drawn back into the pages before it.
NEARLY_EMPTY = 0.2
# In the narrowest column, this many characters nearly fill a page.
LONG_CELL = 150
# A formula has half the page's width.
LONG_FORMULA = 1000
_TIGHTER = (
    "<style>@page { margin-top: 14mm; margin-bottom: 13mm } body { line-height: 1.25 }"
    " th, td { padding-top: 0.4mm; padding-bottom: 0.4mm } h2 { margin-top: 4mm }</style>"
)


def render_pdf(template: str, context: Mapping[str, Any], images: Assets | None = None) -> bytes:
    """`images` maps each `karte:…` URL that the template uses to what reads its JPEG."""
    # Imported here: pypdf and WeasyPrint load slowly, and the web server never needs them.
    from anchors_mgmt.reports.parts import laid_out

    html = render_to_string(template, {"printed_on": timezone.localdate(), **context})
    by_era = uses_eras(context.get("organisation"))
    # Collecting the layouts' garbage would otherwise walk every module and record each time.
    gc.freeze()
    try:
        return laid_out(html, lambda part: _to_pdf(part, images or {}, by_era))
    finally:
        gc.unfreeze()


def uses_eras(organisation: Any) -> bool:
    return bool(organisation and organisation.era_dates) and get_language() == "ja"


def _to_pdf(html: str, images: Assets, by_era: bool) -> bytes:
    document = _lay_out(html, images, by_era)
    pages = len(document.pages)
    if pages > 1 and _is_nearly_empty(document.pages[-1]):
        del document
        gc.collect()  # two layouts at once would double the memory
        document = _lay_out(html.replace("</head>", f"{_TIGHTER}</head>", 1), images, by_era)
    return document.write_pdf()


def _lay_out(html: str, images: Assets, by_era: bool) -> Any:
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    fetcher = own_assets_fetcher(images)
    source = HTML(string=html, url_fetcher=fetcher)
    if by_era:
        rewrite_dates(source.etree_element)
    _let_long_rows_break(source.etree_element)
    document = source.render(font_config=FontConfiguration())
    # WeasyPrint only logs what it could not load, and prints the rest.
    if fetcher.refusals:
        raise Refusal(*(fault for refusal in fetcher.refusals[:10] for fault in refusal.faults))
    if fetcher.error:
        raise fetcher.error
    return document


def _let_long_rows_break(root: Any) -> None:
    """WeasyPrint drops the table's header on each page of an unbreakable row that fills it."""
    for row in root.iter("tr"):
        if any(map(_is_long, row)):
            row.set("style", "break-inside: auto")


def _is_long(cell: Any) -> bool:
    return _length(cell) > (LONG_FORMULA if "formula" in cell.get("class", "") else LONG_CELL)


def _length(cell: Any) -> int:
    """In characters. A typed line break or a block inside it counts as a line of a narrow cell."""
    text = "".join(cell.itertext()).strip()
    blocks = sum(element.tag in ("br", "div", "p", "li") for element in cell.iter())
    return len(text) + 5 * (text.count("\n") + blocks)


def _is_nearly_empty(page: Any) -> bool:
    """The template marks the last thing that it prints with the id `end`."""
    return "end" in page.anchors and page.anchors["end"][1] < NEARLY_EMPTY * page.height


def font_path() -> Path:
    """Refuses a font that cannot be used, for which another would be put in unasked."""
    if not settings.KARTE_PDF_FONT:
        return Path(pylopdf_fonts_jp.sans_path())
    from fontTools.ttLib import TTFont

    facts = {"file": settings.KARTE_PDF_FONT}
    try:
        with TTFont(settings.KARTE_PDF_FONT, fontNumber=0, lazy=True) as font:
            characters = font.getBestCmap() or {}
    except Exception as error:  # fontTools raises many kinds on a file that is no font.
        message = _("KARTE_PDF_FONT names %(file)s, which cannot be read as a font: %(error)s")
        raise Refusal(message % (facts | {"error": error})) from None
    if get_language() == "ja" and ord("点") not in characters:
        raise Refusal(_("KARTE_PDF_FONT names %(file)s, which has no Japanese letters.") % facts)
    return Path(settings.KARTE_PDF_FONT)


def own_assets_fetcher(images: Assets) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    assets = {url: (read, "image/jpeg") for url, read in images.items()} | {
        "karte:print.css": (_STYLE_SHEET.read_bytes, "text/css; charset=utf-8"),
        "karte:font": (font_path().read_bytes, "font/otf"),
    }

    class OwnAssets(URLFetcher):
        def __init__(self) -> None:
            super().__init__()
            self.refusals: list[Refusal] = []
            self.error: Exception | None = None

        def fetch(self, url: str, headers: Any = None) -> Any:
            try:
                if url not in assets:
                    raise ValueError(f"Not one of our assets: {url}")
                read, content_type = assets[url]
                return URLFetcherResponse(url, read(), {"Content-Type": content_type})
            except Refusal as refusal:
                self.refusals.append(refusal)
                raise
            except Exception as error:
                self.error = error
                raise

    return OwnAssets()
