"""Whether hazards fitted to the earlier inspections foretell the later ones."""

from typing import Annotated, Literal

import numpy as np

from calc_core.cost.hazards import Pairs, Whole, fit_hazards, transitions
from calc_core.declaration import CalculationError, labelled
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Sheet, figure
from calc_core.text import Text

# With fewer changes of grade, chance alone moves a count by a third.
FEWEST_CHANGES = 10
# One pair in this many is held back, at least.
_HELD_BACK = 5

WINNERS = {
    "fit": Text("The fit", "推定モデル"),
    "nothing_changes": Text("“Nothing changes”", "「変化なし」の予測"),
}
_FIT_ERROR = Text("Error of the fit", "推定モデルの誤差")
_UNCHANGED_ERROR = Text("Error of “nothing changes”", "「変化なし」の予測の誤差")

_UNDATED = Text(
    "The fit could not test itself: the pairs do not say when they end.",
    "点検ペアに後の点検の年がないため、推定を検証できませんでした。",
)
_ONE_SIDED = Text(
    "The fit could not test itself: it needs pairs that end by {year}, and pairs that end later.",
    "推定を検証できませんでした。{year}年までに終わる点検ペアと、その後に終わる点検ペアが必要です。",
)
_NO_EARLIER_FIT = Text(
    "The fit could not test itself: the pairs up to {year} are too few to give every hazard.",
    "{year}年までの点検ペアが少なく、すべてのハザード率を求められないため、推定を検証できませんでした。",
)
_LOST = Text(
    "On the inspections after {year}, the fit did no better than “nothing changes” (an error of "
    "{fit} against {unchanged}). Do not rely on this forecast; plan on stated lives.",
    "{year}年より後の点検で検証したところ、推定モデルは「変化なし」の予測を上回りませんでした"
    "（誤差{fit}に対し「変化なし」は{unchanged}）。この予測には頼らず、設定した耐用年数で計画してください。",
)
_FEW = Text(
    "The back-test rests on few records and may be luck. Changes after {year}: {count}.",
    "検証に使えた記録が少なく、結果は偶然の可能性があります。{year}年より後の区分の進行は{count}件です。",
)


class BackTest(Record):
    winner: Annotated[
        Literal["fit", "nothing_changes"], labelled(Text("Closer forecast", "誤差の小さい予測"))
    ]
    fitted_up_to: Annotated[str, labelled(Text("Fitted up to the year", "推定に用いた最終年"))]
    observed_counts: Annotated[
        list[float], labelled(Text("Later counts, as found", "その後の点検での区分別の数"))
    ]
    fit_counts: Annotated[list[float], labelled(Text("By the fit", "推定モデルによる数"))]
    unchanged_counts: Annotated[
        list[float], labelled(Text("If nothing changes", "「変化なし」とした数"))
    ]
    fit_error: Annotated[float, labelled(_FIT_ERROR)]
    unchanged_error: Annotated[float, labelled(_UNCHANGED_ERROR)]


def back_test(
    pairs: Pairs, end_years: Whole | None, last_year: int | None, sheet: Sheet
) -> BackTest | None:
    """Fits the pairs that end by `last_year` and tries the rest, or warns that it cannot."""
    if end_years is None:
        sheet.warn("back_test", _UNDATED)
        return None
    year = last_year or _last_fitted_year(pairs, end_years)
    is_later = end_years > year
    if is_later.all() or not is_later.any():
        sheet.warn("back_test", _ONE_SIDED.format(year=year))
        return None
    try:
        hazards = fit_hazards(pairs.only(~is_later)).hazards
    except CalculationError:
        sheet.warn("back_test", _NO_EARLIER_FIT.format(year=year))
        return None

    later = pairs.only(is_later)
    gaps, gap = np.unique(later.years, return_inverse=True)
    foretold = later.counts @ transitions(hazards, gaps)[gap, later.before]
    found, unchanged = later.tally(later.after), later.tally(later.before)
    fit_error = sheet.step(
        _FIT_ERROR, "e_1 = Σ |m_k − o_k|", np.abs(foretold - found).sum(), "", OWN_RULE
    )
    unchanged_error = sheet.step(
        _UNCHANGED_ERROR, "e_0 = Σ |u_k − o_k|", np.abs(unchanged - found).sum(), "", OWN_RULE
    )
    has_won = exceeds(unchanged_error, fit_error)
    if not has_won:
        errors = {"fit": figure(round(fit_error, 1)), "unchanged": figure(unchanged_error)}
        sheet.warn("back_test", _LOST.format(year=year, **errors))
    if (changes := later.counts[later.after > later.before].sum()) < FEWEST_CHANGES:
        sheet.warn("back_test", _FEW.format(year=year, count=figure(changes)))
    return BackTest(
        winner="fit" if has_won else "nothing_changes",
        fitted_up_to=str(year),
        observed_counts=found.tolist(),
        fit_counts=foretold.tolist(),
        unchanged_counts=unchanged.tolist(),
        fit_error=fit_error,
        unchanged_error=unchanged_error,
    )


def _last_fitted_year(pairs: Pairs, end_years: Whole) -> int:
    """The latest that leaves a fifth of the pairs for the test; failing that, the first."""
    years, year = np.unique(end_years, return_inverse=True)
    total = pairs.counts.sum()
    later = total - np.bincount(year, pairs.counts).cumsum()
    return int(years[later * _HELD_BACK >= total].max(initial=years[0]))
