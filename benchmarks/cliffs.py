"""Whether a table that can be finished still is, under a short deadline or on a busy machine.

python benchmarks/cliffs.py [TABLE ...] [--runs 5]

Each table is timed under a deadline of 10 s. If it finishes in t seconds (the median), it is
cleared again under a deadline of 3t, or 0.3 s, and then in 10 s beside four busy processes.
"""

import argparse
import contextlib
import subprocess
import sys
import tempfile
from collections.abc import Generator
from pathlib import Path
from statistics import median

from bidladder.engine import clear
from bidladder.files import read_bids
from bidladder.rules import Result

from generators import write_ladders

DEADLINE = 10
BUSY_PROCESSES = 4


@contextlib.contextmanager
def busy_machine(seconds: float) -> Generator[None]:
    """The processes stop by themselves, should this one be killed."""
    loop = f"import time\nend = time.time() + {seconds}\nwhile time.time() < end: pass"
    processes = [subprocess.Popen([sys.executable, "-c", loop]) for _ in range(BUSY_PROCESSES)]
    try:
        yield
    finally:
        for process in processes:
            process.kill()
            process.wait()


def summary(results: list[Result]) -> str:
    finished = sum(result.complete for result in results)
    return f"{finished} of {len(results)}, at most {max(r.seconds for r in results):.2f} s"


def measure(table: Path, runs: int, solver: str) -> None:
    bids = read_bids(table)
    first = clear(bids, deadline=DEADLINE, solver=solver)
    if not first.complete:
        print(f"{table.stem:12}does not finish in {DEADLINE} s")
        return

    def repeated(deadline: float) -> list[Result]:
        results = [clear(bids, deadline=deadline, solver=solver) for _ in range(runs)]
        if any(each.complete and each.winners != first.winners for each in results):
            sys.exit(f"the winners of {table} depend on the deadline")
        return results

    seconds = median(result.seconds for result in repeated(DEADLINE))
    deadline = max(0.3, 3 * seconds)
    short = repeated(deadline)
    with busy_machine(runs * (DEADLINE + 10)):
        busy = repeated(DEADLINE)
    print(
        f"{table.stem:12}{seconds:5.2f} s; under {deadline:.2f} s: {summary(short)};"
        f" busy: {summary(busy)}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--solver", default="auto")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if not options.tables:
            write_ladders(Path(scratch), seed=0)
        for table in options.tables or sorted(Path(scratch).glob("*.csv")):
            measure(table, options.runs, options.solver)


if __name__ == "__main__":
    main()
