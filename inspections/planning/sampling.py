"""Chooses the anchors of a soundness survey. The order of choice is this project's own rule."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

Place = tuple[int, int]

# Anchors without a place are sampled in the order of their numbers, as one row off the face.
_ROW_OF_THE_UNPLACED = -10_000


class Candidate(NamedTuple):
    place: Place | None
    flagged: bool = False
    measured: bool = False
    has_back: bool = False
    # Flagged for more than a finding to watch: it and its neighbours go under the jack.
    suspect: bool = False
    back_ordered: bool = False


class Quotas(NamedTuple):
    head: int
    back: int
    force: int


class Pick(NamedTuple):
    ground: str
    back: bool
    force: bool


def share_of(total: int, percent: float) -> int:
    """Rounded up, though 7% of 100 is 7.000000000000001 in binary."""
    return math.ceil(round(total * percent / 100, 9))


def choose(
    candidates: Sequence[Candidate], quotas: Quotas, unfit_for_jack: Iterable[int] = ()
) -> dict[int, Pick]:
    """Picks by the candidate's index. A quota is a minimum: it never drops a required anchor.

    Those at the indexes `unfit_for_jack` are neither tested nor released.
    """
    everyone = range(len(candidates))
    flagged = {index for index in everyone if candidates[index].flagged}
    suspect = {index for index in flagged if candidates[index].suspect}
    measured = {index for index in everyone if candidates[index].measured}
    grounds = (
        dict.fromkeys(measured, "measured")
        | dict.fromkeys(_neighbours(candidates, flagged), "neighbour")
        | dict.fromkeys(flagged, "flagged")
    )
    face = _Face(candidates)
    fit = set(everyone).difference(unfit_for_jack)
    force = face.top_up(
        fit & {*measured, *suspect, *_neighbours(candidates, suspect)}, fit, quotas.force
    )
    sealed = {index for index in fit if candidates[index].has_back}
    back = {index for index in sealed if candidates[index].back_ordered}
    # It releases the anchor, so only the share is made up, where trouble is likeliest.
    for likeliest in (suspect, flagged, force | set(grounds), sealed):
        back = face.top_up(back, sealed & likeliest, quotas.back)
    head = face.top_up(force | back | set(grounds), everyone, quotas.head)
    return {
        index: Pick(grounds.get(index, "sample"), index in back, index in force)
        for index in sorted(head)
    }


def _neighbours(candidates: Sequence[Candidate], flagged: Iterable[int]) -> Iterator[int]:
    at: dict[Place, list[int]] = {}
    for index, candidate in enumerate(candidates):
        if candidate.place:
            at.setdefault(candidate.place, []).append(index)
    for index in flagged:
        if place := candidates[index].place:
            yield from _around(place, at)


def _around(place: Place, at: Mapping[Place, list[int]]) -> Iterator[int]:
    """Left, right, above and below. A staggered face has gaps there, so look just beyond."""
    row, column = place
    yield from at[place]
    for step in (-1, 1):
        yield from at.get((row, column + step)) or at.get((row, column + 2 * step), [])
        yield from at.get((row + step, column)) or (
            at.get((row + step, column - 1), []) + at.get((row + step, column + 1), [])
        )


class _Face:
    def __init__(self, candidates: Sequence[Candidate]) -> None:
        places = [
            each.place or (_ROW_OF_THE_UNPLACED, -index - 1)
            for index, each in enumerate(candidates)
        ]
        self._heights = np.array([row for row, _column in places])
        _, self._rows = np.unique(self._heights, return_inverse=True)
        _, self._columns = np.unique([column for _row, column in places], return_inverse=True)

    def top_up(self, taken: set[int], allowed: Iterable[int], quota: int) -> set[int]:
        """Each pick is from the least covered row, then column, then farthest from the rest."""
        taken = set(taken)
        free = np.array(sorted(set(allowed) - taken), dtype=int)
        if len(taken) >= quota or not free.size:
            return taken
        row_sizes = np.bincount(self._rows)
        in_row, in_column = np.zeros_like(row_sizes), np.zeros(self._columns.max() + 1)
        # Each end acts as a mirror, or the farthest anchor would always be an outermost one.
        room = 2.0 * np.minimum(self._columns, self._columns.max() - self._columns) + 1

        def take(index: int) -> None:
            in_row[self._rows[index]] += 1
            in_column[self._columns[index]] += 1
            apart = self._heights - self._heights[index], self._columns - self._columns[index]
            np.minimum(room, np.hypot(*apart), out=room)

        for index in taken:
            take(index)
        while len(taken) < quota and free.size:
            best = free
            for cost in ((in_row / row_sizes)[self._rows], in_column[self._columns], -room):
                best = best[cost[best] == cost[best].min()]
            taken.add(int(best[0]))
            take(best[0])
            free = free[free != best[0]]
        return taken
