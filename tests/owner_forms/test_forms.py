import io
from datetime import date, datetime
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import translation
from PIL import Image

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.config.cli import main
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from inspections.exchange.rows import site_rows
from inspections.filing.documents import Paper
from inspections.filing.occasions import next_report
from inspections.filing.writes import issue_report, save_report
from inspections.owner_forms.documents import filled_form
from inspections.owner_forms.example import example_form
from inspections.owner_forms.groups import GROUPS
from inspections.owner_forms.models import OwnerForm
from inspections.owner_forms.writes import save_form
from inspections.writes.inspections import open_inspection, submit_inspection
from inspections.writes.photos import add_photo
from inspections.writes.slope_findings import SlopeEdit, save_slope_findings
from tests.estate import Estate, picture
from tests.owner_forms.helpers import edited, form_file, opened, parts, rows, workbook
from tests.routes.world import token_header

DAY, EARLIER = date(2024, 6, 3), date(2019, 6, 3)
SHEET = "xl/worksheets/sheet1.xml"


def fill(site, cells, language="en"):
    return rows(filled_form(workbook(cells), site, language))


def see_crack(estate, day, size_mm, **values):
    inspection = open_inspection(estate.actor, estate.site(), {"inspected_on": day})
    crack = {"element": "ground", "state": "crack", "size_mm": size_mm, **values}
    save_slope_findings(estate.actor, [SlopeEdit(inspection, crack)])
    submit_inspection(estate.actor, inspection)


def issue(estate, day, monkeypatch, **texts):
    monkeypatch.setattr("inspections.filing.documents.render_pdf", lambda *_: b"PDF")
    site = estate.site()
    save_report(estate.actor, site, day, texts)
    issue_report(estate.acting("manager"), site, day, Paper(next_report(site, day)).fingerprint())


def test_every_key_of_the_json_export_is_a_mark_with_a_value(estate, monkeypatch):
    anchor = estate.anchor()
    add_photo(
        estate.actor, estate.inspect(anchor, DAY, "cap:broken", force=450), anchor, "a", picture()
    )
    see_crack(estate, DAY, 3)
    exported = {kind: estate.export(kind)[0] for kind in ("anchors", "findings", "liftoffs")}
    exported["site"] = next(site_rows(Site.objects.all(), False))
    del exported["liftoffs"]["automatic"]
    site = Site.objects.get()
    issue(estate, DAY, monkeypatch)
    for name, group in GROUPS.items():
        assert set(exported.get(name, ())) <= set(group.keys)
        record = group.read(site)[0] if group.repeats else group.read(site)
        assert set(group.keys) - set(record) <= {"index"}


def test_the_sites_own_anchors_in_service_are_listed_in_order_and_in_words(estate):
    site = estate.site(route="国道1号")
    estate.inspect(estate.anchor("10", extra={"工区(旧)": "北"}), DAY, "none")
    estate.anchor("2", design_force_kn=None)
    estate.anchor("3", retired_on=DAY)
    estate.anchor("1", estate.site("Other"))
    keys = (
        "index",
        "number",
        "design_force_kn",
        "last_inspected_on",
        "condition",
        "extra.工区(旧)",
    )
    cells = {
        f"{column}2": "{{anchors." + key + "}}" for column, key in zip("ABCDEF", keys, strict=True)
    }
    assert fill(site, cells | {"A1": "{{site.route}}"}, "ja") == [
        ("国道1号", None, None, None, None, None),
        (1, "2", None, None, "未点検", None),
        (2, "10", 400, datetime(2024, 6, 3), "健全", "北"),
    ]


def test_findings_are_the_latest_submitted_and_a_failed_visit_hides_none(estate):
    mended, unreached, drafted = (estate.anchor(number) for number in "123")
    for anchor in (mended, unreached):
        estate.inspect(anchor, EARLIER, "cap:broken", force=450)
    estate.inspect(mended, DAY, "none", force=440)
    estate.inspect(unreached, DAY, {"part": "", "state": "unreachable", "note": "Snow"})
    estate.inspect(drafted, date(2024, 7, 1), "cap:broken", draft=True)
    cells = {
        "A1": "{{findings.number}} {{findings.inspected_on}}",
        "A2": "{{liftoffs.number}} {{liftoffs.liftoff_force_kn}}",
        "A3": "{{inspection.inspected_on}}: {{inspection.seen}} seen, "
        "{{inspection.unreached}} not reached",
    }
    assert [text for (text,) in fill(mended.site, cells)] == [
        *("2 2019-06-03", "2 2024-06-03"),
        *("1 440", "2 450"),
        "2024-06-03: 1 seen, 1 not reached",
    ]


