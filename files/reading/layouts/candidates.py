"""A sheet that may hold bids, and what a trial reading makes of it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import PurePath

from ..cells.amounts import is_number, rough_value
from ..cells.text import folded, plain
from ..cells.words import HOLDS_TOTAL
from ..findings import Choice, Findings, Unsettled, choice, quoted
from ..grid import Grid
from ..source import Source
from ..table import Table, place_of
from .detection import lay_out
from .headers import Kind
from .rows import PLAIN_LIST

_ASIDE_WORDS = (
    r"summary|totals?|results?|awards?|winners?|evaluation|comparison|analysis|ranking|overview"
    r"|reserves?|estimates?|budget|deposits?|contacts?|instructions?|cover|notes?|catalogue"
    r"|lots|items|tracts|bidders|list|sale|limits?|ceilings?|preferences?"
)
_FILLERS = r"bids?|tender|lot|item|of|for|sheet|page|prices?|\d++"
# "Bid summary" is one, and "Award Homes" is not.
ASIDE = re.compile(rf"(?=.*\b({_ASIDE_WORDS})\b)(({_ASIDE_WORDS}|{_FILLERS})( |$))+")


@dataclass(eq=False)
class Candidate:
    source: Source
    grid: Grid
    # What `skip` and `keep` call it.
    key: str
    table: Table | None = None
    puzzle: Unsettled | None = None
    # The bidder, lots and amount of each bid, roughly.
    bids: set[tuple[str, str, Decimal]] = field(default_factory=set)

    @property
    def title(self) -> str:
        return self.grid.sheet or PurePath(self.source.name).stem

    @property
    def is_aside(self) -> bool:
        return bool(ASIDE.fullmatch(plain(self.grid.sheet or "")))

    @property
    def is_table(self) -> bool:
        return self.table is not None and self.table.layout != PLAIN_LIST

    @property
    def is_tab(self) -> bool:
        return self.table is not None and self.table.is_tab

    @property
    def is_whole(self) -> bool:
        """Whether it names both the bidder and the lots of its bids."""
        return self.table is not None and {"bidder", "items"} <= self.table.roles.keys()

    def is_among(self, places: Sequence[str]) -> bool:
        return is_among(self.source, places, self.key, self.title, self.source.file_name)

    def leave_out(self, reason: str, quiet: bool = False) -> None:
        self.source.findings.skip(place_of(self.source, self.grid), 0, "", reason, "", quiet)

    def ask(self, text: str, *choices: Choice) -> None:
        self.source.findings.problem(place_of(self.source, self.grid), 0, "", text, choices)

    def leaving_out(self) -> Choice:
        return choice(f"leave {quoted(self.key)} out", "skip", self.key)

    def try_reading(self, kind: Kind, items: Collection[str]) -> None:
        """Whatever the trial has to say is dropped, since the sheet may not be chosen."""
        trial = replace(self.source, findings=Findings())
        try:
            self.table = lay_out(trial, kind, self.grid, items, self.key)
        except Unsettled as puzzle:
            self.puzzle = puzzle
            return
        bidder = ""
        for row in self.table.rows if not kind.may_be_list else ():
            name, lots, amount = row.shown("bidder"), row.shown("items"), row.cell("amount")
            if not HOLDS_TOTAL.fullmatch(plain(lots)) and not HOLDS_TOTAL.fullmatch(plain(name)):
                bidder = name if re.search(r"\w", name) and amount else bidder or name
                if is_number(amount) and (lots or name):
                    self.bids.add((folded(bidder), folded(lots), rough_value(amount) or Decimal(0)))


def is_among(source: Source, places: Sequence[str], *names: str) -> bool:
    matched = {place for place in places if place.casefold() in map(str.casefold, names)}
    source.findings.matched.update(matched)
    return bool(matched)


def report(source: Source, stop: Unsettled, *more: Choice) -> None:
    """Keep the causes of one sheet's stop, so that those of the others come with them."""
    for each in stop.findings:
        source.findings.problem(each.place, 0, "", each.text, (*each.choices, *more))
