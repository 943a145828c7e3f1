"""One made-up estate, written in each shape with random wording, order and decoration.

Some of the words are unknown to the product on purpose: it may ask, but never misread.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import chain

from tests.tables.helpers import saved, workbook

SITE = "桜沢のり面"
PLACES = [(row, column) for row in (1, 2) for column in (1, 2, 3)]
NUMBERS = [f"{row}-{column}" for row, column in PLACES]
DAYS = (date(2013, 10, 8), date(2023, 11, 14))
TONNE = 9.80665

WORDS = {
    "site": ("箇所名", "現場名", "のり面名", "Site"),
    "number": ("アンカー番号", "アンカーNo.", "孔番", "ｱﾝｶｰ№", "Anchor No."),
    "date": ("調査日", "試験年月日", "調査実施日", "実施日", "Date", "いつ"),
    "force": (
        "残存引張力",
        "残存引張り力",
        "リフトオフ荷重",
        "残存緊張力",
        "Residual load",
        "現況",
    ),
    "design": ("設計アンカー力", "設計荷重", "設計アンカー力Td", "Design load"),
    "cap": ("頭部キャップ", "キャップ", "保護キャップ", "Cap", "ふた"),
    "plate": ("支圧板", "アンカープレート", "Bearing plate"),
    "cap:broken": ("破損", "損傷", "破損あり", "broken"),
    "plate:rust": ("発錆", "錆", "サビ有り", "rusty"),
    "fine": ("○", "異常なし", "良", "OK"),
    "tick": ("○", "レ", "有", "✓"),
}
TROUBLES = {"cap": "cap:broken", "plate": "plate:rust"}


@dataclass
class Written:
    """A workbook, with the records that it was written from."""

    data: bytes
    forces: list = field(default_factory=list)
    findings: dict = field(default_factory=dict)
    readings: list = field(default_factory=list)


class Writer:
    def __init__(self, chance):
        self.chance = chance
        self.word = {key: chance.choice(words) for key, words in WORDS.items()}
        self.unit, self.scale = chance.choice([("kN", 1), ("kN", 1), ("tf", TONNE)])
        self.numbers = chance.sample(NUMBERS, len(NUMBERS))
        self.force = {(n, day): chance.randrange(150, 590) for n in NUMBERS for day in DAYS}
        self.troubles = {
            n: {t for t in TROUBLES.values() if chance.random() < 0.3} for n in NUMBERS
        }
        self.day_form = chance.randrange(4)

    def either(self, *options):
        return self.chance.choice(options)

    def shuffled(self, items):
        return self.chance.sample(list(items), len(items))

    def day(self, day):
        era = f"H{day.year - 1988}" if day.year < 2019 else f"R{day.year - 2018}"
        written = (f"{day:%Y/%m/%d}", f"{era}.{day.month}.{day.day}", f"{day:%Y年%m月%d日}")
        return (datetime(day.year, day.month, day.day), *written)[self.day_form]

    def year(self, day):
        return [{2013: "H25", 2023: "R5"}[day.year], f"{day.year}年度"][self.day_form % 2]

    def with_unit(self, words, unit=None):
        return self.either("{}({})", "{}\n（{}）", "{} [{}]").format(words, unit or self.unit)

    def written(self, force_kn):
        return round(force_kn / self.scale, 3)

    def state(self, number, part):
        trouble = TROUBLES[part]
        return self.word[trouble if trouble in self.troubles[number] else "fine"]

    def forces(self, days=DAYS):
        return sorted((n, day.isoformat(), self.force[n, day]) for n in NUMBERS for day in days)

    def findings(self):
        return {number: found for number, found in self.troubles.items() if found}

    def label(self, key, value):
        words = self.word[key]
        return (
            [f"{words}：{value}"]
            if isinstance(value, str) and self.either(0, 1)
            else [words, value]
        )

    def table(self, groups):
        """A group is a list of columns: an upper header, a lower one, and each anchor's cell."""
        keys = [[(None, self.word["number"], str)]]
        above = [[self.either("アンカー調査結果一覧表", "様式-3", "Anchor survey")]][
            : self.either(0, 1)
        ]
        if self.either(0, 1):
            keys.insert(0, [(None, self.word["site"], lambda _number: SITE)])
        else:
            above.append(self.label("site", SITE))
        if self.either(0, 1):
            keys.insert(0, [(None, "No.", lambda number: self.numbers.index(number) + 1)])
        spare = [
            [(None, "写真番号", lambda number: f"P{number[-1]}")],
            [(None, "備考", lambda _: None)],
        ]
        groups = keys + self.shuffled(groups + spare[: self.either(0, 1, 2)])
        above += [[]][: self.either(0, 1)]
        header, merged = self._header(groups, len(above) + 1)
        body = [[cell(number) for group in groups for *_, cell in group] for number in self.numbers]
        below = self.either([], [["※測定は晴天時に行った。"]], [[], ["以上"]])
        return saved(
            workbook([*above, *header, *body, *below], merged if self.either(0, 1) else ())
        )

    def _header(self, groups, top):
        if not any(group[0][0] for group in groups):
            return [[lower for group in groups for _upper, lower, _cell in group]], []
        rows, merged = [[], []], []
        for group in groups:
            first, last = (chr(65 + len(rows[0]) + at) for at in (0, len(group) - 1))
            for at, (upper, lower, _cell) in enumerate(group):
                rows[0].append(None if at else upper or lower)
                rows[1].append(lower if upper else None)
            merged.append(f"{first}{top}:{last}{top if group[0][0] else top + 1}")
        return rows, merged

    def force_of(self, day):
        return lambda number: self.written(self.force[number, day])

    def date_column(self, upper=None, day=DAYS[1]):
        return upper, self.word["date"], lambda _number: self.day(day)

    def surveys_side_by_side(self):
        order = self.shuffled(range(self.either(2, 3)))
        force = self.with_unit(self.word["force"])
        surveys = [
            [
                self.date_column(self.year(day), day),
                (self.year(day), force, self.force_of(day)),
                (self.year(day), "判定", lambda _number: self.either("A", "B", "E")),
            ]
            for day in DAYS
        ]
        design = [(None, self.with_unit(self.word["design"], "kN"), lambda _number: 380)]
        groups = [[survey[at] for at in order] for survey in surveys]
        return Written(self.table([*groups, design]), self.forces())

    def dates_as_headers(self):
        force = self.with_unit(self.word["force"])
        columns = [(force, self.day(day), self.force_of(day)) for day in self.shuffled(DAYS)]
        return Written(self.table([columns]), self.forces())

    def a_column_for_each_part(self):
        parts = [
            [(None, self.word[part], lambda n, part=part: self.state(n, part))] for part in TROUBLES
        ]
        force = [(None, self.with_unit(self.word["force"]), self.force_of(DAYS[1]))]
        data = self.table([[self.date_column()], *parts, force])
        return Written(data, self.forces(DAYS[1:]), self.findings())

    def a_column_for_each_defect(self):
        absent = "無" if self.word["tick"] == "有" else self.either(None, "-")

        def ticks(trouble):
            return lambda number: self.word["tick"] if trouble in self.troubles[number] else absent

        groups = [
            [(self.word[part], name, ticks(TROUBLES[part])), (self.word[part], "変形", ticks(""))]
            for part, name in (("cap", "破損"), ("plate", self.either("錆", "発錆")))
        ]
        return Written(self.table([[self.date_column()], *groups]), findings=self.findings())

    def a_karte_for_each_anchor(self):
        book, across = workbook([["アンカー台帳"]], title="表紙"), self.either(1, 2, 3)
        for number in self.numbers:
            labels = [self.label("site", SITE), self.label("number", number)]
            labels += [[self.with_unit(self.word["design"], "kN"), 380], ["施工者", "山川建設"]]
            labels += [[self.word["date"], self.day(DAYS[1])]]
            labels += [[self.word[part], self.state(number, part)] for part in TROUBLES]
            labels = self.shuffled(labels)
            rows = [[*chain(*labels[at : at + across])] for at in range(0, len(labels), across)]
            history = [[self.day(day), self.force_of(day)(number)] for day in DAYS]
            header = ["試験日", self.with_unit(self.word["force"])]
            sheet = book.create_sheet(number)
            for row in (["アンカーカルテ"], *rows, [], header, *history):
                sheet.append(row)
        return Written(saved(book), self.forces(), self.findings())

    def a_test_sheet(self):
        number, force_kn, loads = self.numbers[0], self.either(300, 420, 440), range(60, 541, 20)
        unit, per_mm = self.either(("mm", 1), ("1/100mm", 100))
        columns = [("段階", [at + 1 for at in range(len(loads))])][: self.either(0, 1)]
        if self.either(0, 1):
            columns.append((self.with_unit("圧力", "MPa"), [round(kn / 12, 3) for kn in loads]))
        else:
            columns.append((self.with_unit("荷重"), list(map(self.written, loads))))
        travel = [min(kn, force_kn) / 250 + max(kn - force_kn, 0) / 11 for kn in loads]
        for name in self.either(("変位",), ("変位計1", "変位計2"), ("左ゲージ", "右ゲージ")):
            zero, sign = self.either((0, 1), (10, 1), (40, -1))
            read = [round((zero + sign * mm) * per_mm, 2) for mm in travel]
            columns.append((self.with_unit(name, unit), read))
        labels = [self.label("site", SITE), self.label("number", number)]
        labels += [[self.word["date"], self.day(DAYS[1])]]
        labels = self.shuffled(
            [*labels, self.either(["受圧面積(cm2)", 120], ["ラム面積", "12000mm2"])]
        )
        table = zip(*([name, *cells] for name, cells in columns), strict=True)
        rows = [
            ["リフトオフ試験データシート"],
            labels[0] + labels[1],
            labels[2] + labels[3],
            *table,
        ]
        return Written(saved(workbook(rows)), [(number, DAYS[1].isoformat(), force_kn)])

    def a_column_for_each_cell(self):
        name = self.either("{}", "No.{}", "アンカー{}")
        header = [self.with_unit(name.format(number)) for number in self.numbers]
        body = [
            [f"{day} 09:00", 12.5, *(self.force_of(day)(number) for number in self.numbers)]
            for day in DAYS
        ]
        rows = [self.label("site", SITE), [self.either("日時", "計測日時"), "気温", *header], *body]
        return Written(saved(workbook(rows)), readings=self.forces())

    def the_face_as_a_grid(self):
        across, down = self.either(("{}", "{}段"), ("{}列", "{}段目"), ("No.{}", "第{}段"))
        columns = self.either((1, 2, 3), (3, 2, 1))
        rows = [[self.with_unit(self.word["force"])], self.label("site", SITE)]
        rows += [[self.word["date"], self.day(DAYS[1])], ["段＼列", *map(across.format, columns)]]
        rows += [
            [down.format(row), *(self.force_of(DAYS[1])(f"{row}-{column}") for column in columns)]
            for row in self.either((1, 2), (2, 1))
        ]
        return Written(saved(workbook(rows)), self.forces(DAYS[1:]))


SHAPES = (
    Writer.surveys_side_by_side,
    Writer.dates_as_headers,
    Writer.a_column_for_each_part,
    Writer.a_column_for_each_defect,
    Writer.a_karte_for_each_anchor,
    Writer.a_test_sheet,
    Writer.a_column_for_each_cell,
    Writer.the_face_as_a_grid,
)
