"""A form in groups, whose fields are named by the dotted path of the value that they give."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from django import forms
from django.http import HttpRequest, HttpResponse
from django_stubs_ext import StrOrPromise
from pydantic import BaseModel

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.ui.forms import form_page
from lcc.paths import nested
from lcc.rate_names import label_of


@dataclass
class Group:
    title: StrOrPromise
    note: StrOrPromise = ""
    fields: list[forms.BoundField] = field(default_factory=list)
    # A table of fields: its headings, and each row's name and fields.
    columns: Sequence[StrOrPromise] = ()
    rows: list[tuple[str, list[forms.BoundField]]] = field(default_factory=list)
    is_folded: bool = False

    @property
    def is_open(self) -> bool:
        every = [*self.fields, *(each for _name, row in self.rows for each in row)]
        return not self.is_folded or any(each.errors for each in every)


class Percent(forms.FloatField):
    """Typed as a percentage, held as a fraction."""

    def clean(self, value: Any) -> float | None:
        percent = super().clean(value)
        return None if percent is None else round(percent / 100, 12)

    def prepare_value(self, value: Any) -> Any:
        return f"{value * 100:.10g}" if isinstance(value, int | float) else value


class Figure(forms.FloatField):
    def prepare_value(self, value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value


def field_for(model: type[BaseModel], name: str, **options: Any) -> forms.Field:
    """Only reads the type. The calculation judges the value."""
    annotation = model.model_fields[name].annotation
    types = get_args(annotation) or (annotation,)
    options.setdefault("required", type(None) not in types and bool not in types)
    options["label"] = label_of(model, name)
    if bool in types:
        return forms.BooleanField(**options)
    return forms.IntegerField(**options) if int in types else Figure(**options)


class GroupedForm(forms.Form):
    def __init__(self, data: Any, initial: Mapping[str, Any]) -> None:
        super().__init__(data, initial=dict(initial))
        self.groups: list[Group] = []

    def add(self, path: str, new: forms.Field) -> forms.BoundField:
        self.fields[path] = new
        return self[path]

    def add_all(
        self, prefix: str, model: type[BaseModel], names: Iterable[str], **options: Any
    ) -> list[forms.BoundField]:
        return [self.add(f"{prefix}.{name}", field_for(model, name, **options)) for name in names]

    def add_row(self, group: Group, name: str, cells: list[forms.BoundField]) -> None:
        for each in cells:
            each.field.widget.attrs["aria-label"] = f"{name}: {each.label}"
        group.columns = [each.label for each in cells]
        group.rows.append((name, cells))

    def values(self) -> dict[str, Any]:
        return nested(self.cleaned_data)

    def field_at(self, path: str) -> str | None:
        """The field that a fault's path names, or else the first one under it."""
        return next((name for name in self.fields if f"{name}.".startswith(f"{path}.")), None)


def grouped_form_page(
    request: HttpRequest,
    form: GroupedForm,
    save: Callable[[dict[str, Any]], Any],
    title: StrOrPromise,
    **context: Any,
) -> HttpResponse:
    def saved_at(_cleaned: dict[str, Any]) -> str:
        try:
            return save(form.values()).get_absolute_url()
        except Refusal as refusal:
            placed = (
                replace(each, field=form.field_at(each.field or "")) for each in refusal.faults
            )
            raise Refusal(*placed) from None

    return form_page(request, form, saved_at, title, "lcc/form.html", **context)