def test_the_crews_of_the_latest_day_are_one_inspection(estate):
    cells = {"A1": "[{{inspection.inspector}}] {{inspection.tests}}"}
    assert fill(estate.site(), cells) == [("[] ",)]
    for number, day, crew in (("1", EARLIER, "Old"), ("2", DAY, "East"), ("3", DAY, "West")):
        estate.inspect(estate.anchor(number), day, "none", force=450, inspector=crew)
    assert fill(estate.site(), cells) == [("[East, West] 2",)]


def test_each_defect_of_the_slope_is_listed_as_last_seen(estate):
    see_crack(estate, EARLIER, 3, number="C1")
    see_crack(estate, date(2020, 6, 3), 5, number="C2")
    see_crack(estate, DAY, 8, number="C1")
    cells = {"A1": "{{slopefindings.defect}}", "B1": "{{slopefindings.size_mm}}"}
    assert fill(estate.site(), cells) == [("C1", 8), ("C2", 5)]


def test_an_opinion_is_given_once_issued_and_until_the_next_inspection(estate, monkeypatch):
    anchor, cells = estate.anchor(), {"A1": "[{{report.opinion}}]"}
    estate.inspect(anchor, EARLIER, "none")
    assert fill(estate.site(), cells) == [("[]",)]
    issue(estate, EARLIER, monkeypatch, opinion="Sound.")
    assert fill(estate.site(), cells) == [("[Sound.]",)]
    estate.inspect(anchor, DAY, "cap:broken")
    assert fill(estate.site(), cells) == [("[]",)]


def test_dates_in_text_follow_the_owners_choice_of_eras(estate):
    site = estate.anchor().site
    site.organisation.era_dates = True
    cells = {"A1": "{{anchors.installed_on}}施工", "B1": "{{anchors.installed_on}}"}
    assert fill(site, cells, "ja") == [("平成22年3月18日施工", datetime(2010, 3, 18))]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("{{site.nmae}}", "The keys of site are: name, code, route"),
        ("{{site.name.__class__}}", "The keys of site are"),
        ("{{site.name|upper}}", "The keys of site are"),
        ("{{anchors.extra.Never seen}}", "The keys of anchors are"),
        ("{{7*7}}", "one of: site, report, inspection, anchors"),
        ("{{site.name}", "is not a known mark"),
        ('="{{site.name}}"', "inside a formula"),
        ("Map: {{site.face_map}}", "must be alone"),
    ],
)
def test_a_wrong_mark_is_refused_by_sheet_and_cell(estate, text, problem):
    with pytest.raises(Refusal) as refusal:
        fill(estate.site(), {"A1": "{{site.name}}", "C7": text})
    assert str(refusal.value).startswith("様式!C7: ")
    assert problem in str(refusal.value)


def _swollen():
    output = io.BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("large.xml", bytes(30 * 2**20 + 1))
    return output.getvalue()


GOOD = workbook({"A1": "{{site.name}}", "B1": "=A1"})


@pytest.mark.parametrize(
    ("make", "problem"),
    [
        (lambda: b"name,route", "cannot be read"),
        (lambda: GOOD[:-200], "cannot be read"),
        (lambda: edited(GOOD, SHEET, "</sheetData>", ""), "cannot be read"),
        (lambda: edited(GOOD, SHEET, 'r="A1"', 'r="?"'), "cannot be read"),
        (lambda: edited(GOOD, SHEET, "<worksheet", "<!DOCTYPE a><worksheet"), "cannot be read"),
        (lambda: edited(GOOD, "[Content_Types].xml", "sheet.main", "macro.main"), "cannot be read"),
        (lambda: edited(GOOD, SHEET, "<f>A1", '<f>"A1'), "様式!B1: the formula"),
        (lambda: workbook({"A1": "No mark"}), "no marks"),
        (lambda: bytes(10 * 2**20 + 1), "at most 10 MB"),
        (_swollen, "30 MB unpacked"),
    ],
)
def test_a_file_that_cannot_serve_is_refused_and_not_kept(estate, make, problem):
    with pytest.raises(Refusal, match=problem):
        save_form(estate.actor, "Form", io.BytesIO(make()))
    assert not OwnerForm.objects.exists()


