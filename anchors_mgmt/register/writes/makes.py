"""An organisation's own specs and head grades. Anchors know them by name, so names stay."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.hooks import reassess, reassess_organisation
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any
from anchors_mgmt.register.makes import HEAD_FIELDS, SPEC_FIELDS, Makes, as_spec
from anchors_mgmt.register.models import Anchor, MakeAlias, OwnHead, OwnSpec
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from calc_core.specs import STRANDS
from calc_core.text import fold

Own = TypeVar("Own", OwnSpec, OwnHead)
_ALIAS_FIELDS = ("kind", "name", "same_as")


class Definition(NamedTuple):
    """What a ledger's name stands for: another make, or one with these values, or nothing."""

    kind: str
    name: str
    same_as: str = ""
    values: Mapping[str, Any] | None = None


def save_spec(actor: Actor, values: Mapping[str, Any], spec: OwnSpec | None = None) -> OwnSpec:
    with writing(actor, Role.MANAGER):
        spec = _save_spec(actor, values, spec)
        reassess(anchors_of_spec(actor, spec).values_list("pk", flat=True))
    return spec


def save_head(actor: Actor, values: Mapping[str, Any], head: OwnHead | None = None) -> OwnHead:
    with writing(actor, Role.MANAGER):
        head = _save_head(actor, values, head)
        reassess_organisation(actor.organisation.pk)
    return head


def define_makes(actor: Actor, definitions: Sequence[Definition]) -> None:
    """All or none; a refusal names every fault by the definition's index."""
    # Aliases last, since one may name what another row defines.
    in_order = sorted(enumerate(definitions), key=lambda pair: not pair[1].values)
    with writing(actor, Role.MANAGER):
        faults = []
        for index, definition in in_order:
            try:
                _define(actor, definition)
            except Refusal as refusal:
                faults += [replace(fault, index=index) for fault in refusal.faults]
        refuse_any(faults)
        if definitions:
            reassess_organisation(actor.organisation.pk)


def _define(actor: Actor, definition: Definition) -> None:
    kind, name, same_as, values = definition
    if same_as and values:
        raise Refusal(Fault(_("Name a known make or describe this one, not both."), "same_as"))
    _set_alias(actor, kind, name, same_as)
    if values and kind == MakeAlias.Kind.SPEC:
        _save_spec(actor, {**values, "name": name}, None)
    elif values:
        _save_head(actor, {**values, "code": name}, None)


def _set_alias(actor: Actor, kind: str, name: str, same_as: str) -> None:
    """With no `same_as`, removes it."""
    aliases = actor.organisation.make_aliases.filter(kind=kind)
    alias = next((alias for alias in aliases if fold(alias.name) == fold(name)), None)
    before = history.snapshot(alias, _ALIAS_FIELDS) if alias else None
    if same_as:
        makes = Makes(actor.organisation.pk)
        if makes.defined(kind, name):
            raise Refusal(Fault(_("This name is already in use."), "name"))
        if not makes.defined(kind, same_as):
            raise Refusal(
                Fault(_("“%(name)s” is not known either.") % {"name": same_as}, "same_as")
            )
        alias = alias or MakeAlias(organisation=actor.organisation)
        refuse_any(assign(alias, {"kind": kind, "name": name, "same_as": same_as}))
        alias.save()
        history.log(actor, alias, before, history.snapshot(alias, _ALIAS_FIELDS))
    elif alias:
        history.log(actor, alias, before, None)
        alias.delete()


def _save_spec(actor: Actor, values: Mapping[str, Any], spec: OwnSpec | None) -> OwnSpec:
    spec = actor.organisation.specs.get(pk=spec.pk) if spec else OwnSpec()
    before = _assign(spec, ("name", *SPEC_FIELDS), values)
    refuse_any(_spec_faults(spec, Makes(actor.organisation.pk)))
    _store(actor, spec, before)
    return spec


def _save_head(actor: Actor, values: Mapping[str, Any], head: OwnHead | None) -> OwnHead:
    head = actor.organisation.heads.get(pk=head.pk) if head else OwnHead()
    before = _assign(head, HEAD_FIELDS, values)
    refuse_any(_head_faults(head, Makes(actor.organisation.pk)))
    _store(actor, head, before)
    _adopt_anchors(actor)
    return head


def anchors_of_spec(actor: Actor, spec: OwnSpec) -> QuerySet[Anchor]:
    makes = Makes(actor.organisation.pk)
    anchors = Anchor.objects.filter(site__organisation=actor.organisation)
    held = {name: makes.spec(name) for name in anchors.values_list("spec", flat=True).distinct()}
    names = [name for name, known in held.items() if known and known.spec == spec.name]
    return anchors.filter(spec__in=names)


def _assign(record: Own, names: tuple[str, ...], values: Mapping[str, Any]) -> history.Snapshot:
    before = history.snapshot(record, names)
    given = before | {name: values[name] for name in names if name in values}
    if record.pk:
        del given[names[0]]
    refuse_any(assign(record, given))
    return before


def _store(actor: Actor, record: Own, before: history.Snapshot) -> None:
    is_new = record.pk is None
    record.organisation = actor.organisation
    record.save()
    history.log(actor, record, None if is_new else before, history.snapshot(record, before))


def _adopt_anchors(actor: Actor) -> None:
    """Anchors that hold a head's name get its code, so that lists group them."""
    makes, anchors = Makes(actor.organisation.pk), Anchor.objects.seen_by(actor)
    held = anchors.values_list("head", flat=True).distinct()
    named = anchors.filter(head__in=[each for each in held if makes.head_code(each) != each])
    save_anchors(actor, [AnchorEdit(each.site, {}, each) for each in named.select_related("site")])


def _spec_faults(spec: OwnSpec, makes: Makes) -> Iterator[Fault]:
    if spec.pk is None and fold(spec.name) in map(fold, makes.spec_names):
        yield Fault(_("This name is already in use."), "name")
    by_strands = spec.strands and spec.strand_mm in STRANDS
    if not by_strands and (spec.ultimate_kn is None or spec.yield_kn is None):
        yield Fault(_("Give both capacities, or a number of 12.7 or 15.2 mm strands."))
        return
    if spec.restraint_length_m and spec.bond_type != OwnSpec.BondType.COMPRESSION:
        yield Fault(_("Only a compression type has a restraint length."), "restraint_length_m")
        return
    try:
        as_spec(spec)
    except ValueError:
        yield Fault(_("Check the strands, and that the yield capacity is not above the ultimate."))


def _head_faults(head: OwnHead, makes: Makes) -> Iterator[Fault]:
    for name in ("code", "name_ja", "name_en"):
        other = next((one for one in makes.heads if one.is_called(getattr(head, name))), None)
        if other and (head.pk is None or other.code != head.code):
            yield Fault(_("This name is already in use."), name)
