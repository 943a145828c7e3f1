"""The columns of each kind of file. The keys are public: they are the export's JSON keys too."""

import re
from dataclasses import replace
from typing import Any

from anchors_mgmt.tables import Column
from inspections.exchange.tiers import place_number
from inspections.exchange.titles import date_in_title, site_in_title

# Before the name of an extra field that would otherwise read back as one of our columns.
EXTRA_PREFIX = "extra: "
# The extra field of a record whose date is only a year or a month, in either language.
APPROXIMATE_KEY = "調査時期 / date"


def _vehicles(text: str) -> int | None:
    found = re.fullmatch(r"約? ?(\d+|\d{1,3}(?:,\d{3})+) ?台(?: ?/ ?(?:日|24h|24時間))?", text)
    return int(found[1].replace(",", "")) if found else None


SITE = Column(
    "site",
    "箇所名",
    "Site",
    "name",
    synonyms=("現場名", "箇所", "現場", "地区名", "のり面名", "施設名", "site name", "location"),
    required=True,
    fallbacks=(
        *(
            "斜面名",
            "地点名",
            "調査箇所名",
            "調査箇所",
            "調査地",
            "調査地名",
            "施工箇所",
            "工事箇所",
            "対象のり面",
        ),
        *("地すべり名", "地すべり地区名", "slope name", "slope"),
    ),
    captioned=True,
    pick_from_title=site_in_title,
)
ROW = Column(
    "row",
    "段",
    "Row",
    "integer",
    synonyms=("段番号", "段数"),
    read_text=place_number,
    fallbacks=("段No.", "段目", "段位置", "tier", "row no."),
)
COLUMN = Column(
    "column",
    "列",
    "Column",
    "integer",
    synonyms=("列番号",),
    read_text=place_number,
    fallbacks=("列No.", "列目", "列位置", "列数", "col", "column no."),
)
NUMBER = Column(
    "number",
    "アンカー番号",
    "Anchor number",
    "identifier",
    synonyms=("アンカーNo.", "アンカーNo", "番号", "No.", "管理番号", "anchor", "anchor no."),
    required=True,
    fallbacks=(
        *(
            "孔番",
            "孔番号",
            "孔No.",
            "孔名",
            "アンカー名",
            "アンカー記号",
            "アンカーID",
            "アンカー",
        ),
        *("打設番号", "施工番号", "識別番号", "管理No.", "anchor id", "anchor name", "hole no."),
    ),
    captioned=True,
    made_of=(ROW, COLUMN),
)
INSPECTOR = Column(
    "inspector",
    "点検者",
    "Inspected by",
    "name",
    synonyms=("試験者", "調査者", "点検員", "測定者"),
    captioned=True,
)
INSPECTION_KIND = Column(
    "kind", "点検種別", "Kind", "name", synonyms=("点検種類", "inspection kind")
)
TEMPERATURE = Column("temperature_c", "気温", "Temperature", "number", "℃", ("温度", "外気温"))
NOTE = Column("note", "所見", "Note", synonyms=("備考", "摘要", "コメント", "remarks", "notes"))


def _number(key: str, ja: str, en: str, unit: str, *synonyms: str, **more: Any) -> Column:
    return Column(key, ja, en, "number", unit, synonyms, **more)


LATITUDE = Column(
    "latitude", "緯度", "Latitude", "latitude", synonyms=("lat",), fallbacks=("北緯",)
)
LONGITUDE = Column(
    "longitude",
    "経度",
    "Longitude",
    "longitude",
    synonyms=("lon", "lng"),
    fallbacks=("東経", "long"),
)
REMARKS = Column("remarks", "備考", "Remarks", synonyms=("摘要", "メモ", "note", "notes"))
RETIRED_ON = Column("retired_on", "廃止日", "Retired on", "date")
_CONDITION = Column("condition", "判定", "Condition", ignored=True)
_ACTIONS = Column("actions", "必要措置", "Actions", ignored=True)
_DUE_DATES = (
    Column("last_inspected_on", "前回点検日", "Last inspected", "date", ignored=True),
    Column("next_inspection_on", "次回点検期限", "Next inspection", "date", ignored=True),
    Column("grease_due_on", "グリース交換期限", "Grease due", "date", ignored=True),
)

