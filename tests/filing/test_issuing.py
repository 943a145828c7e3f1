"""Approval freezes what was read, with a number; only a revision corrects it."""

import hashlib
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test import Client
from django.utils.html import strip_tags

from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from inspections.filing import documents
from inspections.filing.api.documents import KINDS
from inspections.filing.documents import Paper, drafted_opinion, inspection_report
from inspections.filing.models import Report
from inspections.filing.occasions import next_report
from inspections.filing.writes import issue_report, save_report
from inspections.models import Inspection
from inspections.writes.inspections import approve_inspection, update_inspection
from inspections.writes.orders import propose_orders
from tests.estate import Estate

DAY, LATER = date(2024, 3, 31), date(2024, 4, 1)


@pytest.fixture(autouse=True)
def _html_for_pdf(monkeypatch):
    """Laying out is slow, and test_contents.py reads the real thing."""

    def render(template, context, _images):
        return documents.render_to_string(template, context).encode()

    monkeypatch.setattr(documents, "render_pdf", render)


@pytest.fixture
def inspection(estate):
    return estate.inspect(estate.anchor(), DAY, "cap:broken")


def fingerprint(site, day=DAY):
    return Paper(next_report(Site.objects.get(pk=site.pk), day)).fingerprint()


def issue(estate, site, day=DAY):
    site = Site.objects.get(pk=site.pk)
    return issue_report(estate.acting("manager"), site, day, fingerprint(site, day))


def test_an_issue_approves_its_day_and_outlives_every_change(estate, inspection):
    site = inspection.site
    approve_inspection(estate.actor, estate.inspect(estate.anchor("2"), DAY, "none"))
    report = issue(estate, site)
    assert set(Inspection.objects.values_list("status", flat=True)) == {"approved"}
    content = inspection_report(site, DAY)
    assert hashlib.sha256(content).hexdigest() == report.sha256
    assert b"No. 2023-001" in content
    assert b"not approved" not in content
    assert (report.opinion, next_report(site, DAY).opinion) == (drafted_opinion(site, DAY), "")
    estate.anchor("3")
    update_inspection(estate.actor, inspection, {"weather": "Rain"}, "Mistyped")
    assert inspection_report(site, DAY) == content
    assert (
        "Correct it with a revision"
        in estate.client("viewer").get(inspection.get_absolute_url()).text
    )


def test_numbers_count_by_organisation_and_fiscal_year(estate, inspection):
    other, outsider = estate.anchor(site=estate.site("Other")), Estate("South office")
    for day in (DAY, LATER):
        estate.inspect(other, day, "none")
    outsider.inspect(outsider.anchor(), DAY, "none")
    reports = (
        issue(estate, inspection.site),
        issue(estate, other.site),
        issue(estate, other.site, LATER),
        issue(outsider, outsider.site()),
    )
    assert [each.number for each in reports] == ["2023-001", "2023-002", "2024-001", "2023-001"]


def test_a_revision_needs_a_reason_names_what_it_replaces_and_leaves_it(estate, inspection):
    site = inspection.site
    save_report(estate.actor, site, DAY, {"project": "Job 7", "opinion": "Fine."})
    first = issue(estate, site)
    with pytest.raises(Refusal, match="what its revision corrects"):
        issue(estate, site)
    save_report(estate.actor, site, DAY, {"opinion": "Not fine.", "correction": "Cap overlooked"})
    issue(estate, site)
    text = inspection_report(site, DAY).decode()
    said = ("No. 2023-001, revision 1", "Replaces No. 2023-001,", "Cap overlooked", "Job 7")
    assert [each for each in said if each not in text] == []
    assert b">Fine.<" in estate.client("viewer").get(f"/reports/{first.pk}/file/").getvalue()


CHANGES = {
    "opinion": lambda estate, site: save_report(estate.actor, site, DAY, {"opinion": "Other"}),
    "same day": lambda estate, site: estate.inspect(estate.find("1"), DAY, force=450),
}


@pytest.mark.parametrize("change", [*CHANGES.values(), lambda estate, site: estate.anchor("2")])
def test_a_draft_that_is_out_of_date_is_not_issued(estate, inspection, change):
    read = fingerprint(inspection.site)
    change(estate, inspection.site)
    with pytest.raises(Refusal, match="has changed since that draft"):
        issue_report(estate.actor, inspection.site, DAY, read)
    assert not Inspection.objects.filter(status="approved").exists()


def while_printing(monkeypatch, action):
    pdf, depth = Paper.pdf, len(connection.atomic_blocks)

    def interrupted(paper):
        assert len(connection.atomic_blocks) == depth, "printed under the lock"
        monkeypatch.setattr(Paper, "pdf", pdf)
        action()
        return pdf(paper)

    monkeypatch.setattr(Paper, "pdf", interrupted)


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_while_it_is_printed_stops_the_issue(estate, inspection, monkeypatch, change):
    while_printing(monkeypatch, lambda: CHANGES[change](estate, inspection.site))
    with pytest.raises(Refusal, match="has changed since that draft"):
        issue(estate, inspection.site)
    assert not Report.objects.exclude(issued_on=None).exists()


