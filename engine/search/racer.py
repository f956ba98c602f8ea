"""One search thread. It races the kernels on each batch, and backs the recent winner."""

import threading
import time
from collections.abc import Sequence
from typing import Protocol

from .branching import BranchSearch
from .clique import CliqueSearch
from .compiled import FINISHED, FIRST, FLOOR, TOO_LARGE, Ints, new_hunt
from .graph import Graph
from .hunts import Batch, Hunts

# Effort is counted in steps of roughly a nanosecond.
_FIRST_SLICE, _LONGEST_SLICE = 100_000, 10_000_000
# This share of the time goes to even races, to learn whether the favourite is still the faster.
_EVEN_SHARE = 0.08
# In any other race, the outsider's share: enough to win where the favourite is hopeless.
_OUTSIDER_SHARE = 0.02
_BATCH_SECONDS = 0.004


class Kernel(Protocol):
    name: str

    def advance(self, hunt: Ints, rung_end: int, effort: int) -> int: ...


def kernels_for(graph: Graph, names: Sequence[str]) -> list[Kernel]:
    kernels: list[Kernel] = [CliqueSearch(graph)] if CliqueSearch.name in names else []
    if BranchSearch.name in names and BranchSearch.suits(graph):
        kernels.append(BranchSearch(graph))
    return kernels


class Racer:
    def __init__(self, hunts: Hunts, graph: Graph, names: Sequence[str]) -> None:
        self._hunts = hunts
        self._graph = graph
        self._kernels = kernels_for(graph, names)
        self._credit = dict.fromkeys(self._kernels, 0.0)
        self._seconds = self._even_seconds = 0.0

    def run(self, turn: threading.Event | None = None) -> None:
        """Hunt until nothing is left or a batch is too large; with `turn`, only while it is set."""
        size = 8
        while (turn is None or turn.wait()) and (batch := self._hunts.take(size)):
            started = time.perf_counter()
            if not self._race(batch):
                return
            quick = time.perf_counter() - started < _BATCH_SECONDS
            size = min(2 * size, 256) if quick else max(1, size // 2)

    def _race(self, batch: Batch) -> bool:
        hunts, graph = self._hunts, self._graph
        favourite = max(self._kernels, key=self._credit.__getitem__, default=None)
        even = self._even_seconds <= _EVEN_SHARE * self._seconds + 0.01
        states = {k: new_hunt(batch.first, batch.last, 0, graph.row_count) for k in self._kernels}
        spent, effort = dict.fromkeys(self._kernels, 0.0), _FIRST_SLICE

        def lead(kernel: Kernel) -> float:
            if even or kernel is favourite:
                return spent[kernel]
            return (spent[kernel] + 1e-4) / _OUTSIDER_SHARE

        while states and not hunts.is_overtaken(batch):
            kernel = min(states, key=lead)
            hunt, started = states[kernel], time.thread_time()
            hunt[FLOOR] = max(hunt[FLOOR], hunts.floor(batch))
            hunt[FIRST] = hunts.first_hopeful(batch, int(hunt[FLOOR]))
            slice_ = effort if even or kernel is favourite else _FIRST_SLICE + effort // 16
            outcome = kernel.advance(hunt, graph.ends[batch.rung], slice_)
            spent[kernel] += time.thread_time() - started + 1e-6
            hunts.share(batch, hunt)
            if outcome == FINISHED:
                self._score(kernel, sum(spent.values()), even, upset=kernel is not favourite)
                hunts.finish(batch, kernel.name, spent[kernel])
                return True
            if outcome == TOO_LARGE:
                del states[kernel]
            effort = min(effort + effort // 3, _LONGEST_SLICE)
        return bool(states) and not hunts.stopped

    def _score(self, winner: Kernel, seconds: float, even: bool, upset: bool) -> None:
        self._seconds += seconds
        self._even_seconds += seconds * even
        if even or upset:
            self._credit = {kernel: 0.9 * credit for kernel, credit in self._credit.items()}
            self._credit[winner] += seconds
