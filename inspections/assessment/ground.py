"""What the forces of a site's anchors say together."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from statistics import median
from typing import Any

from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.ordering import natural_key
from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.patches import Measured, Place, find_patches, reach_on
from calc_core.maintenance.stage import CLAUSE
from calc_core.sheet import OWN_RULE
from inspections.assessment.evidence import Reason
from inspections.assessment.signs import GAINING, LOSING, Sign, signs_of

BEYOND_THE_NUT = ("IV", "V")
# Of the site's median force, each as a share of its design force.
STANDS_OUT = 1.25
# Such as "4-12" or "B3-07": a row and a column, in either order.
_TWO_NUMBERS = re.compile(r"\D*(\d{1,4})\D+(\d{1,4})\D*")

Signs = Mapping[Anchor, Sequence[Sign]]


def ground_reasons(in_service: Sequence[Anchor], lost: Sequence[Anchor] = ()) -> list[Reason]:
    """Both are one site's. Losing an anchor does not stop the ground, so its signs still count."""
    anchors = (
        sorted([*in_service, *lost], key=lambda a: natural_key(a.number)) if lost else in_service
    )
    signs = {anchor: signs_of(anchor.assessment, anchor.design_force_kn) for anchor in anchors}
    for anchor, sign in _standing_out(anchors):
        signs[anchor].append(sign)
    if not any(signs.values()):
        return []
    placed = {a: (a.row, a.column) for a in anchors if a.row is not None and a.column is not None}
    guessed = _guessed_places([anchor for anchor in anchors if anchor not in placed])
    return [
        *(reason for places in (placed, guessed) for reason in _patches(places, signs)),
        *_overload({anchor: signs[anchor] for anchor in in_service}),
    ]


def _standing_out(anchors: Sequence[Anchor]) -> Iterator[tuple[Anchor, Sign]]:
    """In a first survey with no lock-off forces, only the rest of the face can show a rise."""
    shares = {
        anchor: anchor.assessment.liftoff_force_kn / anchor.design_force_kn
        for anchor in anchors
        if anchor.assessment.stage and anchor.assessment.liftoff_force_kn and anchor.design_force_kn
    }
    usual = max(median(shares.values()), 1) if shares else 1
    for anchor, share in shares.items():
        force_kn, on = anchor.assessment.liftoff_force_kn or 0, anchor.assessment.tested_on
        has_gained = exceeds(force_kn, anchor.lockoff_force_kn or 0)
        if on and has_gained and not falls_short(share, STANDS_OUT * usual):
            yield anchor, Sign(GAINING, on, on.isoformat())


def _guessed_places(anchors: Sequence[Anchor]) -> dict[Anchor, Place]:
    """By the two numbers in each one's name, or else in one line."""
    matches = {anchor: _TWO_NUMBERS.fullmatch(anchor.number) for anchor in anchors}
    if all(matches.values()):
        return {anchor: (int(each[1]), int(each[2])) for anchor, each in matches.items() if each}
    return {anchor: (1, position) for position, anchor in enumerate(anchors)}


def _patches(places: Mapping[Anchor, Place], signs: Signs) -> Iterator[Reason]:
    reach = reach_on(len({row for row, _column in places.values()}))
    for kind in (GAINING, LOSING):
        shown = {a: own for a in places if (own := [s for s in signs[a] if s.kind == kind])}
        marked = list(shown)
        others = [
            Measured(*place, on.toordinal())
            for anchor, place in places.items()
            if anchor not in shown and (on := anchor.assessment.measured_on)
        ]
        points = [Measured(*places[a], _latest({a: shown[a]}).toordinal()) for a in marked]
        for indexes in find_patches(points, others, reach):
            members = {marked[index]: shown[marked[index]] for index in indexes}
            yield _patch(kind, members, places)


def _patch(kind: str, members: Signs, places: Mapping[Anchor, Place]) -> Reason:
    rows, columns = zip(*(places[anchor] for anchor in members), strict=True)
    within = [
        anchor
        for anchor, (row, column) in places.items()
        if min(rows) <= row <= max(rows) and min(columns) <= column <= max(columns)
    ]
    first = next(iter(members))
    is_placed = first.row is not None and first.column is not None
    facts = _members(members) | {
        "rows": [min(rows), max(rows)] if is_placed else None,
        "columns": [min(columns), max(columns)] if is_placed else None,
        "within": len(within),
        "measured": sum(a in members or bool(a.assessment.measured_on) for a in within),
    }
    actions = ("investigate_ground",)
    return Reason(f"{kind}:{first.pk}", kind, "action", _latest(members), OWN_RULE, facts, actions)


def _overload(signs: Signs) -> Iterator[Reason]:
    """Stage IV or V requires more anchors, even for one anchor alone."""
    members = {
        anchor: beyond
        for anchor, own in signs.items()
        if (beyond := [sign for sign in own if sign.stage in BEYOND_THE_NUT])
    }
    if members:
        facts, on = _members(members), _latest(members)
        yield Reason("overload", "overload", "action", on, CLAUSE, facts, ("add_anchors",))


def _members(members: Signs) -> dict[str, Any]:
    keys = {f"{a.pk}:{sign.kind}:{sign.key}" for a, own in members.items() for sign in own}
    return {
        "anchor_ids": [anchor.pk for anchor in members],
        "numbers": [anchor.number for anchor in members],
        "evidence": sorted(keys),
    }


def _latest(members: Signs) -> date:
    return max(sign.on for own in members.values() for sign in own)
