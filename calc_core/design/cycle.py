"""The cycles of a stressing test, and the coefficients that the last shows (KJS ref. 3.2.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, NamedTuple

from calc_core.declaration import CalculationError, quantity
from calc_core.design.friction import INITIAL_FRICTION, LOWER_RATIO, TRANSFER, UPPER_RATIO, Tendon
from calc_core.design.inputs import MOST_KN
from calc_core.record import Record
from calc_core.sheet import Sheet
from calc_core.text import Text

# Own rule: loads within this share of the highest are one step of the programme.
GAUGE_PLAY = 0.02


class Reading(Record):
    load_kn: Annotated[float, quantity(Text("Load", "試験力"), "kN", ge=0, le=MOST_KN)]
    displacement_mm: Annotated[
        float, quantity(Text("Head displacement", "頭部変位"), "mm", ge=-1e4, le=1e4)
    ]


@dataclass(frozen=True)
class Cycle:
    """`loading` ends with the peak, and `unloading` starts after it."""

    loading: Sequence[Reading]
    unloading: Sequence[Reading]

    @property
    def peak(self) -> Reading:
        return self.loading[-1]

    @property
    def foot_kn(self) -> float:
        """The higher of the loads at which it starts and ends."""
        return max(self.loading[0].load_kn, (self.unloading or self.loading)[-1].load_kn)

    def line_start(self, share: float) -> Reading:
        """stp.b: the first step that reaches this share of the peak, clear of slack."""
        least = (share - GAUGE_PLAY) * self.peak.load_kn
        return next((each for each in self.loading[:-1] if each.load_kn >= least), self.loading[-2])


def all_cycles(readings: Sequence[Reading]) -> list[Cycle]:
    """A cycle starts wherever the load turns to rise, and ends where the next starts."""
    steps = _steps(readings)
    rises = [after.load_kn > before.load_kn for before, after in pairwise(steps)]
    if not any(rises):
        raise CalculationError(
            ("readings", Text("The load never rises", "試験力が増加していません"))
        )
    turns = list(enumerate(pairwise([False, *rises, False])))
    starts = [index for index, (rose, rises_next) in turns if rises_next and not rose]
    peaks = [index for index, (rose, rises_next) in turns if rose and not rises_next]
    ends = [*starts[1:], len(steps) - 1]
    return [
        Cycle(steps[start : peak + 1], steps[peak + 1 : end + 1])
        for start, peak, end in zip(starts, peaks, ends, strict=True)
    ]


def last_cycle(readings: Sequence[Reading]) -> Cycle:
    return all_cycles(readings)[-1]


def run_on_mm(readings: Sequence[Reading]) -> float:
    """The furthest that the head moved out while the load fell, in any cycle.

    Jacking on after a slip looks like a new cycle, so the last one alone would hide it.
    """
    steps = _steps(readings)
    peak, furthest = steps[0], 0.0
    for before, after in pairwise(steps):
        if after.load_kn > before.load_kn:
            peak = after
        furthest = max(furthest, after.displacement_mm - peak.displacement_mm)
    return furthest


def _steps(readings: Sequence[Reading]) -> list[Reading]:
    """Of the readings at a held load, the last."""
    play = GAUGE_PLAY * max(each.load_kn for each in readings)
    steps, held = [readings[0]], readings[0].load_kn
    for reading in readings[1:]:
        if abs(reading.load_kn - held) <= play:
            steps[-1] = reading
        else:
            steps.append(reading)
            held = reading.load_kn
    return steps


class Coefficients(NamedTuple):
    kappa_f: float | None = None
    s_r1: float | None = None
    s_r0: float | None = None
    kappa_0: float | None = None


def show_coefficients(
    cycle: Cycle, tendon: Tendon, measured: float, yield_kn: float, sheet: Sheet
) -> Coefficients:
    """`measured` is the stiffness of the loading line, which the sheet knows as K_m."""
    transfer = tendon.transfer(measured)
    if transfer is None:
        return Coefficients()
    equation = (
        "κ_f = (−{L_fp} + √({L_fp}² − 4 × {L_fA0} × ({L_fp} − 2 × {AE} / {K_m}))) / (2 × {L_fA0})"
    )
    sheet.step(_measured(TRANSFER), equation, transfer, "", "KJS ref. eq. 3.2.3")
    peak, falling = cycle.peak, cycle.unloading
    high = [each for each in falling if each.load_kn >= (0.4 - GAUGE_PLAY) * peak.load_kn]
    below = [each for each in high if each.load_kn <= (0.9 + GAUGE_PLAY) * peak.load_kn]
    if not below or falling[-1].load_kn > 0.25 * peak.load_kn:
        message = Text(
            "Record the unloading steps down to the initial force to get S_r1, S_r0 and κ_0.",
            "S_r1・S_r0・κ_0を求めるには、初期試験力までの除荷ステップを記録してください。",
        )
        sheet.warn("readings", message)
        return Coefficients(transfer)
    end = falling[-1]
    upper = _ratio(UPPER_RATIO, "S_r1", (peak, below[0]), tendon, "KJS ref. eq. 3.2.7", sheet)
    lower = _ratio(LOWER_RATIO, "S_r0", (high[-1], end), tendon, "KJS ref. eq. 3.2.8", sheet)
    # The loading line at the load where the unloading ended.
    loaded = peak.displacement_mm - (peak.load_kn - end.load_kn) / measured
    sheet.given(P_0r=end.load_kn, δ_0r=end.displacement_mm, δ_0=loaded, T_ys=yield_kn)
    friction = sheet.step(
        _measured(INITIAL_FRICTION),
        "κ_0 = 2 × ({P_0r} + 2 × ({δ_0r} − {δ_0}) × {AE} / ({L_fp} + {κ_f} × {L_fA0})) / {T_ys}",
        2
        * (end.load_kn + 2 * (end.displacement_mm - loaded) / tendon.held_back(transfer))
        / yield_kn,
        "",
        "KJS ref. eq. 3.2.9",
    )
    if not 0.20 <= friction <= 0.45:
        message = Text("κ_0 is usually 0.20 to 0.45.", "κ_0の標準的な範囲は0.20～0.45です。")
        sheet.warn("kappa_0", message)
    return Coefficients(transfer, upper, lower, friction)


def _measured(label: Text) -> Text:
    return Text(f"{label.en}, measured", f"{label.ja}（実測）")


def _ratio(
    label: Text,
    symbol: str,
    between: tuple[Reading, Reading],
    tendon: Tendon,
    clause: str,
    sheet: Sheet,
) -> float | None:
    high, low = between
    fall, back = high.load_kn - low.load_kn, high.displacement_mm - low.displacement_mm
    if back <= 0:
        message = Text(
            "The head did not come back as the load fell, so {symbol} is unknown.",
            "除荷しても頭部変位が戻っていないため、{symbol}は求まりません。",
        )
        sheet.warn(symbol.lower(), message.format(symbol=symbol))
        return None
    sheet.given(ΔP=fall, Δδ=back)
    equation = f"{symbol} = {{ΔP}} / {{Δδ}} / {{K_e}}"
    return sheet.step(_measured(label), equation, fall / back / tendon.elastic, "", clause)
