import math
from collections import Counter

import pytest

from calc_core.cost.condition_model import (
    ConditionModel,
    Group,
    InspectionPair,
    StatedLives,
    fit_model,
)
from tests.calc_core.cost.grade_simulator import simulated

HAZARDS = (0.06, 0.1, 0.15)
LIVES = StatedLives(sound_years=50, greased_sound_years=20, monitor_years=10, action_years=4)
STATED = [0.05, 0.1, 0.25]
G, G_SALT = Group(True, "G", "general"), Group(True, "G", "salt")


def records(count, hazards=HAZARDS, sites=10, years=(2015, 2020, 2025), worst_start=2):
    pairs = simulated(count, 1, sites, 0.1, hazards)["pairs"]
    return Counter(
        InspectionPair(
            pair["site"], pair["years"], pair["from_grade"], pair["to_grade"], years[i % len(years)]
        )
        for i, pair in enumerate(pairs)
        if pair["from_grade"] <= worst_start
    )


def used(pairs, group=G):
    stored = fit_model(pairs, LIVES).model_dump_json()
    return ConditionModel.model_validate_json(stored).hazards_for(*group[1:], group.greased)


def test_known_hazards_come_back_for_each_corrosion_class():
    faster = tuple(2 * each for each in HAZARDS)
    pairs = {G: records(5000), G_SALT: records(5000, faster)}
    for group, true in ((G, HAZARDS), (G_SALT, faster)):
        found = used(pairs, group)
        assert found.hazards == pytest.approx(true, rel=0.12)
        assert (found.source, found.fit.group) == ("fitted", group)


def test_few_records_borrow_from_the_same_head_and_never_from_another_kind():
    pairs = {G: records(2000), G_SALT: records(12)}
    assert used(pairs, G_SALT).fit.group == Group(True, "G")
    assert used(pairs, Group(True, "W1G", "acid")).fit.group == Group(True)
    greaseless = used(pairs, Group(False, "C", "general"))
    assert (greaseless.hazards, greaseless.source) == ([0.02, 0.1, 0.25], "stated")


def test_a_fit_that_loses_gives_way_to_the_stated_lives_and_not_to_a_wider_fit():
    halted = records(400, years=(2015,)) + records(300, (0.005,) * 3, years=(2025,))
    found = used({G: halted, G_SALT: records(5000)})
    assert (found.hazards, found.fit.outcome) == (STATED, "lost")
    assert found.fit.back_test.fit_error > found.fit.back_test.unchanged_error


@pytest.mark.parametrize(
    ("options", "outcome"), [({"sites": 1}, "one_site"), ({"years": (2025,)}, "untested")]
)
def test_a_fit_that_cannot_be_checked_is_not_used(options, outcome):
    found = used({G: records(1000, **options)})
    assert (found.hazards, found.fit.outcome) == (STATED, outcome)


@pytest.mark.parametrize(("changes", "outcome"), [((20, 22), "fitted"), ((10, 40), "too_wide")])
def test_two_sites_that_disagree_give_no_fit(changes, outcome):
    pairs = Counter(
        InspectionPair(site, 5, 0, int(n < changed), year)
        for site, changed in enumerate(changes)
        for year in (2020, 2025)
        for n in range(100)
    )
    assert used({G: pairs}).fit.outcome == outcome


@pytest.mark.parametrize(("hazards", "is_hopeful"), [((0.2, 0.1, 0.1), True), ((0.03,) * 3, False)])
def test_stated_lives_that_the_records_belie_are_pointed_out(hazards, is_hopeful):
    found = used({G: records(600, hazards, years=(2025,))})
    assert (found.source, found.is_hopeful) == ("stated", is_hopeful)


def test_a_condition_that_few_pairs_left_keeps_its_stated_life():
    found = used({G: records(3000, (0.06, 0.1, 0.001), worst_start=1)})
    assert found.hazards == pytest.approx([0.06, 0.1, 0.25], rel=0.15)
    assert (found.fitted, len(found.fit.back_test.observed_counts)) == (2, 3)


@pytest.mark.parametrize(
    ("earlier", "later", "outcome"), [(4, 5, "too_few"), (9, 9, "untested"), (10, 10, "fitted")]
)
def test_a_fit_takes_ten_changes_to_test_itself_on(earlier, later, outcome):
    pairs = Counter()
    for year, changes in ((2020, earlier), (2025, later)):
        pairs.update(InspectionPair(n % 10, 5, 0, int(n < changes), year) for n in range(60))
    assert used({G: pairs}).fit.outcome == outcome


def jumps(years):
    """On each of ten sites, 5 of 20 anchors go from sound to action within five years."""
    return Counter(
        InspectionPair(site, 5, 0, 2 * (n < 5), year)
        for site in range(10)
        for year in years
        for n in range(20)
    )


def test_a_stated_life_that_tested_records_rule_out_gives_way_to_the_longest_they_allow():
    found = used({G: jumps((2020, 2025))})
    assert (found.fitted, found.shortened, found.is_hopeful) == (1, [1], False)
    sound, monitor, action = found.hazards
    assert (sound, action) == pytest.approx((-math.log(0.75) / 5, 0.25))
    still_watched = sound / (monitor - sound) * (math.exp(-5 * sound) - math.exp(-5 * monitor))
    # Of the 100 that left, 1.645 √100 might have been found at monitor.
    assert 400 * still_watched == pytest.approx(16.45)


def test_untested_records_keep_the_stated_life_but_say_that_it_is_hopeful():
    found = used({G: jumps((2025,))})
    assert (found.hazards, found.shortened, found.is_hopeful) == (STATED, [], True)


def test_pairs_that_improve_are_counted_with_the_repairs():
    model = fit_model({G: {InspectionPair(1, 5, 1, 0, 2020): 3}}, LIVES, repairs=2)
    assert (model.repairs_left_out, model.groups[0].pairs) == (5, 0)
