"""How long a method's attempts take, as a power of the number of bids."""

import math
from collections.abc import Iterable
from typing import NamedTuple

_LEAST_POWER, _MOST_POWER = 5.0, 14.0
# Times are noisy, so the power is taken between two that differ this many times.
_WELL_APART = 8


class Effort(NamedTuple):
    bids: int
    seconds: float


class Pace:
    def __init__(self, overhead: float) -> None:
        self._overhead = overhead
        self._finished: list[Effort] = []
        self._power = _LEAST_POWER

    @property
    def last_seconds(self) -> float:
        return max(self._overhead, self._finished[-1].seconds if self._finished else 0)

    def note_finished(self, effort: Effort) -> None:
        smaller = (each for each in reversed(self._finished) if 0 < each.bids < effort.bids)
        if before := next((e for e in smaller if e.seconds * _WELL_APART < effort.seconds), None):
            power = math.log(effort.seconds / before.seconds, effort.bids / before.bids)
            self._power = min(max(power, _LEAST_POWER), _MOST_POWER)
        self._finished.append(effort)

    def forecast(self, bids: int, unfinished: Iterable[Effort]) -> float:
        """From nothing. An attempt that has not finished is taken to be half done at most."""
        wholes = [self._scaled(each, bids) for each in self._finished[-1:]]
        halves = [2 * self._scaled(each, bids) for each in unfinished]
        return max([self._overhead, *wholes, *halves])

    def _scaled(self, effort: Effort, bids: int) -> float:
        """Overhead does not grow as a search does."""
        ratio = max(bids, 1) / max(effort.bids, 1)
        fixed = min(effort.seconds / 2, self._overhead)
        return fixed * min(ratio, 1) + (effort.seconds - fixed) * ratio**self._power
