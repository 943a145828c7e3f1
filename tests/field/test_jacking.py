"""What the phone is told of jack work, and its sums against the server's."""

import json
import subprocess
from datetime import date

import numpy as np
import pytest
from django.utils import translation

from anchors_mgmt.register.writes.makes import save_spec
from calc_core.maintenance.curve_fit import read_curve
from inspections.field.bundle import bundle_of
from inspections.field.shell import STATIC
from inspections.raw_readings import RawReadings
from tests.calc_core.maintenance.jack_simulator import jack_test

DAY = date(2020, 5, 1)


def on_the_phone(module, function, calls):
    script = f"""
        import {{ readFileSync }} from "node:fs";
        import {{ {function} as run }} from "{(STATIC / module).as_uri()}";
        console.log(JSON.stringify(JSON.parse(readFileSync(0)).map((given) => run(...given))));
    """
    command = ["node", "--input-type=module", "--eval", script]
    return json.loads(subprocess.check_output(command, input=json.dumps(calls), text=True))


def provisional(tests):
    def readings(test):
        pairs = zip(test.loads, test.moves, strict=True)
        return [{"load_kn": load, "displacement_mm": move} for load, move in pairs]

    calls = [[readings(test), test.stiffness] for test in tests]
    return on_the_phone("provisional.js", "provisionalForce", calls)


def simulated(outcome, count):
    """Every other one is of an anchor whose free length is not known."""
    rng = np.random.default_rng(14)
    tests = [jack_test(rng, outcome) for _ in range(count)]
    return [test._replace(stiffness=None) if at % 2 else test for at, test in enumerate(tests)]


def test_the_provisional_force_is_within_2_percent_of_the_servers_from_when_it_first_shows():
    whole = simulated("lifted", 60)
    first_shown = []
    so_far = [
        test._replace(loads=test.loads[:end], moves=test.moves[:end])
        for test in whole
        for end in range(len(test.loads) + 1)
    ]
    answers = provisional(so_far)
    for at, answer in enumerate(answers):
        if "force_kn" in answer and "force_kn" not in answers[at - 1]:
            first_shown.append((so_far[at], answer))
    at_the_end = [
        pair for pair in zip(whole, provisional(whole), strict=True) if "force_kn" in pair[1]
    ]
    assert len(at_the_end) >= 54
    for test, answer in (*first_shown, *at_the_end):
        on_the_server = read_curve(test.loads, test.moves, test.stiffness).force_kn
        assert answer["force_kn"] == pytest.approx(on_the_server, rel=0.02)
        assert answer["force_kn"] == pytest.approx(test.force, rel=0.02)


def test_no_provisional_force_is_given_for_an_anchor_that_slipped_or_did_not_lift():
    assert provisional(simulated("slipped", 60)) == [{"advice": "slipping"}] * 60
    advice = {answer.get("advice") for answer in provisional(simulated("not_lifted", 60))}
    assert advice <= {"more_steps", "few_low_steps"}


@pytest.mark.parametrize("rows", [[], [(0, 4), (20, 190), (30, 300)], [(10, 90), (30, 300)]])
def test_the_phone_converts_as_the_server_does(rows):
    table = [{"pressure_mpa": pressure, "load_kn": load} for pressure, load in rows]
    jack = {"name": "CH-70", "ram_area_cm2": 98.7, "calibration": table}
    readings = [
        {"pressure_mpa": mpa, "displacement_mm": 2 + mpa / 9, "second_gauge_mm": 40 - mpa / 7}
        for mpa in (0, 4.5, 10, 20, 27.3, 30, 41, 12)
    ]
    [shown] = on_the_phone("jack_gauges.js", "converted", [[jack, readings]])
    stored = RawReadings(jack=jack, readings=readings).converted()
    assert shown == [pytest.approx(reading, abs=1e-3) for reading in stored]


def test_a_lone_gauge_is_turned_round_if_it_counts_down_but_not_if_it_was_zeroed():
    for gauge, travel in (([50, 49.5, 44], [0, 0.5, 6]), ([50, 0, 6], [50, 0, 6])):
        readings = [{"load_kn": 100 * at, "displacement_mm": mm} for at, mm in enumerate(gauge)]
        [shown] = on_the_phone("jack_gauges.js", "converted", [[None, readings]])
        assert shown == RawReadings(readings=readings).converted()
        assert [reading["displacement_mm"] for reading in shown] == travel


def test_the_phone_is_told_why_an_anchor_must_not_be_jacked(estate, anchor):
    estate.inspect(anchor, DAY, "cap:broken", force=450)
    estate.inspect(estate.anchor("2"), DAY, "anchor:ejected")
    estate.inspect(estate.anchor("3"), DAY, "tendon:broken", draft=True)
    estate.inspect(estate.anchor("4"), DAY, "nut:section_loss")
    estate.inspect(estate.anchor("5"), DAY, force=558)
    stuck = {"outcome": "not_lifted", "highest_load_kn": 400}
    estate.inspect(estate.anchor("6", bond_length_m=3), DAY, test=stuck)
    bundle = bundle_of(anchor.site)
    counts = [len(taken["jack_risks"]) for taken in bundle["anchors"]]
    assert (counts[:5], bundle["anchors"][5]["unlifted_kn"]) == ([0, 1, 1, 1, 1], 400)
    assert {"anchor:ejected", "nut:section_loss"} < set(bundle["unfit_findings"])
    assert "cap:broken" not in bundle["unfit_findings"]


def test_steps_are_planned_only_up_to_a_limit_that_counts_the_ground(estate, anchor):
    estate.anchor("2", bond_length_m=None)
    whole, no_bond = bundle_of(anchor.site)["anchors"]
    assert (whole["steps_kn"][-1], no_bond["steps_kn"]) == (561.6, [])


@pytest.mark.parametrize("language", ["en", "ja"])
def test_no_code_name_reaches_the_jack_screen(estate, language):
    spec = {"ultimate_kn": 700, "yield_kn": 600}
    save_spec(estate.actor, spec | {"name": "Bare"})
    save_spec(
        estate.actor, spec | {"name": "Short", "perimeter_mm": 120, "bond_type": "compression"}
    )
    estate.anchor("1", spec="Bare")
    site = estate.anchor("2", spec="Short").site
    with translation.override(language):
        doubts = [taken["limit_doubt"] for taken in bundle_of(site)["anchors"]]
    assert [bool(doubt) and "_" not in doubt for doubt in doubts] == [True, True]
