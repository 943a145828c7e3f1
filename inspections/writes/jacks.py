"""An organisation's jacks."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import ValidationError

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_version
from calc_core.maintenance.jack_gauges import load_on_ram
from calc_core.text import fold
from inspections.models import Jack
from inspections.raw_readings import MOST_PRESSURE_MPA

# Our rule. Friction takes a few per cent; more than this is a wrong unit or another jack.
MOST_TABLE_OFF_AREA = 0.2


def save_jack(actor: Actor, values: Mapping[str, Any], jack: Jack | None = None) -> Jack:
    with writing(actor, Role.MANAGER):
        jacks = actor.organisation.jacks
        jack = jacks.get(pk=jack.pk) if jack else Jack(organisation=actor.organisation)
        require_version(jack, values)
        before, is_new = history.snapshot(jack, Jack.FIELDS), jack.pk is None
        refuse_any(assign(jack, {name: values.get(name, before[name]) for name in Jack.FIELDS}))
        if fold(jack.name) in (fold(other.name) for other in jacks.exclude(pk=jack.pk)):
            raise Refusal(Fault(_("This name is already in use."), "name"))
        refuse_any([*_date_faults(jack), *_conversion_faults(jack)])
        after = history.snapshot(jack, Jack.FIELDS)
        jack.version += not is_new and before != after
        jack.save()
        history.log(actor, jack, None if is_new else before, after)
    return jack


def _date_faults(jack: Jack) -> Iterator[Fault]:
    if jack.calibration and jack.calibrated_on is None:
        yield Fault(_("Give the date of the calibration table."), "calibrated_on")
    if jack.calibrated_on and jack.calibrated_on > timezone.localdate():
        yield Fault(_("A calibration cannot be in the future."), "calibrated_on")


def _conversion_faults(jack: Jack) -> Iterator[Fault]:
    if not jack.calibration and jack.ram_area_cm2 is None:
        yield Fault(_("Give a ram area or a calibration table."), "ram_area_cm2")
        return
    try:
        table = jack.as_calibration().table
    except ValidationError:
        message = _(
            "Give 2 to 200 rows, each a pressure of 0 to %(most)s MPa and then its load in kN. "
            "Both must rise from row to row."
        )
        yield Fault(message % {"most": MOST_PRESSURE_MPA}, "calibration")
        return
    if table and jack.ram_area_cm2:
        pressure, load = table[-1]
        if abs(load_on_ram(pressure, jack.ram_area_cm2) - load) > MOST_TABLE_OFF_AREA * load:
            message = _("The table and the ram area are far apart. Check their units.")
            yield Fault(message, "calibration")
