"""Builds records through the product's own write functions."""

import io
import json
from datetime import date
from pathlib import Path

from django.test import Client
from PIL import Image
from pypdf import PdfReader

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.accounts.writes import create_organisation, save_member
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from anchors_mgmt.register.writes.sites import save_site
from inspections.exchange.kinds import EXPORTS, import_file
from inspections.models import Assessment
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import open_inspection, submit_inspection
from inspections.writes.work import record_work

SAMPLES = Path(__file__).parent / "samples"

# EHD5-4H: stage II ends at 512.4 kN, III at 530.4 and IV at 561.6.
USUAL_ANCHOR = {
    "spec": "EHD5-4H",
    "head": "G",
    "design_force_kn": 400,
    "lockoff_force_kn": 460,
    "free_length_m": 7.5,
    "bond_length_m": 6,
    "bond_diameter_mm": 90,
    "ground_friction_mpa": 0.6,
    "installed_on": date(2010, 3, 18),
}


class Estate:
    def __init__(self, name):
        self.organisation = Organisation.objects.filter(name=name).first() or create_organisation(
            name
        )
        self.actor = Actor.operator(self.organisation)

    def site(self, name="Cherry slope", **values):
        existing = self.organisation.sites.filter(name=name).first()
        return (
            existing
            if existing and not values
            else save_site(self.actor, {"name": name, **values}, existing)
        )

    def anchor(self, number="1", site=None, **values):
        edit = AnchorEdit(site or self.site(), {"number": number, **USUAL_ANCHOR, **values})
        return save_anchors(self.actor, [edit]).anchors[0]

    def member(self, role, name=None, **values):
        email = f"{name or role}@org{self.organisation.pk}.example"
        existing = self.organisation.members.filter(email=email).first()
        return save_member(
            self.actor, {"email": email, "role": role, "language": "en", **values}, existing
        )

    def acting(self, role, **values):
        return Actor.of(self.member(role, **values))

    def client(self, role, **values):
        client = Client()
        client.force_login(self.member(role, **values), "django.contrib.auth.backends.ModelBackend")
        return client

    def inspect(self, anchor, on, *findings, force=None, test=None, draft=False, **header):
        """A finding is "none", "part:state", or its values."""
        inspection = open_inspection(self.actor, anchor.site, {"inspected_on": on, **header})
        tests = [test] if test else [] if force is None else [{"liftoff_force_kn": force}]
        save_entries(self.actor, [Entry(inspection, anchor, list(map(_finding, findings)), tests)])
        if not draft:
            submit_inspection(self.actor, inspection)
        inspection.refresh_from_db()
        return inspection

    def work(self, anchor, on, action, **results):
        return record_work(self.actor, [(anchor, {"action": action, "done_on": on, **results})])[0]

    def import_text(self, kind, text, **options):
        return import_file(self.actor, kind, text.encode(), **options)

    def import_sample(self, kind, name=None):
        report = import_file(self.actor, kind, (SAMPLES / (name or f"{kind}.csv")).read_bytes())
        assert report.problems == []
        return report

    def export(self, kind="anchors", file_format="json", language=None):
        content = EXPORTS[kind].write(Anchor.objects.seen_by(self.actor), file_format, language)
        return json.loads(content) if file_format == "json" else content

    def find(self, number):
        return Anchor.objects.seen_by(self.actor).get(number=number)


def _finding(given):
    if isinstance(given, dict):
        return given
    part, _, state = given.rpartition(":")
    return {"part": part, "state": state}


def assessed(anchor):
    return Assessment.objects.get(anchor=anchor)


def jack_readings(force_kn):
    """A clean record of the usual anchor: 250 kN/mm, then 394.8 × 0.195 / 7.5 = 10.265 kN/mm."""
    loads = [*range(60, 500, 30), *range(500, 561, 10)]
    return [
        {
            "load_kn": load,
            "displacement_mm": min(load, force_kn) / 250 + max(load - force_kn, 0) / 10.265,
        }
        for load in loads
    ]


def pasted(readings):
    return "\n".join(f"{each['load_kn']}\t{each['displacement_mm']:.4f}" for each in readings)


def picture(size=(40, 30), file_format="JPEG", **options):
    file = io.BytesIO()
    Image.new("RGB", size, "brown").save(file, file_format, **options)
    file.seek(0)
    file.name = f"head.{file_format.lower()}"
    return file


def pdf_text(content):
    """Without white space, since lines break anywhere."""
    pages = PdfReader(io.BytesIO(content)).pages
    return "".join("".join(page.extract_text().split()) for page in pages)


def assert_matches_expected(anchors):
    """`anchors` as exported after the three sample files."""
    by_name = {(each["site"], each["number"]): each for each in anchors}
    assert len(by_name) == 46
    for expected in json.loads((SAMPLES / "expected.json").read_text()):
        actual = by_name[expected["site"], expected["number"]]
        if "has_action" in expected:
            assert expected.pop("has_action") in actual["actions"]
        assert {key: actual[key] for key in expected} == expected
