"""The specs and head grades that one organisation knows: the built-in ones and its own."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.register.models import Anchor, HeadChange, OwnHead, OwnSpec
from anchors_mgmt.ui.filters import local
from calc_core.heads import HEADS, Head, find_head
from calc_core.limits import exceeds
from calc_core.maintenance.stage import stage_limits
from calc_core.specs import EHD_SPECS, Spec, find_spec
from calc_core.text import fold

SPEC_FIELDS = (
    "strand_mm",
    "strands",
    "ultimate_kn",
    "yield_kn",
    "area_mm2",
    "perimeter_mm",
    "bond_type",
    "restraint_length_m",
    "nut_travel_down_mm",
    "nut_travel_up_mm",
)
HEAD_FIELDS = ("code", "name_ja", "name_en", "greased", "inside_visible", "seal", "fixing")


def as_spec(own: OwnSpec) -> Spec:
    values = snapshot(own, SPEC_FIELDS) | {"bond_type": own.bond_type or None}
    return Spec.model_validate({"spec": own.name, **values})


def as_head(own: OwnHead) -> Head:
    return Head.model_validate(snapshot(own, HEAD_FIELDS))


class Makes:
    def __init__(self, organisation_id: int) -> None:
        self._organisation_id = organisation_id
        self._specs_found: dict[str, Spec | None] = {}
        self._heads_found: dict[str, Head | None] = {}

    @cached_property
    def _own_specs(self) -> dict[str, Spec]:
        own = OwnSpec.objects.filter(organisation=self._organisation_id)
        return {fold(each.name): as_spec(each) for each in own}

    @cached_property
    def _own_heads(self) -> list[Head]:
        return [
            as_head(each) for each in OwnHead.objects.filter(organisation=self._organisation_id)
        ]

    @property
    def spec_names(self) -> list[str]:
        return [*EHD_SPECS, *(each.spec for each in self._own_specs.values())]

    @property
    def heads(self) -> list[Head]:
        return [*HEADS.values(), *self._own_heads]

    def spec(self, name: str) -> Spec | None:
        if name not in self._specs_found:
            self._specs_found[name] = self._own_specs.get(fold(name)) or find_spec(name)
        return self._specs_found[name]

    def head(self, name: str) -> Head | None:
        if name not in self._heads_found:
            own = (head for head in self._own_heads if head.is_called(name))
            self._heads_found[name] = find_head(name) or next(own, None)
        return self._heads_found[name]

    def head_on(self, anchor: Anchor, changes: Iterable[HeadChange], day: date) -> Head | None:
        for change in changes:
            if change.changed_on > day:
                return self.head(change.previous)
        return self.head(anchor.head)

    def spec_name(self, name: str) -> str:
        return spec.spec if (spec := self.spec(name)) else name

    def head_code(self, name: str) -> str:
        return head.code if (head := self.head(name)) else name

    def head_name(self, name: str) -> str:
        return local(head.name) if (head := self.head(name)) else name

    def doubts(self, anchor: Anchor) -> list[str]:
        """What is kept as it was given, but deserves a second look."""
        found = []
        spec, design = self.spec(anchor.spec), anchor.design_force_kn
        if anchor.spec and spec is None:
            message = _('The spec "%(name)s" is unknown: its forces cannot be assessed.')
            found.append(message % {"name": anchor.spec})
        if anchor.head and self.head(anchor.head) is None:
            message = _('The head grade "%(name)s" is unknown: it counts as an opaque cap.')
            found.append(message % {"name": anchor.head})
        if spec and design and exceeds(design, stage_limits(spec).durability_kn):
            message = _("The design force is above 0.70 of the ultimate capacity of %(name)s.")
            found.append(message % {"name": spec.spec})
        return found
