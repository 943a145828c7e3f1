"""Turns anchors' records into evidence for the rules."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from django.utils import timezone

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from calc_core.heads import Head
from calc_core.maintenance.stage import stage_limits
from inspections.assessment.cells import without_dropouts
from inspections.assessment.evidence import Evidence, Look, Test, Work
from inspections.assessment.readings import Sizes, check_curve, sizes_of
from inspections.assessment.records import Records, records_of, without_impossible
from inspections.assessment.split_days import with_split_days
from inspections.models import Closure, Inspection, WorkOrder
from inspections.vocabulary import UNCLASSIFIED, UNREACHABLE
from inspections.vocabulary.wording import blames_the_slope, disowns_the_value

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
    today = timezone.localdate()
    for anchor, records in zip(anchors, records_of(anchors), strict=True):
        yield dossier_of(anchor, records, makes, today)


def dossier_of(
    anchor: Anchor, records: Records, makes: Makes, today: date | None = None
) -> Dossier:
    seen = [
        row for row in records.findings if row.state != UNREACHABLE or blames_the_slope(row.note)
    ]
    findings, tests = _counted(seen), _counted(records.tests)
    changes, spec = records.head_changes, makes.spec(anchor.spec)
    # P_M takes a calculation, and most anchors have no force.
    sizes = sizes_of(anchor, makes) if records.tests or records.works else None
    evidence = Evidence(
        spec=spec,
        design_force_kn=anchor.design_force_kn,
        jack_limit_kn=_jack_limit(sizes) if sizes else None,
        is_bond_known=bool(sizes and sizes.jack_limit_kn),
        lockoff_force_kn=anchor.lockoff_force_kn,
        free_length_m=anchor.free_length_m,
        tendon_stub_mm=anchor.tendon_stub_mm,
        looks=_looks(findings, anchor, records, makes),
        tests=[as_test(row, row.on, sizes) for row in tests],
        works=[*map(_work, records.works), *map(_new_head, changes)],
        cells=[
            without_impossible(each, spec.ultimate_kn) if spec else each for each in records.cells
        ],
        failed_stressing_on=records.failed_stressing_on,
        installed_on=anchor.installed_on,
        interval_years=anchor.site.interval_years,
        closed=closed_by(records.closures),
        ordered={order.action: order.target_force_kn for order in records.open_orders},
        registered_on=anchor.registered_on,
        today=today or timezone.localdate(),
        notes=_notes(findings, tests),
        remarks=anchor.remarks,
    )
    evidence.cells = [without_dropouts(cell, evidence) for cell in evidence.cells]
    if evidence.cells and spec and (records.closures or records.works):
        limits = stage_limits(spec).nut_kn, spec.ultimate_kn
        evidence.cells = [with_split_days(cell, records, *limits) for cell in evidence.cells]
    with_drafts = None
    if len(findings) < len(seen) or len(tests) < len(records.tests):
        with_drafts = replace(
            evidence,
            looks=_looks(seen, anchor, records, makes),
            tests=[as_test(row, row.on, sizes) for row in records.tests],
            notes=_notes(seen, records.tests),
        )
    used = {
        "findings": findings,
        "tests": tests,
        "work": records.works,
        "closures": records.closures,
    }
    inputs = _inputs(anchor, evidence) | {key: [row.pk for row in used[key]] for key in used}
    return Dossier(anchor, makes.head(anchor.head), evidence, with_drafts, inputs)


def closed_by(closures: Iterable[Closure]) -> dict[tuple[str, str], date]:
    return {(each.reason_key, each.action): each.observed_on for each in closures}


def _counted(rows: Sequence[Any]) -> Sequence[Any]:
    return [row for row in rows if row.status != _DRAFT]


def _notes(findings: Sequence[Any], tests: Sequence[Any]) -> list[tuple[date, str]]:
    """Not those that a reason quotes already."""
    rows = (
        *(row for row in findings if row.state not in (UNREACHABLE, UNCLASSIFIED)),
        *(row for row in tests if not disowns_the_value(row.note)),
    )
    return [(row.on, row.note) for row in rows if row.note]


def _looks(rows: Sequence[Any], anchor: Anchor, records: Records, makes: Makes) -> list[Look]:
    unreached = {row.inspection_id for row in records.findings if row.state == UNREACHABLE}
    looks = []
    for row in rows:
        head = makes.head_on(anchor, records.head_changes, row.on)
        inside_shown = head is not None and not head.needs_cap_off
        in_survey = row.occasion == _SOUNDNESS
        # Release 1 took records from before the installation, which cannot be of this anchor.
        from_afar = row.inspection_id in unreached or row.on < (anchor.installed or row.on)
        # Buried or swept away, it is in trouble of a kind that an engineer must name.
        state = UNCLASSIFIED if row.state == UNREACHABLE else row.state
        looks.append(_look(row.on, row.part, state, row.hue, inside_shown, in_survey, from_afar))
    return looks


def as_test(row: Any, on: Any, sizes: Sizes | None = None) -> Test:
    return Test(
        on,
        row.liftoff_force_kn,
        row.outcome,
        row.kind,
        row.highest_load_kn,
        row.grip,
        row.temperature_c,
        check_curve(row, sizes) if sizes else None,
        row.note,
    )


def _work(order: WorkOrder) -> Work:
    assert order.done_on
    return Work(
        order.done_on,
        order.action,
        order.force_after_kn,
        order.nut_travel_mm,
        frozenset(order.answers),
        order_id=order.pk,
        target_kn=order.target_force_kn,
    )


def _new_head(change: HeadChange) -> Work:
    """A new cap and no more: trouble of the fixing, the seal or behind the plate is still there."""
    return Work(change.changed_on, "replace_cap", answers=frozenset(change.answers))


def _jack_limit(sizes: Sizes) -> float | None:
    """Without the bond's sizes, the tendon's limit."""
    return sizes.jack_limit_kn or (stage_limits(sizes.spec).tendon_kn if sizes.spec else None)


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
