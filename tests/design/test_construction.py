from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import AnchorEdit, retire_anchor, save_anchors
from calc_core import calculate
from inspections.design.demo import add_construction_tests
from inspections.design.judging import lockoff_after
from inspections.design.models import ConstructionTest
from inspections.design.standing import failed_tests, site_standing
from inspections.design.writes import record_lockoff, record_test, withdraw_test
from tests.calculators.test_pages import printed
from tests.estate import Estate, assessed

LOADS = (50, 200, 300, 400, 450, 500, 450, 400, 300, 200, 50)
# The usual anchor is expected to stretch 450 kN / 7.83 kN/mm = 57.5 mm.
MOVED = (0, 19, 31.7, 44.3, 50.7, 57, 54.5, 50, 39, 26, 2.5)
SCALES = {"passed": 1, "stiff": 0.85, "failed": 1.2}


def may(day):
    return date(2024, 5, day)


def entry(verdict="passed", day=1, **more):
    readings = [
        {"load_kn": load, "displacement_mm": moved * SCALES[verdict]}
        for load, moved in zip(LOADS, MOVED, strict=True)
    ]
    values = {"kind": "acceptance", "tested_on": may(day), "jack_length_m": 0.5}
    return values | {"readings": readings} | more


def suitability(verdict="passed", day=1):
    """Four smaller cycles on the loading line come before the last."""
    values = entry(verdict, day, kind="suitability", creep_mm_min=0.1)
    last = values["readings"]
    earlier = [each for top in range(1, 5) for each in (*last[:top], *last[top:0:-1])]
    return values | {"readings": earlier + last}


@pytest.fixture
def anchor(estate):
    return estate.anchor(lockoff_force_kn=None, installed_on=None)


@pytest.mark.parametrize("verdict", SCALES)
def test_a_test_is_judged_by_the_anchors_record_and_logged(estate, anchor, verdict):
    test = record_test(estate.acting("inspector"), anchor, entry(verdict))
    assert (test.verdict, test.inputs["free_length_m"]) == (verdict, 7.5)
    assert Change.objects.filter(anchor_id=anchor.pk).latest("pk").after["verdict"] == verdict


def test_a_failed_test_needs_action_until_a_later_one_passes(estate, anchor):
    record_test(estate.actor, anchor, entry("failed"))
    assert (assessed(anchor).condition, assessed(anchor).actions) == ("action", ["capacity_test"])
    record_test(estate.actor, anchor, entry(day=2))
    assert assessed(anchor).reasons == []


def test_each_write_reassesses_the_anchor(estate, anchor, monkeypatch):
    seen = []
    monkeypatch.setattr("inspections.design.writes.reassess", seen.append)
    withdraw_test(estate.actor, record_test(estate.actor, anchor, entry()), "Wrong anchor")
    assert seen == [[anchor.pk]] * 2


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"tested_on": date(2199, 1, 1)}, "future"),
        ({"readings": []}, "Enter the readings"),
        ({"free_length_m": 20}, "free_length_m"),
        ({"jack_length_m": float("nan")}, "jack_length_m"),
        ({"note": "a\0"}, "null character"),
        ({}, "already on record"),
    ],
)
def test_a_bad_test_is_refused(estate, anchor, change, cause):
    record_test(estate.actor, anchor, entry())
    with pytest.raises(Refusal, match=cause):
        record_test(estate.actor, anchor, entry(**change))
    assert ConstructionTest.objects.count() == 1


def test_an_anchor_with_holes_in_its_record_names_them(estate):
    anchor = estate.anchor(spec="F70UA", free_length_m=None)
    with pytest.raises(Refusal, match="Spec, Free length"):
        record_test(estate.actor, anchor, entry())
    page = estate.client("inspector").get(reverse("construction-test-new", args=[anchor.pk]))
    assert "Spec, Free length" in page.text


