from datetime import date

from anchors_mgmt.tables import ApproximateDate
from anchors_mgmt.tables.records import Entry, Source, read_records

from .helpers import ANCHORS, read


def record(force, unit="tf"):
    return {
        "site": Entry("桜沢"),
        "number": Entry("１－１", Source("表紙", 2, 1, "孔番")),
        "installed": Entry(ApproximateDate.of(date(2005, 1, 1), "year")),
        "業者": Entry("甲", Source("表紙", 3, 1)),
        "design_kn": Entry(force, Source("諸元", 9, 3, "Td"), unit),
    }


def test_gathered_cells_are_read_like_a_plain_row():
    table = read_records([record(10.0)], ANCHORS)
    (row,) = table.rows
    assert (row.values["number"], row.values["design_kn"]) == ("1-1", 98.0665)
    assert (row.values["installed"].precision, row.extra) == ("year", {"業者": "甲"})
    assert table.account.fate("諸元", 9, 3) == ("read", "design_kn")
    assert table.account.fate("表紙", 3, 1) == ("kept", "業者")
    assert table.account.fate("表紙", 4, 1) is None


def test_a_problem_names_the_cell_that_the_value_came_from():
    table = read_records([record("abc"), record(10.0)], ANCHORS)
    assert list(map(str, table.problems)) == [
        'sheet 諸元, row 9, column D (Td): "abc" is not a number'
    ]
    later = table.problem(table.rows[0], "number", "is unknown")
    assert (later.sheet, later.row, later.column) == ("表紙", 2, "B (孔番)")


def test_a_gathered_force_without_a_unit_is_pointed_out_once():
    table = read_records([record(10.0, ""), record(11.0, "")], ANCHORS)
    assert table.notes == ["Column D (Td) states no unit and was read as kN."]


def test_every_cell_of_a_plain_table_is_accounted_for():
    table = read("台帳\nsite,number,業者,残存率\nA,1,甲,90\n合計,1本,,\n")
    fates = [table.account.fate("", *at) for at in [(1, 0), (2, 0), (3, 1), (3, 2), (3, 3), (4, 1)]]
    uses = ["left_out", "header", "read", "kept", "left_out", "left_out"]
    assert [fate.use for fate in fates] == uses
    assert "is a total" in fates[-1].why
