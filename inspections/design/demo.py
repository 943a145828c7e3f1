"""Made-up construction tests for the demo."""

from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from calc_core.design.stressing_test import STRESSING_TEST, suitability_tests_needed
from inspections.design.judging import recorded_values
from inspections.design.writes import record_test

# One cycle's displacements, as shares of the greatest.
_LOOP = (0, 0.333, 0.556, 0.778, 0.889, 1, 0.962, 0.89, 0.70, 0.46, 0.04)


def made_up_test(actor: Actor, anchor: Anchor, stretch: float = 1, **values: Any) -> dict[str, Any]:
    """Values for `record_test`, in which the anchor stretches `stretch` times as expected."""
    typed = {"kind": values.get("kind", "acceptance"), "jack_length_m": 0.5, "creep_mm_min": 0.1}
    given = recorded_values(anchor, Makes(actor.organisation.pk)) | typed

    def readings(greatest_mm: float) -> list[dict[str, float]]:
        *earlier, last = STRESSING_TEST.run(given).model_dump()["programme_kn"].values()
        # The earlier cycles go up and down the last one's loading line.
        on_line = dict(zip(last[:6], _LOOP[:6], strict=True))
        points = [(load, on_line[load]) for cycle in earlier for load in cycle[:-1]]
        return [
            {"load_kn": load, "displacement_mm": round(share * greatest_mm, 1)}
            for load, share in [*points, *zip(last, _LOOP, strict=True)]
        ]

    lower = STRESSING_TEST.run(given | {"readings": readings(100)}).model_dump()["lower_limit_mm"]
    day = anchor.installed_on or timezone.localdate()
    return typed | {"tested_on": day, "readings": readings(stretch * lower / 0.9)} | values


def add_construction_tests(actor: Actor, site: Site, failing: int = 0) -> None:
    """A test for each of the site's anchors, which must have their design values."""
    anchors = list(site.anchors.filter(retired_on=None).order_by("sort_key"))
    for index, anchor in enumerate(anchors):
        kind = "suitability" if index < suitability_tests_needed(len(anchors)) else "acceptance"
        stretch = 1.3 if index >= len(anchors) - failing else 0.97 + 0.01 * (index % 4)
        values = made_up_test(
            actor, anchor, stretch, kind=kind, ground_n_value=50, bearing_area_m2=4
        )
        record_test(actor, anchor, values)
