"""What a report says of a site, whether as it stands or as an inspection left it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.db.models import Prefetch, prefetch_related_objects

from anchors_mgmt.bulk import batches
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from inspections.assessment.rules import RULES_VERSION
from inspections.documents.follow_up import FollowUps
from inspections.karte import stage_of_test
from inspections.models import Closure, Finding, ForceTest
from inspections.vocabulary import CLEAN

NUMBERS_IN_A_ROW = 60


def anchor_parts(anchors: Sequence[Anchor], makes: Makes) -> dict[str, Any]:
    troubled = (anchor for anchor in anchors if anchor.assessment.reasons)
    actions = Counter(code for anchor in anchors for code in anchor.assessment.actions)
    return {
        "alike": _alike(anchors),
        "specs": Counter(anchor.spec for anchor in anchors).most_common(),
        "heads": Counter(makes.head_name(anchor.head) for anchor in anchors).most_common(),
        "troubled": sorted(troubled, key=lambda anchor: -anchor.assessment.severity),
        "actions": actions.most_common(),
        "rules_version": RULES_VERSION,
    }


def record_parts(
    anchors: Sequence[Anchor],
    findings: Iterable[Finding],
    tests: Sequence[ForceTest],
    makes: Makes,
    day: date,
) -> dict[str, Any]:
    """The findings that say anything and the tests, each with what had come of it by `day`."""
    findings = [each for each in findings if each.state != CLEAN or each.note or each.hue]
    records: list[Finding | ForceTest] = [*findings, *tests]
    # An anchor that was retired on the day of its record is not among `anchors`.
    by_id = {each.anchor_id: each.anchor for each in records} | {each.pk: each for each in anchors}
    for test in tests:
        test.anchor = by_id[test.anchor_id]
    closures = Prefetch("closures", Closure.objects.filter(Closure.counts_on(day)))
    prefetch_related_objects(list({test.anchor for test in tests}), closures)
    follow_ups = FollowUps(by_id, records, makes, day)
    return {
        "findings": [(finding, follow_ups.of_finding(finding)) for finding in findings],
        "tests": [
            (test, stage_of_test(test, test.anchor, makes), follow_ups.of_test(test))
            for test in tests
        ],
    }


def _alike(anchors: Iterable[Anchor]) -> list[tuple[Anchor, list[str]]]:
    """The numbers of anchors that the list would say the same of, beside the first of them."""
    groups = defaultdict(list)
    for each in anchors:
        said = each.assessment
        key = (
            -said.severity,
            each.spec,
            each.installed_text,
            said.last_inspected_on,
            said.next_inspection_on,
        )
        groups[key].append(each)
    return [
        (group[0], [each.number for each in part])
        for _key, group in sorted(groups.items(), key=lambda item: item[0][0])
        for part in batches(group, NUMBERS_IN_A_ROW)
    ]
