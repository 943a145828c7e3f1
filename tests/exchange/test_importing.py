import io

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.register.models import Anchor, Site
from inspections.exchange.kinds import import_file
from inspections.models import Finding, Inspection
from inspections.writes.inspections import approve_inspection
from tests.estate import SAMPLES, Estate, assert_matches_expected, assessed
from tests.exchange.helpers import findings, places

KINDS = ("anchors", "findings", "liftoffs")
FINDINGS = "箇所名,アンカー番号,点検日,部位,状態\n"


def test_the_samples_give_the_expected_conditions(samples):
    assert_matches_expected(samples.export())


def test_a_repeat_changes_nothing_even_after_approval(samples):
    approve_inspection(samples.actor, Inspection.objects.first())
    changes = Change.objects.count()
    assert [samples.import_sample(kind).unchanged for kind in KINDS] == [46, 40, 6]
    assert Change.objects.count() == changes


@pytest.mark.parametrize("language", [None, "ja", "en"])
@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_an_export_reads_back_unchanged_here_and_the_same_elsewhere(samples, file_format, language):
    awkward = samples.anchor("007", remarks="=1+1\r\n〃", inclination_deg=-5, extra={"業者": "@X"})
    samples.import_text("anchors", "site,number,installed_on\nCherry slope,1-2,1998")
    unlifted = {"outcome": "not_lifted", "highest_load_kn": 520, "note": "-"}
    hued = {"part": "grease", "state": "red_brown", "hue": 4, "note": "+81"}
    samples.inspect(awkward, awkward.installed_on, hued, "cap:none", test=unlifted, kind="patrol")
    elsewhere, changes = Estate("South"), Change.objects.filter(organisation=samples.organisation)
    count = changes.count()
    for kind in KINDS:
        content = samples.export(kind, file_format, language)
        for estate in (samples, elsewhere):
            assert import_file(estate.actor, kind, content).problems == []
    assert changes.count() == count
    for kind in KINDS:
        assert str(elsewhere.export(kind)) == str(samples.export(kind)).replace("\\r", "")


def test_remarks_never_become_formulas(estate):
    estate.anchor(remarks="=1+1")
    sheet = openpyxl.load_workbook(io.BytesIO(estate.export("anchors", "xlsx"))).active
    assert [cell.data_type for cell in sheet[2] if cell.value == "=1+1"] == ["s"]


def test_every_error_is_named_by_row_and_column_and_nothing_is_stored(estate):
    report = estate.import_text(
        "anchors",
        "site,number,design_force_kn,installed_on\n"
        "New,1,400,2016-03-18\n"
        "New,2,-400,2016-03-18\n"
        "New,3,heavy,2016-02-30\n"
        "New,1,401,2016-03-18\n"
        "New,,400,2016-03-18\n",
    )
    assert places(report) == [(3, "C"), (4, "C"), (4, "D"), (5, "B"), (6, "B")]
    assert '"-400" is refused. Must be more than 0' in str(report.problems[0])
    assert not Site.objects.exists()


def test_every_wrong_finding_is_named(samples):
    rows = [
        "桜沢のり面,1-1,2023-01-01,,異常なし",
        "桜沢のり面,1-7,2023-01-01,グリース,黒色",
        "桜沢のり面,9-9,2023-01-01,,異常なし",
        "梅沢,1-1,2023-01-01,,異常なし",
        "桜沢のり面,1-1,2199-01-01,,異常なし",
        "桜沢のり面,1-1,2023-01-01,屋根,発錆",
        "桜沢のり面,1-1,2023-01-01,グリース,未実施",
        "桜沢のり面,1-1,2023-01-01,,",
        "桜沢のり面,1-1,2023年1月,,異常なし",
    ]
    report = samples.import_text("findings", FINDINGS + "\n".join(rows))
    assert places(report) == list(zip(range(3, 11), "DBACDEEC", strict=True))
    assert Finding.objects.count() == 40


def test_a_blank_force_is_not_zero(samples):
    report = samples.import_text(
        "liftoffs", "箇所名,アンカー番号,試験日,リフトオフ力(kN)\n桜沢のり面,1-4,2023-01-01,"
    )
    assert places(report) == [(2, "D")]


