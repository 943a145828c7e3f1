from inspections.models.cells import (
    Calibration,
    CellDay,
    CellFault,
    CellReading,
    LoadCell,
    RawReading,
    RawUnit,
)
from inspections.models.condition import (
    Assessment,
    Condition,
    SiteGrade,
    SiteRating,
    SiteStatus,
    SlopeCheck,
)
from inspections.models.jacks import Jack
from inspections.models.notices import Alerted, Notice, Reminder, UrgentAlert
from inspections.models.records import Finding, ForceTest, Inspection, Photo
from inspections.models.slopes import SiteClosure, SlopeFinding, SlopePhoto
from inspections.models.work import Closure, WorkOrder

__all__ = [
    "Alerted",
    "Assessment",
    "Calibration",
    "CellDay",
    "CellFault",
    "CellReading",
    "Closure",
    "Condition",
    "Finding",
    "ForceTest",
    "Inspection",
    "Jack",
    "LoadCell",
    "Notice",
    "Photo",
    "RawReading",
    "RawUnit",
    "Reminder",
    "SiteClosure",
    "SiteGrade",
    "SiteRating",
    "SiteStatus",
    "SlopeCheck",
    "SlopeFinding",
    "SlopePhoto",
    "UrgentAlert",
    "WorkOrder",
]
