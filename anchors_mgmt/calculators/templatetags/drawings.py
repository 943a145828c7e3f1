"""`{% load drawings %}{% drawing d %}` draws a `calc_core.drawing.Drawing`, on screen or paper."""

from typing import Any

from django import template

from anchors_mgmt.reports.figures import figure_of
from calc_core.drawing import Drawing

register = template.Library()


@register.inclusion_tag("reports/drawing.html")
def drawing(source: Drawing | dict[str, Any]) -> dict[str, Any]:
    """Also takes a drawing as it was stored in JSON."""
    return {"figure": figure_of(Drawing.model_validate(source))}
