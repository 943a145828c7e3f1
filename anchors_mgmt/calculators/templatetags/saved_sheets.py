from typing import Any
from urllib.parse import urlencode

from django import template
from django.db.models import QuerySet

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Anchor, Site

register = template.Library()

_MOST_IN_A_PANEL = 8


def listed_sheets(actor: Actor, place: Site | Anchor | None) -> QuerySet[SavedSheet]:
    """A site's include its anchors'."""
    sheets = SavedSheet.objects.seen_by(actor).prefetch_related("site", "anchor__site")
    sheets = sheets.defer("inputs", "outputs", "printed")
    if isinstance(place, Anchor):
        return sheets.filter(anchor=place)
    return sheets.filter(site=place) if place else sheets


@register.inclusion_tag("calculators/panel.html")
def sheets_panel(actor: Actor, place: Site | Anchor, **inputs: float | None) -> dict[str, Any]:
    """`inputs` are what the page knows of the place beyond the register, to start a form with."""
    kind = "anchor" if isinstance(place, Anchor) else "site"
    query, has_any = {kind: place.pk, **inputs}, any_stored(SavedSheet, **{kind: place})
    sheets = list(listed_sheets(actor, place)[: _MOST_IN_A_PANEL + 1]) if has_any else []
    return {
        "place": place,
        "sheets": sheets[:_MOST_IN_A_PANEL],
        "has_more": len(sheets) > _MOST_IN_A_PANEL,
        "query": urlencode({name: each for name, each in query.items() if each is not None}),
    }
