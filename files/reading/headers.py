"""The columns of each kind of table, and the names that people give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .source import Cell, ReadOptions

_BIDDER = "bidder name, bidder id, bidders, buyer, company, firm, team, participant, player"
_PACKAGE = (
    "item, package, packages, bundle, lots, lot, goods, licences, licenses, combination, "
    "item ids, item id, package items"
)
_GROUP = "groups, xor group, xor, either or, either or group, exclusive group, group id"
_AMOUNT = "bid, price, bid amount, bid price, offer, value, bid value, total, amt"
_PRIORITY = "rank, ranking, prio, preference, package rank"


@dataclass(frozen=True)
class Layout:
    # Each column's own name, and its synonyms.
    columns: dict[str, str]
    required: tuple[str, ...]
    # A plain list, with no header, is read as the one required column.
    may_be_list: bool = False
    # Columns that mark a table as being of another kind.
    foreign: tuple[str, ...] = ()

    def role_of(self, header: Cell, options: ReadOptions) -> tuple[str, int] | None:
        """The column that `header` names, and how surely: 0 by option, 1 by name, 2 by synonym."""
        if not isinstance(header, str) or len(header) > 200:
            return None
        for role, given in options.columns.items():
            if given.strip().casefold() == header.strip().casefold():
                return role, 0
        name = plain(header)
        if name in self.columns:
            return name, 1
        synonyms = ((role, names.split(", ")) for role, names in self.columns.items())
        return next(((role, 2) for role, names in synonyms if name in names), None)

    def score(self, row: Sequence[Cell], options: ReadOptions) -> int:
        """How much `row` looks like the header: 0 unless it names every required column."""
        roles = {found[0] for cell in row if (found := self.role_of(cell, options))}
        names = {plain(cell) for cell in row if isinstance(cell, str)}
        return (
            len(roles) if roles.issuperset(self.required) and names.isdisjoint(self.foreign) else 0
        )


def plain(header: str) -> str:
    """`Bid_Amount (EUR)` and `bidAmount` both give `bid amount`."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])",
        " ",
        re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", header[:200].replace("#", " number ")),
    )
    words = re.sub(r"[\W_]+", " ", spaced).casefold().strip()
    return re.sub(r"( in)? (usd|eur|gbp|chf)$", "", words)


_BID_COLUMNS = {
    "items": _PACKAGE,
    "priority": _PRIORITY,
    "group": _GROUP,
    "bidder": f"{_BIDDER}, name",
}

BIDS = Layout(_BID_COLUMNS | {"amount": _AMOUNT}, ("bidder", "amount"))
VALUES = Layout(
    _BID_COLUMNS | {"amount": f"{_AMOUNT}, values, worth, valuation"}, ("bidder", "amount")
)
SHEET = Layout(BIDS.columns, ("amount",))
ITEMS = Layout(
    {
        "item": "items, id, item id, lot, lots, lot id, lot number, lot no, item number, item no, "
        "licence, license, good, code",
        "name": "item name, description, title, label",
        "reserve": "reserve price, minimum, minimum bid, min bid, min price, "
        "minimum price, opening bid, starting price, starting bid",
        "units": "bidding units, unit, points",
        "row": "map row",
        "column": "col, map column",
    },
    ("item",),
    may_be_list=True,
    foreign=("bidder", "amount"),
)
BIDDERS = Layout(
    {
        "bidder": f"{_BIDDER}, id, name, names, seat, student",
        "eligibility": "initial eligibility, eligibility units",
        "max items": "most items",
    },
    ("bidder",),
    may_be_list=True,
    foreign=("amount", "reserve"),
)
