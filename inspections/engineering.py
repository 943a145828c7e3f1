"""calc_core's calculations, fed from an anchor's record. What is missing is named, not assumed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.filters import local
from calc_core import CalculationError, calculate
from inspections.models import Assessment, ForceTest
from inspections.vocabulary import ACTIONS

_BOND = ("bond_length_m", "bond_diameter_mm", "ground_friction_mpa")


@dataclass(frozen=True)
class Attempt:
    result: Any = None
    obstacle: str = ""
    assumptions: list[str] = field(default_factory=list)

    @property
    def cautions(self) -> list[str]:
        warnings = self.result.warnings if self.result else []
        return [*self.assumptions, *(local(each.message) for each in warnings)]


def jack_limit_for(anchor: Anchor, makes: Makes) -> Attempt:
    return _attempt("jack-limit", anchor, makes, _BOND, {}, [])


def retension_for(
    anchor: Anchor, assessment: Assessment, makes: Makes, target_kn: float | None = None
) -> Attempt | None:
    """None for an anchor whose force is in range, or not known to be out of it."""
    if anchor.retired_on:
        return None
    if assessment.current_stage in ("", "II"):
        is_called_for = any(ACTIONS[code].sets_force for code in assessment.actions)
        obstacle = _("Measure the force by a lift-off test before adjusting it.")
        return Attempt(obstacle=obstacle) if is_called_for else None
    force, assumptions = assessment.current_force_kn, []
    if force is None:
        return Attempt(obstacle=_("The anchor did not lift, so its force is not known."))
    if assessment.nut_offset_mm is None:
        assumptions.append(
            _("An earlier adjustment has no recorded travel. Measure what the nut has left.")
        )
    values = {
        "current_force_kn": force,
        "target_force_kn": target_kn,
        "nut_offset_mm": assessment.nut_offset_mm or 0,
        "tendon_stub_mm": anchor.tendon_stub_mm,
        "design_force_kn": anchor.design_force_kn,
    }
    needed = ("free_length_m",) if target_kn is not None else ("free_length_m", "design_force_kn")
    return _attempt("retension", anchor, makes, needed, values, assumptions)


def curve_for(anchor: Anchor, makes: Makes, test: ForceTest) -> Attempt:
    needed = (*_BOND, "design_force_kn", "free_length_m")
    return _attempt(
        "liftoff-curve", anchor, makes, needed, {"readings": test.readings, **test.lines}, []
    )


def _attempt(
    name: str,
    anchor: Anchor,
    makes: Makes,
    needed: tuple[str, ...],
    values: dict[str, Any],
    assumptions: list[str],
) -> Attempt:
    given = {"spec": makes.spec(anchor.spec)} | {key: getattr(anchor, key) for key in needed}
    if missing := [key for key, value in given.items() if value is None]:
        labels = _(", ").join(str(getattr(Anchor, key).field.verbose_name) for key in missing)
        return Attempt(obstacle=_("Cannot be calculated without: %(names)s") % {"names": labels})
    return attempt(name, values | given, assumptions)


def attempt(name: str, values: dict[str, Any], assumptions: Iterable[str] = ()) -> Attempt:
    try:
        return Attempt(calculate(name, values), assumptions=list(assumptions))
    except CalculationError as error:
        return Attempt(obstacle=local(error))
