"""Whether a force is falling or rising, its forecast, and the date it leaves stage II."""

import re
from datetime import date, timedelta
from typing import Annotated, Any

from pydantic import BeforeValidator

from calc_core.declaration import Calculation, CalculationError, labelled, quantity, refusal
from calc_core.drawing import Drawing, Path
from calc_core.limits import exceeds
from calc_core.maintenance import symbols
from calc_core.maintenance.curve_drawing import READINGS
from calc_core.maintenance.force_change import SPARSE_DAYS, Change, lasting_change
from calc_core.maintenance.season import season_caution
from calc_core.maintenance.stage import DESIGN_FORCE, stage_limits
from calc_core.maintenance.trend_fit import Trend, TrendFit, fit_trend
from calc_core.maintenance.trend_model import YEAR_DAYS
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.specs import SpecInput
from calc_core.text import Text, prefixed

# How far past the last reading a falling or rising force is followed.
HORIZON_YEARS = 30
# For how long a marked change is the trend.
_RECENT_DAYS = 2 * YEAR_DAYS
_MOST_DOTS = 600

TREND_NAMES: dict[str, Text] = {
    "falling": Text("Falling", "低下傾向"),
    "stable": Text("Stable", "安定"),
    "rising": Text("Rising", "増加傾向"),
}

FORECAST = Text("Forecast force", "予測アンカー力")
LOW = Text("Low end of the 90% interval", "90%予測区間の下限")
HIGH = Text("High end of the 90% interval", "90%予測区間の上限")
RATE = Text("Present rate of change", "現在の変化率")
TOP = Text("Top of stage II", "ステージII上限")

_TOO_FEW = Text(
    "A forecast needs readings on three or more dates since the last tensioning.",
    "予測には、直近の緊張以降の測定日が3日以上必要です。",
)
_RISING = Text(
    "The force is rising: the ground may be moving.",
    "アンカー力が増加しています。地盤が変位しているおそれがあります。",
)
_JUMP = Text(
    "The force changed suddenly around {on}. If it was re-tensioned, give that date; "
    "otherwise look for the cause.",
    "{on}頃にアンカー力が急変しています。再緊張であればその日付を入力し、"
    "そうでなければ原因を調査してください。",
)
_MARKED = Text(
    "The force changed markedly from about {on}: from {before:.0f} to {after:.0f} kN{share}. "
    "Unless work on the anchor explains it, look for the cause (KJS 4.7(6)).",
    "{on}頃からアンカー力が{before:.0f} kNから{after:.0f} kNへ大きく変化しています{share}。"
    "再緊張などの作業によるものでなければ、原因を調査してください（KJS 4.7(6)）。",
)
_SPIKES = Text(
    "Lone readings far from their neighbours were left out: {count}.",
    "前後から大きく外れた測定値{count}件を除外しました。",
)
_FAR = Text(
    "The forecast reaches further ahead than the readings reach back.",
    "予測期間が測定期間より長くなっています。",
)


def _written_date(value: object) -> object:
    # Pydantic would take a number for seconds since 1970.
    if isinstance(value, date) or (isinstance(value, str) and re.match(r"\d{4}-", value)):
        return value
    raise refusal(Text("Give a date as YYYY-MM-DD", "日付をYYYY-MM-DDの形式で入力してください"))


Day = Annotated[date, BeforeValidator(_written_date)]


class ForceReading(Record):
    on: Annotated[Day, labelled(Text("Date", "測定日"))]
    force_kn: Annotated[float, quantity(Text("Force", "アンカー力"), "kN", ge=0, le=1e6)]
    temperature_c: Annotated[
        float | None, quantity(Text("Temperature", "温度"), "°C", ge=-100, le=100)
    ] = None


class TrendInput(Record):
    spec: SpecInput
    design_force_kn: Annotated[float, quantity(DESIGN_FORCE, "kN", gt=0)]
    locked_off_on: Annotated[Day, labelled(Text("Locked off on", "定着日"))]
    readings: Annotated[list[ForceReading], labelled(READINGS, max_length=200_000)]
    forecast_on: Annotated[Day, labelled(Text("Forecast for", "予測日"))]
    retensioned_on: Annotated[Day | None, labelled(Text("Re-tensioned on", "再緊張日"))] = None


