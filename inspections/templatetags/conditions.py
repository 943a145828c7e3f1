from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django import template
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from inspections.assessment import wording
from inspections.assessment.evidence import SEVERITY
from inspections.assessment.findings import verdict_on
from inspections.models import Condition, Finding
from inspections.vocabulary import ACTIONS, UNREACHABLE

register = template.Library()

register.filter("reason_text", wording.describe)


@register.filter
def action_name(code: str) -> str:
    return local(ACTIONS[code].name)


@register.filter
def name_in(code: str, names: Mapping[str, Any]) -> str:
    return local(names[code])


@register.filter
def condition_of(finding: Finding) -> str:
    if finding.state == UNREACHABLE:
        return Condition.UNKNOWN.value
    return verdict_on(finding.part, finding.state, finding.hue).condition


@register.filter
def as_said(findings: Iterable[Finding]) -> list[tuple[str, str, str]]:
    """Each one's condition, name and note, the worst first."""
    said = sorted(findings or (), key=lambda each: -SEVERITY[condition_of(each)])
    has_trouble = any(condition_of(each) != Condition.SOUND for each in said)
    return [
        (
            condition_of(each),
            _("Nothing else wrong") if has_trouble and each.is_clean_visual else each.name,
            each.note,
        )
        for each in said
    ]


@register.inclusion_tag("inspections/parts/state.html")
def state(condition: str, label: object = None, named: bool = True) -> dict[str, Any]:
    """A condition's shape with its name. Under another label, the shape itself bears the name."""
    name = Condition(condition).label
    if label is None:
        return {"condition": condition, "label": name}
    return {"condition": condition, "label": str(label), "name": name if named else ""}


@register.inclusion_tag("inspections/parts/due.html")
def due(day: date | None) -> dict[str, Any]:
    return {"due_on": day, "is_overdue": day is not None and day < timezone.localdate()}
