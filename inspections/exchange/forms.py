"""Sending a file, and correcting how it is read, from what its check kept of it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models.fields import BLANK_CHOICE_DASH
from django.http import HttpRequest
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.tables import MAX_BYTES, Column, Mapping
from anchors_mgmt.tables.columns import NUMERIC
from anchors_mgmt.tables.headers import DEEPEST
from anchors_mgmt.tables.mapping import EXTRA, LEFT_OUT
from anchors_mgmt.tables.sheets import Sheet, column_letter
from anchors_mgmt.tables.units import factor
from anchors_mgmt.ui.forms import SuggestingInput, posted
from inspections.exchange.choices import Choices
from inspections.exchange.columns import SITE
from inspections.exchange.gauges import raw_unit
from inspections.exchange.loggers import Channel

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls")
UNITS = ("kN", "tf", "N", "m", "cm", "mm", "N/mm2")
SAMPLES = 3


def column_name(column: Column) -> str:
    return column.ja if get_language() == "ja" else column.en


def meanings(columns: Sequence[Column]) -> dict[str, str]:
    """What a column of the file may be read as."""
    others = {EXTRA: gettext("Keep as extra text"), LEFT_OUT: gettext("Leave out")}
    return others | {each.key: column_name(each) for each in columns if not each.ignored}


def samples(sheet: Sheet, mapping: Mapping, at: int) -> list[str]:
    body = [cells for number, cells in sheet.lines if number >= mapping.row][mapping.depth :]
    texts = dict.fromkeys(cells[at] for cells in body if at < len(cells) and cells[at])
    return list(texts)[:SAMPLES]


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or [None]]


class ImportForm(forms.Form):
    # The page does not ask for it. A program that posts here may still say it.
    kind = forms.ChoiceField(required=False, widget=forms.HiddenInput)
    file = FilesField(
        label=_("Files"),
        help_text=_("One or several: CSV or Excel, or a logger's TOA5 file."),
        widget=FilesInput({"accept": ",".join(TABLE_SUFFIXES)}),
    )

    def __init__(self, request: HttpRequest, kinds: dict[str, StrOrPromise]) -> None:
        super().__init__(posted(request), request.FILES or None)
        self.fields["kind"].choices = list(kinds.items())  # type: ignore[attr-defined]

    def clean_file(self) -> list[UploadedFile]:
        files: list[UploadedFile] = self.cleaned_data["file"]
        if sum(file.size or 0 for file in files) > MAX_BYTES:
            message = gettext("The file is over %(megabytes)s MB. Split it.")
            raise forms.ValidationError(message % {"megabytes": MAX_BYTES // 2**20})
        return files


class HeaderForm(forms.Form):
    """A sheet goes by its place in the workbook, since a CSV file's has no name."""

    sheet = forms.TypedChoiceField(label=_("Worksheet"), coerce=int)
    row = forms.IntegerField(label=_("Header starts in row"), min_value=1)
    depth = forms.TypedChoiceField(
        label=_("Rows of header"),
        coerce=int,
        choices=[(0, _("No header")), *((each, str(each)) for each in range(1, DEEPEST + 1))],
    )

    kind = forms.ChoiceField(label=_("What the file holds"), required=False)

    def __init__(
        self, data: Any, sheets: list[Sheet], kinds: dict[str, StrOrPromise] | None = None
    ) -> None:
        super().__init__(data)
        self.fields["kind"].choices = list((kinds or {}).items())  # type: ignore[attr-defined]
        self.fields["sheet"].choices = list(enumerate(each.name for each in sheets))  # type: ignore[attr-defined]


