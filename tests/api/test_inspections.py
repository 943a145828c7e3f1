from datetime import date

from inspections.models import Inspection
from tests.api.caller import Caller, places
from tests.estate import picture

VISIT = {"site": "Cherry slope", "inspected_on": "2024-05-01"}
CLEAN = [{"state": "none"}]


def test_an_inspection_goes_from_draft_to_approved(estate, api):
    anchor, inspector = estate.anchor("1"), Caller(estate, "inspector")
    entry = {"number": "1", "findings": CLEAN, "force_tests": [{"liftoff_force_kn": 520}]}
    path = f"inspections/{inspector.post('inspections/', VISIT | {'entries': [entry]})['id']}/"
    assert api.listed("anchors/", "condition") == ["unknown"]
    assert places(inspector.patch(path, {"status": "approved"}, 400)) == [(None, "status")]
    assert inspector.post(f"{path}submit/", status=200)["status"] == "submitted"
    assessed = api.get(f"anchors/{anchor.pk}/")
    assert (assessed["stage"], assessed["liftoff_force_kn"]) == ("III", 520)
    assert "reduce_force" in assessed["actions"]
    assert "520" in api.get(f"anchors/{anchor.pk}/assessment/")["reasons"][0]["text"]
    assert api.post(f"{path}approve/", status=200)["approved_by_id"] == api.member.pk

    correction = {"entries": [{"anchor_id": anchor.pk, "force_tests": [{"liftoff_force_kn": 450}]}]}
    assert places(api.patch(f"{path}entries/", correction, 400)) == [(None, "reason")]
    inspector.patch(f"{path}entries/", correction | {"reason": "Misread"}, 400)
    api.patch(f"{path}entries/", correction | {"reason": "Misread"})
    assert api.listed(f"force-tests/?anchor_id={anchor.pk}", "liftoff_force_kn") == [450]
    assert api.listed("findings/?since=2024-05-01", "state") == ["none"]
    api.delete(path, 400)


def test_a_fault_in_an_entry_is_named_by_its_place_and_nothing_is_stored(estate, api):
    estate.anchor("1"), estate.anchor("2")
    elsewhere = estate.anchor("3", estate.site("Other"))
    good = {"number": "1", "findings": CLEAN}
    visits = [
        VISIT | {"status": "submitted", "entries": [good, entry]}
        for entry in (
            {"number": "2", "findings": CLEAN},
            {"number": "2", "findings": [{"part": "cap", "state": "melted"}]},
            {"anchor_id": elsewhere.pk, "findings": CLEAN},
            good,
        )
    ]
    refused = api.post("inspections/", visits, 400)
    assert places(refused) == [(1, "entries.1.state"), (2, "entries.1"), (3, "entries.1")]
    typo = VISIT | {"entries": [good, {"number": "2", "force_tests": [{"force": 1}]}]}
    assert places(api.post("inspections/", typo, 400)) == [(None, "entries.1.force_tests.0.force")]
    Caller(estate, "inspector").post("inspections/", visits[0] | {"status": "approved"}, 403)
    assert not Inspection.objects.exists()


def test_entries_can_be_sent_back_and_a_stale_one_is_a_conflict(estate, api):
    draft = estate.inspect(estate.anchor(), date(2024, 5, 1), "cap:broken", force=450, draft=True)
    path = f"inspections/{draft.pk}/entries/"
    read = api.get(path)
    assert api.patch(path, read) == read
    [entry] = read["entries"]
    api.patch(path, {"entries": [entry | {"findings": CLEAN}]})
    api.patch(path, {"entries": [entry | {"findings": []}]}, 409)
    api.delete(f"inspections/{draft.pk}/")
    assert api.listed("findings/") == []


def test_a_photo_comes_back_as_it_was_sent(estate, api):
    anchor = estate.anchor()
    inspection = estate.inspect(anchor, date(2024, 5, 1), "none")

    def upload(file, anchor):
        ids = {"inspection_id": inspection.pk, "anchor_id": anchor.pk}
        return api.client.post("/api/v1/photos/", ids | {"file": file}).json()

    photo = upload(picture(), anchor)
    assert upload(picture(), anchor) == photo
    original = api.client.get(f"/api/v1/photos/{photo['id']}/original/", HTTP_ACCEPT="image/*")
    assert original.getvalue() == picture().read()
    assert places(upload(picture(file_format="BMP"), anchor)) == [(None, "file")]
    elsewhere = estate.anchor("2", estate.site("Other"))
    assert places(upload(picture(), elsewhere)) == [(None, "anchor_id")]
    api.delete(f"photos/{photo['id']}/?reason=Blurred")
    assert api.listed("history/?model=inspections.photo", "reason") == [None, "Blurred"]


def test_an_alert_is_listed_until_it_is_read(estate, api):
    estate.inspect(estate.anchor("7"), date(2024, 5, 1), "tendon:broken")
    [notice] = api.get("notices/?unread=true")["results"]
    assert (notice["kind"], notice["items"][0]["number"]) == ("alert", "7")
    assert api.post(f"notices/{notice['id']}/read/", status=200)["read_at"]
    assert api.listed("notices/?unread=true") == []
    assert api.listed("notices/?unread=false") == [notice["id"]]


def test_a_grade_against_the_proposal_needs_a_note(estate, api):
    estate.inspect(estate.anchor(), date(2024, 5, 1), "tendon:broken")
    grade = {"site": "Cherry slope", "grade": "action"}
    assert places(api.post("site-grades/", grade, 400)) == [(None, "note")]
    assert api.post("site-grades/", grade | {"note": "Fenced off"})["proposed"] == "urgent"


def test_a_callout_opens_a_draft_at_each_site_and_counts_those_in_sight(estate, api):
    north, south = estate.site("North"), estate.site("South")
    quake = {"name": "Quake", "opened_on": "2024-01-02", "sites": ["North", south.pk]}
    callout = api.post("callouts/", quake)
    assert (callout["total"], callout["finished"]) == (2, 0)
    assert api.listed("inspections/?kind=disaster&status=draft", "site") == ["North", "South"]
    contractor = Caller(estate, "inspector", limited_to_sites=True, sites=[north])
    assert contractor.listed("callouts/?open=true", "total") == [1]
    assert contractor.listed("called-sites/", "site_id") == [north.pk]
    api.post(f"callouts/{callout['id']}/close/", {"why": "All seen"}, 200)
    assert api.listed("callouts/?open=true") == []


def test_two_grades_of_one_part_are_both_kept(estate, api):
    estate.anchor("1")
    both = [{"part": "tendon", "state": state} for state in ("corrosion", "severe_corrosion")]
    visit = api.post("inspections/", VISIT | {"entries": [{"number": "1", "findings": both}]})
    [entry] = api.get(f"inspections/{visit['id']}/entries/")["entries"]
    assert len(entry["findings"]) == 2
