"""What a suitability test must hold (KJS 5.10.2(5)). T_p is 950 kN and 0.10 T_ys is 109.2."""

import pytest

from tests.calc_core.design.running import failed, run, warned

STEPS = (380, 570, 760, 855, 950)
CYCLES = "At least 5 growing cycles"


def cycle(count, foot=95, steps=STEPS):
    return [*steps[:count], *steps[: count - 1][::-1], foot]


def cycles(*counts, **shape):
    return [load for count in counts for load in cycle(count, **shape)]


def judged(loads, stretch=1, **changes):
    """An anchor that stretches as expected: 160 mm over 855 kN."""
    readings = [
        {"load_kn": load, "displacement_mm": stretch * (load - 95) * 160 / 855}
        for load in [95, *loads]
    ]
    return run("stressing-test", **{"kind": "suitability", "readings": readings} | changes)


@pytest.mark.parametrize(
    "loads",
    [
        cycles(1, 2, 3, 4, 5),
        cycles(1, 2, 3, 4, 5, 6, steps=(285, *STEPS)),
        [982, 95, 982, 95, *cycles(1, 2, 3, 4, 5)],
        cycles(1, 2, 3, 1, 4, 4, 5),
        [load for load in cycles(1, 2, 3, 4, 5) for _held in range(3)],
        # T_0 may be 0.10 T_ys, and the gauge 2% of 950 kN out.
        cycles(1, 2, 3, 4, 5, foot=128.2),
    ],
    ids=["five", "six", "pre-tensioned", "repeated", "held", "highest T_0"],
)
def test_five_growing_cycles_pass(loads):
    assert judged(loads).verdict == "passed"


@pytest.mark.parametrize(
    ("loads", "lacks"),
    [
        (cycles(5), [CYCLES]),
        (cycles(2, 3, 4, 5), [CYCLES]),
        (cycles(5, 5, 5, 5, 5), [CYCLES]),
        (cycles(4, 3, 2, 1, 5), [CYCLES]),
        ([982, 95, 982, 95, *cycles(3, 4, 5)], [CYCLES]),
        ([*cycles(1, 2), 380, 570, 760, 380, 570, 760, 855, 95, *cycle(5)], [CYCLES]),
        (cycles(1, 2, 3, 4) + cycle(5, foot=128.3), ["The last cycle starts and ends at T_0"]),
        (cycles(1, 2, 3, 4) + cycle(5)[1:], ["Last cycle: at least 5 steps up"]),
        ([*cycles(1, 2, 3, 4), *STEPS, 760, 570, 380, 95], ["Last cycle: at least 5 steps down"]),
    ],
)
def test_a_suitability_test_short_of_the_clause_is_incomplete(loads, lacks):
    result = judged(loads)
    assert (result.verdict, failed(result)) == ("incomplete", lacks)


def test_a_suitability_test_must_show_that_the_head_came_to_rest():
    assert judged(cycles(1, 2, 3, 4, 5), creep_mm_min=None).verdict == "incomplete"


@pytest.mark.parametrize(("stretch", "verdict"), [(0.88, "incomplete"), (1.3, "failed")])
def test_too_few_cycles_hide_no_failure(stretch, verdict):
    assert judged(cycles(5), stretch).verdict == verdict


@pytest.mark.parametrize(("count", "is_warned"), [(4, True), (5, False)])
def test_an_acceptance_test_has_one_cycle_and_is_warned_of_few_steps(count, is_warned):
    result = judged(cycle(count, steps=STEPS[-count:]), kind="acceptance")
    assert (result.verdict, "readings" in warned(result)) == ("passed", is_warned)
