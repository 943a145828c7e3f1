"""What the phone keeps of the app itself. It holds nothing of any member or organisation."""

import hashlib
import io
import json
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import get_template
from django.templatetags.static import static
from django.urls import reverse
from django.utils import translation
from PIL import Image, ImageDraw

from anchors_mgmt.ui.filters import local
from calc_core.maintenance.curve_fit import FEWEST_LOADS
from inspections.assessment.findings import verdict_on
from inspections.field.words import words
from inspections.models import Condition, ForceTest, Inspection
from inspections.raw_readings import MOST_PRESSURE_MPA
from inspections.vocabulary import (
    GRADES,
    MINOR_CRACK_MM,
    PARTS,
    SIZED_STATES,
    SPENT_GREASE_HUE,
    SURVEYS,
    colour_of,
    stored_state_names,
)
from inspections.vocabulary.slope import DEFECTS, ELEMENTS
from inspections.writes.photos import MOST_MEGABYTES

STATIC = Path(__file__).parent / "static" / "field"
ICON_PIXELS = 512
QR_DECODER = "lona-html5-qrcode/dist/html5-qrcode.min.js"


def app_settings() -> dict[str, Any]:
    """Both languages, since the member is known only once the app runs."""
    languages = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            languages[code] = {"words": words(), "vocabulary": _vocabulary()}
    return {
        "languages": languages,
        "time_zone": settings.TIME_ZONE,
        "most_megabytes": MOST_MEGABYTES,
        "fewest_readings": FEWEST_LOADS,
        "most_pressure_mpa": MOST_PRESSURE_MPA,
        "spent_hue": SPENT_GREASE_HUE,
        "sized_states": SIZED_STATES,
        "grades": GRADES,
        "minor_crack_mm": MINOR_CRACK_MM,
        # The colour of each tenth of hue.
        "colours": [colour_of(tenths / 10) for tenths in range(81)],
        "urls": {
            "home": reverse("home"),
            "sign_in": f"{reverse('sign-in')}?next={reverse('field')}",
            "worker": reverse("field-worker"),
            "session": reverse("field-session"),
            "phone": reverse("field-phone"),
            "items": reverse("field-items"),
            "qr_decoder": _decoder_url(),
            # The app puts an id in place of the 0.
            "bundle": reverse("field-bundle", args=[0]),
            "karte": reverse("anchor", args=[0]),
        },
    }


def _decoder_url() -> str | None:
    """None where requirements-map.txt is not installed."""
    return static(QR_DECODER) if finders.find(QR_DECODER) else None


def _vocabulary() -> dict[str, Any]:
    choices: dict[str, Any] = {
        "conditions": Condition,
        "kinds": Inspection.Kind,
        "tests": ForceTest.Kind,
        "outcomes": ForceTest.Outcome,
        "grips": ForceTest.Grip,
    }
    parts = {
        code: {"name": local(part.name), "survey": part.survey, "has_hue": part.has_hue}
        for code, part in PARTS.items()
    }
    return {
        **{
            name: {code: str(label) for code, label in kind.choices}
            for name, kind in choices.items()
        },
        "surveys": {code: local(name) for code, name in SURVEYS.items()},
        "slope_elements": {code: local(name) for code, name in ELEMENTS.items()},
        "slope_defects": {code: local(name) for code, name in DEFECTS.items()},
        "parts": parts,
        "states": {part: _states(part) for part in ("", *PARTS)},
    }


def _states(part: str) -> dict[str, dict[str, str]]:
    return {
        state: {"name": local(name), "condition": verdict_on(part, state, None).condition}
        for state, name in stored_state_names(part).items()
    }


def worker_script() -> str:
    """A browser installs a worker anew when its text changes, so the text names every version."""
    files = sorted(STATIC.iterdir())
    page = get_template("field/app.html").template.source  # type: ignore[attr-defined]
    parts = [page.encode(), json.dumps(app_settings()).encode(), *map(Path.read_bytes, files)]
    release = {
        "version": hashlib.sha256(b"".join(parts)).hexdigest()[:16],
        "files": [
            *map(reverse, ("field", "field-manifest", "field-icon")),
            *(static(f"field/{each.name}") for each in files),
            *filter(None, [_decoder_url()]),
        ],
    }
    return f"const RELEASE = {json.dumps(release)};\n{(STATIC / 'worker.js').read_text('utf-8')}"


@cache
def icon() -> bytes:
    """karte/icon.svg as a PNG, which is all that an iPhone's home screen takes."""
    image = Image.new("RGB", (2048, 2048), "#1f4e6b")
    strokes = (("#9fc1d6", 2, 5, 27, 20, 5), ("#fff", 3, 10, 13, 27, 24))
    for colour, width, *ends in (*strokes, ("#fff", 3, 7.5, 16.5, 12.5, 9.5)):
        ImageDraw.Draw(image).line([256 + each * 48 for each in ends], colour, width * 48)
    output = io.BytesIO()
    image.reduce(2048 // ICON_PIXELS).save(output, "PNG")
    return output.getvalue()
