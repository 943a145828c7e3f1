"""The symbols on the sheets of the design calculations."""

from calc_core.symbols import define

_STEEL = define(
    ("σ_yk", "steel's yield stress", "鋼材の降伏応力度", "N/mm²"),
    ("τ_yk", "steel's yield stress in shear", "鋼材のせん断降伏応力度", "N/mm²"),
    ("f_ss", "allowable share of the yield stress", "降伏応力度に対する許容比", ""),
    ("f_sst", "the same at the test load", "試験時の許容比", ""),
)

BEARING_BODY = define(
    ("A", "area of the bearing body", "受圧体面積", "m²"),
    ("q_u", "ultimate bearing", "極限支持力", "kN/m²"),
    ("f_sb0", "safety factor on bearing", "支持力の安全率", ""),
    ("f_ss0", "safety factor on sliding", "滑動の安全率", ""),
    ("φ", "friction angle at the face", "設置地盤の内部摩擦角", "°"),
    ("θ_0", "angle of the face", "のり面勾配角", "°"),
    ("α", "inclination", "アンカー傾角", "°"),
    ("θ_A", "horizontal skew", "水平角差", "°"),
)

BEARING_PLATE = _STEEL | define(
    ("L_PL", "plate's width", "支圧板幅", "mm"),
    ("t_PL", "plate's thickness", "支圧板厚", "mm"),
    ("D_g", "plate's hole", "支圧板の孔径", "mm"),
    ("D_0", "nut's diameter", "ナット径", "mm"),
    ("D_v", "opening under the plate", "箱抜径・側板内間隔", "mm"),
    ("α_0", "2 on a steel seat, else 1", "台座は2、その他は1", ""),
    ("f_ck", "concrete's strength", "コンクリートの設計基準強度", "N/mm²"),
    ("B", "width of the frame's beam", "のり枠のはり幅", "mm"),
    ("t_c", "concrete's thickness", "コンクリート板厚", "mm"),
    ("S", "distance to the concrete's edge", "縁辺距離", "mm"),
    ("a_p", "anchor spacing", "アンカー間隔", "mm"),
)

BOND_LENGTH = define(
    ("τ_ba", "allowable bond stress", "許容付着応力度", "N/mm²"),
    ("f_sg", "safety factor on friction", "摩擦安全係数", ""),
)

COATING = define(
    ("c_ep", "epoxy's thickness", "エポキシ樹脂被覆厚", "mm"),
    ("C_0", "chloride at the surface", "表面の塩化物イオン濃度", "kg/m³"),
    ("D_ep", "diffusion coefficient of the epoxy", "エポキシ樹脂の拡散係数", "cm²/year"),
    ("Φ", "standard normal distribution function", "標準正規分布関数", ""),
)

STRESSING = define(
    ("L_f0", "length in the jack", "緊張余長", "m"),
    ("P_mh", "highest load so far", "履歴最大アンカー力", "kN"),
    ("P_f", "yield friction capacity", "降伏摩擦耐力", "kN"),
    ("P_b", "yield bond capacity", "降伏付着耐力", "kN"),
    ("P_i", "initial jack force", "初期緊張力", "kN"),
    ("P_0", "first load of the cycle", "サイクルの初期荷重", "kN"),
    ("P_p", "peak load of the cycle", "サイクルの最大荷重", "kN"),
    ("δ_p", "displacement at the peak", "最大荷重時の変位", "mm"),
    ("P_1", "load at which the straight line starts", "直線部の始点の荷重", "kN"),
    ("δ_1", "displacement there", "その変位", "mm"),
    ("P_0r", "load at which unloading ended", "除荷終了時の荷重", "kN"),
    ("δ_0r", "displacement there", "その変位", "mm"),
    ("δ_0", "displacement at that load while loading", "載荷時の同じ荷重での変位", "mm"),
    ("ΔP", "fall in load", "除荷量", "kN"),
    ("Δδ", "displacement that came back", "戻り変位", "mm"),
    ("P", "load on the unloading curve", "除荷曲線上の荷重", "kN"),
    ("δ_i", "displacement at the initial jack force", "初期緊張力での変位", "mm"),
    ("δ_c", "creep of the ground", "地盤のクリープ変位", "mm"),
    ("δ_r", "displacement on unloading, at a load", "除荷時の各荷重での変位", "mm"),
    ("P_r", "force before relaxation", "リラクセーション前のアンカー力", "kN"),
    ("κ_f", "force transfer coefficient", "アンカー力伝達係数", ""),
    ("κ_0", "initial friction coefficient", "初期摩擦係数", ""),
    ("S_r1", "upper unloading stiffness ratio", "上除荷剛性比", ""),
    ("S_r0", "lower unloading stiffness ratio", "下除荷剛性比", ""),
    ("α_1", "upper stiffness factor", "上剛性補正係数", ""),
    ("α_0", "lower stiffness factor", "下剛性補正係数", ""),
    ("N", "N value under the bearing body", "受圧体支持地盤のN値", ""),
    ("A_c", "area of the bearing body", "受圧体面積", "m²"),
    ("α_c", "creep factor", "クリープ変位係数", ""),
    ("α_p", "surcharge for later losses", "低下力割増係数", ""),
)

