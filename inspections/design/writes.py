from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.calculators.sheets import printout_of
from anchors_mgmt.calculators.writes import save_sheet
from anchors_mgmt.hooks import reassess
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_why
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from anchors_mgmt.ui.filters import local
from calc_core.declaration import Calculation, CalculationError
from calc_core.design.slope_design import SLOPE_DESIGN
from calc_core.design.slope_records import SlopeDesignInput
from calc_core.design.stressing_test import STABLE_MM_MIN, STRESSING_TEST
from calc_core.limits import exceeds
from calc_core.sheet import Result
from inspections.design.judging import GROUND_FIELDS, Entry, entry_calculation, recorded_values
from inspections.design.models import ConstructionTest
from inspections.design.standing import failed_tests, open_failures
from inspections.vocabulary import UNREACHABLE
from inspections.writes.checks import retirement_faults

_TYPED_FIELDS = ("kind", "tested_on", "tested_by", "note")
_LOGGED_FIELDS = (*_TYPED_FIELDS, "verdict")


def _result(calculation: Calculation, values: Mapping[str, Any]) -> Any:
    try:
        return calculation.run(values)
    except CalculationError as error:
        raise Refusal(local(error)) from None


def _current(actor: Actor, anchor: Anchor) -> Anchor:
    actor.require_sight_of(anchor)
    return Anchor.objects.select_related("site").get(pk=anchor.pk)


def record_test(actor: Actor, anchor: Anchor, values: Mapping[str, Any]) -> ConstructionTest:
    """Judges a test by the anchor's record and stores it. `values` are those of `Entry`."""
    with writing(actor, Role.INSPECTOR, at=[anchor]):
        anchor = _current(actor, anchor)
        recorded = recorded_values(anchor, Makes(actor.organisation.pk))
        result = _result(entry_calculation(recorded), values)
        if result.verdict is None:
            raise Refusal(Fault(_("Enter the readings of the test."), "readings"))
        entry = Entry.model_validate(values)
        inputs = entry.inputs(recorded)
        test = ConstructionTest(
            anchor=anchor,
            verdict=result.verdict,
            inputs=inputs,
            outputs=result.model_dump(mode="json", exclude=set(Result.model_fields)),
            printed=printout_of(STRESSING_TEST, inputs, result).model_dump(mode="json"),
            **entry.model_dump(include=set(GROUND_FIELDS)),
        )
        faults = assign(test, entry.model_dump(include=set(_TYPED_FIELDS)))
        faults += past_date_faults(entry.tested_on, "tested_on")
        faults += _unchecked_creep_faults(test)
        refuse_any([*faults, *retirement_faults(anchor, entry.tested_on)])
        if _is_repeat(test):
            raise Refusal(_("This test is already on record."))
        test.save()
        history.log(actor, test, None, history.snapshot(test, _LOGGED_FIELDS))
        reassess([anchor.pk])
    return test


def _unchecked_creep_faults(test: ConstructionTest) -> Iterator[Fault]:
    """A pass ends a failure, so it must look at the creep for which the anchor failed."""
    if test.verdict != ConstructionTest.Verdict.PASSED or "creep_mm_min" in test.inputs:
        return
    earlier = open_failures(test.anchor.construction_tests.filter(tested_on__lt=test.tested_on))
    rates = (each.get("creep_mm_min") for each in earlier.values_list("inputs", flat=True))
    if any(rate is not None and exceeds(rate, STABLE_MM_MIN) for rate in rates):
        message = _("This anchor failed by creep. Enter the movement at the end of the hold.")
        yield Fault(message, "creep_mm_min")


def _is_repeat(test: ConstructionTest) -> bool:
    same_day = test.anchor.construction_tests.filter(tested_on=test.tested_on)
    facts = (test.inputs, test.ground_n_value, test.bearing_area_m2)
    return facts in same_day.values_list("inputs", *GROUND_FIELDS)


def withdraw_test(actor: Actor, test: ConstructionTest, why: str) -> None:
    """For a test entered by mistake. The history keeps its readings."""
    with writing(actor, Role.MANAGER, at=[test]):
        actor.require_sight_of(test)
        require_why(why)
        history.log(actor, test, history.snapshot(test, (*_LOGGED_FIELDS, "inputs")), None, why)
        test.delete()
        reassess([test.anchor_id])


