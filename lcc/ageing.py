"""Reads the owner's inspections into spells, and fits a life to them for each head grade."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Q

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from calc_core.cost.deterioration import Fit, Spell, fit_life
from calc_core.cost.upkeep import Ageing
from calc_core.heads import Head
from inspections.coverage import is_from_afar
from inspections.models import Finding, Inspection, WorkOrder
from inspections.vocabulary import ACTIONS, CLEAN, PARTS, SPENT_GREASE_HUE, UNCLASSIFIED

# The metal under the cap. Rust alone is no finding here: the tables only watch it.
_METAL = frozenset(("tendon", "wedge", "anchor_head", "nut", "press_plate", "plate_inside"))
_CORRODED = ("corrosion", "severe_corrosion", "section_loss")
_SPENT = [
    code for code, state in PARTS["grease"].states.items() if "replace_grease" in state.actions
]

# On one day: the look, which work follows. The worst look counts, so it comes first.
_FOUND, _CLEAN, _CLEAN_OUTSIDE, _RENEWED, _NEW_HEAD = range(5)


class _Event(NamedTuple):
    on: date
    kind: int
    head: str = ""


@dataclass(frozen=True)
class HeadFits:
    head: Head
    # None for a head without grease.
    grease: Fit | None
    corrosion: Fit

    @property
    def ageing(self) -> Ageing:
        return Ageing(
            grease=self.grease.life if self.grease else None, corrosion=self.corrosion.life
        )


def fits_of(actor: Actor) -> list[HeadFits]:
    """Retired anchors count too: leaving out those that failed would flatter the rest."""
    makes = Makes(actor.organisation.pk)
    grease, metal = _events(actor)
    changes = HeadChange.objects.seen_by(actor).order_by("changed_on", "pk")
    first_heads: dict[int, str] = {}
    for pk, on, previous, new in changes.values_list("anchor", "changed_on", "previous", "head"):
        first_heads.setdefault(pk, previous)
        grease[pk].append(_Event(on, _NEW_HEAD, new))
        metal[pk].append(_Event(on, _NEW_HEAD, new))
    spells: defaultdict[tuple[Head, bool], list[Spell]] = defaultdict(list)
    sites: defaultdict[tuple[Head, bool], list[int]] = defaultdict(list)
    in_use = set()
    for pk, site_id, name, installed_on in Anchor.objects.seen_by(actor).values_list(
        "pk", "site", "head", "installed_on"
    ):
        in_use |= {name, first_heads.get(pk, name)}
        for is_grease, events in ((True, grease), (False, metal)):
            # Two changes of one day stay in the order in which they were made.
            ordered = sorted(events.get(pk, ()), key=lambda each: each[:2])
            history = _Spells(makes, is_grease, first_heads.get(pk, name), installed_on)
            for head, spell in history.through(ordered):
                spells[head, is_grease].append(spell)
                sites[head, is_grease].append(site_id)
    heads = set(map(makes.head, in_use)) | {head for head, _is_grease in spells}
    return [
        HeadFits(
            head,
            fit_life(spells[head, True], sites[head, True]) if head.greased else None,
            fit_life(spells[head, False], sites[head, False]),
        )
        for head in makes.all_heads
        if head in heads
    ]


def _events(actor: Actor) -> tuple[defaultdict[int, list[_Event]], defaultdict[int, list[_Event]]]:
    grease, metal = defaultdict(list), defaultdict(list)
    findings = (
        Finding.objects.seen_by(actor)
        .exclude(inspection__status=Inspection.Status.DRAFT)
        .exclude(state=UNCLASSIFIED)
        .filter(Q(part__in=[*_METAL, "grease"]) | Q(part="", state=CLEAN))
        .values_list("anchor", "inspection__inspected_on", "part", "state", "hue", is_from_afar())
    )
    for pk, on, part, state, hue, from_afar in findings.iterator():
        spent = state in _SPENT or (hue or 0) >= SPENT_GREASE_HUE
        if from_afar and not spent and state not in _CORRODED:
            continue
        if part == "grease":
            grease[pk].append(_Event(on, _FOUND if spent else _CLEAN))
        elif part:
            metal[pk].append(_Event(on, _FOUND if state in _CORRODED else _CLEAN))
        else:
            metal[pk].append(_Event(on, _CLEAN_OUTSIDE))
    work = WorkOrder.objects.seen_by(actor).filter(status=WorkOrder.Status.DONE)
    for pk, done_on, action in work.values_list("anchor", "done_on", "action"):
        assert done_on
        if "grease" in ACTIONS[action].renews:
            grease[pk].append(_Event(done_on, _RENEWED))
        if "anchor_head" in ACTIONS[action].renews:
            metal[pk].append(_Event(done_on, _RENEWED))
    return grease, metal


class _Spells:
    """One anchor's spells. Each runs from when the part was new to its first finding."""

    def __init__(self, makes: Makes, is_grease: bool, head: str, start: date | None) -> None:
        self._makes, self._is_grease, self._head = makes, is_grease, makes.head(head)
        self._start = start
        self._clean: set[float] = set()

    def through(self, events: Iterable[_Event]) -> Iterator[tuple[Head, Spell]]:
        for event in events:
            if event.kind >= _RENEWED:
                yield from self._end(None)
                # A new cap brings new grease, but leaves the metal as old as it was.
                is_new = event.kind == _RENEWED or self._is_grease
                self._start = event.on if is_new else None
                if event.kind == _NEW_HEAD:
                    self._head = self._makes.head(event.head)
            elif self._start and event.on > self._start:
                age = (event.on - self._start).days / 365.25
                if event.kind == _FOUND:
                    yield from self._end(age)
                elif event.kind == _CLEAN or (self._head and not self._head.needs_cap_off):
                    self._clean.add(age)
        yield from self._end(None)

    def _end(self, found: float | None) -> Iterator[tuple[Head, Spell]]:
        if self._head and (looks := len(self._clean) + (found is not None)):
            yield self._head, Spell(max(self._clean, default=0), found, looks)
        self._start, self._clean = None, set()
