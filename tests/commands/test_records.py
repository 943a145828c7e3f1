import json

import pytest

from tests.estate import SAMPLES

pytestmark = pytest.mark.processes

CASES = SAMPLES.parent / "cases" / "files"


def test_a_refused_or_dry_import_leaves_not_even_its_organisation(karte):
    karte.run("import", "anchors", SAMPLES / "anchors.csv", "--dry-run", "--org", "Trial")
    refused = karte.run("import", "findings", SAMPLES / "findings.csv", "--org", "Typo", status=1)
    assert 'row 41, column A (箇所名): "桜沢のり面" is refused. No such site' in refused.stderr
    assert json.loads(karte.run("export", "anchors", "--format", "json").stdout) == []


def test_with_two_organisations_one_must_be_named(karte):
    karte.run("import", "anchors", SAMPLES / "anchors.csv", "--org", "North")
    missing = karte.run("report", "汐見岸壁", "-o", "r.pdf", "--org", "South", status=1)
    assert "There is no site" in missing.stderr
    assert "--org: North, South" in karte.run("export", "anchors", status=1).stderr


def test_a_report_of_an_unknown_inspection_is_refused(karte):
    karte.run("import", "anchors", SAMPLES / "anchors.csv")
    refused = karte.run(
        "report", "汐見岸壁", "-o", "r.pdf", "--inspection", "2020-01-01", "--lang", "en", status=1
    )
    assert "has no submitted inspection" in refused.stderr
    assert not (karte.folder / "r.pdf").exists()


def test_remind_delivers_before_it_returns_and_only_once(karte):
    karte.run("import", "anchors", SAMPLES / "anchors.csv")
    assert "/password/" in karte.run("adduser", "chief@roads.example", "--role", "owner").stdout
    for _twice in range(2):
        karte.run("remind", "--today", "2009-01-29")
    [mail] = karte.mails()
    assert "汐見岸壁\n  点検 2009-02-28 （あと30日）" in mail.get_content()


def test_auto_takes_several_files_and_names_the_option_that_answers_each_question(karte):
    files = [CASES / name for name in ("r7_one_logger.csv", "d3_keys_added_mpa.xlsx", "base.csv")]
    refused = karte.run("import", "auto", *files, status=1).stderr
    options = {"--site": "試験のり面", "--anchor": "2-1", "--ram-area": "120"}
    assert [option for option in options if option not in refused] == []
    answers = [word for pair in options.items() for word in pair]
    assert "8 new" in karte.run("import", "auto", *files, *answers).stdout