class TrendResult(Result):
    trend: Annotated[Trend | None, labelled(Text("Trend", "傾向"))] = None
    forecast_kn: Annotated[float | None, labelled(FORECAST, "kN")] = None
    low_kn: Annotated[float | None, labelled(LOW, "kN")] = None
    high_kn: Annotated[float | None, labelled(HIGH, "kN")] = None
    leaves_stage_ii_on: Annotated[
        date | None, labelled(Text("Leaves stage II on", "ステージIIを外れる予測日"))
    ] = None
    rate_kn_year: Annotated[float | None, labelled(RATE, "kN/year")] = None
    marked_change: Annotated[bool, labelled(Text("Marked change", "顕著な変化"))] = False


def force_trend(given: TrendInput) -> TrendResult:
    start = _start(given)
    readings = sorted((each for each in given.readings if each.on >= start), key=lambda r: r.on)
    days = [(each.on - start).days for each in readings]
    forces = [each.force_kn for each in readings]
    sheet = Sheet(symbols.TREND, T_us=given.spec.ultimate_kn, T_ys=given.spec.yield_kn)
    equation = "P_II = min(0.70 × {T_us}, 0.85 × {T_ys})"
    top = sheet.step(TOP, equation, min(stage_limits(given.spec)), "kN", "KJS table 6.3.5")
    sheet.step(Text("Dates used", "使用した測定日数"), "n = count(t)", len(set(days)), "", OWN_RULE)
    temperatures = [reading.temperature_c for reading in readings]
    fit = fit_trend(days, forces, temperatures)
    change = lasting_change(days, forces, temperatures)
    if change:
        sheet.warn("trend", _change_warning(change, start))
    _warn_of_season(readings, sheet)
    if fit is None:
        sheet.warn("readings", _TOO_FEW)
        return TrendResult(marked_change=change is not None, **sheet.parts())
    day = (given.forecast_on - start).days
    outputs = _forecast(fit, day, sheet)
    # The drift of a stable force is scatter, and is not followed for decades.
    until = max(day, days[-1] + (0 if fit.trend == "stable" else int(HORIZON_YEARS * YEAR_DAYS)))
    leaves = fit.leaves(given.design_force_kn, top, days[-1], min(until, (date.max - start).days))
    trend = _trend(fit, change, days)
    if trend == "rising":
        sheet.warn("trend", _RISING)
    _warn(fit, start, days, day, sheet)
    if exceeds(given.design_force_kn, top):
        message = Text(
            "The design force exceeds the top of stage II, so no force is sound.",
            "設計アンカー力がステージII上限を超えているため、健全領域がありません。",
        )
        sheet.warn("design_force_kn", message)
    sheet.draw(_drawing(fit, start, days, forces, max(day, days[-1]), (given.design_force_kn, top)))
    return TrendResult(
        trend=trend,
        leaves_stage_ii_on=None if leaves is None else start + timedelta(leaves),
        marked_change=change is not None,
        **outputs,
        **sheet.parts(),
    )


def _start(given: TrendInput) -> date:
    early = Text("The date is before lock-off", "日付が定着日より前です")
    for number, reading in enumerate(given.readings):
        if reading.on < given.locked_off_on:
            raise CalculationError((f"readings.{number}.on", early))
    start = given.retensioned_on or given.locked_off_on
    if start < given.locked_off_on:
        raise CalculationError(("retensioned_on", early))
    if given.forecast_on < start:
        cause = Text("The date is before the last tensioning", "日付が直近の緊張日より前です")
        raise CalculationError(("forecast_on", cause))
    return start


def _forecast(fit: TrendFit, day: int, sheet: Sheet) -> dict[str, Any]:
    force, low, high = fit.forecast(day)
    sheet.given(days=day)
    label = Text("Time from tensioning to the forecast", "緊張から予測日までの年数")
    sheet.step(label, f"t = {{days}} / {YEAR_DAYS}", day / YEAR_DAYS, "year", OWN_RULE)
    sheet.step(RATE, "v = dP / dt", fit.rate_kn_year, "kN/year", OWN_RULE)
    label = Text("Chance that the force is rising", "増加傾向である確率")
    sheet.step(label, "p = Pr(v > v_min)", round(fit.rising_chance, 2), "", OWN_RULE)
    equation = "P = a + g({t}) + r max(0, {t} − t_r) + s({t})"
    sheet.step(FORECAST, equation, force, "kN", OWN_RULE)
    sheet.step(LOW, "P_low = quantile(P, 0.05)", low, "kN", OWN_RULE)
    sheet.step(HIGH, "P_high = quantile(P, 0.95)", high, "kN", OWN_RULE)
    return {"forecast_kn": force, "low_kn": low, "high_kn": high, "rate_kn_year": fit.rate_kn_year}


