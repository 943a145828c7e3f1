from collections.abc import Sequence
from functools import cache
from html import escape

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from inspections.figures.face_map import Cell

register = template.Library()

_TARGET = '<rect class="cell" x="-20" y="-15" width="40" height="42" rx="3" fill="transparent"/>'


@register.simple_tag
def face_cells(cells: Sequence[Cell], on_paper: bool) -> SafeString:
    """Not a loop in the template, which would take most of a large site's page."""

    @cache
    def drawn(condition: str, style: str, fill: str, text: str) -> str:
        mark = {"condition": condition, "style": style, "fill": fill, "text": text}
        return render_to_string("inspections/parts/face_mark.svg", mark).strip()

    parts = []
    for x, y, anchor, label, mark in cells:
        shape = drawn(mark.condition, mark.style, mark.fill, mark.text)
        caption = f'<text y="22" font-size="9" fill="#44515a">{escape(label)}</text>'
        group = (
            f'<g transform="translate({x} {y})">{"" if on_paper else _TARGET}{shape}{caption}</g>'
        )
        title = f"<title>{escape(anchor.number)} {escape(mark.meaning)}</title>"
        parts.append(
            group if on_paper else f'<a href="{anchor.get_absolute_url()}">{title}{group}</a>'
        )
    return mark_safe("\n".join(parts))
