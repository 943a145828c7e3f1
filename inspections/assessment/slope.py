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
from inspections.assessment.forces import NEARLY_SLACK
from inspections.assessment.gaps import Gap, has_no_force, open_gaps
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
        return list(filter(is_low, self.anchors))

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self.inputs).encode()).hexdigest()[:20]


def column_checks(
    site_ids: Iterable[int], gaps: Sequence[Gap] | None = None
) -> Iterator[ColumnCheck]:
    """`gaps` are those of these sites, for a caller that has read them already."""
    in_service = Anchor.objects.filter(site__in=set(site_ids), retired_on=None)
    low = set(in_service.filter(assessment__current_stage="I").values_list("site", "column"))
    if not low:
        return
    low_sites = {site_id for site_id, _column in low}
    nearby = in_service.filter(site__in=low_sites)
    if all(column is not None for _site_id, column in low):
        nearby = nearby.filter(column__in={column for _site_id, column in low})
    standing = nearby.select_related("site", "assessment").order_by("column")
    empty = (gap.anchor for gap in (open_gaps(low_sites) if gaps is None else gaps))
    columns, makes_of = defaultdict(list), cache(Makes)
    for anchor in (*standing, *empty):
        if (anchor.site_id, anchor.column) in low:
            columns[anchor.site, anchor.column].append(anchor)
    for (site, column), anchors in columns.items():
        yield check_column(site, column, anchors, makes_of(site.organisation_id))


def check_column(
    site: Site, column: int | None, anchors: list[Anchor], makes: Makes
) -> ColumnCheck:
    """A retired anchor among `anchors` stands for the gap that it has left."""
    anchors = sorted(anchors, key=lambda anchor: (anchor.row or 0, anchor.sort_key))
    inputs = {} if column is None else _inputs(site, anchors, makes)
    obstacle = _obstacle(anchors, inputs)
    outcome = Attempt(obstacle=obstacle) if obstacle else attempt("slope-displacement", inputs)
    return ColumnCheck(site, column, anchors, inputs, outcome)


def is_low(anchor: Anchor) -> bool:
    return anchor.retired_on is None and anchor.assessment.current_stage == "I"


def _inputs(site: Site, anchors: Sequence[Anchor], makes: Makes) -> dict[str, Any]:
    low = [anchor for anchor in anchors if is_low(anchor)]
    least_share = min(
        (anchor.assessment.current_force_kn or 0) / (anchor.design_force_kn or 1) for anchor in low
    )
    usual = _make(low[0], makes)
    return usual | {
        "allowable_displacement_mm": site.allowable_displacement_mm,
        "rows": [
            _row(site, anchor, least_share)
            | {key: value for key, value in _make(anchor, makes).items() if value != usual[key]}
            for anchor in anchors
        ],
    }


def _make(anchor: Anchor, makes: Makes) -> dict[str, Any]:
    spec = makes.spec(anchor.spec)
    return {
        "spec": spec.model_dump(exclude_none=True) if spec else None,
        "design_force_kn": anchor.design_force_kn,
    }


def _row(site: Site, anchor: Anchor, least_share: float) -> dict[str, Any]:
    """Our rules: what an anchor is taken to carry where no trusted force says."""
    assessment, slip_angle = anchor.assessment, anchor.slip_angle_deg
    row = {
        "name": anchor.number,
        "free_length_m": anchor.free_length_m,
        "inclination_deg": anchor.inclination_deg,
        "slip_angle_deg": 0 if slip_angle is None and site.structure in _UPRIGHT else slip_angle,
    }
    if anchor.retired_on or "renew_anchor" in assessment.actions:
        return row | {"prestress_kn": 0, "measured": False, "lost": True}
    force = assessment.current_force_kn if assessment.current_stage else None
    design = anchor.design_force_kn or 0
    # A loose plate or a load cell may tell of a loss since the last test.
    if has_no_force(assessment) and (force is None or force >= NEARLY_SLACK * design):
        return row | {"prestress_kn": 0, "measured": False}
    assumed = round(least_share * design, 6)
    return row | {
        "prestress_kn": assumed if force is None else force,
        "measured": force is not None,
    }


def _obstacle(anchors: Sequence[Anchor], inputs: dict[str, Any]) -> str:
    if not inputs:
        return _("These anchors have no column, so their neighbours are not known.")
    missing = [
        f"{row['name']} {getattr(Anchor, key).field.verbose_name}"
        for row in inputs["rows"]
        for key, value in row.items()
        if value is None
    ]
    missing += [
        f"{anchor.number} {_('a confirmed design force')}"
        for anchor in anchors
        if any(reason["kind"] == "design" for reason in anchor.assessment.reasons)
    ]
    if missing:
        return _("Cannot be calculated without: %(names)s") % {"names": _(", ").join(missing)}
    return ""
