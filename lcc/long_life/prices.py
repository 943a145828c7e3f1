"""The prices that a plan's workbook lets its reader change, and the costs that follow them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from calc_core.cost.long_life.inputs import PRICED_AS, RepairPrices
from calc_core.cost.long_life.results import MEASURE_NAMES, WorkItem
from calc_core.cost.long_life.simulation import (
    BEYOND_CONVERSION,
    ESTIMATES,
    LUMP_SUMS,
    WORK_RATES,
    Measure,
)
from inspections.vocabulary import ACTIONS
from lcc.long_life.saved import SavedPlan, action_name
from lcc.rate_names import label_of
from lcc.reports.workbook import Cell, Row

# For a plan that was saved without its quantities: the measures that have one price.
_PRICED: dict[Measure | None, str] = {
    "preventive": "monitor_yen",
    "expected_action": "action_yen",
    "expected_urgent": "urgent_yen",
    "conversion": "conversion_yen",
    "access": "visit_yen",
}


class _Price(NamedTuple):
    name: str
    value: float
    # What follows it.
    use: str


class PriceList:
    """It stands on the summary, with its headings in `heading_row`."""

    def __init__(self, plan: SavedPlan, heading_row: int) -> None:
        self._prices = dict(_prices(plan))
        self._rows = {key: row for row, key in enumerate(self._prices, heading_row + 1)}
        self._sheet = f"'{_('Cost summary')}'"

    def rows(self) -> Iterator[Row]:
        yield [_("Price"), _("Used here"), _("In the plan"), _("Applies to")]
        for key, (name, value, use) in self._prices.items():
            used, planned = Cell(value, style="input"), Cell(value)
            if key in LUMP_SUMS:
                used, planned = Cell(value, style="rate"), Cell(value, style="share")
            elif key == BEYOND_CONVERSION:
                formula = "=MAX(B{monitor_yen}-B{conversion_yen},0)".format_map(self._rows)
                used = Cell(value, formula)
            yield [name, used, planned, use]

    def lines(
        self, measure: Measure | None, yen: int, quantities: Mapping[str, float] | None
    ) -> Iterator[tuple[str, Cell, Cell]]:
        """Each price's name, quantity and cell. The backlog has no measure."""
        if quantities is None:
            key = _PRICED.get(measure, "")
            if yen and not key:
                yield _("As planned"), Cell(1), Cell(yen)
            quantities = {key: yen / self._prices[key].value} if yen and key else {}
        for key, quantity in quantities.items():
            name, value, _use = self._prices[key]
            if key in LUMP_SUMS:
                yield name, Cell(quantity), Cell(value, f"={self._cell(key)}", "share")
            else:
                yield name, Cell(quantity, style="quantity"), Cell(value, f"={self._cell(key)}")

    def unit_price(self, item: WorkItem) -> Cell:
        yen, key = item.unit_yen or 0, item.priced_by
        if not yen or key not in self._prices:
            return Cell(yen)
        return Cell(yen, f"={f'{yen}*' * (key in LUMP_SUMS)}{self._cell(key)}")

    def _cell(self, key: str) -> str:
        return f"{self._sheet}!$B${self._rows[key]}"


def _prices(plan: SavedPlan) -> Iterator[tuple[str, _Price]]:
    prices = plan.given.repair_prices()
    for key in PRICED_AS:
        has_allowances = key in ("action_yen", "urgent_yen") and plan.has_quantities
        use = _("Expected work, and allowances") if has_allowances else _("Expected work")
        yield key, _Price(label_of(RepairPrices, key), getattr(prices, key), use)
    if prices.visit_yen:
        name = local(MEASURE_NAMES["access"])
        yield "visit_yen", _Price(name, prices.visit_yen, _("Each year with work at a site"))
    if not plan.has_quantities:
        return
    name, use = _("Preventive repair with a conversion"), _("What it adds to the conversion")
    yield BEYOND_CONVERSION, _Price(name, prices.beyond_conversion_yen, use)
    use = _("Inspections, grease changes and tests, as a share of the planned yen")
    yield WORK_RATES, _Price(_("Work priced by the work rates"), 1, use)
    use = _("Orders with an estimate, as a share of the planned yen")
    yield ESTIMATES, _Price(_("Estimates of orders"), 1, use)
    of_actions = {item.priced_by: item.unit_yen for item in plan.result.work}
    for code in ACTIONS:
        if yen := of_actions.get(code):
            yield code, _Price(action_name(code), yen, _("Work open today"))