def record_lockoff(actor: Actor, anchor: Anchor, day: date, force_kn: float, why: str = "") -> None:
    """Sets the anchor's lock-off force and installation date, where its force history starts."""
    with writing(actor, Role.MANAGER, at=[anchor]):
        anchor = _current(actor, anchor)
        refuse_any(_lockoff_faults(anchor, day, force_kn, why))
        values: dict[str, Any] = {"lockoff_force_kn": force_kn}
        if day != anchor.installed_on:
            values |= {"installed_on": day, "installed_precision": "day"}
        save_anchors(actor, [AnchorEdit(anchor.site, values, anchor)], why)


def _lockoff_faults(anchor: Anchor, day: date, force_kn: float, why: str) -> Iterator[Fault]:
    yield from past_date_faults(day, "installed_on")
    yield from retirement_faults(anchor, day)
    if anchor.force_tests.filter(inspection__inspected_on__lt=day).exists():
        message = _("A force was measured before this date. Record re-tensioning as work instead.")
        yield Fault(message, "installed_on")
    elif day != anchor.installed_on and _was_inspected_before(anchor, day):
        yield Fault(_("This anchor was inspected before this date."), "installed_on")
    if force_kn <= 0:
        yield Fault(_("A lock-off force is more than 0 kN."), "lockoff_force_kn")
    spec = Makes(anchor.site.organisation_id).spec(anchor.spec)
    if spec and exceeds(force_kn, 0.9 * spec.yield_kn):
        message = _("No jack may lock this tendon off above %(most).1f kN.")
        yield Fault(message % {"most": 0.9 * spec.yield_kn}, "lockoff_force_kn")
    if failed_tests([anchor.pk]) and not why.strip():
        yield Fault(_("This anchor failed its test. Say why it is locked off."), "why")


def _was_inspected_before(anchor: Anchor, day: date) -> bool:
    seen = anchor.findings.exclude(state=UNREACHABLE)
    return seen.filter(inspection__inspected_on__lt=day).exists()


@dataclass(frozen=True)
class Placing:
    """Anchors are numbered prefix, row, hyphen, column."""

    head: str
    prefix: str = ""
    first_row: int = 1
    first_column: int = 1


def register_design(
    actor: Actor, site: Site, values: Mapping[str, Any], placing: Placing, why: str = ""
) -> list[Anchor]:
    """Creates the anchors of a `slope-design`, not yet locked off, and files its sheet."""
    design = _result(SLOPE_DESIGN, values)
    given = SlopeDesignInput.model_validate(values)
    shared = design.model_dump(include={"spec", "bond_length_m", "bond_diameter_mm"}) | {
        "head": placing.head,
        "design_force_kn": round(design.design_force_kn, 1),
        "ground_friction_mpa": given.ground_friction_mpa,
    }
    edits = [
        AnchorEdit(
            site,
            {"number": f"{placing.prefix}{row}-{column}", "row": row, "column": column}
            | each.model_dump(exclude={"height_m"})
            | shared,
        )
        for row, each in enumerate(given.rows, placing.first_row)
        for column in range(placing.first_column, placing.first_column + given.columns)
    ]
    with writing(actor, Role.MANAGER, at=[site]):
        if placing.head not in design.total_yen:
            raise Refusal(Fault(_("This head grade does not suit the site."), "head"))
        if not design.ok and not why.strip():
            raise Refusal(Fault(_("Some checks are not met. Say why the design stands."), "why"))
        anchors = _save_new(actor, edits, why)
        save_sheet(
            actor, site, SLOPE_DESIGN.name, values, f"{anchors[0].number} … {anchors[-1].number}"
        )
    return anchors


def _save_new(actor: Actor, edits: list[AnchorEdit], why: str) -> list[Anchor]:
    """Of hundreds of numbers that are taken, the first says enough."""
    try:
        return save_anchors(actor, edits, why).anchors
    except Refusal as refusal:
        taken = [each for each in refusal.faults if each.field == "number"]
        if not taken:
            raise
        advice = _("Give a prefix, or start from another row or column.")
        raise Refusal(Fault(taken[0].message, "prefix"), Fault(advice, "prefix")) from None
