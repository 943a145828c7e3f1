"""What programs rely on, and what would break them.

`python -m tests.promises.surface` writes the snapshots again. Do that to add, never to get a
breaking change past the test.
"""

import json
import os
from pathlib import Path

HERE = Path(__file__).parent

_WORDING = {
    "description",
    "summary",
    "title",
    "title_ja",
    "table",
    "example",
    "examples",
    "tags",
    "security",
    "x-spec-enum-id",
}
# Django takes an integer's range from the database, so these differ between the two.
_OF_THE_DATABASE = ("int64", *(each for bits in (15, 31, 63) for each in (2**bits - 1, -(2**bits))))
_CHOICES = ("anyOf", "oneOf", "enum")
_LOWER, _UPPER = (
    ("minimum", "exclusiveMinimum", "minItems"),
    ("maximum", "exclusiveMaximum", "maxItems", "maxLength"),
)


def without_wording(schema, are_names=False):
    if isinstance(schema, list):
        return [without_wording(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    if isinstance(schema.get("parameters"), list):
        schema = schema | {"parameters": {each["name"]: each for each in schema["parameters"]}}
    return {
        key: without_wording(value, key in ("properties", "parameters") and not are_names)
        for key, value in schema.items()
        if are_names or (key not in _WORDING and value not in _OF_THE_DATABASE)
    }


def openapi():
    from drf_spectacular.generators import SchemaGenerator

    schema = json.loads(json.dumps(SchemaGenerator().get_schema(public=True), default=str))
    return without_wording(schema["paths"] | schema["components"]["schemas"])


def catalogue():
    from calc_core import CATALOGUE

    shared = (
        "Caution",
        "Check",
        "Circle",
        "Drawing",
        "Head",
        "Label",
        "Path",
        "Spec",
        "Step",
        "Text",
    )
    surface = {}
    for name, each in CATALOGUE.items():
        for side, model in (("Request", each.input_type), ("Result", each.result_type)):
            schema = model.model_json_schema()
            for part, definition in schema.pop("$defs", {}).items():
                surface[part if part in shared else f"{name} {part} {side}"] = definition
            surface[f"{name} {side}"] = schema
    return without_wording(surface)


def breaks(old, new, path="", is_input=False):
    """Each place where `new` takes away from `old`, or asks more of its callers."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return [] if old == new else [path]
    found = []
    for key, value in old.items():
        if key in _CHOICES:
            found += [
                f"{path}/{key}"
                for each in value
                if all(breaks(each, other, "", is_input) for other in new.get(key, ()))
            ]
        elif key not in (*_LOWER, *_UPPER, "required") or isinstance(value, dict):
            is_below_input = (
                is_input
                or key in ("parameters", "requestBody")
                or key.endswith(("Request", "Input"))
            )
            found += breaks(value, new.get(key), f"{path}/{key}", is_below_input)
    return found + _stricter(old, new, path, is_input)


def _stricter(old, new, path, is_input):
    was, now = old.get("required") or [], new.get("required") or []
    if not is_input:
        return (
            [f"{path}/{each}" for each in was if each not in now] if isinstance(was, list) else []
        )
    asked = [f"{path}/required"] if now is True and was is not True else []
    asked += [f"{path}/{each}" for each in now if each not in was] if isinstance(now, list) else []
    asked += [
        f"{path}/{key}" for key in _LOWER if key in new and new[key] > old.get(key, float("-inf"))
    ]
    return asked + [
        f"{path}/{key}" for key in _UPPER if key in new and new[key] < old.get(key, float("inf"))
    ]


def write(name, surface):
    lines = (
        f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in sorted(surface.items())
    )
    (HERE / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    for each in (openapi, catalogue):
        write(each.__name__, each())