# What a ledger of anchors may say of their site too.
_OF_A_SITE = (
    Column(
        "code",
        "箇所コード",
        "Site code",
        "identifier",
        synonyms=("箇所番号", "箇所ID", "現場コード", "施設番号", "施設コード", "site id"),
    ),
    Column("route", "路線名", "Route", "name", synonyms=("路線", "道路名", "road"), captioned=True),
    Column("address", "所在地", "Address", "name", synonyms=("住所",), captioned=True),
    Column("structure", "構造物", "Structure", "name", synonyms=("対象構造物", "構造", "構造種別")),
    Column("design_field", "設計分野", "Design field", "name"),
    Column("corrosion_class", "防食構造", "Corrosion class", "name", synonyms=("腐食環境",)),
    _number("height_m", "のり高", "Slope height", "m", "法高", "のり面高さ", "法面高さ"),
    Column(
        "interval_years",
        "点検間隔(年)",
        "Inspection interval (years)",
        "integer",
        synonyms=("点検間隔", "点検周期"),
    ),
    _number("allowable_displacement_mm", "許容変位", "Allowable displacement", "mm", "許容変位量"),
)
LEDGER_SITE_FIELDS = tuple(each.key for each in _OF_A_SITE)

SITE_COLUMNS = (
    replace(
        SITE, key="name", synonyms=(*SITE.synonyms, "名称"), captioned=False, pick_from_title=None
    ),
    *_OF_A_SITE,
    LATITUDE,
    LONGITUDE,
    Column(
        "traffic_per_day",
        "交通量(台/日)",
        "Traffic (vehicles a day)",
        "integer",
        synonyms=("交通量", "日交通量", "24時間交通量", "交通量(台/24h)", "traffic", "AADT"),
        read_text=_vehicles,
    ),
    Column(
        "emergency_route",
        "緊急輸送道路",
        "Emergency route",
        "name",
        synonyms=("緊急輸送道路区分", "緊急輸送路"),
    ),
    Column(
        "detour", "迂回路", "Detour", "name", synonyms=("迂回路の有無", "代替路", "代替路の有無")
    ),
    Column("below", "保全対象", "What lies below", "name", synonyms=("保全対象物",)),
    REMARKS,
    RETIRED_ON,
    _CONDITION,
    Column("reasons", "箇所の判定理由", "Site's own reasons", ignored=True),
    _ACTIONS,
    *(
        Column(key, ja, en, "integer", ignored=True)
        for key, ja, en in (
            ("anchors", "アンカー本数", "Anchors"),
            ("urgent", "緊急措置", "Urgent"),
            ("action", "早期措置", "Needs action"),
            ("monitor", "経過観察", "Monitor"),
            ("sound", "健全", "Sound"),
            ("unknown", "未点検", "Not inspected"),
        )
    ),
    *_DUE_DATES,
)

# They define the anchor's spec, and are not stored with the anchor.
CAPACITY_COLUMNS = tuple(
    replace(_number(key, ja, en, "kN", *synonyms.split("|")), written=False)
    for key, ja, en, synonyms in (
        (
            "ultimate_kn",
            "極限耐力",
            "Ultimate capacity",
            "Tus|引張荷重Tus|極限引張力Tus|引張荷重|極限荷重|極限引張力|破断荷重|テンドン極限引張力"
            "|ultimate load|breaking load",
        ),
        (
            "yield_kn",
            "降伏耐力",
            "Yield capacity",
            "Tys|降伏荷重Tys|降伏引張力Tys|降伏荷重|降伏点荷重|降伏引張力"
            "|テンドン降伏引張力|yield load",
        ),
    )
)

