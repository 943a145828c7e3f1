"""A stored reason in the reader's language."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local, number
from calc_core.maintenance.stage import STAGE_MEANINGS
from inspections.models.records import describe_finding


def describe(reason: Mapping[str, Any]) -> str:
    facts = reason["facts"]
    if reason["kind"] == "finding":
        return describe_finding(facts["part"], facts["state"], facts["hue"])
    if reason["kind"] == "stressing":
        return _("Failed its suitability or acceptance test")
    if reason["kind"] in ("forecast", "rising"):
        series = series_name(facts["cell"])
        return _("%(measured)s: %(meaning)s") % {"measured": series, "meaning": _outlook(facts)}
    return _("%(measured)s: %(meaning)s") % {
        "measured": _measured(facts),
        "meaning": _meaning(reason["kind"], facts),
    }


def series_name(cell: str | None) -> str:
    return _("Lift-off test") if cell is None else f"{_('Load cell')} {cell}".strip()


def _outlook(facts: Mapping[str, Any]) -> str:
    if "leaves_on" in facts:
        return _("forecast to leave stage II about %(month)s") % {"month": facts["leaves_on"][:7]}
    return _("the force is rising, so the ground may be moving")


def _measured(facts: Mapping[str, Any]) -> str:
    force = {"force": number(facts["force_kn"], 1)}
    if facts["outcome"] == "slipped":
        return _("Slipped under the jack")
    if facts["outcome"] == "not_lifted":
        return _("Did not lift at %(force)s kN") % force
    if facts["outcome"] == "held":
        return _("Held %(force)s kN") % force
    if facts["source"] == "cell":
        return f"{series_name(facts['cell'])} {force['force']} kN"
    if facts["source"] == "work":
        return _("%(force)s kN after work") % force
    return _("Lift-off at %(force)s kN") % force


def _meaning(kind: str, facts: Mapping[str, Any]) -> str:
    if kind == "slip":
        return _("the tendon or its bond may have failed")
    if kind == "slack":
        return _("under 10 percent of the design force")
    if kind == "slope":
        return _("stage I, and its column fails the displacement check")
    if kind in ("above", "below"):
        return _("beyond its threshold of %(limit)s kN") % {"limit": number(facts["limit_kn"])}
    if kind == "unconfirmed":
        return _("no force has been measured since")
    if kind == "unassessed":
        names = {
            "spec": _("a known spec"),
            "design_force_kn": _("the design force"),
            "liftoff_force_kn": _("a lift-off force"),
            "jack_limit_kn": _("loading to the jack limit"),
        }
        missing = _(", ").join(names[each] for each in facts["missing"])
        return _("cannot assess without %(missing)s") % {"missing": missing}
    stage = facts["stage"]
    return _("stage %(stage)s (%(meaning)s)") % {
        "stage": stage,
        "meaning": local(STAGE_MEANINGS[stage]),
    }
