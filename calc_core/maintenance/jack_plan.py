"""What a crew takes to a lift-off test: the load steps and the jack."""

import math
from typing import NamedTuple

from calc_core.declaration import CalculationError
from calc_core.limits import exceeds
from calc_core.maintenance.stage import stage_limits
from calc_core.specs import EHD_SPECS, Spec
from calc_core.text import Text


class Jack(NamedTuple):
    name: str
    capacity_kn: int
    stroke_mm: int
    length_mm: int
    mass_kg: int
    # L_f0, the tendon taken up between the bearing plate and the jack's grip.
    stressing_length_mm: int
    ram_area_mm2: int
    setting_plate: str | None = None


# KJS tables 5.11.1 and 5.11.2, lightest first within each capacity.
JACKS = (
    Jack("KJS60-180", 600, 180, 316, 39, 450, 9425),
    Jack("KJS60-200", 600, 200, 338, 42, 500, 9425),
    Jack("KJS60-250", 600, 250, 386, 44, 550, 9425),
    Jack("KJS60-300", 600, 300, 455, 50, 600, 9425),
    Jack("KJS100-180", 1000, 180, 330, 70, 500, 14844),
    Jack("KJS100-200", 1000, 200, 349, 75, 500, 14844),
    Jack("KJS100-250", 1000, 250, 400, 84, 550, 14844),
    Jack("KJS100-500", 1000, 500, 680, 142, 850, 14844),
    Jack("KJS150-200", 1500, 200, 378, 120, 550, 23032),
    Jack("KJS150-250", 1500, 250, 430, 135, 600, 23032),
    Jack("KJS150-500", 1500, 500, 715, 215, 900, 23032),
    Jack("KJS250-250", 2500, 250, 465, 340, 650, 36700),
    Jack("KJS250-500", 2500, 500, 740, 470, 950, 36700),
    Jack("SLP-50030", 5000, 300, 650, 950, 900, 72570),
)
# Table 5.11.1: the longest stressed length, in m, for each stroke.
_REACH_M = {180: 24, 200: 27, 250: 34, 300: 40, 500: 68}
# Table 5.11.3: the holes of the setting plate for 1, 2, … strands.
_PLATE_HOLES = (1, 4, 3, 4, 7, 7, 7, 9, 9, 12, 12, 12, 14, 14)


def jack_for(spec: Spec, limit_kn: float, free_length_m: float | None = None) -> Jack | None:
    """The manual's smallest jack, with the shortest stroke unless the free length is given.

    The table goes by 0.90 T_ys even where P_M is lower: the tendon must pass through the jack.
    """
    force = max(limit_kn, stage_limits(spec).tendon_kn)
    plate = None
    if spec.spec in EHD_SPECS and spec.strands and spec.strands <= len(_PLATE_HOLES):
        plate = f"SP{spec.spec[3]}-{_PLATE_HOLES[spec.strands - 1]}"
    for jack in JACKS:
        stressed_m = (free_length_m or 0) + jack.stressing_length_mm / 1000
        if not (exceeds(force, jack.capacity_kn) or exceeds(stressed_m, _REACH_M[jack.stroke_mm])):
            return jack._replace(setting_plate=plate)
    return None


def load_steps(limit_kn: float, expected_kn: float | None) -> list[float]:
    """Round loads up to P_M, in half steps from 80% of the expected force. This is an own rule."""
    if not 1 <= limit_kn < math.inf:
        raise CalculationError(("limit_kn", Text("Give 1 kN or more", "1 kN以上にしてください")))
    expected = expected_kn if expected_kn is not None and expected_kn < limit_kn else limit_kn
    top = math.floor(round(limit_kn * 10, 6)) / 10
    stride = _round_down(limit_kn / 12)
    # A low force still needs several readings on the first line.
    fine = min(stride / 2, _round_down(max(expected / 5, limit_kn / 100)))
    fine_from = 0 if expected < 5 * stride else 0.8 * expected
    steps: list[float] = []
    load = 0.0
    while True:
        step = fine if fine_from < load + stride and load < 1.3 * expected + 3 * fine else stride
        load = round((math.floor(round(load / step, 6)) + 1) * step, 3)
        if load > top - fine / 2:
            return [*steps, top]
        steps.append(load)


def _round_down(value: float) -> float:
    """To 1, 2, 4 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return max((each for each in (2, 4, 5) if each * power <= value), default=1) * power
