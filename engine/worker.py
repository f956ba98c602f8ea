"""The solver process. It reads pickled jobs on standard input and answers on standard output.

Solvers overrun their own time limits, so only a process that can be killed holds a deadline.
"""

import os
import pickle
import pkgutil
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import BinaryIO

from . import solvers
from .board import Board
from .climb import Climber
from .jobs import Call, Failed, Job, Ready, Returned
from .ladder import Ladder

Send = Callable[[object], None]
Method = Callable[[], None]


def methods_for(board: Board, job: Job) -> list[Method]:
    """Everything that works on a job, each in its own thread, sharing only the board."""
    return [Climber(board, job.solver, job.seconds).run]


def run_job(job: Job, send: Send) -> None:
    board = Board(job.ladder, job.every_level)
    failures: list[str] = []

    def guarded(method: Method) -> None:
        try:
            method()
        except Exception as error:
            failures.append(str(error) or type(error).__name__)
            board.stop()

    threads = [threading.Thread(target=guarded, args=(m,)) for m in methods_for(board, job)]
    for thread in threads:
        thread.start()
    reached = -1
    while reached < job.ladder.top:
        with board.changed:
            while (completion := board.completion(reached)) is None and not board.stopped:
                board.changed.wait()
        if completion is None or failures:
            send(Failed(failures[0]))
            break
        send(completion)
        reached = completion.rung
    board.stop()
    for thread in threads:
        thread.join()


def _call(call: Call) -> Returned | Failed:
    try:
        return Returned(pkgutil.resolve_name(call.function)(*call.arguments))
    except Exception as error:
        return Failed(str(error) or type(error).__name__)


def _read_jobs(source: BinaryIO, jobs: queue.SimpleQueue[Job | Call]) -> None:
    try:
        while True:
            jobs.put(pickle.load(source))
    finally:
        # The parent is gone, however it ended. Leave at once, even in the middle of a solve.
        os._exit(0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Solvers print to standard output, so the channel moves to a descriptor of its own.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    def send(message: object) -> None:
        try:
            pickle.dump(message, channel)
            channel.flush()
        except OSError:
            os._exit(0)

    jobs: queue.SimpleQueue[Job | Call] = queue.SimpleQueue()
    threading.Thread(target=_read_jobs, args=(sys.stdin.buffer, jobs), daemon=True).start()
    # The first solve loads modules lazily, and must not do so against a deadline.
    run_job(Job(Ladder([2, 3], [1, 2], [(0,), (0, 1)], 2, [1, 2]), "highs"), lambda _: None)
    while True:
        send(Ready(solvers.installed()))
        job = jobs.get()
        if isinstance(job, Job):
            run_job(job, send)
        else:
            send(_call(job))


if __name__ == "__main__":
    main()
