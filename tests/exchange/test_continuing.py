"""Cells that lean on others: repeats, percentages, rows that go on, panels side by side."""

import pytest

from tests.exchange import test_shapes
from tests.exchange.helpers import findings, forces, said, stored
from tests.exchange.test_awkward_shapes import refused
from tests.exchange.test_shapes import NEW, OLD, SEEN, asked

load = test_shapes.load


@pytest.mark.parametrize("again", ["同左", "変化なし", "前回同様"])
@pytest.mark.parametrize(
    "sheet",
    [
        f"番号|{OLD} キャップ|{NEW} キャップ\n1-1|異常なし|X\n1-2|破損|X",
        f"番号|前回キャップ|点検日|キャップ\n1-1|異常なし|{NEW}|X\n1-2|破損|{NEW}|X",
        f"番号|点検日|部位|状態\n1-1|{NEW}|キャップ|X\n1-2|{OLD}|キャップ|破損\n"
        f"1-1|{OLD}|キャップ|異常なし\n1-2|{NEW}|キャップ|X",
    ],
)
def test_as_before_repeats_the_earlier_answer(estate, load, sheet, again):
    load(sheet.replace("X", again))
    found = stored(estate, "findings", "inspected_on", "number", "finding")
    assert sorted(one[1:] for one in found if one[0] == NEW) == [("1-1", "none"), ("1-2", "broken")]


def test_with_no_earlier_answer_it_is_reviewed(estate, load):
    load(SEEN.format("キャップ", "前回同様", "良"))
    assert findings(estate) == {"1-1": {"cap:unclassified"}}


@pytest.mark.parametrize(
    ("header", "cell"),
    [("残存率(%)", "40"), ("対設計比", "0.4"), ("残存率", "40%"), ("低下率(%)", "60")],
)
def test_a_force_given_only_as_a_percentage_is_asked_about(estate, load, header, cell):
    sheet = f"番号|設計荷重(kN)|定着時緊張力(kN)|試験日|{header}\n1-1|400|300|{NEW}|{cell}"
    assert asked(load, sheet) == [("column", header)]
    report = load(sheet, columns={header: "percent_of_lockoff"})
    assert "as you chose" not in said(report)
    load(sheet.replace("1-1|", "1-2|"), columns={header: "percent_of_design"})
    assert forces(estate) == [("1-1", NEW, 120), ("1-2", NEW, 160)]


def test_a_percentage_gives_way_to_the_force_in_its_row(estate, load):
    sheet = f"番号|設計荷重|試験日|残存引張力(kN)|残存率(%)\n1-1|400|{NEW}|381|95\n1-2|400|{NEW}||"
    load(f"{sheet}0")
    assert asked(load, f"{sheet}50") == [("column", "残存率(%)")]
    load(f"{sheet}50", columns={"残存率(%)": "percent_of_design"})
    assert forces(estate) == [("1-1", NEW, 381), ("1-2", NEW, 200)]


def test_a_row_that_starts_with_a_mark_is_no_legend(estate, load):
    load(f"支圧板|キャップ|点検日|番号\n○|○|{NEW}|1-1\n○|破損|{NEW}|1-2")
    assert findings(estate) == {"1-2": {"cap:broken"}}


def test_a_load_beside_no_lift_off_is_the_highest(estate, load):
    load("試験日 2023年11月14日\n番号|リフトオフの有無|残存引張力|荷重-変位曲線\n1-1|無|540|直線")
    keys = "tested_on", "outcome", "highest_load_kn"
    assert stored(estate, "liftoffs", *keys) == [(NEW, "not_lifted", 540)]


@pytest.mark.parametrize(
    "sheet",
    [
        "点検項目|1-1|1-2\nキャップに破損はないか|OK|NG",
        "桜のり面 変状展開図\n段/列|1|2\n1段|○|壊\n\n記号|意味\n○|異常なし\n壊|キャップ破損",
        "番号|変状の有無|変状箇所|変状の内容\n1-1|無\n1-2|有|キャップ|破損",
    ],
)
def test_questions_letters_and_places_of_defects(estate, load, sheet):
    load(sheet, date=NEW)
    assert findings(estate) == {"1-2": {"cap:broken"}}


def test_a_tapped_ring_and_the_kind_of_a_head(estate, load):
    load(SEEN.format("頭部保護|打音", "コンクリート|清音", "鋼製キャップ|濁音"))
    assert findings(estate) == {"1-2": {"anchor:damaged"}}


def test_options_with_none_chosen_are_reviewed_and_are_no_defect(estate, load):
    load(SEEN.format("支圧板の腐食", "有・無", "無"))
    assert findings(estate) == {"1-1": {"plate:unclassified"}}


def test_a_row_with_no_number_adds_a_finding_to_the_anchor_above(estate, load):
    load(f"番号|点検日|部位|状態\n1-1|{NEW}|キャップ|破損\n||支圧板|緩み\n1-2|{NEW}||異常なし")
    assert findings(estate) == {"1-1": {"cap:broken", "plate:loose"}}


@pytest.mark.parametrize("number", ["", "1-1"])
def test_an_anchor_may_have_a_row_for_each_survey(estate, load, number):
    load(f"番号|設計荷重|試験日|残存引張力\n1-1|400|{OLD}|430\n{number}||{NEW}|580")
    assert forces(estate) == [("1-1", OLD, 430), ("1-1", NEW, 580)]


@pytest.mark.parametrize("day", ["", NEW, "2023-11-15"])
def test_a_second_force_of_one_survey_has_lost_its_number(estate, load, day):
    assert 3 in refused(estate, f"番号|試験日|残存引張力\n1-1|{NEW}|430\n|{day}|580")


@pytest.mark.parametrize(
    "sheet",
    [
        f"番号|残存引張力\n【{OLD} 調査】\n1-1|430\n1-2|1\n【{NEW} 調査】\n1-1|580\n1-2|1",
        f"番号|残存引張力\n{OLD}\n1-1|430\n1-2|1\n{NEW}\n1-1|580\n1-2|1",
        f"{OLD}調査\n番号|残存引張力\n1-1|430\n1-2|1\n\n■{NEW}\n番号|残存引張力\n1-1|580",
        f"残存引張力分布図\n{OLD}調査||||{NEW}調査\n段/列|1|2||段/列|1|2\n1|430|||1|580",
        f"番号|1-1||番号|1-1\n試験日|{OLD}||試験日|{NEW}\n残存引張力|430||残存引張力|580",
    ],
)
def test_surveys_under_headings_or_side_by_side_keep_their_dates(estate, load, sheet):
    assert "skipped" not in said(load(sheet))
    assert forces(estate)[:2] == [("1-1", OLD, 430), ("1-1", NEW, 580)]