def _trend(fit: TrendFit, change: Change | None, days: list[int]) -> Trend:
    """The fit looks past a step, but a force that has just stepped is not stable."""
    if change is None or fit.trend == "rising" or days[-1] - change.day > _RECENT_DAYS:
        return fit.trend
    return "rising" if change.after_kn > change.before_kn else "falling"


def _change_warning(change: Change, start: date) -> Text:
    day, before, after = change
    share = f" ({after / before - 1:+.0%})" if before >= 1 else ""
    return _MARKED.format(on=start + timedelta(day), before=before, after=after, share=share)


def _warn_of_season(readings: list[ForceReading], sheet: Sheet) -> None:
    """Of the latest reading, unless the record is long and dense enough to show its season."""
    if not readings:
        return
    last, dates = readings[-1], len({reading.on for reading in readings})
    span = (last.on - readings[0].on).days
    shows_season = YEAR_DAYS <= span <= SPARSE_DAYS * (dates - 1)
    if not shows_season and (caution := season_caution(last.on, last.temperature_c)):
        sheet.warn("readings", prefixed(Text(str(last.on), str(last.on)), caution))


def _warn(fit: TrendFit, start: date, days: list[int], day: int, sheet: Sheet) -> None:
    if fit.jump_day is not None:
        sheet.warn("retensioned_on", _JUMP.format(on=start + timedelta(fit.jump_day)))
    if fit.spikes:
        sheet.warn("readings", _SPIKES.format(count=fit.spikes))
    if day - days[-1] > days[-1] - days[0]:
        sheet.warn("forecast_on", _FAR)


def _drawing(
    fit: TrendFit,
    start: date,
    days: list[int],
    forces: list[float],
    end: int,
    band: tuple[float, float],
) -> Drawing:
    def year(day: float) -> float:
        return day / YEAR_DAYS

    def marks(first: int, most: int) -> list[float]:
        if len(days) < 12 and year(end - first) > 2:
            # A few lift-offs do not show the season: draw that of the forecast date.
            years = range(min(most, int(year(end - first))), -1, -1)
            return [first, *(end - ago * YEAR_DAYS for ago in years)]
        count = min(most, max(24, int(year(end - first) * 12)))
        return [first + (end - first) * at / count for at in range(count + 1)]

    shown = marks(days[0], 600)
    curve = list(zip(map(year, shown), fit.central(shown).tolist(), strict=True))
    ahead = [(year(day), *fit.forecast(day)) for day in marks(days[-1], 120)]
    interval = [(at, low) for at, _, low, _ in ahead] + [(at, high) for at, *_, high in ahead[::-1]]
    dots = [(year(day), force) for day, force in zip(days, forces, strict=True)]
    ends = year(days[0]), year(end)
    return Drawing(
        title=Text("Force over time", "アンカー力の経時変化"),
        x_title=Text(f"Years since {start}", f"{start}からの経過年数"),
        y_title=Text("Force (kN)", "アンカー力 (kN)"),
        paths=[
            Path(
                points=interval,
                style="second",
                is_area=True,
                name=Text("90% interval", "90%予測区間"),
            ),
            Path(points=dots[:: -(len(dots) // _MOST_DOTS + 1)], is_dotted=True, name=READINGS),
            Path(points=curve, style="second", name=FORECAST),
            Path(points=[(at, band[0]) for at in ends], style="guide", name=DESIGN_FORCE),
            Path(points=[(at, band[1]) for at in ends], style="limit", name=TOP),
        ],
    )


FORCE_TREND = Calculation(
    name="force-trend",
    title=Text("Trend and forecast of a force", "アンカー力の傾向と予測"),
    clause="Own rule, after KJS 4.7(7), 6.3(6)",
    function=force_trend,
    words=TREND_NAMES,
    # Made-up readings.
    example={
        "spec": "EHD5-4H",
        "design_force_kn": 383.8,
        "locked_off_on": "2010-10-01",
        "readings": [
            {"on": f"{year}-10-01", "force_kn": force}
            for year, force in ((2011, 432), (2013, 413), (2016, 403), (2019, 394), (2022, 391))
        ],
        "forecast_on": "2027-10-01",
    },
)
