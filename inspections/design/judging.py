"""calc_core's stressing test and lock-off, fed from an anchor's record."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Annotated, Any

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.filters import local
from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.design.arithmetic import round_up
from calc_core.design.cycle import Coefficients
from calc_core.design.friction import JackedAnchor
from calc_core.design.inputs import BEARING_AREA, BEARING_N_VALUE, JackLength
from calc_core.design.lockoff_rigorous import LOCKOFF_RIGOROUS
from calc_core.design.stressing_test import STRESSING_TEST, StressingRecord, StressingTestResult
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.text import Text
from inspections.design.models import ConstructionTest
from inspections.engineering import Attempt

FROM_ANCHOR = (
    "design_force_kn",
    "free_length_m",
    "bond_length_m",
    "bond_diameter_mm",
    "ground_friction_mpa",
)
GROUND_FIELDS = ("ground_n_value", "bearing_area_m2")


class _Occasion(Record):
    tested_on: Annotated[date, labelled(Text("Tested on", "試験日"))]
    tested_by: Annotated[str, labelled(Text("Tested by", "試験者"), max_length=200)] = ""
    jack_length_m: JackLength


class Entry(StressingRecord, _Occasion):
    """A test as it is typed. With the ground under the head, its page also gives the lock-off."""

    ground_n_value: Annotated[float | None, quantity(BEARING_N_VALUE, gt=0, le=1e4)] = None
    bearing_area_m2: Annotated[float | None, quantity(BEARING_AREA, "m²", gt=0, le=1000)] = None
    note: Annotated[str, labelled(Text("Note", "備考"), max_length=2000)] = ""

    def inputs(self, recorded: Mapping[str, Any]) -> dict[str, Any]:
        """For `stressing-test`, as JSON."""
        names = {"jack_length_m", *StressingRecord.model_fields}
        return {**recorded, **self.model_dump(mode="json", include=names, exclude_none=True)}


def recorded_values(anchor: Anchor, makes: Makes) -> dict[str, Any]:
    """What the register gives a test. Refuses by naming what it lacks."""
    spec = makes.spec(anchor.spec)
    values = {"spec": spec and spec.model_dump(exclude_none=True)}
    values |= {name: getattr(anchor, name) for name in FROM_ANCHOR}
    missing = [getattr(Anchor, name).field.verbose_name for name in values if values[name] is None]
    if spec and spec.area_mm2 is None:
        missing.append(_("Steel area (mm²)"))
    if missing:
        names = _(", ").join(map(str, missing))
        raise Refusal(_("Cannot be calculated without: %(names)s") % {"names": names})
    return values


def entry_calculation(recorded: Mapping[str, Any]) -> Calculation:
    """`stressing-test` for one anchor, whose own values cannot be typed over."""

    def judge(given: Entry) -> StressingTestResult:
        result = STRESSING_TEST.run(given.inputs(recorded))
        assert isinstance(result, StressingTestResult)
        return result

    return replace(STRESSING_TEST, function=judge, example={})


def lockoff_inputs(test: ConstructionTest) -> dict[str, Any]:
    """For `lockoff-rigorous`, with P_∞ as T_d up to 5 kN (KJS ref. table 3.4.1)."""
    values = {name: test.inputs.get(name) for name in JackedAnchor.model_fields}
    values |= {name: test.outputs[name] for name in (*Coefficients._fields, "past_load_kn")}
    values |= {name: getattr(test, name) for name in GROUND_FIELDS}
    values["permanent_force_kn"] = round_up(test.inputs["design_force_kn"], 5)
    return {name: value for name, value in values.items() if value is not None}


def lockoff_after(test: ConstructionTest) -> Attempt:
    if test.verdict == ConstructionTest.Verdict.FAILED:
        return Attempt(obstacle=_("A failed test gives no lock-off force."))
    if test.ground_n_value is None or test.bearing_area_m2 is None:
        return Attempt(obstacle=_("It needs the bearing body's area and the N value under it."))
    try:
        result: Any = LOCKOFF_RIGOROUS.run(lockoff_inputs(test))
    except CalculationError as error:
        return Attempt(obstacle=" ".join(local(cause) for _name, cause in error.problems))
    if exceeds(result.jack_to_kn, max(each["load_kn"] for each in test.inputs["readings"])):
        note = _(
            "This is more than the test's highest load, which should cover it (KJS 5.10.2(4))."
        )
        return Attempt(result, assumptions=[note])
    return Attempt(result)
