"""What a crew takes to a lift-off test: the load steps and the jack."""

import math
from typing import NamedTuple

from calc_core.declaration import CalculationError
from calc_core.design.equipment import setting_plate, smallest_jack
from calc_core.maintenance.stage import stage_limits
from calc_core.specs import Spec
from calc_core.text import Text


class Jack(NamedTuple):
    name: str
    capacity_kn: float
    setting_plate: str | None


def jack_for(spec: Spec, limit_kn: float, free_length_m: float | None = None) -> Jack | None:
    """The smallest jack of KJS table 5.11.1; of the shortest stroke if the length is unknown.

    The table goes by 0.90 T_ys even where P_M is lower: the tendon must pass through the jack.
    """
    jack = smallest_jack(max(limit_kn, stage_limits(spec).tendon_kn), free_length_m or 0)
    return None if jack is None else Jack(jack.name, jack.capacity_kn, setting_plate(spec))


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
