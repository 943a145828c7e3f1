"""A sites file, and what an anchors file says of its sites."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.sites import retire_site, saving_sites, sites_by_name
from anchors_mgmt.tables import Row, match_key
from calc_core.text import fold
from inspections.exchange.columns import LEDGER_SITE_FIELDS
from inspections.exchange.naming import choice_names, joined_notes, near_key, note_of
from inspections.exchange.report import Report
from inspections.exchange.tiers import check_named_rows

_CHOICES: dict[str, type[TextChoices]] = {
    "structure": Site.Structure,
    "design_field": Site.DesignField,
    "corrosion_class": Site.Corrosion,
    "emergency_route": Site.EmergencyRoute,
    "detour": Site.Detour,
    "below": Site.Below,
}
# Lists hold words such as 人家5戸 here. Those are unknown, which a plan scores as the worst.
_IN_FREE_WORDS = ("emergency_route", "detour", "below")
_NO = ("無", "無し", "なし", "no", "none")


def _route_class(digit: str, numeral: str) -> tuple[str, ...]:
    names = (f"{start}{each}次" for start in ("", "第") for each in (digit, numeral))
    return digit, *(name + end for name in names for end in ("", "緊急輸送道路"))


_ALSO_CALLED = {
    "structure": {
        "cut_slope": ("切土", "切土法面", "切土のり面", "cut", "cutting"),
        "fill": ("盛土", "盛土法面", "盛土のり面", "embankment"),
        "landslide": ("地すべり", "地滑り"),
        "wall": ("擁壁", "よう壁", "retaining wall"),
    },
    "corrosion_class": {"general": ("一般",), "salt": ("塩害",), "acid": ("酸性", "酸性土壌")},
    "emergency_route": {
        "first": _route_class("1", "一"),
        "second": _route_class("2", "二"),
        "third": _route_class("3", "三"),
        "none": (*_NO, "指定無", "指定無し", "指定外", "非該当"),
    },
    "detour": {"none": _NO, "available": ("有", "有り", "あり", "yes")},
    "below": {
        "homes": ("民家", "住宅", "集落", "houses"),
        "facility": ("学校", "病院", "公共施設", "school", "hospital"),
        "road": ("道路",),
        "nothing": _NO,
    },
}


@cache
def _codes(name: str) -> dict[str, str]:
    others = _ALSO_CALLED.get(name, {})
    names = {fold(word): code for code, words in others.items() for word in words}
    return names | choice_names(_CHOICES[name])


class SiteWords:
    """Gathers what the rows say of each site, then writes each site once."""

    def __init__(self, actor: Actor, report: Report, columns: dict[str, str]) -> None:
        """`columns` names the column of each field of a site."""
        self._actor, self._report, self._columns = actor, report, columns
        self._stored = sites_by_name(actor)
        self._said: dict[str, dict[str, tuple[Any, Row]]] = {}
        self._keys: dict[str, str] = {}
        self.sites: dict[str, Site] = {}

    def key_of(self, name: str) -> str:
        """The same for a site's name and its code."""
        if name not in self._keys:
            site = self._stored.get(match_key(name))
            self._keys[name] = site.name_key if site else match_key(name)
        return self._keys[name]

    def hear(self, row: Row, values: dict[str, Any]) -> None:
        said = self._said.setdefault(self.key_of(values["name"]), {})
        for name, value in values.items():
            first, first_row = said.setdefault(name, (value, row))
            if first != value and name != "name":
                message = _("Row %(row)s says something else about this site.")
                fault = Fault(message % {"row": first_row.number}, name)
                self._report.refuse(row, [fault], self._columns)

    def write(self) -> None:
        stored = [self._stored[key] for key in self._said if key in self._stored]
        with saving_sites(self._actor, stored) as save:
            for key in self._report.counting("checking", list(self._said)):
                said = self._said[key]
                try:
                    self.sites[key] = self._write(key, {name: said[name][0] for name in said}, save)
                except Refusal as refusal:
                    for fault in refusal.faults:
                        row = said.get(fault.field or "", said["name"])[1]
                        self._report.refuse(row, [fault], self._columns)
        self._warn_of_near_names()

    def _warn_of_near_names(self) -> None:
        """They stay two sites, since only a person can know."""
        alike = defaultdict(list)
        for name in (*(site.name for site in self._stored.values()), *self._report.new_sites):
            alike[near_key(name)].append(name)
        message = _(
            "These sites have nearly the same name. If they are one, spell them alike: %(sites)s"
        )
        new = set(self._report.new_sites)
        for names in alike.values():
            if len(set(names)) > 1 and not new.isdisjoint(names):
                self._report.warnings.append(message % {"sites": ", ".join(dict.fromkeys(names))})

    def _write(self, key: str, values: dict[str, Any], save: Callable[..., Site]) -> Site:
        stored = self._stored.get(key)
        if stored:
            values = dict(_differences(stored, values))
            if not values:
                return stored
        site = save(values, stored, "")
        if "retired_on" in values:
            retire_site(self._actor, site, values["retired_on"], "")
        (self._report.changed_sites if stored else self._report.new_sites).append(site.name)
        return site


