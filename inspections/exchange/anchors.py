"""An anchors file: creates the sites and anchors that it names, and updates those that exist."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from anchors_mgmt.tables import ApproximateDate, Row, match_key
from calc_core.text import fold
from inspections.exchange.capacities import define_ledger_specs
from inspections.exchange.columns import EXTRA_PREFIX
from inspections.exchange.naming import choice_names
from inspections.exchange.report import Report
from inspections.exchange.sites import ledger_sites
from inspections.vocabulary.notes import warns_of_trouble


def import_anchors(actor: Actor, report: Report) -> None:
    placed = list(ledger_sites(actor, report))
    stored = {
        (anchor.site_id, anchor.number_key): anchor
        for anchor in Anchor.objects.filter(site__in={site for _row, site in placed})
    }
    define_ledger_specs(
        actor,
        report,
        ((row, stored.get((site.pk, match_key(row.values["number"])))) for row, site in placed),
    )
    rows: dict[tuple[int, str], Row] = {}
    edits = []
    for row, site in report.counting("checking", placed):
        key = site.pk, match_key(row.values["number"])
        first = rows.setdefault(key, row)
        if first is row:
            edits.append((row, AnchorEdit(site, _values(row, stored.get(key)), stored.get(key))))
        elif _values(first, None) | {"number": ""} != _values(row, None) | {"number": ""}:
            message = _("Row %(row)s says something else about this anchor.") % {
                "row": first.number
                if first.sheet == row.sheet
                else f"{first.number} ({first.sheet})"
            }
            differing = (
                f"{key}: {value} ≠ {row.values.get(key, '')}"
                for key, value in first.values.items()
                if key not in ("site", "number") and value != row.values.get(key)
            )
            report.refuse(row, [Fault(" ".join([message, *differing]), "number")])
    _store(actor, report, edits)
    _warn_of_remarks(report, placed)


def _warn_of_remarks(report: Report, placed: list[tuple[Row, Site]]) -> None:
    """A ledger has no date to give a finding, so its remarks are only sent to review."""
    numbers: dict[Site, list[str]] = {}
    for row, site in placed:
        if warns_of_trouble(row.values.get("remarks", "")):
            numbers.setdefault(site, []).append(row.values["number"])
    message = _(
        "%(site)s: the remarks of these anchors may tell of trouble, and await review. "
        "Record it as a finding: %(anchors)s"
    )
    for site, own in numbers.items():
        report.warnings.append(
            message % {"site": site.name, "anchors": ", ".join(dict.fromkeys(own))}
        )


def _store(actor: Actor, report: Report, edits: list[tuple[Row, AnchorEdit]]) -> None:
    makes = Makes(actor.organisation.pk)
    doubts: dict[str, None] = {}

    def save(batch: Sequence[AnchorEdit]) -> tuple[int, int]:
        """Keeps only counts, since a large ledger's anchors would fill the memory."""
        saved = save_anchors(actor, batch)
        doubts.update((doubt, None) for each in saved.anchors for doubt in makes.doubts(each))
        report.has_unknown_makes |= any(map(makes.has_unknown_make, saved.anchors))
        return len(saved.created), len(saved.changed)

    counts = report.store(save, edits)
    report.created = sum(created for created, _changed in counts)
    report.changed = sum(changed for _created, changed in counts)
    report.unchanged = len(edits) - report.created - report.changed
    if report.has_unknown_makes:
        report.table.notes.append(
            _("Define the unknown specs and heads together, under Data → Specs and head grades.")
        )
    report.warnings += doubts


@cache
def _type_marks() -> dict[str, str]:
    """Under the header 旧タイプ, a plain yes or no will do."""
    old = dict.fromkeys(("旧", "○", "〇", "該当", "はい", "yes", "true"), "old")
    modern = dict.fromkeys(("新", "非該当", "いいえ", "no", "false"), "modern")
    return choice_names(Anchor.TypeMark) | old | modern


def _values(row: Row, anchor: Anchor | None) -> dict[str, Any]:
    """Blank cells are not among a row's values, so they erase nothing."""
    values = {key: value for key, value in row.values.items() if key != "site"}
    extra = {header.removeprefix(EXTRA_PREFIX): text for header, text in row.extra.items()}
    values["extra"] = (anchor.extra if anchor else {}) | extra
    if installed := values.get("installed_on"):
        approximate = isinstance(installed, ApproximateDate)
        values["installed_precision"] = installed.precision if approximate else "day"
    if mark := values.get("old_type_mark"):
        values["old_type_mark"] = _type_marks().get(fold(mark), mark)
    if anchor:
        del values["number"]
        # A spreadsheet cannot hold every detail of typed text, such as the kind of line end.
        if values.get("remarks", "").split() == anchor.remarks.split():
            values.pop("remarks", None)
    return values
