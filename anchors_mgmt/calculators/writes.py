from collections.abc import Mapping
from typing import Any

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.calculators.sheets import printout_of
from anchors_mgmt.refusal import Refusal, assign, refuse_any
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.ui.filters import local
from calc_core.catalogue import find
from calc_core.declaration import CalculationError
from calc_core.sheet import Result


def save_sheet(
    actor: Actor, place: Site | Anchor, name: str, values: Mapping[str, Any], subject: str = ""
) -> SavedSheet:
    """Runs the calculation `name` on `values` (as JSON) and files its sheet under `place`."""
    try:
        calculation = find(name)
        result = calculation.run(values)
    except CalculationError as error:
        raise Refusal(local(error)) from None
    printout = printout_of(calculation, values, result)
    site, anchor = (place.site, place) if isinstance(place, Anchor) else (place, None)
    sheet = SavedSheet(
        site=site,
        anchor=anchor,
        calculation=name,
        inputs=values,
        outputs=result.model_dump(mode="json", exclude=set(Result.model_fields)),
        printed=printout.model_dump(mode="json"),
        failed_checks=printout.failed_checks,
        saved_by=actor.member,
    )
    with writing(actor, Role.INSPECTOR, at=[site]):
        actor.require_sight_of(place)
        refuse_any(assign(sheet, {"subject": subject}))
        sheet.save()
        history.log(actor, sheet, None, history.snapshot(sheet, ("calculation", "subject")))
    return sheet


def remove_sheet(actor: Actor, sheet: SavedSheet) -> None:
    """The history keeps its inputs."""
    with writing(actor, Role.MANAGER, at=[sheet]):
        actor.require_sight_of(sheet)
        before = history.snapshot(sheet, ("calculation", "subject", "inputs"))
        history.log(actor, sheet, before, None)
        sheet.delete()
