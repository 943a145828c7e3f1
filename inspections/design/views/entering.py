"""The form for a test: the calculator's, less what the register already knows."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.calculators.forms import CalculationForm
from anchors_mgmt.calculators.pages import calculator_page
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.lookups import anchor_or_404
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from calc_core.declaration import Calculation, CalculationError
from calc_core.design.equipment import smallest_jack
from calc_core.design.programme import planned_loads
from calc_core.design.stressing_test import StressingTestResult
from inspections.design.judging import GROUND_FIELDS, entry_calculation, recorded_values
from inspections.design.models import ConstructionTest
from inspections.design.standing import site_standing
from inspections.design.writes import record_test


@for_role(Role.INSPECTOR)
def entry_form(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)
    try:
        recorded = recorded_values(anchor, Makes(actor.organisation.pk))
    except Refusal as refusal:
        return render(request, "design/lacking.html", {"anchor": anchor, "refusal": refusal})
    calculation, refused = entry_calculation(recorded), ""
    form = CalculationForm(calculation, actor, request.POST.dict())
    if request.method != "POST":
        values = _with_loads(calculation, _suggested(actor, anchor, recorded))
        form = CalculationForm.of(calculation, actor, values)
    elif "_loads" in request.POST:
        form = CalculationForm.of(calculation, actor, _with_loads(calculation, form.values))
    elif "_record" in request.POST and form.result:
        try:
            return redirect(record_test(actor, anchor, form.values))
        except Refusal as refusal:
            refused = str(refusal)
    return calculator_page(
        request, actor, form, "design/entry.html", anchor=anchor, refused=refused
    )


def _suggested(actor: Actor, anchor: Anchor, recorded: dict[str, Any]) -> dict[str, Any]:
    """The test that the site still lacks, with the jack and ground of its latest one."""
    kind = ConstructionTest.Kind
    is_lacking = site_standing(actor, anchor.site).suitability_lacking
    jack = smallest_jack(0.9 * recorded["spec"]["yield_kn"], recorded["free_length_m"])
    values = {
        "tested_on": timezone.localdate().isoformat(),
        "kind": (kind.SUITABILITY if is_lacking else kind.ACCEPTANCE).value,
        "jack_length_m": jack and jack.inside_m,
    }
    if latest := ConstructionTest.objects.seen_by(actor).filter(anchor__site=anchor.site).last():
        values |= {name: getattr(latest, name) for name in ("tested_by", *GROUND_FIELDS)}
        values["jack_length_m"] = latest.inputs["jack_length_m"]
    return values


def _with_loads(calculation: Calculation, values: dict[str, Any]) -> dict[str, Any]:
    """The planned loads, beside the displacements typed so far."""
    with suppress(CalculationError):
        plan = calculation.run(values | {"readings": []})
        assert isinstance(plan, StressingTestResult)
        typed = enumerate(values.get("readings") or [])
        rows = {position: row for position, row in typed if "displacement_mm" in row}
        for position, load in enumerate(planned_loads(plan.programme_kn)):
            rows[position] = (rows.get(position) or {}) | {"load_kn": load}
        return values | {"readings": [rows[position] for position in sorted(rows)]}
    return values
