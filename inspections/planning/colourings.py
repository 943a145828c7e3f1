"""The face map's colourings that need more than one anchor's assessment."""

import math
import unicodedata
from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor, Site
from calc_core.limits import falls_short
from inspections.assessment.evidence import Evidence
from inspections.assessment.forces import Force, graded_forces, latest
from inspections.assessment.schedule import years_after
from inspections.figures.face_map import (
    RATIO_SHADES,
    Colouring,
    Mark,
    place_of,
    ratio_legend,
    ratio_mark,
    ratio_shade,
    ratio_text,
    unknown_mark,
)
from inspections.planning.force_field import estimate
from inspections.planning.grading import Grader
from inspections.planning.models import PlannedAnchor
from inspections.planning.past import evidence_on

# A test this much older than the site's latest no longer speaks for the slope.
OLD_AFTER_YEARS = 5
# A change in percent from which each deeper shade begins.
CHANGE_STEPS = (5, 10)
TILE_LETTERS = 4

# Each ground's fill and outline.
_GROUNDS = {
    "flagged": ("#f7bd8a", "solid"),
    "neighbour": ("#f6dfa0", "dashed"),
    "measured": ("#86b8e0", ""),
    "sample": ("#ffffff", ""),
    "by_hand": ("#d9a3d6", ""),
}


def _old_ones(anchors: Sequence[Anchor]) -> set[int]:
    days = {each.pk: day for each in anchors if (day := each.assessment.tested_on)}
    if not days:
        return set()
    limit = years_after(max(days.values()), -OLD_AFTER_YEARS)
    return {pk for pk, day in days.items() if day <= limit}


def _old_key(old: set[int]) -> list[Mark]:
    meaning = _("Tested 5 years or more before the latest")
    return [Mark(meaning, fill="#fff", style="dashed")] if old else []


def _tested_ratio(anchor: Anchor) -> float | None:
    """Re-tensioning one anchor tells nothing of those around it, so only its test counts."""
    force, design = anchor.assessment.liftoff_force_kn, anchor.design_force_kn
    return None if force is None or design is None else force / design


def by_ratio_with_field(anchors: Sequence[Anchor]) -> Colouring:
    old = _old_ones(anchors)
    # Where two anchors claim a place, the face shows the first.
    placed = {place: each for each in reversed(anchors) if (place := place_of(each))}
    tested = {
        place: each
        for place, each in placed.items()
        if each.assessment.tested_on and each.pk not in old
    }
    field = estimate(list(placed), {place: _tested_ratio(each) for place, each in tested.items()})
    estimates = {placed[place].pk: each for place, each in field.items()}

    def mark(anchor: Anchor) -> Mark:
        own, guess = ratio_mark(anchor), estimates.get(anchor.pk)
        if own.fill:
            own = own._replace(style="dashed" if anchor.pk in old else "solid")
        elif guess:
            text = f"({ratio_text(guess.value, 1)})"
            own = Mark(_("Estimated, not measured"), text=text, style="estimate")
        shading = [list(map(ratio_shade, line)) for line in guess.patches] if guess else ()
        return own._replace(shading=shading)

    keys = [
        Mark(_("Measured force"), fill="#fff", style="solid"),
        *_old_key(old),
        Mark(_("Estimated, not measured"), text="(1.0)", style="estimate"),
    ]
    days = sorted(day for each in tested.values() if (day := each.assessment.tested_on))
    return Colouring(mark, [*ratio_legend(), *keys, unknown_mark()], _field_note(days, bool(field)))


def _field_note(days: Sequence[date], is_shaded: bool) -> str:
    if not is_shaded:
        return _("Too few anchors near each other have been measured to shade between them.")
    note = _(
        "The shading is estimated from the lift-off tests of %(days)s, before any re-tensioning,"
        " and ends two places from a measurement. It changes no condition."
    )
    return note % {"days": " – ".join(map(str, dict.fromkeys((days[0], days[-1]))))}


