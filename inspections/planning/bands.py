"""Grading a force by the owner's own table."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.register.models import Anchor
from calc_core.design.allowable import allowable_kn
from calc_core.limits import exceeds, falls_short
from calc_core.specs import Spec

BASES = {
    "lockoff": _("lock-off force"),
    "design": _("design force"),
    "allowable": _("allowable force"),
    "yield": _("yield force"),
}
COMPARISONS = {"from": "≥", "above": ">"}
COLOURS = {
    "purple": (_("Purple"), "#d9a3d6"),
    "red": (_("Red"), "#f09a94"),
    "orange": (_("Orange"), "#f7bd8a"),
    "yellow": (_("Yellow"), "#f6dfa0"),
    "green": (_("Green"), "#bfe3c8"),
    "light_blue": (_("Light blue"), "#c3dcf0"),
    "blue": (_("Blue"), "#86b8e0"),
}

Bases = Mapping[str, float | None]


class Band(NamedTuple):
    """It begins at `factor` × `basis`. The lowest band has neither, and takes what is left."""

    name: str
    colour: str
    comparison: str = ""
    factor: float | None = None
    basis: str = ""

    @property
    def fill(self) -> str:
        return COLOURS[self.colour][1]

    @property
    def colour_name(self) -> str:
        return str(COLOURS[self.colour][0])

    @property
    def sign(self) -> str:
        return COMPARISONS.get(self.comparison, "")

    @property
    def rule(self) -> str:
        if self.factor is None:
            return gettext("below all of these")
        return f"{self.sign} {self.factor:g} × {BASES[self.basis]}"

    def limit_kn(self, bases: Bases) -> float | None:
        basis_kn = bases.get(self.basis)
        return None if self.factor is None or basis_kn is None else self.factor * basis_kn


def bases_of(anchor: Anchor, spec: Spec | None, design_field: str) -> Bases:
    allowable = allowable_kn(spec, design_field, "long_term") if spec and design_field else None
    return {
        "lockoff": anchor.lockoff_force_kn,
        "design": anchor.design_force_kn,
        "allowable": allowable,
        "yield": spec.yield_kn if spec else None,
    }


def band_of(bands: Sequence[Band], bases: Bases, force_kn: float) -> Band | None:
    """The first band from the top that the force reaches; None if an unknown limit comes first."""
    for band in bands[:-1]:
        limit = band.limit_kn(bases)
        if limit is None:
            return None
        if exceeds(force_kn, limit):
            return band
        if band.comparison == "from" and not falls_short(force_kn, limit):
            return band
    return bands[-1]


def limits_cross(bands: Sequence[Band], bases: Bases) -> bool:
    """Multiples of different forces need not come in the table's order on every anchor."""
    limits = [limit for band in bands if (limit := band.limit_kn(bases)) is not None]
    return any(exceeds(lower, upper) for upper, lower in pairwise(limits))
