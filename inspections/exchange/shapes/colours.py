"""Cells that a note points at by their colour: 赤字は要対策, or a swatch beside the words."""

import colorsys
import re
from typing import NamedTuple

from anchors_mgmt.tables.sheets import Style

# Each name, with the range of hues in degrees that people call by it.
_HUES = {
    "赤|朱|ピンク|桃|red|pink": (-45, 20),
    "橙|オレンジ|orange": (15, 47),
    "黄(?!緑)|yellow": (40, 70),
    "黄?緑|green": (70, 170),
    "青|水(?=色)|blue": (170, 255),
    "紫|purple": (255, 320),
}
_GREY = "灰|グレー|gr[ae]y"
_ANY = (
    "着色|網掛け?|網かけ|色付き?|色つき|色塗り|塗り(?:つぶ|潰)し|ハッチング"
    "|shaded|highlighted|colou?red"
)
_THING = (
    "[のでに ]?(?:文?字|書き|セル|背景|塗り?|表[示記]|部分?|箇所|欄|行|数[値字]|もの|アンカー"
    f"|した|された|{_ANY}|cells?|text|rows?|figures)"
)
_NAME = "|".join([*_HUES, _GREY])
# 赤錆 and グリースは赤色 point at nothing.
COLOUR_WORDS = (
    rf"(?<![a-z])(?:(?:{_NAME})色?(?:(?:{_THING})+|(?= ?[は:=…→]))|(?:{_ANY})(?:{_THING})*)"
)


class Colour(NamedTuple):
    words: str = ""
    swatch: str = ""  # RRGGBB

    def is_of(self, style: Style) -> bool:
        if self.swatch:
            return self.swatch in (style.fill, style.ink)
        is_ink = re.search("字|書|text", self.words)
        shown = list(filter(None, [style.ink] if is_ink else [style.fill, style.ink]))
        if re.match(_GREY, self.words):
            return any(_hue(rgb) is None for rgb in shown)
        for name, span in _HUES.items():
            if re.match(name, self.words):
                return any(_is_within(rgb, *span) for rgb in shown)
        return bool(shown if is_ink else style.fill)


def is_warm(style: Style) -> bool:
    """From red to yellow, as whatever needs attention is marked."""
    return any(_is_within(rgb, -45, 70) for rgb in (style.fill, style.ink) if rgb)


def _is_within(rgb: str, least: int, most: int) -> bool:
    hue = _hue(rgb)
    return hue is not None and (hue - least) % 360 <= most - least


def _hue(rgb: str) -> float | None:
    hue, saturation, _value = colorsys.rgb_to_hsv(*bytes.fromhex(rgb))
    return hue * 360 if saturation > 0.05 else None
