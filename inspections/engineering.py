"""calc_core's calculations, fed from an anchor's record. What is missing is named, not assumed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.filters import local
from calc_core import CATALOGUE, CalculationError, calculate
from calc_core.declaration import labels_of
from calc_core.limits import is_within
from calc_core.text import prefixed
from inspections.assessment.wording import describe_hold, describe_target_range
from inspections.models import Assessment, ForceTest

BOND_SIZES = ("bond_length_m", "bond_diameter_mm", "ground_friction_mpa")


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
    return _attempt("jack-limit", anchor, makes, BOND_SIZES, {})


def expected_force(anchor: Anchor) -> float | None:
    """The lift-off force to plan a test around."""
    known = (anchor.assessment.current_force_kn, anchor.lockoff_force_kn, anchor.design_force_kn)
    return next((force for force in known if force is not None), None)


def retension_for(
    anchor: Anchor, assessment: Assessment, makes: Makes, target_kn: float | None = None
) -> Attempt | None:
    """The stored instruction with its working; None if there is no force to adjust.

    `target_kn` tries another target, within the same limits.
    """
    instruction = assessment.instruction
    if anchor.retired_on or not instruction:
        return None
    if assessment.outdated_on and assessment.outdated_on <= timezone.localdate():
        return Attempt(obstacle=describe_hold("old"))
    if not instruction["inputs"]:
        return Attempt(obstacle=_why_held(instruction["hold"], anchor, makes))
    values = instruction["inputs"] | ({} if target_kn is None else {"target_force_kn": target_kn})
    if target_kn is None and instruction["hold"] == "target":
        return Attempt(obstacle=describe_target_range(*instruction["range_kn"]))
    if target_kn is not None and not is_within(target_kn, *instruction["range_kn"]):
        return Attempt(obstacle=describe_target_range(*instruction["range_kn"]))
    needed = ["free_length_m"] + ["design_force_kn"] * (values["target_force_kn"] is None)
    found = _attempt("retension", anchor, makes, needed, values)
    return replace(found, assumptions=list(_assumptions(assessment, values)))


def _why_held(hold: str, anchor: Anchor, makes: Makes) -> str:
    if hold == "ledger" and (missing := _lacking(anchor, makes, ["design_force_kn"])):
        return missing
    return describe_hold(hold)


def _assumptions(assessment: Assessment, values: dict[str, Any]) -> Iterator[str]:
    if assessment.nut_offset_mm is None:
        yield _("An earlier adjustment has no recorded travel. Measure what the nut has left.")
    if "investigate_cause" in assessment.actions:
        yield _("The cause of its change is not yet recorded. Find that first (KJS 4.7(6)).")
    if values["current_force_kn"] < (values["design_force_kn"] or 0) / 2:
        yield _(
            "It carries under half its design force. Load it in steps, and stop if the force "
            "does not follow the travel: its tendon or bond may have failed."
        )
    if values["jack_limit_kn"] is None:
        yield _(
            "The highest jack load is not known without the bond's sizes. "
            "Find it before jacking, and never exceed it."
        )


def curve_for(anchor: Anchor, makes: Makes, test: ForceTest) -> Attempt:
    needed = (*BOND_SIZES, "design_force_kn", "free_length_m")
    return _attempt(
        "liftoff-curve", anchor, makes, needed, {"readings": test.readings, **test.lines}
    )


def _attempt(
    name: str, anchor: Anchor, makes: Makes, needed: Sequence[str], values: dict[str, Any]
) -> Attempt:
    if missing := _lacking(anchor, makes, needed):
        return Attempt(obstacle=missing)
    given = {"spec": makes.spec(anchor.spec)} | {key: getattr(anchor, key) for key in needed}
    return attempt(name, values | given)


def _lacking(anchor: Anchor, makes: Makes, needed: Sequence[str]) -> str:
    given = {"spec": makes.spec(anchor.spec)} | {key: getattr(anchor, key) for key in needed}
    missing = [key for key, value in given.items() if value is None]
    labels = _(", ").join(str(getattr(Anchor, key).field.verbose_name) for key in missing)
    return labels and _("Cannot be calculated without: %(names)s") % {"names": labels}


def attempt(name: str, values: dict[str, Any], assumptions: Iterable[str] = ()) -> Attempt:
    try:
        return Attempt(calculate(name, values), assumptions=list(assumptions))
    except CalculationError as error:
        return Attempt(obstacle=_in_words(error, name))


def _in_words(error: CalculationError, name: str) -> str:
    """Each cause under its input's label, where the error itself gives the key."""
    labels = labels_of(CATALOGUE[name].input_type)
    lines = []
    for path, cause in error.problems:
        key = re.split(r"\W", path)[0]
        lines.append(local(prefixed(labels[key][0], cause) if key in labels else cause))
    return "\n".join(lines)
