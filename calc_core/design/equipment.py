"""The maker's jacks, setting plates and cap torques (KJS tables 5.11.1–5.11.3, 5.12(2))."""

from typing import NamedTuple

from calc_core.limits import exceeds
from calc_core.specs import EHD_SPECS, Spec


class Jack(NamedTuple):
    name: str
    capacity_kn: float
    # The longest free length plus `inside_m` that its stroke stretches.
    reach_m: float
    inside_m: float
    # The tendon to leave beyond the plate.
    grip_m: float


JACKS = (
    Jack("KJS60-180", 600, 24, 0.45, 1.0),
    Jack("KJS60-200", 600, 27, 0.50, 1.0),
    Jack("KJS60-250", 600, 34, 0.55, 1.0),
    Jack("KJS60-300", 600, 40, 0.60, 1.0),
    Jack("KJS100-180", 1000, 24, 0.50, 1.0),
    Jack("KJS100-200", 1000, 27, 0.50, 1.0),
    Jack("KJS100-250", 1000, 34, 0.55, 1.0),
    Jack("KJS100-500", 1000, 68, 0.85, 1.0),
    Jack("KJS150-200", 1500, 27, 0.55, 1.2),
    Jack("KJS150-250", 1500, 34, 0.60, 1.2),
    Jack("KJS150-500", 1500, 68, 0.90, 1.2),
    Jack("KJS250-250", 2500, 34, 0.65, 1.2),
    Jack("KJS250-500", 2500, 68, 0.95, 1.2),
    Jack("SLP-50030", 5000, 40, 0.90, 1.2),
)

# The holes of the setting plate, for 1 to 14 strands.
_PLATE_HOLES = (1, 4, 3, 4, 7, 7, 7, 9, 9, 12, 12, 12, 14, 14)

# The bolt, and three rounds of tightening in N·m. The last is then repeated.
_SMALL_BOLTS, _LARGE_BOLTS = ("M12", (6.0, 13.0, 21.0)), ("M16", (12.0, 32.0, 53.0))
CAP_BOLTS = {"S": _SMALL_BOLTS, "M": _SMALL_BOLTS, "L": _SMALL_BOLTS, "LL": _LARGE_BOLTS}


def smallest_jack(force_kn: float, free_length_m: float) -> Jack | None:
    strong = (jack for jack in JACKS if not exceeds(force_kn, jack.capacity_kn))
    return next(
        (jack for jack in strong if not exceeds(free_length_m + jack.inside_m, jack.reach_m)), None
    )


def setting_plate(spec: Spec) -> str | None:
    if spec.spec not in EHD_SPECS or spec.strands is None:
        return None
    return f"SP{spec.spec[3]}-{_PLATE_HOLES[spec.strands - 1]}"
