"""A file of what was seen of the slopes themselves: a row for each finding."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.refusal import Fault
from anchors_mgmt.register.models import Site
from anchors_mgmt.tables import Column, Row, match_key
from anchors_mgmt.tables.sheets import Sheet
from anchors_mgmt.tables.vocabulary import Vocabulary
from anchors_mgmt.ui.filters import local
from calc_core.text import Text, fold
from inspections.exchange import columns
from inspections.exchange.naming import AnchorNames, choice_names, code_in, joined_notes, note_of
from inspections.exchange.observations import Values, header_faults
from inspections.exchange.report import Report
from inspections.exchange.rows import BATCH, Rows
from inspections.models import Inspection, SlopeFinding
from inspections.vocabulary import by_any_name
from inspections.vocabulary.slope import ELEMENTS, STATES, WHOLE_SLOPE
from inspections.vocabulary.slope_columns import denies_the_defect
from inspections.writes.inspections import open_inspection
from inspections.writes.slope_findings import SlopeEdit, save_slope_findings

_OF_FINDINGS = {column.key: column for column in columns.FINDING_COLUMNS}
SLOPE_COLUMNS = (
    columns.SITE,
    _OF_FINDINGS["inspected_on"],
    columns.INSPECTOR,
    Column("defect", "変状番号", "Defect number", "identifier", synonyms=("変状No.",)),
    Column("element", "点検対象", "Part of the slope", "name", synonyms=("部位", "対象", "part")),
    replace(_OF_FINDINGS["finding"], required=True),
    Column(
        "size_mm",
        "幅・段差・深さ",
        "Width, step or depth",
        "number",
        "mm",
        ("幅", "開口幅", "ひび割れ幅", "亀裂幅", "今回幅", "変状寸法", "width"),
    ),
    Column("step_mm", "段差", "Step", "number", "mm", ("段差量",), written=False),
    Column("depth_mm", "深さ", "Depth", "number", "mm", written=False),
    Column("length_m", "延長", "Length", "number", "m", ("長さ",)),
    columns.ROW,
    columns.COLUMN,
    Column("place", "位置", "Place", "text"),
    columns.NOTE,
    columns.INSPECTION_KIND,
)
_COLUMN_OF = {"number": "defect", "state": "finding"}
_AS_TYPED = ("size_mm", "length_m", "row", "column")


def _names(known: Mapping[str, Text], **synonyms: str) -> dict[str, str]:
    others = {fold(word): code for code, words in synonyms.items() for word in words.split()}
    return by_any_name(dict(known)) | others


_ELEMENTS = _names(
    ELEMENTS | {"": WHOLE_SLOPE},
    ground="地盤 周辺地盤 自然斜面",
    face="法面保護工 吹付 吹付工 モルタル吹付 植生工 shotcrete",
    frame="法枠 法枠工 のり枠工",
    drainage="排水 排水工 排水溝 水抜き孔 drain drains",
)
_PARTS_OF_ELEMENTS = {"吹付", "吹付工", "モルタル吹付", "植生工", "shotcrete", "排水溝", "水抜き孔"}
_STATES = _names(
    STATES,
    none="変状なし",
    crack="き裂 ひび割れ クラック cracks",
    bulging="はらみ 孕み はらみだし",
    settlement="段差 陥没",
    collapse="崩壊 崩落 小崩壊 表層崩壊 落石 collapse rockfall",
    erosion="侵食 洗掘",
    spring="漏水 springs",
    other="その他",
    blocked="詰まり 目詰まり 土砂堆積",
)


def is_slope_sheet(sheet: Sheet) -> bool:
    """Its parts are the slope's, so its rows and columns are places and not anchors."""
    vocabulary = Vocabulary([*SLOPE_COLUMNS, columns.NUMBER])
    for index, (_number, cells) in enumerate(sheet.lines[:10]):
        headings = (vocabulary.find(cell) if isinstance(cell, str) else None for cell in cells)
        at = {heading.column.key: column for column, heading in enumerate(headings) if heading}
        if {"element", "finding"} <= at.keys():
            column = at["element"]
            rows = (line[column] for _number, line in sheet.lines[index + 1 :] if line[column:])
            parts = {fold(str(cell)) for cell in rows if cell != ""}
            known = parts & _ELEMENTS.keys()
            if "number" in at:
                # Under a bare "No.", they may be the lines of the list.
                is_anchors = re.search("アンカ|anchor", str(cells[at["number"]]), re.IGNORECASE)
                return bool(known) and known == parts and not is_anchors
            return bool(known if parts else at.keys() & {"defect", "length_m"})
    return False


def submitted_at(sites: QuerySet[Site]) -> QuerySet[SlopeFinding]:
    findings = SlopeFinding.objects.filter(inspection__site__in=sites.values("pk"))
    return findings.exclude(inspection__status=Inspection.Status.DRAFT)


def slope_finding_rows(findings: QuerySet[SlopeFinding], labels: bool) -> Rows:
    order = ("inspection__site__sort_key", "inspection__inspected_on", "pk")
    for finding in findings.select_related("inspection__site").order_by(*order).iterator(BATCH):
        inspection = finding.inspection
        yield {
            "site": inspection.site.name,
            **snapshot(inspection, ("inspected_on", "inspector")),
            "defect": finding.number,
            "element": finding.describe_element(finding.element) if labels else finding.element,
            "finding": local(STATES[finding.state]) if labels else finding.state,
            **snapshot(finding, (*_AS_TYPED, "place", "note")),
            "kind": inspection.get_kind_display() if labels else inspection.kind,
        }


