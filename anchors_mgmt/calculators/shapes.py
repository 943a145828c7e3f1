"""What a calculation's input looks like to a form, read from its declaration."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from calc_core.declaration import with_label
from calc_core.heads import Head
from calc_core.specs import Spec
from calc_core.text import Text

Kind = Literal["number", "whole", "flag", "text", "date", "choice", "spec", "head", "group", "rows"]

_KINDS: dict[Any, Kind] = {
    float: "number",
    int: "whole",
    bool: "flag",
    str: "text",
    date: "date",
    Head: "head",
}


@dataclass(frozen=True)
class Shape:
    kind: Kind
    name: str = ""
    label: Text = Text("", "")  # noqa: RUF009 (frozen)
    unit: str = ""
    is_required: bool = False
    # As JSON; None where there is none.
    default: Any = None
    choices: tuple[Any, ...] = ()
    table: tuple[tuple[Text, float], ...] = ()
    # A group's or a spec's fields, or the one shape of all rows.
    children: tuple["Shape", ...] = ()

    @property
    def is_plain(self) -> bool:
        return self.kind not in ("group", "rows", "spec")

    @property
    def columns(self) -> tuple["Shape", ...]:
        """Of rows."""
        row = self.children[0]
        return row.children if row.kind == "group" else (row,)


@cache
def shape_of(model: type[BaseModel]) -> Shape:
    fields = tuple(_field(name, info) for name, info in model.model_fields.items())
    return Shape("group", is_required=True, children=fields)


def _field(name: str, info: FieldInfo) -> Shape:
    labelled = with_label(info)
    extra: Any = labelled.json_schema_extra or {}
    default = None if info.is_required() else info.get_default(call_default_factory=True)
    shape = replace(
        _of_type(_bare(info.annotation)),
        name=name,
        label=Text(labelled.title or name, extra.get("title_ja", name)),
        unit=extra.get("unit", ""),
        is_required=info.is_required(),
        table=tuple((Text(row["en"], row["ja"]), row["value"]) for row in extra.get("table", ())),
    )
    if shape.kind == "rows" and shape.children[0].kind != "group":
        cell = replace(shape.children[0], label=shape.label, unit=shape.unit, table=shape.table)
        shape = replace(shape, children=(cell,))
    return _with_default(shape, _as_json(default))


def _bare(annotation: Any) -> Any:
    """The type without None and annotations; of a union, the first."""
    if get_origin(annotation) is Annotated:
        return _bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        members = [each for each in get_args(annotation) if each is not NoneType]
        if all(get_origin(each) is Literal for each in members):
            return Literal.__getitem__(tuple(members))
        return _bare(members[0])
    return annotation


def _of_type(annotation: Any) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return Shape("choice", choices=arguments)
    if origin in (list, tuple):
        row = replace(_of_type(_bare(arguments[0])), is_required=True)
        return Shape("rows", children=(row,))
    if annotation in _KINDS:
        return Shape(_KINDS[annotation])
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return replace(shape_of(annotation), kind="spec" if annotation is Spec else "group")
    raise TypeError(f"No form field for {annotation}")


def _with_default(shape: Shape, default: Any) -> Shape:
    """A group's default becomes the default of each of its fields."""
    if shape.kind != "group" or default is None:
        return replace(shape, default=default)
    children = (
        _with_default(replace(each, is_required=False), default[each.name])
        for each in shape.children
    )
    return replace(shape, default=default, children=tuple(children))


def _as_json(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_as_json(each) for each in value]
    return value.model_dump(mode="json") if isinstance(value, BaseModel) else value
