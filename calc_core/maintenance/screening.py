"""Screens a jack's readings before their lines are read: for nonsense, faulty readings and slip."""

from collections.abc import Sequence

import numpy as np

from calc_core.declaration import CalculationError
from calc_core.maintenance import curve_doubts, jack_record, slip
from calc_core.maintenance.arrays import Values
from calc_core.maintenance.misreadings import Version, likely_versions
from calc_core.text import Text

FEWEST_LOADS = 4
# A reading is taken for mistyped only if the others then fit this well.
_MENDED_MISFIT = 2


class Screening:
    """The readings that still count, and what there is to say about them."""

    def __init__(
        self, loads: Sequence[float], displacements: Sequence[float], stiffness: float | None
    ) -> None:
        self.loads, self.moves = _checked(loads, displacements)
        self.numbers = np.arange(1, len(loads) + 1)
        self.stiffness = stiffness
        self.mark_mm = jack_record.reading_mark(self.moves)
        self.doubts: list[Text] = []
        self.open_doubts: list[Text] = []

    def intact_versions(self) -> list[Version]:
        """The likely versions of the loading branch, best first; none if the anchor slipped."""
        self._leave_out_stray_loads()
        run_on = self._run_on()
        if run_on == "clear":
            return []
        loads, moves = _branch(self.loads, self.moves)
        versions = likely_versions(loads, moves, self.stiffness, self.mark_mm)
        best = versions[0]
        # A pull-out is no two lines either, and must not be put right as a faulty reading.
        drops_last = best.fault == "mistyped" and best.at == len(loads) - 1
        fits = best.fault and not drops_last and best.knee.misfit < _MENDED_MISFIT
        branch = (best.loads, best.moves) if fits or best.fault == "zeroed" else (loads, moves)
        softening = slip.softening(*branch, self.stiffness, self.mark_mm)
        is_seconded = run_on == "possible" and (softening == "possible" or drops_last)
        if softening == "clear" or is_seconded:
            return []
        if softening == "possible":
            self._doubt(curve_doubts.SOFTENS)
        # An odd first reading is as likely to be slack.
        if best.fault and best.at > 0 and not (drops_last and softening == "possible"):
            self._name_fault(best, loads[best.at], moves[best.at])
        return versions

    def _leave_out_stray_loads(self) -> None:
        if stray := jack_record.stray_loads(self.loads, self.moves, self.mark_mm):
            is_furthest = self.moves[stray].max() > np.delete(self.moves, stray).max() + 1
            self._doubt(curve_doubts.MISTYPED, stray, is_open=len(stray) > 1 or is_furthest)
            self._leave_out(stray)

    def _run_on(self) -> slip.Sign:
        share = slip.run_on(self.loads, self.moves, self.stiffness, self.mark_mm)
        if share <= 1:
            if share > 0.5:
                self._doubt(curve_doubts.CREEP)
            return "none"
        if not slip.may_be_mistyped(self.loads, self.moves, self.stiffness, self.mark_mm):
            return "clear"
        furthest = [int(self.moves.argmax())]
        self._doubt(curve_doubts.SLIP_OR_TYPO, furthest)
        self._leave_out(furthest)
        return "possible"

    def _name_fault(self, best: Version, load: float, move: float) -> None:
        at = [int(np.hypot(self.loads - load, self.moves - move).argmin())]
        # Near the end, too few readings follow to show that the anchor still held.
        following = int(np.sum(best.loads > load))
        if best.fault == "zeroed":
            self._doubt(curve_doubts.ZEROED, at, is_open=following < 2)
            return
        knee = best.knee
        expected_mm = knee.displacement_mm + knee.second_compliance * (load - knee.force_kn)
        if following == 0 and move > expected_mm:
            self._doubt(curve_doubts.SLIP_OR_TYPO, at)
        else:
            self._doubt(curve_doubts.MISTYPED, at, is_open=following == 1)
        self._leave_out(at)

    def _doubt(self, doubt: Text, at: Sequence[int] = (), is_open: bool = True) -> None:
        doubt = doubt.format(numbers=", ".join(str(self.numbers[each]) for each in at))
        self.doubts.append(doubt)
        if is_open:
            self.open_doubts.append(doubt)

    def _leave_out(self, at: Sequence[int]) -> None:
        self.loads, self.moves = np.delete(self.loads, at), np.delete(self.moves, at)
        self.numbers = np.delete(self.numbers, at)


def _refused(en: str, ja: str) -> CalculationError:
    return CalculationError(("readings", Text(en, ja)))


def _too_few() -> CalculationError:
    return _refused(
        f"Give readings at {FEWEST_LOADS} or more rising loads, in the order taken",
        f"載荷過程の測定値を測定順に{FEWEST_LOADS}段階以上入力してください",
    )


def _checked(loads: Sequence[float], displacements: Sequence[float]) -> tuple[Values, Values]:
    forces, moves = np.array(loads, dtype=float), np.array(displacements, dtype=float)
    if len(forces) != len(moves) or not np.all(np.abs([forces, moves]) <= 1e6):
        raise _refused(
            "Each reading needs a load and a displacement, both within a million",
            "各測定値に荷重と変位（100万以内）が必要です",
        )
    if len(forces) < FEWEST_LOADS or forces.max() < 1e-3:
        raise _too_few()
    # A load cell's zero may read a little under 0.
    if forces.min() < -0.02 * forces.max():
        raise _refused("A load cannot be negative", "荷重に負の値は使えません")
    return forces, moves


def _branch(forces: Values, moves: Values) -> tuple[Values, Values]:
    forces, moves = jack_record.loading_branch(forces, moves)
    if len(forces) < FEWEST_LOADS:
        raise _too_few()
    runs = np.diff(moves)
    # All but the one step at which a gauge may have been zeroed.
    if runs.sum() - runs.min() <= 0 or np.median(runs) < 0 > runs.sum():
        raise _refused(
            "The displacement does not grow with the load. Check the gauge and its sign",
            "荷重が増えても変位が増えていません。変位計と符号を確認してください",
        )
    return forces, moves