def test_only_those_entitled_write(estate, anchor):
    test, outsider = record_test(estate.actor, anchor, entry()), Estate("South office").actor
    for actor in (estate.acting("viewer"), outsider):
        with pytest.raises(PermissionDenied):
            record_test(actor, anchor, entry(day=2))
    for actor in (estate.acting("inspector"), outsider):
        with pytest.raises(PermissionDenied):
            withdraw_test(actor, test, "No")
        with pytest.raises(PermissionDenied):
            record_lockoff(actor, anchor, may(2), 440)


def test_a_failure_stays_until_a_pass_on_a_later_day(estate, django_assert_num_queries):
    histories = {
        "never failed": [("passed", 1), ("stiff", 2)],
        "passed later": [("passed", 2), ("failed", 1)],
        "passed before": [("failed", 2), ("passed", 1)],
        "same day": [("failed", 1), ("passed", 1)],
        "stiff later": [("failed", 1), ("stiff", 2)],
        "twice": [("failed", 3), ("failed", 1)],
    }
    first = {}
    for number, tests in histories.items():
        anchor = estate.anchor(number)
        first[number], _second = (record_test(estate.actor, anchor, entry(*each)) for each in tests)
    with django_assert_num_queries(1):
        found = failed_tests([each.anchor_id for each in first.values()])
    still = list(first.values())[2:]
    assert found == {each.anchor_id: (each.pk, each.tested_on) for each in still}


def test_a_failure_shows_on_the_karte_and_the_site_until_it_is_withdrawn(estate, anchor):
    test, client = record_test(estate.actor, anchor, entry("failed")), estate.client("manager")
    pages = (anchor.get_absolute_url(), anchor.site.get_absolute_url())
    assert "failed its test on 2024-05-01" in client.get(pages[0]).text
    assert "Anchors that failed their test" in client.get(pages[1]).text
    with pytest.raises(Refusal, match="reason"):
        withdraw_test(estate.actor, test, " ")
    client.post(reverse("construction-test-take-back", args=[test.pk]), {"why": "Wrong anchor"})
    assert not any("failed" in client.get(page).text for page in pages)
    assert len(Change.objects.get(reason="Wrong anchor").before["inputs"]["readings"]) == 11


def test_the_site_counts_anchors_in_service_whose_suitability_test_held(estate):
    site, actor = estate.site(), estate.actor
    save_anchors(actor, [AnchorEdit(site, {"number": f"N{each}"}) for each in range(57)])
    twice, failing, accepted, retired, _untested = map(estate.anchor, "12345")
    for anchor, verdict, day in (
        (twice, "passed", 1),
        (twice, "passed", 2),
        (failing, "failed", 1),
    ):
        record_test(actor, anchor, suitability(verdict, day))
    record_test(actor, accepted, entry())
    record_test(actor, retired, suitability())
    retire_anchor(actor, retired, may(9), "Replaced")
    standing = site_standing(actor, site)
    assert (standing.anchors, standing.tested, standing.suitability_done) == (61, 3, 1)
    assert "still needed: 3" in estate.client("viewer").get(site.get_absolute_url()).text


def test_an_incomplete_test_neither_counts_nor_ends_a_failure(estate, anchor):
    record_test(estate.actor, anchor, entry("failed"))
    test = record_test(estate.actor, anchor, entry(day=2, kind="suitability", creep_mm_min=0.1))
    assert (test.verdict, test.verdict_note) == ("incomplete", "")
    assert site_standing(estate.actor, anchor.site).suitability_done == 0
    assert anchor.pk in failed_tests([anchor.pk])


def test_one_cycle_that_release_1_passed_is_kept_but_no_longer_a_suitability_test(estate, anchor):
    record_test(estate.actor, anchor, entry("failed"))
    test = record_test(estate.actor, anchor, entry(day=2))
    ConstructionTest.objects.filter(pk=test.pk).update(kind="suitability")
    client = estate.client("viewer")
    assert site_standing(estate.actor, anchor.site).suitability_done == 0
    assert "no longer counts" in client.get(test.get_absolute_url()).text
    karte = client.get(anchor.get_absolute_url()).text
    assert "Incomplete: not passed" in karte and "Test passed" not in karte
    paper = printed(client.post(reverse("construction-test-report", args=[test.pk])))
    assert "Incomplete" in paper and "nolongercounts" in paper
    # Its one cycle proved as much as an acceptance test, so the failure stays ended.
    assert failed_tests([anchor.pk]) == {}


