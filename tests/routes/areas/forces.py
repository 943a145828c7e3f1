from datetime import date, datetime

from django.utils import timezone

from inspections.models import LoadCell
from inspections.writes.loadcells import Reading, add_readings
from inspections.writes.orders import propose_orders
from inspections.writes.slope import accept_check
from tests.estate import jack_readings

ROUTES = {
    "curve": "viewer",
    "cells": "viewer",
    "cell": "viewer",
    "cell-edit": "manager",
    "cell-remove": "manager",
    "slope": "viewer",
    "slope-report": "viewer POST",
    "slope-accept": "manager POST",
    "reviews": "viewer",
    "anchor-gap": "manager",
    "jack-sheet": "viewer",
    "site-order": "manager",
    "order-new": "manager",
    "orders": "viewer",
    "orders-print": "viewer POST",
    "orders-plan": "manager",
    "order": "viewer",
    "order-plan": "manager",
    "order-close": "manager",
    "order-cancel": "manager",
}


def furnish(world):
    estate, text = world.estate, world.text
    place = {"row": 1, "column": 2, "inclination_deg": 30, "slip_angle_deg": 20}
    low = estate.anchor(f"{text} 5", world.site, **place)
    estate.inspect(low, date(2020, 5, 1), test={"readings": jack_readings(390), "note": text})
    accept_check(estate.actor, world.site, 2)
    times = (timezone.make_aware(datetime(year, 1, 1)) for year in (2016, 2017, 2018))
    add_readings(estate.actor, [Reading(world.anchor, at, 450, 10, text) for at in times])
    propose_orders(
        estate.actor, [(world.anchor, "release_force")], {"assignee": text, "note": text}
    )
    return {"position": 1, "column": 2, "cell_id": LoadCell.objects.get(anchor=world.anchor).pk}
