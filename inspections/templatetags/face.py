from collections.abc import Sequence
from functools import lru_cache
from html import escape

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from anchors_mgmt.ui.links import record_urls
from inspections.figures.face_map import Cell

register = template.Library()

_TARGET = '<rect class="cell" x="-20" y="-15" width="40" height="42" rx="3" fill="transparent"/>'


@lru_cache(1000)
def _drawn(condition: str, style: str, fill: str, text: str) -> str:
    mark = {"condition": condition, "style": style, "fill": fill, "text": text}
    return render_to_string("inspections/parts/face_mark.svg", mark).strip()


@register.simple_tag
def face_cells(cells: Sequence[Cell], on_paper: bool) -> SafeString:
    """Not a loop in the template, which would take most of a large site's page."""
    parts, url_of = [], record_urls("anchor")
    for x, y, anchor, label, mark in cells:
        shape = _drawn(mark.condition, mark.style, mark.fill, mark.text)
        caption = f'<text y="22" font-size="9" fill="#44515a">{escape(label)}</text>'
        group = (
            f'<g transform="translate({x} {y})">{"" if on_paper else _TARGET}{shape}{caption}</g>'
        )
        title = f"<title>{escape(f'{anchor.number} {mark.meaning}')}</title>"
        parts.append(group if on_paper else f'<a href="{url_of(anchor.pk)}">{title}{group}</a>')
    return mark_safe("\n".join(parts))
