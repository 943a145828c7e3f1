from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Change, Role
from anchors_mgmt.bulk import insert_all, unsaved
from anchors_mgmt.hooks import first_recorded_on, last_observed_on, reassess
from anchors_mgmt.refusal import Fault, Refusal, assign, is_stale, refuse_any, stale_edit
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.ordering import natural_key
from anchors_mgmt.tables import match_key

DESIGN_FIELDS = (
    "spec",
    "head",
    "design_force_kn",
    "lockoff_force_kn",
    "free_length_m",
    "bond_length_m",
    "bond_diameter_mm",
    "ground_friction_mpa",
    "inclination_deg",
    "slip_angle_deg",
    "tendon_stub_mm",
    "installed_on",
    "installed_precision",
    "old_type_mark",
)
FORM_FIELDS = ("number", "row", "column", *DESIGN_FIELDS, "latitude", "longitude", "remarks")
ANCHOR_FIELDS = (*FORM_FIELDS, "extra", "retired_on")
MOST_IN_A_GRID = 5000
# Anchors may be registered while they are built, but a mistyped year must not put off inspection.
FURTHEST_INSTALLATION = timedelta(days=730)


@dataclass(frozen=True)
class AnchorEdit:
    """A new anchor, or the fields to change on `anchor`. `version` may be among the values."""

    site: Site
    values: Mapping[str, Any]
    anchor: Anchor | None = None


@dataclass
class Saved:
    anchors: list[Anchor] = field(default_factory=list)
    created: list[Anchor] = field(default_factory=list)
    changed: list[Anchor] = field(default_factory=list)


def save_anchors(actor: Actor, edits: Sequence[AnchorEdit], reason: str = "") -> Saved:
    """Stores all the edits or none; a refusal names every fault by the edit's index."""
    with writing(actor, Role.MANAGER, at=[edit.site for edit in edits]):
        actor.require_sight_of(*(edit.site for edit in edits))
        stored = Anchor.objects.in_bulk([edit.anchor.pk for edit in edits if edit.anchor])
        installed = {pk: anchor.installed for pk, anchor in stored.items()}
        makes, today = Makes(actor.organisation.pk), timezone.localdate()
        saved, befores, faults = Saved(), [], []
        for index, edit in enumerate(edits):
            anchor = (
                stored[edit.anchor.pk]
                if edit.anchor
                else unsaved(Anchor, site_id=edit.site.pk, registered_on=today)
            )
            befores.append(history.snapshot(anchor, ANCHOR_FIELDS) if edit.anchor else None)
            faults += _apply(edit, anchor, makes, today, index)
            saved.anchors.append(anchor)
        refuse_any(
            [
                *faults,
                *_repeated_numbers(saved.anchors),
                *_early_retirements(saved.anchors, befores),
                *_late_installations(saved.anchors, installed),
            ]
        )
        _store(actor, saved, befores, reason)
        reassess([each.pk for each in (*saved.created, *saved.changed)])
    return saved


def _apply(edit: AnchorEdit, anchor: Anchor, makes: Makes, today: date, index: int) -> list[Fault]:
    if anchor.site_id != edit.site.pk:
        raise PermissionDenied
    anchor.site = edit.site
    if is_stale(anchor, edit.values):
        return [Fault(stale_edit(), None, index)]
    given = {key: edit.values[key] for key in ANCHOR_FIELDS if key in edit.values}
    faults = assign(anchor, {"number": anchor.number} | given, index)
    faults += past_date_faults(anchor.retired_on, "retired_on", index)
    if anchor.installed_on and anchor.installed_on > today + FURTHEST_INSTALLATION:
        faults.append(Fault(_("This date is more than two years ahead."), "installed_on", index))
    if edit.site.retired_on and not anchor.retired_on:
        faults.append(Fault(_("This site is retired."), None, index))
    anchor.spec, anchor.head = makes.spec_name(anchor.spec), makes.head_code(anchor.head)
    anchor.number_key, anchor.sort_key = match_key(anchor.number), natural_key(anchor.number)
    return faults


