"""Each field's role: from what a person taught, its header, its values and its neighbours."""

import re
from statistics import median

from anchors_mgmt.tables.sheets import Cell
from calc_core.specs import find_spec
from inspections.exchange.meaning_names import DEFECT, SHARES
from inspections.exchange.meanings import Meanings
from inspections.exchange.naming import choice_names
from inspections.exchange.shapes import values, words
from inspections.exchange.shapes.choosing import (
    OPTION,
    TICKS,
    is_answered_backwards,
    without_question,
)
from inspections.exchange.shapes.fields import Field, having
from inspections.exchange.shapes.marks import about, has_unclear_no, is_defect
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    DOUBT,
    FORCE,
    GAUGE,
    GRADE,
    LOAD,
    PRESSURE,
    TEXT,
    folded,
    is_unit_of,
)
from inspections.models import ForceTest
from inspections.vocabulary import PARTS, UNCLASSIFIED
from inspections.vocabulary.notes import Tone, tone_of
from inspections.vocabulary.stems import names_trouble
from inspections.vocabulary.wording import (
    good_state_in,
    mentions_findings,
    read_findings,
    subject_of,
)

LIKELY_FORCES_KN = (30, 5000)
MOST_PERCENT = 200

# Numbers under these are no forces, however large.
_OTHER_FIGURES = re.compile(
    r"番号|連番|\bno\b|\bid\b|コード|写真|頁|ページ|標高|測点|距離|キロ|座標|年$|年[度数]|[本日]数|数量"
    r"|金額|費|寸法|[径厚長幅角]|面積|方[向位]|時間|ジャッキ$|工区"
    r"|雨量|降[水雨雪]|積雪|水位|[気水地]温|[温湿]度|\brain|snow|water level|humidity"
    r"|photo|page|code|serial|elevation|chainage|cost|count|size|length|angle"
)
# Marks and words under these are no findings.
_HARMLESS = re.compile(
    rf"{_OTHER_FIGURES.pattern}|対象|実施|有無.*計|計.*有無|荷重計|材[質料]|種[類別]|[形型]式|規格|仕様"
    r"|工[法種事]|メーカー|業者|会社|担当|氏名|名$|区分|位置|地[質層盤]|措置|対[策応]|履歴"
    r"|type|maker|material|name|zone"
)
_NAMES_OR_WORK = re.compile(
    "名$|業者|会社|担当|メーカー|措置|対[策応]|履歴|補修|種[類別]|[形型]式|工法|name|type"
)
_A_GRADE = re.compile("[a-e][12]?|[0-5]|[iv]{1,3}|[ア-オ]")
_STRANDS_LEFT = re.compile("(?=.*(本数|strands))(?=.*(健全|有効|残|現[況状存]|sound|intact))")
_HOW_IT_IS = re.compile("現[況状]|状[態況]|様子|condition|status")
_OF_THE_PLACE = re.compile("名$|業者|会社|地[質層盤形]|目的|工[法種]|履歴|name|geology|history")
_LOOKING = re.compile("外観|目視|変状|損傷|異常|打音|点検項目|visual|defect|damage")
_RAW_READING = re.compile(r"指示値|読み?値|[ひヒ][ずズ]み|歪|出力|周波数|μ|strain|\braw\b|output")
_KIND = re.compile(
    "((鉄筋|現場打ち?|吹付け?|プレキャスト|独立)|(コンクリート|モルタル|アルミ(ニウム)?|ステンレス|樹脂|鋳鉄|鋼|鉄"
    "|プラスチック|ポリエチレン|frp|[rp]c|オイル|くさび|ナット)(製|式|型|タイプ|巻き?|被覆|定着)?"
    "|キャップ|受圧板|(のり|法)枠|ブロック|concrete|steel|plastic|aluminium|oil|cap| )+"
)
_NAMED_BY_WORDS = ("number", "spec", "head", "site_structure", "site_corrosion_class")


def assign_role(field: Field, meanings: Meanings, caption: str = "", ledger_key: str = "") -> None:
    """`ledger_key` is what the plain reader takes the header for."""
    if meaning := meanings.given_for(field):
        teach(field, meaning)
        return
    if not field.levels and (field.period or field.anchor) and caption:
        field.levels = [caption]
        role = _role_of_caption(field, caption)
    else:
        role = _role_of_header(field)
    if ledger_key and role in {"", TEXT, DOUBT, LOAD} | words.LEDGER | words.IDENTITY:
        role = words.role_of_key(ledger_key)
    field.role = _against_values(field, role)
    if field.role in ("", DOUBT) and (meaning := meanings.remembered_for(field)):
        teach(field, meaning)


