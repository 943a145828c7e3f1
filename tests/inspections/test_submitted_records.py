"""What may happen to an inspection once it is submitted, by every route."""

import re
from dataclasses import replace
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from anchors_mgmt.refusal import Refusal
from inspections.exchange.kinds import import_file
from inspections.models import Closure, ForceTest, Inspection, SiteRating
from inspections.vocabulary import UNCLASSIFIED
from inspections.writes.entries import Entry, save_entries, stored_entries, without_remarks
from inspections.writes.inspections import (
    approve_inspection,
    discard_draft,
    fingerprint_of,
    open_inspection,
    submit_inspection,
    update_inspection,
)
from inspections.writes.photos import add_photo, remove_photo
from inspections.writes.work import Closing, close_actions, take_back
from tests.api.caller import Caller
from tests.estate import Estate, assessed, jack_readings, picture
from tests.field.phone import Phone
from tests.inspections.test_inspection_form import post_entry

MAY, JUNE = date(2024, 5, 1), date(2024, 6, 1)
TO_THE_LIMIT = {"liftoff_force_kn": 450, "highest_load_kn": 560}


@pytest.fixture
def anchor(estate):
    return estate.anchor()


def amend(actor, inspection, anchor, findings=(), tests=(), **changes):
    """Adds findings and tests, and changes the stored test."""
    [entry] = stored_entries([(inspection, anchor)])
    found = [dict(zip(("part", "state"), each.split(":"), strict=True)) for each in findings]
    kept = [test | changes for test in entry.tests]
    save_entries(actor, [replace(entry, findings=entry.findings + found, tests=[*kept, *tests])])


def based_on(page):
    return {"based_on": re.search(r'name="based_on" value="(\w*)"', page.text)[1]}


def test_only_a_manager_changes_anything_of_a_submitted_test_but_its_note(estate, anchor):
    inspection = estate.inspect(anchor, MAY, test=TO_THE_LIMIT | {"grip": "stub"})
    inspector = estate.acting("inspector")
    changes = {
        "kind": "capacity",
        "grip": "head",
        "temperature_c": 0,
        "liftoff_force_kn": 451,
        "highest_load_kn": 561,
        "readings": jack_readings(450),
    }
    for name, value in changes.items():
        with pytest.raises(Refusal, match="only a manager"):
            amend(inspector, inspection, anchor, **{name: value})
    amend(inspector, inspection, anchor, note="Gauge 3")
    amend(estate.acting("manager"), inspection, anchor, kind="capacity")
    assert list(ForceTest.objects.values_list("kind", "note")) == [("capacity", "Gauge 3")]


def test_one_of_two_equal_tests_cannot_be_dropped(estate, anchor):
    inspection = estate.inspect(anchor, MAY, force=450)
    amend(estate.actor, inspection, anchor, tests=[{"liftoff_force_kn": 450}])
    with pytest.raises(Refusal, match="only a manager"):
        entry = Entry(inspection, anchor, tests=[{"liftoff_force_kn": 450}])
        save_entries(estate.acting("inspector"), [entry])


def test_an_inspector_adds_to_the_words_of_an_unclassified_finding_but_erases_none(estate, anchor):
    unread = {"part": "anchor", "state": UNCLASSIFIED, "note": "Sagging"}
    inspection, inspector = estate.inspect(anchor, MAY, unread), estate.acting("inspector")
    with pytest.raises(Refusal, match="only a manager"):
        save_entries(inspector, [Entry(inspection, anchor, [unread | {"note": "Fine"}])])
    save_entries(inspector, [Entry(inspection, anchor, [unread | {"note": "Sagging a lot"}])])
    assert anchor.findings.get().note == "Sagging a lot"


def test_tests_are_compared_by_all_but_their_notes():
    test = TO_THE_LIMIT | {"grip": "stub"}
    assert without_remarks(test) == without_remarks(test | {"note": "Again"})
    assert without_remarks(test) != without_remarks(test | {"grip": "head"})


