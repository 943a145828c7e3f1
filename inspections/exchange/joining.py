"""The tables of one kind, from all of an upload's sheets and files, as one."""

import re
from collections import defaultdict
from dataclasses import replace

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.sites import sites_by_name
from anchors_mgmt.tables import Row, Table, match_key


def name_after_file(table: Table, file_name: str) -> None:
    """Among several files, a sheet's name alone does not say where an error is."""

    def named(sheet: str) -> str:
        return f"{file_name} {sheet}".strip()

    for row in table.rows:
        row.sheet = named(row.sheet)
        if any(place.sheet for place in row.places.values()):
            row.places = {key: replace(place, sheet="") for key, place in row.places.items()}
    table.problems = [replace(problem, sheet=named(problem.sheet)) for problem in table.problems]


def joined(kind: str, tables: list[Table]) -> Table:
    if kind == "anchors" and tables[1:]:
        _complete_each_other(tables)
    whole = Table(tables[0].sheet, [], [], [], {})
    for table in tables:
        whole.rows += table.rows
        whole.problems += table.problems
        whole.headers |= table.headers
    return whole


def _complete_each_other(tables: list[Table]) -> None:
    """Two sheets may each tell part of an anchor. Where they differ, the importer refuses them."""
    told: dict[tuple[str, str], list[tuple[Table, Row]]] = defaultdict(list)
    for table in tables:
        for row in table.rows:
            told[match_key(row.values["site"]), match_key(row.values["number"])].append(
                (table, row)
            )
    for rows in told.values():
        for table, row in rows:
            for other in (other for its_table, other in rows if its_table is not table):
                row.values = other.values | row.values
                # No verdict rests on free text, so the later sheet's stands.
                other.extra = row.extra = other.extra | row.extra
                if "remarks" in row.values:
                    other.values["remarks"] = row.values["remarks"]


def locate_anchors(actor: Actor, table: Table) -> None:
    """A number with no cell of its own, as in a grid or a header, is the stored anchor's."""
    rows = [row for row in table.rows if "number" not in row.places or "at_row" in row.values]
    if not rows:
        return
    known = sites_by_name(actor)
    sites = {name: known.get(match_key(name)) for name in {row.values["site"] for row in rows}}
    anchors = Anchor.objects.filter(site__in=filter(None, sites.values()), retired_on=None)
    numbers: dict[object, list[str]] = defaultdict(list)
    for site_id, number, *place in anchors.values_list("site", "number", "row", "column"):
        for key in _names(number, tuple(place)):
            numbers[site_id, key].append(number)
    for row in rows:
        values, site = row.values, sites[row.values["site"]]
        keys = _names(values["number"], (values.pop("at_row", 0), values.pop("at_column", 0)))
        found = (numbers[site.pk, key] for key in keys if site)
        values["number"] = next((one[0] for one in found if len(one) == 1), values["number"])


def _names(number: str, place: tuple[object, ...]) -> list[object]:
    """What an anchor goes by, the surest first."""
    return [place, match_key(number), ("bare", re.sub(r"^no\.?", "", match_key(number)))]
