"""A ledger's T_us and T_ys define the spec that it names, or must agree with the known one."""

import math
from collections.abc import Iterable

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.makes import save_spec
from anchors_mgmt.tables import Row
from calc_core.specs import Spec
from calc_core.text import fold
from inspections.exchange.columns import CAPACITY_COLUMNS
from inspections.exchange.report import Report

# Our rule: 18.7 tf and 183 kN are one strand.
ROUNDING = 0.01

Capacities = dict[str, float]


def define_ledger_specs(
    actor: Actor, report: Report, rows: Iterable[tuple[Row, Anchor | None]]
) -> None:
    """Each row comes with its anchor, if that is stored already."""
    makes = Makes(actor.organisation.pk)
    defined_by: dict[str, int] = {}
    stating = [(row, anchor, given) for row, anchor in rows if (given := _capacities(row))]
    # Rows with both come first, so that a row with one is checked against them.
    for row, anchor, given in sorted(stating, key=lambda one: -len(one[2])):
        name = row.values.get("spec") or (anchor.spec if anchor else "")
        if not name and len(given) == 2:
            name = row.values["spec"] = "{ultimate_kn:g}/{yield_kn:g} kN".format(**given)
        if spec := makes.spec(name):
            report.refuse(row, _disagreements(given, spec, defined_by.get(fold(name))))
        elif len(given) < 2:
            _keep_as_text(row, given, report)
        elif _define(actor, report, row, {"name": name, **given}):
            defined_by[fold(name)] = row.number
            makes = Makes(actor.organisation.pk)


def _capacities(row: Row) -> Capacities:
    keys = (column.key for column in CAPACITY_COLUMNS)
    return {key: row.values[key] for key in keys if row.values.get(key) is not None}


def _define(actor: Actor, report: Report, row: Row, values: dict[str, object]) -> bool:
    try:
        report.new_specs.append(save_spec(actor, values).name)
    except Refusal as refusal:
        report.refuse(row, refusal.faults, {"name": "spec"})
        return False
    return True


def _disagreements(given: Capacities, spec: Spec, first_row: int | None) -> Iterable[Fault]:
    if first_row:
        message = _("Row %(row)s gives %(name)s %(known)s kN. Give each size a name of its own.")
    else:
        message = _(
            "%(name)s is known with %(known)s kN. Correct this cell, give the spec another "
            "name, or change it under “Specs and head grades”."
        )
    for key, value in given.items():
        known = getattr(spec, key)
        if not math.isclose(value, known, rel_tol=ROUNDING):
            yield Fault(message % {"row": first_row, "name": spec.spec, "known": f"{known:g}"}, key)


def _keep_as_text(row: Row, given: Capacities, report: Report) -> None:
    for column in CAPACITY_COLUMNS:
        if column.key in given:
            row.extra[column.header("ja")] = f"{given[column.key]:g}"
    warning = _("One capacity alone defines no spec, and was kept as text. Give T_us and T_ys.")
    if warning not in report.warnings:
        report.warnings.append(warning)
