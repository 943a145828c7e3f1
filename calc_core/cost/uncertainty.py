"""Present values when rates and prices are ranges. Every option meets the same draws."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from calc_core.cost.upkeep import Ledger
from calc_core.declaration import quantity, refusal
from calc_core.record import Record
from calc_core.text import Text

Driver = Literal[
    "discount_rate",
    "wage_growth",
    "wage_factor",
    "construction_factor",
    "price_factor",
    "survey_factor",
    "grease_factor",
]
Values = NDArray[np.float64]

# A driver's place here picks its stream of random numbers, so add new ones at the end.
DRIVERS: dict[Driver, Text] = {
    "discount_rate": Text("Discount rate", "割引率"),
    "wage_growth": Text("Real wage growth", "実質賃金上昇率"),
    "wage_factor": Text("Wage level", "労務単価の水準"),
    "construction_factor": Text("Building prices", "建設・更新の価格"),
    "price_factor": Text("Other prices", "材料・仮設・補修の価格"),
    "survey_factor": Text("Amount surveyed", "調査数量"),
    "grease_factor": Text("Grease changes", "グリース交換の頻度"),
}
RATE_LIMITS = {"discount_rate": (0, 0.99), "wage_growth": (-0.1, 0.1)}
_FACTOR_LIMITS = (0, 20)
_BUILDING = ("construction", "renewal", "residual")
_AMOUNTS = {"surveys": "survey_factor", "force_surveys": "survey_factor", "grease": "grease_factor"}
# Draws worked at a time. It bounds the memory; many small products would be slow on a busy
# machine, where BLAS's threads wait for each other.
_CHUNK = 50_000


class Range(Record):
    """Uniform, or triangular where a likeliest value is given."""

    low: Annotated[float, quantity(Text("Lowest", "下限"))]
    likeliest: Annotated[float | None, quantity(Text("Likeliest", "最頻値"))] = None
    high: Annotated[float, quantity(Text("Highest", "上限"))]

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if not self.low <= (self.low if self.likeliest is None else self.likeliest) <= self.high:
            raise refusal(
                Text(
                    "The lowest, likeliest and highest values must be in that order",
                    "下限、最頻値、上限の順に大きくしてください",
                )
            )
        return self

    def draw(self, random: np.random.Generator, draws: int) -> Values:
        if self.likeliest is None or self.low == self.high:
            return random.uniform(self.low, self.high, draws)
        return random.triangular(self.low, self.likeliest, self.high, draws)


class Uncertainty(Record):
    ranges: dict[Driver, Range]
    draws: Annotated[int, quantity(Text("Draws", "試行回数"), ge=100, le=200_000)] = 10_000
    seed: Annotated[int, quantity(Text("Random seed", "乱数の種"), ge=0, lt=2**32)] = 1

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        for driver, each in self.ranges.items():
            least, most = RATE_LIMITS.get(driver, _FACTOR_LIMITS)
            if each.low < least or each.high > most:
                name, span = DRIVERS[driver], f"{least:.0%}…{most:.0%}"
                raise refusal(
                    Text(f"{name.en} must lie in {span}", f"{name.ja}は{span}の範囲にしてください")
                )
        return self


class Spread(Record):
    mean_yen: float
    deviation_yen: float
    p05_yen: float
    p25_yen: float
    median_yen: float
    p75_yen: float
    p95_yen: float
    # Options that tie share the draw.
    chance_cheapest: float


class Swing(Record):
    """Each option's present value with one driver at an end of its range, the rest as stated."""

    driver: Driver
    at_low_yen: list[float]
    at_high_yen: list[float]


class Simulation(Record):
    spreads: list[Spread]
    swings: list[Swing]
    # Whether the fitted lives were drawn too.
    draws_lives: bool = False


