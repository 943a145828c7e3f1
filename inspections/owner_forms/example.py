"""The example form, in the active language: a start for an owner's own."""

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import xlsxwriter
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from inspections.models import Condition
from inspections.owner_forms.groups import GROUPS

_FORCE, _WORDS = "#,##0.0_ ", "@"
# 2019 from May is 令和元年, which Excel would write as 令和1年.
_ERA_DAY = ";".join(
    f'{when}[$-411]ggg{year}"年"m"月"d"日"'
    for when, year in (("[<43586]", "e"), ("[<43831]", '"元"'), ("", "e"))
)
# Lists start under a title, a line about the site and the headings.
_LIST_ROW = 3


class Field(NamedTuple):
    key: str
    width: int
    number_format: str = "General"
    heading: str = ""
    formula: str = ""


def example_name() -> str:
    return _("Example form")


def example_form() -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        example = _Example(book)
        example.summary()
        example.anchors()
        example.findings()
        example.liftoffs()
        example.defects()
        example.photos()
    return output.getvalue()


def _mark(name: str) -> str:
    return "{{" + name + "}}"


def _label(name: str) -> str:
    group, key = name.split(".")
    column = next(column for column in GROUPS[group].all_columns if column.key == key)
    return column.header(get_language())


class _Example:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.day = _ERA_DAY if get_language() == "ja" else "yyyy-mm-dd"
        self.heading = self.style(bg_color="#E9ECEF", align="center")

    def style(self, **more: Any) -> Any:
        usual = {"font_name": "Yu Gothic", "font_size": 9, "border": 1, "valign": "vcenter"}
        return self.book.add_format(usual | {"text_wrap": True} | more)

    def sheet(self, name: str, title: str, widths: Sequence[int]) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_footer(f"&L&8 {_mark('site.name')}&C&8&P / &N")
        sheet.hide_gridlines(2)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_row(0, 30)
        sheet.merge_range(0, 0, 0, len(widths) - 1, title, self.style(border=0, font_size=15))
        about, last = f"{_mark('site.name')}  {_mark('site.route')}", len(widths) - 1
        sheet.merge_range(1, 0, 1, last - 1, about, self.style(border=0))
        dated = self.style(border=0, align="right", num_format=self.day)
        sheet.write(1, last, _mark("report.date"), dated)
        return sheet

    def summary(self) -> None:
        sheet = self.sheet(_("Summary"), _("Ground anchor inspection record"), [15] * 6)
        facts = (
            ("site.name", "site.code"),
            ("site.route", "site.structure"),
            ("site.address", "report.organisation"),
            ("inspection.inspected_on", "inspection.kind"),
            ("inspection.seen", "inspection.unreached"),
            ("inspection.inspector", "site.next_inspection_on"),
            ("site.proposed_grade", "site.reasons"),
        )
        for row, pair in enumerate(facts, 2):
            sheet.set_row(row, 24)
            for column, name in zip((0, 3), pair, strict=True):
                shown = self.day if name.endswith("_on") else "General"
                style = self.style(align="left", num_format=shown)
                sheet.write(row, column, _label(name), self.heading)
                sheet.merge_range(row, column + 1, row, column + 2, _mark(name), style)
        sheet.set_row(9, 140)
        sheet.write("A10", _label("site.diagnosis"), self.heading)
        sheet.merge_range("B10:F10", _mark("site.diagnosis"), self.style())
        count = self.style(align="center")
        sheet.write_row("A12", [_label(f"site.{code}") for code in Condition.values], self.heading)
        sheet.write_row("A13", [_mark(f"site.{code}") for code in Condition.values], count)
        sheet.write("F12", _("Total"), self.heading)
        sheet.write_formula("F13", "=SUM(A13:E13)", count, "")
        for row, name in ((14, "site.face_map"), (16, "site.force_map")):
            sheet.merge_range(row, 0, row, 5, _label(name), self.heading)
            sheet.merge_range(row + 1, 0, row + 1, 5, _mark(name), count)
            sheet.set_row(row + 1, 220)
        sheet.write_row("D20", [_("Prepared"), _("Checked"), _("Approval")], self.heading)
        sheet.write_row("D21", [""] * 3, count)
        sheet.set_row(20, 50)
        sheet.print_area("A1:F21")

    def table(self, group: str, title: str, fields: Sequence[Field]) -> Any:
        sheet = self.sheet(title, title, [field.width for field in fields])
        sheet.set_row(_LIST_ROW - 1, 40)
        for column, field in enumerate(fields):
            name, shown = f"{group}.{field.key}", field.number_format
            align = {_FORCE: "right", _WORDS: "left"}.get(shown, "center")
            style = self.style(num_format=shown, align=align)
            sheet.write(_LIST_ROW - 1, column, field.heading or _label(name), self.heading)
            sheet.write(_LIST_ROW, column, field.formula or _mark(name), style)
        sheet.repeat_rows(0, _LIST_ROW - 1)
        sheet.freeze_panes(_LIST_ROW, 0)
        return sheet

    def anchors(self) -> None:
        ratio = '=IF(COUNT(D4:E4)=2,ROUNDDOWN(E4/D4,2),"")'
        fields = (
            Field("index", 5),
            Field("number", 9),
            Field("spec", 11),
            Field("design_force_kn", 12, _FORCE),
            Field("current_force_kn", 12, _FORCE),
            Field("", 9, "0.00", _("Force ÷ design force"), ratio),
            Field("current_stage", 9),
            Field("condition", 10),
            Field("actions", 27, _WORDS),
            Field("last_inspected_on", 17, self.day),
        )
        sheet = self.table("anchors", _("Anchors"), fields)
        sheet.merge_range("A5:C5", _("Number of anchors"), self.heading)
        sheet.write_formula("D5", "=COUNT(A4:A4)", self.style(align="center"), "")
        sheet.merge_range("E5:H5", _("Of which the force is known"), self.heading)
        sheet.write_formula("I5", "=COUNT(E4:E4)", self.style(align="center"), "")
        sheet.write("J5", "", self.heading)
        for condition, colour in ((Condition.URGENT, "#F09A94"), (Condition.ACTION, "#F9D2B0")):
            rule = {"type": "cell", "criteria": "==", "value": f'"{condition.label}"'}
            shade = self.book.add_format({"bg_color": colour})
            sheet.conditional_format("H4", rule | {"format": shade})
        sheet.print_area("A1:J5")
        sheet.set_landscape()

    def findings(self) -> None:
        fields = (
            Field("number", 9),
            Field("inspected_on", 17, self.day),
            Field("part", 16, _WORDS),
            Field("finding", 18, _WORDS),
            Field("hue", 6),
            Field("size_mm", 9),
            Field("note", 28, _WORDS),
        )
        self.table("findings", _("Findings"), fields)

    def liftoffs(self) -> None:
        fields = (
            Field("number", 9),
            Field("tested_on", 17, self.day),
            Field("test", 16),
            Field("outcome", 14),
            Field("liftoff_force_kn", 12, _FORCE),
            Field("highest_load_kn", 10, _FORCE),
            Field("note", 25, _WORDS),
        )
        self.table("liftoffs", _("Force tests"), fields)

    def defects(self) -> None:
        fields = (
            Field("defect", 7),
            Field("inspected_on", 17, self.day),
            Field("element", 12),
            Field("finding", 12),
            Field("size_mm", 9),
            Field("length_m", 7),
            Field("row", 4),
            Field("column", 4),
            Field("place", 14, _WORDS),
            Field("note", 14, _WORDS),
            Field("standing", 8),
            Field("photo", 22),
        )
        sheet = self.table("slopefindings", _("Slope findings"), fields)
        sheet.set_row(_LIST_ROW, 100)
        sheet.set_landscape()

    def photos(self) -> None:
        """One row for each photo, so that no page ends in the middle of one."""
        fields = (
            Field("index", 5),
            Field("photo", 40),
            Field("number", 9),
            Field("inspected_on", 17, self.day),
            Field("findings", 16, _WORDS),
            Field("caption", 16, _WORDS),
        )
        self.table("photos", _("Photo ledger"), fields).set_row(_LIST_ROW, 180)
