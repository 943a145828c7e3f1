from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor, OwnSpec, Site
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from inspections.exchange.choices import Choices
from inspections.exchange.models import ImportedFile, LoggerChannel, SavedMeaning
from inspections.exchange.taking_back import take_back_import
from inspections.models import Inspection, LoadCell
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import approve_inspection
from inspections.writes.work import Closing, close_actions
from tests.api.caller import Caller
from tests.estate import SAMPLES, assessed

LEDGER = "site,number,spec,design_force_kn\nA,1,EHD5-4H,380\nA,2,EHD5-4H,380"
BROKEN = "site,number,on,part,finding\nA,1,2023-05-01,cap,broken"
FORCE = "site,number,tested_on,liftoff_force_kn\nA,1,2023-05-01,580"
KINDS = ("anchors", "findings", "liftoffs", "loadcells")


def imported(estate, kind, text, **options):
    report = estate.import_text(kind, text, **options)
    assert report.imported_id, report.problems
    return ImportedFile.objects.get(pk=report.imported_id)


def take_back(estate, file):
    take_back_import(estate.actor, file, "Wrong file")


def everything(estate):
    sites = Site.objects.values_list("name", "interval_years", "retired_on", "status__severity")
    return {kind: estate.export(kind) for kind in KINDS} | {"sites": list(sites)}


def refusal_of(estate, file):
    before = everything(estate)
    with pytest.raises(Refusal) as refusal:
        take_back(estate, file)
    assert everything(estate) == before
    return str(refusal.value)


def test_imports_taken_back_in_turn_restore_each_earlier_state(estate):
    steps = [
        ("anchors", LEDGER),
        ("findings", BROKEN),
        ("findings", "site,number,on,part,finding,note\nA,1,2023-05-01,cap,broken,By a rock"),
        ("liftoffs", FORCE),
        ("loadcells", "site,number,at,force_kn\nA,2,2023-06-01 10:00,400"),
        ("loadcells", "site,number,at,force_kn\nA,2,2023-06-01 09:00,600"),
        ("anchors", "site,number,spec,Tus,Tys,site_route,installed_on\nA,1,F90,900,800,R1,2005"),
        ("sites", "name,interval_years,retired_on\nA,3,2024-01-01"),
    ]
    done = [(everything(estate), imported(estate, *step)) for step in steps]
    for before, file in reversed(done):
        assert everything(estate) != before
        take_back(estate, file)
        assert everything(estate) == before
    assert not any(model.objects.exists() for model in (Site, Inspection, LoadCell, OwnSpec))
    assert estate.import_text("anchors", LEDGER).created == 2
    history = estate.client("manager").get("/history/").text
    assert "taken back: Wrong file" in history


def test_a_later_import_on_other_days_is_no_hindrance(estate):
    imported(estate, "anchors", LEDGER)
    wrong = imported(estate, "liftoffs", FORCE)
    imported(estate, "findings", "site,number,on,finding\nA,1,2023-06-01,none")
    take_back(estate, wrong)
    assert assessed(estate.find("1")).condition == "sound"
    assert "already been taken back" in refusal_of(estate, wrong)


def test_an_import_whose_records_are_gone_already_can_be_taken_back(estate):
    ledger, findings = imported(estate, "anchors", LEDGER), imported(estate, "findings", BROKEN)
    added = imported(estate, "findings", BROKEN.replace("A,1", "A,2"))
    save_entries(estate.actor, [Entry(Inspection.objects.get(), estate.find("2"))])
    for file in (findings, ledger, added):
        take_back(estate, file)
    assert not Site.objects.exists()


def test_later_records_on_its_anchors_are_named(estate):
    ledger = imported(estate, "anchors", LEDGER)
    estate.inspect(estate.find("2"), date(2023, 5, 1), "none", draft=True)
    assert "Inspection: A 2023-05-01 2" in refusal_of(estate, ledger)


def test_an_edit_hinders_only_if_it_would_be_lost(estate):
    ledger = imported(estate, "anchors", LEDGER)
    update = imported(estate, "anchors", "site,number,design_force_kn\nA,1,400")
    assert "Anchor: A 1 (changed since)" in refusal_of(estate, ledger)
    anchor = estate.find("1")
    save_anchors(estate.actor, [AnchorEdit(anchor.site, {"remarks": "Spring"}, anchor)])
    take_back(estate, update)
    assert (estate.find("1").design_force_kn, estate.find("1").remarks) == (380, "Spring")
    assert "Anchor: A 1 (changed since)" in refusal_of(estate, ledger)


