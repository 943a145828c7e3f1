"""A stressing test's load programme, and whether the readings follow it (KJS 5.10.2(5))."""

from collections.abc import Mapping, Sequence

from calc_core.design.cycle import GAUGE_PLAY, Cycle, Reading, all_cycles
from calc_core.limits import exceeds
from calc_core.sheet import Sheet
from calc_core.text import Text

CLAUSE = "KJS 5.10.2(5)"
STEPS = (0.4, 0.6, 0.8, 0.9, 1.0)
LEAST_STEPS = 5

_CYCLES = Text("At least 5 growing cycles", "漸増サイクル数 5以上")
_FOOT = Text("The last cycle starts and ends at T_0", "最終サイクルの始点・終点の試験力")
_STEPS_UP = Text("Last cycle: at least 5 steps up", "最終サイクルの緊張ステップ数 5以上")
_STEPS_DOWN = Text("Last cycle: at least 5 steps down", "最終サイクルの除荷ステップ数 5以上")


def planned_cycles(kind: str, start_kn: float, steps_kn: list[float]) -> dict[str, list[float]]:
    counts = range(1, len(steps_kn) + 1) if kind == "suitability" else [len(steps_kn)]
    rises = [[start_kn, *steps_kn[:count]] for count in counts]
    return {f"cycle_{n}": rise + rise[-2::-1] for n, rise in enumerate(rises, 1)}


def planned_loads(cycles: Mapping[str, Sequence[float]]) -> list[float]:
    """One load for each reading: a cycle starts with the reading that ends the one before."""
    first, *others = cycles.values()
    return [*first, *(load for cycle in others for load in cycle[1:])]


def check_suitability_programme(
    readings: Sequence[Reading], creep_mm_min: float | None, yield_kn: float, sheet: Sheet
) -> bool:
    """Whether the record has all that a suitability test needs."""
    cycles = all_cycles(readings)
    last = cycles[-1]
    play = GAUGE_PLAY * last.peak.load_kn
    # T_0 lies between 0.10 T_p and 0.10 T_ys.
    initial_kn = 0.1 * yield_kn + play
    peaks = [
        cycle.peak.load_kn
        for cycle in cycles[:-1]
        if not exceeds(cycle.foot_kn, initial_kn) and exceeds(cycle.peak.load_kn, initial_kn)
    ]
    holds = [
        sheet.check(
            _CYCLES, LEAST_STEPS, _rising_run([*peaks, last.peak.load_kn], play), "", CLAUSE
        ),
        sheet.check(_FOOT, last.foot_kn, initial_kn, "kN", CLAUSE),
        sheet.check(_STEPS_UP, LEAST_STEPS, len(last.loading) - 1, "", CLAUSE),
        sheet.check(_STEPS_DOWN, LEAST_STEPS, len(last.unloading), "", CLAUSE),
        creep_mm_min is not None,
    ]
    if not all(holds):
        message = Text(
            "A suitability test needs 5 or more growing cycles, each from T_0 and back, the last "
            "in 5 or more steps, and the movement at the end of the hold. Enter them all.",
            "適性試験には、T_0から載荷してT_0まで除荷する5サイクル以上の漸増載荷（最終サイクルは"
            "5ステップ以上）と、保持終了時の変位速度が必要です。すべて入力してください。",
        )
        sheet.warn("readings", message)
    return all(holds)


def warn_of_few_steps(cycle: Cycle, sheet: Sheet) -> None:
    """For an acceptance test, whose method may be amended (KJS 5.10.3(2))."""
    if len(cycle.loading) - 1 < LEAST_STEPS:
        message = Text(
            "The load rose in fewer than 5 steps, so a bend in the line may be hidden.",
            "緊張ステップ数が5未満のため、変位挙動の非線形を見落とすおそれがあります。",
        )
        sheet.warn("readings", message)


def _rising_run(peaks: Sequence[float], play: float) -> int:
    """The most peaks that rise in turn up to the last. Pre-tensioning and repeats do not count."""
    runs: list[tuple[float, int]] = []
    for peak in peaks:
        before = max((run for lower, run in runs if exceeds(peak - lower, play)), default=0)
        runs.append((peak, before + 1))
    return runs[-1][1]
