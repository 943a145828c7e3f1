import io
from zipfile import ZipFile

import pytest
from django.core.files.storage import default_storage

from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from inspections.exchange import report as reports
from inspections.exchange.choices import Choices
from inspections.exchange.importing import Import
from inspections.exchange.kinds import IMPORTS
from inspections.exchange.models import ImportedFile, SavedMapping, SavedMeaning
from inspections.exchange.progress import telling
from tests.estate import SAMPLES, Estate
from tests.processes import wait_for
from tests.tables.helpers import saved, workbook

STRANGE = "令和4年度 調書\n工区,孔番,緊張(tf),担当\n桜沢,1-1,40,甲\n桜沢,1-2,50,乙\n"
MEANT = {"key0": "site", "key1": "number", "key2": "design_force_kn"}


def stored(estate, *keys):
    return [tuple(each[key] for key in keys) for each in estate.export()]


def test_a_check_shows_the_sheet_header_and_columns_and_stores_nothing(manager):
    page = manager.upload("anchors", (SAMPLES / "messy/ledger_merged.xlsx").read_bytes())
    assert "2 new, 0 changed, 0 unchanged." in page
    assert "<strong>Design force</strong>" in page
    assert "桜沢のり面 1-1" in page
    assert not Anchor.objects.exists()
    assert not ImportedFile.objects.exists()


def test_the_preview_gives_each_change_before_and_after(estate, manager):
    estate.anchor("1")
    estate.anchor("2")
    rows = "Cherry slope,1,410,R1\nCherry slope,2,400,R1\nCherry slope,3,400,R1"
    page = manager.upload("anchors", f"site,number,design_force_kn,route\n{rows}")
    assert "1 new, 1 changed, 1 unchanged." in page
    assert "400.0 → <strong>410.0</strong>" in page
    assert [each["label"] for each in manager.job.result["preview"]["created"]] == [
        "Cherry slope 3"
    ]
    changes = manager.client.get(f"/jobs/{manager.job.pk}/file/").getvalue().decode()
    assert changes.splitlines()[1:] == [
        "Cherry slope,Route,,R1",
        "Cherry slope 1,Design force (kN),400.0,410.0",
    ]
    assert estate.find("1").design_force_kn == 400


def test_a_first_finding_is_previewed_as_new(estate, manager):
    estate.anchor()
    manager.upload("findings", "site,number,inspected_on,finding\nCherry slope,1,2020-01-01,none")
    preview = manager.job.result["preview"]
    assert (len(preview["created"]), preview["changed"]) == (2, [])


def test_unknown_headers_are_mapped_once_for_the_organisation(estate, manager):
    assert "No cell names the site" in manager.upload("anchors", STRANGE)
    assert "converted from tf to kN" in manager.correct("columns", **MEANT)
    assert not SavedMapping.objects.exists()
    assert "Imported." in manager.commit()
    assert stored(estate, "number", "design_force_kn", "extra") == [
        ("1-1", 392.266, {"担当": "甲"}),
        ("1-2", 490.3325, {"担当": "乙"}),
    ]
    next_year = "工区,孔番,緊張（ｔｆ）,担当\n梅沢,7,10,丙\n"
    assert "corrected before" in estate.import_text("anchors", next_year).table.notes[0]
    assert estate.find("7").design_force_kn == 98.0665
    with pytest.raises(Refusal, match="No cell names the site"):
        Estate("South").import_text("anchors", next_year)
    manager.client.post(f"/imported/mappings/{SavedMapping.objects.get().pk}/forget/")
    with pytest.raises(Refusal, match="No cell names the site"):
        estate.import_text("anchors", next_year)


def test_a_correction_is_where_the_next_one_starts(estate, manager):
    manager.upload("anchors", STRANGE)
    manager.correct("columns", **MEANT)
    manager.correct("columns", key3="-", unit2="kN")
    manager.commit()
    assert stored(estate, "design_force_kn", "extra") == [(40, {}), (50, {})]


def test_a_file_with_no_header_and_no_site_can_be_read(estate, manager):
    manager.upload("anchors", "A-1,400\nA-2,410\n")
    meant = {"key0": "number", "key1": "design_force_kn", "site": "桜沢"}
    manager.correct("columns", "sheet=0&row=1&depth=0", **meant)
    manager.commit()
    assert stored(estate, "site", "number", "design_force_kn") == [
        ("桜沢", "A-1", 400),
        ("桜沢", "A-2", 410),
    ]
    assert not SavedMapping.objects.exists()


@pytest.mark.parametrize(("alike", "numbers"), [("on", ["1", "2"]), ("", ["2"])])
def test_another_sheet_can_be_chosen(estate, manager, alike, numbers):
    book = workbook([["site", "number"], ["A", "1"]])
    second = book.create_sheet("新")
    for row in (["台帳"], ["site", "number"], ["A", "2"]):
        second.append(row)
    manager.upload("anchors", saved(book))
    manager.correct("columns", "sheet=1", alike=alike)
    manager.commit()
    assert [each["number"] for each in estate.export()] == numbers


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"key0": ""}, "Choose a column for: Site"),
        ({"key3": "number"}, "Column B is already read as this."),
        ({"unit2": "mm"}, "This unit does not fit"),
        ({"unit1": "kN"}, "This unit does not fit"),
        ({"key3": "condition"}, "Select a valid choice"),
    ],
)
def test_a_mapping_that_cannot_be_right_is_refused(manager, changes, cause):
    manager.upload("anchors", STRANGE)
    assert cause in manager.correct("columns", **MEANT | changes)


