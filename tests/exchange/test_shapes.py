"""Layouts and words beyond the example files. In these sheets, | parts the cells."""

import pytest

from inspections.exchange.choices import Choices
from inspections.exchange.importing import NotUnderstood
from inspections.exchange.kinds import import_file
from tests.exchange.helpers import findings, forces, said, stored
from tests.tables.helpers import saved, workbook

OLD, NEW = "2013-10-08", "2023-11-14"
SEEN = f"番号|点検日|{{}}\n1-1|{NEW}|{{}}\n1-2|{NEW}|{{}}"


def book(*sheets, **named):
    whole = workbook([])
    for name, text in {**{f"Sheet{at}": text for at, text in enumerate(sheets)}, **named}.items():
        sheet = whole.create_sheet(name)
        for line in text.split("\n"):
            sheet.append([int(cell) if cell.isdecimal() else cell for cell in line.split("|")])
    return saved(whole)


@pytest.fixture
def load(estate):
    for column in (1, 2):
        estate.anchor(f"1-{column}", row=1, column=column)

    def load(content, kind="auto", site="Cherry slope", **choices):
        data = book(content) if isinstance(content, str) else content
        report = import_file(estate.actor, kind, data, choices=Choices(site=site, **choices))
        assert report.problems == []
        return report

    return load


def asked(load, content, **choices):
    with pytest.raises(NotUnderstood) as refusal:
        load(content, **choices)
    return [question[:2] for question in refusal.value.questions]


@pytest.mark.parametrize(
    "sheet",
    [
        f"番号|調査日|リフトオフ荷重|調査日|リフトオフ荷重\n1-1|{OLD}|430|{NEW}|580",
        f"番号|前回||今回|\n|荷重(kN)|測定日|荷重(kN)|測定日\n1-1|430|{OLD}|580|{NEW}",
        f"番号|前回調査日|前回残存引張力|調査日|残存引張力\n1-1|{OLD}|430|{NEW}|580",
        f"番号|残存引張力(kN)||調査日|\n|H25|R5|H25|R5\n1-1|430|580|{OLD}|{NEW}",
        f"|調査日|{OLD}|{NEW}\n番号|規格|残存引張力|残存引張力\n1-1||430|580",
        f"リフトオフ試験結果\nアンカーNo.|{OLD}|{NEW}\n1-1|430|580",
        "番号|残存引張力|\n|8 Oct 2013|14.11.2023\n1-1|430|580",
        f"番号|残存引張力|\n社内用\n|{OLD}|{NEW}\n1-1|430|580",
        f"番号|諸元|H25||R5\n社内用\n\n|規格|調査日|残存引張力|調査日|残存引張力\n1-1||{OLD}|430|{NEW}|580",
        f"番号|H25 残存引張力|R5 残存引張力\n試験日|{OLD}|{NEW}\n1-1|430|580",
        "残存引張力\n番号|2013年|令和5年度\n|10/8|11月14日\n1-1|430|580",
        f"規格||残存引張力|番号\n|{NEW}|{OLD}\n|580|430|1-1",
        f"残存引張力 {OLD}|||残存引張力 {NEW}\n段/列|1|2|段/列|1|2\n1|430||1|580",
        f"アンカー番号|1-1\n調査日|{OLD}|{NEW}\n残存引張力(kN)|430|580",
        "残存引張力 H25.10.8\n段/列|1|2\n1|430|-\n残存引張力 R5.11.14\n段/列|1|2\n1|580|",
        f"調査日|{OLD}\n番号|残存引張力\n1-1|430\n調査日|{NEW}\n番号|残存引張力\n1-1|580",
    ],
)
def test_each_force_finds_its_own_date(estate, load, sheet):
    load(sheet)
    assert forces(estate) == [("1-1", OLD, 430), ("1-1", NEW, 580)]


