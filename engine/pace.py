"""How long a method's attempts take, as a power of the number of bids."""

import math
from collections.abc import Iterable
from typing import NamedTuple

_USUAL_POWER, _LEAST_POWER, _MOST_POWER = 4.0, 3.0, 14.0
# Times are noisy, so the power is taken between two that differ this many times.
_WELL_APART = 8
# An attempt that another method overtook counts this many times over, for up to two in a row.
_DEFEAT = 2


class Effort(NamedTuple):
    bids: int
    seconds: float


class Pace:
    def __init__(self, overhead: float) -> None:
        self._overhead = overhead
        self._finished: list[Effort] = []
        self._lost: list[Effort] = []
        self._defeats = 0
        self._power = _USUAL_POWER

    @property
    def latest(self) -> Effort | None:
        return self._finished[-1] if self._finished else None

    def note_finished(self, effort: Effort) -> None:
        smaller = (each for each in reversed(self._finished) if 0 < each.bids < effort.bids)
        if before := next((e for e in smaller if e.seconds * _WELL_APART < effort.seconds), None):
            power = math.log(effort.seconds / before.seconds, effort.bids / before.bids)
            self._power = min(max(power, _LEAST_POWER), _MOST_POWER)
        self._finished.append(effort)
        self._lost, self._defeats = [], 0

    def note_overtaken(self, effort: Effort) -> None:
        self._defeats = min(self._defeats + 1, 2)
        efforts = [*self._lost, effort._replace(seconds=effort.seconds * _DEFEAT**self._defeats)]
        self._lost = [max(efforts, key=lambda each: self._scaled(each, effort.bids))]

    def forecast(self, bids: int, unfinished: Iterable[Effort]) -> float:
        """From nothing. An attempt that has not finished is taken to be half done at most."""
        halves = [2 * self._scaled(each, bids) for each in (*self._lost, *unfinished)]
        return max(self._overhead, self._scaled(self.latest, bids) if self.latest else 0, *halves)

    def _scaled(self, effort: Effort, bids: int) -> float:
        """Overhead does not grow as a search does."""
        ratio = max(bids, 1) / max(effort.bids, 1)
        fixed = min(effort.seconds, self._overhead)
        return fixed * min(ratio, 1) + (effort.seconds - fixed) * ratio**self._power