def simulate(
    ledgers: Sequence[Ledger], uncertainty: Uncertainty, variants: Sequence[Sequence[Ledger]] = ()
) -> Simulation:
    """`variants` are the ledgers under drawn lives. Each takes an equal share of the draws."""
    streams = {driver: place for place, driver in enumerate(DRIVERS)}
    drawn: dict[str, Values] = {
        driver: each.draw(
            np.random.default_rng([uncertainty.seed, streams[driver]]), uncertainty.draws
        )
        for driver, each in uncertainty.ranges.items()
    }
    swings = []
    for driver, each in uncertainty.ranges.items():
        low, high = present_values(ledgers, {driver: np.array([each.low, each.high])}, 2).T.tolist()
        swings.append(Swing(driver=driver, at_low_yen=low, at_high_yen=high))
    sets = variants or [ledgers]
    ends = pairwise(uncertainty.draws * place // len(sets) for place in range(len(sets) + 1))
    values = [
        present_values(each, {name: drawn[name][start:end] for name in drawn}, end - start)
        for each, (start, end) in zip(sets, ends, strict=True)
    ]
    spreads = _spreads(np.hstack(values) if variants else values[0])
    return Simulation(spreads=spreads, swings=swings, draws_lives=bool(variants))


def present_values(ledgers: Sequence[Ledger], drawn: Mapping[str, Values], draws: int) -> Values:
    """By option and draw. A driver that is not drawn keeps its stated value."""
    terms = ledgers[0].terms
    discount = 1 / (1 + drawn.get("discount_rate", np.full(draws, terms.discount_rate)))
    growth = 1 + drawn.get("wage_growth", np.full(draws, terms.wage_growth))
    values = np.zeros((len(ledgers), draws))
    for is_labour, yearly in ((True, discount * growth), (False, discount)):
        if not (groups := _by_factors(ledgers, is_labour, drawn)):
            continue
        flows = np.concatenate(list(groups.values()))
        factors = np.array([_product(drawn, names, draws) for names in groups])
        for start in range(0, draws, _CHUNK):
            part = slice(start, start + _CHUNK)
            worth = flows @ _powers(yearly[part], ledgers[0].years)
            by_group = worth.reshape(len(groups), len(ledgers), -1)
            values[:, part] += np.einsum("god,gd->od", by_group, factors[:, part])
    return values


def _powers(bases: Values, highest: int) -> Values:
    """Each block of rows from those before it, which is faster than raising to each power."""
    powers, known = np.empty((highest + 1, len(bases))), 1
    powers[0] = 1
    while known <= highest:
        more = min(known, highest + 1 - known)
        np.multiply(powers[:more], powers[known - 1] * bases, out=powers[known : known + more])
        known += more
    return powers


def _by_factors(
    ledgers: Sequence[Ledger], is_labour: bool, drawn: Mapping[str, Values]
) -> dict[tuple[str, ...], Values]:
    """The flows by option and year, summed over the items that the same factors multiply."""
    shape = (len(ledgers), ledgers[0].years + 1)
    groups: dict[tuple[str, ...], Values] = defaultdict(lambda: np.zeros(shape))
    for option, ledger in enumerate(ledgers):
        for item, yearly in (ledger.labour if is_labour else ledger.other).items():
            price = "construction_factor" if item in _BUILDING else "price_factor"
            names = ("wage_factor" if is_labour else price, _AMOUNTS.get(item, ""))
            if yearly.any():
                groups[tuple(name for name in names if name in drawn)][option] += yearly
    return groups


def _product(drawn: Mapping[str, Values], names: Sequence[str], draws: int) -> Values:
    return reduce(np.multiply, (drawn[name] for name in names), np.ones(draws))


def _spreads(values: Values) -> list[Spread]:
    cheapest = values <= values.min(axis=0) + 0.005
    chances = (cheapest / cheapest.sum(axis=0)).mean(axis=1)
    names = ("p05_yen", "p25_yen", "median_yen", "p75_yen", "p95_yen")
    ranks = [round(share * (values.shape[1] - 1)) for share in (0.05, 0.25, 0.5, 0.75, 0.95)]
    percentiles = np.sort(values)[:, ranks]
    return [
        Spread(
            mean_yen=option.mean(),
            deviation_yen=option.std(),
            chance_cheapest=chance,
            **dict(zip(names, points, strict=True)),
        )
        for option, points, chance in zip(values, percentiles, chances, strict=True)
    ]
