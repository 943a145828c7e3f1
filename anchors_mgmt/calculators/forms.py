"""A calculation's form. It only reads what is typed; the calculation judges it."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.calculators import rows
from anchors_mgmt.calculators.shapes import Shape, shape_of
from anchors_mgmt.calculators.typed import (
    MOST_ROWS,
    OTHER_MAKE,
    Reading,
    Texts,
    parse,
    row_count,
    text_of,
    texts_of,
    within,
)
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.tables.results import BadValue
from anchors_mgmt.ui.filters import local
from calc_core.declaration import Calculation, CalculationError
from calc_core.sheet import Result
from calc_core.specs import BOND_TYPES, Spec
from calc_core.text import fold

_MOST_COLUMNS = 6


@dataclass(frozen=True)
class Field:
    shape: Shape
    path: str
    # With those of its group and row.
    full_label: str
    text: str
    error: str
    is_required: bool
    options: list[tuple[str, str]] = field(default_factory=list)
    children: list["Field"] = field(default_factory=list)

    @property
    def placeholder(self) -> str:
        return text_of(self.shape.default)

    @property
    def is_date(self) -> bool:
        """A date picker would drop a pasted text that is no date."""
        return self.shape.kind == "date" and bool(re.fullmatch(r"(\d{4}-\d\d-\d\d)?", self.text))

    @property
    def is_table(self) -> bool:
        columns = self.shape.columns
        return len(columns) <= _MOST_COLUMNS and all(each.is_plain for each in columns)

    @property
    def cells(self) -> list["Field"]:
        return self.children if self.shape.kind == "group" else [self]

    @property
    def is_open(self) -> bool:
        """A group that may be left alone is folded until it holds something."""
        return self.shape.is_required or any(
            each.error or (each.text and each.shape.kind != "rows") for each in self.walk()
        )

    def walk(self) -> Iterator["Field"]:
        yield self
        for each in self.children:
            yield from each.walk()


class Problem(NamedTuple):
    path: str
    label: str
    cause: str
    is_blank: bool


class CalculationForm:
    def __init__(self, calculation: Calculation, actor: Actor, texts: Texts) -> None:
        self.calculation = calculation
        self.texts: Texts = dict(texts.items())
        self.shape = shape_of(calculation.input_type)
        self.makes = Makes(actor.organisation.pk)
        # Blank fields are marked only once the user asks for the result.
        self.marks_blanks = False

    @classmethod
    def of(cls, calculation: Calculation, actor: Actor, values: Mapping[str, Any]) -> Self:
        form = cls(calculation, actor, {})
        form.texts = dict(texts_of(form.shape, values, form.makes))
        return form

    def edit_rows(self, request: Texts) -> str:
        """Adds, removes or pastes rows as asked, before anything is read. Gives what went wrong."""
        if "_add" in request:
            self.texts = rows.with_row_added(self.texts, request["_add"])
        elif "_remove" in request:
            self.texts = rows.with_row_removed(self.texts, request["_remove"])
        elif "_paste" in request:
            target, cells = request["_paste"], request.get("_cells", "")
            pasted = rows.with_cells_pasted(self.shape, self.texts, target, cells, self._code_of)
            if pasted is None:
                message = _("Nothing was pasted: too many columns, or more than %(most)s rows.")
                return message % {"most": MOST_ROWS}
            self.texts = pasted
        return ""

    @property
    def values(self) -> dict[str, Any]:
        return self._reading.values

    @property
    def result(self) -> Result | None:
        return self._outcome[0]

    @cached_property
    def fields(self) -> list[Field]:
        return self._field(self.shape, "", "", is_needed=True).children

    @cached_property
    def problems(self) -> list[Problem]:
        fields = {each.path: each for top in self.fields for each in top.walk()}
        return [
            Problem(path, fields[path].full_label, cause, self._is_blank(fields[path].shape, path))
            if path in fields
            else Problem("", "", cause, is_blank=False)
            for path, cause in self._outcome[1].items()
        ]

    @cached_property
    def _reading(self) -> Reading:
        return Reading(self.shape, self.texts, self.makes)

    @cached_property
    def _outcome(self) -> tuple[Result | None, dict[str, str]]:
        """The result, or the causes by field path."""
        causes: dict[str, str] = {}
        try:
            result = self.calculation.run(self.values)
        except CalculationError as error:
            result = None
            for name, cause in error.problems:
                path, text = self._place(name, local(cause))
                causes[path] = f"{causes[path]} / {text}" if path in causes else text
        causes |= self._reading.unreadable
        return None if causes else result, causes

    def _place(self, name: str, cause: str) -> tuple[str, str]:
        """The field nearest to a refused input, and the cause as it reads there."""
        place, inner = re.sub(r"\[(\d+)\]", r".\1", name), ""
        while place not in self._reading.field_paths:
            place, _dot, inner = place.rpartition(".")
        labels = {each.name: each.label for each in shape_of(Spec).children}
        if place.endswith("spec") and inner in labels:
            cause = f"{local(labels[inner])}: {cause}"
        return self._reading.field_paths[place], cause

    def _is_blank(self, shape: Shape, path: str) -> bool:
        if shape.kind in ("rows", "group"):
            inner = (text for key, text in self.texts.items() if key.startswith(f"{path}."))
            return not any(text.strip() for text in inner)
        return not self.texts.get(path, "").strip()

    def _field(self, shape: Shape, path: str, label: str, is_needed: bool) -> Field:
        is_required = is_needed and shape.is_required
        text, children = self.texts.get(path, ""), []
        if shape.kind == "rows":
            for position in range(row_count(self.texts, path)):
                row_path, row_label = within(path, position), f"{label} {position + 1}"
                children.append(self._field(shape.children[0], row_path, row_label, is_required))
        else:
            for each in shape.children:
                name = f"{label}: {local(each.label)}" if label else local(each.label)
                is_inner_needed = is_required and shape.kind == "group"
                children.append(self._field(each, within(path, each.name), name, is_inner_needed))
        error = self._outcome[1].get(path, "")
        if error and not self.marks_blanks and self._is_blank(shape, path):
            error = ""
        if shape.kind in ("choice", "flag") and text == text_of(shape.default):
            text = ""
        options = self._options(shape, text)
        return Field(shape, path, label, text, error, is_required, options, children)

    def _names(self, shape: Shape) -> dict[str, str]:
        words = {**BOND_TYPES, **self.calculation.words}
        match shape.kind:
            case "flag":
                return {"true": _("Yes"), "false": _("No")}
            case "head":
                return {head.code: local(head.name) for head in self.makes.heads}
            case "spec":
                names = {name: name for name in self.makes.spec_names}
                return names | {OTHER_MAKE: _("Another make…")}
        codes = map(text_of, shape.choices)
        return {code: local(words[code]) if code in words else code for code in codes}

    def _options(self, shape: Shape, text: str) -> list[tuple[str, str]]:
        """The blank option stands for the default. A text that is no option is kept as one."""
        if not (names := self._names(shape)):
            return []
        default = text_of(shape.default) if shape.kind in ("choice", "flag") else ""
        blank = names.pop(default, "—")
        return list(({"": blank} | names | {text: names.get(text, text or blank)}).items())

    def _code_of(self, shape: Shape, text: str) -> str:
        """A pasted cell as its field holds it."""
        if shape.kind == "date":
            with suppress(BadValue):
                return parse(shape, text)
        named = (code for code, name in self._names(shape).items() if fold(name) == fold(text))
        return next(named, text)
