"""Taking an import back: what it created goes, and what it changed returns to what it was."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.bulk import batches
from anchors_mgmt.refusal import Refusal, require_why
from anchors_mgmt.register.models import Anchor, OwnSpec, Site
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from anchors_mgmt.register.writes.makes import anchors_of_spec
from anchors_mgmt.register.writes.sites import save_site
from inspections.assessment.store import reassess
from inspections.exchange import dependants
from inspections.exchange.dependants import BATCH, records_by_id
from inspections.exchange.models import ImportedFile, LoggerChannel, SavedMapping, SavedMeaning
from inspections.exchange.traces import Edits, edits_in
from inspections.exchange.writes import assign_channel
from inspections.models import Alerted, Inspection, LoadCell, Reminder, SlopeFinding
from inspections.writes.entries import Entry, save_entries, stored_entries
from inspections.writes.loadcells import remove_imported_readings
from inspections.writes.slope_findings import save_slope_finding

# With its first and last lines, a refusal then fits above a form.
MOST_NAMED = 6


def why_not_take_back(imported: ImportedFile) -> str:
    """Blank if it may be tried."""
    if imported.taken_back_at:
        return _("This import has already been taken back.")
    if imported.trace is None:
        return _(
            "This import was made by an earlier version, which did not record what it brought. "
            "Correct its records one by one."
        )
    return ""


def take_back_import(actor: Actor, imported: ImportedFile, why: str) -> None:
    """All or nothing. A refusal names what rests on the import. The file itself is kept."""
    with writing(actor, Role.MANAGER):
        imported = ImportedFile.objects.seen_by(actor).get(pk=imported.pk)
        if cause := why_not_take_back(imported):
            raise Refusal(cause)
        require_why(why)
        reason = _("Import of %(file)s taken back: %(why)s") % {"file": imported.name, "why": why}
        _undo(actor, imported.trace, reason)
        imported.taken_back_at = timezone.now()
        imported.save()
        after = {"taken_back_at": timezone.localdate()}
        history.log(actor, imported, {"taken_back_at": None}, after, why)


def _undo(actor: Actor, trace: dict[str, Any], reason: str) -> None:
    edits, last_change = edits_in(actor, trace), trace["changes"][1]
    specs = list(OwnSpec.objects.filter(pk__in=edits.created(OwnSpec)))
    graded = {
        pk for spec in specs for pk in anchors_of_spec(actor, spec).values_list("pk", flat=True)
    }
    edits.anchor_ids |= graded
    entries = _entries_now(edits)
    _refuse_any(
        dependants.later_edits(edits, entries),
        dependants.later_decisions(actor, edits, last_change),
    )
    _restore_entries(actor, edits, entries, reason)
    _restore_slope_notes(actor, edits, reason)
    measured = _remove_readings(actor, edits, trace, reason)
    _restore_channels(actor, *trace["channels"])
    _restore_register(actor, edits, reason)
    for model in (SlopeFinding, Inspection, Anchor, Site):
        _refuse_any(dependants.referring_to(model, edits.created(model)))
        _remove(actor, edits, model, reason)
    _refuse_any(*(dependants.later_users(actor, spec, last_change) for spec in specs))
    _remove(actor, edits, OwnSpec, reason)
    for remembered in (SavedMapping, SavedMeaning):
        _restore_remembered(actor, edits, remembered, reason)
    sites = Site.objects.filter(pk__in=edits.site_ids).values_list("pk", flat=True)
    reassess(graded | measured, sites)


def _refuse_any(*sources: Iterable[str]) -> None:
    names: dict[str, None] = {}
    for name in (name for source in sources for name in source):
        if len(names) == MOST_NAMED and name not in names:
            names[_("… and more")] = None
            break
        names[name] = None
    if names:
        raise Refusal(_("These rest on the import, so it cannot be taken back:"), *names)


def _entries_now(edits: Edits) -> list[Entry]:
    inspection_ids, anchor_ids = ({key[at] for key in edits.entries} for at in (0, 1))
    inspections = Inspection.objects.select_related("site").in_bulk(inspection_ids)
    anchors = Anchor.objects.in_bulk(anchor_ids)
    # Once emptied by hand, an entry may have gone with an earlier import.
    pairs = [
        (inspections[inspection], anchors[anchor])
        for inspection, anchor in edits.entries
        if inspection in inspections and anchor in anchors
    ]
    return stored_entries(pairs)


def _restore_entries(actor: Actor, edits: Edits, entries: list[Entry], reason: str) -> None:
    def as_before(entry: Entry) -> Entry:
        return replace(entry, **edits.entries[entry.inspection.pk, entry.anchor.pk].before or {})

    save_entries(actor, [as_before(entry) for entry in entries], reason)


def _restore_slope_notes(actor: Actor, edits: Edits, reason: str) -> None:
    before = edits.changed(SlopeFinding)
    for finding in records_by_id(SlopeFinding.objects.all(), before):
        save_slope_finding(actor, finding.inspection, before[finding.pk], finding, reason)


def _remove_readings(actor: Actor, edits: Edits, trace: dict[str, Any], reason: str) -> set[int]:
    """Gives the ids of their anchors."""
    first_new, last_new = trace["cells"]
    cells = list(records_by_id(LoadCell.objects.all(), edits.of(LoadCell)))
    for cell in cells:
        remove_imported_readings(actor, cell, trace["readings"], reason, trace.get("raw_readings"))
        # One with later readings, or with settings of its own, stays.
        is_empty = not cell.readings.exists() and not cell.raw_readings.exists()
        if first_new <= cell.pk <= last_new and cell.version == 1 and is_empty:
            cell.delete()
    return {cell.anchor_id for cell in cells}


def _restore_channels(actor: Actor, before: list[list[Any]], after: list[list[Any]]) -> None:
    """Those that a later import has not mapped anew."""
    channels = LoggerChannel.objects.filter(organisation=actor.organisation)
    for station, channel, anchor_id, *_rest in after:
        if channels.filter(station=station, channel=channel, anchor=anchor_id).exists():
            assign_channel(actor, station, channel, None, {})
    for station, channel, anchor_id, serial, temperature_channel in before:
        if not channels.filter(station=station, channel=channel).exists():
            values = {"serial": serial, "temperature_channel": temperature_channel}
            anchor = Anchor.objects.filter(pk=anchor_id).first()
            assign_channel(actor, station, channel, anchor, values)


def _restore_register(actor: Actor, edits: Edits, reason: str) -> None:
    sites, anchors = edits.changed(Site), edits.changed(Anchor)
    for site in records_by_id(Site.objects.all(), sites):
        before = sites[site.pk]
        if "retired_on" in before:
            # Not `retire_site`: its anchors return by their own history.
            retired = {"retired_on": before["retired_on"]}
            history.log(actor, site, history.snapshot(site, retired), retired, reason)
            Site.objects.filter(pk=site.pk).update(**retired)
        save_site(actor, before, site, reason)
    stored = records_by_id(Anchor.objects.select_related("site"), anchors)
    save_anchors(actor, [AnchorEdit(one.site, anchors[one.pk], one) for one in stored], reason)


def _remove(actor: Actor, edits: Edits, model: Any, reason: str) -> None:
    """Removes what the import created. The history keeps what each held."""
    for some in batches(edits.created(model), BATCH):
        records = model.objects.filter(pk__in=some)
        history.log_all(_removals(actor, edits, records, reason))
        if model is Anchor:
            Alerted.objects.filter(anchor__in=some).delete()
        elif model is Site:
            Reminder.objects.filter(site__in=some).delete()
        records.delete()


def _removals(actor: Actor, edits: Edits, records: Any, reason: str) -> Iterator[Any]:
    with_sites = records.select_related("site") if hasattr(records.model, "site") else records
    for record in with_sites:
        yield history.change_of(
            actor, record, edits.of(type(record))[record.pk].after, None, reason
        )


def _restore_remembered(actor: Actor, edits: Edits, model: type[Model], reason: str) -> None:
    """A wrong meaning is often why an import is taken back. One taught anew since then stays."""
    for record in records_by_id(model._default_manager.all(), edits.of(model)):
        edit = edits.of(model)[record.pk]
        if dependants.is_as_imported(record, edit):
            history.log(actor, record, edit.after, edit.before, reason)
            if edit.before is None:
                record.delete()
            else:
                model._default_manager.filter(pk=record.pk).update(**edit.before)
