"""Files in which every column would pass by itself, but the whole says something else."""

import pytest

from anchors_mgmt.refusal import Refusal
from tests.exchange import test_shapes
from tests.exchange.helpers import findings, forces, said, stored
from tests.exchange.test_awkward_shapes import refused
from tests.exchange.test_shaped_cases import case
from tests.exchange.test_shapes import NEW, OLD, SEEN, asked, book

load = test_shapes.load
CARD = f"アンカー番号|1-2\n点検日|{NEW}\n"
LEGEND = "a：変状なし b：軽微な変状 c：著しい変状"
LEDGER = f"番号|設計アンカー力(kN)|試験日|残存引張力(kN)|{{}}\n1-1|400|{NEW}|440|{{}}"
LEDGER += f"\n1-2|400|{NEW}|440|{{}}"


def conditions(estate):
    return [
        condition for _number, condition in sorted(stored(estate, "anchors", "number", "condition"))
    ]


@pytest.mark.parametrize(
    "sheet",
    [
        SEEN.format("キャップ|判定", "○|Ⅱ", "○|Ⅲ"),
        SEEN.format("キャップ|対策", "○|不要", "○|アンカー更新"),
        SEEN.format("キャップ|前回判定|今回判定", "○|C|A", "○|A|C"),
        SEEN.format("キャップ|判定", "○|C", "○|A") + "\nA：緊急対策が必要 B：経過観察 C：問題なし",
        SEEN.format("キャップ|判定", "○|Ⅲ", "○|Ⅰ") + "\nⅠ：問題あり Ⅱ：軽微な変状 Ⅲ：問題なし",
        f"点検日|{NEW}\n番号|規格|キャップ|湧水\n1-1|EHD5-4H|a|無\n1-2|EHD5-4H|c|無\n{LEGEND}",
        LEDGER.format("総合評価", "B", "D"),
        LEDGER.format("今後の対応", "-", "更新"),
        LEDGER.format("現況", "", "頭が出ている"),
        LEDGER.format("備考", "", "").removesuffix("440|") + "(440)\n※( )はリフトオフ未確認",
    ],
)
def test_an_anchor_that_its_file_doubts_is_not_sound(estate, load, sheet):
    load(sheet)
    assert conditions(estate) == ["sound", "monitor"]
    assert not load(sheet).changes_anything


def test_a_poor_grade_adds_nothing_where_a_record_explains_it_or_is_later(estate, load):
    load(f"番号|試験日|残存引張力|判定\n1-1|{OLD}|440|D\n1-1|{NEW}|440|A\n1-2|{NEW}|580|E")
    assert (conditions(estate), findings(estate)) == (["sound", "urgent"], {})


def test_a_box_of_remarks_under_its_label_is_assessed(estate, load):
    load(CARD + "キャップ|異常なし\n所見\n天候は晴れ。\nヘッドがぐらぐらする。")
    assert conditions(estate)[1] == "monitor"


@pytest.mark.parametrize(("share", "is_told"), [(114, False), (116, True), ("1.45", True)])
def test_a_force_is_held_against_its_percentage(load, share, is_told):
    report = load(LEDGER.format("残存率", 110, share))  # 440 kN is 110% of 400
    assert ("check them: 1-2" in said(report)) is is_told


@pytest.mark.parametrize(("day", "is_told"), [("2023-11-27", True), ("2023-11-28", False)])
def test_two_forces_in_one_survey_are_pointed_out(load, day, is_told):
    report = load(f"番号|試験日|残存引張力\n1-1|{NEW}|430\n1-1|{day}|580")
    assert ("two different forces" in said(report)) is is_told


@pytest.mark.parametrize(
    "sheet",
    [
        SEEN.format("キャップ破損|飛び出し", "いいえ|いいえ", "はい|いいえ"),
        SEEN.format("キャップに破損はないか|受圧板は健全か", "はい|はい", "いいえ|はい"),
        SEEN.format("キャップ破損|飛び出し", "FALSE|FALSE", "TRUE|FALSE"),
        CARD + "点検項目|はい|いいえ\nキャップに破損がある|○|\n頭部が飛び出している||○",
        CARD + "部位|点検項目|有|無\n頭部キャップ|破損|○\n受圧板|ひび割れ||○",
    ],
)
def test_yes_and_no_answer_what_was_asked(estate, load, sheet):
    load(sheet)
    assert findings(estate) == {"1-2": {"cap:broken"}}


