"""Units of measure and the factors between them."""

import unicodedata
from functools import lru_cache

GRAVITY = 9.80665

# For each unit that values are returned in: other spellings, and what one of them is worth.
_METRES = {"m": 1.0, "メートル": 1.0, "cm": 0.01, "mm": 0.001, "ミリ": 0.001, "km": 1000.0}
_FACTORS: dict[str, dict[str, float]] = {
    "kn": {"kn": 1.0, "n": 0.001, "mn": 1000.0}
    | dict.fromkeys(("tf", "t", "tonf", "ton", "トン"), GRAVITY)
    | dict.fromkeys(("kgf", "kg"), GRAVITY / 1000),
    "m": _METRES,
    "mm": {name: metres * 1000 for name, metres in _METRES.items()},
    "n/mm2": dict.fromkeys(("n/mm2", "mpa", "mn/m2"), 1.0)
    | dict.fromkeys(("kn/m2", "kpa"), 0.001)
    | dict.fromkeys(("kgf/cm2", "kg/cm2"), GRAVITY / 100)
    | dict.fromkeys(("tf/m2", "t/m2"), GRAVITY / 1000),
    "°": dict.fromkeys(("°", "度", "deg", "degree", "degrees"), 1.0),
    "°c": dict.fromkeys(("°c", "c", "degc", "度", "°"), 1.0),
    "": dict.fromkeys(("本", "段", "列", "個", "回", "段目", "列目"), 1.0),
}
# Known so as to be refused, not overlooked.
_FOREIGN = {"%", "rad", "°f", "lbf", "lb", "kip", "kips", "ft", "in", "psi", "ksi", "kn/m"}
_FOREIGN |= {"dan", "kp"}
KNOWN_UNITS = frozenset(name for table in _FACTORS.values() for name in table) | _FOREIGN


@lru_cache(maxsize=1024)
def fold_unit(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.translate(str.maketrans("º˚゜", "°°°")))
    text = "".join(text.split()).casefold().replace("^", "").replace("\u2215", "/")
    return text.strip("()[]【】〔〕.。").removeprefix("単位:").removesuffix("/本")


def factor(given: str, wanted: str) -> float | None:
    """What to multiply by, or None where the given unit does not fit."""
    given, wanted = fold_unit(given), fold_unit(wanted)
    return 1.0 if given in ("", wanted) else _FACTORS.get(wanted, {}).get(given)


def convert(value: float, by: float) -> float:
    # Twelve digits drop binary noise, so that 70 cm is 0.7 m.
    return value if by == 1 else float(f"{value * by:.12g}")
