import json

import pytest

from anchors_mgmt.tables.sheets import Padded, Style, Survey, cell_text
from tests.promises.names import RELEASED, is_offered, routes


@pytest.mark.parametrize("snapshot", sorted(RELEASED.iterdir()), ids=lambda path: path.stem)
def test_every_released_name_and_route_is_still_there(snapshot):
    modules = json.loads(snapshot.read_text())
    assert set(modules.pop("routes")) - set(routes()) == set()
    assert len(modules) > 300
    entries = ((module, entry) for module in modules for entry in modules[module] or ["__name__"])
    assert [each for each in entries if not is_offered(*each)] == []


def test_release_1s_views_of_a_sheet_still_work():
    survey = Survey(
        styled=[(0, 1, Style("000")), (2, 3, Style(quoted=True)), (4, 5, Style("0 tf"))]
    )
    assert (survey.padded, survey.quoted) == ({(0, 1): 3}, [(2, 3)])
    seven = Padded(7)
    seven.digits = 3
    assert (cell_text(seven), seven.digits) == ("007", 3)


class Sample:
    size: int

    def move(self, here, there=0, *, fast=False): ...


@pytest.mark.parametrize(
    ("entry", "is_kept"),
    [
        ("Sample.size", True),
        ("Sample.move(here)", True),
        ("Sample.move(here, there, *, fast=)", True),
        ("Sample.weight", False),
        ("Gone.size", False),
        ("Sample.move()", False),
        ("Sample.move(here=)", False),
        ("Sample.move(place)", False),
        ("Sample.move(there, here)", False),
        ("Sample.move(here, there, fast)", False),
    ],
)
def test_adding_is_no_break_but_removing_renaming_or_demanding_is(entry, is_kept):
    assert is_offered(__name__, entry) == is_kept