@pytest.mark.parametrize(
    ("heading", "day"),
    [
        ("R5", "2023-01-01"),
        ("H22", "2010-03-18"),  # the day of the installation
        ("令和5年度", "2023-04-01"),
        ("FY2023", "2023-04-01"),
        ("R5.11", "2023-11-01"),
    ],
)
def test_a_survey_without_its_day_counts_from_the_first_that_it_may_be(estate, load, heading, day):
    load(f"番号|{heading} 残存引張力(kN)\n1-1|580")
    assert forces(estate) == [("1-1", day, 580)]


def test_a_year_alone_never_falls_before_the_survey_of_the_year_before(estate, load):
    load("番号|R4年度||R5\n|試験日|残存引張力|残存引張力\n1-1|2023/2/10|430|150")
    assert forces(estate) == [("1-1", "2023-02-10", 150), ("1-1", "2023-02-10", 430)]


def test_a_day_takes_its_year_from_its_survey(estate, load):
    load("番号|令和4年度|\n|調査日|残存引張力\n1-1|3月31日|430\n1-2|4/1|580")
    assert forces(estate) == [("1-1", "2023-03-31", 430), ("1-2", "2022-04-01", 580)]


def test_a_date_that_lies_outside_its_survey_is_asked_about(load):
    sheet = f"番号|H25|\n|調査日|残存引張力\n1-1|{NEW}|430"
    assert asked(load, sheet) == [("column", "H25 調査日")]


def test_a_cells_own_number_is_not_taken_for_its_anchors(estate, load):
    estate.anchor("1")
    load("|荷重計No.1|荷重計No.2\n計測日|1-2|1-1\n2024/4/1|421|590")
    assert stored(estate, "loadcells", "number", "force_kn") == [("1-1", 590), ("1-2", 421)]


def test_a_list_printed_in_two_columns_is_read_whole(estate, load):
    load("番号|残存引張力||番号|残存引張力\n1-1|430||1-2|580", date=NEW)
    assert forces(estate) == [("1-1", NEW, 430), ("1-2", NEW, 580)]


def test_a_grid_finds_its_anchors_by_their_places_and_not_their_numbers(estate, load):
    estate.anchor("B7", row=2, column=1)
    load("残存引張力(tf)\n|1列|2列\n2段|45|", date=NEW)
    assert forces(estate) == [("B7", NEW, pytest.approx(441.3, abs=0.01))]


def test_a_grids_column_with_no_head_is_asked_about(load):
    assert asked(load, "残存引張力 R5\nNo.||2|3\n1段|430|440|450") == [("rows", "Sheet0!3")]


def test_a_title_may_name_a_site_that_exists(estate, load):
    load(f"Cherry slope lift-off results\n番号|試験日|残存引張力\n1-1|{NEW}|430", site="")
    assert forces(estate) == [("1-1", NEW, 430)]


@pytest.mark.parametrize("cells", ["560|無|-", "560||リフトオフせず", "||560kN以上", "||≧560"])
def test_a_test_that_did_not_lift_keeps_its_load(estate, load, cells):
    load(f"番号|試験日|最大荷重(kN)|リフトオフ|リフトオフ荷重(kN)\n1-1|{NEW}|{cells}")
    assert stored(estate, "liftoffs", "outcome", "highest_load_kn") == [("not_lifted", 560)]


