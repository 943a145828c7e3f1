from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from anchors_mgmt.ui.links import record_urls
from inspections.figures.face_map import Cell, Mark

register = template.Library()

_TARGET = '<rect class="cell" x="-20" y="-15" width="40" height="42" rx="3" fill="transparent"/>'
_CAPTION = 'font-size="9" fill="#44515a"'


@lru_cache(1000)
def _drawn(condition: str, style: str, fill: str, text: str) -> str:
    mark = {"condition": condition, "style": style, "fill": fill, "text": text}
    return render_to_string("inspections/parts/face_mark.svg", mark).strip()


@register.simple_tag
def face_cells(cells: Sequence[Cell], on_paper: bool) -> SafeString:
    """Not a loop in the template, which would take most of a large site's page."""
    return mark_safe("\n".join(_printed(cells) if on_paper else _linked(cells)))


def _shape(mark: Mark) -> str:
    return _drawn(mark.condition, mark.style, mark.fill, mark.text)


def _linked(cells: Sequence[Cell]) -> Iterator[str]:
    url_of = record_urls("anchor")
    for x, y, anchor, label, mark in cells:
        caption = f'<text y="22" {_CAPTION}>{escape(label)}</text>'
        group = f'<g transform="translate({x} {y})">{_TARGET}{_shape(mark)}{caption}</g>'
        title = f"<title>{escape(f'{anchor.number} {mark.meaning}')}</title>"
        yield f'<a href="{url_of(anchor.pk)}">{title}{group}</a>'


def _printed(cells: Sequence[Cell]) -> Iterator[str]:
    """Asks for no address, since the first one loads every view: a second, and 50 MB."""
    for x, y, _anchor, label, mark in cells:
        caption = f'<text y="22" {_CAPTION}>{escape(label)}</text>'
        yield f'<g transform="translate({x} {y})">{_shape(mark)}{caption}</g>'
