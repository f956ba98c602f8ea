"""Which robot sits where in a simulation."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...rules import InputError
from .catalogue import check_robot

EVERY_SEAT = "all"


@dataclass(frozen=True)
class Placement:
    robot: str
    # A seat's name, EVERY_SEAT, or None for a seat that moves on with each seed.
    seat: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Placement":
        seat, _, robot = text.rpartition("=")
        return cls(check_robot(robot, "--robot"), seat.strip() or None)


def seats_of(
    placements: Sequence[Placement], seats: Sequence[str], seed: int, where: str = "--robot"
) -> list[list[str]]:
    """The seats of each placement. Named seats go first, and EVERY_SEAT takes those left."""
    known = {seat.casefold(): seat for seat in seats} | {seat: seat for seat in seats}
    free = [seats[(seed + step) % len(seats)] for step in range(len(seats))]
    given: list[list[str]] = [[] for _ in placements]
    turns = sorted(enumerate(placements), key=lambda e: {None: 1, EVERY_SEAT: 2}.get(e[1].seat, 0))
    for at, placement in turns:
        if placement.seat is None or placement.seat == EVERY_SEAT:
            given[at] = free[: 1 if placement.seat is None else None]
        elif not (named := known.get(placement.seat) or known.get(placement.seat.casefold())):
            choices = ", ".join([*seats, EVERY_SEAT])
            raise InputError(f"{where}: there is no seat {placement.seat!r}; choose from {choices}")
        elif named in free:
            given[at] = [named]
        if not given[at]:
            raise InputError(
                f"{where}: no seat is left for {placement.robot}; each takes one robot"
            )
        free = [seat for seat in free if seat not in given[at]]
    return given
