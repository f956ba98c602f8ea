"""A round's prices as a problem in whole numbers. An item whose price is in doubt is a *column*."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

# Pairs of a column and a count.
Entries = Sequence[tuple[int, int]]
# The columns of a package, and its count of each.
Row = tuple[Sequence[int], Sequence[int]]

# Up to this count of one item in a bid, floating point alone finds prices to the cent.
_COUNTS_FOR_FLOATS = 20


class Rows:
    """Packages as compressed sparse rows, which pickle as three blocks of bytes."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.starts, self.columns, self.counts = array("i", [0]), array("i"), array("i")
        for columns, counts in rows:
            self.columns.extend(columns)
            self.counts.extend(counts)
            self.starts.append(len(self.columns))

    def __iter__(self) -> Iterator[Entries]:
        for start, end in pairwise(self.starts):
            yield list(zip(self.columns[start:end], self.counts[start:end], strict=True))


@dataclass(frozen=True)
class Problem:
    winners: Rows
    # For each winning package, what each of its winners' bids leaves for markups.
    budgets: Sequence[Sequence[int]]
    losers: Rows
    # By how much each losing bid exceeds its prices without these markups.
    gaps: Sequence[int]
    # For each column: its highest markup, its last one, and whether it has several units.
    room: Sequence[float]
    last: Sequence[int]
    is_shared: Sequence[bool]

    @property
    def is_slight(self) -> bool:
        """Its fit takes a fraction of the time that a worker needs to start."""
        entries = len(self.winners.columns) + len(self.losers.columns)
        return len(self.room) <= 200 and entries <= 20_000 and not self.has_large_counts

    @property
    def has_large_counts(self) -> bool:
        counts = (max(rows.counts, default=1) for rows in (self.winners, self.losers))
        return any(self.is_shared) and max(counts) > _COUNTS_FOR_FLOATS
