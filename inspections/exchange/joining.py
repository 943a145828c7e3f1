"""The tables of one kind, from all of an upload's sheets and files, as one."""

import re
from collections import defaultdict
from dataclasses import replace

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.sites import sites_by_name
from anchors_mgmt.tables import Row, Table, match_key
from inspections.exchange.shapes.twins import agree_but_for_rounding

_RANGE = re.compile(r"(.*?)(\d{1,3})(?:[~〜]|から)\1?(\d{1,3})")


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
        complete_each_other([table.rows for table in tables])
    whole = Table(tables[0].sheet, [], [], [], {})
    for table in tables:
        whole.rows += table.rows
        whole.problems += table.problems
        whole.headers |= table.headers
    return whole


def complete_each_other(tables: list[list[Row]]) -> None:
    """Two sheets may each tell part of an anchor. Where they differ, the importer refuses them."""
    told: dict[tuple[str, str], list[tuple[list[Row], Row]]] = defaultdict(list)
    for table in tables:
        for row in table:
            site, number = (match_key(row.values.get(key, "")) for key in ("site", "number"))
            told[site, number].append((table, row))
    for rows in told.values():
        for table, row in rows:
            for other in (other for its_table, other in rows if its_table is not table):
                row.values = other.values | row.values
                _settle_rounding(row, other)
                # No verdict rests on free text, so the later sheet's stands.
                other.extra = row.extra = other.extra | row.extra
                if "remarks" in row.values:
                    other.values["remarks"] = row.values["remarks"]


def _settle_rounding(row: Row, other: Row) -> None:
    """392 kN on one sheet is the 40 tf of another, which has more decimals once converted."""
    for key in other.values.keys() & {"design_force_kn", "lockoff_force_kn"}:
        kn, converted = sorted((row.values[key], other.values[key]), key=_is_converted)
        if (
            _is_converted(converted)
            and not _is_converted(kn)
            and agree_but_for_rounding(kn, converted)
        ):
            row.values[key] = other.values[key] = kn


def _is_converted(kn: float) -> bool:
    return round(kn, 1) != kn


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


def spread_ranges(actor: Actor, table: Table) -> None:
    """What is found of K-4～K-6, or of K-4、K-6, is found of each, if the site has them all."""
    if not any(_numbers_in(row.values["number"]) for row in table.rows):
        return
    sites, rows = sites_by_name(actor), []
    stored = Anchor.objects.filter(site__in=sites.values()).values_list("site", "number")
    known = {(site_id, match_key(number)) for site_id, number in stored}
    for row in table.rows:
        site, written = sites.get(match_key(row.values["site"])), row.values["number"]
        numbers = _numbers_in(written)
        is_range = site and numbers and (site.pk, match_key(written)) not in known
        if site and is_range and known.issuperset((site.pk, number) for number in numbers):
            rows += [replace(row, values=row.values | {"number": one}) for one in numbers]
        else:
            rows.append(row)
    table.rows = rows


def _numbers_in(text: str) -> list[str]:
    if (listed := re.split("[、,・]", match_key(text)))[1:]:
        return [number for one in listed for number in _numbers_in(one) or [one]]
    if not (found := _RANGE.fullmatch(match_key(text))):
        return []
    prefix, first, last = found.groups()
    return [f"{prefix}{at:0{len(first)}}" for at in range(int(first), int(last) + 1)]


def _names(number: str, place: tuple[object, ...]) -> list[object]:
    """What an anchor goes by, the surest first."""
    return [place, match_key(number), ("bare", re.sub(r"^no\.?", "", match_key(number)))]