def test_the_sites_list_takes_as_many_queries_for_more_anchors(estate, anchor):
    client, counts = estate.client("manager"), []
    for more in ("2", "3456"):
        for number in more:
            record_test(estate.actor, estate.anchor(number), entry("failed"))
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse("site-construction", args=[anchor.site_id]))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_measured_coefficients_feed_the_lock_off(estate, anchor):
    ground = {"ground_n_value": 30, "bearing_area_m2": 4}
    test = record_test(estate.actor, anchor, entry(**ground))
    given = {"spec": "EHD5-4H", "free_length_m": 7.5, "jack_length_m": 0.5, "bond_length_m": 6}
    given |= {
        "bond_diameter_mm": 90,
        "ground_friction_mpa": 0.6,
        "permanent_force_kn": 400,
    } | ground
    measured = {name: test.outputs[name] for name in ("kappa_f", "s_r1", "s_r0", "kappa_0")}
    force = calculate("lockoff-rigorous", given | measured).lockoff_force_kn
    assert lockoff_after(test).result.lockoff_force_kn == pytest.approx(force)
    assert abs(force - calculate("lockoff-rigorous", given).lockoff_force_kn) > 0.1
    client = estate.client("viewer")
    page = client.get(test.get_absolute_url())
    assert "Jack to 561.6 kN, lock off, then tighten the nut by" in page.text
    assert f"mm, for a lock-off force of {force:.1f} kN" in page.text
    assert "highest load, which should cover it" in page.text
    calculator = client.get(page.context["calculator_url"])
    assert calculator.context["form"].result.lockoff_force_kn == pytest.approx(force)


def test_a_lock_off_beyond_the_jacks_limit_is_not_advised(estate):
    # P_M = 3.7 × 0.6 × π × 90 / 1.25 = 502 kN, under the 500 kN to be kept plus its losses.
    anchor = estate.anchor(bond_length_m=3.7, design_force_kn=500)
    test = record_test(estate.actor, anchor, entry(ground_n_value=30, bearing_area_m2=4))
    client = estate.client("manager")
    assert "cannot be reached" in client.get(test.get_absolute_url()).text
    assert "Calculated from" not in client.get(reverse("anchor-lockoff", args=[anchor.pk])).text


def test_a_failure_by_creep_is_not_ended_by_a_test_that_leaves_creep_out(estate, anchor):
    passed = record_test(estate.actor, anchor, entry())
    record_test(estate.actor, anchor, entry(day=2, creep_mm_min=0.5))
    assert "failed its test on" in estate.client("viewer").get(passed.get_absolute_url()).text
    with pytest.raises(Refusal, match="creep"):
        record_test(estate.actor, anchor, entry(day=3))
    record_test(estate.actor, anchor, entry(day=3, creep_mm_min=0.1))
    assert failed_tests([anchor.pk]) == {}


def test_the_paper_is_the_stored_sheet_with_its_verdict_and_note(estate, anchor):
    test = record_test(estate.actor, anchor, entry("failed", note="Grout leaked"))
    test.printed["result"] = {"warnings": [{"about": "", "message": {"en": "Then", "ja": ""}}]}
    test.save()
    url = reverse("construction-test-report", args=[test.pk])
    paper = printed(estate.client("viewer").post(url))
    assert all(each in paper for each in ("Testfailed", "Groutleaked", "Then"))


