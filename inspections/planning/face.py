"""The face map of a site's page."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor, Site
from inspections.figures.face_map import COLOURINGS, face_map


def face_context(request: HttpRequest, site: Site, anchors: Sequence[Anchor]) -> dict[str, Any]:
    colouring = request.GET.get("by", "")
    colouring = colouring if colouring in COLOURINGS else "condition"
    return {
        "face": face_map(anchors, colouring),
        "colouring": colouring,
        "colourings": {
            "condition": _("Condition"),
            "stage": _("Stage now"),
            "ratio": _("Force ÷ design force"),
        },
    }
