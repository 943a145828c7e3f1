from datetime import timedelta
from unittest import mock

import pytest
from django.utils import timezone

from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import run_job, start_job, sweep_jobs
from tests.estate import pdf_text


@pytest.fixture
def job(estate):
    anchor = estate.anchor('A/1"')
    return start_job(estate.acting("viewer"), "karte_report", "Karte", {"anchor": anchor.pk})


def test_a_job_that_the_broker_lost_is_run_by_the_sweep(estate, worker, job):
    with worker():
        sweep_jobs()
    response = estate.client("viewer").get(f"/jobs/{job.pk}/file/")
    assert "Groundanchorkarte" in pdf_text(response.getvalue())
    assert response["Content-Disposition"] == 'attachment; filename="Karte_Cherry slope_A_1_.pdf"'


def test_a_broker_that_is_away_does_not_fail_the_page(estate, worker):
    client, site = estate.client("viewer"), estate.site()
    with mock.patch.object(run_job, "delay", side_effect=ConnectionError), worker():
        response = client.post(f"/sites/{site.pk}/report/", follow=True)
    assert "Waiting for the worker" in response.text


@pytest.mark.parametrize(("seconds_left", "finished"), [(60, False), (-1, True)])
def test_a_job_is_taken_over_only_when_its_claim_has_run_out(job, seconds_left, finished):
    Job.objects.update(claimed_until=timezone.now() + timedelta(seconds=seconds_left), tries=2)
    run_job(job.pk)
    assert bool(Job.objects.get().output) is finished


def test_a_job_that_keeps_killing_its_worker_is_given_up(job):
    Job.objects.update(tries=3)
    run_job(job.pk)
    assert "interrupted three times" in Job.objects.get().error


def test_a_job_runs_with_the_rights_that_its_member_has_by_then(estate, job):
    estate.member("viewer", limited_to_sites=True)
    run_job(job.pk)
    assert "no longer have access" in Job.objects.get().error


def test_a_colleague_cannot_fetch_my_file(estate, job):
    run_job(job.pk)
    assert estate.client("owner").get(f"/jobs/{job.pk}/file/").status_code == 404


@pytest.mark.parametrize(
    ("change", "status"),
    [({"role": "manager"}, 200), ({"role": "viewer"}, 404), ({"limited_to_sites": True}, 404)],
)
def test_a_job_does_not_outlive_the_rights_it_ran_with(estate, change, status):
    job = start_job(estate.acting("inspector", name="a"), "karte_report", "Karte", {})
    client = estate.client(**{"role": "inspector", "name": "a", **change})
    assert client.get(job.get_absolute_url()).status_code == status


@pytest.mark.parametrize(
    ("result", "is_marked"),
    [({"problem_count": 2}, True), ({"refusal": "No header"}, True), ({"problem_count": 0}, False)],
)
def test_the_list_marks_an_import_that_refused_its_file(estate, job, result, is_marked):
    Job.objects.update(finished_at=timezone.now(), result=result)
    assert (">Error<" in estate.client("viewer").get("/jobs/").text) is is_marked
