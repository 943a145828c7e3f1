import json
import shutil

import pytest

from tests.estate import pdf_text

pytestmark = pytest.mark.processes

STAGE = {"spec": "EHD5-4H", "design_force_kn": 383.8, "liftoff_force_kn": 512.4}


def test_an_object_gives_an_object_and_an_array_an_array_with_no_store(karte):
    shutil.rmtree(karte.data_dir, ignore_errors=True)
    assert "retension" in karte.run("calc").stdout
    one = karte.run("calc", "liftoff-stage", "-", stdin=json.dumps(STAGE))
    assert json.loads(one.stdout)["stage"] == "II"
    (karte.folder / "in.json").write_text(json.dumps([STAGE, STAGE | {"liftoff_force_kn": 0}]))
    both = karte.run("calc", "liftoff-stage", "in.json")
    assert [each["stage"] for each in json.loads(both.stdout)] == ["II", "I"]
    assert not karte.data_dir.exists()


@pytest.mark.parametrize(
    ("arguments", "stdin", "cause"),
    [
        (["liftoff-stage", "-"], json.dumps([STAGE, STAGE | {"spec": "X"}]), "[1].spec"),
        (
            ["liftoff-stage", "-"],
            json.dumps(STAGE | {"design_force_kn": float("nan")}),
            "design_force_kn",
        ),
        (["liftoff-stage", "-"], "{", "Not valid JSON"),
        (["liftoff-stage", "absent.json"], "", "absent.json: No such file"),
        (["lift", "-"], "{}", "No such calculation"),
        (["--colour"], "", "unrecognized"),
    ],
)
def test_a_refusal_names_its_cause_and_ends_with_status_one(karte, arguments, stdin, cause):
    done = karte.run("calc", *arguments, stdin=stdin, status=1)
    assert cause in done.stderr
    assert done.stdout == ""


def test_the_sheet_prints_the_working(karte):
    example = karte.run("calc", "lcc", "--example").stdout
    karte.run("calc", "lcc", "-", "--pdf", "sheet.pdf", stdin=example)
    text = pdf_text((karte.folder / "sheet.pdf").read_bytes())
    assert [
        each for each in ("15,617×13.32×10", "¥6,025,490", "表-4.13.13") if each not in text
    ] == []
