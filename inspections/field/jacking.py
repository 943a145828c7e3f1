"""What a phone needs for jack work without a signal."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.ui.filters import plain_symbols
from calc_core.maintenance.jack_plan import load_steps
from calc_core.maintenance.stage import is_credible_design, stage_limits
from inspections.assessment.evidence import RELEASING_REPAIRS
from inspections.assessment.wording import describe
from inspections.engineering import expected_force, jack_limit_for
from inspections.jacking import is_unfit_for_jack
from inspections.models import Condition, Jack
from inspections.vocabulary import PARTS
from inspections.writes.force_tests import free_stiffness


def jacks_for(site: Site) -> list[dict[str, Any]]:
    jacks = Jack.objects.filter(organisation=site.organisation_id, in_use=True).order_by("name")
    return [jack.as_calibration().as_stored() for jack in jacks]


def unfit_findings() -> list[str]:
    """As "part:state": those after which a part that bears the load must be replaced."""
    return [
        f"{code}:{state.code}"
        for code, part in PARTS.items()
        for state in part.states.values()
        if not {"renew_anchor", *RELEASING_REPAIRS}.isdisjoint(state.actions)
    ]


def jack_plans(makes: Makes) -> Callable[[Anchor], dict[str, Any]]:
    """A site's anchors are much alike, so each make-up is calculated once."""
    limits: dict[tuple[Any, ...], dict[str, Any]] = {}
    steps_to = cache(load_steps)

    def plan_of(anchor: Anchor) -> dict[str, Any]:
        key = anchor.spec, anchor.bond_length_m, anchor.bond_diameter_mm, anchor.ground_friction_mpa
        if key not in limits:
            limits[key] = _limit(anchor, makes)
        limit = limits[key]
        # As on paper, no steps lead up to a limit that leaves out the ground.
        has_steps = limit["is_limit_whole"] and limit["limit_kn"] >= 1
        return limit | {
            "steps_kn": steps_to(limit["limit_kn"], expected_force(anchor)) if has_steps else [],
            "stiffness_kn_mm": free_stiffness(anchor, makes),
            "stages": _stages(anchor, makes),
            "jack_risks": _risks(anchor, makes),
            "unlifted_kn": _unlifted_load(anchor),
        }

    return plan_of


def _limit(anchor: Anchor, makes: Makes) -> dict[str, Any]:
    attempt, spec = jack_limit_for(anchor, makes), makes.spec(anchor.spec)
    if attempt.result:
        limit_kn, doubts = attempt.result.limit_force_kn, attempt.cautions
    elif spec is None:
        limit_kn, doubts = None, [attempt.obstacle]
    else:
        doubt = _("This is the tendon's limit alone. The bond may give way at a lower load.")
        limit_kn, doubts = stage_limits(spec).tendon_kn, [doubt, attempt.obstacle]
    return {
        "limit_kn": limit_kn,
        # The phone calls it by its name everywhere else.
        "limit_doubt": plain_symbols(" ".join(doubts).replace("P_M", _("the jack limit"))),
        "is_limit_whole": bool(attempt.result),
    }


def _risks(anchor: Anchor, makes: Makes) -> list[str]:
    """What the crew must acknowledge. The phone adds its own findings, and the last force."""
    if not is_unfit_for_jack(anchor, makes):
        return []
    assessment, grave = anchor.assessment, (Condition.URGENT, Condition.ACTION)
    risks = [describe(reason) for reason in assessment.reasons if reason["condition"] in grave]
    if assessment.is_urgent_in_draft:
        risks.append(_("An inspection that is not yet submitted finds it urgent."))
    return [plain_symbols(risk) for risk in risks]


def _unlifted_load(anchor: Anchor) -> float | None:
    """The force is above a load that did not lift the anchor."""
    facts = (reason["facts"] for reason in anchor.assessment.reasons)
    loads = [fact.get("force_kn") for fact in facts if fact.get("outcome") == "not_lifted"]
    return max(filter(None, loads), default=None)


def _stages(anchor: Anchor, makes: Makes) -> dict[str, float | None] | None:
    """The forces that part the stages. A design force that is not credible parts none."""
    spec, design = makes.spec(anchor.spec), anchor.design_force_kn
    if spec is None:
        return None
    is_credible = design is not None and is_credible_design(design, spec)
    return stage_limits(spec)._asdict() | {"design_kn": design if is_credible else None}