@pytest.mark.parametrize(
    ("sheet", "question"),
    [
        (SEEN.format("破損はないか", "いいえ", "いいえ"), ("column", "破損はないか")),
        (SEEN.format("部位|程度", "キャップ|大", "受圧板|小"), ("column", "程度")),
        (f"荷重計 変化量(kN)\n計測日|1-1\n{OLD}|0\n{NEW}|160", ("column", "1-1")),
        (f"荷重計 設計荷重比(%)\n計測日|1-1\n{OLD}|100\n{NEW}|140", ("column", "1-1")),
        (SEEN.format("より線1本当り残存引張力", 145, 110), ("column", "より線1本当り残存引張力")),
        (f"番号|実施日|緊張力(kN)\n1-1|{NEW}|430\n1-2|{NEW}|580", ("column", "緊張力(kN)")),
        (f"番号|規格|型\n1-1|EHD5-4H|a\n1-2|EHD5-4H|c\n{LEGEND}", ("column", "型")),
        ("番号|規格|キャップ\n1-1|EHD5-4H|a\n1-2|EHD5-4H|c", ("column", "キャップ")),
        (LEDGER.format("より線本数(健全)", 4, 3), ("column", "より線本数(健全)")),
        (LEDGER.format("破断本数", 0, 2), ("column", "破断本数")),
        (LEDGER.format("防錆油充填率(%)", 100, 10), ("column", "防錆油充填率(%)")),
        (
            "損傷アンカー|1-2（頭部飛出し）\n" + LEDGER.format("備考", "", ""),
            ("rows", "Sheet0!1"),
        ),
        ("番号|設計荷重\n1-1|99", ("unit", "設計荷重")),
        ("箇所名：甲のり面\n番号|設計荷重\n1|400\n乙のり面\n2|400", ("heading", "Sheet0!4")),
    ],
)
def test_what_may_be_otherwise_is_asked(load, sheet, question):
    assert asked(load, sheet) == [question]


def test_small_forces_are_in_kn_if_a_header_or_a_person_says_so(estate, load):
    load("番号|設計荷重\n1-1|100")
    load("番号|設計荷重(kN)\n1-1|98")
    load("番号|設計荷重\n1-2|99", columns={"設計荷重": "design_force_kn"})
    assert sorted(stored(estate, "anchors", "design_force_kn")) == [(98,), (99,)]


def test_the_usual_word_under_defects_is_no_defect_until_it_is_known(estate, load):
    sheet = SEEN.format("キャップ破損|飛び出し", "シロ|シロ", "有|シロ")
    assert asked(load, sheet) == [("word", "シロ")]
    load(sheet, words={"シロ": "none"})
    assert findings(estate) == {"1-2": {"cap:broken"}}


def test_a_design_over_a_table_of_results_is_stored_or_pointed_out(estate, load):
    table = f"\n番号|試験日|残存引張力\n3-1|{NEW}|585"
    load("アンカー規格：E5-4　設計アンカー力：410kN" + table)
    assert ("3-1", "E5-4", 410) in stored(estate, "anchors", "number", "spec", "design_force_kn")
    assert "300kn” stands over a table" in said(load("上段（設計アンカー力 300kN）" + table))


def test_a_summary_that_names_troubled_anchors_is_asked_about(load):
    summary = "変状の種類|本数|該当アンカー\nキャップ破損|2|{}"
    tests = SEEN.format("残存引張力", 430, 430)
    assert asked(load, book(tests, 変状集計=summary.format("1-1、1-2"))) == [("sheet", "変状集計")]
    load(book(tests, 変状集計=summary.format("")))


def test_the_labels_before_an_anchors_number_are_its_own(estate, load):
    card = "写真番号|{0}\nアンカー番号|1-{0}\n状況|キャップ破損\n"
    load(card.format(1) + card.format(2), date=NEW)
    notes = sorted(stored(estate, "findings", "number", "note"))
    assert [note.splitlines()[-1] for _number, note in notes] == ["写真番号: 1", "写真番号: 2"]


def test_a_taught_label_opens_the_next_card(estate, load):
    sheet = "撮影箇所|1-1\n状況|異常なし\n撮影箇所|1-2\n状況|キャップ破損"
    load(sheet, date=NEW, columns={"撮影箇所": "number"})
    assert findings(estate) == {"1-2": {"cap:broken"}}


def test_garbled_text_is_shown_as_it_was_read(load):
    with pytest.raises(Refusal, match="If that is garbled"):
        load("日付,1-1(kN),1-2(kN)\n2023/4/1,430,440\n2023/5/1,431,441\n".encode("gbk"))


def test_a_unit_with_a_factor_is_refused(load):
    with pytest.raises(Refusal, match="cannot be converted"):
        load(SEEN.format("残存引張力(×10kN)", 43, 58))


def test_zones_that_each_count_from_one_are_refused(estate, load):
    assert refused(estate, SEEN.format("工区|キャップ", "A|○", "|○") + f"\n1-1|{NEW}|B|×") == [4]


@pytest.mark.parametrize(
    "sheets",
    [
        ["番号|設計荷重(tf)|設計荷重(kN)\n1-1|40|392"],
        ["番号|設計荷重(tf)\n1-1|40", "番号|設計荷重(kN)\n1-1|392"],
    ],
)
def test_a_force_in_tf_gives_way_to_the_same_in_kn(estate, load, sheets):
    load(book(*sheets))
    assert ("1-1", 392) in stored(estate, "anchors", "number", "design_force_kn")


def test_a_force_in_tf_that_is_more_than_rounded_is_refused(load):
    with pytest.raises(Refusal, match="mean the same"):
        load("番号|設計荷重(tf)|設計荷重(kN)\n1-1|40|398")


def test_traffic_may_have_its_unit(estate, load):
    load("箇所名|交通量\nCherry slope|約1,500台/日", site="")
    assert estate.site().traffic_per_day == 1500


def test_an_xls_file_has_comments_and_partly_struck_cells(estate, load):
    """Saved by LibreOffice: 430→580 with 430 struck out, and キャップ破損 on the cell of 1-2."""
    load(case("struck").data)
    assert forces(estate) == [("1-1", NEW, 580), ("1-2", NEW, 430)]
    assert findings(estate) == {"1-2": {"cap:broken"}}