ANCHOR_COLUMNS = (
    SITE,
    replace(NUMBER, captioned=False),
    ROW,
    COLUMN,
    Column(
        "spec",
        "アンカー規格",
        "Spec",
        "name",
        synonyms=("規格", "呼び名", "specification"),
        fallbacks=(
            "型式",
            "型番",
            "形式",
            "鋼材規格",
            "テンドン構成",
            "テンドン仕様",
            "アンカー仕様",
            "テンドン",
            "tendon",
        ),
        captioned=True,
    ),
    Column(
        "head",
        "頭部グレード",
        "Head grade",
        "name",
        synonyms=("頭部", "頭部構造", "頭部仕様"),
        fallbacks=(
            "頭部保護",
            "頭部保護工",
            "頭部処理",
            "頭部形式",
            "頭部タイプ",
            "頭部種別",
            "head type",
        ),
        captioned=True,
    ),
    _number(
        "design_force_kn",
        "設計アンカー力",
        "Design force",
        "kN",
        "設計荷重",
        "Td",
        "design load",
        fallbacks=("設計緊張力", "設計引張力", "設計力", "design anchor force", "working load"),
        captioned=True,
    ),
    _number(
        "lockoff_force_kn",
        "定着時緊張力",
        "Lock-off force",
        "kN",
        "定着時アンカー力",
        "定着荷重",
        "定着力",
        "定着プレストレス",
        "lock-off load",
        fallbacks=(
            "定着時荷重",
            "定着緊張力",
            "定着アンカー力",
            "ロックオフ荷重",
            "定着時引張力",
            "Pt",
        ),
        captioned=True,
    ),
    _number(
        "free_length_m",
        "自由長",
        "Free length",
        "m",
        "アンカー自由長",
        "Lf",
        fallbacks=("自由長部", "自由部長"),
    ),
    _number(
        "bond_length_m",
        "アンカー体長",
        "Bond length",
        "m",
        "定着長",
        "LA",
        fallbacks=("定着体長", "アンカー体定着長", "定着部長", "fixed length"),
    ),
    _number(
        "bond_diameter_mm",
        "削孔径",
        "Bond diameter",
        "mm",
        "アンカー体径",
        fallbacks=("孔径", "掘削径", "ボーリング径"),
    ),
    _number("ground_friction_mpa", "周面摩擦抵抗", "Ground friction", "N/mm2", "摩擦強度"),
    _number(
        "inclination_deg",
        "傾角",
        "Inclination",
        "°",
        "アンカー傾角",
        "打設角度",
        fallbacks=("打設角", "傾斜角", "削孔角度", "アンカー角度"),
    ),
    _number("slip_angle_deg", "すべり角", "Slip angle", "°", "すべり面角"),
    _number("tendon_stub_mm", "テンドン余長", "Tendon stub", "mm", "余長"),
    Column(
        "installed_on",
        "施工年月日",
        "Installed on",
        "date",
        synonyms=("施工日", "施工年月", "施工年", "設置日", "設置年月日", "installation date"),
        fallbacks=(
            *(
                "施工年度",
                "施工時期",
                "設置年月",
                "設置年",
                "設置年度",
                "打設年月日",
                "打設日",
                "打設年",
                "打設年度",
            ),
            *(
                "竣工年月日",
                "竣工年月",
                "竣工年",
                "竣工年度",
                "完成年月",
                "完成年",
                "完成年度",
                "installed",
                "year installed",
            ),
        ),
        captioned=True,
    ),
    Column(
        "old_type_mark",
        "新旧区分",
        "Old or modern type",
        "name",
        synonyms=("旧タイプ", "新旧タイプ"),
    ),
    *CAPACITY_COLUMNS,
    LATITUDE,
    LONGITUDE,
    REMARKS,
    RETIRED_ON,
    _CONDITION,
    Column("stage", "ステージ", "Stage", ignored=True),
    Column(
        "liftoff_force_kn",
        "最新リフトオフ力",
        "Latest lift-off force",
        "number",
        "kN",
        ignored=True,
    ),
    _ACTIONS,
    Column("retension_mm", "調整長", "Re-tensioning travel", "number", "mm", ignored=True),
    Column(
        "retension_target_kn",
        "調整目標アンカー力",
        "Re-tensioning target",
        "number",
        "kN",
        ignored=True,
    ),
    *_DUE_DATES,
    *(replace(each, key=f"site_{each.key}") for each in _OF_A_SITE),
)

