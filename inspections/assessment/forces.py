"""The reasons that come from what was measured."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from calc_core.limits import falls_short
from calc_core.maintenance.stage import CLAUSE, overload_stage, stage_of, stage_unlifted
from calc_core.sheet import OWN_RULE
from inspections.assessment.actions import held_the_limit, open_actions
from inspections.assessment.evidence import SEVERITY, Evidence, Reason, Test, Work

NEARLY_SLACK = 0.10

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

    @property
    def on(self) -> date:
        return self.test.on

    def follows(self, other: "Force") -> bool:
        return self.work.follows(other.on, other.reason.key) if self.work else self.on > other.on


def graded_forces(evidence: Evidence) -> list[Force]:
    after_work = [
        grade(Test(work.on, work.force_after_kn), evidence, work)
        for work in evidence.works
        if work.force_after_kn is not None
    ]
    return [grade(each, evidence) for each in evidence.tests if each.outcome != "held"] + after_work


def grade(test: Test, evidence: Evidence, work: Work | None = None) -> Force:
    stage = _stage(test, evidence)
    load = test.highest_load_kn if test.force_kn is None else test.force_kn
    kind, condition, actions, clause = _meaning(test, stage, evidence)
    source = "work" if work else "test"
    facts = {"source": source, "outcome": test.outcome, "force_kn": load, "stage": stage}
    reason = Reason(
        key=f"{source}{work.order_id if work else ''}:{test.on}:{test.outcome}:{load}:{stage}",
        kind=kind,
        condition=condition,
        on=test.on,
        clause=clause,
        facts=facts | {"missing": _missing(test, evidence) if stage is None else []},
        actions=actions,
    )
    return Force(test, stage, reason, work)


def _stage(test: Test, evidence: Evidence) -> str | None:
    spec, design = evidence.spec, evidence.design_force_kn
    if spec is None or test.outcome in ("slipped", "held"):
        return None
    if test.force_kn is None:
        return stage_unlifted(spec, test.highest_load_kn) if test.highest_load_kn else None
    if design is None:
        return overload_stage(spec, test.force_kn)
    return stage_of(spec, design, test.force_kn)


def _meaning(
    test: Test, stage: str | None, evidence: Evidence
) -> tuple[str, str, tuple[str, ...], str]:
    if test.outcome == "slipped":
        return "slip", "urgent", ("secure_site", "renew_anchor"), "KJS 6.3(7)"
    if stage in ("I", None) and _is_slack(test.force_kn, evidence.design_force_kn):
        actions = ("displacement_check", "soundness_survey", "increase_force")
        return "slack", "action", actions, OWN_RULE
    if stage is None:
        return "unassessed", "monitor", (), OWN_RULE
    return "stage", *_BY_STAGE[stage], CLAUSE


def _is_slack(force_kn: float | None, design_force_kn: float | None) -> bool:
    if force_kn is None:
        return False
    if design_force_kn is None:
        return force_kn == 0  # under a tenth of any design force
    return falls_short(force_kn, NEARLY_SLACK * design_force_kn)


def _missing(test: Test, evidence: Evidence) -> list[str]:
    needed = {
        "spec": evidence.spec,
        "design_force_kn": evidence.design_force_kn,
        "liftoff_force_kn": test.force_kn,
    }
    return [name for name, value in needed.items() if value is None]


def latest(forces: Iterable[Force]) -> Force | None:
    """The force that nothing follows; of several on one day, the worst."""
    forces = list(forces)
    if len(forces) < 2:
        return forces[0] if forces else None
    last = [each for each in forces if not any(other.follows(each) for other in forces)]
    return max(last, key=_badness, default=None)


def current(forces: list[Force]) -> Force | None:
    """A force that cannot be assessed hides no trouble, though it outdates a sound force."""
    assessed = latest(each for each in forces if each.reason.kind != "unassessed")
    return assessed if assessed and assessed.reason.condition != "sound" else latest(forces)


def _badness(force: Force) -> tuple[int, bool, float]:
    load = force.reason.facts["force_kn"] or 0
    overloaded = force.stage in ("III", "IV", "V")
    return SEVERITY[force.reason.condition], force.stage is not None, load if overloaded else -load


def force_reasons(forces: list[Force], evidence: Evidence) -> Iterator[Reason]:
    for force in forces:
        reason = force.reason
        if reason.condition == "sound":
            continue
        if evidence.slope_fails and (reason.kind, force.stage) == ("stage", "I"):
            actions = (*reason.actions, "increase_force")
            reason = replace(
                reason,
                kind="slope",
                condition="action",
                actions=actions,
                clause="KJS 4.6, table 6.4.1",
            )
        later = [each for each in forces if each.follows(force)]
        actions = open_actions(evidence, reason.key, force.on, reason.actions)
        if reason.condition != "urgent":
            if not any(_supersedes(each, force) for each in later):
                yield replace(reason, actions=actions)
        elif actions and not _only_the_head_slipped(force, evidence):
            yield replace(reason, actions=actions, contradicted=_disagrees(latest(later)))
        elif not any(each.stage for each in later):
            # Closing the actions does not change the last force that anyone measured.
            yield replace(
                reason, kind="unconfirmed", condition="monitor", actions=(), clause=OWN_RULE
            )


def _supersedes(later: Force, earlier: Force) -> bool:
    """A force that cannot be assessed replaces nothing but another such."""
    return later.stage is not None or earlier.reason.kind == "unassessed"


def _disagrees(force: Force | None) -> bool:
    return force is not None and force.stage in ("I", "II", "III")


def _only_the_head_slipped(force: Force, evidence: Evidence) -> bool:
    """That finding is urgent in its own right, with its own action."""
    return force.reason.kind == "slip" and any(
        (look.part, look.state) == ("anchorage", "slipped") and look.on >= force.on
        for look in evidence.looks
    )


def short_test_reasons(forces: list[Force], evidence: Evidence) -> Iterator[Reason]:
    """A test that is not known to have reached P_M shows nothing by itself."""
    telling = [
        *(each.on for each in forces if each.stage),
        *(each.on for each in evidence.tests if held_the_limit(each, evidence)),
    ]
    for test in evidence.tests:
        if test.outcome == "held" and not any(on >= test.on for on in telling):
            reason = grade(test, evidence).reason
            missing = "spec" if evidence.spec is None else "jack_limit_kn"
            yield replace(reason, facts=reason.facts | {"missing": [missing]})


def stressing_reasons(evidence: Evidence) -> Iterator[Reason]:
    if on := evidence.failed_stressing_on:
        key = f"stressing:{on}"
        if actions := open_actions(evidence, key, on, ["capacity_test"]):
            yield Reason(key, "stressing", "action", on, OWN_RULE, {}, actions)
