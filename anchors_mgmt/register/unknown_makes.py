"""The names in the register that no spec or head has, and one form that says what they are."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.db.models import Count, Max, Min
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault
from anchors_mgmt.register.forms import head_choices
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, MakeAlias, OwnHead, OwnSpec
from anchors_mgmt.register.writes.makes import Definition
from anchors_mgmt.ui.forms import SuggestingInput, fields_of
from calc_core.text import fold

MOST_NAMES, MOST_NUMBERS = 100, 12
_DESCRIBED = {
    "spec": (OwnSpec, ("ultimate_kn", "yield_kn", "area_mm2")),
    "head": (OwnHead, ("inside_visible", "seal", "fixing", "greased")),
}


@dataclass
class UnknownName:
    kind: str
    name: str
    same_as: str
    # As the anchors hold it: ｓｅｅｅ and SEEE are one name.
    spellings: list[str] = field(default_factory=list)
    anchors: int = 0
    design_forces: set[float] = field(default_factory=set)


def unknown_names(actor: Actor, makes: Makes) -> list[UnknownName]:
    """The most used first, and those that have an alias last."""
    names: dict[tuple[str, str], UnknownName] = {}
    anchors = Anchor.objects.seen_by(actor).order_by()
    totals = Count("pk"), Min("design_force_kn"), Max("design_force_kn")
    for kind in MakeAlias.Kind.values:
        for name, count, *forces in anchors.values_list(kind).annotate(*totals).order_by(kind):
            if name and not makes.defined(kind, name):
                first = UnknownName(kind, name, makes.same_as(kind, name))
                unknown = names.setdefault((kind, fold(name)), first)
                unknown.spellings.append(name)
                unknown.anchors += count
                unknown.design_forces.update(filter(None, forces))
    return sorted(
        names.values(), key=lambda one: (bool(one.same_as), one.kind != "spec", -one.anchors)
    )


class NameForm(forms.Form):
    def __init__(self, data: Any, unknown: UnknownName, makes: Makes) -> None:
        # By the name, so that a list that has changed meanwhile mixes up no rows.
        digest = hashlib.sha256(fold(unknown.name).encode()).hexdigest()[:12]
        prefix = f"{unknown.kind}-{digest}"
        super().__init__(data if data and f"{prefix}-same_as" in data else None, prefix=prefix)
        self.unknown = unknown
        self.numbers: dict[str, list[str]] = {}
        if unknown.kind == MakeAlias.Kind.SPEC:
            widget: forms.Widget = SuggestingInput(makes.spec_names)
        else:
            widget = forms.Select(choices=[("", _("Unknown")), *head_choices(makes)])
        self.fields["same_as"] = forms.CharField(
            label=_("Same as"), widget=widget, initial=unknown.same_as
        )
        self.fields.update(fields_of(*_DESCRIBED[unknown.kind]))
        for form_field in self.fields.values():
            form_field.required = False

    @property
    def unlisted(self) -> int:
        return self.unknown.anchors - sum(map(len, self.numbers.values()))

    @property
    def design_forces(self) -> list[float]:
        """The least and the most. Far apart, they hint that one name covers several sizes."""
        forces = self.unknown.design_forces
        return sorted({min(forces), max(forces)}) if forces else []

    def definition(self) -> Definition:
        values = dict(self.cleaned_data)
        same_as = values.pop("same_as")
        # A tick box always has a value.
        is_described = any(values[key] not in (None, "") for key in values if key != "greased")
        kind, name = self.unknown.kind, self.unknown.name
        return Definition(kind, name, same_as, values if is_described else None)


class UnknownMakesForm:
    """A `NameForm` for each name. Rows that are left as they were change nothing."""

    def __init__(self, data: Any, actor: Actor) -> None:
        makes = Makes(actor.organisation.pk)
        names = unknown_names(actor, makes)
        self.is_bound, self.unlisted = data is not None, len(names[MOST_NAMES:])
        self.rows = [NameForm(data, unknown, makes) for unknown in names[:MOST_NAMES]]
        for kind in MakeAlias.Kind.values:
            self._list_anchors(actor, kind)

    def _list_anchors(self, actor: Actor, kind: str) -> None:
        of_kind = (row for row in self.rows if row.unknown.kind == kind)
        rows = {name: row for row in of_kind for name in row.unknown.spellings}
        anchors = Anchor.objects.seen_by(actor).filter(**{f"{kind}__in": list(rows)})
        ordered = anchors.order_by("site__sort_key", "sort_key")
        for name, site, number in ordered.values_list(kind, "site__name", "number").iterator():
            row = rows[name]
            if row.unknown.anchors - row.unlisted < MOST_NUMBERS:
                row.numbers.setdefault(site, []).append(number)

    def is_valid(self) -> bool:
        return self.is_bound and not self.has_errors

    @property
    def has_errors(self) -> bool:
        return any(row.errors for row in self.rows)

    def _answered(self) -> Iterator[tuple[NameForm, Definition]]:
        for row in self.rows:
            if row.is_valid():
                definition = row.definition()
                if definition.values or definition.same_as != row.unknown.same_as:
                    yield row, definition

    def definitions(self) -> list[Definition]:
        return [definition for _row, definition in self._answered()]

    def show_faults(self, faults: Iterable[Fault]) -> None:
        rows = [row for row, _definition in self._answered()]
        for fault in faults:
            row = rows[fault.index]
            row.add_error(fault.field if fault.field in row.fields else None, str(fault.message))
