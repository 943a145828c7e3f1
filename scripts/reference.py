"""Writes docs/calculation-reference.md from the catalogue: `python scripts/reference.py`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from calc_core.catalogue import GROUPS
from calc_core.declaration import Calculation
from calc_core.sheet import Result
from calc_core.sources import PUBLISHED_EXAMPLES

PAGE = Path(__file__).resolve().parent.parent / "docs" / "calculation-reference.md"

INTRODUCTION = """# Calculation reference

Generated from the catalogue by `scripts/reference.py`. [Calculations](calculations.md) explains
specs, head grades and what every result carries; [errata](errata.md) lists where we part from a
source. `rows[].x` is the key `x` of each item in the list `rows`. A default of `null` means that
the input may be left out.
"""

Schema = dict[str, Any]

_LIMITS = {"exclusiveMinimum": ">", "minimum": "≥", "exclusiveMaximum": "<", "maximum": "≤"}
# Described once, in calculations.md.
_NAMED = {"Spec": "spec", "Head": "head grade", "Text": "text in both languages"}


def reference() -> str:
    lines = [INTRODUCTION]
    for title, calculations in GROUPS:
        names = ", ".join(f"[`{each.name}`](#{each.name})" for each in calculations)
        lines.append(f"- **{title.en}**: {names}")
    for title, calculations in GROUPS:
        lines += ["", f"## {title.en}"]
        for calculation in calculations:
            lines += _section(calculation)
    return "\n".join(lines) + "\n"


def _section(calculation: Calculation) -> Iterator[str]:
    published = PUBLISHED_EXAMPLES.get(calculation.name)
    yield f"\n### {calculation.name}\n"
    yield f"{calculation.title.en} ({calculation.title.ja}). {calculation.clause}."
    yield f"Its example is {f'from {published}' if published else 'made up'}.\n"
    yield "| Input | Meaning | Unit | Takes | Default |\n|---|---|---|---|---|"
    for name, field in _fields(calculation.input_type.model_json_schema()):
        default = f"`{json.dumps(field['default'])}`" if "default" in field else "required"
        is_group = isinstance(field.get("default"), dict)
        yield _row(name, field, _kind(field), "as below" if is_group else default)
    yield "\n| Output | Meaning | Unit | Is |\n|---|---|---|---|"
    for name, field in _fields(calculation.result_type.model_json_schema()):
        if name.partition("[")[0] not in Result.model_fields:
            has_null = {"type": "null"} in field.get("anyOf", ())
            yield _row(name, field, _kind(field) + " or null" * has_null)


def _fields(
    schema: Schema, definitions: Schema | None = None, prefix: str = ""
) -> Iterator[tuple[str, Schema]]:
    definitions = definitions or schema.get("$defs", {})
    for name, field in schema["properties"].items():
        is_optional = name not in schema.get("required", ())
        inner, path = _bare(field), prefix + name
        yield path, ({"default": None} if is_optional else {}) | inner | field
        while "items" in inner:
            inner, path = _bare(inner["items"]), path + "[]"
        if (target := _target(inner)) and target not in _NAMED:
            yield from _fields(definitions[target], definitions, path + ".")


def _bare(field: Schema) -> Schema:
    """Of a union, the object if there is one, else the first."""
    if members := field.get("anyOf"):
        return _bare(next((each for each in members if "$ref" in each), members[0]))
    return field


def _target(field: Schema) -> str:
    return field.get("$ref", "").rpartition("/")[2]


def _kind(field: Schema) -> str:
    field = _bare(field)
    if target := _target(field):
        return _NAMED.get(target, "object")
    if "enum" in field:
        return ", ".join(f"`{each}`" for each in field["enum"])
    if "items" in field:
        return f"list ({_kind(field['items'])})"
    limits = [f"{sign} {field[key]:g}" for key, sign in _LIMITS.items() if key in field]
    return f"{field.get('format') or field.get('type', 'any')} {', '.join(limits)}".strip()


def _row(name: str, field: Schema, *rest: str) -> str:
    cells = (f"`{name}`", field.get("title", ""), field.get("unit", ""), *rest)
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
