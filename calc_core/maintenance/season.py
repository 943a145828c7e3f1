"""When frost or summer heat may have raised a measured force (KJS 6.3(6))."""

from datetime import date

from calc_core.text import Text

# KJS names no months or temperatures: these are ours, for Japan. The ground lags the air, so a
# mild day in these months is no reason to drop the caution.
FROST_MONTHS, SUMMER_MONTHS = (12, 1, 2), (7, 8, 9)
FROST_C, SUMMER_C = 0, 30
# A winter's day this warm is in a region whose ground does not freeze.
FROST_FREE_C = 15

FROST = Text(
    "Frost may have raised this force by up to about 5%, and frost heave in cold regions has "
    "added about 40% (KJS 6.3(6)). Compare it with forces of the same season.",
    "冬期の凍結の影響で、アンカー力が数%～5%程度大きくなっている可能性があります。寒冷地では凍上により"
    "40%程度増加した事例もあります（KJS 6.3(6)）。同じ時期の測定値と比較してください。",
)
SUMMER = Text(
    "Summer heat may have raised this force by up to about 5% (KJS 6.3(6)). "
    "Compare it with forces of the same season.",
    "夏期の高温の影響で、アンカー力が数%～5%程度大きくなっている可能性があります（KJS 6.3(6)）。"
    "同じ時期の測定値と比較してください。",
)


def season_caution(on: date, temperature_c: float | None) -> Text | None:
    if temperature_c is not None:
        if temperature_c <= FROST_C:
            return FROST
        if temperature_c >= SUMMER_C:
            return SUMMER
    if on.month in FROST_MONTHS and (temperature_c is None or temperature_c < FROST_FREE_C):
        return FROST
    return SUMMER if on.month in SUMMER_MONTHS else None
