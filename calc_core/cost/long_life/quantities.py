"""A run's costs as quantities of each price, so that a workbook can price them again."""

from collections.abc import Sequence

import numpy as np

from calc_core.cost.hazards import Values, Whole
from calc_core.cost.long_life.simulation import LUMP_SUMS, MEASURES, Cohort, Need, Run


def whole_yen(yen: Values) -> Whole:
    """Down, so that sums of these stay within a cap."""
    return np.floor(yen + 1e-3).astype(np.int64)


class Quantities:
    """Of a run that kept its needs. A quantity is anchors or visits, or the yen of a lump sum."""

    def __init__(self, cohorts: Sequence[Cohort], run: Run) -> None:
        self._run = run
        self._site = np.array([each.site for each in cohorts])
        self._anchors = np.array([each.anchors for each in cohorts])
        parts = [
            (index, *part)
            for index, cohort in enumerate(cohorts)
            for part in (cohort.job.parts if cohort.job else ())
        ]
        named = (need.price for need in run.needs[0] if need.price)
        self._prices = list(dict.fromkeys(["visit_yen", *named, *(it[1] for it in parts)]))
        self._job_parts = (
            np.array([it[0] for it in parts], int),
            np.array([self._prices.index(it[1]) for it in parts], int),
            np.array([it[2] for it in parts], float),
        )

    def of_year(self, year: int) -> tuple[Values, Values]:
        """What is paid, by measure, site and price; and the backlog, by price."""
        run = self._run
        due = np.zeros((*run.yen[year].shape, len(self._prices)))
        for need in run.needs[year]:
            cohorts, prices, quantities = self._parts(need)
            places = np.broadcast_to(need.place, self._site.shape)[cohorts]
            cells = (places * due.shape[1] + self._site[cohorts]) * due.shape[2] + prices
            np.add.at(due.reshape(-1), cells, need.share[cohorts] * quantities)
        backlog = (due[:-1] * (1 - run.done[year, ..., None])).sum((0, 1))
        due[:-1] *= run.done[year, ..., None]
        due[MEASURES.index("access"), :, 0] = run.anchors[year, -1]
        # So that they come to the whole yen that the plan prints.
        kept = whole_yen(run.yen[year]) / run.yen[year].clip(min=1e-9)
        return due * kept[..., None], backlog

    def named(self, by_price: Values) -> dict[str, float]:
        pairs = zip(self._prices, by_price.round(9).tolist(), strict=True)
        return {price: quantity for price, quantity in pairs if quantity > 0}

    def _parts(self, need: Need) -> tuple[Whole, Whole | int, Values]:
        if need.price is None:
            return self._job_parts
        cohorts = np.flatnonzero(need.share)
        whole = need.yen if need.price in LUMP_SUMS else self._anchors
        return cohorts, self._prices.index(need.price), whole[cohorts]
