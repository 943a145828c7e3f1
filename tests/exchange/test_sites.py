import pytest

from anchors_mgmt.register.models import Site
from inspections.exchange.choices import Choices
from tests.exchange.helpers import places


def test_a_ledgers_site_columns_reach_the_site(estate):
    report = estate.import_text(
        "anchors",
        "箇所名,箇所番号,路線名,所在地,構造物,のり高(m),番号\n"
        "桜沢,007,国道1号,桜市,切土法面,24,1\n"
        "桜沢,,〃,,,,2\n",
    )
    assert (report.problems, report.new_sites) == ([], ["桜沢"])
    fields = ("code", "route", "address", "structure", "height_m")
    assert Site.objects.values_list(*fields).get() == ("007", "国道1号", "桜市", "cut_slope", 24)
    assert [each["extra"] for each in estate.export()] == [{}, {}]


def test_rows_that_disagree_on_a_site_are_refused_even_under_its_code(estate):
    estate.site("桜沢", code="S1")
    report = estate.import_text("anchors", "site,number,route\n桜沢,1,R1\nS1,2,R2")
    assert places(report) == [(3, "C")]
    assert '"R2" is refused. Row 2 says something else' in str(report.problems[0])


def test_a_structure_that_we_do_not_know_stays_with_the_anchor(estate):
    report = estate.import_text("anchors", "site,number,構造\nA,1,法枠")
    assert (report.problems, len(report.warnings)) == ([], 1)
    assert estate.find("1").extra == {"構造": "法枠"}


def test_a_file_of_one_site_may_leave_its_name_out(estate):
    estate.import_text("anchors", "番号,自由長\n1,5", choices=Choices(site="桜沢"))
    assert estate.find("1").site.name == "桜沢"


def test_a_sites_file_creates_and_updates_and_erases_nothing(estate):
    estate.site("桜沢", code="S1", route="R1", remarks="Spring")
    text = '箇所名,路線,緯度経度,点検間隔,管理者\nS1,,"35°30′, 139°15′",3,北\n梅沢,R2,,,\n'
    report = estate.import_text("sites", text)
    assert (report.problems, report.created, report.changed) == ([], 1, 1)
    fields = ("route", "latitude", "longitude", "interval_years", "remarks")
    assert Site.objects.values_list(*fields).get(name="桜沢") == (
        "R1",
        35.5,
        139.25,
        3,
        "Spring\n管理者: 北",
    )
    assert estate.import_text("sites", text).unchanged == 2


@pytest.mark.parametrize("row", ["B,S1,,", "B,,tunnel,", "B,,,0"])
def test_a_wrong_site_is_refused_under_its_column(estate, row):
    estate.site("A", code="S1")
    [problem] = estate.import_text("sites", f"name,code,structure,interval_years\n{row}").problems
    assert problem.value == row[1:].strip(",")
    assert Site.objects.count() == 1


def test_a_footnote_is_no_site(estate):
    report = estate.import_text("sites", "箇所名\n桜沢\n#2\n※台帳による\n令和5年3月現在。\n以上\n")
    assert (report.new_sites, len(report.table.notes)) == (["桜沢", "#2"], 3)


def test_a_lone_line_among_fuller_rows_makes_no_new_site(estate):
    estate.site("梅沢")
    report = estate.import_text("sites", "箇所名,路線名\n北部管内\n桜沢,R1\n梅沢,\n")
    assert places(report) == [(2, "A")]
    assert Site.objects.count() == 1


def test_a_list_of_sites_is_known_by_its_consequence_alone(estate):
    rows = "箇所名,交通量,迂回路,保全対象\n青山,25000,なし,人家\n赤坂,300,あり,なし"
    assert estate.import_text("auto", rows).problems == []
    assert dict(Site.objects.values_list("name", "traffic_per_day")) == {"青山": 25000, "赤坂": 300}
