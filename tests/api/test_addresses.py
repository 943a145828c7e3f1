from django.test import Client

ENGLISH = {"Accept-Language": "en"}


def test_an_unknown_address_is_answered_in_json(db):
    response = Client(headers=ENGLISH).get("/api/v1/slopes/")
    assert response.status_code == 404
    assert "no such address" in response.json()["detail"]


def test_a_write_without_its_slash_is_refused_and_a_read_is_redirected(db):
    client = Client(headers=ENGLISH)
    response = client.post("/api/v1/sites", {"name": "Quay"})
    assert response.status_code == 404
    assert "slash" in response.json()["detail"]
    assert client.get("/api/v1/sites").url == "/api/v1/sites/"