def by_change(site: Site, anchors: Sequence[Anchor], day: date) -> Colouring:
    tested, old = [each for each in anchors if each.assessment.tested_on], _old_ones(anchors)
    marks = {
        anchor.pk: _change_mark(anchor, evidence)._replace(
            style="dashed" if anchor.pk in old else ""
        )
        for anchor, evidence in zip(tested, evidence_on(site, tested, day), strict=True)
    }
    small, large = CHANGE_STEPS
    steps = {
        f"≤ −{large}%": -large,
        f"≤ −{small}%": -small,
        f"< ±{small}%": 0,
        f"≥ +{small}%": small,
        f"≥ +{large}%": large,
    }
    legend = [Mark(meaning, fill=_change_shade(percent)) for meaning, percent in steps.items()]
    return Colouring(
        lambda anchor: marks.get(anchor.pk) or unknown_mark(),
        [*legend, _first_test_mark(), *_old_key(old), unknown_mark()],
        _("The latest lift-off force against the one before, or against a re-tensioning between."),
    )


def _first_test_mark() -> Mark:
    return Mark(_("No earlier force"), fill="#fff", text="—")


def last_two_forces(evidence: Evidence) -> tuple[Force | None, Force | None]:
    """The latest test, after the test or re-tensioning that it is compared with."""
    forces = graded_forces(evidence)
    last = latest(each for each in forces if each.work is None)
    return last and latest(each for each in forces if _precedes(each, last)), last


def _change_mark(anchor: Anchor, evidence: Evidence) -> Mark:
    before, last = last_two_forces(evidence)
    if last is None or (now := last.test.force_kn) is None:
        return unknown_mark(anchor)
    if before is None:
        return _first_test_mark()
    if not (then := before.test.force_kn):
        return unknown_mark(anchor)
    percent = 100 * (now - then) / then
    # Cut, so that the figure never passes a step that the shade has not.
    whole = math.trunc(round(percent, 9))
    text = f"{whole:+d}%".replace("-", "−") if whole else "0%"
    meaning = f"{before.on} {then:,.1f} kN → {last.on} {now:,.1f} kN"
    return Mark(meaning, fill=_change_shade(percent), text=text)


def _precedes(force: Force, test: Force) -> bool:
    if force.test.force_kn is None:
        return False
    return not force.follows(test) if force.work else force.on < test.on


def _change_shade(percent: float) -> str:
    depth = sum(not falls_short(abs(percent), step) for step in CHANGE_STEPS)
    # The ratio's five shades, from the highest down.
    return RATIO_SHADES[2 - depth if percent > 0 else 2 + depth][1]


def by_band(site: Site, grader: Grader) -> Colouring:
    fit = all(_letters(band.name) <= TILE_LETTERS for band in grader.bands)
    marks = {
        band: Mark(band.rule, fill=band.fill, text=band.name)
        if fit
        else Mark(f"{band.name} ({band.rule})", fill=band.fill, text=str(rank))
        for rank, band in enumerate(grader.bands, 1)
    }

    def mark(anchor: Anchor) -> Mark:
        band = grader.band(anchor, site.design_field, anchor.assessment.current_force_kn)
        return marks[band] if band else unknown_mark(anchor)

    note = _("The organisation's own table. It changes no condition.")
    return Colouring(mark, [*marks.values(), unknown_mark()], note)


def _letters(name: str) -> int:
    return sum(2 if unicodedata.east_asian_width(each) in "WFA" else 1 for each in name)


def by_plan(planned: Sequence[PlannedAnchor]) -> Colouring:
    chosen = {each.anchor_id: each for each in planned}
    marks = {
        ground: Mark(str(PlannedAnchor.Ground(ground).label), fill=fill, style=style)
        for ground, (fill, style) in _GROUNDS.items()
        if ground != "by_hand" or any(each.ground == ground for each in planned)
    }
    left_out = Mark(_("Not chosen"), style="dot")
    # Translators: one character each, for the head, head-back and force surveys.
    head, back, force = _("H B F").split()

    def mark(anchor: Anchor) -> Mark:
        if (pick := chosen.get(anchor.pk)) is None:
            return left_out
        return marks[pick.ground]._replace(text=head + back * pick.back + force * pick.force)

    names = {head: _("Head survey"), back: _("Head-back survey"), force: _("Force survey")}
    note = " · ".join(f"{letter}: {name}" for letter, name in names.items())
    return Colouring(mark, [*marks.values(), left_out], note)
