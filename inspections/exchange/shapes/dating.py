"""The date of each force and finding. In doubt it is the earliest that it may be."""

import datetime
import re
from dataclasses import dataclass
from typing import NamedTuple

from anchors_mgmt.tables import ApproximateDate
from anchors_mgmt.tables.records import Entry
from anchors_mgmt.tables.sheets import cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Block, Cells, Field, having
from inspections.exchange.shapes.periods import EARLIER, LATEST, Period, split_period
from inspections.exchange.shapes.words import DATE, FORCE, READING, RESIDUAL_WORD, SURVEY_WORD

# Stored in the record's note, where it must read the same in either language.
APPROXIMATE = "{} (概略 / approximate)"

_MONTH_AND_DAY = re.compile(r"(\d\d?)[/月](\d\d?)日?")
_OF_FORCES = re.compile("試験|測定|計測|リフトオフ|test|measur")
_OF_FINDINGS = re.compile("点検|目視|外観|inspect")
_NOT_WHEN = re.compile(
    "現在|時点|作成|更新|出力|印刷|提出|施工|竣工|完成|次回|予定|as of|printed|built"
)


class Day(NamedTuple):
    entry: Entry
    note: str = ""


@dataclass(frozen=True)
class Dating:
    column: Field | None  # of the field's own survey
    period: Period
    # The sheet's one date, which serves a survey only if it falls in the survey's year.
    general: Field | None = None
    given: datetime.date | None = None

    @property
    def is_known(self) -> bool:
        return bool(self.column or self.period.start or self.given)

    def day(self, cells: Cells) -> Day:
        entry = cells.get(self.column) if self.column else None
        if entry and not values.is_filler(entry.cell):
            return _as_written(self._with_its_year(entry))
        general = cells.get(self.general, Entry("")) if self.general else Entry("")
        for other in (general, Entry(self.given or "")):
            day = values.day_of(other.cell)
            if day and (not self.period.start or self.period.holds(day)):
                return _as_written(other)
        if self.period.start:
            note = "" if self.period.is_exact else APPROXIMATE.format(self.period.text)
            return Day(Entry(self.period.start), note)
        return Day(entry or Entry(""))

    def _with_its_year(self, entry: Entry) -> Entry:
        """2月10日 under 令和5年度 is in 2024."""
        start = self.period.start
        found = _MONTH_AND_DAY.fullmatch(entry.cell) if start and type(entry.cell) is str else None
        if not start or not found:
            return entry
        year = start.year + (int(found[1]) < start.month)
        return entry._replace(cell=f"{year}-{int(found[1])}-{int(found[2])}")

    @property
    def is_contradicted(self) -> bool:
        """A heading that is not merged may reach over the next survey's dates."""
        start = self.period.start
        days = map(values.day_of, self.column.values) if self.column and start else ()
        return any(not 0 <= day.year - start.year <= 1 for day in days if day and start)


def _as_written(entry: Entry) -> Day:
    day = values.day_of(entry.cell)
    if isinstance(day, ApproximateDate) or (not day and values.is_period(entry.cell)):
        text = cell_text(entry.cell)
        start = split_period(values.folded(text))[0].start or day
        if start:
            first = datetime.date(start.year, start.month, start.day)
            return Day(entry._replace(cell=first), APPROXIMATE.format(text))
    return Day(entry)


def lacks_years(column: Field) -> bool:
    return any(type(cell) is str and _MONTH_AND_DAY.fullmatch(cell) for cell in column.values[:9])


def is_earlier(field: Field, block: Block) -> bool:
    """前回, or the plain 残存引張力 that stands beside 今回残存引張力."""
    if field.period.start or (field.period and EARLIER not in field.period.names):
        return False
    return bool(field.period) or any(
        LATEST in other.period.names and other.subject == field.subject
        for other in having(block.fields, field.role)
    )


def dating_of(field: Field, block: Block, given: datetime.date | None) -> Dating:
    dates = block.having(DATE)
    own = [one for one in dates if one.period.names & field.period.names]
    general = [one for one in dates if not one.period or LATEST in one.period.names]
    if own:
        column = nearest(field, own, block)
        return Dating(column, field.period | column.period)
    if is_earlier(field, block):
        earlier = [one for one in dates if EARLIER in one.period.names]
        return Dating(nearest(field, earlier, block) if earlier else None, Period())
    is_grouped = [one for one in general if one.group and one.group == field.group]
    if field.period.start and not is_grouped and len(general) < 2:
        return Dating(None, field.period, general[0] if general else None, given)
    if (
        not general
        and len(dates) == 1
        and not field.period
        and EARLIER not in dates[0].period.names
    ):
        general = dates
    if general:
        # A label may hold its own date: 試験日 H27.11.10.
        column = nearest(field, general, block)
        own_day = column.period if column.period.is_exact and not column.values else Period()
        if not own_day and lacks_years(column):
            titled = _period_in_title(block)
            own_day = titled if titled.text.endswith(("年", "年度")) else own_day
        return Dating(column, field.period or own_day, given=given)
    return Dating(None, Period() if given else _period_in_title(block), given=given)


def nearest(field: Field, others: list[Field], block: Block) -> Field:
    """Of several dates or inspectors, the one that goes with this field."""
    if len(others) == 1 or field in others:
        return field if field in others else others[0]
    suits = _OF_FORCES if field.role in (FORCE, READING) else _OF_FINDINGS
    unsuited = _OF_FINDINGS if suits is _OF_FORCES else _OF_FORCES
    others = [one for one in others if one.group and one.group == field.group] or others
    is_repeated = sum(one.words == field.words for one in block.fields) > 1
    if not is_repeated:
        others = [one for one in others if suits.search(one.words)] or others
        others = [one for one in others if not unsuited.search(one.words)] or others
    order = {one: at for at, one in enumerate([*block.shared, *block.fields])}
    first = min(order[one] for one in block.fields if one.role == field.role)
    before = [one for one in others if order[one] < order[field]]
    after = [one for one in others if order[one] > order[field]]
    # Each survey's columns come in the same order: the date first, or the date last.
    return before[-1] if before and (order[others[0]] < first or not after) else after[0]


def _period_in_title(block: Block) -> Period:
    for text in block.captions:
        period, rest = split_period(text)
        is_sheet_name = text == values.folded(block.sheet.name) and not rest
        is_of_survey = SURVEY_WORD.search(text) or RESIDUAL_WORD.search(text) or "分布" in text
        if period.start and (is_sheet_name or is_of_survey) and not _NOT_WHEN.search(text):
            # H25～R5 says nothing of one column.
            dated = {name[:4] for name in period.names if name[:4].isdecimal()}
            if len(dated) == 1 or period.is_exact:
                return period
    return Period()
