"""The symbols on the sheets of the concrete anchors."""

from calc_core.symbols import define

AIJ = define(
    ("d_a", "bolt diameter", "アンカーボルトの径", "mm"),
    ("D", "body diameter", "アンカー本体の直径", "mm"),
    ("l_e", "effective embedment", "有効埋込み長さ", "mm"),
    ("a", "least steel area", "鋼材の最小断面積", "mm²"),
    ("σ_y", "steel's yield point", "鋼材の降伏点", "N/mm²"),
    ("F_c", "concrete's design strength", "コンクリートの設計基準強度", "N/mm²"),
    ("φ_3", "reduction factor for bond", "付着の低減係数", ""),
    ("c", "distance to the edge", "へりあき", "mm"),
    ("A_0", "projected area of the whole cone", "コーン全体の投影面積", "mm²"),
    ("A_in", "the part of it that counts", "そのうち有効な面積", "mm²"),
)

ANCHOR_BIRD = define(
    ("σ_B", "concrete's actual strength", "コンクリートの実強度", "N/mm²"),
    ("A_c", "projected area of the cone", "コーンの有効投影面積", "mm²"),
    ("σ_y", "steel's yield point", "鋼材の降伏点", "N/mm²"),
    ("a_e", "area of the neck", "首部の断面積", "mm²"),
    ("d", "edge distance or spacing", "へりあきまたはアンカー間隔", "mm"),
)

JSCE_ANCHOR = define(
    ("l", "embedment", "埋込み長さ", "mm"),
    ("D_a", "body diameter", "本体の直径", "mm"),
    ("p", "pitch", "アンカーピッチ", "mm"),
    ("m", "neighbours in its row", "列内で隣り合う本数", ""),
    ("a_s", "least steel area", "鋼材の最小断面積", "mm²"),
    ("f_ys", "steel's yield point", "鋼材の降伏点", "N/mm²"),
    ("f_ck", "concrete's design strength", "コンクリートの設計基準強度", "N/mm²"),
    ("T_D", "tension on one anchor", "1本当りの引張力", "N"),
    ("V_D", "shear on one anchor", "1本当りのせん断力", "N"),
    ("γ_i", "importance factor", "影響度係数", ""),
    ("K_t", "factor for the load's duration", "荷重の作用期間による係数", ""),
)

WIND = define(
    ("V", "design wind speed", "設計風速", "m/s"),
    ("C", "drag coefficient", "風力係数", ""),
    ("A", "area in the wind", "受風圧面積", "m²"),
    ("W_i", "weight of part i", "部材iの重量", "N"),
    ("H_i", "lever arm of part i", "部材iの作用位置", "m"),
    ("B", "base plate's width", "ベースプレートの幅", "mm"),
    ("d", "compressed edge to tension anchors", "圧縮縁から引張側アンカーまでの距離", "mm"),
    ("A_s", "tension steel of one plate", "プレート1枚の引張側アンカー総断面積", "mm²"),
    ("n", "modular ratio", "ヤング係数比", ""),
    ("n_a", "anchors in all", "アンカーの全本数", ""),
    ("n_t", "anchors on the tension side", "引張側の本数", ""),
    ("β", "unevenness factor", "不均等係数", ""),
)

HANGING = define(
    ("N", "weight", "重量", "N"),
    ("f", "load factor", "荷重の割増し係数", ""),
    ("m", "hanging points", "吊り点の数", ""),
    ("θ", "rope's angle from the horizontal", "ロープの水平からの角度", "°"),
    ("β", "unevenness factor", "不均等係数", ""),
    ("n_a", "anchors at each point", "1吊り点当りの本数", ""),
)
