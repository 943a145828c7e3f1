"""Sends what the app sends, item by item."""

import json
import uuid
from itertools import count

from inspections.models import Finding, Inspection

DAY = "2024-05-01"


class Phone:
    def __init__(self, estate, site, name="inspector", **details):
        self.member, self.client = (
            estate.member("inspector", name),
            estate.client("inspector", name=name),
        )
        details = {"inspected_on": DAY, **details}
        self.visit = {"id": str(uuid.uuid4()), "site": site.pk, "details": details}
        self._sequence = count(1)

    def item(self, kind, anchor=None, **values):
        item = {"format": 1, "id": str(uuid.uuid4()), "sequence": next(self._sequence)}
        item |= {"member": self.member.pk, "visit": self.visit, "kind": kind}
        return item | ({"anchor": anchor.pk} if anchor else {}) | values

    def findings(self, anchor, *findings):
        return self.item("findings", anchor, content=list(map(_finding, findings)))

    def post(self, item, file=None):
        files = {"file": file} if file else {}
        return self.client.post("/field/items/", {"item": json.dumps(item), **files})

    def send(self, item, file=None):
        answer = self.post(item, file).json()
        assert answer.get("stored") == item["id"], answer
        return answer

    def refusal_of(self, item, file=None):
        response = self.post(item, file)
        assert response.status_code == 400
        return response.json()["cause"]

    def record(self, anchor, *findings):
        return self.send(self.findings(anchor, *findings))

    def submit(self):
        return self.send(self.item("submit"))


def _finding(given):
    if isinstance(given, dict):
        return given
    part, _, state = given.rpartition(":")
    return {"part": part, "state": state}


def stored():
    """Each inspection's status and findings, the first opened first."""
    findings = Finding.objects.order_by("anchor", "part", "state")
    return [
        (each.status, [f"{f.part}:{f.state}".lstrip(":") for f in findings.filter(inspection=each)])
        for each in Inspection.objects.order_by("pk")
    ]
