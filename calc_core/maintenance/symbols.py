"""The symbols on the sheets of the maintenance calculations."""

from calc_core.symbols import define

_TENDON = define(
    ("A", "tendon's area", "テンドンの断面積", "mm²"),
    ("E", "tendon's elastic modulus", "テンドンの弾性係数", "MN/mm²"),
)

ADDED_ANCHORS = define(
    ("ΣP_e0", "sum of the forces now", "現在のアンカー力の合計", "kN"),
    ("ΣP_e", "sum of the forces after release", "緩和後のアンカー力の合計", "kN"),
)

JACK_LIMIT = define(
    ("f_ck", "grout's strength", "グラウトの設計基準強度", "N/mm²"),
    ("L_Ab", "length over which the tendon is bonded", "テンドンの付着長", "m"),
)

CURVE = _TENDON | define(
    ("P", "jack load", "試験力", "kN"),
    ("δ", "head's displacement", "頭部変位", "mm"),
    ("ΔP", "rise in load along the line", "直線上の荷重の増分", "kN"),
    ("Δδ", "rise in displacement along it", "その変位の増分", "mm"),
    ("P_p", "lesser of bond and friction capacity", "付着耐力と摩擦耐力の小さい方", "kN"),
    ("α_LF", "tolerance of the control limits", "変位限界係数", ""),
)

RETENSION = _TENDON | define(
    ("P_e", "present force", "現在のアンカー力", "kN"),
    ("P_t", "target force", "目標アンカー力", "kN"),
    ("s", "net travel of earlier adjustments", "既往の調整長の累計", "mm"),
    ("L_ua", "nut's travel to tighten, as built", "設置時のナットの緊張側調整長", "mm"),
    ("L_da", "nut's travel to loosen, as built", "設置時のナットの緩和側調整長", "mm"),
)

SLOPE = _TENDON | define(
    ("N", "rows in the column", "縦列の段数", ""),
    ("β", "a row's inclination plus its slip angle", "各段のアンカー傾角とすべり角の和", "°"),
    ("A_i", "tendon's area in row i", "i段目のテンドン断面積", "mm²"),
    ("T_di", "design force in row i", "i段目の設計アンカー力", "kN"),
    ("L_fi", "free length in row i", "i段目の自由長", "m"),
    ("α_i", "inclination in row i", "i段目のアンカー傾角", "°"),
    ("θ_i", "slip angle in row i", "i段目のすべり角", "°"),
)

STAGE = define(
    ("P_e0", "measured force", "残存引張力", "kN"),
)

TREND = define(
    ("days", "days from tensioning to the forecast", "緊張から予測日までの日数", ""),
    ("t", "time since tensioning", "緊張からの経過年数", "year"),
    ("P", "force", "アンカー力", "kN"),
    ("v_min", "least rate that counts as rising", "増加とみなす最小の変化率", "kN/year"),
    ("a", "fitted level", "当てはめた水準", "kN"),
    ("g", "fitted settling", "当てはめた初期の低下", "kN"),
    ("r", "fitted new steady rate", "当てはめた途中からの変化率", "kN/year"),
    ("t_r", "time at which that rate began", "その変化が始まった時期", "year"),
    ("s", "fitted yearly wave", "当てはめた季節変動", "kN"),
)