def teach(field: Field, meaning: str) -> None:
    key, _space, unit = meaning.partition(" ")
    field.role, field.unit, field.is_taught = words.role_of_key(key), unit or field.unit, True
    if key in PARTS or key == DEFECT:
        defect = "".join(leaf for leaf in field.levels[-1:] if about(leaf).troubles)
        field.role = CHECK
        asked = defect or good_state_in(field.words)
        field.subject = f"{key} {asked}".strip() if key in PARTS else defect or "異常"
    if key in SHARES:
        field.role, field.share_of = FORCE, key
    if field.role == FORCE:
        field.levels.append("lift-off")


def _role_of_caption(field: Field, caption: str) -> str:
    """A column headed by a date or an anchor alone holds what the sheet's title says."""
    if words.DESIGN_WORD.search(caption) and not words.RESIDUAL_WORD.search(caption):
        return DOUBT
    is_in_words = values.mostly(field.values, values.is_verdict) and not _holds_figures(field)
    if not is_in_words and (words.FORCE_WORD.search(caption) or words.LIFTOFF_WORD.search(caption)):
        return words.force_role(re.sub("/|管理|計画|変[化動]|後", "", caption))
    pieces = re.split("[ (]|分布|一覧|[位配]置|展開|の?[図表]", caption)
    field.subject = next((piece for piece in pieces if subject_of(piece)), "")
    return CHECK if field.subject else ""


def _role_of_header(field: Field) -> str:
    if field.levels and not any(
        folded(cell) in TICKS - values.CIRCLES for cell in field.values[:60]
    ):
        # 損傷はないか asks about 損傷, but a tick under it may mean either.
        field.levels[-1] = re.sub(
            r"[はが]?あ(る|ります)か\??$", "", without_question(field.levels[-1])
        )
    roles = [words.role_of_words(level, field.unit) for level in field.levels] or [""]
    leaf, is_force = roles[-1], is_unit_of(field.unit, "kN")
    if leaf in ("", "number") and GAUGE not in roles and PRESSURE in roles:
        return PRESSURE
    if leaf in ("", "number") and GAUGE in roles:
        return GAUGE
    if leaf in (LOAD, FORCE) or (not leaf and (is_force or {LOAD, FORCE} & set(roles))):
        is_measured = leaf or is_force or (not field.unit and _holds_figures(field))
        return words.force_role(field.words) if is_measured else ""
    if leaf in ("", CHECK, "finding", GRADE):
        field.subject = _subject(field.levels[:-1] if leaf == GRADE else field.levels)
        subject = about(field.subject)
        if subject.part or subject.troubles or subject.asks_if_clean or leaf == CHECK:
            is_unclear = is_answered_backwards(field.title, field.cells())
            return DOUBT if is_unclear or _lacks_its_part(field) else CHECK
    return leaf or _role_under_group(field)


def _lacks_its_part(field: Field) -> bool:
    """破損 under a word that we do not know is of some part, which that word names."""
    unknown = field.words.removesuffix(field.subject).strip()
    is_heading = _LOOKING.search(unknown) or re.search(
        "点検|調査|項目|結果|その他|周辺|check|inspect|survey", unknown
    )
    subject = about(field.subject)
    if not unknown or is_heading or subject.part or not subject.troubles:
        return False
    return read_findings("有", field.subject)[0].state in ("damaged", UNCLASSIFIED)


def _subject(levels: list[str]) -> str:
    """外観調査 over 頭部キャップ over 破損 is about 頭部キャップ 破損."""
    endings = (" ".join(levels[start:]) for start in range(len(levels)))
    return next((ending for ending in endings if subject_of(ending)), "")


def _role_under_group(field: Field) -> str:
    """A word that we do not know, under a part or under a heading such as 外観."""
    above = field.levels[:-1]
    if not above or _HARMLESS.search(field.levels[-1]):
        return ""
    part = _subject(above)
    if about(part).part and has_unclear_no(field):
        return DOUBT
    if (part or _LOOKING.search(" ".join(above))) and values.mostly(
        field.values, values.is_verdict
    ):
        field.subject = f"{part} 異常".strip()
        return CHECK
    return DOUBT if part and field.values else ""


