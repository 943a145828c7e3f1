"""Brings a rate book's prices to another year, by a pasted wage table and by indexes."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault, refuse_any
from anchors_mgmt.ui.filters import local, number
from calc_core.cost.book import Wages
from calc_core.declaration import labels_of
from lcc.price_year import this_year
from lcc.wage_table import read_wages

# The groups of prices that each index moves.
INDEXES = {
    "wage_index": ("wages_yen",),
    "price_index": ("materials", "works", "anchor_materials_yen", "own_prices", "actions_yen"),
}
# So that 1.24 is not taken for 124.
LEAST_INDEX, MOST_INDEX = 50, 500


def repriced(
    rates: dict[str, Any], values: Mapping[str, Any], year_before: int | None
) -> tuple[dict[str, Any], list[str]]:
    """Takes valid rates, and gives them with a line on each change, for the book's source."""
    indexes = {name: values[name] for name in INDEXES if values.get(name) is not None}
    table, year = values.get("wage_table"), rates["price_year"]
    refuse_any(_faults(year, year_before, indexes, bool(table)))
    rates, notes = dict(rates), []
    for name, index in indexes.items():
        for group in INDEXES[name]:
            rates[group] = {
                key: yen if yen is None or key == "grease_kg" else round(yen * index / 100)
                for key, yen in rates[group].items()
            }
        notes.append(_index_note(name) % {"year": year, "index": number(index)})
    if table:
        wages = read_wages(table, values.get("prefecture") or "", year)
        rates["wages_yen"] = rates["wages_yen"] | wages
        trades = _(", ").join(local(labels_of(Wages)[trade][0]) for trade in wages)
        note = _("Fiscal %(year)s: from the pasted wage table, %(trades)s.")
        notes.append(
            f"{note % {'year': year, 'trades': trades}} {values.get('prefecture') or ''}".strip()
        )
    return rates, notes


def _faults(
    year: int | None, year_before: int | None, indexes: Mapping[str, float], has_table: bool
) -> Iterator[Fault]:
    if year and year > this_year() + 1:
        yield Fault(_("The price year cannot be later than next fiscal year."), "rates.price_year")
    # The same index sent twice would otherwise be applied twice.
    if (has_table and year is None) or (indexes and year in (None, year_before)):
        yield Fault(_("Give the year that the new prices are of."), "rates.price_year")
    for name, index in indexes.items():
        if not LEAST_INDEX <= index <= MOST_INDEX:
            message = _("Give an index from %(least)s to %(most)s: 124 for a rise of 24 percent.")
            yield Fault(message % {"least": LEAST_INDEX, "most": MOST_INDEX}, name)


def _index_note(name: str) -> str:
    if name == "wage_index":
        return _("Fiscal %(year)s: wages moved by an index of %(index)s.")
    return _("Fiscal %(year)s: other prices moved by an index of %(index)s.")
