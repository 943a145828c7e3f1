"""From what a row says to our codes, notes and anchors."""

import re
from collections.abc import Iterable, Mapping

from django.conf import settings
from django.db.models import TextChoices
from django.utils import translation
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.bulk import loaded
from anchors_mgmt.refusal import Fault
from anchors_mgmt.register.models import Anchor, Site, with_sites
from anchors_mgmt.register.writes.sites import sites_by_name
from anchors_mgmt.tables import Row, match_key
from calc_core.text import fold

_VARIANTS = str.maketrans(
    "ヶヵカがガ澤﨑嵜邊邉髙櫻瀧濱嶋龍一二三四五六七八九",
    "ケケケケケ沢崎崎辺辺高桜滝浜島竜123456789",
)


def choice_names(choices: type[TextChoices]) -> dict[str, str]:
    """Each value under the folded form of itself and of its label in every language."""
    names = {fold(value): value for value in choices.values}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names |= {fold(str(label)): str(value) for value, label in choices.choices}
    return names


def code_in(row: Row, key: str, names: Mapping[str, str]) -> str | None:
    """An unknown name comes back as typed, for the write function to refuse."""
    typed = row.values.get(key)
    return None if typed is None else names.get(fold(typed), typed)


def note_of(row: Row) -> str:
    """Columns that we do not know are kept in the note."""
    extras = (f"{header}: {value}" for header, value in row.extra.items())
    return "\n".join(filter(None, (row.values.get("note"), *extras)))


def joined_notes(stored: str, given: str) -> str:
    if " ".join(given.split()) in " ".join(stored.split()):
        return stored
    return given if stored in given else f"{stored}\n{given}"


def near_key(site_name: str) -> str:
    """The same for names that people would take for one site. Unlike `match_key`, never stored."""
    key = fold(site_name).translate(_VARIANTS)
    key = re.sub(r"[-・_.,()「」]|[ノの之乃](?!り|リ)|(?<=[一-龥])ケ(?=[一-龥])", "", key)
    return re.sub("(のり面|ノリ面|法面|斜面|地区|slope)", "", key) or key


class AnchorNames:
    """The anchors of the named sites, as far as the actor sees them."""

    def __init__(self, actor: Actor, site_names: Iterable[str]) -> None:
        sites = sites_by_name(actor)
        self._sites = {name: sites.get(match_key(name)) for name in set(site_names)}
        self._near = {near_key(site.name): site.name for site in sites.values()}
        self.site_ids = {site.pk for site in self._sites.values() if site}
        anchors = with_sites(loaded(Anchor.objects.filter(site__in=self.site_ids), "extra"))
        self._anchors = {(each.site_id, each.number_key): each for each in anchors}

    def site(self, site_name: str) -> Site | None:
        return self._sites[site_name]

    def find(self, site_name: str, number: str) -> Anchor | None:
        site = self._sites[site_name]
        return self._anchors.get((site.pk, match_key(number))) if site else None

    def why_not(self, site_name: str) -> Fault:
        if self._sites[site_name] is None:
            if near := self._near.get(near_key(site_name)):
                return Fault(_("No such site. Is it “%(site)s”?") % {"site": near}, "site")
            message = _(
                "No such site. Import its anchors first: their numbers, specs and design forces."
            )
            return Fault(message, "site")
        return Fault(_("This site has no such anchor."), "number")
