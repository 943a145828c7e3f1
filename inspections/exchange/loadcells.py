"""A load cell file: a row for each reading. One without a force is a gap, and is only counted."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, time
from functools import cache, partial
from operator import attrgetter

from django.db.models import Count
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables import Row, match_key
from anchors_mgmt.tables.notices import row_ranges
from anchors_mgmt.tables.sheets import cell_text
from inspections.exchange.naming import AnchorNames
from inspections.exchange.report import Report
from inspections.models import CellFault, RawReading
from inspections.writes.loadcells import Reading, add_readings, is_zero_drift

_COLUMNS = {"at": "measured_at"}
_MEASURED = {"force_kn", "gauges"}
_OVER_RANGE = re.compile(r"over|ovr|オーバー|範囲外|^\+?o\.?l")


def import_loadcells(actor: Actor, report: Report) -> None:
    rows = _without_gaps(report)
    readings = list(_readings(actor, report, rows))
    if slack := {row.number for row, reading in readings if is_zero_drift(reading)}:
        message = _("These rows read just below zero, and were taken as no force at all: %(list)s")
        report.warnings.append(message % {"list": row_ranges(slack)})
    batches = report.store(
        partial(add_readings, actor), readings, _COLUMNS, attrgetter("anchor.pk")
    )
    report.created = sum(added.created for added in batches)
    report.unchanged = sum(added.unchanged for added in batches)
    report.warnings += _faults_of_gauges([reading for _row, reading in readings if reading.gauges])


def _faults_of_gauges(readings: list[Reading]) -> Iterator[str]:
    times = defaultdict(list)
    for reading in readings:
        times[reading.anchor, reading.cell].append(reading.at)
    for (anchor, name), ats in times.items():
        stored = RawReading.objects.filter(cell__anchor=anchor, cell__name=name)
        faulty = stored.filter(at__range=(min(ats), max(ats))).exclude(fault="")
        for fault, count in faulty.values_list("fault").annotate(Count("pk")).order_by("fault"):
            message = _("%(cell)s: %(fault)s. Readings: %(count)s. See the load cell's page.")
            cell = f"{anchor} {name}".strip()
            yield message % {"cell": cell, "fault": CellFault(fault).label, "count": count}


def _without_gaps(report: Report) -> list[Row]:
    table = report.table
    gaps = [row for row in table.rows if not _MEASURED & row.values.keys()]
    over = []
    for row in gaps:
        if place := row.places.get("force_kn"):
            table.leave_out(row, "force_kn", _("A gap in the readings"))
            if _OVER_RANGE.search(match_key(cell_text(row.cells[place.index]))):
                over.append(row.number)
    if gaps:
        note = _("Gaps, which have no force and were left out: %(count)s")
        table.notes.append(note % {"count": len(gaps)})
    if over:
        message = _("A cell is over its range in these rows. Check it and its anchor: %(list)s")
        report.warnings.append(message % {"list": row_ranges(set(over))})
    return [row for row in table.rows if _MEASURED & row.values.keys()]


def _readings(actor: Actor, report: Report, rows: list[Row]) -> Iterator[tuple[Row, Reading]]:
    anchors = AnchorNames(actor, (row.values["site"] for row in rows))
    find, unknown = cache(anchors.find), set()
    for row in report.counting("checking", rows):
        values = row.values
        name = values["site"], values["number"]
        if not (anchor := find(*name)):
            # A series has thousands of rows, and one word on its anchor is enough.
            report.refuse(row, [] if name in unknown else [anchors.why_not(values["site"])])
            unknown.add(name)
        elif at := _moment(row, report):
            temperature, cell = values.get("temperature_c"), values.get("cell", "")
            raw = values.get("gauges"), values.get("unit", "")
            yield row, Reading(anchor, at, values.get("force_kn"), temperature, cell, *raw)


def _moment(row: Row, report: Report) -> datetime | None:
    at, since_midnight = row.values["measured_at"], row.values.get("time")
    if since_midnight is None:
        return at
    joined = datetime.combine(at.date(), time(), at.tzinfo) + since_midnight
    if at.time() != time() and at != joined:
        report.refuse(row, [Fault(_("The date beside it has another time."), "time")])
        return None
    return joined