def test_no_route_lets_an_inspector_relabel_a_test_to_clear_corrosion(estate, anchor):
    estate.inspect(anchor, date(2023, 5, 1), "tendon:corrosion")
    phone = Phone(estate, anchor.site, kind="soundness")
    phone.send(phone.item("tests", anchor, content=[TO_THE_LIMIT]))
    phone.submit()
    inspection, capacity = Inspection.objects.last(), TO_THE_LIMIT | {"kind": "capacity"}

    assert "manager" in phone.refusal_of(phone.item("tests", anchor, content=[capacity]))
    typed = {f"test0_{name}": value for name, value in capacity.items()}
    assert "only a manager" in post_entry(phone.client, inspection, anchor, **typed).text
    for tests in ([capacity], [TO_THE_LIMIT, capacity]):
        body = {"entries": [{"number": "1", "force_tests": tests}]}
        Caller(estate, "inspector").patch(f"inspections/{inspection.pk}/entries/", body, 400)
    file = (
        "site,number,date,inspector,test,liftoff_force_kn,highest_load_kn\n"
        f"Cherry slope,1,2024-05-01,{inspection.inspector},capacity,450,560"
    ).encode()
    [problem] = import_file(estate.acting("inspector"), "liftoffs", file).problems
    assert "would clear trouble on anchor 1" in problem.message
    assert assessed(anchor).actions == ["capacity_test"]

    assert import_file(estate.acting("manager"), "liftoffs", file).problems == []
    assert assessed(anchor).condition == "sound"


@pytest.mark.parametrize(
    ("earlier", "added"),
    [
        ("cap:rust", {"findings": ["cap:none"]}),
        ("cap:rust", {"findings": [":none"]}),
        ("cap_bolt:loose", {"findings": ["cap:rust"]}),
        ("cap:broken", {"findings": ["plate:none"]}),
        (None, {"tests": [{"liftoff_force_kn": 480}]}),
    ],
)
def test_an_inspector_adds_nothing_that_ends_a_reason_or_an_action(estate, anchor, earlier, added):
    estate.inspect(anchor, MAY, *filter(None, [earlier]), force=None if earlier else 520)
    survey = estate.inspect(estate.anchor("2"), JUNE, "none", kind="soundness")
    reasons = assessed(anchor).reasons
    with pytest.raises(Refusal, match="would clear trouble on anchor 1"):
        amend(estate.acting("inspector"), survey, anchor, **added)
    assert assessed(anchor).reasons == reasons
    amend(estate.acting("manager"), survey, anchor, **added)
    assert assessed(anchor).reasons != reasons


def test_an_inspector_adds_worse_trouble_and_an_anchor_that_was_left_out(estate, anchor):
    estate.inspect(anchor, MAY, "cap:rust")
    inspection, inspector = estate.inspect(anchor, JUNE, "plate:none"), estate.acting("inspector")
    amend(inspector, inspection, anchor, findings=["cap:broken"])
    amend(inspector, inspection, left_out := estate.anchor("2"), findings=[":none"])
    assert (assessed(anchor).condition, assessed(left_out).condition) == ("action", "sound")


def test_an_inspectors_file_of_a_new_visit_ends_old_trouble(estate, anchor, monkeypatch):
    monkeypatch.setattr("inspections.exchange.report.SMALLEST_BATCH", 1)
    other, inspector = estate.anchor("2"), estate.acting("inspector")
    old = "site,number,date,part,state,note\n"
    rust = "Cherry slope,1,2024-05-01,cap,rust,\nCherry slope,2,2024-05-01,cap,rust,"
    import_file(inspector, "findings", (old + rust).encode())
    new = "Small\nCherry slope,1,2024-06-01,,none,\nCherry slope,2,2024-06-01,,none,"
    assert import_file(inspector, "findings", (old + rust + new).encode()).problems == []
    assert (assessed(anchor).condition, assessed(other).condition) == ("sound", "sound")


def test_an_inspector_fills_an_inspection_that_was_opened_as_submitted(estate, anchor):
    estate.inspect(anchor, MAY, "cap:rust")
    inspector = estate.acting("inspector")
    inspection = open_inspection(inspector, anchor.site, {"inspected_on": JUNE}, "submitted")
    amend(inspector, inspection, anchor, findings=[":none"])
    assert assessed(anchor).condition == "sound"


@pytest.mark.parametrize("values", [{"inspected_on": JUNE}, {"kind": "soundness"}])
def test_an_inspector_neither_moves_nor_renames_a_submitted_inspection(estate, anchor, values):
    with pytest.raises(PermissionDenied):
        update_inspection(estate.acting("inspector"), estate.inspect(anchor, MAY, "none"), values)


