"""Inspectors' own words. The expected findings are model-labelled."""

import pytest

from calc_core.heads import HEADS, OLD_HEADS
from inspections.assessment.findings import verdict_on
from inspections.vocabulary import PARTS, stored_state_names
from inspections.vocabulary.wording import mentions_findings, read_findings, subject_of


def read(heading, words, head=None):
    found = read_findings(words, heading, head)
    return " ".join(sorted(f"{one.part}:{one.state}" for one in found))


def table(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def misread(text):
    return [(*row, got) for row in table(text) if (got := read(row[0], row[1])) != row[2]]


def test_every_name_and_code_of_the_vocabulary_reads_as_itself():
    for code, part in PARTS.items():
        for state, name in stored_state_names(code).items():
            for pair in ((code, state), (part.name.ja, name.ja), (part.name.en, name.en)):
                assert read(*pair) == f"{code}:{state}", pair


def test_everyday_words_give_their_findings():
    assert not misread("""
        ｷｬｯﾌﾟ | 割れている | cap:broken
        保護キャップ | へこみ有り | cap:deformed
        プレート | サビ | plate:rust
        プレート | 著しい腐食 | plate:severe_corrosion
        PC鋼より線 | 錆（著しい） | tendon:corrosion
        防錆油 | 劣化 | grease:degraded
        防錆油 | 白濁している | grease:milky
        のり枠 | ヘアークラック | bearing_body:minor_crack
        受圧板 | コンクリート剥離 | bearing_body:spalled
        受圧板 | 沈下 | bearing_body:moved
        支圧板 | 軽微な損傷 | plate:unclassified
        キャップ | 前回指摘のキャップ破損は交換済み。異常なし | cap:none
        キャップ | 前回指摘のキャップ破損は交換済み | cap:unclassified
        支圧板 | めり込み | plate:moved
        支圧板 | 変形 | plate:broken
        くさび | ずれ | wedge:moved
        ナット | 手で回る | nut:loose
        | 異常は確認できない | :none
        | 草のため異常は確認できない | :unreachable
        頭部コンクリート | 濁音 | head_concrete:hollow_ring
        頭部コンクリート | 遊離石灰、ひび割れ | anchor:efflorescence head_concrete:cracked
        ナット | 亀裂 | anchorage:cracked
        | 破断 | tendon:broken
        | 破損 | anchor:damaged
        | キャップからの油漏れ | cap_joint:grease_leak
        | キャップ破損 支圧板錆 | cap:broken plate:rust
        | キャップ、支圧板に錆 | cap:rust plate:rust
        | キャップは良好、支圧板に腐食が見られる | cap:none plate:corrosion
        | キャップなし | cap:fallen
        | broken cap and rusty plate | cap:broken plate:rust
        | Heavy corrosion on the strands | tendon:severe_corrosion
        | 草木繁茂のため確認できず | :unreachable
    """)


def test_a_plain_negation_is_clean():
    assert not misread("""
        支圧板 | 錆なし | plate:none
        支圧板 | 腐食は認められない | plate:none
        キャップ | 破損・変形なし | cap:none
        キャップ | 破損なし、錆あり | cap:rust
        キャップ | 錆あり変形なし | cap:rust
        キャップ | 破損していない | cap:none
        cap | no rust or cracks | cap:none
        キャップ | 破損（無）、変形（有） | cap:deformed
        支圧板 | 緩んでいない | plate:none
        | 特記事項なし | :none
        cap | not broken | cap:none
        | 特に異常なし | :none
        | No problems found | :none
        | 飛び出し無し | anchor:none
    """)


def test_one_negation_reaches_a_whole_list_and_no_further():
    assert not misread("""
        | 飛び出し・破損等は認められない | anchor:none
        | 破損等は認められない | anchor:none
        キャップ | 破損、変形、錆などは見受けられなかった | cap:none
        キャップ | 破損及び変形は確認されず | cap:none
        | キャップの破損や支圧板の腐食は見られない | cap:none plate:none
        | 異常は認められない | :none
        | 特になし | :none
        キャップ | 錆あり、破損等なし | cap:rust
        キャップ | 錆が発生、破損等なし | cap:rust cap:unclassified
        キャップ | 錆。破損等なし | cap:rust cap:unclassified
        | キャップ破損、錆等なし | cap:broken cap:unclassified
        キャップ | 破損等が確認された | cap:broken
        キャップ | 破損を確認していない | cap:broken cap:unclassified
    """)


def test_a_list_with_commas_is_denied_only_where_its_grammar_says_so():
    assert not misread("""
        | キャップの破損、油漏れともに認められない | cap:none grease:none
        | 飛び出し、破断は認められない | anchor:none
        | 飛び出し、破断、腐食いずれもなし | anchor:none
        | 飛び出し、キャップ破損等の異常なし | anchor:none cap:none
        | 異常なし。破断、腐食なし | :none anchor:none
        | キャップの破損、変形等は認められない | cap:none
        | 破断、飛び出し、腐食なし | :unclassified
        | 飛び出し、キャップ破損なし | :unclassified
        | キャップの破損、変形は認められない | cap:unclassified
        | テンドン破断、錆なし | tendon:broken tendon:unclassified
        | テンドンが破断、錆は認められない | tendon:broken tendon:unclassified
        | 破断あり、錆は認められない | anchor:none tendon:broken
        | キャップ破損、支圧板異常なし | cap:broken plate:none
        | キャップ、グリースともになし | cap:fallen grease:insufficient
        | キャップ破損等の異常あり | cap:broken cap:unclassified
        キャップ | 破損、変形ともにあり | cap:broken cap:deformed
        | キャップ破損なし、ただしテンドン破断の疑いあり | tendon:broken tendon:unclassified
    """)


def test_under_a_good_state_its_absence_is_the_trouble():
    assert not misread("""
        キャップの固定 | 無 | cap:loose
        キャップの固定 | 有 | cap:none
        防錆油の充填 | なし | grease:insufficient
        グリースの有無 | 無 | grease:insufficient
        キャップ | 固定なし | cap:unclassified
    """)


def test_a_fallen_plate_is_trouble_of_the_plate_too():
    assert read("支圧板", "落下") == "anchor:ejected plate:unclassified"


def test_doubtful_words_are_never_clean_nor_milder_than_they_may_be():
    assert not misread("""
        キャップ | 破損、変形なし | cap:unclassified
        キャップ | 破損なしとは言えない | cap:broken cap:unclassified
        キャップ | 破損がないこともない | cap:broken cap:unclassified
        キャップ | 破損？ | cap:broken cap:unclassified
        キャップ | 蜂の巣 | cap:unclassified
        キャップ | 良好ではない | cap:unclassified
        キャップ | 不健全 | cap:unclassified
        キャップ | 変化なし | cap:unclassified
        キャップ | 確認不可 | cap:unclassified
        支圧板 | 腐食の進行なし | plate:corrosion plate:unclassified
        支圧板 | 著しい腐食なし | plate:unclassified
        受圧板 | ひび割れ無数 | bearing_body:cracked bearing_body:unclassified
        受圧板 | ひび割れ0.2mm以上 | bearing_body:cracked bearing_body:unclassified
        防錆油 | なし | grease:unclassified
        cap | not good | cap:unclassified
        cap | no rust, cracked | cap:broken cap:unclassified
        | 異常なし（ただし要再確認） | :unclassified
        | 異常あり | :unclassified
        | キャップ | cap:unclassified
        | 錆 | :unclassified
    """)


def test_a_mark_means_what_its_heading_asks():
    assert not misread("""
        頭部キャップ | ○ | cap:none
        頭部キャップ | 無 | cap:none
        頭部キャップ | レ | cap:unclassified
        頭部キャップ | × | cap:unclassified
        頭部キャップ | － |
        グリース | 未実施 |
        頭部キャップ 破損 | ○ | cap:broken
        頭部キャップ 破損 | 無 | cap:none
        頭部キャップ 破損 | none | cap:none
        アンカーの飛び出し | 有 | anchor:ejected
        飛び出し量(mm) | 0 | anchor:none
        湧水の有無 | 有 | anchor:seepage
        支圧板の腐食 | B | plate:corrosion plate:unclassified
        キャップの有無 | 無 | cap:fallen
        異常の有無 | 無 | :none
        異常なし | レ | :none
        異常なし | × | :unclassified
    """)


@pytest.mark.parametrize(
    ("heading", "words", "state", "size_mm"),
    [
        ("受圧板", "ひび割れ 0.19mm", "minor_crack", 0.19),
        ("受圧板", "ひび割れ（幅０．２㎜）", "minor_crack", 0.2),
        ("受圧板", "軽微なひび割れ 幅0.21mm 長さ30cm", "cracked", 0.21),
        ("受圧板 ひび割れ幅(mm)", "1.5", "cracked", 1.5),
        ("", "頭部が3cm突出", "ejected", 30),
    ],
)
def test_a_size_is_read_and_decides_whether_a_crack_is_minor(heading, words, state, size_mm):
    [found] = read_findings(words, heading)
    assert (found.state, found.size_mm) == (state, size_mm)


def test_water_under_a_sealed_plate_is_seepage():
    assert read("支圧板", "漏水", HEADS["conventional_nut"]) == "plate_underside:water_leak"
    assert read("支圧板", "漏水", HEADS["C"]) == "anchor:seepage"


def test_a_crack_on_a_concrete_cap_is_in_the_concrete():
    assert read("ひび割れ幅(mm)", "0.5", OLD_HEADS["concrete_cap"]) == "head_concrete:cracked"
    assert read("ひび割れ幅(mm)", "0.5", HEADS["G"]) == "anchor:damaged"


def test_words_that_were_not_understood_are_kept_and_watched():
    [found] = read_findings("蜂の巣", "キャップ")
    assert found.note == "キャップ: 蜂の巣"
    assert verdict_on(found.part, found.state, None).condition == "monitor"


def test_a_heading_is_a_subject_only_when_all_of_it_is_understood():
    assert subject_of("アンカープレート").part == "plate"
    assert subject_of("キャップ交換年") is None
    assert mentions_findings("キャップ交換年")
    assert not mentions_findings("アンカー番号")
