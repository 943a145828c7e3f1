"""The Python names and routes that a release offered, and which of them are gone.

In a checkout of a release, `python -m tests.promises.names` writes its snapshot into `released/`.
"""

import ast
import inspect
import json
import os
import re
import tomllib
from importlib import import_module
from pathlib import Path

RELEASED = Path(__file__).parent / "released"
PACKAGES = ("calc_core", "anchors_mgmt", "inspections", "lcc")
# Settings that a framework reads off a class, and no caller does.
_NOT_CALLED = ("Meta", "Media")


def routes(patterns=None, prefix=""):
    """Each address, with `<>` for an argument, and its name."""
    from django.urls import URLResolver, get_resolver

    for each in get_resolver().url_patterns if patterns is None else patterns:
        address = prefix + re.sub(r"\(\?P<\w+>[^)]*\)|<[^>]*>", "<>", str(each.pattern)).strip("^$")
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, address)
        else:
            yield f"{address} {each.name}"


def names(root):
    """By module: `name`, `Class.member` and `function(a, b=, *, c)`."""
    found = {}
    for path in sorted(each for name in PACKAGES for each in (root / name).rglob("*.py")):
        parts = path.relative_to(root).with_suffix("").parts
        if "migrations" not in parts:
            body = ast.parse(path.read_text()).body
            offered = {*_defined(body), *_passed_on(body, path.stem == "__init__")}
            found[".".join(parts).removesuffix(".__init__")] = sorted(offered)
    return found


def _is_public(name):
    return not name.startswith("_") and name not in _NOT_CALLED


def _defined(body, owner=""):
    for node in body:
        if isinstance(node, ast.FunctionDef) and _is_public(node.name):
            yield f"{owner}{node.name}{_parameters(node, bool(owner))}"
        elif isinstance(node, ast.ClassDef) and _is_public(node.name):
            yield owner + node.name
            yield from _defined(node.body, f"{owner}{node.name}.")
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            for each in (inner for target in targets for inner in ast.walk(target)):
                is_named = isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)
                if is_named and _is_public(each.id):
                    yield owner + each.id


def _passed_on(body, is_package):
    """What a package imports from its own modules."""
    for node in body if is_package else ():
        if isinstance(node, ast.ImportFrom) and node.module.startswith(PACKAGES):
            yield from (each.asname or each.name for each in node.names)


def _parameters(node, is_method):
    """Nothing where a decorator may change them, or where their names are not the caller's."""
    if node.decorator_list or node.args.posonlyargs:
        return ""
    given = node.args
    first_default = len(given.args) - len(given.defaults)
    listed = [each.arg + "=" * (at >= first_default) for at, each in enumerate(given.args)]
    named = zip(given.kwonlyargs, given.kw_defaults, strict=True)
    by_name = [each.arg + "=" * (default is not None) for each, default in named]
    return f"({', '.join(listed[is_method:] + ['*'] * bool(by_name) + by_name)})"


def is_offered(module, entry):
    """Whether the name is still there, and takes every call that it took."""
    path, bracket, parameters = entry.rstrip(")").partition("(")
    *owners, name = path.split(".")
    try:
        owner = import_module(module)
        for each in owners:
            owner = getattr(owner, each)
    except (ImportError, AttributeError):
        return False
    if not hasattr(owner, name):
        return name in _fields(owner)
    return not bracket or _takes(getattr(owner, name), parameters, bool(owners))


def _fields(owner):
    """Dataclasses, pydantic, forms, serializers and abstract models keep theirs off the class."""
    places = ("__annotations__", "base_fields", "base_filters", "_declared_fields")
    classes = getattr(owner, "__mro__", ())
    kept = (name for each in classes for place in places for name in vars(each).get(place, ()))
    return {*kept, *dir(owner)}


def _takes(function, parameters, is_method):
    listed = parameters.split(", ") if parameters else []
    positional = [each.rstrip("=") for each in listed[: [*listed, "*"].index("*")]]
    signature, own = inspect.signature(function), [None] * is_method
    every = {each.rstrip("="): None for each in listed if each != "*"}
    try:
        signature.bind(*own, **every)
        signature.bind(*own, **{name: None for name in every if name in listed})
        in_order = signature.bind_partial(*own, *positional).arguments
    except TypeError:
        return False
    return all(in_order.get(name, name) == name for name in positional)


if __name__ == "__main__":
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    root = Path(__file__).parents[2]
    version = tomllib.loads((root / "pyproject.toml").read_text())["project"]["version"]
    snapshot = {"routes": sorted(routes()), **names(root)}
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in snapshot.items())
    RELEASED.mkdir(exist_ok=True)
    (RELEASED / f"{version}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
