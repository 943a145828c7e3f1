import math
from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inspections.planning.sampling import Candidate, Quotas, choose, share_of


def places_of(rows, columns):
    return [(row, column) for row in range(1, rows + 1) for column in range(1, columns + 1)]


def picks(places, quotas, flagged=(), measured=(), sealed=(), watched=()):
    candidates = [
        Candidate(at, at in (*flagged, *watched), at in measured, at in sealed, at in flagged)
        for at in places
    ]
    return {places[index]: pick for index, pick in choose(candidates, Quotas(*quotas)).items()}


@pytest.mark.parametrize(
    ("total", "percent", "count"),
    [(99, 10, 10), (100, 10, 10), (101, 10, 11), (100, 7, 7), (1, 5, 1), (0, 5, 0), (50, 0, 0)],
)
def test_a_share_is_rounded_up(total, percent, count):
    assert share_of(total, percent) == count


def test_flagged_anchors_their_neighbours_and_the_measured_are_kept_beyond_the_quota():
    chosen = picks(places_of(5, 9), (1, 0, 1), flagged={(3, 5)}, measured={(3, 4), (1, 1)})
    assert {place: pick.ground for place, pick in chosen.items()} == {
        (3, 5): "flagged",
        (1, 1): "measured",
        **dict.fromkeys([(3, 4), (3, 6), (2, 5), (4, 5)], "neighbour"),
    }
    assert all(pick.force for pick in chosen.values())


def test_a_finding_that_is_only_watched_calls_for_head_surveys_alone():
    places = places_of(3, 3)
    chosen = picks(places, (0, 0, 0), watched={(2, 2)}, sealed=places)
    assert [pick[1:] for pick in chosen.values()] == [(False, False)] * 5


def test_on_a_staggered_face_the_neighbours_are_the_six_around():
    places = [at for at in places_of(5, 9) if sum(at) % 2 == 0]
    chosen = picks(places, (0, 0, 0), flagged={(3, 5)})
    assert set(chosen) == {(3, 5), (3, 3), (3, 7), (2, 4), (2, 6), (4, 4), (4, 6)}


def test_the_sample_takes_every_row_alike_and_no_column_twice():
    chosen = picks(places_of(5, 30), (15, 0, 5))
    tested = [place for place, pick in chosen.items() if pick.force]
    assert Counter(row for row, _ in chosen) == dict.fromkeys(range(1, 6), 3)
    assert len({column for _, column in chosen}) == 15
    assert sorted(row for row, _ in tested) == [1, 2, 3, 4, 5]
    assert min(math.dist(*pair) for pair in combinations(tested, 2)) > 4
    assert max(min(math.dist(at, each) for each in tested) for at in places_of(5, 30)) < 7


def test_only_heads_with_a_back_seal_get_the_back_survey_and_opened_ones_first():
    places = places_of(2, 10)
    sealed = {at for at in places if at[0] == 1}
    chosen = picks(places, (0, 2, 0), flagged={(1, 1), (2, 9)}, measured={(1, 2)}, sealed=sealed)
    assert {place for place, pick in chosen.items() if pick.back} == {(1, 1), (1, 9)}


def test_anchors_without_a_place_are_sampled_along_their_numbers():
    first, middle, last = choose([Candidate(None)] * 30, Quotas(3, 0, 0))
    assert first < 10 <= middle < 20 <= last


CANDIDATES = st.builds(
    Candidate,
    st.none() | st.tuples(st.integers(0, 5), st.integers(0, 8)),
    *[st.sampled_from([False, False, False, True])] * 5,
)


@settings(max_examples=60)
@given(st.lists(CANDIDATES, max_size=30), st.builds(Quotas, *[st.integers(0, 35)] * 3))
def test_every_quota_is_met_as_far_as_there_are_anchors(candidates, quotas):
    chosen = choose(candidates, quotas)
    backs = [index for index, pick in chosen.items() if pick.back]
    assert len(chosen) >= min(quotas.head, len(candidates))
    assert sum(pick.force for pick in chosen.values()) >= min(quotas.force, len(candidates))
    assert len(backs) >= min(quotas.back, sum(each.has_back for each in candidates))
    assert all(candidates[index].has_back for index in backs)
    for index, each in enumerate(candidates):
        assert not each.flagged or index in chosen
        assert not ((each.flagged and each.suspect) or each.measured) or chosen[index].force
        assert not (each.back_ordered and each.has_back) or chosen[index].back
