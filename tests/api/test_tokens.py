import re

import pytest
from django.test import Client

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.api.models import Token
from anchors_mgmt.config.cli import main
from tests.api.caller import Caller


def status_with(token):
    return Client().get("/api/v1/sites/", headers={"Authorization": f"Token {token}"}).status_code


def test_a_token_is_shown_once_stored_as_a_hash_and_dead_when_revoked(estate):
    client = estate.client("viewer")
    page = client.post("/tokens/", {"name": "GIS"})
    [secret] = re.findall(r"karte_[0-9a-f]{64}", page.text)
    assert "no-store" in page["Cache-Control"]
    assert secret not in client.get("/tokens/").text
    assert secret[6:30] not in str([*Token.objects.values(), *Change.objects.values()])
    assert status_with(secret) == 200
    assert "Last used on" in client.get("/tokens/").text
    assert status_with(Token.objects.get().sha256) == status_with(secret[:-1]) == 401
    client.post(f"/tokens/{Token.objects.get().pk}/revoke/")
    assert status_with(secret) == 401


def test_only_its_member_or_an_owner_revokes_a_token(estate):
    caller = Caller(estate, "inspector")
    url = f"/tokens/{Token.objects.get().pk}/revoke/"
    assert estate.client("manager").post(url).status_code == 404
    assert status_with(caller.token) == 200
    assert estate.client("owner").post(url).status_code == 302
    assert status_with(caller.token) == 401


def test_a_token_follows_its_members_role_language_and_leaving(estate, api):
    api.post("sites/", {"name": "A"})
    estate.member("viewer", "manager", language="ja")
    assert "権限" in api.post("sites/", {"name": "B"}, 403)["detail"]
    estate.member("viewer", "manager", is_active=False)
    api.get("sites/", 401)


@pytest.mark.django_db
def test_adduser_prints_the_token_last(capsys):
    assert main(["adduser", "gis@roads.example", "--role", "viewer", "--token"]) == 0
    assert status_with(capsys.readouterr().out.splitlines()[-1]) == 200