def _against_values(field: Field, role: str) -> str:
    """頭部 over ○ and × is no head grade, and 試験結果 over forces is no outcome."""
    if role == "spec" and "本数" in field.words and _holds_figures(field):
        return TEXT
    # C alone is a head's own grade.
    letters = {*map(folded, field.values)} if role == "head" else set()
    is_graded = letters - {"c"} and letters <= set("abc")
    if is_graded or (role in _NAMED_BY_WORDS and values.mostly(field.values, values.is_verdict)):
        field.subject = _subject(field.levels)
        return CHECK if field.subject else DOUBT
    if role in (CHECK, GAUGE) and _is_a_description(field, role):
        return TEXT if role == CHECK else "note"
    if role == "outcome" and not _holds_outcomes(field):
        role = GRADE
    if role == TEXT and words.RESIDUAL_WORD.search(field.words) and _is_no_ratio(field):
        return DOUBT
    if role == "cell" and (is_unit_of(field.unit, "kN") or _holds_forces(field, None)):
        return LOAD if field.unit else role if re.search("番号|no|名", field.words) else DOUBT
    if not role and words.RESIDUAL_WORD.fullmatch(field.words.removesuffix("値")):
        is_yes_or_no = values.mostly(field.values, values.is_mark)
        return words.LIFTED if is_yes_or_no else FORCE if _holds_forces(field, None) else ""
    is_coded = any(map(values.is_coded, field.values[:60]))
    if role in ("finding", GRADE) and _holds_forces(field, None) and not is_coded:
        return FORCE if is_unit_of(field.unit, "kN") else DOUBT
    if role in (FORCE, LOAD) and field.values and all(map(_is_word, field.values[:60])):
        # リフトオフ荷重測定 over ○ says which anchors were tested.
        return TEXT if all(map(values.is_mark, field.values)) else role
    return role


def _is_a_description(field: Field, role: str) -> bool:
    """頭部保護 over コンクリート is the part's kind, and 変位曲線 over words is no gauge."""
    is_of_part = about(field.subject).part and not is_defect(field.words)
    kinds = [cell for cell in field.values[:60] if not values.is_filler(cell)]
    if role == GAUGE:
        return bool(kinds) and not any(re.search(r"\d", folded(cell)) for cell in kinds)
    return bool(is_of_part and kinds) and all(_KIND.fullmatch(folded(cell)) for cell in kinds)


def _holds_outcomes(field: Field) -> bool:
    outcomes = choice_names(ForceTest.Outcome)
    return any(folded(cell).replace(" ", "") in outcomes for cell in field.values)


def _is_no_ratio(field: Field) -> bool:
    """リフトオフ荷重/残存引張力 is one force under two names."""
    is_large = is_unit_of(field.unit, "kN") or (_median(field) or 0) > MOST_PERCENT
    return is_large and bool(words.RATIO_WORD.search(field.words))


def _is_word(cell: Cell) -> bool:
    return not values.is_figure(cell)


def _holds_figures(field: Field) -> bool:
    return values.mostly(field.values, values.is_figure)


def find_spec_by_value(fields: list[Field]) -> None:
    """Where no label is known to give the spec, a known spec's name gives it under any."""
    for field in having(fields, "", TEXT, DOUBT):
        is_free = not field.is_taught and not having(fields, "spec")
        if is_free and values.mostly(field.values, lambda cell: bool(find_spec(str(cell)))):
            field.role = "spec"