@pytest.mark.parametrize(
    ("sheet", "trouble"),
    [
        (
            SEEN.format("キャップ破損|油漏れ", "○|○", "×|○") + "\n凡例 ○：異常なし ×：異常あり",
            "cap:broken",
        ),
        (SEEN.format("キャップ破損|油漏れ", "×|×", "○|×") + "\n○：該当あり ×：なし", "cap:broken"),
        (SEEN.format("キャップ|支圧板", "A|A", "C|A") + "\n※A:健全 C:破損", "cap:broken"),
        (SEEN.format("キャップ破損|油漏れ", "0|0", "1|0"), "cap:broken"),
        (SEEN.format("キャップ破損|油漏れ", "|", "レ|"), "cap:broken"),
        (SEEN.format("キャップ", "■異常なし □破損", "□異常なし ■破損"), "cap:broken"),
        (
            SEEN.format("キャップ|備考", "○|前回の錆は補修済", "○|支圧板に腐食あり"),
            "plate:corrosion",
        ),
        (SEEN.format("キャップ|\n||ぐにゃり|変形", "|", "○|"), "cap:unclassified"),
        (SEEN.format("異常なし|要観察", "○|", "|○"), ":unclassified"),
        (SEEN.format("点検結果|備考", "異常なし|", "異常なし|キャップ破損"), "cap:broken"),
        (SEEN.format("判定", "異常なし", "C"), ":unclassified"),
        (SEEN.format("キャップの有無", "有", "無"), "cap:fallen"),
        (SEEN.format("キャップ|\n||健全|要補修", "○|", "|○"), "cap:unclassified"),
        (SEEN.format("キャップの破損|\n||有|無", "|○", "○|"), "cap:broken"),
        (SEEN.format("頭部|支圧板", "○|○", "○|グラグラ"), "plate:unclassified"),
        (f"点検日|{NEW}\n部位|点検項目|1-1|1-2\nキャップ|破損|無|有", "cap:broken"),
    ],
)
def test_marks_mean_what_their_header_and_the_legend_say(estate, load, sheet, trouble):
    load(sheet)
    assert findings(estate) == {"1-2": {trouble}}
    assert stored(estate, "anchors", "condition")[0] == ("sound",)


@pytest.mark.parametrize("cells", ["|", "-|-", "未確認|"])
def test_a_blank_under_a_part_is_not_clean(estate, load, cells):
    assert "not inspected: 1" in said(load(SEEN.format("キャップ|支圧板", cells, "○|○")))
    assert stored(estate, "anchors", "condition") == [("unknown",), ("sound",)]


def test_a_circle_under_a_part_that_the_head_lacks_is_passed_over(estate, load):
    estate.anchor("9", head="C")
    load(f"番号|点検日|キャップ|防錆油|押え板|背面管\n9|{NEW}|○|○|○|○")
    assert stored(estate, "findings", "part") == [("cap",), ("press_plate",)]


@pytest.mark.parametrize(("circle", "troubled"), [("fine", "1-2"), ("trouble", "1-1")])
def test_circles_and_crosses_under_a_defect_are_asked_about(estate, load, circle, troubled):
    sheet = SEEN.format("キャップ破損", "○", "×")
    assert asked(load, sheet) == [("circle", "Sheet0")]
    load(sheet, circle=circle)
    assert findings(estate) == {troubled: {"cap:broken"}}


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("再調査実施値", "580"),
        ("管理計測荷重(kN)", "580"),
        ("リフトオフ荷重/残存力(kN)", "580"),
        ("その他", "ぐらぐらする"),
        ("その後", "580kN"),
        ("再緊張後荷重(kN)", "420"),
        ("残存引張力2", "580"),
        ("周辺地盤", "はらみ出し"),
        ("確認欄", "×"),
        ("再調査日", "2024/5/1"),
        ("北", "35.69171"),
    ],
)
def test_a_column_that_may_matter_is_asked_about_and_may_be_kept_as_text(
    estate, load, header, cell
):
    sheet = f"番号|調査日|残存引張力|{header}\n1-1|{NEW}|430|{cell}"
    assert asked(load, sheet) == [("column", header)]
    load(sheet, columns={header: "text"})
    assert stored(estate, "liftoffs", "note") == [(f"{header}: {cell}",)]


@pytest.mark.parametrize(
    "header", ["残存引張力(%)", "写真番号", "標高", "許容アンカー力(kN)", "増減"]
)
def test_a_column_that_plainly_holds_something_else_is_not_asked_about(load, header):
    assert load(f"番号|調査日|残存引張力|{header}\n1-1|{NEW}|430|112").created == 1


