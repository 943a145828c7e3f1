"""One anchor's part of the inspection form. It offers only the parts that the head has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import fields_of
from calc_core.heads import Head
from calc_core.text import Text
from inspections.assessment.findings import verdict_on
from inspections.forms.reasons import ask_reason_if_approved
from inspections.models import ForceTest, Photo
from inspections.vocabulary import (
    PARTS,
    SIZED_STATES,
    SURVEYS,
    UNCLASSIFIED,
    UNREACHABLE,
    stored_state_names,
)
from inspections.writes.entries import Entry

WHOLE = "whole"


@dataclass(frozen=True)
class Chip:
    state: str
    label: str
    condition: str
    checked: bool


@dataclass(frozen=True)
class PartFields:
    name: str
    label: str
    chips: list[Chip]
    note: forms.BoundField
    hue: forms.BoundField | None
    size: forms.BoundField | None = None

    @property
    def is_used(self) -> bool:
        return any(chip.checked for chip in self.chips) or bool(self.hue and self.hue.value())


class EntryForm(forms.Form):
    use_required_attribute = False

    def __init__(
        self, data: Any, entry: Entry, head: Head | None, photos: Sequence[Photo] = ()
    ) -> None:
        super().__init__(data, auto_id=f"a{entry.anchor.pk}-%s")
        self.entry, self.head, self.photos = entry, head, photos
        recorded = {each["part"] for each in entry.findings}
        self.parts = [
            code for code, part in PARTS.items() if part.exists_on(head) or code in recorded
        ]
        self.fields["based_on"] = forms.CharField(
            widget=forms.HiddenInput, initial=entry.fingerprint
        )
        for part in ("", *self.parts):
            self._add_part(part)
        self.test_count = max(len(entry.tests), 1)
        for index, test in enumerate(entry.tests or [{}]):
            for name, field in fields_of(ForceTest, ForceTest.TYPED_FIELDS).items():
                field.required, field.initial = False, test.get(name, field.initial)
                self.fields[f"test{index}_{name}"] = field
        for photo in photos:
            self.fields[f"caption{photo.pk}"] = forms.CharField(
                widget=forms.TextInput(_labelled(_("Caption"))),
                initial=photo.caption,
                max_length=200,
                required=False,
                # So that a caption that a phone sent meanwhile is not overwritten.
                show_hidden_initial=True,
            )
        ask_reason_if_approved(self, entry.inspection)

    def captions(self) -> list[tuple[Photo, forms.BoundField]]:
        return [(photo, self[f"caption{photo.pk}"]) for photo in self.photos]

    def _add_part(self, part: str) -> None:
        name, stored = part or WHOLE, self._stored(part)
        self.fields[name] = forms.MultipleChoiceField(
            choices=[(state, state) for state in self._states(part)],
            initial=list(stored),
            required=False,
        )
        note_label = _("Note") if part else _("Note, or why it could not be reached")
        self.fields[f"{name}_note"] = forms.CharField(
            widget=forms.TextInput(_labelled(note_label)),
            initial=self._stored_note(part),
            required=False,
        )
        if part and PARTS[part].has_hue:
            self.fields[f"{name}_hue"] = forms.FloatField(
                widget=forms.NumberInput(_labelled(_("Hue (0 to 8)"))),
                initial=self._stored_most(part, "hue"),
                min_value=0,
                max_value=8,
                required=False,
            )
        if part and PARTS[part].has_size:
            label = _("Protrusion (mm)") if part == "anchor" else _("Crack width (mm)")
            self.fields[f"{name}_size"] = forms.FloatField(
                widget=forms.NumberInput(_labelled(label)),
                initial=self._stored_most(part, "size_mm"),
                required=False,
            )

    def _states(self, part: str) -> dict[str, Text]:
        """Unclassified trouble can be kept or replaced, but not chosen."""
        states = stored_state_names(part)
        if UNCLASSIFIED not in self._stored(part):
            del states[UNCLASSIFIED]
        return states

    def _stored(self, part: str) -> dict[str, dict[str, Any]]:
        return {each["state"]: each for each in self.entry.findings if each["part"] == part}

    def _stored_note(self, part: str) -> str:
        notes = dict.fromkeys(each["note"] for each in self._stored(part).values() if each["note"])
        return " ".join(" / ".join(notes).split())

    def _stored_most(self, part: str, key: str) -> float | None:
        values = (each[key] for each in self._stored(part).values() if each[key] is not None)
        return max(values, default=None)

    def _fields_of(self, part: str) -> PartFields:
        name = part or WHOLE
        ticked = self[name].value() or ()
        chips = [
            Chip(state, local(text), _condition(part, state), state in ticked)
            for state, text in self._states(part).items()
        ]
        hue = self[f"{name}_hue"] if f"{name}_hue" in self.fields else None
        size = self[f"{name}_size"] if f"{name}_size" in self.fields else None
        label = local(PARTS[part].name) if part else _("Visual inspection")
        return PartFields(name, label, chips, self[f"{name}_note"], hue, size)

    @property
    def visual_inspection(self) -> PartFields:
        return self._fields_of("")

    def surveys(self) -> Iterator[tuple[str, list[PartFields], bool]]:
        """Each survey's name, its parts, and whether it starts open."""
        for survey, name in SURVEYS.items():
            parts = [self._fields_of(each) for each in self.parts if PARTS[each].survey == survey]
            if parts:
                usual = survey in ("visual", "head_detail")
                yield local(name), parts, usual or any(part.is_used for part in parts)

    def tests(self) -> list[list[forms.BoundField]]:
        return [
            [self[f"test{index}_{name}"] for name in ForceTest.TYPED_FIELDS]
            for index in range(self.test_count)
        ]

    def edited_entry(self) -> Entry:
        return replace(
            self.entry,
            findings=[each for part in ("", *self.parts) for each in self._findings(part)],
            tests=[test for index in range(self.test_count) if (test := self._test(index))],
            based_on=self.cleaned_data["based_on"],
            can_ask=True,
        )

    def _findings(self, part: str) -> Iterator[dict[str, Any]]:
        name, stored = part or WHOLE, self._stored(part)
        note, hue = self.cleaned_data[f"{name}_note"], self.cleaned_data.get(f"{name}_hue")
        size = self.cleaned_data.get(f"{name}_size")
        measured = self._stored_most(part, "hue"), self._stored_most(part, "size_mm")
        untouched = (note, hue, size) == (self._stored_note(part), *measured)
        states = self.cleaned_data[name]
        # A hue alone gives its colour; a new note alone is refused rather than lost.
        if not states and not untouched and (note or hue is not None or size is not None):
            states = [""]
        # The size goes to the gravest state that takes one. With none, a new size is refused.
        takers = [state for state in SIZED_STATES if state in states]
        sized = takers[-1:] or (states if size != measured[1] else [])
        for state in states:
            fresh = {"part": part, "state": state, "hue": hue, "note": note}
            fresh["size_mm"] = size if state in sized else None
            yield stored.get(state, fresh) if untouched else fresh

    def _test(self, index: int) -> dict[str, Any] | None:
        test = {name: self.cleaned_data[f"test{index}_{name}"] for name in ForceTest.TYPED_FIELDS}
        test["kind"], test["outcome"] = test["kind"] or None, test["outcome"] or None
        typed = any(test[name] not in (None, "") for name in ForceTest.TYPED_FIELDS[3:])
        stored = self.entry.tests[index] if index < len(self.entry.tests) else {}
        if stored.get("readings"):
            same_force = test["liftoff_force_kn"] == stored["liftoff_force_kn"]
            return test | {
                "readings": stored["readings"],
                "lines": stored["lines"] if same_force else {},
            }
        return test if typed or test["outcome"] not in (None, ForceTest.Outcome.LIFTED) else None


def _labelled(label: str) -> dict[str, str]:
    return {"placeholder": label, "aria-label": label}


def _condition(part: str, state: str) -> str:
    return "unknown" if state == UNREACHABLE else verdict_on(part, state, None).condition