def test_a_number_taken_while_it_is_printed_is_not_used_twice(estate, inspection, monkeypatch):
    other = estate.inspect(estate.anchor(site=estate.site("Other")), DAY, "none").site
    while_printing(monkeypatch, lambda: issue(estate, other))
    report = issue(estate, inspection.site)
    assert report.number == "2023-002"
    assert b"No. 2023-002" in report.file.read()


def test_later_records_do_not_outdate_a_draft_and_a_repeat_issues_once(estate, inspection):
    read = fingerprint(inspection.site)
    estate.inspect(estate.find("1"), LATER, "tendon:broken")
    estate.work(estate.find("1"), LATER, "replace_cap")
    issued = {issue_report(estate.actor, inspection.site, DAY, read) for _ in range(2)}
    assert issued == {Report.objects.get()}


def test_only_a_manager_issues_and_not_over_a_draft_inspection(estate, inspection):
    with pytest.raises(PermissionDenied):
        issue_report(estate.acting("inspector"), inspection.site, DAY, fingerprint(inspection.site))
    estate.inspect(estate.anchor("2"), DAY, "tendon:broken", draft=True)
    with pytest.raises(Refusal, match="still a draft"):
        issue(estate, inspection.site)


def test_the_form_keeps_an_opinion_only_once_it_is_edited(estate, inspection):
    client, url = estate.client("inspector"), f"/inspections/{inspection.pk}/report/"
    drafted = drafted_opinion(inspection.site, DAY)
    client.post(url, {"opinion": drafted.replace("\n", "\r\n"), "version": 0})
    assert Report.objects.get().opinion == ""
    assert "Someone else changed" in client.post(url, {"opinion": "Mine", "version": 0}).text
    backwards = {"period_from": LATER, "period_to": DAY, "version": 1}
    assert "ends before it begins" in client.post(url, backwards).text
    client.post(url, {"opinion": "Mine", "version": 1})
    assert Report.objects.get().opinion == "Mine"


@pytest.fixture
def api(estate, worker):
    token = issue_token(actor := estate.acting("manager"), actor.member, "script")
    client = Client(headers={"Authorization": f"Token {token}"})

    def call(path, method="post", **body):
        with worker():
            send = getattr(client, method if body else "get")
            return send(f"/api/v1/{path}/", body, content_type="application/json")

    return call


def test_a_program_writes_reads_issues_and_fetches_a_report(inspection, api):
    occasion = {"site": "Cherry slope", "inspected_on": str(DAY)}
    path = f"reports/{api('reports', **occasion, project='Job 7').json()['id']}"
    assert api(f"{path}/file").status_code == 404
    ordered = api("documents", kind="report_draft", language="ja", **occasion).json()
    assert (ordered["is_ready"], ordered["fingerprint"]) == (False, None)
    assert "未承認" in api(f"documents/{ordered['id']}/file").getvalue().decode()
    read = api(f"documents/{ordered['id']}").json()["fingerprint"]
    stale = api(f"{path}/issue", fingerprint=read, language="en").json()
    assert "has changed" in api(f"documents/{stale['id']}").json()["error"]
    api(f"{path}/issue", fingerprint=read, language="ja")
    assert "第2023-001号" in api(f"{path}/file").getvalue().decode()
    assert api(path, "patch", project="Job 8").status_code == 400


def test_every_kind_of_document_can_be_ordered(estate, inspection, api, monkeypatch, settings):
    settings.KARTE_URL = "https://karte.example"
    monkeypatch.setattr("anchors_mgmt.reports.pdf._to_pdf", lambda html, *_: html.encode())
    anchor = estate.find("1")
    [order] = propose_orders(estate.actor, [(anchor, "replace_cap")], {})
    keys = {"site": anchor.site_id, "anchor_id": anchor.pk, "work_order_id": order.pk}
    keys["inspected_on"] = str(DAY)
    pdfs = {kind: needed for kind, (_title, needed) in KINDS.items() if kind != "filled_form"}
    for kind, needed in pdfs.items():
        api("documents", kind=kind, **{key: keys[key] for key in needed})
        text = strip_tags(api(f"documents/{Job.objects.last().pk}/file").getvalue().decode())
        assert "Cherry slope" in text, kind
        assert "_" not in text, kind
    refused = api("documents", kind="site_report", site=anchor.site_id, inspected_on=str(DAY))
    assert refused.json()["errors"][0]["field"] == "inspected_on"


def test_an_edited_opinion_is_not_issued_once_the_diagnosis_has_changed(estate, inspection):
    site = inspection.site
    save_report(estate.actor, site, DAY, {"opinion": "Nothing is urgent."})
    estate.inspect(estate.anchor("2"), DAY, "tendon:broken")
    with pytest.raises(Refusal, match="diagnosis has changed"):
        issue_report(estate.actor, site, DAY, fingerprint(site))
    form = estate.client("manager").get(f"/inspections/{inspection.pk}/report/").text
    assert "Urgent: 1" in form
    save_report(estate.actor, site, DAY, {"opinion": "One tendon is broken."})
    assert issue_report(estate.actor, site, DAY, fingerprint(site)).issued_on
