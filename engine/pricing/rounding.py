"""From fitted markups to whole units of money."""

from collections.abc import Sequence
from heapq import heappop, heappush

from .problem import Entries, Problem


def rounded(fitted: Sequence[float], problem: Problem) -> list[int]:
    """Items with several units are rounded down. A bid's other items share what is left of it."""
    room, is_shared = problem.room, problem.is_shared
    noise = min(0.25, max(1e-6, 1e-9 * max(fitted)))
    markups = [
        int(min(most, max(0, markup + noise))) if shared else 0
        for markup, most, shared in zip(fitted, room, is_shared, strict=True)
    ]
    winners = list(zip(problem.winners, map(min, problem.budgets), strict=True))

    def cost(entries: Entries) -> int:
        return sum(count * markups[at] for at, count in entries)

    for entries, budget in winners:
        if (rest := budget - cost(entries)) < 0:
            for at, count in sorted(entries, key=lambda each: -markups[each[0]]):
                cut = min(markups[at], max(0, -(rest // count)))
                markups[at] -= cut
                rest += cut * count
    for entries, budget in winners:
        own = sorted(at for at, _ in entries if not is_shared[at])
        most = [room[at] for at in own]
        whole = int(min(budget - cost(entries), sum(most)))
        shares = largest_remainder([fitted[at] for at in own], whole, most)
        for at, share in zip(own, shares, strict=True):
            markups[at] = share
    return markups


def largest_remainder(shares: Sequence[float], whole: int, most: Sequence[float]) -> list[int]:
    """Whole numbers near `shares` that add up to `whole`. Equal remainders go in order."""
    noise = max(1e-6, whole * 1e-13)
    units = [
        int(min(top, max(0, share + min(noise, 0.25))))
        for share, top in zip(shares, most, strict=True)
    ]
    missing = whole - sum(units)
    sign = 1 if missing > 0 else -1
    claims = [sign * (share - low) for share, low in zip(shares, units, strict=True)]
    # Heaps: every claim, with the units that it was made at; those that are yet to tie with the
    # largest; and the places of those that do.
    every: list[tuple[float, int, int]] = []
    behind: list[tuple[float, int]] = []
    tied: list[int] = []

    def spare(at: int) -> float:
        return most[at] - units[at] if sign > 0 else units[at]

    def enter(at: int) -> None:
        if spare(at) >= 1:
            heappush(every, (-claims[at], at, units[at]))
            heappush(behind, (-claims[at], at))

    for at in range(len(units)):
        enter(at)
    while missing:
        while every[0][2] != units[every[0][1]]:
            heappop(every)
        while behind and behind[0][0] <= every[0][0] + noise:
            heappush(tied, heappop(behind)[1])
        first = heappop(tied)
        step = int(min(max(1, abs(missing) // len(shares)), spare(first)))
        units[first] += sign * step
        missing -= sign * step
        claims[first] -= step
        enter(first)
    return units
