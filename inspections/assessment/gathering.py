"""Turns anchors' records into evidence for the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from calc_core.heads import Head
from calc_core.maintenance.stage import stage_limits
from inspections.assessment.evidence import Evidence, Look, Test, Work
from inspections.assessment.records import Records, records_of
from inspections.engineering import jack_limit_for
from inspections.models import Inspection, WorkOrder
from inspections.vocabulary import PARTS, UNREACHABLE

_DRAFT, _SOUNDNESS = Inspection.Status.DRAFT.value, Inspection.Kind.SOUNDNESS.value
# Most anchors of an inspection share one look: nothing wrong, on that day.
_look = lru_cache(1024)(Look)


class Dossier(NamedTuple):
    anchor: Anchor
    head: Head | None
    evidence: Evidence
    # The same with what drafts add; None if they add nothing.
    with_drafts: Evidence | None
    inputs: dict[str, Any]


def gather(anchors: Sequence[Anchor], makes: Makes) -> Iterator[Dossier]:
    for anchor, records in zip(anchors, records_of(anchors), strict=True):
        yield dossier_of(anchor, records, makes)


def dossier_of(anchor: Anchor, records: Records, makes: Makes) -> Dossier:
    seen = [row for row in records.findings if row.state != UNREACHABLE]
    findings, tests = _counted(seen), _counted(records.tests)
    changes = records.head_changes
    evidence = Evidence(
        spec=makes.spec(anchor.spec),
        design_force_kn=anchor.design_force_kn,
        jack_limit_kn=_jack_limit(anchor, makes, records.tests),
        looks=_looks(findings, anchor, records, makes),
        tests=[as_test(row, row.on) for row in tests],
        works=[*map(_work, records.works), *(_new_head(each, makes) for each in changes)],
        cells=records.cells,
        failed_stressing_on=records.failed_stressing_on,
        installed_on=anchor.installed_on,
        interval_years=anchor.site.interval_years,
        closed={(each.reason_key, each.action): each.observed_on for each in records.closures},
    )
    with_drafts = None
    if len(findings) < len(seen) or len(tests) < len(records.tests):
        with_drafts = replace(
            evidence,
            looks=_looks(seen, anchor, records, makes),
            tests=[as_test(row, row.on) for row in records.tests],
        )
    used = {
        "findings": findings,
        "tests": tests,
        "work": records.works,
        "closures": records.closures,
    }
    inputs = _inputs(anchor, evidence) | {key: [row.pk for row in used[key]] for key in used}
    return Dossier(anchor, makes.head(anchor.head), evidence, with_drafts, inputs)


def _counted(rows: Sequence[Any]) -> Sequence[Any]:
    return [row for row in rows if row.status != _DRAFT]


def _looks(rows: Sequence[Any], anchor: Anchor, records: Records, makes: Makes) -> list[Look]:
    unreached = {row.inspection_id for row in records.findings if row.state == UNREACHABLE}
    looks = []
    for row in rows:
        head = makes.head_on(anchor, records.head_changes, row.on)
        inside_shown = head is not None and not head.needs_cap_off
        in_survey, from_afar = row.occasion == _SOUNDNESS, row.inspection_id in unreached
        looks.append(
            _look(row.on, row.part, row.state, row.hue, inside_shown, in_survey, from_afar)
        )
    return looks


def as_test(row: Any, on: Any) -> Test:
    return Test(
        on,
        row.liftoff_force_kn,
        row.outcome,
        row.kind,
        row.highest_load_kn,
        row.grip,
        row.temperature_c,
    )


def _work(order: WorkOrder) -> Work:
    assert order.done_on
    results = order.force_after_kn, order.nut_travel_mm
    return Work(order.done_on, order.action, *results, frozenset(order.answers), order_id=order.pk)


def _new_head(change: HeadChange, makes: Makes) -> Work:
    head = makes.head(change.head)
    removed = frozenset(code for code, part in PARTS.items() if not part.exists_on(head))
    return Work(
        change.changed_on, "replace_cap", answers=frozenset(change.answers), removed=removed
    )


def _jack_limit(anchor: Anchor, makes: Makes, tests: Sequence[Any]) -> float | None:
    """Only tests to the limit need it. Without the bond's sizes, the tendon's limit."""
    spec = makes.spec(anchor.spec)
    if spec is None or not any(test.kind in ("capacity", "multi_cycle") for test in tests):
        return None
    result = jack_limit_for(anchor, makes).result
    return result.limit_force_kn if result else stage_limits(spec).tendon_kn


def _inputs(anchor: Anchor, evidence: Evidence) -> dict[str, Any]:
    spec = evidence.spec
    return {
        "anchor_version": anchor.version,
        "ultimate_kn": spec and spec.ultimate_kn,
        "yield_kn": spec and spec.yield_kn,
        "design_force_kn": anchor.design_force_kn,
        "head": anchor.head,
        "interval_years": anchor.site.interval_years,
    }
