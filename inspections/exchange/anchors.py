"""An anchors file: creates the sites and anchors that it names, and updates those that exist."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from anchors_mgmt.register.writes.sites import save_site, sites_by_name
from anchors_mgmt.tables import ApproximateDate, Row, match_key
from inspections.exchange.report import Report


def import_anchors(actor: Actor, report: Report) -> None:
    placed = list(_with_sites(actor, report))
    stored = {
        (anchor.site_id, anchor.number_key): anchor
        for anchor in Anchor.objects.filter(site__in={site for _row, site in placed})
    }
    rows: dict[tuple[int, str], Row] = {}
    edits = []
    for row, site in placed:
        key = site.pk, match_key(row.values["number"])
        first = rows.setdefault(key, row)
        if first is row:
            edits.append(AnchorEdit(site, _values(row, stored.get(key)), stored.get(key)))
        elif _values(first, None) | {"number": ""} != _values(row, None) | {"number": ""}:
            message = _("Row %(row)s says something else about this anchor.") % {
                "row": first.number
            }
            report.refuse(row, [Fault(message, "number")])
    try:
        saved = save_anchors(actor, edits)
    except Refusal as refusal:
        by_index = list(rows.values())
        for fault in refusal.faults:
            report.refuse(by_index[fault.index], [fault])
        return
    report.created, report.changed = len(saved.created), len(saved.changed)
    report.unchanged = len(edits) - report.created - report.changed
    makes = Makes(actor.organisation.pk)
    report.warnings += dict.fromkeys(
        doubt for each in saved.anchors for doubt in makes.doubts(each)
    )


def _with_sites(actor: Actor, report: Report) -> Iterator[tuple[Row, Site]]:
    sites = sites_by_name(actor)
    for row in report.table.rows:
        name = row.values["site"]
        key = match_key(name)
        if key not in sites:
            try:
                sites[key] = save_site(actor, {"name": name})
            except Refusal as refusal:
                report.refuse(row, refusal.faults, {"name": "site"})
                continue
            report.new_sites.append(name)
        yield row, sites[key]


def _values(row: Row, anchor: Anchor | None) -> dict[str, Any]:
    """Blank cells are not among a row's values, so they erase nothing."""
    values = {key: value for key, value in row.values.items() if key != "site"}
    values["extra"] = (anchor.extra if anchor else {}) | row.extra
    if installed := values.get("installed_on"):
        approximate = isinstance(installed, ApproximateDate)
        values["installed_precision"] = installed.precision if approximate else "day"
    if anchor:
        del values["number"]
        # A spreadsheet cannot hold every detail of typed text, such as the kind of line end.
        if values.get("remarks", "").split() == anchor.remarks.split():
            values.pop("remarks", None)
    return values
