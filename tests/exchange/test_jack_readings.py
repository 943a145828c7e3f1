import pytest

from inspections.exchange.kinds import import_file
from inspections.models import ForceTest
from inspections.writes.entries import save_entries, stored_entries
from tests.estate import SAMPLES, Estate, assessed
from tests.exchange.helpers import places

HEADER, *ROWS = (SAMPLES / "liftoff_readings.csv").read_text("utf-8-sig").splitlines()


@pytest.fixture
def ledger(estate):
    estate.import_sample("anchors")
    return estate


def test_the_sample_is_one_test_that_lifts_off_at_441_kn(ledger):
    assert ledger.import_sample("liftoffs", "liftoff_readings.csv").created == 1
    test = ForceTest.objects.get()
    assert (test.outcome, test.highest_load_kn, len(test.readings)) == ("lifted", 560, len(ROWS))
    assert test.readings[-1] == {"load_kn": 60, "displacement_mm": 0.53}
    assert assessed(test.anchor).liftoff_force_kn == pytest.approx(441, rel=0.01)
    assert ledger.import_sample("liftoffs", "liftoff_readings.csv").unchanged == 1


def test_another_force_typed_beside_the_same_readings_is_not_passed_over(ledger):
    ledger.import_sample("liftoffs", "liftoff_readings.csv")
    text = "\n".join([f"{HEADER},リフトオフ力", f"{ROWS[0]},520", *ROWS[1:]])
    assert ledger.import_text("liftoffs", text).created == 1
    assert assessed(ledger.find("4-7")).stage == "III"


def test_rows_of_two_anchors_may_alternate_and_name_the_inspector_once(ledger):
    rows = [f"{each},," for row in ROWS for each in (row, row.replace("4-7", "4-8"))]
    rows[0] = f"{ROWS[0]},A班,18"
    assert ledger.import_text("liftoffs", "\n".join([f"{HEADER},試験者,気温", *rows])).created == 2
    first, second = ForceTest.objects.order_by("anchor__sort_key")
    assert (first.inspection.inspector, first.temperature_c) == ("A班", 18)
    assert first.readings == second.readings


@pytest.mark.parametrize(
    ("ending", "column"),
    [("110,,", "E"), (",0.45,", "D"), ("-110,0.45,", "D"), ("110,0.45,400", "F")],
)
def test_a_faulty_reading_is_named_by_its_own_row(ledger, ending, column):
    rows = [f"{ROWS[0]},441", f"{ROWS[1]},", f"桜沢のり面,4-7,2022-10-14,{ending}"]
    report = ledger.import_text("liftoffs", "\n".join([f"{HEADER},リフトオフ力", *rows]))
    assert places(report) == [(4, column)]


def test_too_few_readings_are_refused_and_never_sound(ledger):
    assert ledger.import_text("liftoffs", "\n".join([HEADER, *ROWS[:2]])).problems
    assert assessed(ledger.find("4-7")).condition == "unknown"


def test_a_lone_displacement_beside_a_force_goes_into_the_note(ledger):
    text = "箇所名,番号,試験日,リフトオフ力,変位(mm)\n桜沢のり面,4-7,2022-10-14,441,2.1"
    assert ledger.import_text("liftoffs", text).problems == []
    assert ForceTest.objects.values_list("note", "readings").get() == ("変位(mm): 2.1", [])


@pytest.mark.parametrize("cell", ["60", "60 x", "60 0.2 3", "nan 1"])
def test_a_cell_of_readings_that_cannot_be_read_is_refused(ledger, cell):
    report = ledger.import_text(
        "liftoffs", f"site,number,date,readings\n桜沢のり面,4-7,2022-10-14,{cell}"
    )
    assert places(report) == [(2, "D")]


@pytest.mark.parametrize(("file_format", "language"), [("csv", None), ("xlsx", "ja")])
def test_readings_and_an_engineers_correction_survive_an_export(ledger, file_format, language):
    ledger.import_sample("liftoffs", "liftoff_readings.csv")
    test = ForceTest.objects.get()
    [entry] = stored_entries([(test.inspection, test.anchor)])
    ends = [{"load_kn": load, "displacement_mm": mm} for load, mm in ((0, 0), (430, 2), (560, 17))]
    lines = {"first_line": ends[:2], "second_line": ends[1:]}
    entry.tests = [{"readings": test.readings, "lines": lines, "grip": "head"}]
    save_entries(ledger.actor, [entry])
    content, elsewhere = ledger.export("liftoffs", file_format, language), Estate("South")
    assert import_file(ledger.actor, "liftoffs", content).unchanged == 1
    assert ledger.import_sample("liftoffs", "liftoff_readings.csv").unchanged == 1
    elsewhere.import_sample("anchors")
    assert import_file(elsewhere.actor, "liftoffs", content).problems == []
    [copy] = elsewhere.export("liftoffs")
    assert (copy["liftoff_force_kn"], copy["readings"]) == (pytest.approx(430), test.readings)
    assert [copy] == ledger.export("liftoffs")
