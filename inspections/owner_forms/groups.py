"""The marks that a form may use. Their keys are those of the JSON export."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.register.models import Site
from anchors_mgmt.tables import Column
from inspections.exchange import columns
from inspections.exchange.lists import INSPECTION_COLUMNS
from inspections.exchange.slope_findings import SLOPE_COLUMNS
from inspections.owner_forms import values

EXTRA = "extra."

_INDEX = Column("index", "連番", "Line number")
_PHOTO = Column("photo", "写真", "Photo")


@dataclass(frozen=True)
class Group:
    title: StrOrPromise
    # Gives one record, or a list of them if the group repeats.
    read: Callable[[Site], Any]
    columns: Sequence[Column]
    repeats: bool = False
    pictures: Sequence[Column] = ()

    @property
    def all_columns(self) -> list[Column]:
        written = [column for column in self.columns if column.written]
        return [*([_INDEX] if self.repeats else []), *written, *self.pictures]

    @property
    def keys(self) -> list[str]:
        return [column.key for column in self.all_columns]


GROUPS = {
    "site": Group(
        _("Site"),
        values.site_record,
        (
            *columns.SITE_COLUMNS,
            Column("grade", "健全性区分", "Confirmed grade"),
            Column("proposed_grade", "区分案", "Proposed grade"),
            Column("diagnosis", "診断", "Diagnosis"),
        ),
        pictures=(
            Column("face_map", "アンカー配置図（判定）", "Face map by condition"),
            Column("force_map", "アンカー配置図（設計アンカー力比）", "Face map by force"),
            Column("photo", "全景写真", "Overview photo"),
        ),
    ),
    "report": Group(
        _("Today, and the latest inspection's issued report"),
        values.report_record,
        (
            Column("date", "作成日", "Filled on"),
            Column("organisation", "組織名", "Organisation"),
            Column("number", "報告書番号", "Report number"),
            Column("issued_on", "発行日", "Issued on"),
            Column("project", "業務名", "Project name"),
            Column("client", "発注者", "Client"),
            Column("contractor", "受注者", "Contractor"),
            Column("engineer", "担当技術者", "Engineer in charge"),
            Column("period_from", "履行期間（自）", "Contract period, from"),
            Column("period_to", "履行期間（至）", "Contract period, to"),
            Column("opinion", "総合所見", "Overall opinion"),
        ),
    ),
    "inspection": Group(
        _("The latest inspection"),
        values.inspection_record,
        (
            *INSPECTION_COLUMNS,
            Column("seen", "点検本数", "Anchors seen"),
            Column("unreached", "点検不可の本数", "Anchors not reached"),
        ),
    ),
    "anchors": Group(
        _("Anchors in service"),
        values.anchor_records,
        (
            *columns.ANCHOR_COLUMNS,
            Column("installed_precision", "施工年月日の精度", "Precision of the installation date"),
            Column("tested_on", "最新試験日", "Last tested on"),
            Column("current_force_kn", "現在のアンカー力", "Current force", unit="kN"),
            Column("current_stage", "現在のステージ", "Current stage"),
            Column("needs_review", "要確認", "Needs review"),
            Column("old_type", "旧タイプ", "Old type"),
            Column("extra", "追加項目", "Extra fields"),
        ),
        repeats=True,
        pictures=(_PHOTO,),
    ),
    "findings": Group(
        _("Each anchor's latest findings"),
        values.finding_records,
        columns.FINDING_COLUMNS,
        repeats=True,
    ),
    "liftoffs": Group(
        _("Each anchor's latest force tests"),
        values.liftoff_records,
        columns.LIFTOFF_COLUMNS,
        repeats=True,
    ),
    "slopefindings": Group(
        _("Each defect of the slope, as last seen"),
        values.defect_records,
        (*SLOPE_COLUMNS, Column("standing", "措置状況", "Follow-up")),
        repeats=True,
        pictures=(_PHOTO,),
    ),
    "photos": Group(
        _("Each anchor's latest photos"),
        values.photo_records,
        (
            columns.NUMBER,
            Column("inspected_on", "点検日", "Inspected on"),
            Column("findings", "状態", "Findings"),
            Column("name", "ファイル名", "File name"),
            Column("caption", "説明", "Caption"),
        ),
        repeats=True,
        pictures=(_PHOTO,),
    ),
}
