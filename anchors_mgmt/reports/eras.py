"""Dates by Japanese era, for owners who file them so."""

import re
from datetime import date
from xml.etree.ElementTree import Element

_ERAS = (
    (date(2019, 5, 1), "令和", "R"),
    (date(1989, 1, 8), "平成", "H"),
    (date(1926, 12, 25), "昭和", "S"),
)
_ISO_DATE = re.compile(r"(?<![\w-])\d{4}-\d\d-\d\d(?![\w-])", re.ASCII)


def era_date(day: date, short: bool = False) -> str:
    """令和5年11月14日, or R5.11.14."""
    for start, name, letter in _ERAS:
        if day >= start:
            year = day.year - start.year + 1
            if short:
                return f"{letter}{year}.{day.month}.{day.day}"
            return f"{name}{'元' if year == 1 else year}年{day.month}月{day.day}日"
    return day.isoformat()


def era_year(fiscal_year: int) -> str:
    """R8. The fiscal year in which an era began counts as its first."""
    return era_date(date(fiscal_year, 12, 31), short=True).split(".")[0]


def with_era_dates(text: str, short: bool = False) -> str:
    def convert(match: re.Match[str]) -> str:
        try:
            return era_date(date.fromisoformat(match[0]), short)
        except ValueError:
            return match[0]

    return _ISO_DATE.sub(convert, text)


def rewrite_dates(element: Element, short: bool = False) -> None:
    """Short in tables, whose columns are narrow. What users typed stays as they typed it."""
    classes = element.get("class", "").split()
    if "typed" in classes:
        return
    short = short or (element.tag == "table" and "particulars" not in classes)
    element.text = element.text and with_era_dates(element.text, short)
    for child in element:
        rewrite_dates(child, short)
        child.tail = child.tail and with_era_dates(child.tail, short)
