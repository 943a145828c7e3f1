"""Template filters and tags that every template has."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from calc_core import CalculationError
from calc_core.sheet import figure
from calc_core.text import Text

register = template.Library()

UNKNOWN = "—"

_SUBSCRIPT = re.compile(r"(?<![A-Za-z_])([A-Za-zΑ-Ωα-ω])_(∞|[A-Za-z0-9]{1,4}\b)", re.ASCII)
# A message gives programs an input's key after its name: "perimeter (perimeter_mm)".
_INPUT_KEY = re.compile(r" ?\([a-z]{3,}(?:_[a-z0-9]+)+\)")
_UNIT_WORDS_JA = {"year": "年", "month": "か月", "day": "日", "hour": "時間", "anchor": "本"}
_UNIT_WORD = re.compile(rf"\b({'|'.join(_UNIT_WORDS_JA)})s?\b")
_AFTER = re.compile(r",? after (.+)")
_CLAUSE_WORDS_JA = (
    ("own rule", "独自基準"),
    ("Own rule", "独自基準"),
    ("not checked against the book", "原本未照合"),
    ("year-end discounting", "年末割引"),
    ("Anchor Bird", "アンカーバード"),
    ("Girder paper", "支承論文"),
    ("JSCE", "土木学会"),
    ("AIJ", "建築学会"),
    ("as given", "入力値"),
    ("appendix ", "資料"),
    ("errata", "正誤表"),
    ("note ", "注"),
    ("ref. eq. ", "参式"),
    ("ref. tables ", "参表-"),
    ("ref. table ", "参表-"),
    ("ref. figure ", "参図-"),
    ("ref. ", "参考資料"),
    ("eqs. ", "式"),
    ("eq. ", "式"),
    ("tables ", "表-"),
    ("table ", "表-"),
    ("figures ", "図-"),
    ("figure ", "図-"),
    ("fig. ", "図-"),
    (" and ", "、"),
    (", ", "、"),
    ("–", "〜"),
)


@register.filter
def local(text: Text | CalculationError) -> str:
    return text.in_language(get_language() or "en")


@register.filter
def known(value: Any) -> Any:
    """0 is a value, unlike with Django's `default`."""
    return UNKNOWN if value is None or value == "" else value


@register.filter
def number(value: float | str | None, decimals: int | None = None) -> str:
    if value is None or isinstance(value, str):
        return value or UNKNOWN
    return figure(value) if decimals is None else f"{value:,.{decimals}f}"


@register.filter
def yen(value: float | None) -> str:
    return UNKNOWN if value is None else f"¥{value:,.0f}"


def unit_names(unit: str) -> Text:
    return Text(unit, _UNIT_WORD.sub(lambda word: _UNIT_WORDS_JA[word[1]], unit))


def amounts(value: float, unit: str) -> Text:
    if unit == "¥":
        return Text(yen(value), yen(value))
    names, gap = unit_names(unit), "" if unit in ("", "°") else " "
    return Text(f"{figure(value)}{gap}{names.en}", f"{figure(value)}{gap}{names.ja}")


@register.filter
def amount(value: float, unit: str) -> str:
    return local(amounts(value, unit))


register.filter("unit_name", lambda unit: local(unit_names(unit)))


register.filter("size", lambda value: abs(value))


@register.filter
def in_parts(items: Sequence[Any], size: int) -> list[Sequence[Any]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


@register.filter
def day(value: date | str | None) -> str:
    if isinstance(value, datetime):
        return timezone.localtime(value).strftime("%Y-%m-%d %H:%M")
    return str(value) if value else UNKNOWN


@register.filter
def symbols(formula: str) -> SafeString:
    """A calculation's words as people read them: with subscripts, and without inputs' keys."""
    return mark_safe(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", escape(_INPUT_KEY.sub("", str(formula)))))


def plain_symbols(text: str) -> str:
    """As `symbols`, for where there is no markup: P_M becomes PM."""
    return _SUBSCRIPT.sub(r"\1\2", _INPUT_KEY.sub("", text))


def symbol_runs(formula: str) -> list[tuple[str, bool]]:
    """The text in pieces, each with whether it is a subscript."""
    pieces = _SUBSCRIPT.sub("\\1\0\\2\0", formula.replace("\0", "")).split("\0")
    return [(piece, position % 2 == 1) for position, piece in enumerate(pieces) if piece]


@register.filter
def clause(citation: str) -> str:
    if get_language() == "ja":
        citation = _AFTER.sub(r"（\1に準拠）", citation)
        for english, japanese in _CLAUSE_WORDS_JA:
            citation = citation.replace(english, japanese)
    return citation


@register.inclusion_tag("ui/sort_heading.html", takes_context=True)
def sort_heading(
    context: template.Context, key: str, label: str, style: str = ""
) -> dict[str, Any]:
    sort, query = context["listing"].sort, context["request"].GET.copy()
    query["sort"] = f"-{key}" if sort == key else key
    query.pop("page", None)
    order = {key: "ascending", f"-{key}": "descending"}.get(sort)
    return {"label": label, "query": query.urlencode(), "order": order, "style": style}


@register.filter
def section(path: str) -> str:
    """Its first part. The menus are cached by that, the language and the role."""
    return path.split("/")[1]


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, route: str, label: str) -> SafeString:
    url = reverse(route)
    style = "nav-link active" if section(context["request"].path) == section(url) else "nav-link"
    return format_html('<a class="{}" href="{}">{}</a>', style, url, label)
