"""The kinds of record that a file may hold, in the order in which they are stored."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.tables import Column
from inspections.exchange import columns
from inspections.exchange.anchors import import_anchors
from inspections.exchange.choices import Choices
from inspections.exchange.findings import import_findings
from inspections.exchange.liftoffs import import_liftoffs
from inspections.exchange.loadcells import import_loadcells
from inspections.exchange.report import Report
from inspections.exchange.sites import import_sites
from inspections.exchange.slope_findings import SLOPE_COLUMNS, import_slope_findings

AUTO = "auto"


@dataclass(frozen=True)
class Importer:
    role: str
    columns: Sequence[Column]
    store: Callable[[Actor, Report], None]
    takes_loggers: bool = False

    def columns_with(self, choices: Choices) -> list[Column]:
        given = choices.for_every_row
        return [replace(one, required=False) if one.key in given else one for one in self.columns]


IMPORTS = {
    "anchors": Importer(Role.MANAGER, columns.ANCHOR_COLUMNS, import_anchors),
    "sites": Importer(Role.MANAGER, columns.SITE_COLUMNS, import_sites),
    "findings": Importer(Role.INSPECTOR, columns.FINDING_COLUMNS, import_findings),
    "liftoffs": Importer(Role.INSPECTOR, columns.LIFTOFF_COLUMNS, import_liftoffs),
    "slopefindings": Importer(Role.INSPECTOR, SLOPE_COLUMNS, import_slope_findings),
    "loadcells": Importer(
        Role.INSPECTOR, columns.LOADCELL_COLUMNS, import_loadcells, takes_loggers=True
    ),
}
STORING_ORDER = ("sites", "anchors", "findings", "liftoffs", "slopefindings", "loadcells")
# These name no anchor, so they are plain lists and are never read by their shapes.
OF_SITES = ("sites", "slopefindings")
