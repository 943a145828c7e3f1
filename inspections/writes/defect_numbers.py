"""Which earlier defect a sighting is of."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

from anchors_mgmt.tables import match_key
from inspections.assessment.defects import seen_on
from inspections.models import SlopeFinding

WHAT_AND_WHERE = ("element", "state", "row", "column", "place")
# Defects grow, so shrinking is this many times less likely a change.
_SHRINKING = 3


def number_for(
    finding: SlopeFinding, others: Sequence[SlopeFinding], coming: Iterable[SlopeFinding]
) -> str:
    """With none given: that of the same defect in the same place, or else the next that is free.

    `coming` are the inspection's other new findings, one of which may suit a number better.
    """
    if not finding.is_defect:
        return ""
    known = {match_key(other.number): other.number for other in others}
    if given := finding.number.strip():
        return known.get(match_key(given), given)
    taken = {other.number for other in others if other.inspection_id == finding.inspection_id}
    alike = (each for each in others if each.number not in taken and is_alike(each, finding))
    farthest_first = sorted(alike, key=lambda each: -abs(seen_on(each) - seen_on(finding)))
    if candidates := list({each.number: each for each in farthest_first}.values()):
        rivals = [each for each in coming if not each.number and is_alike(each, finding)]
        if same := _paired_with_first([finding, *rivals], candidates):
            return same.number
    return next(name for index in count(1) if match_key(name := f"D{index}") not in known)


def _paired_with_first(
    findings: Sequence[SlopeFinding], candidates: Sequence[SlopeFinding]
) -> SlopeFinding | None:
    """In the pairing that changes all of them least."""
    if len(findings) == 1:
        return min(candidates, key=lambda each: _change(findings[0], each))
    from scipy.optimize import linear_sum_assignment  # slow to import

    costs = [[_change(finding, each) for each in candidates] for finding in findings]
    rows, columns = linear_sum_assignment(costs)
    return candidates[columns[0]] if rows[0] == 0 else None


def _change(one: SlopeFinding, other: SlopeFinding) -> float:
    first, later = sorted((one, other), key=seen_on)
    sizes = ((first.size_mm, later.size_mm), (first.length_m, later.length_m))
    steps = (math.log(now / before) for before, now in sizes if before and now)
    return sum(max(step, -_SHRINKING * step) for step in steps)


def is_alike(one: SlopeFinding, other: SlopeFinding, names: Sequence[str] = WHAT_AND_WHERE) -> bool:
    return all(_compared(one, name) == _compared(other, name) for name in names)


def _compared(finding: SlopeFinding, name: str) -> Any:
    """のり肩, 法肩 and 法肩部 are one place."""
    value = getattr(finding, name)
    return (
        re.sub("(部|付近)+$", "", re.sub("法|ノリ", "のり", match_key(value)))
        if name == "place"
        else value
    )


def is_another(one: SlopeFinding, other: SlopeFinding) -> bool:
    """Elsewhere and under half as large later: the numbers were begun again."""
    first, later = sorted((one, other), key=seen_on)
    places = (name for name in ("place", "row", "column") if getattr(first, name))
    has_moved = not is_alike(first, later, [name for name in places if getattr(later, name)])
    return has_moved and 0 < 2 * (later.size_mm or 0) < (first.size_mm or 0)