@pytest.mark.parametrize("language", ["ja", "en"])
def test_the_example_is_filled_with_its_face_maps_and_photos(estate, language):
    anchor = estate.anchor("<&>", row=1, column=1)
    estate.anchor("Unplaced")
    inspection = estate.inspect(anchor, DAY, "cap:broken", force=450)
    add_photo(estate.actor, inspection, anchor, "head.jpg", picture())
    with translation.override(language):
        filled = filled_form(example_form(), anchor.site, language)
    book = opened(filled)
    assert [len(sheet._images) for sheet in book] == [2, 0, 0, 0, 0, 1]
    assert book.worksheets[1]["D6"].value == "=COUNT(A4:A5)"
    assert not any(b"{{" in part for name, part in parts(filled).items() if name.endswith(".xml"))
    colours = Image.open(book.worksheets[0]._images[1].ref).convert("RGB").getcolors(2**24)
    lettering = (0x11, 0x11, 0x11)
    assert lettering in {colour for _count, colour in colours}


def test_queries_do_not_grow_with_the_anchors(estate):
    def queries_after_adding(*numbers):
        for number in numbers:
            anchor = estate.anchor(number)
            inspection = estate.inspect(anchor, DAY, "cap:broken", force=450)
            add_photo(estate.actor, inspection, anchor, "head.jpg", picture())
        with CaptureQueriesContext(connection) as queries:
            filled_form(example_form(), Site.objects.get(), "en")
        return len(queries)

    assert queries_after_adding("1") == queries_after_adding("2", "3")


def test_an_owner_uploads_once_and_a_viewer_gets_it_filled(estate, worker):
    site, owner, viewer = estate.anchor().site, estate.client("owner"), estate.client("viewer")
    refused = owner.post(reverse("owner-form-new"), {"file": form_file({"B2": "{{site.x}}"})})
    assert "様式!B2" in refused.text
    for cells in ({"A1": "Old {{site.name}}"}, None):
        owner.post(reverse("owner-form-new"), {"file": form_file(cells)})
    form = OwnerForm.objects.get(name="karte")
    with worker():
        viewer.post(reverse("site-fill-form", args=[site.pk]), {"form": form.pk})
    output = viewer.get(reverse("job-output", args=[Job.objects.get().pk]))
    assert rows(output.getvalue()) == [("Cherry slope",), ("1",)]
    owner.post(reverse("owner-form-remove", args=[form.pk]))
    assert not OwnerForm.objects.exists()
    assert Change.objects.filter(model="owner_forms.ownerform").count() == 3


def test_many_sites_come_as_a_zip_of_those_in_sight(estate, worker):
    seen = [estate.site("a/b"), estate.site("a:b")]
    estate.site("Hidden")
    viewer = estate.client("viewer", limited_to_sites=True, sites=seen)
    foreign = save_form(Estate("South office").actor, "Theirs", form_file())
    assert viewer.post(reverse("sites-fill-form"), {"form": foreign.pk}).status_code == 200
    form = save_form(estate.actor, "Ours", form_file())
    with worker():
        viewer.post(reverse("sites-fill-form"), {"form": form.pk})
    files = parts(Job.objects.get().output.read())
    assert {name: rows(data)[0] for name, data in files.items()} == {
        "001_a_b.xlsx": ("a/b",),
        "002_a_b.xlsx": ("a:b",),
    }


def test_a_form_is_ordered_by_its_name_through_the_api(estate, worker):
    site, client = estate.anchor().site, estate.client("viewer")
    save_form(estate.actor, "様式3", form_file())
    sent = {"headers": token_header(client), "content_type": "application/json"}
    order = {"kind": "filled_form", "site": site.name, "form": "様式4"}
    assert "様式3" in client.post("/api/v1/documents/", order, **sent).text
    with worker():
        job = client.post("/api/v1/documents/", order | {"form": "様式3"}, **sent).json()
    file = client.get(f"/api/v1/documents/{job['id']}/file/", headers=sent["headers"])
    assert rows(file.getvalue()) == [("Cherry slope",), ("1",)]


def test_the_command_fills_a_form_and_never_overwrites_it(estate, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("anchors_mgmt.config.commands.records._prepare_store", lambda **_: None)
    estate.anchor()
    form, output = tmp_path / "form.xlsx", tmp_path / "filled.xlsx"
    form.write_bytes(blank := form_file().read())
    command = ["report", "Cherry slope", "--form", str(form), "-o"]
    assert main([*command, str(output)]) == 0
    assert rows(output.read_bytes()) == [("Cherry slope",), ("1",)]
    assert main([*command, str(form)]) == 1
    assert form.read_bytes() == blank
    form.write_bytes(form_file({"B2": "{{site.x}}"}).read())
    assert main([*command, str(tmp_path / "refused.xlsx")]) == 1
    assert "様式!B2" in capsys.readouterr().err
    assert not (tmp_path / "refused.xlsx").exists()
