"""Made-up spells of 300 anchors, seen every four years, on sites that age at their own pace."""

import numpy as np

from calc_core.cost.deterioration import Spell

SCALE_YEARS = 12
_AGES = (4, 8, 12, 16)


def simulated_spells(seed, sites, spread, scale=SCALE_YEARS):
    draw = np.random.default_rng(seed)
    site = draw.integers(sites, size=300)
    lives = scale * draw.lognormal(0, spread, sites)[site] * draw.weibull(2, 300)
    spells = [
        Spell(
            last_clean=max((age for age in _AGES if age < life), default=0),
            first_found=min((age for age in _AGES if age >= life), default=None),
            looks=2,
        )
        for life in lives
    ]
    return spells, site.tolist()