@pytest.mark.parametrize(
    ("later", "named"),
    [
        ("work", "Work: A 1 Replace cap"),
        ("closure", "Closed action: A 1 Replace cap"),
        ("approval", "A 2023-05-01 (approved)"),
        ("addition", "A 2023-05-01 1 (changed since)"),
    ],
)
def test_what_was_done_about_its_findings_is_named(estate, later, named):
    imported(estate, "anchors", LEDGER)
    findings, anchor = imported(estate, "findings", BROKEN), estate.find("1")
    key = assessed(anchor).reasons[0]["key"]
    {
        "work": lambda: estate.work(anchor, date(2023, 6, 1), "replace_cap"),
        "closure": lambda: close_actions(estate.actor, [Closing(anchor, key, "replace_cap")], "No"),
        "approval": lambda: approve_inspection(estate.actor, Inspection.objects.get()),
        "addition": lambda: estate.import_text("findings", BROKEN.replace("broken", "rust")),
    }[later]()
    assert named in refusal_of(estate, findings)


def test_a_spec_that_it_defined_goes_unless_a_later_anchor_has_it(estate):
    early = estate.anchor("1", spec="F50TA", design_force_kn=290)
    estate.inspect(early, date(2023, 5, 1), force=400)
    ledger = imported(estate, "anchors", "site,number,spec,Tus,Tys\nB,1,F50TA,500,426")
    later = imported(estate, "anchors", "site,number,spec\nC,1,F50TA")
    assert assessed(early).stage == "V"
    assert "Anchor: C 1" in refusal_of(estate, ledger)
    take_back(estate, later)
    take_back(estate, ledger)
    assert (assessed(early).stage, OwnSpec.objects.count()) == ("", 0)


def test_what_it_taught_is_forgotten(estate):
    imported(estate, "anchors", LEDGER)
    words = Choices(words={"蜂の巣": "none"})
    take_back(
        estate, imported(estate, "findings", BROKEN.replace("broken", "蜂の巣"), choices=words)
    )
    assert not SavedMeaning.objects.exists()
    logger = (SAMPLES / "logger_toa5.dat").read_text()
    first = imported(
        estate, "loadcells", logger, choices=Choices(site="A", channels={"Load_1": "1"})
    )
    moved = imported(
        estate, "loadcells", logger, choices=Choices(site="A", channels={"Load_1": "2"})
    )
    take_back(estate, moved)
    assert LoggerChannel.objects.get().anchor.number == "1"
    take_back(estate, first)
    assert not LoggerChannel.objects.exists()


def test_an_import_of_release_1_says_that_it_cannot_be_taken_back(estate):
    ledger = imported(estate, "anchors", LEDGER)
    ImportedFile.objects.update(trace=None)
    assert "earlier version" in refusal_of(estate, ledger)


def test_a_manager_takes_it_back_on_the_page(estate):
    ledger = imported(estate, "anchors", LEDGER)
    with pytest.raises(PermissionDenied):
        take_back_import(estate.acting("inspector"), ledger, "Wrong")
    url = f"/imported/{ledger.pk}/take-back/"
    page = estate.client("manager").post(url, {"why": "Wrong"}, follow=True).text
    assert ("Taken back" in page, url in page, Anchor.objects.count()) == (True, False, 0)
    assert Change.objects.filter(model="register.anchor", after__isnull=True).count() == 2


def send(caller, status, *texts, **options):
    files = [SimpleUploadedFile(f"{at}.csv", text.encode()) for at, text in enumerate(texts)]
    response = caller.client.post("/api/v1/imports/", {"file": files, **options})
    assert response.status_code == status, response.content
    return response.json()


def test_a_program_checks_imports_and_takes_back(estate):
    caller = Caller(estate, "manager")
    tried = send(caller, 200, LEDGER, BROKEN, dry_run="true")
    assert (tried["created"], tried["imported_id"], Site.objects.count()) == (3, None, 0)
    done = send(caller, 201, LEDGER, BROKEN)
    assert (done["new_sites"], assessed(estate.find("1")).condition) == (["A"], "action")
    assert send(caller, 200, LEDGER, kind="anchors")["unchanged"] == 2
    caller.post(f"imported-files/{done['imported_id']}/take-back/", {"why": "Wrong"}, 204)
    assert caller.get(f"imported-files/{done['imported_id']}/")["taken_back_at"]
    assert not Site.objects.exists()


def test_a_program_is_asked_what_no_cell_says_and_told_each_error(estate):
    caller = Caller(estate, "manager")
    siteless = "アンカー番号,アンカー規格,設計アンカー力(kN)\n1,EHD5-4H,380"
    asked = send(caller, 400, siteless)
    assert [asked["questions"][0]["about"], asked["errors"][0]["field"]] == ["site", "site"]
    assert send(caller, 201, siteless, site="A")["new_sites"] == ["A"]
    [problem] = send(caller, 400, LEDGER.replace("380\n", "-1\n"))["problems"]
    assert (problem["row"], problem["value"]) == (2, "-1")
    assert send(caller, 400, LEDGER, columns="no sign")["errors"][0]["field"] == "columns.0"
    send(Caller(estate, "inspector"), 403, LEDGER, kind="anchors")
