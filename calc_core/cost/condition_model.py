"""How fast an estate's anchors pass from one condition to the next.

Fitted hazards are used only where they rest on enough records and win their back-test.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np

from calc_core.cost.back_test import FEWEST_CHANGES, BackTest, back_test
from calc_core.cost.hazards import Pairs, Whole, fit_hazards, intervals
from calc_core.cost.least_hazards import least_hazards
from calc_core.declaration import CalculationError, quantity
from calc_core.record import Record
from calc_core.sheet import Sheet
from calc_core.text import Text

CONDITIONS = ("sound", "monitor", "action", "urgent")
# A 90% interval that spans more than this factor says less than a stated life.
WIDEST_INTERVAL = 10

Outcome = Literal["fitted", "lost", "too_wide", "untested", "one_site", "unsettled", "too_few"]
OUTCOMES: dict[Outcome, Text] = {
    "fitted": Text(
        "The fit foretold the latest inspections better than “nothing changes”.",
        "推定モデルは、直近の点検結果を「変化なし」の予測より正しく予測しました。",
    ),
    "lost": Text(
        "The fit foretold the latest inspections no better than “nothing changes”.",
        "推定モデルによる直近の点検結果の予測は、「変化なし」の予測を上回りませんでした。",
    ),
    "too_wide": Text(
        "The sites are too few, or differ too much, for the fit to be sure within a factor of ten.",
        "箇所が少ないか箇所による差が大きく、推定の信頼区間が10倍を超えます。",
    ),
    "untested": Text(
        "The records are too few, or of too few years, for the fit to test itself.",
        "記録の件数または年数が足りず、推定を検証できません。",
    ),
    "one_site": Text(
        "The records come from too few sites to say how sure a fit is.",
        "記録のある箇所が少なく、推定の確かさを評価できません。",
    ),
    "unsettled": Text("No fit settles on these records.", "この記録では推定が定まりません。"),
    "too_few": Text(
        "Too few anchors have changed condition between two inspections.",
        "2回の点検の間に判定が進行したアンカーが少なく、推定できません。",
    ),
}


def _years(en: str, ja: str) -> Any:
    return quantity(Text(en, ja), ge=0.5, le=1000)


class StatedLives(Record):
    """The mean years in each condition, without repair. The defaults are only our assumption."""

    sound_years: Annotated[
        float, _years("Years sound, greaseless head", "健全の年数（グリースなしの頭部）")
    ] = 40
    greased_sound_years: Annotated[
        float, _years("Years sound, greased head", "健全の年数（グリース充填の頭部）")
    ] = 25
    monitor_years: Annotated[float, _years("Years in monitor", "経過観察の年数")] = 15
    action_years: Annotated[float, _years("Years in needs action", "早期措置の年数")] = 10

    def hazards(self, greased: bool) -> list[float]:
        sound_years = self.greased_sound_years if greased else self.sound_years
        return [1 / years for years in (sound_years, self.monitor_years, self.action_years)]


class Group(NamedTuple):
    """Anchors that are fitted together. None is any; a blank is not known."""

    greased: bool
    head: str | None = None
    corrosion_class: str | None = None

    def widening(self) -> tuple["Group", ...]:
        return self, self._replace(corrosion_class=None), Group(self.greased)


class InspectionPair(NamedTuple):
    site: int
    years: float
    # Places in CONDITIONS.
    before: int
    after: int
    end_year: int


class GroupFit(Record):
    group: Group
    outcome: Outcome
    pairs: int
    sites: int
    changes: int
    # From `sound` on, for as many conditions as enough pairs have left; with 90% intervals.
    hazards: list[float] = []
    low: list[float] = []
    high: list[float] = []
    # Its last count takes in every worse condition.
    back_test: BackTest | None = None
    # For every condition: the fitted or stated hazard, raised where the records rule that out.
    least_hazards: list[float] = []


class GroupHazards(Record):
    # A year, out of each condition but the last.
    hazards: list[float]
    # The fit that gave the first `fitted` of them, or that says why it gave none.
    fit: GroupFit
    fitted: int
    # The conditions after those whose stated life gave way to the longest that the records allow.
    shortened: list[int] = []

    @property
    def source(self) -> str:
        return "fitted" if self.fitted else "stated"

    @property
    def is_hopeful(self) -> bool:
        """Whether a stated life is longer than the records allow, or than an unused fit does."""
        bounds = (self.fit.low, self.fit.least_hazards)
        return any(used < low for it in bounds for used, low in zip(self.hazards, it, strict=False))

    @property
    def why(self) -> Text:
        return OUTCOMES[self.fit.outcome]


class ConditionModel(Record):
    lives: StatedLives
    # Each head grade and corrosion class in the register, and the wider groups that hold them.
    groups: list[GroupFit]
    repairs_left_out: int

    def hazards_for(self, head: str, corrosion_class: str, greased: bool) -> GroupHazards:
        """By the narrowest group with enough records. One whose fit lost is not passed over."""
        wanted = Group(greased, head, corrosion_class)
        known = {fit.group: fit for fit in self.groups}
        fits = [known[group] for group in wanted.widening() if group in known]
        tested = (fit for fit in fits if fit.outcome in ("fitted", "lost"))
        fit = next(tested, fits[-1] if fits else _fit(wanted, {}, self.lives))
        used = fit.hazards if fit.outcome == "fitted" else []
        stated = [*used, *self.lives.hazards(greased)[len(used) :]]
        # Records that have won their test are believed over an assumption, though they fit no life.
        hazards = (used and fit.least_hazards) or stated
        shortened = [place for place, hazard in enumerate(stated) if hazards[place] > hazard]
        return GroupHazards(hazards=hazards, fit=fit, fitted=len(used), shortened=shortened)


def fit_model(
    pairs: Mapping[Group, Mapping[InspectionPair, int]], lives: StatedLives, repairs: int = 0
) -> ConditionModel:
    """`pairs` counts those of each head grade and class. One that improves is taken as a repair."""
    pooled: defaultdict[Group, Counter[InspectionPair]] = defaultdict(Counter)
    for group, counts in pairs.items():
        kept = {pair: count for pair, count in counts.items() if pair.after >= pair.before}
        repairs += sum(counts.values()) - sum(kept.values())
        for wider in group.widening():
            pooled[wider].update(kept)
    fits = [_fit(group, counts, lives) for group, counts in pooled.items()]
    return ConditionModel(lives=lives, groups=fits, repairs_left_out=repairs)


def _fit(group: Group, counts: Mapping[InspectionPair, int], lives: StatedLives) -> GroupFit:
    counted = GroupFit(
        group=group,
        outcome="too_few",
        pairs=sum(counts.values()),
        sites=len({pair.site for pair in counts}),
        changes=sum(count for pair, count in counts.items() if pair.after > pair.before),
    )
    if not counts:
        return counted
    sites, years, before, after, end_years = map(np.array, zip(*counts, strict=True))
    pairs = Pairs(len(CONDITIONS), years, before, after, np.array([*counts.values()], dtype=float))
    # Owners repair what needs action, so the later conditions are seldom seen to pass.
    most = int(np.cumprod(pairs.counts @ pairs.left() >= FEWEST_CHANGES).sum())
    found: dict[str, Any] = {}
    for last in range(most, 0, -1):
        kept = before <= last
        merged = replace(pairs, grades=last + 1, after=after.clip(max=last)).only(kept)
        found = _tested(merged, np.unique(sites[kept], return_inverse=True)[1], end_years[kept])
        if found["outcome"] not in ("too_wide", "untested", "one_site", "unsettled"):
            break
    used = found["hazards"] if found.get("outcome") == "fitted" else []
    assumed = [*used, *lives.hazards(group.greased)[len(used) :]]
    found["least_hazards"] = least_hazards(pairs, assumed, len(used))
    return counted.model_copy(update=found)


def _tested(pairs: Pairs, sites: Whole, end_years: Whole) -> dict[str, Any]:
    try:
        fit = fit_hazards(pairs)
    except CalculationError:
        return {"outcome": "unsettled"}
    low, high = intervals(pairs, fit, sites)
    if np.isnan(low).any():
        return {"outcome": "one_site"}
    found = {"hazards": fit.hazards.tolist(), "low": low.tolist(), "high": high.tolist()}
    test = back_test(pairs, end_years, None, Sheet())
    if test is None:
        return found | {"outcome": "untested"}
    changed = (end_years > int(test.fitted_up_to)) & (pairs.after > pairs.before)
    outcome = "fitted" if pairs.counts[changed].sum() >= FEWEST_CHANGES else "untested"
    if (high / low).max() > WIDEST_INTERVAL:
        outcome = "too_wide"
    return found | {"outcome": outcome if test.winner == "fit" else "lost", "back_test": test}