def test_a_header_is_remembered_in_other_layouts_and_surveys(estate, load):
    load("番号|H25 現況(kN)|H25 残存率\n1-1|430|90", columns={"H25 現況(kN)": "liftoff_force_kn"})
    load(f"調査日|番号|現況\n{NEW}|1-2|580")
    assert forces(estate) == [("1-1", "2013-01-01", 430), ("1-2", NEW, 580)]


def test_a_word_is_remembered_for_plain_lists_too(estate, load):
    load(f"番号|点検日|支圧板\n1-1|{NEW}|グラグラ", words={"グラグラ": "plate:loose"})
    load(f"番号|点検日|部位|状態\n1-2|{NEW}|支圧板|グラグラ")
    assert findings(estate) == {"1-1": {"plate:loose"}, "1-2": {"plate:loose"}}


def test_a_sheet_or_rows_that_are_not_understood_must_be_left_out_on_purpose(load):
    data = book(
        "アンカー番号|1-1|設計荷重|400\n430|580|450",
        追加="位置|値\n1-1|580\n1-2|420",
        表紙="報告書",
    )
    assert asked(load, data) == [("rows", "Sheet0!2"), ("sheet", "追加")]
    assert load(data, left_out=["Sheet0!2", "追加"]).unchanged == 1


def test_a_named_kind_warns_of_the_sheets_that_it_leaves(estate, load):
    data = book("番号|設計荷重\n1-1|380", 結果=f"番号|試験日|残存引張力\n1-1|{NEW}|580")
    assert "Sheet 結果 holds records of another kind" in load(data, "anchors").warnings[0]
    assert forces(estate) == []


def test_a_list_of_contents_makes_no_anchors(estate, load):
    load(book("No.|項目|頁\n1|台帳|2\n2|写真|3", "番号|設計荷重\n1-1|380"))
    assert len(estate.export()) == 2


def test_two_sheets_may_not_disagree_about_an_anchor(estate, load):
    data = book("番号|設計荷重|自由長\n1-1|380|7", "番号|設計荷重\n1-1|390")
    [problem] = import_file(estate.actor, "auto", data, choices=Choices(site="A")).problems
    assert "says something else about this anchor" in problem.message


def test_an_inspector_takes_a_ledgers_forces_and_leaves_its_anchors(estate, load):
    data = book(f"箇所名|番号|設計荷重|試験日|残存引張力\nCherry slope|1-1|123|{NEW}|580")
    assert "Only a manager" in import_file(estate.acting("inspector"), "auto", data).warnings[0]
    assert (estate.find("1-1").design_force_kn, forces(estate)) == (400, [("1-1", NEW, 580)])


@pytest.mark.parametrize(("travel", "refused"), [(3, False), (2, True)])
def test_gauges_that_differ_by_more_than_three_times_are_refused(estate, load, travel, refused):
    rows = "\n".join(f"{kn}|{mm}|{mm * travel / 9}" for kn, mm in ((100, 0), (400, 0.9), (500, 9)))
    data = book(f"アンカー番号|1-1|試験日|{NEW}\n荷重|変位計1|変位計2\n{rows}")
    report = import_file(estate.actor, "auto", data, choices=Choices(site="Cherry slope"))
    assert ("moved far less" in said(report)) is refused


def test_a_ram_area_without_its_unit_is_asked_for(load):
    sheet = f"アンカー番号|1-1|試験日|{NEW}|受圧面積|120\n圧力(MPa)|変位\n5|1\n10|2"
    assert asked(load, sheet) == [("ram_area_cm2", "Sheet0")]


def test_a_column_of_a_logger_is_given_to_an_anchor_by_its_channel(estate, load):
    load("日付|時刻|CH1|電圧(V)\n2024/4/1|9:00|421|12", channels={"CH1": "1-2"})
    assert stored(estate, "loadcells", "number", "force_kn") == [("1-2", 421)]
