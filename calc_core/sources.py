"""The publications that clauses cite, by their short names."""

from collections.abc import Iterable

from calc_core.text import Text

SOURCES = {
    "KJS": Text(
        "KJS: KJS Association, Ground Anchor Design and Construction Manual, "
        "EHD Anchor HP Method (2023).",
        "KJS：KJS協会「グラウンドアンカー設計・施工マニュアル EHDアンカーHP工法」（2023年）",
    ),
    "NIST": Text(
        "NIST: the Building Life-Cycle Cost program (BLCC 5.3) of the US National Institute of "
        "Standards and Technology.",
        "NIST：米国国立標準技術研究所のライフサイクルコスト計算プログラム BLCC 5.3",
    ),
    "JSCE": Text(
        "JSCE: Japan Society of Civil Engineers, Concrete Library 160 (2022), design example 4, "
        "with its errata of 2023-08-03.",
        "土木学会：コンクリートライブラリー160「コンクリートのあと施工アンカー工法の設計・施工・"
        "維持管理指針（案）」（2022年）設計例4、および正誤表（2023年8月3日）",
    ),
    "AIJ": Text(
        "AIJ: a digest of the Architectural Institute of Japan's Design Recommendations for "
        "Composite Constructions (2010). The book itself has not been consulted.",
        "建築学会：日本建築学会「各種合成構造設計指針・同解説」（2010年）の要約資料。原本とは未照合",
    ),
    "Anchor Bird": Text(
        "Anchor Bird: the maker's note on the allowable tension of Anchor Bird.",
        "アンカーバード：メーカー資料「アンカーバードのコーン状破壊で決まる許容引張力」",
    ),
    "Girder paper": Text(
        "Girder paper: Oizumi and Kawamura, on the bearings of prestressed concrete girders "
        "under large overturning moments.",
        "支承論文：大泉・河村「転倒モーメントの大きいPC桁の支承構造に関する考察」",
    ),
}

# Where a calculation's `example` is printed. The other examples are made up.
PUBLISHED_EXAMPLES = {
    "slope-displacement": "KJS table 4.6.2",
    "survey-cost": "KJS tables 4.13.7–4.13.12",
    "lcc": "KJS table 4.13.13",
    "construction-cost": "KJS table 4.13.6(a)",
    "present-value": "NIST BLCC 5.3",
    "slope-design": "KJS tables 4.13.2–4.13.3",
    "allowable-force": "KJS table 4.2.4",
    "slope-design-force": "KJS table 4.6.1",
    "bond-length": "KJS table 4.13.3",
    "coating-life": "KJS 3.2(4)",
    "lockoff-simple": "KJS ref. table 3.5.1",
    "lockoff-rigorous": "KJS table 5.11.4",
    "pullout-plan": "KJS ref. table 4.2.1",
    "hung-fixture": "JSCE 3–12",
    "jsce-fixture-loads": "JSCE 9–10",
    "jsce-backup-load": "JSCE 12.1",
    "jsce-anchor": "JSCE 11.1",
    "anchor-bird": "Anchor Bird table 1",
    "girder-bearing": "Girder paper tables 2–5",
    "girder-erection": "Girder paper table 9",
}


def sources_of(clauses: Iterable[str]) -> list[Text]:
    cited = " ".join(clauses)
    return [title for name, title in SOURCES.items() if name in cited]
