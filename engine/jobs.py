"""The messages between a clearing and its worker process."""

from dataclasses import dataclass

from .ladder import Ladder


@dataclass(frozen=True)
class Job:
    """Climb this ladder. The worker answers with a `Completion` each time it gets higher."""

    ladder: Ladder
    solver: str
    every_level: bool = False


@dataclass(frozen=True)
class Ready:
    """The worker is warm and idle. It says so at the start and after each job."""

    solvers: list[str]


@dataclass(frozen=True)
class Failed:
    reason: str


class ClearingError(RuntimeError):
    """No result could be proven, so none is given."""
