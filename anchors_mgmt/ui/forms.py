"""Forms collect typed values; the write functions judge them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Model
from django.db.models.fields import BLANK_CHOICE_DASH
from django.forms.renderers import TemplatesSetting
from django.forms.utils import flatatt
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.refusal import Refusal

MOST_FAULTS_ABOVE = 8
_DASHES = BLANK_CHOICE_DASH[0][1]


class StyledField(forms.BoundField):
    def build_widget_attrs(
        self, attrs: dict[str, Any], widget: forms.Widget | None = None
    ) -> dict[str, Any]:
        widget = widget or self.field.widget
        attrs = super().build_widget_attrs(attrs, widget)
        if isinstance(widget, forms.CheckboxInput):
            style = "form-check-input"
        elif isinstance(widget, forms.RadioSelect):
            style = "choices"
        else:
            style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        return attrs | {"class": f"{style} is-invalid" if self.errors else style}

    def as_widget(
        self, widget: Any = None, attrs: Any = None, only_initial: bool = False
    ) -> SafeString:
        """Django renders each option through two templates, which is most of a list page's time."""
        select = self.field.widget
        is_plain = isinstance(select, forms.Select) and not select.allow_multiple_selected
        choices = list(select.choices) if is_plain and widget is None else []
        if not choices or any(isinstance(label, list | tuple) for _value, label in choices):
            return super().as_widget(widget, attrs, only_initial)
        own = {"name": self.html_name, "id": self.auto_id} | select.attrs
        chosen = select.format_value(self.value()) or [""]
        if choices[0][1] == _DASHES:
            choices[0] = "", _("Choose…") if self.field.required else _("Not specified")
        options = "".join(
            f'<option value="{escape(str(value))}"{" selected" * (str(value) in chosen)}>'
            f"{escape(str(label))}</option>"
            for value, label in choices
        )
        return format_html(
            "<select{}>{}</select>",
            flatatt(self.build_widget_attrs(own | (attrs or {}))),
            SafeString(options),
        )

    @property
    def is_wide(self) -> bool:
        return isinstance(self.field.widget, forms.Textarea | forms.RadioSelect)


class Renderer(TemplatesSetting):
    form_template_name = "ui/fields.html"
    field_template_name = "ui/field.html"
    bound_field_class = StyledField


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class SuggestingInput(forms.TextInput):
    """Free text with a list of suggestions."""

    template_name = "ui/suggesting_input.html"

    def __init__(self, suggestions: Iterable[str]) -> None:
        super().__init__()
        self.suggestions = list(suggestions)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, (attrs or {}) | {"list": f"{name}-suggestions"})
        return context | {"suggestions": self.suggestions}


def fields_of(model: type[Model], names: Iterable[str]) -> dict[str, forms.Field]:
    """Form fields for a model's fields, without a ModelForm's way of saving itself."""
    fields = forms.fields_for_model(model, fields=list(names))
    for field in fields.values():
        if isinstance(field, forms.DateField):
            field.widget = DayInput()
        elif isinstance(field.widget, forms.Textarea):
            field.widget.attrs["rows"] = 2
    return fields


def record_form(
    data: Any, model: type[Model], names: Sequence[str], record: Model | None = None
) -> forms.Form:
    """A form of these fields. It carries the record's version, so that a stale edit is seen."""
    form = forms.Form(data, initial=forms.model_to_dict(record, names) if record else None)
    form.fields.update(fields_of(model, names))
    if version := getattr(record, "version", None):
        form.fields["version"] = forms.IntegerField(widget=forms.HiddenInput, initial=version)
    return form


def name_blank(form: forms.BaseForm, name: str, label: StrOrPromise) -> None:
    """Says what choosing nothing means."""
    field: Any = form.fields[name]
    field.choices = [(value, text if value else label) for value, text in field.choices]


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def show_refusal(form: forms.BaseForm, refusal: Refusal) -> None:
    above = []
    for field, message in dict.fromkeys((each.field, str(each.message)) for each in refusal.faults):
        if field in form.fields and not form[str(field)].is_hidden:
            form.add_error(field, message)
        else:
            above.append(message)
    # A grid that clashes has a fault for each of its anchors.
    if more := len(above[MOST_FAULTS_ABOVE:]):
        above[MOST_FAULTS_ABOVE:] = [_("More errors: %(count)s.") % {"count": more}]
    for message in above:
        form.add_error(None, message)


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[[dict[str, Any]], str],
    title: StrOrPromise,
    template: str = "ui/form_page.html",
    **context: Any,
) -> HttpResponse:
    """Shows `form` until `save` takes its values; `save` gives the URL to go on to."""
    if form.is_valid():
        try:
            return redirect(save(form.cleaned_data))
        except Refusal as refusal:
            show_refusal(form, refusal)
    return render(request, template, {"form": form, "title": title, **context})


@contextmanager
def reporting(request: HttpRequest, success: StrOrPromise) -> Iterator[None]:
    """For a button without a form: the next page says how the write went."""
    try:
        yield
    except Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, str(success))