def raise_doubts(fields: list[Field], is_survey: bool = False) -> None:
    """Settles the fields that have no role yet, and those that only their neighbours explain."""
    _find_options(fields)
    roles = {field.role for field in fields}
    is_survey = is_survey or bool(
        roles & {DATE, FORCE, LOAD, CHECK} if not roles & words.LEDGER else roles & {DATE, FORCE}
    )
    forces = having(fields, "design_force_kn", "lockoff_force_kn", FORCE)
    usual = next((size for field in forces if (size := _median(field))), None)
    for field in fields:
        if field.is_taught:
            continue
        if not field.role:
            field.role = _role_of_values(field, usual, is_survey)
        elif field.role == DOUBT and _is_second_of_its_kind(field, roles):
            field.role = TEXT
        elif field.role in (CHECK, "finding") and "part" not in roles and roles & words.LEDGER:
            has_defects = any(is_defect(one.subject) for one in having(fields, CHECK))
            is_checked = has_defects and about(field.subject).asks_if_there
            field.role = _check_in_ledger(field, is_survey or is_checked)
        elif field.role == CHECK and _may_say_if_it_is_there(field):
            field.role = DOUBT
        elif field.words == "結果" and FORCE in roles and not roles & {CHECK, "part"}:
            field.role = GRADE
        if field.role == TEXT and is_survey:
            field.role = (
                DOUBT if _measures_trouble(field) else "note" if _is_a_remark(field) else TEXT
            )
        if field.role == DOUBT and (not field.values or _is_raw_reading(field, fields)):
            field.role = TEXT
    _doubt_parts_without_states(fields)


def _doubt_parts_without_states(fields: list[Field]) -> None:
    """A list of anchors with a part each is one of trouble, whatever heads its other columns."""
    roles = {field.role for field in fields}
    if "part" in roles and not roles & {"finding", "hue", "note", CHECK, GRADE, FORCE, DOUBT}:
        for field in having(fields, TEXT) or having(fields, "part"):
            if field.values and field.row is None and not field.is_taught:
                field.role = DOUBT


def _measures_trouble(field: Field) -> bool:
    """破断本数, 防錆油充填率 or each survey's 余長: a figure may be all that tells of it."""
    if not _holds_figures(field) or not any(_figures(field)):
        return False
    if words.FORCE_WORD.search(field.words) or words.RESIDUAL_WORD.search(field.words):
        return False
    is_gauged = mentions_findings(field.words) and re.search("[率量%]", field.words + field.unit)
    is_counted = names_trouble(field.words) and re.search("数|count", field.words)
    return bool(
        is_counted or (is_gauged and field.values[1:]) or (field.period and "余長" in field.words)
    )


def _is_a_remark(field: Field) -> bool:
    """Whatever its header, a column that tells of trouble or of how things stand is assessed."""
    if words.OTHER_FORCE_WORD.search(field.words) or _OF_THE_PLACE.search(field.words):
        return False
    texts = [cell for cell in field.values if isinstance(cell, str) and not values.is_mark(cell)]
    if _HOW_IT_IS.search(field.words):
        return any(map(tone_of, texts))
    return any(tone_of(text) == Tone.TROUBLE for text in texts)


def _is_raw_reading(field: Field, fields: list[Field]) -> bool:
    """An instrument's own figure, beside the force that it was converted to."""
    if not _RAW_READING.search(field.words) or is_unit_of(field.unit, "kN"):
        return False
    forces = [one for one in having(fields, LOAD, FORCE) if is_unit_of(one.unit, "kN")]
    return _holds_figures(field) and is_converted(field, forces)


def is_converted(field: Field, forces: list[Field]) -> bool:
    """Whether one of `forces` is of the same survey, and is filled wherever `field` is."""
    return any(
        (one.period.names, one.anchor) == (field.period.names, field.anchor)
        and all(
            kn != "" or not values.is_figure(raw)
            for kn, raw in zip(one.cells(), field.cells(), strict=False)
        )
        for one in forces
    )


def _find_options(fields: list[Field]) -> None:
    """Under a part or a defect, columns such as 良 and 否 that are ticked and never crossed."""
    groups: dict[tuple[str, ...], list[Field]] = {}
    answers = [one for one in having(fields, "", DOUBT, CHECK) if _is_an_answer(one)]
    if having(fields, "part") and answers[1:]:
        for field in answers:
            field.role, field.option = "finding", field.path[-1]
    for field in having(fields, "", DOUBT, CHECK):
        if len(field.levels) > 1 and not field.is_taught:
            groups.setdefault(tuple(field.path[:-1]), []).append(field)
    for group in groups.values():
        subject = _subject(group[0].levels[:-1])
        is_ticked = all(folded(cell) in TICKS for one in group for cell in one.values)
        options = [one for one in group if OPTION.fullmatch(one.levels[-1])]
        for field in options if subject and is_ticked and group[1:] else ():
            field.role, field.subject, field.option = CHECK, subject, field.path[-1]


