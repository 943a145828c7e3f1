"""The displacement check of each column of a face that has an anchor in stage I."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from inspections.engineering import Attempt, attempt

# These move sideways, so their slip angle is 0 (KJS 4.6(3)).
_UPRIGHT = (
    Site.Structure.WALL,
    Site.Structure.ABUTMENT,
    Site.Structure.QUAY,
    Site.Structure.BUILDING,
)


@dataclass(frozen=True)
class ColumnCheck:
    site: Site
    column: int | None
    anchors: list[Anchor]
    inputs: dict[str, Any]
    attempt: Attempt

    @property
    def verdict(self) -> str:
        """Empty if it cannot be calculated."""
        if self.attempt.result is None:
            return ""
        return "passes" if self.attempt.result.ok else "fails"

    @property
    def low_anchors(self) -> list[Anchor]:
        return [each for each in self.anchors if each.assessment.current_stage == "I"]

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self.inputs).encode()).hexdigest()[:20]


def column_checks(site_ids: Iterable[int]) -> Iterator[ColumnCheck]:
    in_service = Anchor.objects.filter(site__in=set(site_ids), retired_on=None)
    low = set(in_service.filter(assessment__current_stage="I").values_list("site", "column"))
    if not low:
        return
    nearby = in_service.filter(site__in={site_id for site_id, _column in low})
    if all(column is not None for _site_id, column in low):
        nearby = nearby.filter(column__in={column for _site_id, column in low})
    columns, makes_of = defaultdict(list), cache(Makes)
    for anchor in nearby.select_related("site", "assessment").order_by("column", "row", "sort_key"):
        if (anchor.site_id, anchor.column) in low:
            columns[anchor.site, anchor.column].append(anchor)
    for (site, column), anchors in columns.items():
        yield check_column(site, column, anchors, makes_of(site.organisation_id))


def check_column(
    site: Site, column: int | None, anchors: list[Anchor], makes: Makes
) -> ColumnCheck:
    inputs = {} if column is None else _inputs(site, anchors, makes)
    obstacle = _obstacle(anchors, inputs)
    outcome = Attempt(obstacle=obstacle) if obstacle else attempt("slope-displacement", inputs)
    return ColumnCheck(site, column, anchors, inputs, outcome)


def _inputs(site: Site, anchors: Sequence[Anchor], makes: Makes) -> dict[str, Any]:
    """Our rule: an unmeasured anchor carries the lowest force measured in its column."""
    measured = {each.pk: each.assessment.current_force_kn for each in anchors}
    lowest = min(force for force in measured.values() if force is not None)
    spec = makes.spec(anchors[0].spec)
    return {
        "spec": spec.model_dump(exclude_none=True) if spec else None,
        "design_force_kn": anchors[0].design_force_kn,
        "allowable_displacement_mm": site.allowable_displacement_mm,
        "rows": [_row(site, each, lowest) for each in anchors],
    }


def _row(site: Site, anchor: Anchor, lowest_kn: float) -> dict[str, Any]:
    force = anchor.assessment.current_force_kn
    # Our rule: an anchor that must be renewed is not relied on.
    has_failed = "renew_anchor" in anchor.assessment.actions
    slip_angle = anchor.slip_angle_deg
    return {
        "name": anchor.number,
        "free_length_m": anchor.free_length_m,
        "inclination_deg": anchor.inclination_deg,
        "slip_angle_deg": 0 if slip_angle is None and site.structure in _UPRIGHT else slip_angle,
        "prestress_kn": 0 if has_failed else lowest_kn if force is None else force,
        "measured": force is not None and not has_failed,
    }


def _obstacle(anchors: Sequence[Anchor], inputs: dict[str, Any]) -> str:
    if not inputs:
        return _("These anchors have no column, so their neighbours are not known.")
    if len({(each.spec, each.design_force_kn) for each in anchors}) > 1:
        return _("The check needs one spec and one design force in the whole column.")
    missing = [
        f"{row['name']} {getattr(Anchor, key).field.verbose_name}"
        for row in inputs["rows"]
        for key, value in row.items()
        if value is None
    ]
    if missing:
        return _("Cannot be calculated without: %(names)s") % {"names": _(", ").join(missing)}
    return ""
