from tests.api.caller import Caller


def test_an_unknown_address_is_answered_in_json(estate):
    assert "no such address" in Caller(estate, "viewer").get("slopes/", 404)["detail"]


def test_a_write_without_its_slash_is_refused_and_a_read_is_redirected(estate):
    caller = Caller(estate, "manager")
    assert "slash" in caller.post("sites", {"name": "Quay"}, 404)["detail"]
    assert caller.client.get("/api/v1/sites").url == "/api/v1/sites/"
