"""The symbols on the sheets of the curved girder."""

from calc_core.symbols import define

BEARING = define(
    ("N", "vertical load after fitting", "防止沓据付け後の鉛直力", "kN"),
    ("M_t", "torsion after fitting", "据付け後のねじりモーメント", "kN·m"),
    ("N_0", "reaction from self-weight", "桁自重による鉛直力", "kN"),
    ("M_0", "torsion from self-weight", "桁自重によるねじりモーメント", "kN·m"),
    ("K_s", "stiffness of the stop", "防止沓のばね定数", "kN/mm"),
    ("K_c", "stiffness of a pad", "ゴム沓のばね定数", "kN/mm"),
    ("l_1", "stop to the near pad", "防止沓からゴム沓までの距離", "m"),
    ("l_2", "pad spacing", "ゴム沓の間隔", "m"),
    ("a", "pad's length along the girder", "ゴム沓の橋軸方向の長さ", "mm"),
    ("b", "pad's width across the girder", "ゴム沓の橋軸直角方向の幅", "mm"),
    ("t", "thickness of a layer", "ゴム1層の厚さ", "mm"),
    ("n", "layers", "ゴムの層数", ""),
    ("G", "shear modulus", "せん断弾性係数", "N/mm²"),
    ("σ_t", "tensile stress", "引張応力度", "N/mm²"),
    ("σ_ta", "allowable tensile stress", "許容引張応力度", "N/mm²"),
    ("τ", "shear stress", "せん断応力度", "N/mm²"),
    ("τ_a", "allowable shear stress", "許容せん断応力度", "N/mm²"),
)

ERECTION = define(
    ("R", "radius in plan", "曲線半径", "m"),
    ("L", "girder's length", "曲線桁長", "m"),
    ("b", "pad's width", "ゴム沓の幅", "m"),
    ("l", "pad spacing", "ゴム沓の間隔", "m"),
)
