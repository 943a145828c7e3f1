from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, assign, refuse_any, require_version
from inspections.planning.bands import BASES, COLOURS, COMPARISONS, Band
from inspections.planning.models import BandTable

MOST_BANDS = 12
LONGEST_NAME = 20
LARGEST_FACTOR = 10

_LOGGED = ("name", "rows")


def save_bands(actor: Actor, values: Mapping[str, Any], bands: Sequence[Band]) -> BandTable:
    """`bands` run from the highest force down. A fault of one band has its field and index."""
    with writing(actor, Role.OWNER):
        table = BandTable.of(actor.organisation.pk) or BandTable(organisation=actor.organisation)
        require_version(table, values)
        before = history.snapshot(table, _LOGGED) if table.pk else None
        faults = [Fault(each.message) for each in assign(table, {"name": values.get("name")})]
        if not 2 <= len(bands) <= MOST_BANDS:
            faults.append(Fault(_("A table has 2 to %(most)s bands.") % {"most": MOST_BANDS}))
        for index in range(len(bands)):
            faults += [Fault(text, field, index) for field, text in _band_faults(bands, index)]
        refuse_any(faults)
        lowest = Band(bands[-1].name, bands[-1].colour)
        table.rows = [band._asdict() for band in (*bands[:-1], lowest)]
        table.version += 1
        table.save()
        history.log(actor, table, before, history.snapshot(table, _LOGGED))
    return table


def remove_bands(actor: Actor) -> None:
    with writing(actor, Role.OWNER):
        if table := BandTable.of(actor.organisation.pk):
            history.log(actor, table, history.snapshot(table, _LOGGED), None)
            table.delete()


def _band_faults(bands: Sequence[Band], index: int) -> Iterator[tuple[str, str]]:
    band, above = bands[index], bands[:index]
    if not 0 < len(band.name.strip()) <= LONGEST_NAME or "\0" in band.name:
        yield "name", _("Give a name of up to %(most)s characters.") % {"most": LONGEST_NAME}
    elif band.name in (each.name for each in above):
        yield "name", _("This name is already in use.")
    if band.colour not in COLOURS:
        yield "colour", _("Choose a colour.")
    if index < len(bands) - 1:
        yield from _limit_faults(band, above)
    elif band.factor is not None:
        yield "factor", _("End with a band that has no limit, for all lower forces.")


def _limit_faults(band: Band, above: Sequence[Band]) -> Iterator[tuple[str, str]]:
    earlier = [each.factor for each in above if each.factor and each.basis == band.basis]
    if band.comparison not in COMPARISONS:
        yield "comparison", _("Choose whether the limit itself belongs to the band.")
    if band.basis not in BASES:
        yield "basis", _("Choose the force that the limit is a multiple of.")
    if band.factor is None:
        yield "factor", _("Only the last band has no limit.")
    elif not 0 < band.factor <= LARGEST_FACTOR:
        yield "factor", _("Give a multiple above 0 and up to %(most)s.") % {"most": LARGEST_FACTOR}
    elif any(factor <= band.factor for factor in earlier):
        yield "factor", _("Limits must fall from each band to the next.")
