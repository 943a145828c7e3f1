from inspections.models.condition import Assessment, Condition, SiteGrade, SiteRating, SiteStatus
from inspections.models.notices import Alerted, Notice, Reminder
from inspections.models.records import Finding, ForceTest, Inspection, Photo
from inspections.models.work import Closure, WorkOrder

__all__ = [
    "Alerted",
    "Assessment",
    "Closure",
    "Condition",
    "Finding",
    "ForceTest",
    "Inspection",
    "Notice",
    "Photo",
    "Reminder",
    "SiteGrade",
    "SiteRating",
    "SiteStatus",
    "WorkOrder",
]
