"""The made-up sites. Their dates count back from today, so the demo never goes stale."""

from typing import NamedTuple


class Plan(NamedTuple):
    name: str
    route: str
    structure: str
    rows: int
    columns: int
    spec: str
    head: str
    age_years: int
    # Days from today to the next inspection; None if it was never inspected.
    due_in_days: int | None
    # Where the ground is moving ("rising") or creeping ("falling") under part of the face.
    trouble: str = ""


# fmt: off
PLANS = (
    Plan("かえで坂のり面", "県道901号（架空）", "cut_slope", 6, 24, "EHD5-4H", "G", 16, 1500, "rising"),
    Plan("ひなた峠地すべり", "県道901号（架空）", "landslide", 8, 30, "EHD6-5", "conventional_wedge", 22, 95, "rising"),
    Plan("みなも橋A1橋台", "県道901号（架空）", "abutment", 3, 12, "EHD6-7H", "W5", 8, 640),
    Plan("しらさぎ岸壁", "しらさぎ港（架空）", "quay", 2, 48, "K6-5H", "conventional_nut", 21, -210, "falling"),
    Plan("こだま沢のり面", "国道990号（架空）", "cut_slope", 5, 28, "EHD5-5H", "C", 11, 1290),
    Plan("つばき台擁壁", "国道990号（架空）", "wall", 4, 22, "EHD5-3H", "W1", 9, 28),
    Plan("あさぎり高盛土", "国道990号（架空）", "fill", 5, 32, "EHD5-7H", "W1G", 13, 820, "falling"),
    Plan("いわお第一のり面", "国道990号（架空）", "cut_slope", 7, 20, "12.7x4", "conventional_wedge", 38, -620, "falling"),
    Plan("いわお第二のり面", "国道990号（架空）", "cut_slope", 6, 26, "EHD5-4", "conventional_nut", 20, 410),
    Plan("ゆきの谷のり面", "県道902号（架空）", "cut_slope", 7, 26, "EHD6-4H", "G", 15, 1750, "rising"),
    Plan("ほたる川のり面", "県道902号（架空）", "cut_slope", 6, 22, "EHD5-4H", "C", 2, None),
    Plan("やまびこ管理棟", "県道902号（架空）", "building", 3, 24, "EHD6-3H", "W5", 6, 1400),
)
# fmt: on

# By route. The port's are left unknown.
CONSEQUENCES = {
    "国道990号（架空）": {"traffic_per_day": 12_400, "emergency_route": "first", "detour": "long"},
    "県道901号（架空）": {"traffic_per_day": 2_300, "emergency_route": "second", "detour": "none"},
    "県道902号（架空）": {"traffic_per_day": 420, "emergency_route": "none", "detour": "available"},
}