def test_a_dry_run_counts_and_stores_nothing(estate):
    report = import_file(
        estate.actor, "anchors", (SAMPLES / "anchors.csv").read_bytes(), dry_run=True
    )
    assert (report.created, report.new_sites) == (46, ["桜沢のり面", "汐見岸壁"])
    assert not Anchor.objects.exists()


def test_a_blank_cell_or_an_absent_column_erases_nothing(estate):
    estate.anchor(remarks="Spring")
    report = estate.import_text("anchors", "site,number,remarks,inclination_deg\nCherry slope,1,,0")
    [anchor] = estate.export()
    assert (report.changed, anchor["remarks"], anchor["inclination_deg"]) == (1, "Spring", 0)
    assert anchor["design_force_kn"] == 400


def test_an_unknown_spec_and_head_are_kept_with_warnings(estate):
    report = estate.import_text("anchors", "site,number,spec,head\nNew,1,F70UA,アルミキャップ")
    assert [(each["spec"], each["head"]) for each in estate.export()] == [
        ("F70UA", "アルミキャップ")
    ]
    assert len(report.warnings) == 2


def test_old_ledgers_are_read_as_they_are(estate):
    estate.import_sample("anchors", "messy/ledger_cp932.csv")
    estate.import_sample("anchors", "messy/ledger_merged.xlsx")
    keys = ("site", "number", "head", "design_force_kn", "installed_on")
    assert [tuple(each[key] for key in keys) for each in estate.export()] == [
        ("桜沢のり面", "1-1", None, 383.8, "2016-03-18"),
        ("桜沢のり面", "2", None, 1050, "2016-03-18"),
        ("髙﨑①工区", "1-1", "G", pytest.approx(383.44, abs=0.01), "2006-03-06"),
        ("髙﨑①工区", "1-2", "C", pytest.approx(383.44, abs=0.01), "2006-03-06"),
        ("髙﨑①工区", "007", "G", None, "2006-03-06"),
    ]


def test_a_contractor_imports_findings_for_their_own_sites_only(samples):
    contractor = samples.acting(
        "inspector", limited_to_sites=True, sites=[samples.site("汐見岸壁")]
    )
    own, other = "汐見岸壁,001,2023-01-01,,異常なし", "桜沢のり面,1-1,2023-01-01,,異常なし"
    assert places(import_file(contractor, "findings", (FINDINGS + other).encode())) == [(2, "A")]
    import_file(contractor, "findings", (FINDINGS + own).encode())
    assert assessed(samples.find("001")).condition == "sound"
    with pytest.raises(PermissionDenied):
        import_file(contractor, "anchors", (SAMPLES / "anchors.csv").read_bytes())


@pytest.mark.parametrize(
    ("content", "shown"),
    [(b"%PDF-1.7", "The file is a PDF"), (b"site,number,row\nA,1,x", "is not a number")],
)
def test_the_page_shows_why_a_file_is_refused(manager, content, shown):
    assert shown in manager.upload("anchors", content)


def test_the_list_exports_what_its_filter_shows(samples):
    response = samples.client("viewer").get("/export/anchors.csv?condition=urgent")
    assert [line.split(",")[1] for line in response.getvalue().decode().splitlines()[1:]] == [
        "2-2",
        "4-4",
    ]


def test_trouble_in_a_column_named_after_a_part_is_not_left_in_a_note(estate):
    estate.anchor()
    rows = "".join(
        f"Cherry slope,1,2022-10-12,異常なし,{each}\n" for each in ("破損", "×", "○", "異常なし")
    )
    estate.import_text("findings", f"箇所名,番号,点検日,状態,キャップ\n{rows}")
    assert findings(estate) == {"1": {"cap:broken", "cap:unclassified"}}


def test_a_ledgers_forces_are_said_not_to_be_assessed(estate):
    text = "箇所名,番号,リフトオフ力(tf),工区\n桜沢,1,70,北"
    [warning] = estate.import_text("anchors", text).warnings
    assert "“リフトオフ力(tf)”" in warning and "Lift-off forces" in warning


def test_an_unfilled_template_is_pointed_out(estate):
    assert "no rows" in estate.import_text("anchors", "箇所名,番号\n").warnings[0]
