"""A photo of a finding is named "finding · file", and the name follows a correction."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.ui.filters import local
from inspections.models import Photo
from inspections.vocabulary import PARTS, exclude_each_other, finding_name, state_names

if TYPE_CHECKING:
    from inspections.writes.entries import Entry

SEPARATOR = " · "

PartAndState = tuple[str, str]


@cache
def _findings_by_name() -> dict[str, PartAndState]:
    names = {
        (part, state): finding_name(part, state) for part in PARTS for state in state_names(part)
    }
    return {text: key for key, name in names.items() for text in (name.en, name.ja)}


def split_name(name: str) -> tuple[PartAndState | None, str]:
    """The finding that a photo's name gives, if any, and the file's own name."""
    start, separator, file_name = name.partition(SEPARATOR)
    shown = _findings_by_name().get(start) if separator else None
    return shown, file_name if shown else name


def name_after(file_name: str, shown: PartAndState, findings: Sequence[PartAndState]) -> str:
    """After the finding that it was taken of, or the one that replaced it, or else after none."""
    part, state = shown
    states = [other for other_part, other in findings if part and other_part == part]
    if state not in states:
        state = next((other for other in states if exclude_each_other(state, other)), "")
    return f"{local(finding_name(part, state))}{SEPARATOR}{file_name}" if state else file_name


def rename_photo(actor: Actor, photo: Photo, name: str) -> None:
    """The same finding in another language is no new name."""
    if split_name(name) != split_name(photo.name):
        before, photo.name = {"name": photo.name}, name
        photo.save(update_fields=["name"])
        history.log(actor, photo, before, {"name": name})


def follow_corrections(actor: Actor, entries: Sequence["Entry"]) -> None:
    by_ids = {(entry.inspection.pk, entry.anchor.pk): entry for entry in entries}
    for photo in Photo.objects.filter(inspection__in={ids[0] for ids in by_ids}):
        shown, file_name = split_name(photo.name)
        if shown and (entry := by_ids.get((photo.inspection_id, photo.anchor_id))):
            findings = [(finding["part"], finding["state"]) for finding in entry.findings]
            rename_photo(actor, photo, name_after(file_name, shown, findings))