@pytest.mark.parametrize("query", ["sheet=9", "sheet=0&row=999&depth=3", "sheet=0&row=x&depth=7"])
def test_a_header_outside_the_file_still_gives_the_page(manager, query):
    manager.upload("anchors", STRANGE)
    assert (
        "What each column holds"
        in manager.client.get(f"/import/{manager.job.pk}/columns/?{query}").text
    )


def test_a_column_left_out_of_an_export_is_not_remembered(estate, manager):
    estate.anchor()
    manager.upload("anchors", estate.export("anchors", "csv", "ja"))
    manager.correct("columns", key6="-")
    assert "Imported." in manager.commit()
    assert not SavedMapping.objects.exists()


def test_the_original_is_kept_once_and_given_back_as_it_came(estate, manager):
    original = (SAMPLES / "messy/ledger_cp932.csv").read_bytes()
    for _twice in range(2):
        manager.upload("anchors", original, "台帳.csv")
        manager.commit()
    kept = ImportedFile.objects.get()
    assert (kept.name, kept.created, kept.file.name) == ("台帳.csv", 3, manager.job.source.name)
    assert "台帳.csv" in manager.client.get("/imported/").text
    for url in (f"/imported/{kept.pk}/", f"/import/{manager.job.pk}/original/"):
        assert manager.client.get(url).getvalue() == original


def test_progress_rises_through_each_stage(estate, monkeypatch):
    monkeypatch.setattr(reports, "SMALLEST_BATCH", 20)
    told, data = [], (SAMPLES / "anchors.csv").read_bytes()
    work = Import(
        estate.actor, "anchors", IMPORTS["anchors"], "a", Choices(), lambda *step: told.append(step)
    )
    assert work.run(data, dry_run=False).created == 46
    assert list(dict.fromkeys(stage for stage, *_counts in told)) == [
        "reading",
        "checking",
        "storing",
    ]
    assert told[-3:] == [("storing", 0, 46), ("storing", 20, 46), ("storing", 40, 46)]


def test_an_error_in_a_later_batch_names_its_own_row_and_undoes_the_rest(estate, monkeypatch):
    monkeypatch.setattr(reports, "SMALLEST_BATCH", 2)
    report = estate.import_text("anchors", "site,number,free_length_m\nA,1,5\nA,2,5\nA,3,5\nA,4,-5")
    assert [each.row for each in report.problems] == [5]
    assert not Anchor.objects.exists()


def test_the_page_shows_progress_that_never_touches_the_database(
    estate, manager, django_assert_num_queries
):
    job = start_job(estate.acting("manager"), "import", "Ledger", {})
    with telling(job.pk) as tell:
        with django_assert_num_queries(0):
            tell("storing", 4000, 10_000)
        url = job.get_absolute_url()
        wait_for(lambda: 'value="4000" max="10000"' in manager.client.get(url).text, "the bar")
    assert not default_storage.exists(f"progress/{job.pk}")


LEDGER = "番号,設計荷重(kN),規格\n1-1,380,EHD5-4H\n"
SURVEY = "番号,現況値,支圧板\n1-1,580,グラグラ\n"


def test_one_upload_asks_what_no_cell_says_and_remembers_the_meanings(estate, manager):
    page = manager.send(ledger=LEDGER, survey=SURVEY)
    assert "survey.csv: No cell gives the date" in page and "What column “現況値” holds" in page
    page = manager.correct("answers", site="桜沢", date="2023-11-14", column0="liftoff_force_kn")
    assert "What “グラグラ” means" in page
    assert "3 new" in manager.correct("answers", word0="plate:loose")
    assert "Imported." in manager.commit()
    assert stored(estate, "site", "liftoff_force_kn", "condition") == [("桜沢", 580, "urgent")]
    assert [each["finding"] for each in estate.export("findings")] == ["loose"]

    kept = ImportedFile.objects.get()
    with ZipFile(io.BytesIO(manager.client.get(f"/imported/{kept.pk}/").getvalue())) as archive:
        assert archive.read("2 survey.csv") == SURVEY.encode()
    assert "Bearing plate: Loose" in manager.client.get("/imported/").text
    word = SavedMeaning.objects.get(is_header=False)
    manager.client.post(f"/imported/words/{word.pk}/forget/")
    assert [each.text for each in SavedMeaning.objects.all()] == ["現況値"]


def test_leaving_out_one_file_leaves_the_others(estate, manager):
    manager.send(ledger="箇所名,番号,設計荷重\n桜沢,1,380", odd="位置,値\n1-1,580\n1-2,420")
    assert "1 new" in manager.correct("answers", place0="on")


def test_the_preview_marks_each_cell_and_is_bounded(manager):
    rows = "".join(f"桜沢,{number},380,甲\n" for number in range(100))
    page = manager.send(ledger=f"箇所名,番号,設計荷重,担当\n{rows}合計,,38000,\n")
    assert '<td class="is-read" title="Read: Design force">380</td>' in page
    assert '<td class="is-kept" title="Kept as text">甲</td>' in page
    assert "Left out: Row 102 is a total" in page
    assert "Rows not shown here: 71" in page


def test_columns_are_chosen_for_any_kind_without_naming_it_first(estate, manager):
    estate.anchor()
    manager.send(survey="甲,乙,丙,丁\nCherry slope,1,2023-11-14,430\n")
    keys = ("site", "number", "tested_on", "liftoff_force_kn")
    manager.correct("columns", "kind=liftoffs", **{f"key{at}": key for at, key in enumerate(keys)})
    manager.commit()
    manager.send(survey="乙,甲,丁,丙\n1,Cherry slope,440,2023-11-15\n")
    manager.commit()
    assert [each["liftoff_force_kn"] for each in estate.export("liftoffs")] == [430, 440]
