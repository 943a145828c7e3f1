"""The heads whose cap was changed. The register has the new grade, and the history the rest."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.db.models import Max

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import HeadChange
from calc_core.heads import Head, RecappedHead
from inspections.models import WorkOrder


def recapped_heads(makes: Makes, **scope: Any) -> dict[int, Head]:
    """By anchor, among the records that `scope` filters. A new plate ends a kept seal."""
    changes = defaultdict(list)
    for change in HeadChange.objects.filter(**scope).select_related("anchor"):
        changes[change.anchor_id].append(change)
    if not changes:
        return {}
    plates = WorkOrder.objects.filter(**scope, action="replace_plate", status=WorkOrder.Status.DONE)
    new_plate_on = dict(plates.order_by().values_list("anchor").annotate(Max("done_on")))
    heads: dict[int, Head] = {}
    for pk, of_anchor in changes.items():
        anchor = of_anchor[0].anchor
        if isinstance(makes.head_on(anchor, of_anchor, date.max), RecappedHead):
            since = [it for it in of_anchor if it.changed_on > new_plate_on.get(pk, date.min)]
            head = makes.head_on(anchor, since, date.max)
            heads[pk] = RecappedHead(**dict(head or {}))
    return heads