def test_a_stored_test_that_would_be_refused_today_hinders_no_other_change(estate, anchor):
    inspection = estate.inspect(anchor, MAY, force=450)
    ForceTest.objects.update(highest_load_kn=1)
    amend(estate.acting("inspector"), inspection, anchor, findings=["cap:broken"])
    update_inspection(estate.actor, inspection, {"weather": "Rain"})
    assert (ForceTest.objects.get().highest_load_kn, anchor.findings.count()) == (1, 1)


def test_approval_is_refused_after_any_change_that_the_page_did_not_show(estate, anchor):
    inspection, manager = estate.inspect(anchor, MAY, "none"), estate.client("manager")
    url, inspector = inspection.get_absolute_url(), estate.acting("inspector")
    for change in (
        lambda: amend(inspector, inspection, estate.anchor("2"), findings=[":none"]),
        lambda: add_photo(inspector, inspection, anchor, "late.jpg", picture()),
        lambda: update_inspection(estate.actor, inspection, {"inspected_on": JUNE}),
    ):
        seen = based_on(manager.get(url))
        change()
        assert "after you opened it" in manager.post(f"{url}approve/", seen, follow=True).text
        assert not Inspection.objects.get().is_approved
    manager.post(f"{url}approve/", based_on(manager.get(url)))
    assert Inspection.objects.get().is_approved


def test_a_managers_own_edit_never_renews_the_approve_button_alone(estate, anchor):
    inspection, other = estate.inspect(anchor, MAY, "none"), estate.anchor("2")
    url, manager = f"{inspection.get_absolute_url()}anchors/{other.pk}/", estate.client("manager")
    assert "based_on" not in manager.get(f"{url}?cancel", HTTP_HX_REQUEST="true").text
    assert manager.post(f"{url}clean/", HTTP_HX_REQUEST="true")["HX-Refresh"] == "true"


def test_the_api_approves_only_the_fingerprint_that_it_is_given(estate, anchor):
    inspection, api = estate.inspect(anchor, MAY, "none"), Caller(estate, "manager")
    path = f"inspections/{inspection.pk}/"
    seen = api.get(f"{path}entries/")["fingerprint"]
    amend(estate.acting("inspector"), inspection, anchor, findings=["cap:rust"])
    api.post(f"{path}approve/", {"fingerprint": seen}, 409)
    api.post(f"{path}approve/", {"fingerprint": fingerprint_of(inspection)}, 200)


def test_a_grade_is_not_confirmed_against_a_proposal_that_has_changed(estate, anchor):
    estate.inspect(anchor, MAY, "cap:rust")
    manager, url = estate.client("manager"), f"/sites/{anchor.site_id}/grade/"
    grade, seen = {"grade": "sound", "note": "Only rust"}, based_on(manager.get(url))
    estate.inspect(anchor, JUNE, "tendon:broken")
    assert "after you opened it" in manager.post(url, grade | seen).text
    Caller(estate, "manager").post("site-grades/", grade | seen | {"site": "Cherry slope"}, 409)
    assert not SiteRating.objects.exists()


def test_a_write_to_a_record_that_has_gone_is_refused(estate, anchor):
    actor, draft = estate.actor, estate.inspect(anchor, MAY, "none", draft=True)
    photo = add_photo(actor, draft, anchor, "a.jpg", picture())
    discard_draft(actor, draft)
    estate.inspect(anchor, MAY, "cap:broken")
    close_actions(actor, [Closing(anchor, assessed(anchor).reason_keys[0], "replace_cap")], "Spare")
    take_back(actor, closure := Closure.objects.get(), "Mistake")
    for write in (
        lambda: discard_draft(actor, draft),
        lambda: submit_inspection(actor, draft),
        lambda: approve_inspection(actor, draft),
        lambda: update_inspection(actor, draft, {}),
        lambda: save_entries(actor, [Entry(draft, anchor, [{"state": "none"}])]),
        lambda: add_photo(actor, draft, anchor, "b.jpg", picture()),
        lambda: remove_photo(actor, photo),
        lambda: take_back(actor, closure, "Again"),
    ):
        with pytest.raises(Refusal, match="no longer exists"):
            write()
    assert estate.client("manager").post(f"/inspections/{draft.pk}/discard/").status_code == 404


def test_another_organisations_inspection_is_out_of_reach(estate, anchor):
    draft, outsider = estate.inspect(anchor, MAY, "none", draft=True), Estate("South office").actor
    for write in (discard_draft, submit_inspection, approve_inspection):
        with pytest.raises(PermissionDenied):
            write(outsider, draft)
