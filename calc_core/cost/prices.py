"""The manual's construction costs, for its model slope of 13.32 EHD5-4H anchors."""

from typing import Literal, NamedTuple

MODEL_ANCHORS = 13.32
MODEL_WORKS_YEN = 2_578_887  # KJS table 4.13.6, without materials

_GRADE_C_YEN = 3_903_682  # KJS table 4.13.6(a)
_CONVENTIONAL_YEN = 3_945_306  # KJS table 4.13.6(b)
_GRADE_C_SURVEYS_YEN = 122_677  # KJS table 4.13.7; W5 and W1 need the same surveys


class Price(NamedTuple):
    model_slope_yen: float
    basis: Literal["printed", "estimate"]

    @property
    def per_anchor_yen(self) -> float:
        return self.model_slope_yen / MODEL_ANCHORS


def _implied_by(ratio: float) -> Price:
    """KJS table 4.1.13 prints only a ratio of life-cycle costs to grade C's."""
    return Price(ratio * (_GRADE_C_YEN + _GRADE_C_SURVEYS_YEN) - _GRADE_C_SURVEYS_YEN, "estimate")


# The greased W1 and the nut head have no price in the manual.
MANUAL_PRICES = {
    "C": Price(_GRADE_C_YEN, "printed"),
    "W5": _implied_by(1.01),
    "W1": _implied_by(1.02),
    "G": Price(_GRADE_C_YEN, "estimate"),  # its printed 1.19 follows from grade C's price
    "conventional_wedge": Price(_CONVENTIONAL_YEN, "printed"),
}
