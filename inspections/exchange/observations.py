"""What findings files and lift-off files share: they only ever add to submitted inspections."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from operator import attrgetter
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault, assign
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.tables import ApproximateDate, Row
from calc_core.heads import Head
from inspections.exchange.columns import APPROXIMATE_KEY
from inspections.exchange.naming import AnchorNames, choice_names, code_in
from inspections.exchange.report import Report
from inspections.models import Inspection
from inspections.writes.checks import service_faults
from inspections.writes.entries import Entry, HeadsOverTime, save_entries, stored_entries
from inspections.writes.inspections import open_inspection

Values = dict[str, Any]


class Subject(NamedTuple):
    """What a row speaks of, with the head that it had on the day."""

    anchor: Anchor | None
    head: Head | None
    makes: Makes


@dataclass(frozen=True)
class FileKind:
    date_key: str
    default_kind: str
    # Which list of an entry it adds to.
    records: str
    # The columns that describe the inspection rather than the record.
    header_keys: tuple[str, ...]
    # The column of each record field that is named otherwise.
    columns: dict[str, str]
    # A row gives one record, or a list of them.
    read: Callable[[Row, Subject], tuple[Values | list[Values], list[Fault]]]
    # What a stored record becomes with the given one folded in; None if it is another record.
    merge: Callable[[Values, Values], Values | None]


class Observation(NamedTuple):
    row: Row
    anchor: Anchor
    header: Values
    record: Values

    @property
    def occasion(self) -> tuple[Any, ...]:
        return self.anchor.site_id, self.header["inspected_on"], self.header["inspector"]


def import_observations(actor: Actor, report: Report, kind: FileKind) -> None:
    observations = list(_read(actor, report, kind))
    inspections = defaultdict(list)
    sites = {each.anchor.site_id for each in observations}
    for each in Inspection.objects.filter(site__in=sites).exclude(status="draft").order_by("pk"):
        inspections[each.site_id, each.inspected_on, each.inspector].append(each)
    earlier = {each.pk for same_day in inspections.values() for each in same_day}
    pairs = [(one, each.anchor) for each in observations for one in inspections[each.occasion]]
    entries = {(each.inspection.pk, each.anchor.pk): each for each in stored_entries(pairs)}
    touched: dict[tuple[int, int], Row] = {}
    for observation in observations:
        candidates, anchor = inspections[observation.occasion], observation.anchor
        known = [entries[key] for one in candidates if (key := (one.pk, anchor.pk)) in entries]
        if any(_holds(entry, observation, kind) for entry in known):
            report.unchanged += 1
            continue
        faults = service_faults(anchor, observation.header["inspected_on"])
        if report.refuse(observation.row, faults):
            continue
        inspection = _inspection_for(actor, observation, candidates, kind)
        entry = entries.setdefault((inspection.pk, anchor.pk), Entry(inspection, anchor))
        _add(getattr(entry, kind.records), observation.record, kind, report)
        touched[inspection.pk, anchor.pk] = observation.row
    to_save = [(row, entries[key]) for key, row in touched.items()]
    opened = {inspection_id for inspection_id, _anchor_id in touched} - earlier
    save = partial(save_entries, actor, just_opened=opened)
    report.store(save, to_save, kind.columns, attrgetter("anchor.pk"))


def _read(actor: Actor, report: Report, kind: FileKind) -> Iterator[Observation]:
    anchors = AnchorNames(actor, (row.values["site"] for row in report.table.rows))
    heads = HeadsOverTime(actor, anchors.site_ids)
    inspection_kinds = choice_names(Inspection.Kind)
    columns = kind.columns | {"inspected_on": kind.date_key}
    # A survey's rows all say the same of it.
    faults_of = cache(lambda _is_approximate, **header: header_faults(header))
    for row in report.counting("checking", report.table.rows):
        anchor = anchors.find(row.values["site"], row.values["number"])
        day = _day_of(row, row.values[kind.date_key], anchor)
        header = {key: row.values.get(key) for key in kind.header_keys} | {"inspected_on": day}
        header |= {"inspector": row.values.get("inspector", "")}
        header |= {"kind": code_in(row, "kind", inspection_kinds)}
        record, faults = kind.read(
            row, Subject(anchor, heads.at(anchor, day) if anchor else None, heads.makes)
        )
        faults += faults_of(isinstance(day, ApproximateDate), **header)
        faults += [] if anchor else [anchors.why_not(row.values["site"])]
        if not report.refuse(row, faults, columns) and anchor:
            for values in record if isinstance(record, list) else [record]:
                yield Observation(row, anchor, header, values)


def _day_of(row: Row, day: date, anchor: Anchor | None) -> date:
    """A survey that is known only by the year of the installation came after it."""
    installed = anchor.installed_on if anchor and APPROXIMATE_KEY in row.extra else None
    return max(day, installed) if installed and installed.year == day.year else day


def header_faults(header: Values) -> list[Fault]:
    day = header["inspected_on"]
    if isinstance(day, ApproximateDate):
        return [Fault(_("Give the day too: records count by their date."), "inspected_on")]
    return assign(Inspection(), header) + past_date_faults(day, "inspected_on")


def _holds(entry: Entry, observation: Observation, kind: FileKind) -> bool:
    return observation.header["kind"] in (None, entry.inspection.kind) and any(
        kind.merge(stored, observation.record) == stored for stored in getattr(entry, kind.records)
    )


def _inspection_for(
    actor: Actor, observation: Observation, candidates: list[Inspection], kind: FileKind
) -> Inspection:
    header = observation.header | {"kind": observation.header["kind"] or kind.default_kind}
    for inspection in candidates:
        if inspection.kind == header["kind"] and not inspection.is_approved:
            return inspection
    candidates.append(
        open_inspection(actor, observation.anchor.site, header, Inspection.Status.SUBMITTED.value)
    )
    return candidates[-1]


def _add(records: list[Values], given: Values, kind: FileKind, report: Report) -> None:
    for index, stored in enumerate(records):
        if merged := kind.merge(stored, given):
            records[index] = merged
            report.changed += 1
            return
    records.append(given)
    report.created += 1
