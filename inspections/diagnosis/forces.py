"""The restraint that is left, and the anchors to add, from a site's anchors in service."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor
from calc_core.maintenance.restraint import Holding, Restraint, remaining_restraint
from inspections.assessment.gaps import has_no_force
from inspections.assessment.signs import signs_of
from inspections.assessment.site_wording import listed
from inspections.engineering import Attempt, attempt


def restraint_of(
    anchors: Sequence[Anchor], reasons: Iterable[Mapping[str, Any]]
) -> Restraint | None:
    """None if a design force is missing or doubted, or if nothing is known of any force."""
    gaps = [reason["facts"].get("design_force_kn") for reason in reasons if reason["kind"] == "gap"]
    designs = [_design_force(anchor) for anchor in anchors]
    if None in gaps or None in designs:
        return None
    holdings = [*map(_holding, anchors), *(Holding(design, 0, is_lost=True) for design in gaps)]
    restraint = remaining_restraint(holdings)
    return restraint if restraint.measured or restraint.lost else None


def _design_force(anchor: Anchor) -> float | None:
    reasons = anchor.assessment.reasons
    is_doubted = reasons and any(reason["kind"] == "design" for reason in reasons)
    return None if is_doubted else anchor.design_force_kn


def _holding(anchor: Anchor) -> Holding:
    assessment, design_kn = anchor.assessment, anchor.design_force_kn or 0
    if not assessment.reasons and not assessment.current_stage:
        return Holding(design_kn, assessment.current_force_kn)
    if "renew_anchor" in assessment.actions:
        return Holding(design_kn, 0, is_lost=True)
    if any(reason["kind"] in ("doubt", "released") for reason in assessment.reasons):
        return Holding(design_kn, None)
    # A load cell or a loose plate may tell of a loss since the last test.
    if has_no_force(assessment) and assessment.current_stage != "I":
        return Holding(design_kn, 0)
    lower = [
        reason["facts"]["force_kn"]
        for reason in assessment.reasons
        if reason["facts"].get("source") == "cell" and reason["facts"].get("stage") == "I"
    ]
    force_kn = assessment.current_force_kn
    if force_kn is None and assessment.current_stage:
        force_kn = design_kn  # It did not lift, above stage II.
    return Holding(design_kn, min(lower if force_kn is None else [force_kn, *lower], default=None))


def added_anchors_for(anchors: Sequence[Anchor]) -> Attempt:
    """For all the site's overloaded anchors, since each of them is to give up force."""
    forces = {anchor: force for anchor in anchors if (force := _overload_kn(anchor))}
    message = _("Not counted, since no lift-off force is known: %(numbers)s.")
    unlifted = [each.number for each in anchors if each not in forces and _is_overloaded(each)]
    left_out = [message % {"numbers": listed(unlifted)}] if unlifted else []
    if unknown := [anchor.number for anchor in forces if _design_force(anchor) is None]:
        names = " ".join([listed(unknown), _("the design force")])
        return Attempt(obstacle=_("Cannot be calculated without: %(names)s") % {"names": names})
    rows = [
        {
            "name": anchor.number,
            "force_kn": force,
            "target_force_kn": min(_target_kn(anchor), force),
        }
        for anchor, force in forces.items()
    ]
    design_kn = min((anchor.design_force_kn or 0 for anchor in forces), default=None)
    found = attempt("added-anchors", {"anchors": rows, "design_force_kn": design_kn}, left_out)
    if found.result is None:
        # The calculation's own refusal speaks of inputs that the reader never typed.
        cause = _(
            "How many cannot be worked out from the recorded forces: an engineer must decide."
        )
        return Attempt(obstacle=cause, assumptions=left_out)
    return found


def _is_overloaded(anchor: Anchor) -> bool:
    return any(sign.stage for sign in signs_of(anchor.assessment, anchor.design_force_kn))


def _overload_kn(anchor: Anchor) -> float:
    signs = signs_of(anchor.assessment, anchor.design_force_kn)
    return max((sign.force_kn or 0 for sign in signs), default=0)


def _target_kn(anchor: Anchor) -> float:
    """Its instruction's, or its force after the release; with neither, the lowest sound force."""
    assessment = anchor.assessment
    is_released = assessment.current_stage == "II" and assessment.stage != "II"
    known = assessment.current_force_kn if is_released else assessment.retension_target_kn
    return known or anchor.design_force_kn or 0
