"""One site with an inspection a year for thirty years, built for `browsing`."""

import random
from typing import Any

from anchors_mgmt.accounts.writes import save_member, set_password
from benchmarks.estate import inspected_site, operator
from tests.processes import PASSWORD

YEARS = range(1995, 2025)


def build(anchors: int) -> dict[str, Any]:
    actor = operator()
    site = inspected_site("Slope", anchors, random.Random(1), YEARS)
    member = save_member(actor, {"email": "a@roads.example", "role": "owner", "language": "en"})
    set_password(actor, member, PASSWORD)
    return {"id": site.pk, "email": member.email, "last": site.inspections.latest("pk").pk}
