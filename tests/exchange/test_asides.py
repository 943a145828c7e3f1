"""What a sheet says beside its values: comments, footnotes, legends and unusual labels."""

import io

import pytest
from openpyxl import load_workbook
from openpyxl.comments import Comment

from inspections.exchange.shapes.remarks import finding_in
from inspections.vocabulary.notes import tone_of
from tests.exchange.helpers import findings, said, stored
from tests.exchange.test_shapes import NEW, SEEN, book, load  # noqa: F401
from tests.tables.helpers import saved

# ruff: noqa: F811

CLEAN = SEEN.format("外観", "異常なし", "異常なし")


def awaiting_review(estate):
    return {anchor["number"] for anchor in estate.export() if "review" in anchor["actions"]}


def commented(sheet, **comments):
    whole = load_workbook(io.BytesIO(book(sheet)))
    for place, text in comments.items():
        whole["Sheet0"][place].comment = Comment(f"Sato:\n{text}", "Sato")
    return saved(whole)


@pytest.mark.parametrize("place", ["A2", "C2"])
def test_trouble_in_a_comment_is_its_anchors_finding(estate, load, place):
    load(commented(CLEAN, **{place: "キャップ破損、テンドン破断を確認"}))
    assert findings(estate) == {"1-1": {"cap:broken", "tendon:broken"}}


def test_a_comment_is_about_the_part_that_it_stands_under(estate, load):
    load(commented(SEEN.format("支圧板", "良", "良"), C3="緩みあり"))
    assert findings(estate) == {"1-2": {"plate:loose"}}


def test_other_comments_are_kept_listed_and_warned_of(estate, load):
    report = load(commented(CLEAN, C1="双眼鏡による", C2="北側から撮影", C3="破損は補修済"))
    assert not findings(estate)
    assert "北側から撮影" in dict(stored(estate, "findings", "number", "note"))["1-1"]
    assert "C1 (双眼鏡による)" in said(report)
    assert any("破損は補修済" in warning for warning in report.warnings)


def test_a_title_or_a_harmless_footnote_is_not(estate, load):
    load(f"No.3地区 変状調査\n{CLEAN}\n\n※1-2は足場から点検。")
    assert not findings(estate)


def test_a_force_in_a_remark_is_quoted_in_a_warning(load):
    report = load(f"番号|試験日|リフトオフ荷重(kN)|備考\n1-1|{NEW}|295|再試験 120kN")
    assert any("再試験 120kN" in warning for warning in report.warnings)


def test_a_known_spec_is_read_under_any_label_and_other_labels_are_named(estate, load):
    report = load("アンカーNo.|B-1\n工法・規格|EHD5-3H\n設計アンカー力|300|kN\n足場|単管")
    assert ("B-1", "EHD5-3H") in stored(estate, "anchors", "number", "spec")
    assert "extra fields: 足場" in said(report)


@pytest.mark.parametrize(
    ("legend", "one", "two"),
    [
        ("凡例　①キャップ破損　②アンカー飛び出し　③支圧板の腐食", "①", "②、③"),
        ("①キャップ破損|②飛び出し|③支圧板の腐食", "①", "②③"),
        ("凡例|7:キャップ破損|8:飛び出し|12:支圧板の腐食", "7", "8,12"),
        ("凡例|▲：キャップ破損|●：飛び出し|◆：支圧板の腐食", "▲", "●◆"),
    ],
)
@pytest.mark.parametrize("header", ["変状内容", "変状"])
def test_a_legend_names_the_defect_of_each_code(estate, load, header, legend, one, two):
    load(f"{SEEN.format(header, one, two)}\n\n{legend}")
    assert findings(estate) == {"1-1": {"cap:broken"}, "1-2": {"anchor:ejected", "plate:corrosion"}}


@pytest.mark.parametrize(
    ("header", "found"),
    [
        ("フタの固定", "cap:loose"),
        ("キャップの有無", "cap:fallen"),
        ("フタの封印", "cap:unclassified"),
    ],
)
def test_no_is_not_clean_under_a_header_given_to_a_part(estate, load, header, found):
    load(SEEN.format(header, "無", "○"), columns={header: "cap"})
    assert findings(estate) == {"1-1": {found}}


def test_a_grid_of_defects_follows_its_legend(estate, load):
    load("変状位置図\n|1列|2列\n1段|○|●\n\n凡例|○：健全|●：飛び出し", date=NEW)
    assert findings(estate) == {"1-2": {"anchor:ejected"}}


