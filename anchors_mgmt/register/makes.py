"""The specs and head grades that one organisation knows: the built-in ones and its own."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.register.models import Anchor, HeadChange, MakeAlias, OwnHead, OwnSpec
from anchors_mgmt.ui.filters import local
from calc_core.heads import HEADS, OLD_HEADS, Head, find_head, recapped
from calc_core.limits import exceeds
from calc_core.maintenance.stage import is_credible_design, stage_limits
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
        """Those that new work may use."""
        return [*HEADS.values(), *self._own_heads]

    @property
    def all_heads(self) -> list[Head]:
        own = {head.code for head in self._own_heads}
        return [*self.heads, *(head for code, head in OLD_HEADS.items() if code not in own)]

    @cached_property
    def _aliases(self) -> dict[tuple[str, str], str]:
        aliases = MakeAlias.objects.filter(organisation=self._organisation_id)
        return {(alias.kind, fold(alias.name)): alias.same_as for alias in aliases}

    def same_as(self, kind: str, name: str) -> str:
        """What a name that has no definition of its own stands for; blank if nothing."""
        is_defined = not name or self.defined(kind, name)
        return "" if is_defined else self._aliases.get((kind, fold(name)), "")

    def defined(self, kind: str, name: str) -> Spec | Head | None:
        return self._defined_spec(name) if kind == MakeAlias.Kind.SPEC else self._defined_head(name)

    def _defined_spec(self, name: str) -> Spec | None:
        if name not in self._specs_found:
            self._specs_found[name] = self._own_specs.get(fold(name)) or find_spec(name)
        return self._specs_found[name]

    def _defined_head(self, name: str) -> Head | None:
        if name not in self._heads_found:
            head = find_head(name)
            # An owner may have described an old cap before it was built in.
            if head is None or head.code in OLD_HEADS:
                head = next((own for own in self._own_heads if own.is_called(name)), head)
            self._heads_found[name] = head
        return self._heads_found[name]

    def spec(self, name: str) -> Spec | None:
        return self._defined_spec(name) or self._defined_spec(self.same_as("spec", name))

    def head(self, name: str) -> Head | None:
        return self._defined_head(name) or self._defined_head(self.same_as("head", name))

    def head_on(self, anchor: Anchor, changes: Iterable[HeadChange], day: date) -> Head | None:
        """A change of head is a new cap: see `recapped` for what it leaves."""
        name, earlier = anchor.head, []
        for change in changes:
            if change.changed_on > day:
                name = change.previous
                break
            earlier.append(self.head(change.previous))
        head = self.head(name)
        for old in reversed(earlier):
            head = head and recapped(old, head)
        return head

    def spec_name(self, name: str) -> str:
        """An alias stays as it is, so that a mistaken one can be put right. Likewise a head's."""
        return spec.spec if (spec := self._defined_spec(name)) else name

    def head_code(self, name: str) -> str:
        return head.code if (head := self._defined_head(name)) else name

    def head_name(self, name: str) -> str:
        return local(head.name) if (head := self.head(name)) else name

    def has_unknown_make(self, anchor: Anchor) -> bool:
        is_spec_unknown = bool(anchor.spec) and self.spec(anchor.spec) is None
        return is_spec_unknown or (bool(anchor.head) and self.head(anchor.head) is None)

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
        if spec and design and not is_credible_design(design, spec):
            message = _("The design force does not fit %(name)s. Check its unit (tf or kN).")
            found.append(message % {"name": spec.spec})
        return found
