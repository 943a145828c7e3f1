"""A site's displacement checks, as they stand and as they were accepted."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.register.models import Site
from anchors_mgmt.reports.pdf import render_pdf
from calc_core import CATALOGUE
from inspections.assessment.slope import ColumnCheck, column_checks
from inspections.documents.ordering import site_of
from inspections.models import SlopeCheck


class Sheet(NamedTuple):
    column: int | None
    inputs: dict[str, Any]
    result: Any
    check: ColumnCheck | None
    accepted: SlopeCheck | None

    @property
    def rows(self) -> list[tuple[dict[str, Any], float, float]]:
        result = self.result
        return list(
            zip(self.inputs["rows"], result.residual_forces_kn, result.head_shear_mm, strict=True)
        )


def slope_sheets(site: Site) -> dict[str, Any]:
    accepted = list(site.slope_checks.select_related("accepted_by").order_by("-pk"))
    current = []
    for check in column_checks([site.pk]):
        same = (
            each for each in accepted if (each.column, each.inputs) == (check.column, check.inputs)
        )
        current.append(
            Sheet(check.column, check.inputs, check.attempt.result, check, next(same, None))
        )
    result_type, shown = (
        CATALOGUE["slope-displacement"].result_type,
        {each.accepted for each in current},
    )
    earlier = [
        Sheet(each.column, each.inputs, result_type.model_validate(each.result), None, each)
        for each in accepted
        if each not in shown
    ]
    return {"site": site, "organisation": site.organisation, "sheets": current, "earlier": earlier}


def slope_sheets_job(actor: Actor, job: Job) -> Outcome:
    site = site_of(actor, job)
    content = render_pdf("documents/slope.html", slope_sheets(site))
    return Outcome(file_name=f"{_('Displacement check')}_{site.name}.pdf", content=content)
