"""How many anchors will be in each grade, from pairs of past inspections."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator

from calc_core.cost import symbols
from calc_core.cost.back_test import FEWEST_CHANGES, WINNERS, BackTest, back_test
from calc_core.cost.hazards import Pairs, Values, fit_hazards, intervals, transitions
from calc_core.declaration import Calculation, CalculationError, labelled, quantity, refusal
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet, figure
from calc_core.text import Text

_HAZARD = Text("Yearly hazard of grade {grade}", "区分{grade}の年ハザード率")
_EXPECTED = Text("Expected count in grade {grade}", "区分{grade}の予測数")

_NO_SUCH_GRADE = Text("Grades run from 0 to {last}", "区分は0から{last}までです")
_ONE_FOR_EACH = Text(
    "Give one count for each of the {grades} grades", "{grades}区分のそれぞれに数を入力してください"
)
_ALL_OR_NONE = Text(
    "Give this for every pair or for none",
    "すべての点検ペアに入力するか、すべて空欄にしてください",
)
_NOTHING_TO_FIT = Text(
    "No pair is left to fit: each improves, which means a repair, or has a count of 0",
    "推定に使える点検ペアがありません。すべて区分が改善している（補修とみなします）か、件数が0です",
)
_REPAIRS = Text(
    "Pairs that improve were taken as repairs and left out: {count}.",
    "区分が改善した点検ペア{count}件は、補修とみなして除外しました。",
)
_NONE_LEFT = Text(
    "No pair left grade {grade}, so its hazard comes out as 0 and the forecast lets nothing leave "
    "it. That does not show that it lasts for ever: the forecast may be far too hopeful.",
    "区分{grade}から進行した点検ペアがないため、ハザード率は0となり、予測でもこの区分からは進行しません。"
    "劣化しないことを示すものではなく、予測が大幅に楽観的なおそれがあります。",
)
_FEW = Text(
    "The hazard of grade {grade} rests on few records. Pairs that left it: {count}.",
    "区分{grade}のハザード率は少ない記録に基づいています。この区分から進行した点検ペアは{count}件です。",
)
_NO_INTERVAL = Text(
    "The hazard of grade {grade} rests on too few sites or records to have an interval.",
    "区分{grade}のハザード率は、箇所または記録が少なく、信頼区間を求められません。",
)
_NO_SITES = Text(
    "The pairs name no sites, so the intervals take them as independent. They are too narrow if "
    "anchors share a site.",
    "点検ペアに箇所の指定がないため、互いに独立として信頼区間を求めました。"
    "同じ箇所のアンカーを含む場合、区間は実際より狭くなります。",
)


def _name(value: object) -> object:
    return str(value) if type(value) is int else value


def _year_or_date(value: object) -> str:
    text = str(value)
    if re.fullmatch(r"[12][0-9]{3}(-[0-9]{2}-[0-9]{2})?", text):
        with suppress(ValueError):
            date.fromisoformat(text if "-" in text else f"{text}-01-01")
            return text
    raise refusal(
        Text(
            "Give a year, or a date as YYYY-MM-DD",
            "西暦年、または日付（YYYY-MM-DD）を入力してください",
        )
    )


class Pair(Record):
    years: Annotated[float, quantity(Text("Gap (years)", "点検間隔（年）"), ge=0.001, le=200)]
    from_grade: Annotated[int, quantity(Text("From grade", "前の区分"), ge=0)]
    to_grade: Annotated[int, quantity(Text("To grade", "後の区分"), ge=0)]
    count: Annotated[int, quantity(Text("Count", "件数"), ge=0, le=10**9)] = 1
    site: Annotated[
        Annotated[str, BeforeValidator(_name)] | None, labelled(Text("Site", "箇所"))
    ] = None
    ends_in: Annotated[
        Annotated[str, BeforeValidator(_year_or_date)] | None,
        labelled(Text("Ends in (year or date)", "後の点検年・日付")),
    ] = None


class ForecastInput(Record):
    grades: Annotated[
        int,
        quantity(Text("Number of grades (0 is the best)", "区分の数（区分0が最良）"), ge=2, le=12),
    ]
    pairs: Annotated[
        list[Pair],
        labelled(Text("Pairs of inspections", "点検ペア"), min_length=1, max_length=200_000),
    ]
    start_counts: Annotated[
        list[Annotated[float, quantity(Text("Count", "数"), ge=0, le=1e12)]],
        labelled(Text("Counts now, from grade 0", "現在の区分別の数（区分0から）")),
    ]
    years: Annotated[float, quantity(Text("Years ahead", "予測年数"), ge=0, le=1000)]
    test_after_year: Annotated[
        int | None,
        quantity(Text("Test on inspections after the year", "検証の境とする年"), ge=1000, le=2999),
    ] = None


class ForecastResult(Result):
    hazards_per_year: Annotated[
        list[float],
        labelled(Text("Yearly hazards, from grade 0", "年当りのハザード率（区分0から）")),
    ]
    hazards_low_per_year: Annotated[
        list[float | None], labelled(Text("Low ends of the 90% intervals", "90%信頼区間の下限"))
    ]
    hazards_high_per_year: Annotated[
        list[float | None], labelled(Text("High ends of the 90% intervals", "90%信頼区間の上限"))
    ]
    expected_counts: Annotated[
        list[float], labelled(Text("Expected counts, from grade 0", "区分別の予測数（区分0から）"))
    ]
    pairs_used: Annotated[int, labelled(Text("Pairs used", "推定に用いた点検ペア"))]
    repairs_left_out: Annotated[
        int, labelled(Text("Repairs left out", "補修として除外した点検ペア"))
    ]
    back_test: Annotated[BackTest | None, labelled(Text("Back-test", "過去の点検による検証"))]


def condition_forecast(given: ForecastInput) -> ForecastResult:
    if problems := dict(_problems(given)):
        raise CalculationError(*list(problems.items())[:20])
    used = [each for each in given.pairs if each.count and each.to_grade >= each.from_grade]
    if not used:
        raise CalculationError(("pairs", _NOTHING_TO_FIT))
    sheet = Sheet(symbols.FORECAST, t=given.years)
    if repairs := sum(each.count for each in given.pairs if each.to_grade < each.from_grade):
        sheet.warn("pairs", _REPAIRS.format(count=repairs))

    pairs = _columns(given.grades, used)
    names = [each.site for each in used if each.site]
    sites = np.unique(names, return_inverse=True)[1] if names else None
    fit = fit_hazards(pairs)
    lows, highs = intervals(pairs, fit, sites)
    _show_hazards(pairs, fit.hazards, lows, sheet)
    if sites is None:
        sheet.warn("pairs", _NO_SITES)

    expected = np.array(given.start_counts) @ transitions(fit.hazards, np.array([given.years]))[0]
    for grade, count in enumerate(expected):
        equation = f"n_{grade} = Σ s_i × exp(Q × {{t}})[i, {grade}]"
        sheet.step(_EXPECTED.format(grade=grade), equation, count, "", OWN_RULE)
    ends = [int(each.ends_in[:4]) for each in used if each.ends_in]
    tested = back_test(pairs, np.array(ends) if ends else None, given.test_after_year, sheet)
    return ForecastResult(
        hazards_per_year=fit.hazards.tolist(),
        hazards_low_per_year=_known(lows),
        hazards_high_per_year=_known(highs),
        expected_counts=expected.tolist(),
        pairs_used=int(pairs.counts.sum()),
        repairs_left_out=repairs,
        back_test=tested,
        **sheet.parts(),
    )


def _problems(given: ForecastInput) -> Iterator[tuple[str, Text]]:
    if len(given.start_counts) != given.grades:
        yield "start_counts", _ONE_FOR_EACH.format(grades=given.grades)
    for index, pair in enumerate(given.pairs):
        for key in ("from_grade", "to_grade"):
            if getattr(pair, key) >= given.grades:
                yield f"pairs.{index}.{key}", _NO_SUCH_GRADE.format(last=given.grades - 1)
    for key in ("site", "ends_in"):
        are_given = [bool(getattr(each, key)) for each in given.pairs]
        if any(are_given) and not all(are_given):
            yield f"pairs.{are_given.index(False)}.{key}", _ALL_OR_NONE


def _columns(grades: int, pairs: list[Pair]) -> Pairs:
    return Pairs(
        grades,
        years=np.array([each.years for each in pairs]),
        before=np.array([each.from_grade for each in pairs]),
        after=np.array([each.to_grade for each in pairs]),
        counts=np.array([each.count for each in pairs], dtype=float),
    )


def _show_hazards(pairs: Pairs, hazards: Values, lows: Values, sheet: Sheet) -> None:
    """At the best fit, a hazard is the pairs that left a grade over the years spent in it."""
    for grade, left in enumerate(pairs.counts @ pairs.left()):
        about, formula = f"hazards_per_year.{grade}", "0"
        if left:
            sheet.given(**{f"N_{grade}": left, f"T_{grade}": left / hazards[grade]})
            formula = f"{{N_{grade}}} / {{T_{grade}}}"
            if left < FEWEST_CHANGES:
                sheet.warn(about, _FEW.format(grade=grade, count=figure(left)))
            if math.isnan(lows[grade]):
                sheet.warn(about, _NO_INTERVAL.format(grade=grade))
        else:
            sheet.warn(about, _NONE_LEFT.format(grade=grade))
        label = _HAZARD.format(grade=grade)
        sheet.step(label, f"λ_{grade} = {formula}", hazards[grade], "", OWN_RULE)


def _known(values: Values) -> list[float | None]:
    return [None if math.isnan(each) else each for each in values.tolist()]


CONDITION_FORECAST = Calculation(
    name="condition-forecast",
    title=Text("Condition forecast", "劣化予測"),
    clause=OWN_RULE,
    function=condition_forecast,
    example={
        "grades": 3,
        "pairs": [
            {"years": 5, "from_grade": 0, "to_grade": 0, "count": 160, "ends_in": "2018"},
            {"years": 5, "from_grade": 0, "to_grade": 1, "count": 36, "ends_in": "2018"},
            {"years": 5, "from_grade": 0, "to_grade": 2, "count": 4, "ends_in": "2018"},
            {"years": 4, "from_grade": 1, "to_grade": 1, "count": 50, "ends_in": "2018"},
            {"years": 4, "from_grade": 1, "to_grade": 2, "count": 10, "ends_in": "2018"},
            {"years": 6, "from_grade": 0, "to_grade": 0, "count": 120, "ends_in": "2024"},
            {"years": 6, "from_grade": 0, "to_grade": 1, "count": 40, "ends_in": "2024"},
            {"years": 6, "from_grade": 1, "to_grade": 1, "count": 64, "ends_in": "2024"},
            {"years": 6, "from_grade": 1, "to_grade": 2, "count": 22, "ends_in": "2024"},
        ],
        "start_counts": [120, 104, 36],
        "years": 10,
    },
    words=WINNERS,
)
