"""A stored reason in the reader's language."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local, number
from calc_core.maintenance.stage import STAGE_MEANINGS
from calc_core.text import Text
from inspections.assessment.site_wording import SITE_SENTENCES
from inspections.models import CellFault
from inspections.models.records import describe_finding
from inspections.vocabulary import ACTIONS

Facts = Mapping[str, Any]


def describe(reason: Mapping[str, Any]) -> str:
    kind, facts = reason["kind"], reason["facts"]
    if kind in _WHOLE_SENTENCES:
        return _WHOLE_SENTENCES[kind](facts)
    if kind in ("forecast", "rising"):
        return _joined(series_name(facts["cell"]), _outlook(facts))
    return _joined(_measured(facts), _meaning(kind, facts))


def _joined(measured: str, meaning: str) -> str:
    return _("%(measured)s: %(meaning)s") % {"measured": measured, "meaning": meaning}


def _finding(facts: Facts) -> str:
    name = describe_finding(facts["part"], facts["state"], facts["hue"])
    if facts.get("unseen"):
        return _("%(finding)s. The survey did not look at this part") % {"finding": name}
    if facts.get("awaits_force"):
        return _("%(finding)s. No force has been measured since") % {"finding": name}
    return name


def _released(facts: Facts) -> str:
    message = _("“%(action)s” released the anchor, and no force has been measured since")
    return message % {"action": local(ACTIONS[facts["action"]].name)}


def _let_go(facts: Facts) -> str:
    message = _("Only %(force)s kN is left, so the tendon may have broken or its bond pulled out")
    return message % {"force": number(facts["force_kn"], 1)}


def _yielded(facts: Facts) -> str:
    message = _("It has carried %(force)s kN, near breaking, so the tendon may be damaged")
    if facts.get("bound"):
        message = _("It may have carried up to %(force)s kN, which would have damaged the tendon")
    return message % {"force": number(facts["force_kn"], 1)}


def _design(facts: Facts) -> str:
    return _(
        "A design force of %(design)s kN does not fit a tendon of %(ultimate)s kN. "
        "Check its unit (tf or kN), its column and the spec"
    ) % {"design": number(facts["force_kn"]), "ultimate": number(facts["ultimate_kn"])}


def _lockoff(facts: Facts) -> str:
    message = _(
        "A lock-off force of %(force)s kN is beyond the tendon's limit. Check it and the spec"
    )
    return message % {"force": number(facts["force_kn"])}


def _gap(facts: Facts) -> str:
    if facts["had_failed"]:
        return _("Anchor %(number)s failed and was retired, and none has taken its place") % facts
    return _("Anchor %(number)s was retired, and none has taken its place") % facts


_WHOLE_SENTENCES: dict[str, Callable[[Facts], str]] = {
    "finding": _finding,
    "note": lambda facts: _("A note may tell of trouble: “%(quote)s”") % facts,
    "remarks": lambda facts: _("The ledger's remarks may tell of trouble: “%(quote)s”") % facts,
    "stressing": lambda _facts: _("Failed its suitability or acceptance test"),
    "released": _released,
    "design": _design,
    "lockoff": _lockoff,
    "let_go": _let_go,
    "yielded": _yielded,
    "gap": _gap,
    "gauges": lambda facts: f"{series_name(facts['cell'])}: {CellFault(facts['fault']).label}",
    **SITE_SENTENCES,
}


def series_name(cell: str | None) -> str:
    return _("Lift-off test") if cell is None else f"{_('Load cell')} {cell}".strip()


def _outlook(facts: Mapping[str, Any]) -> str:
    if "leaves_on" in facts:
        if facts["leaves_on"] < timezone.localdate().isoformat():
            return _("by its trend it may have left stage II already")
        return _("forecast to leave stage II about %(month)s") % {"month": facts["leaves_on"][:7]}
    return _("the force is rising, so the ground may be moving")


def _measured(facts: Mapping[str, Any]) -> str:
    force = {"force": number(facts["force_kn"], 1)}
    if facts["source"] == "cell":
        bounds = {
            "high": _("up to %(force)s kN (the reading is in doubt)"),
            "low": _("down to %(force)s kN (the reading is in doubt)"),
        }
        amount = bounds.get(facts.get("bound", ""), "%(force)s kN") % force
        return f"{series_name(facts['cell'])} {amount}"
    if facts.get("is_misread") and "impossible" not in facts["doubts"]:
        return _("Jack readings")
    if facts["outcome"] == "slipped":
        return _("Slipped under the jack")
    if facts["outcome"] == "not_lifted" and facts["force_kn"] is None:
        return _("Did not lift")
    if facts["outcome"] == "not_lifted":
        return _("Did not lift at %(force)s kN") % force
    if facts["outcome"] == "held":
        return _("Held %(force)s kN") % force
    if facts["source"] == "work":
        return _("%(force)s kN after work") % force
    return _("Lift-off at %(force)s kN") % force


def _meaning(kind: str, facts: Facts) -> str:
    fixed = {
        "slip": _("the tendon or its bond may have failed"),
        "slack": _("under 10 percent of the design force"),
        "low": _("under half the design force, with no displacement check"),
        "high": _("over 1.2 times the design and lock-off force, and its spec is unknown"),
        "above_design": _("2.5 times the design force or more, at which its bond may pull out"),
        "slope": _("stage I, and its column fails the displacement check"),
        "unconfirmed": _("no force has been measured since"),
    }
    worded = {"unassessed": _unassessed, "change": _change, "doubt": _doubt, "sensor": _sensor}
    if kind in fixed or kind in worded:
        return fixed.get(kind) or worded[kind](facts)
    if kind in ("above", "below"):
        return _("beyond its threshold of %(limit)s kN") % {"limit": number(facts["limit_kn"])}
    stage = facts["stage"]
    return _("stage %(stage)s (%(meaning)s)") % {
        "stage": stage,
        "meaning": local(STAGE_MEANINGS[stage]),
    }


def _unassessed(facts: Facts) -> str:
    names = {
        "spec": _("a known spec"),
        "design_force_kn": _("the design force"),
        "confirmed_design_force": _("a confirmed design force"),
        "liftoff_force_kn": _("a lift-off force"),
        "jack_limit_kn": _("loading to the jack limit"),
    }
    missing = _(", ").join(names[each] for each in facts["missing"])
    return _("cannot assess without %(missing)s") % {"missing": missing}


def _change(facts: Facts) -> str:
    before = facts["before_kn"]
    values = {
        "change": f"{facts['force_kn'] - before:+,.1f}",
        "before": number(before, 1),
        "day": facts.get("began_on") or facts["before_on"],
    }
    if "began_on" in facts:
        return (
            _("a lasting change of %(change)s kN from %(before)s kN, since about %(day)s") % values
        )
    if values["day"]:
        return _("a marked change of %(change)s kN from %(before)s kN on %(day)s") % values
    return _("a marked change of %(change)s kN from %(before)s kN at lock-off") % values


def _sensor(facts: Facts) -> str:
    return (
        _(
            "a sensor fault, since the anchor cannot have carried this "
            "(days: %(days)s, from %(began_on)s). Check the cell, its unit and the spec"
        )
        % facts
    )


def _doubt(facts: Facts) -> str:
    return " ".join([_("awaits an engineer."), *doubt_sentences(facts)])


def doubt_sentences(facts: Facts) -> Iterator[str]:
    sentences = {
        "impossible": impossible_force(facts["ultimate_kn"]),
        "unit": _("It is as low as a figure in MPa or tf would be. Check the unit."),
        "target": _("It is far from its target of %(target)s kN.")
        % {"target": number(facts["target_kn"], 1)},
        "travel": _("The nut travelled further than the tendon can have stretched."),
        "direction": _("The force moved the other way than the work should have moved it."),
        "note": _("Its note says that it did not lift, so this may be only the highest load."),
        "disowned": _("Its note says that the value may not be right."),
        "dropped": _(
            "The load fell sharply while the head moved out: a strand or the bond may have failed."
        ),
        "swapped": _("The columns of load and displacement seem to be swapped."),
        "answer": _("The recorded result differs from what its readings give."),
    }
    yield from (sentences[doubt] for doubt in facts["doubts"] if doubt in sentences)
    yield from (local(Text(**cause)) for cause in facts["causes"])


def impossible_force(ultimate_kn: float | None) -> str:
    return _(
        "The tendon would have broken at %(ultimate)s kN. Check the unit and the anchor's spec."
    ) % {"ultimate": number(ultimate_kn)}


def describe_hold(hold: str) -> str:
    """Why an instruction gives no millimetres."""
    return {
        "renewal": _("This anchor is to be renewed. Do not adjust its force."),
        "repair": _("Do not adjust the force: it is set anew with the repair that is open."),
        "capacity": _("Do not tighten it until a test has shown that its tendon still holds."),
        "seat": _("Do not tighten it until its plate and bearing body are known to be sound."),
        "swing": _(
            "Its load cell has risen so far at times that the usual target would overload it. "
            "An engineer must choose another target, or another measure."
        ),
        "rising": _("Its force is rising by itself, so do not tighten it."),
        "words": _("Do not tighten it until an engineer has reviewed what was found."),
        "note": _("Do not adjust the force until an engineer has read the note in question."),
        "unproven": _(
            "Nothing on record explains so low a force. "
            "Do not tighten it until a test has shown that its tendon still holds."
        ),
        "cause": _("Do not tighten it until the cause of its change is recorded."),
        "yielded": _("The tendon has yielded, so no travel can be worked out. Release it."),
        "length": _("Its free length is unusual for an anchor. Check it in the ledger."),
        "unmeasured": _("Measure the force by a lift-off test before adjusting it."),
        "doubt": _(
            "Its force is in doubt. Do not adjust it until an engineer has reviewed the test, "
            "or the force is measured again."
        ),
        "contradicted": _(
            "Another record contradicts the force that was measured. "
            "Measure it again by a lift-off test before adjusting it."
        ),
        "old": _(
            "The force was measured more than one inspection interval ago. "
            "Measure it again by a lift-off test before adjusting it."
        ),
        "conflict": _(
            "The latest force does not bear out an earlier overload that is still open. "
            "Do not adjust it until that is explained and closed."
        ),
        "draft": _("A draft inspection changes what to do. Submit or discard it first."),
        "ledger": _("Do not adjust the force until its design force is confirmed."),
    }[hold]


def describe_target_range(low_kn: float, high_kn: float) -> str:
    if high_kn <= low_kn:
        return _(
            "No force is both in stage II and within the highest jack load. "
            "Check the design force, the spec and the bond's sizes."
        )
    return _(
        "The target must lie from %(low)s to %(high)s kN: in stage II, and within the highest "
        "jack load as far as it is known."
    ) % {"low": number(low_kn, 1), "high": number(high_kn, 1)}
