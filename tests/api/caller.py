import json

from django.test import Client

from anchors_mgmt.api.tokens import issue_token


class Caller:
    """A program with a member's token. Each call checks the status and gives the JSON."""

    def __init__(self, estate, role, **values):
        self.member = estate.member(role, **values)
        self.token = issue_token(estate.actor, self.member, "Tests")
        self.client = Client(headers={"Authorization": f"Token {self.token}"})

    def call(self, method, path, body, status):
        text = body if isinstance(body, str | bytes) else json.dumps(body)
        response = self.client.generic(method, f"/api/v1/{path}", text, "application/json")
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def get(self, path, status=200):
        return self.call("GET", path, "", status)

    def post(self, path, body="", status=201):
        return self.call("POST", path, body, status)

    def patch(self, path, body, status=200):
        return self.call("PATCH", path, body, status)

    def delete(self, path, status=204):
        return self.call("DELETE", path, "", status)

    def listed(self, path, key="id"):
        return [each[key] for each in self.get(path)["results"]]


def places(failure):
    return [(each["index"], each["field"]) for each in failure["errors"]]
