"""What must hold of any history. Each seed is one made-up column of anchors."""

import random
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from anchors_mgmt.register.writes.anchors import AnchorEdit, retire_anchor, save_anchors
from calc_core.specs import find_spec
from inspections.assessment.evidence import SEVERITY, Look, Test, Work
from inspections.assessment.rules import judge
from inspections.vocabulary import PARTS
from inspections.writes.loadcells import Reading, add_readings
from tests.api.caller import Caller
from tests.estate import Estate, assessed, jack_readings
from tests.inspections.histories import TODAY, evidence_of, unlifted, weekly

# A look behind the plate is itself a survey, and a slip in the anchorage explains a slipped test.
TROUBLES = [
    (part.code, state.code)
    for part in PARTS.values()
    for state in part.states.values()
    if state.condition != "sound" and state.survey != "head_back" and state.code != "slipped"
]
ADJUSTING = {"increase_force", "reduce_force", "release_force"}
SHOWN = ("number", "condition", "stage", "actions", "retension_mm", "retension_target_kn")


@pytest.fixture(autouse=True)
def _clock(set_today):
    set_today(TODAY)


def some_day(chance):
    """Few enough that records often share one."""
    return date(chance.choice((2012, 2019, 2023, 2025, 2026)), chance.choice((3, 9)), 1)


def some_force(chance):
    return chance.choice((0, 45, 150, 330, 395, 420, 450, 450, 480, 520, 548, 600))


def some_record(chance):
    on, force = some_day(chance), some_force(chance)
    return chance.choice(
        [
            Look(on),
            Look(on, in_soundness_survey=True),
            Look(on, *chance.choice(TROUBLES)),
            *[Test(on, force)] * 3,
            unlifted(on, force + 60),
            Work(on, chance.choice(sorted(ADJUSTING)), force, order_id=chance.randrange(10**6)),
            Work(on, chance.choice(("replace_wedge", "replace_cap", "investigate_cause"))),
            weekly(on, force, force, some_force(chance)),
        ]
    )


def some_evidence(chance):
    records = [Look(date(2011, 1, 1)), *(some_record(chance) for _ in range(chance.randint(1, 5)))]
    ledger = {
        "lockoff_force_kn": chance.choice((None, 450)),
        "design_force_kn": chance.choice((200, 400, 400)),
        "jack_limit_kn": chance.choice((430, 561.6)),
        chance.choice(("slope_fails", "slope_passes", "is_bond_known")): True,
    }
    evidence = evidence_of(*records, **ledger)
    return replace(evidence, cells=evidence.cells[:1])


def test_adding_trouble_improves_nothing():
    for seed in range(1500):
        chance = random.Random(seed)
        evidence, on = some_evidence(chance), some_day(chance)
        slip = Test(on, None, "slipped")
        additions = [
            {"looks": [*evidence.looks, Look(on, *chance.choice(TROUBLES))]},
            {"tests": [*evidence.tests, chance.choice((Test(on, 45), Test(on, 4500), slip))]},
            {"tests": [*evidence.tests, Test(on, chance.choice((520, 548)))]},
            {"cells": [*evidence.cells, replace(weekly(on, some_force(chance)), id=2)]},
        ]
        before = SEVERITY[judge(evidence).condition]
        for added in additions:
            assert SEVERITY[judge(replace(evidence, **added)).condition] >= before, (seed, added)


def test_the_order_of_records_does_not_matter_to_the_rules():
    for seed in range(1000):
        evidence = some_evidence(random.Random(seed))
        backwards = {name: getattr(evidence, name)[::-1] for name in ("looks", "tests", "works")}
        one, other = judge(evidence), judge(replace(evidence, **backwards))
        assert (one.reasons, one.instruction) == (other.reasons, other.instruction), seed


def test_no_instruction_is_harmful():
    given = 0
    for seed in range(2000):
        evidence = some_evidence(random.Random(seed))
        judgement = judge(evidence)
        actions, instruction = set(judgement.actions), judgement.instruction
        assert "increase_force" not in actions or actions & ADJUSTING == {"increase_force"}, seed
        assert "renew_anchor" not in actions or not actions & ADJUSTING, seed
        if instruction.travel_mm is not None:
            given += 1
            assert judgement.current_force.on >= date(2021, 12, 1), seed
            assert instruction.target_kn <= evidence.jack_limit_kn, seed
            assert not actions & {"renew_anchor", "review"}, seed
    assert given > 200


def some_column(chance):
    """Ledger values by number, and records as (number, day, kind, value)."""
    anchors = {
        str(row): {
            "row": row,
            "column": 1,
            "head": "",
            "inclination_deg": 20,
            "slip_angle_deg": chance.choice((15, 30)),
            "design_force_kn": chance.choice((300, 400)),
            "lockoff_force_kn": chance.choice((None, 450)),
            "bond_length_m": chance.choice((3.5, 6)),
        }
        for row in (1, 2, 3)
    }
    records = {}
    for number in [*anchors] * 2:
        kind, value = chance.choice(
            [
                ("finding", ("", "none")),
                ("finding", chance.choice(TROUBLES)),
                *[("force", some_force(chance))] * 3,
                ("curve", jack_readings(chance.choice((330, 400, 450, 520)))),
                ("cell", some_force(chance)),
            ]
        )
        records[number, some_day(chance), kind] = value
    return anchors, [(*key, value) for key, value in records.items()]


