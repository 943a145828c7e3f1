"""What became of the trouble that a report lists."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.filters import local, number
from inspections.assessment.evidence import Work
from inspections.assessment.findings import verdict_on
from inspections.assessment.forces import grade
from inspections.assessment.gathering import as_test, gather
from inspections.models import Closure, Condition, Finding, ForceTest
from inspections.vocabulary import ACTIONS, UNREACHABLE


class FollowUp(NamedTuple):
    # Whether the stored assessment still holds it.
    is_open: bool
    # Work and closures, each with its date.
    steps: list[tuple[date, str]]


class FollowUps:
    """For the findings and tests of a report, up to `day`, in a fixed number of queries."""

    def __init__(
        self, anchors: Mapping[int, Anchor], records: Sequence[Any], makes: Makes, day: date
    ) -> None:
        ids = {record.anchor_id for record in records}
        self._anchors, self._day = anchors, day
        dossiers = gather([anchors[pk] for pk in ids], makes)
        self._evidence = {dossier.anchor.pk: dossier.evidence for dossier in dossiers}
        self._closures: defaultdict[int, list[Closure]] = defaultdict(list)
        for closure in Closure.objects.filter(anchor__in=ids, closed_on__lte=day).order_by("pk"):
            self._closures[closure.anchor_id].append(closure)

    def of_finding(self, finding: Finding) -> FollowUp | None:
        """None if it was no trouble."""
        verdict = verdict_on(finding.part, finding.state, finding.hue)
        if finding.state == UNREACHABLE or verdict.condition == Condition.SOUND:
            return None
        on = finding.inspection.inspected_on
        key = f"finding:{on}:{finding.part}:{finding.state}:{verdict.condition}"
        works = [
            work
            for work in self._evidence[finding.anchor_id].works
            if work.follows(on, key) and _answers(work, verdict.actions, finding.part)
        ]
        return self._follow_up(finding.anchor_id, key, works)

    def of_test(self, test: ForceTest) -> FollowUp | None:
        evidence = self._evidence[test.anchor_id]
        reason = grade(as_test(test, test.inspection.inspected_on), evidence).reason
        works = [
            work
            for work in evidence.works
            if work.follows(reason.on, reason.key)
            and (work.resets_force or work.action in reason.actions)
        ]
        follow_up = self._follow_up(test.anchor_id, reason.key, works)
        return follow_up if follow_up.is_open or follow_up.steps else None

    def _follow_up(self, anchor_id: int, key: str, works: Sequence[Work]) -> FollowUp:
        done = (_work_step(work) for work in works if work.on <= self._day)
        steps = {*done, *self._closure_steps(anchor_id, key)}
        stored = self._anchors[anchor_id].assessment.reason_keys
        return FollowUp(any(_belongs_to(each, key) for each in stored), sorted(steps))

    def _closure_steps(self, anchor_id: int, key: str) -> Iterator[tuple[date, str]]:
        for closure in self._closures[anchor_id]:
            if _belongs_to(closure.reason_key, key):
                yield closure.closed_on, f"{closure.action_name}: {closure.outcome} ({closure.why})"


def _belongs_to(key: str, record_key: str) -> bool:
    """The key of a doubt about a force begins with the force's own."""
    return f"{key}:".startswith(f"{record_key}:")


def _answers(work: Work, actions: Sequence[str], part: str) -> bool:
    return work.action in actions or part in work.renews


def _work_step(work: Work) -> tuple[date, str]:
    name = local(ACTIONS[work.action].name)
    if work.force_after_kn is None:
        return work.on, name
    force = _("%(force)s kN after work") % {"force": number(work.force_after_kn, 1)}
    return work.on, f"{name} ({force})"
