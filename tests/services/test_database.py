"""A web request's wait for the database ends, and says so."""

import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from os import dup2

import pytest
from django.db import OperationalError, connection, connections
from django.test import Client

from anchors_mgmt import database_deadline
from anchors_mgmt.accounts.actor import writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.register.models import Site
from tests.estate import Estate


def test_a_write_that_cannot_get_its_turn_is_answered_with_503(media, monkeypatch):
    estate = Estate("North office")
    site, page = estate.site(), estate.client("owner")
    token = issue_token(estate.actor, estate.member("owner"), "Office")
    api = Client(headers={"authorization": f"Token {token}"})
    page.raise_request_exception = False
    api.get("/api/v1/sites/")

    retiring, english = {"retired_on": "2024-01-09", "reason": "Gone"}, {"accept-language": "en"}

    def requests():
        with closing(connections["default"]) as own:
            own.ensure_connection()
            if own.vendor == "sqlite":
                # The store is in memory, where a reader would wait too.
                own.connection.execute("PRAGMA read_uncommitted = true")
            database_deadline.set_deadline(own)
            return (
                page.post(f"/sites/{site.pk}/retire/", retiring, headers=english),
                api.patch(f"/api/v1/sites/{site.pk}/", {"route": "R1"}, "application/json"),
            )

    monkeypatch.setattr(database_deadline, "SECONDS", 0.3)
    with writing(estate.actor, Role.OWNER), ThreadPoolExecutor() as other:
        on_page, by_api = other.submit(requests).result()
    assert (on_page.status_code, by_api.status_code) == (503, 503)
    assert "did not answer in time" in on_page.text
    assert by_api.json()["errors"] == []
    assert Site.objects.values_list("route", "retired_on").get() == ("", None)


def test_a_frozen_server_is_given_up_and_the_next_request_connects_again(db, monkeypatch):
    near, far = socket.socketpair()
    with near, far, closing(connection.copy()) as own:
        own.ensure_connection()
        database_deadline.set_deadline(own)
        monkeypatch.setattr(database_deadline, "SECONDS", 0)
        monkeypatch.setattr(database_deadline, "GRACE_SECONDS", 0.2)
        if own.vendor == "postgresql":
            # Its line now leads to an end that takes everything and says nothing.
            near.setblocking(False)
            dup2(near.fileno(), own.connection.fileno())
            with pytest.raises(OperationalError, match="does not answer") as failure:
                own.cursor().execute("SELECT 1")
            assert database_deadline.is_late(failure.value)
        own.close_if_unusable_or_obsolete()
        with own.cursor() as cursor:
            cursor.execute("SELECT 1")
            assert cursor.fetchone() == (1,)
