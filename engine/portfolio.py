"""Which methods work on a job. Each runs in its own thread, and they share only the board."""

import math
import sys
import threading
from collections.abc import Callable
from functools import cache, partial

from .board import Board
from .climb import Climber
from .jobs import AUTO, SEARCHES, Job
from .ladder import SAMPLE
from .pool import core_count

Method = Callable[[], None]

_MOST_SEARCHERS = 16


def methods_for(board: Board, job: Job) -> list[Method]:
    if job.solver not in (AUTO, *SEARCHES):
        return [Climber(board, job, job.solver).run]
    if board.ladder.caps:
        return _programs_alone(board, job)
    # A small ladder does not wait for the searches to load; see `clear_task`.
    if job.solver == AUTO and f"{__package__}.search.racer" not in sys.modules:
        return [Climber(board, job, "highs").run]
    return _with_searches(board, job)


def _programs_alone(board: Board, job: Job) -> list[Method]:
    """For what the searches do not take. One core climbs, while another tries the top outright."""
    climber = Climber(board, job, "highs")
    is_in_doubt = job.seconds < math.inf and board.ladder.top and not job.every_level
    if not is_in_doubt or job.best_found or core_count() == 1:
        return [climber.run]
    return [partial(climber.run, leaps=False), Climber(board, job, "highs").leap]


def _with_searches(board: Board, job: Job) -> list[Method]:
    from .search.graph import Graph, build_graph, stages
    from .search.hunts import Hunts
    from .search.racer import Racer
    from .search.tabu import wander

    @cache
    def stage(rungs: int) -> tuple[Hunts, Graph] | None:
        graph = build_graph(board.ladder, rungs)
        return graph and (Hunts(board, graph), graph)

    sizes, building = stages(board.ladder), threading.Lock()
    first = stage(sizes[0])
    if first is None:
        return _programs_alone(board, job) if job.solver == AUTO else []
    if not board.ladder.ends[0]:
        board.limit(0, 0, SEARCHES[0] if job.solver == AUTO else job.solver)
        board.advance(0)
    cores = min(core_count(), _MOST_SEARCHERS)

    def search(turn: threading.Event | None = None) -> None:
        for rungs in sizes:
            with building:
                shared = None if board.stopped else stage(rungs)
            if shared is None:
                return
            Racer(*shared, SEARCHES if job.solver == AUTO else [job.solver]).run(turn)

    methods: list[Method] = [search] * max(1, cores - 1)
    if job.best_found and (whole := stage(sizes[-1])):
        methods.append(partial(wander, board, whole[1]))
    if job.solver != AUTO:
        return [*methods, search]
    # The last core goes to the integer program, and to one more search whenever that rests.
    resting = threading.Event()
    climber = Climber(board, job, "highs", resting)
    return [*methods, climber.run, *([partial(search, resting)] if cores > 1 else [])]


def load_searches() -> None:
    """Compile the kernels, or read them from numba's cache."""
    if f"{__package__}.search.racer" in sys.modules:
        return
    from .search.graph import build_graph
    from .search.hunts import Hunts
    from .search.racer import Racer
    from .search.tabu import walk

    graph = build_graph(SAMPLE)
    assert graph is not None
    for name in SEARCHES:
        Racer(Hunts(Board(SAMPLE), graph), graph, [name]).run()
    walk(graph.amounts, graph.conflicts, 0)