def import_slope_findings(actor: Actor, report: Report) -> None:
    """Like other findings, they only ever add to submitted inspections."""
    read = list(_read(actor, report))
    counted = Inspection.objects.filter(site__in={site for _row, site, _header in read})
    occasions = defaultdict(list)
    for each in counted.exclude(status="draft").prefetch_related("slope_findings").order_by("pk"):
        occasions[each.site_id, each.inspected_on, each.inspector].append(each)
    earlier = {each.pk for same_day in occasions.values() for each in same_day}
    edits = []
    for row, site, header in read:
        same_day = occasions[site.pk, header["inspected_on"], header["inspector"]]
        known = [
            each for each in same_day if each.pk in earlier and header["kind"] in (None, each.kind)
        ]
        values = _values(row)
        stored = _stored(values, known)
        if stored is None:
            edits.append((row, SlopeEdit(_inspection(actor, site, header, same_day), values)))
            report.created += 1
        elif (note := joined_notes(stored.note, values["note"])) != stored.note:
            edits.append((row, SlopeEdit(stored.inspection, {"note": note}, stored)))
            report.changed += 1
        else:
            report.unchanged += 1
    opened = {edit.inspection.pk for _row, edit in edits} - earlier
    # Numbers that the file gives come first, so that none of them is handed out.
    edits.sort(key=lambda each: not each[1].values.get("number"))
    report.store(partial(save_slope_findings, actor, just_opened=opened), edits, _COLUMN_OF)


def _read(actor: Actor, report: Report) -> Iterator[tuple[Row, Site, Values]]:
    names = AnchorNames(actor, (row.values["site"] for row in report.table.rows))
    kinds = choice_names(Inspection.Kind)
    for row in report.counting("checking", report.table.rows):
        site = names.site(row.values["site"])
        header = {
            "inspected_on": row.values["inspected_on"],
            "inspector": row.values.get("inspector", ""),
            "kind": code_in(row, "kind", kinds),
        }
        faults = header_faults(header) + ([] if site else [names.why_not(row.values["site"])])
        if not report.refuse(row, [*faults, *_denials(row)]) and site:
            yield row, site, header


def _denials(row: Row) -> Iterator[Fault]:
    """It is not stored as clean either: that would end defects that it does not ask about."""
    for column, value in row.extra.items():
        if code_in(row, "finding", _STATES) != "none" and denies_the_defect(column, str(value)):
            message = _(
                "This row names a defect, but “%(column)s” says “%(value)s”. Delete the rows of "
                "defects that were not found, and write 異常なし for a part that had none."
            )
            yield Fault(message % {"column": column, "value": value})


def _values(row: Row) -> Values:
    state = code_in(row, "finding", _STATES)
    size_mm, sizes = _size(row, state)
    return {name: row.values.get(name) for name in _AS_TYPED} | {
        "size_mm": size_mm,
        "number": row.values.get("defect", ""),
        "element": code_in(row, "element", _ELEMENTS) or "",
        "state": state,
        "place": _place(row, state),
        "note": "\n".join(filter(None, (note_of(row), *sizes))),
    }


def _place(row: Row, state: str | None) -> str:
    """Sound planting says nothing of the shotcrete, so such a look keeps its limit."""
    place, element = row.values.get("place", ""), row.values.get("element", "")
    is_limited = state == "none" and not place and fold(element) in _PARTS_OF_ELEMENTS
    return element if is_limited else place


def _size(row: Row, state: str | None) -> tuple[float | None, list[str]]:
    """The greatest of a width, a step and a depth, and lines for the note if any is left over."""
    names = {
        "size_mm": pgettext("of a defect", "Width"),
        "step_mm": pgettext("of a defect", "Step"),
        "depth_mm": pgettext("of a defect", "Depth"),
    }
    given = {key: size for key in names if (size := row.values.get(key)) is not None}
    # A crack is judged by how far it has opened.
    counted = (size for key, size in given.items() if (state, key) != ("crack", "depth_mm"))
    greatest = max(counted, default=None)
    lines = [f"{names[key]}: {size:g} mm" for key, size in given.items() if size]
    return greatest, lines if len(lines) > bool(greatest) else []


def _stored(values: Mapping[str, Any], inspections: Sequence[Inspection]) -> SlopeFinding | None:
    said = {name: values[name] for name in ("element", "state", "place", *_AS_TYPED)}
    alike = (
        finding
        for inspection in inspections
        for finding in inspection.slope_findings.all()
        if snapshot(finding, said) == said
        and match_key(values["number"]) in ("", match_key(finding.number))
    )
    # Two cracks may differ only in their notes.
    return min(alike, key=lambda each: values["note"] not in each.note, default=None)


def _inspection(actor: Actor, site: Site, header: Values, same_day: list[Inspection]) -> Inspection:
    for inspection in same_day:
        if header["kind"] in (None, inspection.kind) and not inspection.is_approved:
            return inspection
    same_day.append(open_inspection(actor, site, header, Inspection.Status.SUBMITTED.value))
    return same_day[-1]
