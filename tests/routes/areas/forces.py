from datetime import date, datetime

from django.utils import timezone

from inspections.models import LoadCell
from inspections.writes.gauges import save_calibration
from inspections.writes.jacks import save_jack
from inspections.writes.loadcells import Reading, add_readings
from inspections.writes.orders import propose_orders
from inspections.writes.slope import accept_check
from tests.estate import jack_readings

ROUTES = {
    "curve": "viewer",
    "cells": "viewer",
    "cell": "viewer",
    "cell-chart": "viewer",
    "cell-edit": "manager",
    "cell-remove": "manager",
    "calibration-new": "manager",
    "calibration": "manager",
    "slope": "viewer",
    "slope-report": "viewer POST",
    "slope-accept": "manager POST",
    "reviews": "viewer",
    "anchor-gap": "manager",
    "jack-sheet": "viewer",
    "jacks": "viewer",
    "jack-new": "manager",
    "jack-edit": "manager",
    "api-jack-list": "viewer/manager",
    "api-jack-detail": "viewer/manager",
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
    jack = save_jack(estate.actor, {"name": text, "ram_area_cm2": 100})
    raw = {"jack": jack.as_calibration().as_stored(), "readings": jack_readings(390)}
    estate.inspect(low, date(2020, 5, 1), test={"raw": raw, "note": text})
    accept_check(estate.actor, world.site, 2)
    times = (timezone.make_aware(datetime(year, 1, 1)) for year in (2016, 2017, 2018))
    add_readings(estate.actor, [Reading(world.anchor, at, 450, 10, text) for at in times])
    propose_orders(
        estate.actor, [(world.anchor, "release_force")], {"assignee": text, "note": text}
    )
    cell = LoadCell.objects.get(anchor=world.anchor)
    at = timezone.make_aware(datetime(2019, 1, 1))
    gauge = "".join(filter(str.isprintable, text))
    add_readings(
        estate.actor, [Reading(world.anchor, at, cell=text, gauges={gauge: 900, "2": None})]
    )
    values = {"valid_from": at.date(), "unit": "strain", "kn_per_unit": 0.5}
    calibration = save_calibration(estate.actor, cell, values | {"zeros": {gauge: 0, "2": 0}})
    ids = {"cell_id": cell.pk, "calibration_id": calibration.pk, "jack_id": jack.pk}
    return {"position": 1, "column": 2, **ids}