def _is_an_answer(field: Field) -> bool:
    """有 and 無, beside a column that names what is looked at."""
    is_option = field.levels and OPTION.fullmatch(field.levels[-1]) and not field.is_taught
    return bool(is_option) and all(folded(cell) in TICKS for cell in field.values)


def _may_say_if_it_is_there(field: Field) -> bool:
    """Under a part, 有 for most anchors is likelier the part itself than its trouble."""
    if is_defect(field.subject) or about(field.subject).asks_if_there:
        return False
    said = [folded(cell) for cell in field.cells()]
    yes, no = (sum(word in among for word in said) for among in (values.YES, values.NO))
    return yes > no > 0


def _is_second_of_its_kind(field: Field, roles: set[str]) -> bool:
    is_design = words.DESIGN_WORD.search(field.words) and "design_force_kn" in roles
    is_lockoff = words.LOCKOFF_WORD.search(field.words) and "lockoff_force_kn" in roles
    return bool(is_design or is_lockoff) and not words.RESIDUAL_WORD.search(field.words)


def _check_in_ledger(field: Field, is_survey: bool) -> str:
    """A ledger's 受圧構造物 may say what it is, and not how it is."""
    subject = about(field.subject)
    if subject.troubles or any(
        values.is_verdict(one) or values.is_coded(one) for one in field.values
    ):
        return TEXT if subject.asks_if_there and not is_survey else field.role
    if values.mostly(field.values, lambda cell: bool(_A_GRADE.fullmatch(folded(cell)))):
        return field.role if is_survey else DOUBT
    if _holds_figures(field):
        return DOUBT if is_defect(field.words) else TEXT
    return DOUBT if is_survey else TEXT


def _role_of_values(field: Field, usual: float | None, is_survey: bool) -> str:
    if values.mostly(field.values, values.is_date):
        if words.OTHER_DATE_WORD.search(field.words):
            return TEXT
        is_dated = field.period or words.SURVEY_WORD.search(field.words) or "日" in field.words
        return DATE if is_dated else DOUBT if is_survey else TEXT
    if any(is_unit_of(values.unit_in(cell), "kN") for cell in field.values[:60]):
        return TEXT if words.OTHER_FORCE_WORD.search(field.words) else DOUBT
    if _holds_degrees(field) or (_STRANDS_LEFT.search(field.words) and field.values[1:]):
        return DOUBT
    if _holds_forces(field, usual):
        is_other = _OTHER_FIGURES.search(field.words) or words.OTHER_FORCE_WORD.search(field.words)
        return (
            DOUBT if (usual or is_survey or field.period or field.anchor) and not is_other else TEXT
        )
    is_harmless = _HARMLESS.search(field.words) and not _LOOKING.search(field.words)
    is_about_state = not is_harmless or (is_survey and not _NAMES_OR_WORK.search(field.words))
    if is_about_state and any(map(values.tells_of_trouble, field.values)):
        return DOUBT
    if is_harmless or words.OTHER_FORCE_WORD.search(field.words):
        return TEXT
    if is_survey and re.search("その他|状[態況]|other", field.words):
        return DOUBT
    is_graded = field.values[1:] and all(_A_GRADE.fullmatch(folded(one)) for one in field.values)
    if (is_graded and not _holds_figures(field)) or values.mostly(field.values, values.is_verdict):
        return DOUBT if is_survey or field.period or mentions_findings(field.words) else TEXT
    return DOUBT if is_survey and mentions_findings(field.words) else TEXT


def _figures(field: Field) -> list[float]:
    return [size for cell in field.values[:60] if (size := values.figure(cell)) is not None]


def _median(field: Field) -> float | None:
    return median(figures) if (figures := _figures(field)) else None


def _holds_forces(field: Field, usual: float | None) -> bool:
    if not _holds_figures(field) or (field.unit and not is_unit_of(field.unit, "kN")):
        return False
    least, most = LIKELY_FORCES_KN
    figures = _figures(field)
    is_counter = len(figures) > 2 and figures == [figures[0] + at for at in range(len(figures))]
    return not is_counter and min(least, (usual or least) / 3) <= median(figures) <= most


def _holds_degrees(field: Field) -> bool:
    """Japan's latitudes and longitudes, to more places than anything else is measured."""
    figures = _figures(field)
    in_japan = all(24 <= size <= 46 or 122 <= size <= 154 for size in figures)
    return in_japan and any(round(size, 3) != size for size in figures) and not field.unit
