"""The symbols on the sheets of costs and forecasts."""

from calc_core.symbols import define

CONSTRUCTION = define(
    ("q", "quantity", "数量", ""),
    ("p", "unit price", "単価", "¥"),
    ("a", "amount of each line", "各項目の金額", "¥"),
)

UNIT_COSTS = CONSTRUCTION | define(
    ("W", "labour", "労務費", "¥"),
    ("M", "materials and other costs", "材料費など", "¥"),
)

SURVEY = define(
    ("W", "crew's wages for a day", "1日当りの労務費", "¥"),
    ("S", "sundries for a day", "1日当りの諸雑費", "¥"),
    ("d", "days for one anchor", "1本当りの日数", ""),
    ("M", "materials", "材料費", "¥"),
)

DISCOUNTING = define(
    ("r", "discount rate", "割引率", ""),
    ("n", "years of the study", "評価期間の年数", ""),
    ("A", "amount", "金額", "¥"),
    ("t", "year of the payment", "発生年", ""),
    ("m", "years between payments", "発生間隔の年数", ""),
    ("k", "number of the payment", "発生の回次", ""),
)

LCC = define(
    ("N", "anchors", "アンカー本数", ""),
    ("r", "discount rate", "割引率", ""),
    ("n", "surveys in the period", "期間中の調査回数", ""),
    ("m", "years between surveys", "調査間隔の年数", ""),
    ("k", "number of the survey", "調査の回次", ""),
    ("c", "cost of one survey of one anchor", "1本1回当りの調査費", "¥"),
    ("C_c", "cost of construction", "建設コスト", "¥"),
)

FORECAST = define(
    ("t", "years ahead", "予測する年数", ""),
    ("N_i", "pairs that left grade i", "区分iから悪化した組数", ""),
    ("T_i", "years spent in grade i", "区分iにとどまった延べ年数", ""),
    ("s_i", "count in grade i at the start", "区分iの当初の数", ""),
    ("Q", "matrix of the hazards", "ハザード率の行列", ""),
    ("m_k", "count in grade k by the fit", "区分kの予測数", ""),
    ("u_k", "count in grade k if nothing changes", "変化しないとした区分kの数", ""),
    ("o_k", "count found in grade k", "区分kの実数", ""),
)
