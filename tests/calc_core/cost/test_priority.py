import pytest
from pydantic import ValidationError

from calc_core.cost.priority import SiteFacts, Weights, rank

HARMLESS = {
    "condition": "sound",
    "anchors": {"sound": 10},
    "is_slope_inspected": True,
    "traffic_per_day": 0,
    "emergency_route": "none",
    "detour": "available",
    "below": "nothing",
}


def ranked(*sites, **weights):
    facts = [SiteFacts(place, f"S{place}", **HARMLESS | each) for place, each in enumerate(sites)]
    return rank(facts, Weights(**weights)).sites


def test_points_worked_by_hand():
    [site] = ranked(
        {
            "condition": "action",
            "anchors": {"action": 2, "monitor": 2, "sound": 6},
            "reasons": [("gap", "monitor"), ("losing_force", "action")],
            "old_type_anchors": 4,
            "traffic_per_day": 5000,
            "emergency_route": "second",
            "below": "road",
        }
    )
    # 40 × (0.75 × 0.75 + 0.25 × 0.2); 20 × 0.75; 10 × 0.4; 30 × (0.5 + 1.5 / 3) / 2
    assert site.points == {"condition": 24.5, "diagnosis": 15, "old_type": 4, "consequence": 15}
    assert (site.total, site.unknown) == (58.5, [])


@pytest.mark.parametrize(
    ("vehicles", "quarters"),
    [(0, 0), (499, 0), (500, 1), (1499, 1), (1500, 2), (3999, 2), (4000, 3), (20_000, 4)],
)
def test_traffic_scores_by_steps(vehicles, quarters):
    assert ranked({"traffic_per_day": vehicles})[0].total == round(1.25 * quarters, 1)


@pytest.mark.parametrize(
    ("name", "worst"),
    [
        ("traffic_per_day", 10**6),
        ("emergency_route", "first"),
        ("detour", "none"),
        ("below", "homes"),
    ],
)
def test_an_unknown_consequence_scores_as_the_worst_and_is_named(name, worst):
    unknown, known = ranked({name: None}, {name: worst})
    assert unknown.total == known.total > 0
    assert (unknown.unknown, known.unknown, unknown.rank, known.rank) == ([name], [], 1, 1)


def test_one_anchor_never_inspected_is_not_hidden_by_one_that_is_watched():
    mixed, watched = ranked(
        {"condition": "monitor", "anchors": {"monitor": 10}},
        {"condition": "monitor", "anchors": {"monitor": 1, "unknown": 1, "sound": 8}},
    )
    assert (mixed.name, mixed.unknown, watched.rank) == ("S1", ["condition"], 2)


def test_an_urgent_site_is_first_under_any_weights():
    urgent = {"condition": "urgent", "anchors": {"urgent": 1, "sound": 99}}
    first, second = ranked({"below": "homes"}, urgent, condition=0)
    assert (first.name, first.total, first.worst_rank, second.total) == ("S1", 0, 1, 25)


def test_only_close_ranks_change_under_other_weights():
    # 10 points of old type against 15 of consequence; the last has none, the first 45.
    old = {"old_type_anchors": 10}
    sites = ranked(old, {"below": "homes"}, {}, old | {"below": None, "reasons": [("x", "urgent")]})
    assert [(each.name, each.rank, each.best_rank, each.worst_rank) for each in sites] == [
        ("S3", 1, 1, 1),
        ("S1", 2, 2, 3),
        ("S0", 3, 2, 3),
        ("S2", 4, 4, 4),
    ]


def test_weights_may_not_all_be_zero():
    with pytest.raises(ValidationError, match="above 0"):
        Weights(condition=0, diagnosis=0, old_type=0, consequence=0)
