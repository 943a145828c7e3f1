import json

import pytest

from tests.promises.surface import HERE, breaks, catalogue, openapi


@pytest.mark.parametrize("surface", [openapi, catalogue])
def test_nothing_that_a_release_offered_is_taken_away(surface):
    released = json.loads((HERE / f"{surface.__name__}.json").read_text())
    assert len(released) > 50
    assert breaks(released, surface()) == []


def thing(required=("a",), **properties):
    return {
        "properties": {"a": {"type": "number", "maximum": 9}} | properties,
        "required": list(required),
    }


@pytest.mark.parametrize(
    ("name", "new", "broken"),
    [
        ("XRequest", thing(b={"type": "string"}), []),
        ("XRequest", thing((), a={"type": "number"}), []),
        ("XRequest", thing("ab", b={"type": "string"}), ["/XRequest/b"]),
        ("XRequest", thing(a={"type": "number", "maximum": 8}), ["/XRequest/properties/a/maximum"]),
        ("X", thing("ab", b={"type": "string"}), []),
        ("X", thing(a={"type": "string"}), ["/X/properties/a/type"]),
        ("X", {"properties": {}}, ["/X/properties/a", "/X/a"]),
    ],
)
def test_adding_is_no_break_but_removing_or_demanding_is(name, new, broken):
    assert breaks({name: thing()}, {name: new}) == broken
