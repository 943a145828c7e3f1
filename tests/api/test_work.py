from datetime import date

from calc_core.catalogue import CATALOGUE
from tests.api.caller import Caller, places


def test_an_order_is_planned_closed_and_taken_back(estate, api):
    anchor = estate.anchor()
    estate.inspect(anchor, date(2024, 5, 1), force=520)
    wanted = {"anchor_id": anchor.pk, "action": "reduce_force"}
    order = api.post("work-orders/", wanted | {"target_force_kn": 460})
    assert places(api.post("work-orders/", wanted, 400)) == [(None, "action")]
    path = f"work-orders/{order['id']}/"
    assert api.patch(path, order | {"scheduled_on": "2024-06-01"})["status"] == "scheduled"
    api.patch(path, order | {"status": "scheduled", "assignee": "Late"}, 409)
    assert places(api.patch(path, {"done_on": "2024-06-01"}, 400)) == [(None, "done_on")]

    done = api.post(f"{path}close/", {"done_on": "2024-06-01", "force_after_kn": 455}, 200)
    assert (done["id"], done["status"]) == (order["id"], "done")
    assert api.listed("anchors/", "current_force_kn") == [455]
    api.post(f"{path}take-back/", {"why": "Another anchor"}, 204)
    assert api.listed("anchors/", "current_force_kn") == [520]
    assert api.post(f"{path}cancel/", {"why": "No budget"}, 200)["status"] == "cancelled"


def test_results_are_never_dropped_for_want_of_a_date(estate, api):
    work = {"anchor_id": estate.anchor().pk, "action": "replace_cap"}
    wrong = [{"cost_yen": 0}, {"status": "done"}, {"done_on": "2024-06-01", "assignee": "X"}]
    refused = api.post("work-orders/", [work | each for each in wrong], 400)
    assert places(refused) == [(0, "cost_yen"), (1, "status"), (2, "assignee")]
    api.post("work-orders/", work | {"done_on": "2024-06-01", "cost_yen": 0, "new_head": "C"})
    assert api.listed("work-orders/?status=done", "cost_yen") == [0]
    assert api.listed("anchors/", "head") == ["C"]


def test_an_action_is_closed_by_its_reasons_key(estate, api):
    anchor = estate.anchor()
    estate.inspect(anchor, date(2024, 5, 1), "cap:broken")
    [reason] = api.get(f"anchors/{anchor.pk}/assessment/")["reasons"]
    action = reason["actions"][0]
    closing = {"anchor_id": anchor.pk, "reason_key": reason["key"], "action": action, "why": "Old"}
    closure = api.post("closures/", closing)
    assert api.listed(f"anchors/?action={action}") == []
    api.post("closures/", closing, 409)
    api.post(f"closures/{closure['id']}/take-back/", {"why": "Not so old"}, 204)
    assert api.listed(f"anchors/?action={action}") == [anchor.pk]


def test_a_logger_may_send_its_readings_twice(estate, api):
    logger, anchor = Caller(estate, "inspector"), estate.anchor()
    readings = [
        {"anchor_id": anchor.pk, "at": at, "force_kn": force}
        for at, force in (("2024-05-02T00:00Z", 452), ("2024-05-01T09:00", 451))
    ]
    assert logger.post("load-cell-readings/", readings) == {"created": 2, "unchanged": 0}
    assert logger.post("load-cell-readings/", readings) == {"created": 0, "unchanged": 2}
    changed = [readings[0], readings[1] | {"force_kn": 300}]
    assert places(logger.post("load-cell-readings/", changed, 400)) == [(1, "force_kn")]
    times = ["2024-05-01T09:00:00+09:00", "2024-05-02T09:00:00+09:00"]
    assert api.listed("load-cell-readings/", "at") == times
    assert api.listed("load-cell-readings/?since=2024-05-02T00:00Z", "force_kn") == [452]

    path = f"load-cells/{api.listed('load-cells/')[0]}/"
    assert api.patch(path, {"high_kn": 500})["last_force_kn"] == 452
    removal = {"first": "2024-05-02", "last": "2024-05-02", "why": "Jacked"}
    assert api.post(f"{path}remove-readings/", removal, 200)["last_force_kn"] == 451


def test_a_slope_check_is_accepted_only_as_it_was_read(estate, api):
    site = estate.site(allowable_displacement_mm=500)
    anchor = estate.anchor("1", site, row=1, column=3, inclination_deg=30, slip_angle_deg=20)
    estate.inspect(anchor, date(2024, 5, 1), force=200)
    [check] = api.get(f"sites/{site.pk}/column-checks/")
    accepted = {"site_id": site.pk, "column": 3, "fingerprint": check["fingerprint"]}
    api.post("slope-checks/", accepted | {"fingerprint": "older"}, 409)
    assert api.post("slope-checks/", accepted)["result"] == check["result"]
    assert api.listed("anchors/?action=displacement_check") == []


def test_a_sheet_is_filed_under_an_anchor_of_its_site(estate, api):
    name, anchor = "liftoff-stage", estate.anchor()
    inputs = dict(CATALOGUE[name].example) | {"spec": "EHD5-4H", "liftoff_force_kn": 520}
    sheet = {"anchor_id": anchor.pk, "calculation": name, "inputs": inputs}
    refused = api.post("sheets/", sheet | {"site": estate.site("Other").pk}, 400)
    assert places(refused) == [(None, "anchor_id")]
    saved = api.post("sheets/", sheet | {"site": anchor.site_id})
    assert saved["outputs"]["stage"] == "III"
    api.delete(f"sheets/{saved['id']}/")
    assert api.listed("sheets/") == []
