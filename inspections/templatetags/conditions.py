from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache, lru_cache
from html import escape
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import day, local
from inspections.assessment import wording
from inspections.assessment.evidence import SEVERITY
from inspections.assessment.findings import verdict_on
from inspections.assessment.instruction import DIRECTIONS, LOOSEN
from inspections.assessment.site_wording import KIND_NAMES
from inspections.models import Condition, Finding, WorkOrder
from inspections.vocabulary import ACTIONS, UNREACHABLE

register = template.Library()

register.filter("reason_text", wording.describe)


@register.filter
def action_name(code: str) -> str:
    return local(ACTIONS[code].name)


@register.filter
def kind_name(reason: Mapping[str, Any]) -> str:
    return str(KIND_NAMES[reason["kind"]])


@register.filter
def by_kind(reasons: Iterable[Mapping[str, Any]]) -> list[tuple[str, str]]:
    """A site's reasons as one condition and label for each kind. They come the worst first."""
    kinds = defaultdict(list)
    for reason in reasons:
        kinds[reason["kind"]].append(reason["condition"])
    counted = {"gap": _("Gaps: %(count)s"), "slope_defect": _("Slope defects: %(count)s")}
    return [
        (found[0], str(counted.get(kind, KIND_NAMES[kind])) % {"count": len(found)})
        for kind, found in kinds.items()
    ]


@register.filter
def comes_after(order: WorkOrder) -> list[str]:
    """The site's open actions that an order to loosen must wait for."""
    if not order.is_open or DIRECTIONS.get(order.action) != LOOSEN:
        return []
    status = order.anchor.site.status
    first = ["investigate_ground"] * ("moving_ground" in status.reason_codes)
    return [code for code in (*first, "stabilise_slope", "add_anchors") if code in status.actions]


@register.filter
def condition_name(condition: str) -> str:
    return str(Condition(condition).label)


@register.filter
def name_in(code: str, names: Mapping[str, Any]) -> str:
    return local(names[code])


@register.filter
def condition_of(finding: Finding, from_afar: bool = False) -> str:
    """What is seen from afar counts only as trouble."""
    if finding.state == UNREACHABLE:
        return Condition.UNKNOWN.value
    condition = verdict_on(finding.part, finding.state, finding.hue).condition
    return Condition.UNKNOWN.value if from_afar and condition == Condition.SOUND else condition


@register.filter
def as_said(findings: Iterable[Finding]) -> list[tuple[str, str, str]]:
    """Each one's condition, name and note, the worst first."""
    said = sorted(findings or (), key=lambda each: -SEVERITY[condition_of(each)])
    has_trouble = any(condition_of(each) != Condition.SOUND for each in said)
    from_afar = any(each.state == UNREACHABLE for each in said)
    return [
        (
            condition_of(each, from_afar),
            _("Nothing else wrong") if has_trouble and each.is_clean_visual else each.name,
            each.note,
        )
        for each in said
    ]


@cache
def _glyph(condition: str, name: str) -> str:
    shape = render_to_string("inspections/parts/shape.svg", {"condition": condition}).strip()
    spoken = f'role="img" aria-label="{escape(name)}"' if name else 'aria-hidden="true"'
    return f'<svg class="glyph" viewBox="-10 -10 20 20" {spoken}>{shape}</svg>'


@register.simple_tag
def state(condition: str, label: object = None, named: bool = True) -> SafeString:
    """A condition's shape with its name. Under another label, the shape itself bears the name."""
    name = str(Condition(condition).label)
    text = name if label is None else str(label)
    glyph = _glyph(condition, name if named and label is not None else "")
    style = "state may-wrap" if len(text) > 14 else "state"
    return mark_safe(f'<span class="{style}">{glyph}{escape(text)}</span>')


@register.simple_tag
def due(on: date | None) -> SafeString:
    return _due(on, on is not None and on < timezone.localdate(), get_language())


@lru_cache(1000, typed=True)
def _due(on: date | None, is_overdue: bool, _language: str | None) -> SafeString:
    """Most rows of a list are due on the same few days."""
    if is_overdue:
        return format_html('<span class="overdue text-nowrap">{} {}</span>', on, _("Overdue"))
    return format_html('<span class="text-nowrap">{}</span>', day(on))
