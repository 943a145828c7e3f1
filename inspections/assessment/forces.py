"""The reasons that come from what was measured."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.stage import CLAUSE, overload_stage, stage_of, stage_unlifted
from calc_core.sheet import OWN_RULE
from inspections.assessment.actions import NEAR_JACK_LIMIT, held_the_limit, open_actions
from inspections.assessment.doubts import design_doubt, force_doubt, is_about_zero
from inspections.assessment.evidence import SEVERITY, Evidence, Reason, Test, Work

# Our rules, as shares of the design force.
NEARLY_SLACK = 0.10
TOO_LOW_UNCHECKED = 0.50
# With no spec; of the lock-off force, if that is greater.
TOO_HIGH_WITHOUT_SPEC = 1.20

OVERLOADED = ("III", "IV", "V")

_BY_STAGE = {
    "I": ("monitor", ("displacement_check",)),
    "II": ("sound", ()),
    "III": ("action", ("reduce_force",)),
    "IV": ("urgent", ("release_force",)),
    "V": ("urgent", ("release_force",)),
}


@dataclass(frozen=True)
class Force:
    """A test, or the force after work, with what it alone would mean."""

    test: Test
    stage: str | None
    reason: Reason
    work: Work | None = None
    # Why it awaits an engineer. Trouble that it shows counts meanwhile, but never stage II.
    doubt: Reason | None = None

    @property
    def on(self) -> date:
        return self.test.on

    @property
    def is_trusted(self) -> bool:
        return self.stage is not None and self.doubt is None

    @property
    def is_low(self) -> bool:
        return "displacement_check" in self.reason.actions

    def follows(self, other: "Force") -> bool:
        return self.comes_after(other.on, other.reason.key)

    def comes_after(self, on: date, key: str) -> bool:
        return self.work.follows(on, key) if self.work else self.on > on


def graded_forces(evidence: Evidence) -> list[Force]:
    after_work = [
        judge_force(Test(work.on, work.force_after_kn), evidence, work)
        for work in evidence.works
        if work.force_after_kn is not None
    ]
    tests = (test for test in evidence.tests if test.outcome != "held")
    return [judge_force(test, evidence) for test in tests] + after_work


def judge_force(test: Test, evidence: Evidence, work: Work | None = None) -> Force:
    """Its grade, less what doubt takes away."""
    force = grade(test, evidence, work)
    doubt = force_doubt(test, work, force.reason.key, evidence)
    if doubt is None:
        return force
    if doubt.facts["is_misread"] or force.stage == "II" or force.reason.kind == "unassessed":
        return Force(test, None, replace(doubt, key=force.reason.key), work, doubt)
    return replace(force, doubt=doubt)


def grade(test: Test, evidence: Evidence, work: Work | None = None) -> Force:
    design = None if design_doubt(evidence) else evidence.design_force_kn
    stage = _stage(test, evidence, design)
    kind, condition, actions, clause = _meaning(test, stage, evidence)
    source = "work" if work else "test"
    facts = {"source": source, "outcome": test.outcome, "force_kn": test.load_kn, "stage": stage}
    owner = f"{source}{work.order_id if work else ''}"
    reason = Reason(
        key=f"{owner}:{test.on}:{test.outcome}:{test.load_kn}:{stage}",
        kind=kind,
        condition=condition,
        on=test.on,
        clause=clause,
        facts=facts | {"missing": _missing(test, evidence, design) if stage is None else []},
        actions=actions,
    )
    return Force(test, stage, reason, work)


def _stage(test: Test, evidence: Evidence, design_kn: float | None) -> str | None:
    spec = evidence.spec
    if spec is None or test.outcome in ("slipped", "held"):
        return None
    if test.force_kn is None:
        return stage_unlifted(spec, test.highest_load_kn) if test.highest_load_kn else None
    if design_kn is None:
        return overload_stage(spec, test.force_kn)
    return stage_of(spec, design_kn, test.force_kn)


def _meaning(
    test: Test, stage: str | None, evidence: Evidence
) -> tuple[str, str, tuple[str, ...], str]:
    if test.outcome == "slipped":
        return "slip", "urgent", ("secure_site", "renew_anchor"), "KJS 6.3(7)"
    if stage in ("I", None) and is_slack(test.force_kn, evidence):
        actions = ("displacement_check", "soundness_survey", "increase_force")
        return "slack", "action", actions, OWN_RULE
    if stage is not None:
        return "stage", *_BY_STAGE[stage], CLAUSE
    if evidence.spec is None and is_under_half(test.force_kn, evidence):
        return "low", "action", ("displacement_check", "increase_force"), OWN_RULE
    if evidence.spec is None and _is_far_above_design(test, evidence):
        return "high", "action", ("investigate_cause",), OWN_RULE
    return "unassessed", "monitor", ("force_test",) * (test.outcome == "not_lifted"), OWN_RULE


def is_slack(force_kn: float | None, evidence: Evidence) -> bool:
    if force_kn is None:
        return False
    least = NEARLY_SLACK * (evidence.design_force_kn or 0)
    return falls_short(force_kn, least) or is_about_zero(force_kn, evidence)


def is_under_half(force_kn: float | None, evidence: Evidence) -> bool:
    least = TOO_LOW_UNCHECKED * (evidence.design_force_kn or 0)
    return force_kn is not None and falls_short(force_kn, least)


def _is_far_above_design(test: Test, evidence: Evidence) -> bool:
    meant = max(evidence.design_force_kn or 0, evidence.lockoff_force_kn or 0)
    is_a_force = test.outcome != "held" and meant > 0
    return is_a_force and exceeds(test.load_kn or 0, TOO_HIGH_WITHOUT_SPEC * meant)


def _missing(test: Test, evidence: Evidence, design_kn: float | None) -> list[str]:
    design = "design_force_kn" if evidence.design_force_kn is None else "confirmed_design_force"
    needed = {"spec": evidence.spec, design: design_kn, "liftoff_force_kn": test.force_kn}
    return [name for name, value in needed.items() if value is None]


def latest(forces: Iterable[Force]) -> Force | None:
    """The force that nothing follows; of several on one day, the worst."""
    forces = list(forces)
    if len(forces) < 2:
        return forces[0] if forces else None
    last = [each for each in forces if not any(other.follows(each) for other in forces)]
    return max(last, key=_badness, default=None)


def current(forces: list[Force], evidence: Evidence | None = None) -> Force | None:
    """A force that cannot be trusted hides no trouble, though it outdates a sound force."""

    def is_replaced(force: Force) -> bool:
        later = (each for each in forces if each.follows(force))
        return any(
            each.reason.kind == "slip" or _supersedes(each, force, evidence or Evidence())
            for each in later
        )

    return max((each for each in forces if not is_replaced(each)), key=_badness, default=None)


def _badness(force: Force) -> tuple[int, bool, float, date, str]:
    load = force.test.load_kn or 0
    extremity = load if force.stage in OVERLOADED or force.reason.kind == "high" else -load
    severity = SEVERITY[force.reason.condition]
    return severity, force.stage is not None, extremity, force.on, force.reason.key


def _supersedes(later: Force, earlier: Force, evidence: Evidence) -> bool:
    """A force that cannot be assessed replaces only another such, or one that it disproves."""
    if later.doubt:
        return False
    if later.stage is not None or earlier.reason.kind == "unassessed":
        return True
    design, load = evidence.design_force_kn, later.test.highest_load_kn or 0
    holds_design = later.test.outcome == "not_lifted" and design and not falls_short(load, design)
    return bool(earlier.is_low and holds_design)


def force_reasons(forces: list[Force], evidence: Evidence) -> Iterator[Reason]:
    for force in forces:
        later = [each for each in forces if each.follows(force)]
        if force.doubt and not any(_settles(each, force) for each in later):
            actions = open_actions(evidence, force.doubt.key, force.on, force.doubt.actions)
            yield replace(force.doubt, actions=actions)
        if force.reason.condition == "sound" or force.reason.kind == "doubt":
            continue
        reason = with_column_check(force.reason, evidence)
        actions = open_actions(evidence, reason.key, force.on, reason.actions)
        if reason.condition != "urgent":
            if not any(_supersedes(each, force, evidence) for each in later):
                yield replace(reason, actions=actions)
        elif actions and not _only_the_head_slipped(force, evidence):
            yield replace(reason, actions=actions, contradicted=_disagrees(latest(later)))
        elif not any(each.is_trusted for each in later):
            yield unconfirmed(reason, evidence)


def _settles(later: Force, doubtful: Force) -> bool:
    """Only a test as severe can show that a doubtful one hid no slip."""
    if doubtful.doubt and "dropped" in doubtful.doubt.facts["doubts"]:
        return False
    if not later.is_trusted or doubtful.work:
        return later.is_trusted
    reached, doubted = (
        each.test.highest_load_kn or each.test.force_kn for each in (later, doubtful)
    )
    return (reached or 0) >= NEAR_JACK_LIMIT * (doubted or 0)


def with_column_check(reason: Reason, evidence: Evidence) -> Reason:
    """Stage I needs action if its column fails, or if it is far too low and goes unchecked."""
    if (reason.kind, reason.facts["stage"]) != ("stage", "I") or evidence.slope_passes:
        return reason
    worse = replace(reason, condition="action", actions=(*reason.actions, "increase_force"))
    if evidence.slope_fails:
        return replace(worse, kind="slope", clause="KJS 4.6, table 6.4.1")
    if is_under_half(reason.facts["force_kn"], evidence):
        return replace(worse, kind="low", clause=OWN_RULE)
    return reason


def unconfirmed(reason: Reason, evidence: Evidence) -> Reason:
    """Closing the actions does not change the last force that anyone measured."""
    actions = open_actions(evidence, reason.key, reason.on, ["force_test"])
    return replace(
        reason, kind="unconfirmed", condition="monitor", actions=actions, clause=OWN_RULE
    )


def _disagrees(force: Force | None) -> bool:
    return force is not None and force.is_trusted and force.stage in ("I", "II", "III")


def _only_the_head_slipped(force: Force, evidence: Evidence) -> bool:
    """That finding is urgent in its own right, with its own action."""
    return force.reason.kind == "slip" and any(
        (look.part, look.state) == ("anchorage", "slipped") and look.on >= force.on
        for look in evidence.looks
    )


def measured_since(on: date, key: str, forces: Sequence[Force]) -> bool:
    return any(force.is_trusted and force.comes_after(on, key) for force in forces)


def release_reasons(forces: Sequence[Force], evidence: Evidence) -> Iterator[Reason]:
    """Work that let the force out leaves it unknown, until a force is measured."""
    for work in evidence.works:
        key = f"released:{work.on}:{work.action}"
        is_open = work.resets_force and work.force_after_kn is None
        # One job may be recorded as several actions, and only one of them with its force.
        with_the_work = any(force.work and force.on == work.on for force in forces)
        if is_open and not with_the_work and not measured_since(work.on, key, forces):
            actions = open_actions(evidence, key, work.on, ["force_test"])
            facts = {"action": work.action}
            yield Reason(key, "released", "monitor", work.on, OWN_RULE, facts, actions)


def short_test_reasons(forces: list[Force], evidence: Evidence) -> Iterator[Reason]:
    """A test that is not known to have reached P_M shows nothing by itself."""
    telling = [
        *(each.on for each in forces if each.is_trusted),
        *(each.on for each in evidence.tests if held_the_limit(each, evidence)),
    ]
    for test in evidence.tests:
        if test.outcome != "held":
            continue
        force = judge_force(test, evidence)
        if force.doubt:
            yield force.doubt
        elif not any(on >= test.on for on in telling):
            missing = "spec" if evidence.spec is None else "jack_limit_kn"
            yield replace(force.reason, facts=force.reason.facts | {"missing": [missing]})


def stressing_reasons(evidence: Evidence) -> Iterator[Reason]:
    if on := evidence.failed_stressing_on:
        key = f"stressing:{on}"
        if actions := open_actions(evidence, key, on, ["capacity_test"]):
            yield Reason(key, "stressing", "action", on, OWN_RULE, {}, actions)
