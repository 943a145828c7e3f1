"""The stems that inspectors' words are made of, and the splitting of a phrase into them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from inspections.vocabulary import PARTS

_BACK = "(支圧板|頭部)?背面の?"
_GREASE = "(グリー?ス|防[錆食]([油材剤]|オイル)|防せい油|オイル|油脂?|grease|oil)"
_TENDON = (
    "(テンドン|引っ?張り?材|(pc)?鋼?(より|撚り?)線|(pc)?鋼[線棒]|pc鋼材|素線|ストランド|余長"
    "|(tendon|strand|wire|stub)s?)"
)
_CRACK = "(ひび(割れ?|われ)?|クラック|[亀き]裂|割れ|crack(s|ed|ing)?)"

_PARTS = {
    "cap": "(頭部|ヘッド|保護|防[錆食]|アルミ|鋼製|オイル|アンカー)*(キャップ|カバー)|頭部保護工?"
    "|(head |protective |steel |oil )?(cap|cover)s?",
    "head_concrete": "(頭部|保護)+の?(コンクリート|コン|モルタル)(キャップ)?|コンクリートキャップ"
    "|concrete (cap|head)",
    "cap_joint": "oリング|パッキン|o-?ring|gasket",
    "cap_bolt": "(キャップ|固定|取り?付け?)*ボルト|(cap )?bolts?",
    "plate": "支圧[板版]|(アンカー|支圧)?プレート|(bearing |anchor )?plates?",
    "plate_underside": "(支圧板|プレート)の?(下面?|背面|裏)|頭部背面",
    "bearing_body": "受圧([板版体]|構造[物体]?)|(吹付け?|現場打ち?)?(のり|法)枠|台座|擁壁"
    "|反力[体板]|腹起こ?し|(bearing|reaction) (body|block|structure|pad)|waling",
    "grease": _GREASE,
    "back_grease": _BACK + _GREASE,
    "tendon": _TENDON,
    "back_tendon": _BACK + _TENDON,
    "wedge": "くさび|楔|ウェッジ|wedges?",
    "anchor_head": "(アンカー)?ヘッド|マンション",
    "nut": "(定着)?ナット|nuts?",
    "press_plate": "押さ?え?(板|プレート)",
    "anchorage": "定着(金?具)",
    "anchor": "アンカー(の?頭部|本体|全体)?|頭部|anchors?|heads?",
    # Of the head, unless the column is the bearing body's.
    "concrete": "コンクリート|concrete",
}

_TROUBLES = {
    "rust": "(発|赤|白|点|もらい)?(錆び?|さび)(汁|付き)?|rust(y|ed|ing)?",
    "corrosion": "腐[食蝕]|浮き?(錆び?|さび)|corro(sion|ded|ding)",
    "severe_corrosion": "極腐[食蝕]",
    "pitted": "孔[食蝕]|pit(s|ted|ting)",
    "section_loss": "断面(欠損|減少)|減肉|section loss|loss of section",
    "aged": "劣化|老朽化?|変[色質]|[退褪]色|[固硬軟]化|ag(ed|e?ing)|de(teriorat|grad)(ed|ion|ation)"
    "|discolou?r(ed|ation)|hardened",
    "deformed": "変形|[へ凹]こ?み|曲が?[りっ]|[ゆ歪]が?[みん]|(へこ|凹)ん|座屈|つぶれ|潰れ"
    "|deform(ed|ation)|bent|dent(s|ed)?",
    "broken": "破損|損傷|破壊|損壊|[壊こ]わ?れ|穴[あ開]き|broken|breakage|damaged?",
    "ruptured": "破断|断線|切断|折損|[切折]れ|ruptured?|snapped|fractured?|severed",
    "crack": _CRACK,
    "hairline": f"(ヘアー?|hairline ?){_CRACK}",
    "spalled": "([剥剝]|はく)[離落]|[剥剝は]がれ|欠損|欠け|鉄筋露出|spall(s|ed|ing)?|chipped",
    "loose": "[緩弛]み|ゆるみ|[緩弛]ん|ゆるん|[がぐ]たつき|回転|手で回る|loose(ned|ness)?",
    "lifted": "浮き?(上が?り)?|浮い|うき|隙間|すき[間ま]|lift(ed|ing)|gaps?",
    "fallen": "落下|脱落|欠落|[紛消]失|外れ|はずれ|落ち|取れ|(fallen|fell)( off)?|missing|detached",
    "moved": "沈下|沈[みん]|ずれ|傾[きい]|傾斜|移動|めり込み|陥没|崩[壊落]"
    "|はらみ(出し)?|settle(d|ment)|tilted",
    "ejected": "[飛と]び?[出だ]し?|突き?出し?|抜け?(出し|上が?り)|頭部の?浮き?上が?り"
    "|eject(ed|ion)|protru(sion|ding|ded|des)",
    "pulled_out": "引き?抜[けき]|抜け|pulled out|pull-?out",
    "slipped": "(すべ|滑)[りっ]|引き?込(み|まれ)|slip(ped|page)?",
    "eroded": "(基礎)?[浸侵][食蝕]|洗掘|空洞化?|ero(ded|sion)|scour(ed)?",
    "ring": "打音の?(異常|不良)|[異濁]音|空洞音|(hollow|odd|dull)( ring| sound)?( when tapped)?",
    "leak": "[漏も]れ(出し)?|漏出|漏[洩え]い?|流出|leak(s|ed|ing|age)?",
    "oozing": "(にじ|[滲染し])み(出し)?|(にじ|滲)ん|[滲浸]出",
    "oil_leak": "漏油",
    "water_leak": "漏水|水の?([漏も]れ|漏出)|water leak(s|ing|age)?|leaking water",
    "seepage": "[湧出滲]水|湧き水|水[のが]?(にじ|[滲染し])み(出し)?|湿潤|濡れ"
    "|(water )?seep(age|ing)|wet|damp",
    "efflorescence": "遊離石灰|エフロ(レッセンス)?|白華|efflorescence|free lime",
    "insufficient": "(充[填てん]+)?不足|減少|枯渇|油切れ|少ない|insufficient|too little",
    "milky": "水分?の?混入|白濁|乳化|乳白色?|milky|cloudy|emulsified",
    "separated": "(基油)?分離|separat(ed|ion)",
    "black": "黒(褐?色|変|[いく])?|black(ened)?",
    "red": "赤[色変]?|red",
    "red_brown": "[赤茶]?褐色|赤?茶色?|(red(dish)?[- ])?brown",
    "pale_yellow": "[薄淡]い?黄色?|(pale|light) yellow",
    # Something is wrong, and the words do not say what.
    "any": "異[常状]|変状|問題|不具合|不良|支障|ng|[×✕✖x△▲]|要(観察|注意|対策|補修|調査)|経過観察"
    "|(problem|defect|issue)s?|abnormal(ity|ities)?|anomal(y|ies)|wrong|bad|poor",
}

_OTHERS = {
    "clean": "良好?|清音|健全|正常|ok(ay)?|good|sound|fine|normal|intact",
    "circle": "[○〇◯◎]",
    "present": "[有あ]り|[有あ]る|有|((認め|見受け|見|み)ら|確認さ)れ[るた]|[レ✓✔☑●■]|yes|present",
    "absent": "[無な]([しい]|かった)|無|ありません(でした)?|none|nil|absent|-?free"
    "|((認め|見受け|見|み)られ|(確認|観察)され|見[当あ]たら|生じ)"
    "(ず|(てい)?(ない|なかった|ません(でした)?))",
    "no": "no|not|nothing|without|free (of|from)",
    "severe": "著し[いく]|激し[いく]|ひど[いく]|顕著|重度|大きな|大|全面|severe(ly)?|heav(y|ily)"
    "|badly|major|serious(ly)?",
    "slight": "軽微|軽度|微細|微小|[僅わ]ず?か|若干|小さな|小|少し|やや"
    "|minor|slight(ly)?|light|small",
    "size": r"\d+(\.\d+)? ?[mc]m",
    "and": "[・&]|及び|および|並びに|または|又は|や|と|n?or",
    "etc": r"等|など|etc\.?",
    "all": "(?<!と)(とも|共)に|(いず|何)れも|どちらも",
    # After a verb, a comma ends a clause and is no list's.
    "stop": r"[、。,;/+\n()\[\]【】]|\.(?!\d)|and|but|ただし|但し|しかし"
    "|(し?て(いる?)?|で(いる?)?|た|発生|跡|を確認(した)?) ?[、,・]",
    "whether": "有無",
    "verdict": "(点検|調査|目視)?(結果|所見)|外観|打音(検査|調査)?|状[態況]"
    "|(inspection )?(result|finding|condition)s?",
    "unit": "[mc]m",
    "filler": r"(長さ|延長|l ?=|length) ?\d+(\.\d+)? ?[mc]?m|[ :]|の|が|に|は|も|な|から|より"
    "|し?て(いる?)?|で(いる?)?|た|発生|特に|特段|跡|近接|特記事項|(こと)?を確認(した)?(?!し)"
    "|一部|部分的?|表面|周[辺囲り]|[上下側端]部|部|幅|量|w ?=|約|程度|目視|点検"
    "|the|an?|is|are|of|on|at|in|from|with|has|some|found|seen|observed|visible|signs?|width|wide",
}

_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}


class Token(NamedTuple):
    """`kind` is part, trouble, unknown or a key of `_OTHERS`; `value` is a code, or the text."""

    kind: str
    value: str


def kana_folded(text: str) -> str:
    return text.translate(_HIRAGANA)


def plain(text: str) -> str:
    """Without width, case or the difference between サビ and さび."""
    folded = kana_folded(unicodedata.normalize("NFKC", text).casefold())
    return re.sub(r"[^\S\n]+", " ", folded).strip()


def _stem(pattern: str) -> list[re.Pattern[str]]:
    """Each alternative apart, so that the longest wins. A Latin stem ends where its word does."""
    alternatives, depth = [""], 0
    for piece in re.findall(r"\\.|\[(?:\\.|[^]])*]|.", kana_folded(pattern)):
        depth += (piece == "(") - (piece == ")")
        if piece == "|" and not depth:
            alternatives.append("")
        else:
            alternatives[-1] += piece
    return [re.compile(f"(?:{one})(?!(?<=[a-z])[a-z])") for one in alternatives]


def _names(code: str) -> str:
    name = PARTS[code].name
    return "|".join(re.escape(plain(text)) for text in (code, name.en, name.ja))


@lru_cache(1)
def _stems() -> list[tuple[re.Pattern[str], str, str]]:
    patterns = [
        *((_names(code), "part", code) for code in PARTS),
        *((pattern, "part", code) for code, pattern in _PARTS.items()),
        *((pattern, "trouble", code) for code, pattern in _TROUBLES.items()),
        *((pattern, kind, "") for kind, pattern in _OTHERS.items()),
    ]
    return [(stem, kind, code) for pattern, kind, code in patterns for stem in _stem(pattern)]


_ANYTHING = re.compile(r"[a-z]+|\d+(\.\d+)?|.", re.DOTALL)


def tokens_of(text: str) -> list[Token]:
    """The longest stem at each place, so that 防錆油 holds no rust."""
    text, start, tokens = plain(text), 0, []
    has_subject = False
    while start < len(text):
        matches = ((stem.match(text, start), kind, code) for stem, kind, code in _stems())
        found = [(match, kind, code) for match, kind, code in matches if match]
        match, kind, code = max(
            found,
            key=lambda one: one[0].end(),
            default=(_ANYTHING.match(text, start), "unknown", ""),
        )
        assert match
        if kind != "filler":
            # The comma of キャップが破損、 ends a clause too.
            ending = "が" if has_subject and kind == "stop" else ""
            tokens.append(Token(kind, code or ending + match[0]))
        has_subject = kind != "stop" and (has_subject or match[0] == "が")
        start = match.end()
    return tokens


@lru_cache
def any_stem(wanted: str) -> re.Pattern[str]:
    """Finds a stem of one kind in `plain` text."""
    stems = (stem.pattern for stem, kind, _code in _stems() if kind == wanted)
    return re.compile(f"(?!(?<=[a-z])[a-z])(?:{'|'.join(stems)})")


def names_trouble(text: str) -> bool:
    """Quick enough for every cell of a long column, since few are split into tokens."""
    if not any_stem("trouble").search(plain(text)):
        return False
    return any(token.kind == "trouble" for token in tokens_of(text))
