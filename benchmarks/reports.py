import io
import random
import time

import pylopdf_fonts_jp
from PIL import Image, ImageFilter
from weasyprint import HTML
from weasyprint.text.fonts import FontConfiguration

from anchors_mgmt.register.models import Site
from benchmarks.estate import inspected_site, operator
from benchmarks.inside import peak_megabytes
from inspections.documents.reports import site_report
from inspections.filing.documents import inspection_report
from inspections.writes.photos import add_photo


def build(name: str, anchors: int, photos: int) -> None:
    chance = random.Random(1)
    site = inspected_site(name, anchors, chance)
    for anchor in site.anchors.all()[:photos]:
        # Blurred noise packs about as badly as a photo of rock.
        noise = Image.frombytes("RGB", (1600, 1200), chance.randbytes(1600 * 1200 * 3))
        file = io.BytesIO()
        noise.filter(ImageFilter.BoxBlur(1)).save(file, "JPEG")
        file.seek(0)
        add_photo(operator(), site.inspections.latest("pk"), anchor, "made-up.jpg", file)


def bare_table_seconds(rows: int) -> float:
    font = pylopdf_fonts_jp.sans_path().as_uri()
    style = f"@font-face {{ font-family: F; src: url({font}) }} body {{ font: 9pt F }}"
    cells = "<td>EHD5-4H<td>健全<td>2010-03-18<td>2023-06-01<td>2028-06-01"
    html = f"<meta charset=utf-8><style>{style}</style><table>" + "".join(
        f"<tr><td>{row}{cells}" for row in range(rows)
    )
    started = time.perf_counter()
    HTML(string=html).write_pdf(font_config=FontConfiguration())
    return time.perf_counter() - started


def measure(name: str) -> dict[str, float]:
    started = time.perf_counter()
    site_report(Site.objects.get(name=name))
    return {"s": time.perf_counter() - started, "mb": peak_megabytes()}


def measure_filed(name: str) -> float:
    site, started = Site.objects.get(name=name), time.perf_counter()
    inspection_report(site, site.inspections.latest("inspected_on").inspected_on)
    return time.perf_counter() - started
