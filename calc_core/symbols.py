"""What a formula's symbols stand for, where no step of the sheet has worked them out."""

import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass

from calc_core.text import Text


@dataclass(frozen=True)
class Symbol:
    name: str
    meaning: Text
    unit: str


Symbols = Mapping[str, Symbol]

_NAME = re.compile(r"[^\W\d²³⁴¹](?:[^\W²³⁴¹]|∞)*")
_NUMBER = re.compile(r"\d+$")


def define(*rows: tuple[str, str, str, str]) -> dict[str, Symbol]:
    """Rows of name, English, Japanese and unit. `W_i` also defines W_1, W_2 and so on."""
    return {name: Symbol(name, Text(en, ja), unit) for name, en, ja, unit in rows}


def symbols_in(formula: str, own: Symbols, worked_out: Container[str]) -> Iterator[Symbol]:
    """A letter means different things in different calculations, so `own` goes before `COMMON`."""
    for name in _NAME.findall(formula):
        if name not in worked_out:
            symbol = own.get(name) or COMMON.get(name) or own.get(_NUMBER.sub("i", name))
            if symbol:
                yield symbol


COMMON = define(
    ("T_d", "design force", "設計アンカー力", "kN"),
    ("T_us", "tendon's ultimate capacity", "テンドンの極限耐力", "kN"),
    ("T_ys", "tendon's yield capacity", "テンドンの降伏耐力", "kN"),
    ("P_M", "jack limit", "限界緊張力", "kN"),
    ("P_e", "prestress", "プレストレス", "kN"),
    ("P_t", "lock-off force", "定着プレストレス", "kN"),
    ("P_∞", "permanent prestress", "永続プレストレス", "kN"),
    ("AE", "tendon's area times its modulus", "テンドンの断面積×弾性係数", "MN"),
    ("L_f", "free length", "自由長", "m"),
    ("L_A", "bond length", "アンカー体長", "m"),
    ("D_A", "diameter of the bond zone", "アンカー体径", "mm"),
    ("U", "tendon's apparent perimeter", "テンドンの見掛け周長", "mm"),
    ("τ_g", "friction of the ground", "周面摩擦抵抗", "N/mm²"),
    ("S_t", "set of the wedges", "セット量", "mm"),
    ("a_p", "anchor spacing", "アンカー間隔", "m"),
)
