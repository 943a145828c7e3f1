"""Which of a reason's actions are still open."""

from collections.abc import Iterable
from datetime import date

from inspections.assessment.evidence import Evidence, Test, Work
from inspections.vocabulary import ACTIONS

# Our rule: a jack is stopped just short of P_M, never on it.
NEAR_JACK_LIMIT = 0.98
# Recording these as work ends nothing. A renewed anchor is retired with the condition that it had,
# and the others take a measured force or an engineer's confirmation.
_NOT_DONE_BY_WORK = ("renew_anchor", "force_test", "review")


def open_actions(
    evidence: Evidence, key: str, on: date, actions: Iterable[str], part: str = ""
) -> tuple[str, ...]:
    works = [work for work in evidence.works if work.follows(on, key)]
    return tuple(
        action
        for action in actions
        if (key, action) not in evidence.closed
        and not any(_does(work, action) for work in works)
        and not _surveyed_since(evidence, action, on, part)
    )


def _does(work: Work, action: str) -> bool:
    """A new cap brings new grease, but turning a nut is no release."""
    needed = ACTIONS[action]
    if action in _NOT_DONE_BY_WORK:
        return False
    if work.action == action:
        return True
    return bool(needed.renews) and not needed.sets_force and needed.renews <= work.renews


def _surveyed_since(evidence: Evidence, action: str, on: date, part: str) -> bool:
    looks = (look for look in evidence.looks if look.on > on and not look.from_afar)
    if action == "soundness_survey":
        return any(look.in_soundness_survey and look.inspects_head for look in looks)
    if action == "head_back_survey":
        return any(look.survey == "head_back" for look in looks)
    tests = (test for test in evidence.tests if test.on > on and held_the_limit(test, evidence))
    if action == "capacity_test":
        # Gripped by the stub, the jack takes the load off the wedges (KJS table 6.3.4).
        return any(
            each.kind == "capacity" and (part, each.grip) != ("wedge", "stub") for each in tests
        )
    return action == "multi_cycle_test" and any(each.kind == "multi_cycle" for each in tests)


def held_the_limit(test: Test, evidence: Evidence) -> bool:
    if test.outcome == "slipped" or test.highest_load_kn is None:
        return False
    limit = evidence.jack_limit_kn
    return limit is not None and test.highest_load_kn >= NEAR_JACK_LIMIT * limit


def has_held_since(on: date, evidence: Evidence) -> bool:
    """On that day too, since the test that found a force may itself have gone to the limit."""
    return any(test.on >= on and held_the_limit(test, evidence) for test in evidence.tests)
