"""Renders a template as a PDF that can load our style sheet, our font and the given images only."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pylopdf_fonts_jp
from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone

Assets = Mapping[str, Callable[[], bytes]]

_STYLE_SHEET = Path(__file__).parent / "print.css"


def render_pdf(template: str, context: Mapping[str, Any], images: Assets | None = None) -> bytes:
    """`images` maps each `karte:…` URL that the template uses to what reads its JPEG."""
    # Imported here: WeasyPrint takes a second to load, and the web server never needs it.
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    from anchors_mgmt.reports.parts import laid_out

    def to_pdf(html: str) -> bytes:
        document = HTML(string=html, url_fetcher=own_assets_fetcher(images or {}))
        return document.write_pdf(font_config=FontConfiguration())

    return laid_out(
        render_to_string(template, {"printed_on": timezone.localdate(), **context}), to_pdf
    )


def own_assets_fetcher(images: Assets) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    font = Path(settings.KARTE_PDF_FONT or pylopdf_fonts_jp.sans_path())
    assets = {url: (read, "image/jpeg") for url, read in images.items()} | {
        "karte:print.css": (_STYLE_SHEET.read_bytes, "text/css; charset=utf-8"),
        "karte:font": (font.read_bytes, "font/otf"),
    }

    class OwnAssets(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in assets:
                raise ValueError(f"Not one of our assets: {url}")
            read, content_type = assets[url]
            return URLFetcherResponse(url, read(), {"Content-Type": content_type})

    return OwnAssets()
