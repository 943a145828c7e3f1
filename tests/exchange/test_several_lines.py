"""Sheets that spread one anchor over several lines, or a header over a table's margins."""

import pytest

from tests.exchange import test_shapes
from tests.exchange.helpers import findings, forces, stored
from tests.exchange.test_awkward_shapes import refused
from tests.exchange.test_shapes import NEW, OLD, asked

load = test_shapes.load
GRID = f"残存引張力 {NEW}\n段/列|1|2\n"


@pytest.mark.parametrize(
    "sheet",
    [
        f"番号|項目|{OLD}|{NEW}\n1-1|残存引張力(kN)|430|580\n|外観|異常なし|異常なし",
        f"番号|区分|H25|R5\n|試験日|{OLD}|{NEW}\n1-1|リフトオフ荷重|430|580\n|残存率(%)|107|145",
        f"リフトオフ試験\n番号||{OLD}|{NEW}\n1-1|荷重(kN)|430|580\n〃|設計比(%)|107|145",
        f"残存引張力\n番号|{OLD}|{NEW}\n1-1|430|580\n|(107%)|(145%)",
        f"番号|調査日|項目|値|単位\n1-1|{OLD}|残存引張力|430|kN\n||キャップ|良好\n"
        f"|{NEW}|残存引張力|580|kN",
        f"番号|試験日|区分|残存引張力(kN)\n1-1|{OLD}|設計値|400\n1-1|{OLD}|実測|430\n"
        f"1-1|{NEW}|実測|580",
        f"アンカー番号|1-1\n年月日|種別|緊張力(kN)\n2010-03-18|定着時|460\n{OLD}|リフトオフ|430\n"
        f"{NEW}|リフトオフ|580",
        f"番号|試験日|キャップ\n|残存引張力|受圧板\n1-1|{OLD}|○\n|430|○\n1-1|{NEW}|○\n|580|○",
        f"番号|規格|残存引張力|\n||第1回|第2回\n1-1||430|580\n試験日||{OLD}|{NEW}",
        f"残存引張力\n番号|第1回|第2回\n試験日|{OLD}|{NEW}\n試験者|A社|B社\n1-1|430|580",
        f"番号|実施日|内容|測定値(kN)\n1-1|{OLD}|リフトオフ試験|430\n1-1|{NEW}|リフトオフ試験|580",
        "番号|残存引張力|\n|41555|45244\n1-1|430|580",
        f"アンカー番号|1-1\n項目|前回|今回\n試験日|{OLD}|{NEW}\n残存引張力(kN)|430|580",
        f"1-1|アンカー番号\n{OLD}|試験日|430|残存引張力\n1-1|アンカー番号\n{NEW}|試験日|580|残存引張力",
    ],
)
def test_only_the_forces_become_tests(estate, load, sheet):
    load(sheet)
    assert forces(estate) == [("1-1", OLD, 430), ("1-1", NEW, 580)]
    assert findings(estate) == {}


@pytest.mark.parametrize(
    "sheet",
    [
        GRID + "1段|1-2|1-1\n|580|430",
        GRID + "1段|430|580\n|107%|145%",
        f"{NEW} 調査\n段|項目|1列|2列\n1段|残存引張力|430|580\n|外観|○|○",
        f"残存引張力分布（単位：kN） {NEW}測定\n|1列|2列|3列\n1段|430|580|未",
        f"リフトオフ試験\n番号|実施日|緊張力(kN)\n1-1|{NEW}|430\n1-2|{NEW}|580",
        f"■試験|試験日|{NEW}\n番号|残存引張力|備考\n1-1|430\n1-2|580",
        f"段|No.|試験日|残存引張力\n1|1|{NEW}|430\n1|2|{NEW}|580\n2|1|{NEW}|-",
    ],
)
def test_each_force_finds_its_anchor(estate, load, sheet):
    load(sheet)
    assert forces(estate) == [("1-1", NEW, 430), ("1-2", NEW, 580)]


@pytest.mark.parametrize(
    ("sheet", "questions"),
    [
        ("残存引張力\n番号|H25|R5\n1-1|430|580\n1-1|107|145", [("second_lines", "Sheet0!4")]),
        (GRID + "1段|400|400\n|430|580", [("column", "#1"), ("column", "#2")]),
        (
            f"番号|試験日|区分|リフトオフ荷重\n1-1|{NEW}|再緊張前|200\n1-1|{NEW}|再緊張後|430",
            [("column", "リフトオフ荷重 再緊張後")],
        ),
    ],
)
def test_a_second_figure_for_one_survey_is_asked_about(load, sheet, questions):
    assert asked(load, sheet) == questions


@pytest.mark.parametrize(
    "sheet",
    [
        "荷重計(kN)\n|1-1|1-2\n2023-04-01|430\n2024-01-01|580",
        "荷重計計測結果\n番号|2023-04-01|2024-01-01\n1-1|430|580",
        "令和5年度 荷重計計測結果\n番号|4月|1月\n1-1|430|580",
    ],
)
def test_a_series_finds_its_dates(estate, load, sheet):
    load(sheet)
    readings = stored(estate, "loadcells", "number", "measured_at", "force_kn")
    assert sorted((number, at[:10], kn) for number, at, kn in readings) == [
        ("1-1", "2023-04-01", 430),
        ("1-1", "2024-01-01", 580),
    ]


def test_lines_whose_number_is_forgotten_are_refused(estate, load):
    lines = "|残存引張力|430\n|外観|○\n"
    assert set(refused(estate, f"番号|項目|{NEW}\n1-1{lines}{lines}")) == {5}


def test_days_take_their_year_from_the_title(estate, load):
    load("令和5年度 試験結果\n番号|試験日|残存引張力\n1-1|11/14|430\n1-2|2/14|580")
    assert forces(estate) == [("1-1", NEW, 430), ("1-2", "2024-02-14", 580)]
