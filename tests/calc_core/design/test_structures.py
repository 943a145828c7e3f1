import math
import random

import pytest
from pytest import approx

from tests.calc_core.design.running import failed, refused, run, warned

UPLIFT = {
    "spec": "EHD5-4H",
    "free_length_m": 10,
    "spacing_m": 3,
    "rows": 2,
    "base_length_m": 10,
    "ground_modulus_mpa": 84,
}


def random_wall(chance):
    width, weight = chance.uniform(2, 6), chance.uniform(100, 600)
    push = weight * chance.uniform(0.1, 0.9)
    return {
        "base_width_m": width,
        "friction": chance.uniform(0.3, 0.7),
        "vertical_kn_m": weight,
        "horizontal_kn_m": push,
        "resisting_moment_knm_m": weight * width * chance.uniform(0.4, 0.6),
        "driving_moment_knm_m": push * chance.uniform(1, 3),
        "anchor_x_m": width * chance.uniform(0.05, 0.5),
        "anchor_y_m": chance.uniform(0.3, 4),
        "inclination_deg": chance.uniform(10, 90),
        "eccentricity_ratio": chance.choice([1 / 6, 1 / 3]),
        "bearing_kpa": chance.uniform(150, 900),
    }


def reserves(wall, force):
    """By statics alone: what each mode has to spare with this anchor force, 0 at its limit."""
    angle = math.radians(wall["inclination_deg"])
    down, back = force * math.sin(angle), force * math.cos(angle)
    load = wall["vertical_kn_m"] + down
    righting = (
        wall["resisting_moment_knm_m"] + down * wall["anchor_x_m"] + back * wall["anchor_y_m"]
    )
    from_toe = (righting - wall["driving_moment_knm_m"]) / load
    return {
        "sliding": (wall["friction"] * load + back) / wall["horizontal_kn_m"] - 1.5,
        "overturning": righting / wall["driving_moment_knm_m"] - 1.5,
        "eccentricity": wall["eccentricity_ratio"] - 0.5 + from_toe / wall["base_width_m"],
        "bearing": 1.5 * from_toe - load / wall["bearing_kpa"],
        "no_uplift": 3 * from_toe - wall["anchor_x_m"] - wall["anchor_y_m"] / math.tan(angle),
    }


def test_each_restraint_meets_its_limit_state_exactly():
    chance, seen = random.Random(42), set()
    for _ in range(300):
        wall = random_wall(chance)
        result = run("structure-stability", **wall)
        for mode, unaided in reserves(wall, 0).items():
            force = getattr(result, f"for_{mode}_kn_m")
            seen.add((mode, force and "some"))
            if force is None:
                assert all(reserves(wall, 2**power)[mode] < 0 for power in range(16))
            elif force == 0:
                assert unaided >= 0
            else:
                assert reserves(wall, force)[mode] == approx(0, abs=1e-9)
                assert reserves(wall, 0.99 * force)[mode] < 0
        if (force := result.required_restraint_kn_m) is not None:
            assert min(list(reserves(wall, force).values())[:4]) > -1e-9
        else:
            assert failed(result)
    assert len(seen) == 12


def test_force_for_sliding_that_overloads_the_ground_gives_no_restraint():
    result = run("structure-stability", horizontal_kn_m=900)
    assert result.for_sliding_kn_m == approx(1230 / (1.6 * math.sqrt(0.5)))
    assert result.required_restraint_kn_m is None
    assert warned(result) == ["required_restraint_kn_m"]


def test_an_anchor_in_front_of_the_toe_is_refused():
    assert refused("structure-stability", anchor_x_m=-2) == ["anchor_x_m"]


def test_uplift_follows_from_a_triangle_of_ground_pressure():
    result = run("structure-stability", eccentricity_ratio=1 / 3, uplift=UPLIFT)
    force = result.for_sliding_kn_m
    load, moment = 200 + force * math.sqrt(0.5), 30 + force * 2.7 * math.sqrt(0.5)
    contact = 3 * moment / load
    spring = 84 / 0.3 * (math.sqrt(10 * contact) / 0.3) ** -0.75
    uplift = 2 * load / (spring * contact) * (2.7 / contact - 1)
    assert result.uplift_mm == approx(uplift) and uplift > 1
    assert result.design_force_kn == approx(force * 1.5 + 394.8 * 0.195 / 10 * uplift)


def test_a_base_in_full_contact_lifts_no_anchor():
    result = run("structure-stability", eccentricity_ratio=0.1, uplift=UPLIFT)
    assert result.uplift_mm == 0
    assert result.design_force_kn == approx(result.for_eccentricity_kn_m * 1.5)


@pytest.mark.parametrize("angle", [0, 20, 45, 80])
def test_a_displacement_gives_back_its_load_through_equation_4_10_4(angle):
    result = run("structure-displacement", inclination_deg=angle)
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    force = 394.8 * 0.195 / 10 * result.horizontal_displacement_mm
    assert (force * cos * cos, force * cos * sin) == approx((60, result.excess_vertical_kn))


@pytest.mark.parametrize(
    ("state", "excess", "holds"),
    [
        ("level1", 112.4, True),
        ("level1", 112.5, False),
        ("level2", 130.4, True),
        ("level2", 131, False),
    ],
)
def test_the_anchor_force_under_load_has_a_limit_by_state(state, excess, holds):
    result = run(
        "structure-displacement", inclination_deg=0, excess_horizontal_kn=excess, state=state
    )
    assert (not failed(result)) == holds


def test_displacement_and_head_shear_are_checked():
    result = run("structure-displacement", free_length_m=20, allowable_displacement_mm=20)
    assert failed(result) == ["Shear displacement at the head", "Horizontal displacement"]
    assert refused("structure-displacement", inclination_deg=90) == ["inclination_deg"]
