"""Once an inspection is submitted, an inspector may add trouble or remarks, but clear nothing."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from inspections.assessment.evidence import SEVERITY, Reason
from inspections.assessment.gathering import gather
from inspections.assessment.rules import judge
from inspections.models import ForceTest
from inspections.vocabulary import UNCLASSIFIED

Rows = Sequence[Mapping[str, Any]]

# Every other field of a test is evidence, and so is any that is added later.
# The server derives `automatic` from the readings.
_NOT_EVIDENCE = ("note", "automatic")


def measured_values(test: Mapping[str, Any]) -> dict[str, Any]:
    """What a test says, for comparing it with another. Blank fields are left out."""
    return {
        name: test[name]
        for name in ForceTest.FIELDS
        if name not in _NOT_EVIDENCE and test.get(name) not in (None, "", [], {})
    }


def keeps_findings(before: Rows, after: Rows) -> bool:
    """Each is still there, with a hue that is no lighter and a size that is no smaller."""
    now = {(row["part"], row["state"]): row for row in after}
    return all(_keeps_finding(row, now.get((row["part"], row["state"]))) for row in before)


def _keeps_finding(old: Mapping[str, Any], new: Mapping[str, Any] | None) -> bool:
    if new is None or _extent(new) < _extent(old):
        return False
    # Its words are all that an unclassified finding says.
    return old["state"] != UNCLASSIFIED or all(word in new["note"] for word in old["note"].split())


def _extent(finding: Mapping[str, Any]) -> float:
    return finding["hue"] or finding.get("size_mm") or 0


def keeps_tests(before: Rows, after: Rows) -> bool:
    old, new = (list(map(measured_values, tests)) for tests in (before, after))
    return all(old.count(test) <= new.count(test) for test in old)


def open_reasons(anchors: Iterable[Anchor], makes: Makes) -> dict[int, list[Reason]]:
    """By anchor id, judged from the records as they are now."""
    dossiers = gather(list(anchors), makes)
    return {dossier.anchor.pk: judge(dossier.evidence).reasons for dossier in dossiers}


def clears_trouble(before: Sequence[Reason], after: Sequence[Reason]) -> bool:
    """Whether a reason or an action has ended, with nothing new and as severe in its place."""
    remaining = {reason.key: reason for reason in after}
    ended = [reason for reason in before if not _stands(reason, remaining.get(reason.key))]
    known = {reason.key for reason in before}
    return _severity(ended) > _severity(reason for reason in after if reason.key not in known)


def _stands(reason: Reason, now: Reason | None) -> bool:
    if now is None or SEVERITY[now.condition] < SEVERITY[reason.condition]:
        return False
    return set(reason.actions) <= set(now.actions)


def _severity(reasons: Iterable[Reason]) -> int:
    return max((SEVERITY[reason.condition] for reason in reasons), default=0)
