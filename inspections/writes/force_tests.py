"""What a force test must hold, and what its raw readings give."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from pydantic import ValidationError

from anchors_mgmt.refusal import Fault, assign
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import MOST_FORCE_KN, Anchor
from anchors_mgmt.ui.filters import local, number
from calc_core import CalculationError
from calc_core.limits import exceeds
from calc_core.maintenance import curve_review
from calc_core.maintenance.curve_fit import CurveReading, crossing, read_curve
from calc_core.specs import Spec
from inspections.assessment.readings import are_swapped, columns_of
from inspections.assessment.wording import impossible_force
from inspections.models import ForceTest

MOST_READINGS = 5000
LINES = ("first_line", "second_line")

Outcome = ForceTest.Outcome


def checked_test(
    values: Mapping[str, Any], anchor: Anchor | None = None, makes: Makes | None = None
) -> tuple[ForceTest, list[Fault]]:
    """With readings, an outcome and force that are not given are read off the curve."""
    test = ForceTest()
    given = (name for name in ForceTest.FIELDS if name != "automatic")
    faults = assign(test, {name: values.get(name) for name in given})
    if test.kind == ForceTest.Kind.MULTI_CYCLE and not values.get("outcome"):
        test.outcome = Outcome.HELD.value
    faults = faults or _convert(test)
    if not faults and (test.readings or test.lines):
        faults = _read_off(test, free_stiffness(anchor, makes))
    return test, faults or list(_faults(test))


def impossible_load_faults(load_kn: float | None, spec: Spec | None, field: str) -> list[Fault]:
    """For new values only: one that is stored already is kept, and awaits review."""
    if spec is None or load_kn is None or not exceeds(load_kn, spec.ultimate_kn):
        return []
    message = _("%(load)s kN is impossible for %(spec)s.") % {
        "load": number(load_kn),
        "spec": spec.spec,
    }
    return [Fault(f"{message} {impossible_force(spec.ultimate_kn)}", field)]


def new_load_faults(
    before: Sequence[Mapping[str, Any]], after: Sequence[Mapping[str, Any]], spec: Spec | None
) -> Iterator[Fault]:
    for test in after:
        field = "highest_load_kn"
        if impossible_load_faults(test["liftoff_force_kn"], spec, ""):
            field = "liftoff_force_kn"
        if all(test[field] != stored[field] for stored in before):
            yield from impossible_load_faults(test[field], spec, field)


def is_answer_given(test: ForceTest) -> bool:
    """Whether a person gave the outcome or force of a test with readings, and not its lines."""
    if test.automatic and not test.lines:
        return test.is_corrected
    read, faults = checked_test({"kind": test.kind, "readings": test.readings, "lines": test.lines})
    given = test.outcome, test.liftoff_force_kn
    return bool(faults) or (read.outcome, read.liftoff_force_kn) != given


def free_stiffness(anchor: Anchor | None, makes: Makes | None) -> float | None:
    spec = makes.spec(anchor.spec) if anchor and makes else None
    return curve_review.free_stiffness(spec, anchor.free_length_m if anchor else None)


def curve_of(readings: list[dict[str, float]], stiffness: float | None) -> CurveReading:
    return read_curve(*columns_of(readings), stiffness)


def as_pairs(points: list[dict[str, float]]) -> Any:
    return tuple((each["load_kn"], each["displacement_mm"]) for each in points)


def _points(given: Any) -> list[dict[str, float]] | None:
    """None unless it is a list of readings."""
    keys = ("load_kn", "displacement_mm")
    is_list = isinstance(given, list) and len(given) <= MOST_READINGS
    if is_list and all(isinstance(each, dict) and set(each) == set(keys) for each in given):
        numbers = [each[key] for each in given for key in keys]
        if all(type(each) in (int, float) and abs(each) <= MOST_FORCE_KN for each in numbers):
            return [{key: float(each[key]) for key in keys} for each in given]
    return None


def _convert(test: ForceTest) -> list[Fault]:
    """Sets the readings from the raw ones, where there are any."""
    try:
        raw = test.raw_readings
    except ValidationError as error:
        keys = dict.fromkeys(".".join(map(str, ("raw", *one["loc"]))) for one in error.errors()[:5])
        message = _(
            "The raw readings cannot be converted (%(keys)s). Each needs the same gauges, and a "
            "load or else a pressure with its jack."
        )
        return [Fault(message % {"keys": ", ".join(keys)}, "raw")]
    test.raw = raw.as_stored() if raw else None
    if raw:
        converted = raw.converted()
        if test.readings and test.readings != converted:
            return [Fault(_("The readings and the raw readings differ. Give one of them."), "raw")]
        test.readings = converted
    return []


def _read_off(test: ForceTest, stiffness: float | None) -> list[Fault]:
    readings = _points(test.readings)
    if not readings:
        message = _("Give up to %(most)s readings, each a load and a displacement.")
        return [Fault(message % {"most": MOST_READINGS}, "readings")]
    test.readings = readings
    typed_highest = test.highest_load_kn
    test.highest_load_kn = typed_highest or max(each["load_kn"] for each in readings)
    if test.kind == ForceTest.Kind.MULTI_CYCLE:
        return []
    is_open = test.liftoff_force_kn is None and test.outcome == Outcome.LIFTED
    if is_open and are_swapped(*columns_of(readings)):
        # Kept as it came, with no force, for the review queue.
        test.outcome, test.lines = Outcome.NOT_LIFTED.value, {}
        test.automatic = {"outcome": test.outcome, "force_kn": None}
        return []
    return _fit(test, stiffness, typed_highest, is_open)


def _fit(
    test: ForceTest, stiffness: float | None, typed_highest: float | None, is_open: bool
) -> list[Fault]:
    try:
        curve = curve_of(test.readings, stiffness)
    except CalculationError as error:
        if is_open and not test.lines:
            return [Fault(_cause(error), "readings")]
    else:
        # Graded by its highest load, a slack anchor would pass for an overloaded one.
        if curve.lifted_from_start and is_open and not test.lines:
            return [Fault(" ".join(map(local, curve.doubts)), "readings")]
        test.highest_load_kn = typed_highest or curve.highest_load_kn
        force = None if curve.force_kn is None else _recorded(curve.force_kn)
        test.automatic = {"outcome": curve.outcome, "force_kn": force}
        if is_open and not test.lines:
            test.outcome, test.liftoff_force_kn = curve.outcome, force
    return _follow_lines(test, is_open) if test.lines else []


def _follow_lines(test: ForceTest, is_open: bool) -> list[Fault]:
    given = test.lines if isinstance(test.lines, dict) else {}
    test.lines = {name: _points(given.get(name)) or [] for name in LINES}
    if any(len(line) != 2 for line in test.lines.values()):
        return [Fault(_("Each of the two lines needs two points."), "lines")]
    try:
        force, _displacement = crossing(*map(as_pairs, test.lines.values()))
    except CalculationError as error:
        return [Fault(_cause(error), "lines")]
    if is_open:
        test.liftoff_force_kn = _recorded(force)
    return []


def _cause(error: CalculationError) -> str:
    """Without the input's name, which is the calculation's and in English."""
    return " ".join(local(why) for _name, why in error.problems)


def _recorded(force_kn: float) -> float:
    """To 0.1 kN, as a typed force is, so that the stage follows from the figure that is shown."""
    return round(max(force_kn, 0), 1)


def _faults(test: ForceTest) -> Iterator[Fault]:
    force, highest = test.liftoff_force_kn, test.highest_load_kn
    lifted, is_multi_cycle = test.outcome == Outcome.LIFTED, test.kind == ForceTest.Kind.MULTI_CYCLE
    if test.outcome != Outcome.SLIPPED and is_multi_cycle != (test.outcome == Outcome.HELD):
        yield Fault(_("A multi-cycle test holds or slips. The other tests do not hold."), "outcome")
        return
    if lifted and force is None:
        yield Fault(_("Give the lift-off force, or another outcome."), "liftoff_force_kn")
    if not lifted and force is not None:
        yield Fault(_("Only a test that lifted off has a lift-off force."), "liftoff_force_kn")
    judged_by_load = test.outcome in (Outcome.NOT_LIFTED, Outcome.HELD) or (
        lifted and test.kind == ForceTest.Kind.CAPACITY
    )
    # An old record may say only that it did not lift, which must not be lost.
    is_in_words = test.outcome == Outcome.NOT_LIFTED and bool(test.note)
    if judged_by_load and highest is None and not is_in_words:
        yield Fault(_("Give the highest load of this test."), "highest_load_kn")
    if force is not None and highest is not None and highest < force:
        yield Fault(_("The highest load is below the lift-off force."), "highest_load_kn")