class ColumnsForm(forms.Form):
    def __init__(
        self,
        data: Any,
        columns: Sequence[Column],
        mapping: Mapping,
        site: str,
        sites: list[str],
        given: Choices | None = None,
    ) -> None:
        super().__init__(data)
        self.given = given or Choices()
        self.columns, self.mapping = {each.key: each for each in columns}, mapping
        units = [("", gettext("As written")), *((each, each) for each in UNITS)]
        choices = list(meanings(columns).items())
        for at, (key, unit) in enumerate(zip(mapping.keys, mapping.units, strict=True)):
            for name, label, initial, among in (
                (f"key{at}", gettext("Read as"), key, choices),
                (f"unit{at}", gettext("Unit"), unit, units),
            ):
                widget = forms.Select({"aria-label": f"{column_letter(at)} {label}"})
                self.fields[name] = forms.ChoiceField(
                    choices=among, initial=initial, required=False, widget=widget
                )
        self.fields["alike"] = forms.BooleanField(
            label=_("Also read other sheets with this header"),
            initial=mapping.alike,
            required=False,
        )
        if SITE in columns:
            self.fields["site"] = forms.CharField(
                label=_("Site of rows that name none"),
                initial=site,
                required=False,
                max_length=200,
                widget=SuggestingInput(sites),
            )

    def rows(self, sheet: Sheet) -> Iterator[tuple[Any, ...]]:
        for at, title in enumerate(self.mapping.titles):
            found = samples(sheet, self.mapping, at)
            if title or found or self[f"key{at}"].value():
                yield column_letter(at), title, found, self[f"key{at}"], self[f"unit{at}"]

    def clean(self) -> None:
        seen: dict[str, int] = {}
        for at in range(len(self.mapping.keys)):
            column = self.columns.get(self.cleaned_data.get(f"key{at}", ""))
            unit = self.cleaned_data.get(f"unit{at}")
            if column and seen.setdefault(column.key, at) != at:
                message = gettext("Column %(column)s is already read as this.")
                self.add_error(f"key{at}", message % {"column": column_letter(seen[column.key])})
            if column and unit and not (column.kind in NUMERIC and factor(unit, column.unit)):
                self.add_error(f"unit{at}", gettext("This unit does not fit the column."))
        given = {*seen, *replace(self.given, site=self.cleaned_data.get("site", "")).for_every_row}
        missing = [
            each for each in self.columns.values() if each.required and each.key not in given
        ]
        if missing:
            names = gettext(", ").join(map(column_name, missing))
            self.add_error(None, gettext("Choose a column for: %(names)s") % {"names": names})

    def choices(self) -> Choices:
        values, places = self.cleaned_data, range(len(self.mapping.keys))
        keys, units = ([values[f"{name}{at}"] for at in places] for name in ("key", "unit"))
        mapping = replace(self.mapping, keys=keys, units=units, alike=values["alike"])
        return replace(self.given, mapping=mapping, site=values.get("site", ""))


class ChannelsForm(forms.Form):
    """The channels of one site. Those of a logger's other sites stay as they are."""

    site = forms.ChoiceField(label=_("Site"))

    def __init__(
        self, data: Any, units: dict[str, str], mapped: dict[str, Channel], sites: list[str]
    ) -> None:
        site = next((each.site for each in mapped.values()), "")
        super().__init__(data, initial={"site": site})
        self.units, self.mapped = units, mapped
        self.shown = {name: each for name, each in mapped.items() if each.site == site}
        self.fields["site"].choices = [*BLANK_CHOICE_DASH, *((each, each) for each in sites)]  # type: ignore[attr-defined]
        warm = [("", "—"), *((name, name) for name in units if factor(units[name], "℃"))]
        for at, name in enumerate(units):
            channel = self.shown.get(name, Channel(name, "", ""))
            self.fields[f"number{at}"] = forms.CharField(
                initial=channel.number,
                required=False,
                max_length=50,
                widget=forms.TextInput({"aria-label": f"{name} {gettext('Anchor number')}"}),
            )
            self.fields[f"temperature{at}"] = forms.ChoiceField(
                choices=warm,
                initial=channel.temperature,
                required=False,
                widget=forms.Select({"aria-label": f"{name} {gettext('Temperature channel')}"}),
            )

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """The channels whose unit allows a force, or a gauge's raw value."""
        for at, (name, unit) in enumerate(self.units.items()):
            if factor(unit, "kN") or raw_unit(name, unit):
                elsewhere = None if name in self.shown else self.mapped.get(name)
                yield name, unit, elsewhere, self[f"number{at}"], self[f"temperature{at}"]

    def choices(self) -> Choices:
        choices = Choices(site=self.cleaned_data["site"])
        for at, name in enumerate(self.units):
            if number := self.cleaned_data[f"number{at}"]:
                choices.temperatures[name] = self.cleaned_data[f"temperature{at}"]
            if number or name in self.shown:
                choices.channels[name] = number
        return choices
