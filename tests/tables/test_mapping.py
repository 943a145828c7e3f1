from dataclasses import replace

import pytest

from anchors_mgmt.tables import UnreadableFile, load_sheets, select, select_as
from anchors_mgmt.tables.mapping import likeliest

from .helpers import ANCHORS, SAMPLES, values


def mapped(text, keys):
    sheets = load_sheets(text.encode(), ANCHORS)
    return select_as(sheets, ANCHORS, replace(likeliest(sheets, ANCHORS), keys=keys))


@pytest.mark.parametrize(
    "name", ["anchors.csv", "messy/ledger_cp932.csv", "messy/ledger_merged.xlsx"]
)
def test_a_proposal_that_is_accepted_or_remembered_reads_the_same(name):
    sheets = load_sheets((SAMPLES / name).read_bytes(), ANCHORS)
    found = select(sheets, ANCHORS)
    assert select_as(sheets, ANCHORS, found.mapping).read().rows == found.read().rows
    assert select(sheets, ANCHORS, [found.mapping]).read().rows == found.read().rows


@pytest.mark.parametrize(
    ("title", "force"),
    [("緊張(tf)", 98.0665), ("緊張 tf", 98.0665), ("緊張 T", 10), ("Weight", 10), ("緊張", 10)],
)
def test_a_new_name_keeps_the_unit_of_its_header(title, force):
    selection = mapped(f"a,b,{title}\nA,1,10", ["site", "number", "design_kn"])
    assert values(selection.read(), "design_kn") == [force]


def test_a_new_name_in_a_unit_that_does_not_fit_is_refused():
    with pytest.raises(UnreadableFile, match="cannot be converted to kN"):
        mapped("a,b,c(mm)\nA,1,10", ["site", "number", "design_kn"]).read()


def test_a_mapping_is_not_recalled_for_another_header():
    remembered = mapped("site,number,備考\nA,1,X", ["site", "number", "spec"]).mapping
    sheets = load_sheets("site,number,備考,段\nA,1,X,1".encode(), ANCHORS)
    assert values(select(sheets, ANCHORS, [remembered]).read(), "remarks") == ["X"]
