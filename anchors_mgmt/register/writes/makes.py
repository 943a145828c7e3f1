"""An organisation's own specs and head grades. Anchors know them by name, so names stay."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.hooks import reassess_organisation
from anchors_mgmt.refusal import Fault, assign, refuse_any
from anchors_mgmt.register.makes import HEAD_FIELDS, SPEC_FIELDS, Makes, as_spec
from anchors_mgmt.register.models import Anchor, OwnHead, OwnSpec
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from calc_core.specs import STRANDS
from calc_core.text import fold

Own = TypeVar("Own", OwnSpec, OwnHead)


def save_spec(actor: Actor, values: Mapping[str, Any], spec: OwnSpec | None = None) -> OwnSpec:
    with writing(actor, Role.MANAGER):
        spec = actor.organisation.specs.get(pk=spec.pk) if spec else OwnSpec()
        before = _assign(spec, ("name", *SPEC_FIELDS), values)
        refuse_any(_spec_faults(spec, Makes(actor.organisation.pk)))
        _store(actor, spec, before)
    return spec


def save_head(actor: Actor, values: Mapping[str, Any], head: OwnHead | None = None) -> OwnHead:
    with writing(actor, Role.MANAGER):
        head = actor.organisation.heads.get(pk=head.pk) if head else OwnHead()
        before = _assign(head, HEAD_FIELDS, values)
        refuse_any(_head_faults(head, Makes(actor.organisation.pk)))
        _store(actor, head, before)
        _adopt_anchors(actor)
    return head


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
    reassess_organisation(actor.organisation.pk)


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
        other = makes.head(getattr(head, name))
        if other and (head.pk is None or other.code != head.code):
            yield Fault(_("This name is already in use."), name)