def noon(on):
    return timezone.make_aware(datetime(on.year, on.month, on.day, 12))


def by_form(estate, number, on, kind, value):
    anchor = estate.find(number)
    if kind == "cell":
        add_readings(estate.actor, [Reading(anchor, noon(on), value)])
    elif kind == "finding":
        estate.inspect(anchor, on, ":".join(value))
    else:
        estate.inspect(
            anchor, on, test={"readings" if kind == "curve" else "liftoff_force_kn": value}
        )


def by_file(estate, number, on, kind, value):
    if kind == "curve":
        value = "|".join(f"{each['load_kn']} {each['displacement_mm']}" for each in value)
    name, header, row = {
        "finding": ("findings", "inspected_on,part,finding", lambda: f"{on},{','.join(value)}"),
        "force": ("liftoffs", "tested_on,liftoff_force_kn", lambda: f"{on},{value}"),
        "curve": ("liftoffs", "tested_on,readings", lambda: f"{on},{value}"),
        "cell": ("loadcells", "measured_at,force_kn", lambda: f"{on} 12:00,{value}"),
    }[kind]
    report = estate.import_text(name, f"site,number,{header}\nCherry slope,{number},{row()}\n")
    assert report.problems == []


def by_api(estate, number, on, kind, value):
    api, anchor = Caller(estate, "inspector"), estate.find(number)
    if kind == "cell":
        reading = {"anchor_id": anchor.pk, "at": noon(on).isoformat(), "force_kn": value}
        api.post("load-cell-readings/", reading)
        return
    entry = {
        "finding": lambda: {"findings": [dict(zip(("part", "state"), value, strict=True))]},
        "force": lambda: {"force_tests": [{"liftoff_force_kn": value}]},
        "curve": lambda: {"force_tests": [{"readings": value}]},
    }[kind]()
    opened = api.post("inspections/", {"site_id": anchor.site_id, "inspected_on": str(on)})
    path = f"inspections/{opened['id']}"
    api.patch(f"{path}/entries/", {"entries": [entry | {"number": number}]})
    api.post(f"{path}/submit/", status=200)


def built(estate, anchors, records, routes=(by_form,)):
    for number, values in anchors.items():
        estate.anchor(number, **values)
    for index, record in enumerate(records):
        routes[index % len(routes)](estate, *record)
    return [estate.find(number) for number in anchors]


@pytest.mark.parametrize("seed", range(5))
def test_order_and_route_of_entry_do_not_matter(estate, seed):
    chance, other = random.Random(seed), Estate("South office")
    anchors, records = some_column(chance)
    built(estate, anchors, records)
    built(other, anchors, chance.sample(records, len(records)), (by_file, by_api))
    one, two = ([[row[key] for key in SHOWN] for row in each.export()] for each in (estate, other))
    assert one == two


@pytest.mark.parametrize("seed", range(5, 11))
def test_blanking_the_ledger_makes_nothing_sound(estate, seed):
    anchors = built(estate, *some_column(random.Random(seed)))
    troubled = [anchor for anchor in anchors if anchor.assessment.condition != "sound"]
    assert troubled
    for name in ("spec", "design_force_kn", "free_length_m", "bond_length_m", "slip_angle_deg"):
        blank = [AnchorEdit(each.site, {name: None}, each) for each in anchors]
        save_anchors(estate.actor, blank)
        assert "sound" not in [assessed(anchor).condition for anchor in troubled], name
        restored = [AnchorEdit(each.site, {name: getattr(each, name)}, each) for each in anchors]
        save_anchors(estate.actor, restored)


@pytest.mark.parametrize("seed", range(11, 15))
def test_retiring_failed_anchors_never_makes_their_site_sound(estate, seed):
    chance = random.Random(seed)
    anchors = built(estate, *some_column(chance))
    estate.inspect(chance.choice(anchors), some_day(chance), "tendon:broken")
    for anchor in chance.sample(anchors, len(anchors)):
        retire_anchor(estate.actor, anchor, TODAY, "Given up")
        assert estate.site().status.worst in ("urgent", "action")


def test_following_a_printed_instruction_ends_in_stage_two(estate):
    chance, followed = random.Random(15), 0
    for number in range(24):
        spec = find_spec(chance.choice(("EHD5-2H", "EHD5-4H", "EHD5-7H", "EHD6-5")))
        design, length = round(chance.uniform(0.3, 0.69) * spec.ultimate_kn), chance.uniform(4, 30)
        ledger = {"design_force_kn": design, "bond_length_m": chance.choice((None, 4, 8))}
        anchor = estate.anchor(str(number), spec=spec.spec, free_length_m=length, **ledger)
        force = round(
            chance.choice((0.8 * design, 0.71 * spec.ultimate_kn, 0.8 * spec.ultimate_kn))
        )
        estate.inspect(anchor, TODAY - timedelta(30), force=force)
        if (travel_mm := assessed(anchor).retension_mm) is None:
            continue
        # Hooke's law, on the travel as it is printed.
        after = force + round(travel_mm, 1) * spec.area_mm2 * 0.195 / length
        action = next(iter(ADJUSTING & set(assessed(anchor).actions)), "increase_force")
        estate.work(anchor, TODAY, action, force_after_kn=after)
        assert (assessed(anchor).current_stage, assessed(anchor).retension_mm) == ("II", None)
        followed += 1
    assert followed > 15