def test_an_old_anchors_lock_off_force_does_not_make_it_new(estate):
    installed = {"installed_on": date(1988, 1, 1), "installed_precision": "year"}
    anchor = estate.anchor(lockoff_force_kn=None, **installed)
    client, url = estate.client("manager"), reverse("anchor-lockoff", args=[anchor.pk])
    day = client.get(url).context["form"]["installed_on"].value()
    client.post(url, {"installed_on": day, "lockoff_force_kn": 440})
    anchor.refresh_from_db()
    assert (anchor.installed_text, anchor.lockoff_force_kn) == ("1988", 440)
    estate.inspect(anchor, may(1), "none")
    with pytest.raises(Refusal) as refused:
        record_lockoff(estate.actor, anchor, may(2), 0)
    assert [each.field for each in refused.value.faults] == ["installed_on", "lockoff_force_kn"]


def test_a_test_says_when_the_anchors_record_has_changed_since(estate, anchor):
    url = record_test(estate.actor, anchor, entry()).get_absolute_url()
    client = estate.client("viewer")
    assert "has changed since" not in client.get(url).text
    save_anchors(estate.actor, [AnchorEdit(anchor.site, {"free_length_m": 5}, anchor)])
    assert "has changed since" in client.get(url).text


def test_the_lock_off_starts_the_force_history(estate, anchor):
    client, typed = (
        estate.client("manager"),
        {"installed_on": "2024-05-02", "lockoff_force_kn": 440},
    )
    page = client.post(reverse("anchor-lockoff", args=[anchor.pk]), typed, follow=True)
    assert [point[2][:3] for point in page.context["chart"].points] == [(may(2), 440, "lockoff")]
    assert estate.export()[0]["next_inspection_on"] == "2029-05-02"


def test_a_doubtful_lock_off_is_refused(estate, anchor):
    record_test(estate.actor, anchor, entry("failed"))
    estate.inspect(anchor, may(20), force=420)
    with pytest.raises(Refusal) as refused:
        record_lockoff(estate.actor, anchor, may(21), 561.7)
    fields = [each.field for each in refused.value.faults]
    assert fields == ["installed_on", "lockoff_force_kn", "why"]
    record_lockoff(estate.actor, anchor, may(20), 561.6, "Accepted by the owner")
    assert Change.objects.get(reason="Accepted by the owner").after["lockoff_force_kn"] == 561.6
    assert anchor.pk in failed_tests([anchor.pk])


def test_the_form_plans_the_loads_judges_as_typed_and_keeps_a_refused_test(estate, anchor):
    client, url = estate.client("inspector"), reverse("construction-test-new", args=[anchor.pk])
    typed = dict(client.get(url).context["form"].texts)
    as_acceptance = client.post(url, typed | {"kind": "acceptance", "_loads": ""}).context["form"]
    assert [each["load_kn"] for each in as_acceptance.values["readings"]] == list(LOADS)
    for row, reading in enumerate(suitability()["readings"]):
        assert float(typed[f"readings.{row}.load_kn"]) == reading["load_kn"]
        typed[f"readings.{row}.displacement_mm"] = reading["displacement_mm"]
    assert "Incomplete" in client.post(url, typed | {"_action": "live"}).text
    typed["creep_mm_min"] = 0.1
    assert "Passed" in client.post(url, typed | {"_action": "live"}).text
    higher = client.post(url, typed | {"predicted_initial_kn": 550, "_loads": ""}).context["form"]
    assert higher.values["readings"][25] == {"load_kn": 550, "displacement_mm": 57}
    refused = client.post(url, typed | {"tested_on": "2199-01-01", "_record": ""})
    assert "in the future" in refused.text and 'value="54.5"' in refused.text
    assert client.post(url, typed | {"_action": "pdf"}).status_code == 200
    saved = client.post(url, typed | {"_record": ""})
    test = ConstructionTest.objects.get()
    assert (saved.url, test.kind, test.verdict) == (
        test.get_absolute_url(),
        "suitability",
        "passed",
    )


def test_the_demo_meets_the_rule_and_fails_as_many_as_asked(estate):
    anchors = [estate.anchor(str(n), free_length_m=4 + 6 * n) for n in range(5)]
    add_construction_tests(estate.actor, estate.site(), failing=1)
    assert site_standing(estate.actor, estate.site()).suitability_lacking == 0
    assert list(failed_tests(each.pk for each in anchors)) == [anchors[-1].pk]
