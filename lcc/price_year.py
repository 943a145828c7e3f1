"""Which year a rate book's prices are of, and whether they are too old to plan on."""

from django.utils import timezone
from django.utils.translation import gettext as _

from calc_core.cost.book import MANUAL_PRICE_YEAR, MANUAL_RATES, Rates, Wages
from calc_core.declaration import labels_of
from calc_core.text import Text
from inspections.assessment.schedule import fiscal_year

# Last year's prices are the latest in print for part of each year.
OLD_FROM_YEARS = 2

_OLD = Text(
    "The prices are of fiscal {year}, {age} years ago, so today's costs may well be higher. "
    "Bring them up to date in a rate book, with the ministry's wage table or an index.",
    "単価は{year}年度（{age}年前）のもので、現在の費用はこれより高いおそれがあります。"
    "単価表で、公共工事設計労務単価の表または指数により更新してください。",
)
_NOT_STATED = Text(
    "The rate book does not say which year its prices are of. Enter its price year.",
    "単価表に単価の年度が入力されていません。年度を入力してください。",
)
_LEFT_BEHIND = Text(
    "These daily wages are still the manual's, of 2022: {trades}.",
    "次の労務単価は、マニュアルの2022年の値のままです：{trades}。",
)


def this_year() -> int:
    return fiscal_year(timezone.localdate())


def year_of(rates: Rates) -> int | None:
    has_manual_wages = rates.wages_yen == MANUAL_RATES.wages_yen
    return rates.price_year or (MANUAL_PRICE_YEAR if has_manual_wages else None)


def describe(rates: Rates) -> str:
    year = year_of(rates)
    return _("Fiscal %(year)s") % {"year": year} if year else _("Year not stated")


def warnings(rates: Rates) -> list[Text]:
    if (year := year_of(rates)) is None:
        return [_NOT_STATED]
    age = this_year() - year
    found = [_OLD.format(year=year, age=age)] if age >= OLD_FROM_YEARS else []
    trades = [
        label
        for trade, (label, _unit) in labels_of(Wages).items()
        if getattr(rates.wages_yen, trade) == getattr(MANUAL_RATES.wages_yen, trade)
    ]
    if trades and year > MANUAL_PRICE_YEAR:
        en, ja = ", ".join(each.en for each in trades), "、".join(each.ja for each in trades)
        found.append(_LEFT_BEHIND.format(trades=Text(en, ja)))
    return found