PULLOUT = define(
    ("L_0", "bond length of the test anchor", "試験アンカーのアンカー体長", "m"),
    ("P_f1", "pull-out force", "試験摩擦耐力", "kN"),
    ("q_a", "long-term allowable bearing", "長期許容支持力", "kN/m²"),
    ("τ_by", "yield bond stress", "降伏付着応力度", "N/mm²"),
)

SITE_WORKS = define(
    ("n", "anchors", "アンカー本数", ""),
    ("L_fh", "free length above the ground", "頭部自由長", "m"),
    ("K", "surcharge on grout", "グラウトの割増係数", ""),
    ("L_1", "length that the jack grips", "ジャッキのつかみ長", "m"),
    ("T_p", "highest test force", "最大試験力", "kN"),
)

SLOPE = define(
    ("P_r", "required restraint", "必要抑止力", "kN/m"),
    ("N", "rows", "段数", ""),
    ("φ", "friction angle of the slip surface", "すべり面の内部摩擦角", "°"),
    ("α", "inclination", "アンカー傾角", "°"),
    ("θ", "slip angle", "すべり角", "°"),
    ("Σα", "sum of the rows' inclinations", "各段のアンカー傾角の合計", "°"),
    ("Σθ", "sum of the rows' slip angles", "各段のすべり角の合計", "°"),
    ("θ_B", "skew from the direction of sliding", "作用荷重方向差", "°"),
)

STABILITY = define(
    ("B", "base's width", "基礎幅", "m"),
    ("L", "base's length", "基礎長", "m"),
    ("μ", "friction under the base", "底面の摩擦係数", ""),
    ("V_0", "vertical load", "鉛直力", "kN/m"),
    ("H_0", "horizontal load", "水平力", "kN/m"),
    ("M_r0", "resisting moment about the toe", "抵抗モーメント", "kN·m/m"),
    ("M_d0", "driving moment about the toe", "起動モーメント", "kN·m/m"),
    ("x", "head's distance behind the toe", "定着点のx座標", "m"),
    ("y", "head's height above the base", "定着点のy座標", "m"),
    ("α", "inclination", "アンカー傾角", "°"),
    ("F_s1", "safety factor on sliding", "滑動の計画安全率", ""),
    ("F_s2", "safety factor on overturning", "転倒の計画安全率", ""),
    ("E_cp", "allowable eccentricity e / B", "許容偏心比 e / B", ""),
    ("q_a", "allowable bearing", "許容支持力", "kN/m²"),
    ("E_0", "ground's modulus", "地盤変形係数", "MN/m²"),
    ("α_0", "factor on the modulus", "換算係数", ""),
    ("N", "rows", "段数", ""),
)

STRUCTURE = define(
    ("α", "inclination", "アンカー傾角", "°"),
    ("ΔP_x", "excess horizontal load on one anchor", "1本当りの超過水平力", "kN"),
)

WALING_SEAT = _STEEL | define(
    ("α", "inclination", "アンカー傾角", "°"),
    ("μ_b", "friction of steel on steel", "鋼材間の摩擦係数", ""),
    ("A_b", "contact area of one side plate", "側板1枚の接触面積", "mm²"),
)