def _repeated_numbers(anchors: Sequence[Anchor]) -> Iterator[Fault]:
    edited = {each.pk for each in anchors}
    stored = Anchor.objects.filter(site__in={each.site_id for each in anchors})
    taken = {
        (site_id, key)
        for pk, site_id, key in stored.values_list("pk", "site_id", "number_key")
        if pk not in edited
    }
    for index, anchor in enumerate(anchors):
        key = anchor.site_id, anchor.number_key
        if anchor.number_key and key in taken:
            message = _("This site already has an anchor %(number)s.") % {"number": anchor.number}
            yield Fault(message, "number", index)
        taken.add(key)


def _early_retirements(
    anchors: Sequence[Anchor], befores: Sequence[history.Snapshot | None]
) -> Iterator[Fault]:
    """A retirement dated too early would hide what was found after it."""
    retiring = {
        index: (anchor.pk, anchor.retired_on)
        for index, (anchor, before) in enumerate(zip(anchors, befores, strict=True))
        if before and anchor.retired_on and str(before["retired_on"]) != str(anchor.retired_on)
    }
    observed = last_observed_on([pk for pk, _day in retiring.values()]) if retiring else {}
    for index, (pk, day) in retiring.items():
        if observed.get(pk, day) > day:
            message = _("Anchor %(number)s was inspected later, on %(day)s.")
            values = {"number": anchors[index].number, "day": observed[pk].isoformat()}
            yield Fault(message % values, None, index)


def _late_installations(
    anchors: Sequence[Anchor], installed_before: Mapping[int, date | None]
) -> Iterator[Fault]:
    """Only a move to a later day is checked, so a date that is already too late can be mended."""
    postponed = {
        anchor.pk: (index, anchor.installed)
        for index, anchor in enumerate(anchors)
        if anchor.pk and anchor.installed
        if anchor.installed > (installed_before[anchor.pk] or date.min)
    }
    for pk, first_on in (first_recorded_on(list(postponed)) if postponed else {}).items():
        index, installed = postponed[pk]
        if first_on < installed:
            message = _("Anchor %(number)s has a record from before this date, of %(day)s.")
            values = {"number": anchors[index].number, "day": first_on.isoformat()}
            yield Fault(message % values, "installed_on", index)


def _store(
    actor: Actor, saved: Saved, befores: Sequence[history.Snapshot | None], reason: str
) -> None:
    saved.created = [each for each in saved.anchors if each.pk is None]
    insert_all(saved.created)
    history.log_all(_changes(actor, saved, befores, reason))
    # An upsert, since bulk_update builds a CASE for each field of each row.
    Anchor.objects.bulk_create(
        saved.changed,
        batch_size=1000,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=[*ANCHOR_FIELDS, "number_key", "sort_key", "version"],
    )


def _changes(
    actor: Actor, saved: Saved, befores: Sequence[history.Snapshot | None], reason: str
) -> Iterator[Change | None]:
    for anchor, before in zip(saved.anchors, befores, strict=True):
        after = history.snapshot(anchor, ANCHOR_FIELDS)
        if before and before != after:
            anchor.version += 1
            saved.changed.append(anchor)
        yield history.change_of(actor, anchor, before, after, reason)


def create_grid(
    actor: Actor, site: Site, rows: range, columns: range, prefix: str, values: Mapping[str, Any]
) -> Saved:
    """Anchors numbered row-column, all with the same `values`."""
    if not 0 < len(rows) * len(columns) <= MOST_IN_A_GRID:
        raise Refusal(_("A grid holds 1 to %(most)s anchors.") % {"most": MOST_IN_A_GRID})
    places = (
        {"number": f"{prefix}{row}-{column}", "row": row, "column": column}
        for row in rows
        for column in columns
    )
    return save_anchors(actor, [AnchorEdit(site, {**values, **place}) for place in places])


def retire_anchor(actor: Actor, anchor: Anchor, day: date | None, reason: str) -> None:
    """With no day, brings the anchor back into service."""
    save_anchors(actor, [AnchorEdit(anchor.site, {"retired_on": day}, anchor)], reason)
