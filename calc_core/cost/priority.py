"""Which site first: points for four factors, under the owner's weights. All of it is our own rule.

Each factor scores from 0 to 1. What is unknown never scores low.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, NamedTuple, Self

from pydantic import model_validator

from calc_core.declaration import quantity, refusal
from calc_core.record import Record
from calc_core.text import Text

FACTORS = {
    "condition": Text("Condition", "健全性"),
    "diagnosis": Text("Diagnosis of the slope", "のり面の診断"),
    "old_type": Text("Old-type anchors", "旧タイプアンカー"),
    "consequence": Text("Consequence", "社会的影響"),
}
UNKNOWNS = {
    "condition": Text("condition", "健全性"),
    "slope": Text("state of the slope", "のり面の状態"),
    "age": Text("anchor type", "アンカーの新旧"),
    "traffic_per_day": Text("traffic", "交通量"),
    "emergency_route": Text("emergency route", "緊急輸送道路"),
    "detour": Text("detour", "迂回路"),
    "below": Text("what lies below", "保全対象"),
}

_CONDITIONS = {"urgent": 1, "action": 0.75, "unknown": 0.5, "monitor": 0.25, "sound": 0}
_SITE_REASONS = {"moving_ground": 1, "losing_force": 0.75} | dict.fromkeys(
    ("slope_defect", "slope_note", "gap"), 0.5
)
_SLOPE_NOT_INSPECTED = 0.25
# A quarter from each of these numbers of vehicles a day.
_TRAFFIC_STEPS = (500, 1500, 4000, 20_000)
_EMERGENCY_ROUTES = {"first": 1, "second": 0.75, "third": 0.5, "none": 0}
_DETOURS = {"none": 1, "long": 0.5, "available": 0}
_BELOW = {"homes": 1, "railway": 1, "facility": 1, "road": 0.5, "nothing": 0}


def _weight(factor: str) -> Any:
    return quantity(FACTORS[factor], ge=0, le=1000)


class Weights(Record):
    """Only their proportions count."""

    condition: Annotated[float, _weight("condition")] = 40
    diagnosis: Annotated[float, _weight("diagnosis")] = 20
    old_type: Annotated[float, _weight("old_type")] = 10
    consequence: Annotated[float, _weight("consequence")] = 30

    @model_validator(mode="after")
    def _not_all_zero(self) -> Self:
        if not any(self.model_dump().values()):
            raise refusal(Text("Give a weight above 0", "0より大きい重みを1つ以上入力してください"))
        return self


class SiteFacts(NamedTuple):
    site_id: int
    name: str
    # The site's own, and how many of its anchors are in each.
    condition: str
    anchors: Mapping[str, int]
    # The kind and condition of each reason that is the site's own.
    reasons: Sequence[tuple[str, str]] = ()
    is_slope_inspected: bool = False
    old_type_anchors: int = 0
    anchors_of_unknown_type: int = 0
    traffic_per_day: int | None = None
    emergency_route: str | None = None
    detour: str | None = None
    below: str | None = None


class RankedSite(Record):
    site_id: int
    name: str
    condition: str
    points: dict[str, float]
    # Out of 100.
    total: float
    # Sites that tie share one.
    rank: int
    # With each weight in turn halved and doubled.
    best_rank: int
    worst_rank: int
    # Keys of UNKNOWNS.
    unknown: list[str]


class Ranking(Record):
    weights: Weights
    # In the order of their ranks.
    sites: list[RankedSite]


def rank(sites: Sequence[SiteFacts], weights: Weights) -> Ranking:
    """Urgent sites come first under any weights."""
    sites = list(map(_with_anchors, sites))
    scores = [_scores(site) for site in sites]
    given = weights.model_dump()
    others = [given | {name: given[name] * times} for name in FACTORS for times in (0.5, 2)]
    ranks = zip(*(_ranks(sites, scores, each) for each in (given, *others)), strict=True)
    ranked = [
        RankedSite(
            site_id=site.site_id,
            name=site.name,
            condition=site.condition,
            points=_points(score, given),
            total=_total(score, given),
            rank=places[0],
            best_rank=min(places),
            worst_rank=max(places),
            unknown=list(_unknown(site)),
        )
        for site, score, places in zip(sites, scores, ranks, strict=True)
    ]
    return Ranking(weights=weights, sites=sorted(ranked, key=lambda site: site.rank))


def _with_anchors(site: SiteFacts) -> SiteFacts:
    """Where none is registered, nothing is known of them."""
    if any(site.anchors.values()):
        return site
    return site._replace(anchors={"unknown": 1}, anchors_of_unknown_type=1)


def _scores(site: SiteFacts) -> dict[str, float]:
    anchors = sum(site.anchors.values())
    present = [site.condition, *(name for name, count in site.anchors.items() if count)]
    worst = max(_CONDITIONS[name] for name in present)
    mean = sum(_CONDITIONS[name] * count for name, count in site.anchors.items()) / anchors
    reasons = [_reason_score(*reason) for reason in site.reasons]
    return {
        "condition": 0.75 * worst + 0.25 * mean,
        "diagnosis": max([*reasons, 0 if site.is_slope_inspected else _SLOPE_NOT_INSPECTED]),
        "old_type": (site.old_type_anchors + site.anchors_of_unknown_type) / anchors,
        "consequence": _consequence(site),
    }


def _reason_score(kind: str, condition: str) -> float:
    if condition == "urgent":
        return 1
    return _SITE_REASONS.get(kind, 1) * (0.5 if condition == "monitor" else 1)


def _consequence(site: SiteFacts) -> float:
    """Half for what lies below, and half for the road."""
    vehicles = site.traffic_per_day
    road = (
        1 if vehicles is None else bisect_right(_TRAFFIC_STEPS, vehicles) / len(_TRAFFIC_STEPS),
        _EMERGENCY_ROUTES[site.emergency_route] if site.emergency_route else 1,
        _DETOURS[site.detour] if site.detour else 1,
    )
    return ((_BELOW[site.below] if site.below else 1) + sum(road) / len(road)) / 2


def _unknown(site: SiteFacts) -> Iterator[str]:
    if site.anchors.get("unknown"):
        yield "condition"
    if not site.is_slope_inspected:
        yield "slope"
    if site.anchors_of_unknown_type:
        yield "age"
    for name in ("traffic_per_day", "emergency_route", "detour", "below"):
        if getattr(site, name) in (None, ""):
            yield name


def _points(scores: Mapping[str, float], weights: Mapping[str, float]) -> dict[str, float]:
    """Rounded as they are shown, so that a reader's sum gives the total and the rank."""
    whole = sum(weights.values())
    return {name: round(100 * scores[name] * weights[name] / whole, 1) for name in FACTORS}


def _total(scores: Mapping[str, float], weights: Mapping[str, float]) -> float:
    return round(sum(_points(scores, weights).values()), 1)


def _ranks(
    sites: Sequence[SiteFacts], scores: Sequence[Mapping[str, float]], weights: Mapping[str, float]
) -> list[int]:
    keys = [
        (site.condition != "urgent", -_total(score, weights))
        for site, score in zip(sites, scores, strict=True)
    ]
    ordered = sorted(keys)
    return [bisect_left(ordered, key) + 1 for key in keys]
