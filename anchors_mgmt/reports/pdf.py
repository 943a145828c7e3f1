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

from anchors_mgmt.reports.eras import rewrite_dates

Assets = Mapping[str, Callable[[], bytes]]

_STYLE_SHEET = Path(__file__).parent / "print.css"

# A last page that ends above this share of its height is drawn back into the pages before it.
NEARLY_EMPTY = 0.2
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
    return laid_out(html, lambda part: _to_pdf(part, images or {}, by_era))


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

    source = HTML(string=html, url_fetcher=own_assets_fetcher(images))
    if by_era:
        rewrite_dates(source.etree_element)
    return source.render(font_config=FontConfiguration())


def _is_nearly_empty(page: Any) -> bool:
    """The template marks the last thing that it prints with the id `end`."""
    return "end" in page.anchors and page.anchors["end"][1] < NEARLY_EMPTY * page.height


def font_path() -> Path:
    return Path(settings.KARTE_PDF_FONT or pylopdf_fonts_jp.sans_path())


def own_assets_fetcher(images: Assets) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    assets = {url: (read, "image/jpeg") for url, read in images.items()} | {
        "karte:print.css": (_STYLE_SHEET.read_bytes, "text/css; charset=utf-8"),
        "karte:font": (font_path().read_bytes, "font/otf"),
    }

    class OwnAssets(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in assets:
                raise ValueError(f"Not one of our assets: {url}")
            read, content_type = assets[url]
            return URLFetcherResponse(url, read(), {"Content-Type": content_type})

    return OwnAssets()