@pytest.mark.parametrize(
    ("header", "row", "found"),
    [
        ("部位|変状", "キャップ|異常なし|頭部が5cm飛び出している", {"anchor:ejected"}),
        ("部位|変状", "キャップ|錆|テンドンが突出", {"cap:rust", "anchor:ejected"}),
        ("部位|変状", "キャップ|破損|割れている", {"cap:broken"}),
        (
            "キャップ",
            "錆|キャップが脱落しテンドンが突出",
            {"cap:rust", "cap:fallen", "anchor:ejected", "cap:unclassified"},
        ),
        ("リフトオフ荷重(kN)", "400|載荷中に変位が止まらず試験中止", {":unclassified"}),
        ("リフトオフ荷重(kN)", "|荷重が上がらず中止", {":unclassified"}),
        ("リフトオフ荷重(kN)", "400|降雨のため一時中断", None),
        ("リフトオフ荷重(kN)", "400|キャップが見当たらない", {"cap:fallen"}),
        ("リフトオフ荷重(kN)", "400|頭部が20cm出ている", {":unclassified"}),
        ("リフトオフ荷重(kN)", "400|飛び出し、破断は認められない", None),
        (
            "リフトオフ荷重(kN)",
            "400|キャップ破損なし、ただしテンドン破断の疑いあり",
            {"tendon:broken", "tendon:unclassified"},
        ),
    ],
)
def test_a_remark_adds_the_trouble_that_its_row_does_not_tell(estate, load, header, row, found):
    load(f"番号|調査日|{header}|備考\n1-1|{NEW}|{row}")
    assert findings(estate).get("1-1") == found


def test_a_part_that_is_missing_or_does_something_unknown_is_never_lost():
    remarks = """キャップが無い キャップがない キャップ無し ナットがない ボルト2本なし 頭が出ている
        頭部が無くなっている 油が垂れている 鋼線が見えている グリスが入っていない 鋼線露出
        頭部清掃、キャップなし キャップは付いていない 錆、破損なし テンドン破断、未補修"""
    assert not [remark for remark in remarks.split() if not tone_of(remark)]


@pytest.mark.parametrize(
    "remark", ["未点検", "積雪のため確認できず", "立入不可", "草木で近接できず"]
)
@pytest.mark.parametrize(("header", "clean"), [("異常の有無", "無"), ("外観", "異常なし")])
def test_a_clean_mark_on_an_anchor_that_was_not_seen_is_reviewed(
    estate, load, header, clean, remark
):
    load(f"番号|調査日|{header}|備考\n1-1|{NEW}|{clean}|{remark}\n1-2|{NEW}|{clean}|北側から撮影")
    assert awaiting_review(estate) == {"1-1"}


@pytest.mark.parametrize(
    "remark",
    ["試験不能のため設計値を記載", "未実施（前回値）", "推定値", "定着時の値", "再試験の結果120kN"],
)
def test_a_force_that_its_remark_disowns_is_reviewed(estate, load, remark):
    load(f"番号|試験日|残存引張り力(kN)|備考\n1-1|{NEW}|400|{remark}\n1-2|{NEW}|400|設計値以上")
    assert awaiting_review(estate) == {"1-1"}


@pytest.mark.parametrize(
    "remark",
    ["バチンと音がして荷重低下", "load kept dropping", "could not hold", "kept coming out"],
)
def test_a_test_that_went_wrong_is_reviewed(remark):
    assert finding_in(remark, "", []) == "unclassified"


def test_routine_work_and_good_news_are_no_findings():
    remarks = """キャップ交換済 キャップを外して確認 頭部清掃 グリース補充 透明キャップ
        支圧板の錆なし 写真あり 足場なし 荷重計あり グリースが充填されている キャップ写真なし
        アンカー力の低下なし キャップは破損していない 油圧が安定 頭部は変化していない
        キャップ異常なし"""
    assert not [remark for remark in remarks.split() if tone_of(remark)]


def test_trouble_in_a_ledgers_remarks_is_warned_of_by_anchor(load):
    rows = "B-1|300|R5 テンドン破断、未対策\nB-2|300|荷重計あり\nB-3|300|ナットがない\nB-4|300|"
    report = load(f"番号|設計アンカー力(kN)|備考\n{rows}")
    assert any(warning.endswith("as a finding: B-1, B-3") for warning in report.warnings)


def test_a_note_on_units_below_the_table_is_no_trouble_and_gives_its_unit(estate, load):
    table = f"番号|試験日|設計荷重|残存荷重\nB-1|{NEW}|40|39.5"
    load(f"{table}\n\n※荷重の単位はいずれもトン（tf）とする")
    forces = dict(stored(estate, "anchors", "number", "design_force_kn"))
    assert forces["B-1"] == pytest.approx(40 * 9.80665)
