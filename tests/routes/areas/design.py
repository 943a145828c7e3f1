from inspections.design.demo import made_up_test
from inspections.design.writes import record_test

ROUTES = {
    "design-register": "manager",
    "site-construction": "viewer",
    "anchor-lockoff": "manager",
    "construction-test-new": "inspector",
    "construction-test": "viewer",
    "construction-test-report": "viewer POST",
    "construction-test-take-back": "manager",
}


def furnish(world):
    actor, typed = world.estate.actor, {"tested_by": world.text, "note": world.text}
    values = made_up_test(actor, world.anchor, ground_n_value=30, bearing_area_m2=4, **typed)
    return {"stressing_id": record_test(actor, world.anchor, values).pk}