FINDING_COLUMNS = (
    SITE,
    NUMBER,
    Column(
        "inspected_on",
        "点検日",
        "Inspected on",
        "date",
        synonyms=("点検年月日", "調査日", "日付", "date", "on", "inspection date"),
        required=True,
        fallbacks=(
            "調査年月日",
            "点検日時",
            "調査日時",
            "確認日",
            "実施日",
            "実施年月日",
            "年月日",
            "survey date",
        ),
        captioned=True,
        pick_from_title=date_in_title,
    ),
    INSPECTOR,
    Column("part", "部位", "Part", "name", synonyms=("部材", "点検部位")),
    Column("finding", "状態", "Finding", "name", synonyms=("変状", "点検結果", "state")),
    Column("hue", "色相", "Hue", "number", synonyms=("グリース色相",)),
    _number("size_mm", "変状寸法", "Finding size", "mm"),
    NOTE,
    INSPECTION_KIND,
    Column("weather", "天候", "Weather", "name", synonyms=("天気",)),
    TEMPERATURE,
)

LIFTOFF_COLUMNS = (
    SITE,
    NUMBER,
    Column(
        "tested_on",
        "試験日",
        "Tested on",
        "date",
        synonyms=("試験年月日", "測定日", "調査日", "日付", "date", "on", "test date"),
        required=True,
        fallbacks=(
            *(
                "リフトオフ試験日",
                "測定年月日",
                "調査年月日",
                "試験日時",
                "計測日",
                "実施日",
                "実施年月日",
            ),
            *("点検日", "年月日", "survey date"),
        ),
        captioned=True,
        pick_from_title=date_in_title,
    ),
    _number(
        "liftoff_force_kn",
        "リフトオフ力",
        "Lift-off force",
        "kN",
        "リフトオフ荷重",
        "残存引張力",
        fallbacks=(
            "残存緊張力",
            "残存アンカー力",
            "残存荷重",
            "残留緊張力",
            "残留引張力",
            "残存力",
            "リフトオフ値",
            "lift-off load",
            "residual force",
            "residual load",
            "Pe",
        ),
    ),
    TEMPERATURE,
    Column("outcome", "試験結果", "Outcome", "name"),
    _number("highest_load_kn", "最大荷重", "Highest load", "kN", "最大試験荷重"),
    Column("test", "試験種類", "Test", "name"),
    INSPECTOR,
    INSPECTION_KIND,
    NOTE,
    Column("grip", "把持緊張法", "Gripping method", "name", synonyms=("把持方法",)),
    Column("readings", "荷重変位データ", "Jack readings"),
    Column("lines", "修正した直線", "Corrected lines"),
    # A row for each reading, as a jack's record comes.
    Column(
        "load_kn",
        "荷重",
        "Load",
        "number",
        "kN",
        ("試験荷重", "載荷荷重", "jack load"),
        written=False,
        series=True,
    ),
    Column(
        "displacement_mm",
        "変位",
        "Displacement",
        "number",
        "mm",
        ("変位量", "頭部変位", "頭部変位量"),
        written=False,
        series=True,
    ),
)

LOADCELL_COLUMNS = (
    SITE,
    NUMBER,
    Column(
        "measured_at",
        "計測日時",
        "Measured at",
        "datetime",
        synonyms=(
            *("測定日時", "観測日時", "日時", "計測日", "測定日", "観測日", "日付", "年月日"),
            *("at", "timestamp", "date", "datetime", "date and time"),
        ),
        required=True,
        fallbacks=("計測年月日", "測定年月日", "観測年月日", "記録日時", "年月日時"),
        series=True,
    ),
    Column(
        "time",
        "時刻",
        "Time",
        "time",
        synonyms=("計測時刻", "測定時刻", "時間"),
        written=False,
        series=True,
    ),
    Column(
        "force_kn",
        "荷重",
        "Force",
        "number",
        "kN",
        (
            "アンカー荷重",
            "計測荷重",
            "計測値",
            "緊張力",
            "残存引張力",
            "アンカー力",
            "load",
            "load_kn",
        ),
        required=True,
        gaps=True,
        fallbacks=("残存緊張力", "換算荷重", "測定値", "観測値"),
    ),
    replace(TEMPERATURE, ja="温度", synonyms=("気温", "外気温", "temp"), gaps=True),
    Column(
        "cell",
        "荷重計",
        "Load cell",
        "name",
        synonyms=("荷重計名", "荷重計番号", "センサー"),
        fallbacks=("荷重計No.",),
    ),
)
