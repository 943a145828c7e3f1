from typing import Any

from django import template

from anchors_mgmt.presence import any_stored
from inspections.field.models import Disagreement

register = template.Library()

MOST_LISTED = 20


@register.inclusion_tag("field/disagreements.html", takes_context=True)
def open_disagreements(context: template.Context, **scope: Any) -> dict[str, Any]:
    actor = context["actor"]
    if not any_stored(Disagreement, settled_at=None, **scope):
        return {}
    unsettled = Disagreement.objects.seen_by(actor).filter(settled_at=None, **scope)
    listed = list(unsettled.prefetch_related("anchor__site").order_by("pk")[: MOST_LISTED + 1])
    return {"actor": actor, "listed": listed[:MOST_LISTED], "has_more": len(listed) > MOST_LISTED}
