"""A request that each write accepts.

A 400 shows no access: it comes before the write function has looked at the role. A new route
that needs a body fails `test_access` until it has one here.
"""

import json
from datetime import date
from typing import Any, NamedTuple
from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import resolve, reverse

from calc_core import CATALOGUE
from calc_core.cost.long_life.inputs import PRICED_AS
from inspections.filing.writes import save_report
from inspections.writes.orders import propose_orders
from lcc.writes import make_study
from tests.estate import assessed, picture

DAY = "2024-05-01"
WHY = {"why": "A test"}
RETIRING = {"retired_on": "2025-01-01", "reason": "A test"}


class Form(dict):
    """Sent as multipart."""


class Of(NamedTuple):
    """For a route that the furnished record is in no state for."""

    record: Any
    body: dict


def valid_request(world, name, url, method):
    """The address, and the body with its type. It may add records."""
    match = resolve(url)
    if method == "GET":
        return url, ()
    if method == "PATCH" and name.endswith("-list"):
        change = _body(world, name.replace("-list", "-detail"))
        pk = change.record.pk if change else world.arguments[match.func.cls.lookup_url_kwarg]
        body = [{"id": pk}]
    elif (body := _body(world, name)) is None:
        return url, ()
    if isinstance(body, Of):
        url, body = reverse(name, args=[body.record.pk]), body.body
    if isinstance(body, Form):
        return url, (encode_multipart(BOUNDARY, body), MULTIPART_CONTENT)
    return url, (json.dumps(body), "application/json")


def _body(world, name):
    body = BODIES.get(name)
    return body(world) if callable(body) else body


def _at_site(**values):
    return lambda world: {"site_id": world.site.pk, **values}


def _of_anchor(**values):
    return lambda world: {"anchor_id": world.anchor.pk, **values}


def _open_order(**body):
    def order(world):
        return Of(propose_orders(world.estate.actor, [(world.anchor, "replace_bolt")], {})[0], body)

    return order


def _draft_report(**body):
    return lambda world: Of(save_report(world.estate.actor, world.site, date(2020, 5, 1), {}), body)


def _plan(world):
    terms = {"cap_yen": 0, "years": 1, "prices": dict.fromkeys(PRICED_AS, 1000)}
    return Of(make_study(world.estate.actor, {"kind": "plan", "name": "New", "terms": terms}), {})


def _site_closure(world):
    anchor = world.estate.anchor("1", world.estate.site("Troubled"))
    world.estate.inspect(anchor, date(2020, 5, 1), "cap:broken")
    return {
        "site_id": anchor.site_id,
        "reason_key": "head_trouble",
        "action": "inspect_slope",
    } | WHY


def _closure(world):
    reason = next(each for each in assessed(world.anchor).reasons if "milky" in each["key"])
    return _of_anchor(reason_key=reason["key"], action=reason["actions"][0], **WHY)(world)


def _field_item(world):
    visit = {"id": str(uuid4()), "site": world.site.pk, "details": {"inspected_on": "2024-06-01"}}
    item = {"format": 1, "id": str(uuid4()), "sequence": 1, "member": world.member.pk}
    item |= {"kind": "findings", "anchor": world.anchor.pk, "content": [{"state": "none"}]}
    return Form(item=json.dumps(item | {"visit": visit}))


def _import(world):
    text = f"site,number,inspected_on,finding\n{world.site.name},2,2024-06-01,none\n"
    return Form(kind="findings", file=SimpleUploadedFile("findings.csv", text.encode()))


_TAKEN_BACK = ("head-change", "site-closure", "work", "closure", "imported")
_JACK_LIMIT = CATALOGUE["jack-limit"].example

BODIES = {
    **{f"api-{name}-take-back": WHY for name in _TAKEN_BACK},
    "field-items": _field_item,
    "api-anchor-list": _at_site(number="New"),
    "api-anchor-retire": RETIRING,
    "api-calculation-detail": _JACK_LIMIT,
    "api-callout-close": WHY,
    "api-callout-list": lambda world: {"name": "Rain", "opened_on": DAY, "sites": [world.site.pk]},
    "api-cell-reading-list": _of_anchor(at=f"{DAY}T09:00:00+09:00", force_kn=450),
    "api-cell-remove-readings": {"first": "2016-01-01", "last": "2016-01-01"} | WHY,
    "api-closure-list": _closure,
    "api-document-list": lambda world: {"kind": "site_report", "site": world.site.pk},
    "api-head-change-list": _of_anchor(head="C", changed_on=DAY),
    "api-head-list": {"code": "X2", "inside_visible": "no", "seal": "back", "fixing": "nut"},
    "api-imports": _import,
    "api-inspection-approve": lambda world: Of(
        world.estate.inspect(world.anchor, date(2023, 5, 1), "none"), {}
    ),
    "api-inspection-entries": {"entries": [{"number": "2", "findings": [{"state": "none"}]}]},
    "api-inspection-list": _at_site(inspected_on="2024-06-01"),
    "api-jack-list": {"name": "New", "ram_area_cm2": 100},
    "api-member-list": {"email": "new@roads.example", "role": "viewer"},
    "api-paper-list": lambda world: Form(
        site_id=world.site.pk, kind="overview", file=picture((9, 9))
    ),
    "api-photo-list": lambda world: Form(
        inspection_id=world.arguments["inspection_id"],
        anchor_id=world.anchor.pk,
        file=picture((9, 9)),
    ),
    "api-rate-book-list": {"name": "New"},
    "api-report-detail": _draft_report(),
    "api-report-issue": _draft_report(fingerprint="0"),
    "api-report-list": _at_site(inspected_on="2020-05-01"),
    "api-sheet-list": _at_site(calculation="jack-limit", inputs=_JACK_LIMIT),
    "api-site-closure-list": _site_closure,
    "api-site-grade-list": _at_site(grade="urgent", note="A test"),
    "api-site-list": {"name": "New"},
    "api-site-retire": RETIRING,
    "api-slope-check-list": _at_site(column=2),
    "api-slope-finding-list": lambda world: {
        "inspection_id": world.arguments["inspection_id"],
        "element": "ground",
        "state": "crack",
    },
    "api-slope-photo-list": lambda world: Form(
        finding_id=world.arguments["slope_finding_id"], file=picture((9, 9))
    ),
    "api-spec-list": {"name": "New", "ultimate_kn": 700, "yield_kn": 600},
    "api-study-adopt": _plan,
    "api-study-list": {"kind": "budget", "name": "New", "terms": {"years": 1}},
    "api-work-cancel": _open_order(**WHY),
    "api-work-close": _open_order(done_on=DAY),
    "api-work-detail": _open_order(assignee="A crew"),
    "api-work-list": _of_anchor(action="replace_bolt"),
}
