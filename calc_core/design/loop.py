"""The loading line and the cubic unloading curve of KJS eq. 4.11.12 and 4.11.15."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calc_core.design.friction import DISPLACEMENT_AXIS, FORCE_AXIS
from calc_core.drawing import Drawing, Label, Path
from calc_core.text import Text

SET_MM = 10


@dataclass(frozen=True)
class Loop:
    """Loaded from (0, `start_kn`), and unloaded to (`residual_mm`, `start_kn`)."""

    start_kn: float
    residual_mm: float
    # In kN/mm: K_f, and the unloading curve's α_1 × K_r1 at its top and α_0 × K_r0 at its foot.
    loading: float
    top: float
    foot: float

    def loaded_mm(self, force: float) -> float:
        return (force - self.start_kn) / self.loading

    def terms(self, peak: float) -> tuple[float, float, float]:
        """A_1, A_2 and A_3."""
        span, back = self.start_kn - peak, self.residual_mm - self.loaded_mm(peak)
        cubic = (span * (1 / self.foot + 1 / self.top) - 2 * back) / span**3
        square = 0.5 * ((1 / self.foot - 1 / self.top) / span - 3 * cubic * span)
        return 1 / self.top, square, cubic

    def given_back_mm(self, peak: float, force: float) -> float:
        """How far the head has come back when the load has fallen from `peak` to `force`."""
        linear, square, cubic = self.terms(peak)
        change = force - peak
        return -change * (linear + change * (square + change * cubic))

    def unloaded_mm(self, peak: float, force: float) -> float:
        return self.loaded_mm(peak) - self.given_back_mm(peak, force)

    def after_set(self, peak: float, lowest: float) -> float:
        """The force left when the wedges have set, or `lowest` if it would be less."""
        if self.given_back_mm(peak, lowest) <= SET_MM:
            return lowest
        return root(lambda force: self.given_back_mm(peak, force) - SET_MM, lowest, peak)

    def only_shortens(self, peak: float, lowest: float) -> bool:
        """Odd coefficients bend the cubic so that the tendon would grow as the load falls."""
        back = [self.given_back_mm(peak, force) for force in np.linspace(peak, lowest, 50)]
        return bool(np.all(np.diff(back) > 0))

    def drawing(self, peak: float, marks: dict[str, float], limit_kn: float) -> Drawing:
        top = (self.loaded_mm(peak), peak)
        forces = map(float, np.linspace(peak, self.start_kn, 41))
        points = {name: (self.unloaded_mm(peak, force), force) for name, force in marks.items()}
        return Drawing(
            title=Text("Loading and unloading", "緊張除荷挙動"),
            x_title=DISPLACEMENT_AXIS,
            y_title=FORCE_AXIS,
            paths=[
                Path(
                    points=[(0, self.start_kn), top], style="second", name=Text("Loading", "緊張")
                ),
                Path(
                    points=[(self.unloaded_mm(peak, force), force) for force in forces],
                    name=Text("Unloading", "除荷"),
                ),
                Path(
                    points=[(0, limit_kn), (top[0], limit_kn)],
                    style="limit",
                    name=Text("Highest jack load P_M", "限界緊張力 P_M"),
                ),
                Path(points=list(points.values()), is_dotted=True),
            ],
            # Below and to the right, where the curve is not.
            labels=[
                Label(at=(x + 0.005 * top[0], y - 0.08 * peak), text=Text(name, name))
                for name, (x, y) in points.items()
            ],
        )


def root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq  # slow to import

    return float(brentq(function, low, high, xtol=1e-10))