def _differences(site: Site, values: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        stored = getattr(site, name)
        if isinstance(value, str):
            # A spreadsheet cannot hold every detail of typed text, such as the kind of line end.
            tidy = str.split if name == "remarks" else match_key
            if name != "name" and tidy(value) != tidy(stored):
                yield name, value
        elif value != stored:
            yield name, value


def import_sites(actor: Actor, report: Report) -> None:
    words, stored = SiteWords(actor, report, {}), sites_by_name(actor)
    strange = {}
    has_details = any(map(_has_details, report.table.rows))
    for row in report.table.rows:
        values = dict(row.values)
        # It may be a heading or a note, and a site can never be erased.
        if has_details and not _has_details(row) and match_key(values["name"]) not in stored:
            message = _("It stands alone in its row. Delete the row, or say more of this site.")
            report.refuse(row, [Fault(message, "name")])
            continue
        for name in _CHOICES.keys() & values.keys():
            typed = values[name]
            values[name] = _codes(name).get(fold(typed), typed)
            if name in _IN_FREE_WORDS and fold(typed) not in _codes(name):
                place, values[name] = row.places[name], ""
                row.extra[place.title or place.label] = typed
                strange[typed] = place.label
        if row.extra:
            site = stored.get(match_key(values["name"]))
            remarks = values.get("remarks", site.remarks if site else "")
            values["remarks"] = joined_notes(remarks, note_of(row))
        words.hear(row, values)
    words.write()
    message = _("“%(value)s” in column %(column)s is taken as unknown, and kept in the remarks.")
    report.warnings += [message % {"value": each, "column": strange[each]} for each in strange]
    report.created, report.changed = len(report.new_sites), len(report.changed_sites)
    report.unchanged = len(words.sites) - report.created - report.changed


def _has_details(row: Row) -> bool:
    return len(row.values) > 1 or bool(row.extra)


def ledger_sites(actor: Actor, report: Report) -> Iterator[tuple[Row, Site]]:
    """Each row of an anchors file with its site, and without the values that were the site's."""
    columns = {name: f"site_{name}" for name in LEDGER_SITE_FIELDS}
    words, strange = SiteWords(actor, report, columns | {"name": "site"}), {}
    check_named_rows(report)
    for row in report.table.rows:
        values = {name: row.values.pop(key) for name, key in columns.items() if key in row.values}
        for name in sorted(_CHOICES.keys() & values.keys()):
            typed = values.pop(name)
            if code := _codes(name).get(fold(typed)):
                values[name] = code
            else:
                # 構造 may hold 法枠 or 受圧板, which are no reason to refuse a ledger.
                place = row.places[columns[name]]
                row.extra[place.title or place.label] = typed
                strange[typed] = place.label
        words.hear(row, values | {"name": row.values["site"]})
    words.write()
    message = _("“%(value)s” in column %(column)s is not known and was kept as an extra field.")
    report.warnings += [message % {"value": each, "column": strange[each]} for each in strange]
    for row in report.table.rows:
        if site := words.sites.get(words.key_of(row.values["site"])):
            yield row, site
