"""Builds the made-up estate through the same write functions as any real one."""

import random
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.writes import update_organisation
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from anchors_mgmt.register.writes.sites import save_site
from calc_core.specs import find_spec
from inspections.assessment.schedule import years_after
from inspections.demo.history import SiteHistory
from inspections.demo.monitoring import add_load_cell, order_urgent_work
from inspections.demo.plans import CONSEQUENCES, PLANS, Plan
from inspections.design.demo import add_construction_tests
from inspections.writes.entries import mark_clean
from inspections.writes.inspections import open_inspection
from inspections.writes.jacks import save_jack

MADE_UP = "架空のデータです。 Made-up data."

_BELOW = {"landslide": "homes", "wall": "homes", "fill": "railway", "building": "facility"}


def build_estate(actor: Actor) -> None:
    today, chance = timezone.localdate(), random.Random(1)
    update_organisation(actor, {"follow_up_months": 12})
    jack = {"name": "70 t（架空）", "ram_area_cm2": 125, "calibrated_on": today - timedelta(90)}
    save_jack(actor, jack)
    for index, plan in enumerate(PLANS):
        site = save_site(actor, _site(plan, index))
        installed = years_after(today, -plan.age_years) - timedelta(chance.randrange(20, 200))
        edits = [AnchorEdit(site, values) for values in _anchors(plan, installed)]
        anchors = save_anchors(actor, edits).anchors
        SiteHistory(actor, plan, anchors, chance).record(_visits(plan, installed, today))
        if plan.trouble and plan.age_years < 30:
            add_load_cell(actor, plan, anchors, chance)
        if plan.structure == "abutment":
            add_construction_tests(actor, site)
        if index == 0:
            order_urgent_work(actor, anchors)
        if plan.due_in_days is not None and 0 < plan.due_in_days < 60:
            _begin_inspection(actor, site, anchors, today)


def _site(plan: Plan, index: int) -> dict[str, Any]:
    by_the_sea = plan.structure == "quay"
    return {
        "name": plan.name,
        "code": f"DEMO-{index + 1:02d}",
        "route": plan.route,
        "structure": plan.structure,
        "design_field": {"quay": "port", "building": "building"}.get(plan.structure, "civil"),
        "corrosion_class": "salt" if by_the_sea else "general",
        "height_m": plan.rows * 3,
        "latitude": round(36.2 + 0.045 * (index % 4) + 0.012 * index, 4),
        "longitude": round(137.6 + 0.07 * (index // 4) + 0.03 * (index % 3), 4),
        "allowable_displacement_mm": 30,
        **CONSEQUENCES.get(plan.route, {}),
        "below": _BELOW.get(plan.structure, "road"),
        "remarks": MADE_UP,
    }


def _anchors(plan: Plan, installed: date) -> list[dict[str, Any]]:
    spec = find_spec(plan.spec)
    assert spec
    # A slope's face narrows towards its top.
    narrows = plan.structure in ("cut_slope", "landslide")
    return [
        {
            "number": f"{row}-{column}",
            "row": row,
            "column": column,
            "spec": plan.spec,
            "head": plan.head,
            "design_force_kn": round(0.52 * spec.ultimate_kn, 1),
            "lockoff_force_kn": round(0.064 * spec.ultimate_kn) * 10,
            "free_length_m": 5 + 1.5 * row,
            "bond_length_m": 7,
            "bond_diameter_mm": max(spec.min_bond_diameter_mm or 0, 115),
            "ground_friction_mpa": 0.8,
            "inclination_deg": 30,
            "slip_angle_deg": 14 + 4 * row,
            "tendon_stub_mm": 120 if plan.age_years < 18 else 40,
            "installed_on": installed,
        }
        for row in range(1, plan.rows + 1)
        for inset in [(row - 1) // 2 if narrows else 0]
        for column in range(1 + inset, plan.columns + 1 - inset)
    ]


def _visits(plan: Plan, installed: date, today: date) -> list[date]:
    if plan.due_in_days is None:
        return []
    due = today + timedelta(plan.due_in_days)
    days = (years_after(due, -years) for years in (20, 15, 10, 5))
    return [day for day in days if day > installed + timedelta(180)]


def _begin_inspection(actor: Actor, site: Site, anchors: list[Anchor], today: date) -> None:
    draft = open_inspection(actor, site, {"inspected_on": today, "inspector": "点検班B"})
    mark_clean(actor, draft, anchors[: len(anchors) // 3])
