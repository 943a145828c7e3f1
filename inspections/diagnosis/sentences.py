"""A diagnosis in a few plain sentences."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local, number
from calc_core.maintenance.patches import LEAST_ANCHORS
from calc_core.maintenance.restraint import Restraint
from inspections.assessment.site_wording import listed
from inspections.assessment.wording import describe
from inspections.engineering import Attempt
from inspections.vocabulary import ACTIONS

if TYPE_CHECKING:
    from inspections.diagnosis.site import Diagnosis

MOST_NAMED = 3


def describe_site(diagnosis: "Diagnosis") -> list[str]:
    """One paragraph for each of: what is happening, how sure that is, what to do first."""
    certainty = chain(_certainty(diagnosis), _age_of_forces(diagnosis))
    paragraphs = (_happening(diagnosis), certainty, _first_steps(diagnosis))
    return list(filter(None, map(as_paragraph, paragraphs)))


def as_paragraph(sentences: Iterable[str]) -> str:
    return " ".join(sentences).replace("。 ", "。")


def as_sentence(reason: Mapping[str, Any]) -> str:
    return _("%(clause)s.") % {"clause": describe(reason)}


def _of_kind(diagnosis: "Diagnosis", kind: str) -> list[dict[str, Any]]:
    return [reason for reason in diagnosis.reasons if reason["kind"] == kind]


def _happening(diagnosis: "Diagnosis") -> Iterator[str]:
    yield from dict.fromkeys(map(as_sentence, _of_kind(diagnosis, "unstable_ground")))
    yield from map(as_sentence, diagnosis.patches[:MOST_NAMED])
    if more := diagnosis.patches[MOST_NAMED:]:
        yield _("More such areas: %(count)s.") % {"count": len(more)}
    if defects := _of_kind(diagnosis, "slope_defect"):
        values = {"count": len(defects), "worst": describe(defects[0])}
        several = _("Defects of the slope itself: %(count)s, above all %(worst)s.")
        yield (several if defects[1:] else _("The slope itself has a defect: %(worst)s.")) % values
    yield from map(as_sentence, _of_kind(diagnosis, "slope_note")[:MOST_NAMED])
    if gaps := _of_kind(diagnosis, "gap"):
        message = _("Places where a retired anchor has no successor: %(count)s.")
        yield message % {"count": len(gaps)}
    yield from _anchors(diagnosis)


def _anchors(diagnosis: "Diagnosis") -> Iterator[str]:
    counts = Counter(anchor.assessment.condition for anchor in diagnosis.anchors)
    values = {name: counts[name] for name in ("urgent", "action", "monitor", "sound", "unknown")}
    values["all"] = len(diagnosis.anchors)
    if not diagnosis.anchors:
        yield _("This site has no anchors in service.")
    elif counts["urgent"] or counts["action"] or counts["monitor"]:
        yield (
            _(
                "Anchors: %(all)s. Urgent: %(urgent)s, "
                "needing action: %(action)s, watched: %(monitor)s."
            )
            % values
        )
    elif counts["sound"]:
        yield _("No trouble is open on the anchors that were inspected (%(sound)s).") % values
    if counts["unknown"]:
        yield _("Never inspected: %(unknown)s of %(all)s.") % values


def _certainty(diagnosis: "Diagnosis") -> Iterator[str]:
    if diagnosis.patches:
        yield from _patch_certainty(diagnosis)
        return
    assessments = [anchor.assessment for anchor in diagnosis.anchors]
    signs = sum(each.has_force_sign for each in assessments)
    measured = sum(bool(each.measured_on) or each.has_force_sign for each in assessments)
    closed = [each for each in diagnosis.advice if "rows" in each["facts"]]
    if measured:
        values = {"measured": measured, "all": len(assessments)}
        yield _("The force is known of %(measured)s of %(all)s anchors.") % values
    elif any(each.tested_on for each in assessments):
        yield _("The tests gave no usable force, so movement of the ground would not show.")
    elif assessments:
        yield _("No force has been measured, so movement of the ground would not show.")
    if closed:
        message = _("An area of unusual forces was closed on %(closed_on)s: “%(why)s”.")
        yield message % closed[0]["facts"]
    elif signs:
        yield _(
            "Unusually high, low or changed: %(count)s. No three neighbours are alike in this, "
            "but only measuring their neighbours can rule out the ground as the cause."
        ) % {"count": signs}


def _age_of_forces(diagnosis: "Diagnosis") -> Iterator[str]:
    """A report's reader would take them for that day's."""
    days = sorted({on for each in diagnosis.anchors if (on := each.assessment.measured_on)})
    if len(days) > 1:
        message = _("Each force is the anchor's latest, measured between %(first)s and %(last)s.")
        yield message % {"first": days[0], "last": days[-1]}
    elif days:
        yield _("The forces were measured on %(on)s.") % {"on": days[0]}


def _patch_certainty(diagnosis: "Diagnosis") -> Iterator[str]:
    facts = diagnosis.patches[0]["facts"]
    count = len(facts["numbers"])
    values = {"count": count, "measured": facts["measured"], "within": facts["within"]}
    has_defect = any(
        "investigate_ground" in each["actions"] for each in _of_kind(diagnosis, "slope_defect")
    )
    if _of_kind(diagnosis, "unstable_ground"):
        yield _("The evidence is strong.")
    elif not facts["rows"]:
        yield _(
            "This is uncertain: these anchors have no row and column, "
            "so their neighbours were guessed from their numbers."
        )
    elif count > LEAST_ANCHORS + 1 or has_defect:
        yield _("The evidence is strong.")
    elif all(anchor.assessment.measured_on for anchor in diagnosis.anchors):
        yield _("This rests on few anchors.")
    else:
        yield _("This rests on few anchors, so measure those around them.")
    yield (
        _("Of %(within)s anchors in that area, %(measured)s were measured and %(count)s show it.")
        % values
    )


def _first_steps(diagnosis: "Diagnosis") -> Iterator[str]:
    actions = set(diagnosis.actions)
    if failed := [a.number for a in diagnosis.anchors if "secure_site" in a.assessment.actions]:
        yield _("Secure the site below %(numbers)s at once.") % {"numbers": listed(failed)}
    if "stabilise_slope" in actions:
        yield _("Stabilise the slope before adjusting any anchor.")
    elif _of_kind(diagnosis, "moving_ground"):
        yield _("Investigate the ground before loosening any anchor: they are holding it.")
    elif _of_kind(diagnosis, "losing_force"):
        yield _("Investigate the ground and the bearing bodies before tightening any anchor.")
    elif "investigate_ground" in actions:
        yield _("Investigate the ground, and measure the anchors near the defect.")
    if diagnosis.added_anchors:
        yield describe_added(diagnosis.added_anchors)
    elif actions.isdisjoint(("investigate_ground", "stabilise_slope")) and not failed:
        if _awaits_neighbours(diagnosis):
            yield _("Measure an overloaded anchor's neighbours before loosening it.")
        yield from _worst_anchor(diagnosis)
    yield from _later_steps(diagnosis)


def _awaits_neighbours(diagnosis: "Diagnosis") -> bool:
    assessments = [anchor.assessment for anchor in diagnosis.anchors]
    is_closed = any("rows" in each["facts"] for each in diagnosis.advice)
    to_loosen = any("reduce_force" in each.actions for each in assessments)
    return to_loosen and not is_closed and not all(each.measured_on for each in assessments)


def _later_steps(diagnosis: "Diagnosis") -> Iterator[str]:
    actions = diagnosis.actions
    if "renew_anchor" in actions:
        yield _("Replace the retired anchors, or record why the site holds without them.")
    if "repair_slope" in actions:
        yield _("Repair the slope's defects.")
    if "review" in actions:
        yield _("Read the notes on the slope, and record any trouble in them as a defect.")
    if "inspect_slope" in actions:
        yield _("Inspect the ground, the face and the drains, since a head has shown trouble.")
    if any(anchor.assessment.condition == "unknown" for anchor in diagnosis.anchors):
        yield _("Inspect the anchors that were never inspected.")


def _worst_anchor(diagnosis: "Diagnosis") -> Iterator[str]:
    troubled = [anchor for anchor in diagnosis.anchors if anchor.assessment.actions]
    order = ("urgent", "action", "monitor")
    if any(reason["actions"] for reason in diagnosis.reasons):
        # The site's own trouble comes before an anchor that is only watched.
        troubled = [anchor for anchor in troubled if anchor.assessment.condition != "monitor"]
    for anchor in sorted(troubled, key=lambda each: order.index(each.assessment.condition))[:1]:
        action = local(ACTIONS[anchor.assessment.actions[0]].name)
        yield _("Begin with anchor %(number)s: %(action)s.") % {
            "number": anchor.number,
            "action": action,
        }


def describe_added(found: Attempt) -> str:
    return as_paragraph([_how_many(found), *found.assumptions])


def _how_many(found: Attempt) -> str:
    if found.result is None:
        return " ".join([_("Add anchors before any release (KJS table 6.3.5)."), found.obstacle])
    return _(
        "Add anchors before any release (KJS table 6.3.5): at least %(count)s, "
        "to take over %(force)s kN."
    ) % {"count": found.result.added_anchors, "force": number(found.result.released_force_kn, 0)}


def describe_restraint(diagnosis: "Diagnosis") -> str:
    return as_paragraph(_restraint(diagnosis))


def _restraint(diagnosis: "Diagnosis") -> Iterator[str]:
    if diagnosis.restraint is None:
        return
    yield _share_left(diagnosis.restraint)
    assessments = (anchor.assessment for anchor in diagnosis.anchors)
    if any(each.measured_on and not each.tested_on for each in assessments):
        yield _("A load cell counts in this only where it reads under the design force.")
    if _of_kind(diagnosis, "moving_ground") or _of_kind(diagnosis, "unstable_ground"):
        yield _("Where the ground is moving, even all of the design's may be too little.")
    elif _of_kind(diagnosis, "losing_force"):
        yield _("This is for the whole face. Less is left in the area that is losing force.")


def _share_left(restraint: Restraint) -> str:
    """Cut, not rounded, so that 99.6% does not read as all of it."""
    low, high = (
        math.floor(100 * force / restraint.design_kn + 1e-9)
        for force in (restraint.low_kn, restraint.high_kn)
    )
    share = f"{low}%" if low == high else f"{low}–{high}%"
    return _(
        "Restraint left: %(share)s of the design's %(design)s kN (KJS 4.2). "
        "Anchors measured: %(measured)s, estimated: %(unmeasured)s, lost: %(lost)s."
    ) % (restraint._asdict() | {"share": share, "design": number(restraint.design_kn, 0)})
