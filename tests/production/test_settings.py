import json
import logging
from datetime import timedelta

import boto3
import pytest
from django.utils import timezone
from moto.server import ThreadedMotoServer

from anchors_mgmt.config.production import logging_settings, media_storage
from anchors_mgmt.jobs.models import Heartbeat
from inspections.models import Inspection
from inspections.writes.photos import add_photo
from tests.estate import pdf_text, picture
from tests.processes import free_port


@pytest.mark.processes
def test_djangos_deployment_checks_are_clean_behind_https(karte):
    karte.env["KARTE_URL"] = "https://karte.example"
    assert "no issues" in karte.run("check", "--deploy", "--fail-level", "WARNING").stdout


@pytest.fixture
def bucket(settings, monkeypatch):
    """A local stand-in for S3. Nothing looks for credentials anywhere else."""
    made_up = {
        "AWS_ACCESS_KEY_ID": "made-up",
        "AWS_SECRET_ACCESS_KEY": "made-up",
        "AWS_DEFAULT_REGION": "us-east-1",
    }
    for name, value in (
        made_up | {"AWS_EC2_METADATA_DISABLED": "true", "NO_PROXY": "127.0.0.1"}
    ).items():
        monkeypatch.setenv(name, value)
    server = ThreadedMotoServer("127.0.0.1", port := free_port(), verbose=False)
    server.start()
    endpoint = f"http://127.0.0.1:{port}"
    storage = media_storage(f"s3://karte/media?endpoint_url={endpoint}")
    settings.STORAGES = settings.STORAGES | {"default": storage}
    yield boto3.resource("s3", endpoint_url=endpoint).create_bucket(Bucket="karte")
    server.stop()


def test_photos_and_reports_live_in_s3_and_are_served_through_the_product(bucket, samples, worker):
    photo = add_photo(
        samples.actor, Inspection.objects.first(), samples.find("1-1"), "a.jpg", picture()
    )
    client = samples.client("viewer")
    assert client.get(f"/photos/{photo.pk}/original/").getvalue() == picture().read()
    with worker():
        job_url = client.post(f"/anchors/{photo.anchor_id}/pdf/").url
    assert "a.jpg" in pdf_text(client.get(f"{job_url}file/").getvalue())
    assert {each.key.split("/")[1] for each in bucket.objects.all()} >= {"photos", "jobs"}


def test_a_request_is_logged_as_json_without_its_secret(db, client, caplog):
    with caplog.at_level(logging.INFO, "karte.request"):
        client.get("/password/MA/secret-token/")
    formatter = logging.config.DictConfigurator({}).configure_formatter(
        logging_settings(True, "INFO")["formatters"]["chosen"]
    )
    line = formatter.format(caplog.records[-1])
    assert (json.loads(line)["route"], json.loads(line)["status"]) == (
        "/password/<uidb64>/<token>/",
        200,
    )
    assert "secret-token" not in line


@pytest.mark.parametrize(("seconds", "state"), [(295, "ok"), (305, "stopped")])
def test_the_owner_is_shown_a_beat_that_has_stopped(estate, client, seconds, state):
    estate.anchor()
    for name, age in (("worker", 0), ("sweep", 0), ("beat", seconds)):
        Heartbeat.objects.create(name=name, at=timezone.now() - timedelta(seconds=age))
    assert client.get("/healthz").json() == {
        "status": "ok",
        "worker": "ok",
        "beat": state,
        "sweep": "ok",
        "mail": "ok",
        "storage": "ok",
    }
    assert ("no reminder is being sent" in estate.client("owner").get("/").text) == (
        state == "stopped"
    )


def test_behind_a_proxy_one_visitors_failures_do_not_lock_out_another(estate, client, settings):
    settings.KARTE_PUBLIC_URL = "https://karte.example"
    wrong = {"username": estate.member("viewer").email, "password": "wrong"}
    for attempt in range(10):
        locked = client.post(
            "/sign-in/", wrong, HTTP_X_FORWARDED_FOR=f"192.0.2.{attempt}, 192.0.2.50"
        )
    other = client.post("/sign-in/", wrong, HTTP_X_FORWARDED_FOR="192.0.2.51")
    assert (locked.status_code, other.status_code) == (429, 200)
