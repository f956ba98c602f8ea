"""How to measure: the memory of a process with its children, and times that are short."""

import contextlib
import threading

import psutil


def repeats_for(seconds: float) -> int:
    """How many more runs a median needs. A short one is easily disturbed."""
    return 4 if seconds < 0.5 else 0


class PeakMemory:
    def __init__(self, pid: int) -> None:
        self.megabytes = 0.0
        self._process = psutil.Process(pid)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._watch)

    def __enter__(self) -> "PeakMemory":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.join()

    def _watch(self) -> None:
        while not self._stop.wait(0.1):
            with contextlib.suppress(psutil.Error):
                family = [self._process, *self._process.children(recursive=True)]
                resident = sum(process.memory_info().rss for process in family)
                self.megabytes = max(self.megabytes, resident / 1e6)
