"""A made-up rate book and one study of each kind, for the demo."""

from anchors_mgmt.accounts.actor import Actor
from inspections.models import Assessment
from lcc.price_year import this_year
from lcc.writes import make_study, save_rate_book

_CREW = {"foreman": 1, "skilled": 1, "labourer": 1, "engineer_b": 1, "sundries_percent": 30}
_DESK_CREW = {"engineer_b": 1, "technician": 1}
# Grease changes, head-back surveys and force tests follow from the crews.
_ACTIONS_YEN = {
    "soundness_survey": 45_000,
    "displacement_check": 30_000,
    "secure_site": 250_000,
    "stop_water": 38_000,
    "replace_cap": 52_000,
    "replace_bolt": 9_000,
    "replace_back_grease": 170_000,
    "replace_back_pipe": 240_000,
    "replace_wedge": 160_000,
    "replace_head_and_nut": 210_000,
    "replace_press_plate": 28_000,
    "replace_plate": 260_000,
    "repair_bearing_body": 480_000,
    "increase_force": 95_000,
    "reduce_force": 95_000,
    "release_force": 180_000,
    "renew_anchor": 850_000,
    "investigate_cause": 40_000,
    "review": 5_000,
}
_MADE_UP_RATES = {
    "work": {
        "liftoff_test": _CREW,
        "cycle_test": _CREW,
        "liftoff_data": _DESK_CREW,
        "cycle_data": _DESK_CREW,
    },
    "materials": {"grease_kg": 1.5},
    "own_prices": {
        "access_yen": 280_000,
        "traffic_control_yen": 72_000,
        "corrosion_repair_yen": 210_000,
    },
    "actions_yen": _ACTIONS_YEN,
}
_RANGES = {
    "discount_rate": {"low": 0.01, "likeliest": 0.04, "high": 0.05},
    "wage_growth": {"low": 0, "high": 0.02},
    "construction_factor": {"low": 0.9, "likeliest": 1, "high": 1.2},
    "survey_factor": {"low": 0.5, "likeliest": 1, "high": 2},
    "grease_factor": {"low": 0.5, "likeliest": 1, "high": 2},
}


def add_costs(actor: Actor) -> None:
    """Once the estate has its anchors and inspections."""
    made_up = {"name": "架空の単価 / Made-up prices", "wage_index": 122, "price_index": 115}
    book = save_rate_book(actor, made_up | {"rates": {"price_year": this_year()}})
    book = save_rate_book(actor, {"rates": _MADE_UP_RATES}, book)
    greased = Assessment.objects.seen_by(actor).exclude(grease_due_on=None).order_by("pk").first()
    site = greased.anchor.site if greased else None

    def study(kind: str, name: str, terms: dict[str, object], **more: object) -> None:
        make_study(actor, {"kind": kind, "name": name, "terms": terms, "rate_book": book, **more})

    study("budget", "10か年計画 / Ten-year plan", {"cap_yen": 6_000_000})
    slopes = {"investigate_ground": 1_200_000, "repair_slope": 900_000}
    plan = {"cap_yen": 45_000_000, "strategy": "converting", "site_work_yen": slopes}
    study("plan", "アンカー長寿命化計画 / Long-life plan", plan)
    if site:
        change = {"new_head": "C", "conversion_per_anchor_yen": 40_000, "remaining_years": 35}
        study("conversion", "透明キャップ化 / Clear caps", change, site=site)
    options = [{"head": head} for head in ("C", "W5", "G", "conventional_wedge")]
    terms = {"anchors": 60, "grease_interval_years": 10, "force_surveys": True, "options": options}
    study("scenario", "新設のり面 / A new slope", terms | {"uncertainty": {"ranges": _RANGES}})
