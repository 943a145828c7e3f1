"""Made-up jack readings, load-cell series and work orders."""

import math
import random
from collections.abc import Sequence
from datetime import datetime, time, timedelta

from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Anchor
from calc_core.specs import ELASTIC_MODULUS, Spec
from inspections.demo.plans import Plan
from inspections.models import Assessment
from inspections.writes.loadcells import Reading, add_readings
from inspections.writes.orders import propose_orders


def jack_readings(
    force_kn: float, spec: Spec, free_length_m: float, chance: random.Random
) -> list[dict[str, float]]:
    free = (spec.area_mm2 or 0) * ELASTIC_MODULUS / free_length_m
    highest = min(force_kn * 1.25, spec.yield_kn * 0.9)
    loads = [math.floor(highest * step / 24) for step in range(3, 25)]
    return [
        {
            "load_kn": load,
            "displacement_mm": round(
                load / 260 + max(load - force_kn, 0) / free + chance.gauss(0, 0.02), 2
            ),
        }
        for load in loads
    ]


def add_load_cell(
    actor: Actor, plan: Plan, anchors: Sequence[Anchor], chance: random.Random
) -> None:
    """Weekly for six years, beside the trouble. The cell of an overdue site has fallen silent."""
    anchor = next(
        each for each in anchors if (each.row, each.column) == (2, round(plan.columns * 0.62) + 5)
    )
    today = timezone.localdate()
    end = today - timedelta(200 if (plan.due_in_days or 0) < 0 else 1)
    readings = []
    for weeks_ago in range(310, -1, -1):
        day = end - timedelta(weeks=weeks_ago)
        warmth = 13 - 11 * math.cos((day.timetuple().tm_yday - 25) / 365 * math.tau)
        age = (day - (anchor.installed_on or day)).days / 365
        moving = 0.025 * max(0, 130 - weeks_ago) / 52 if plan.trouble == "rising" else 0
        share = 0.96 - 0.025 * math.log1p(4 * age) + moving + 0.0008 * (warmth - 13)
        force = (anchor.lockoff_force_kn or 0) * (share + chance.gauss(0, 0.002))
        at = timezone.make_aware(datetime.combine(day, time(9)))
        readings.append(Reading(anchor, at, round(force, 1), round(warmth, 1)))
    add_readings(actor, readings)


def order_urgent_work(actor: Actor, anchors: Sequence[Anchor]) -> None:
    urgent = Assessment.objects.filter(anchor__in=anchors, condition="urgent").select_related(
        "anchor"
    )
    plan = {"assignee": "補修班A", "scheduled_on": timezone.localdate() + timedelta(21)}
    propose_orders(
        actor, [(each.anchor, action) for each in urgent for action in each.actions], plan
    )
