"""The columns of each kind of table, and the names that people give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..cells.text import clean, plain
from ..grid import Cell, column_letters
from ..options import ReadOptions

# How surely a header names a column. Synonyms follow, each tier less sure than the one before.
BY_OPTION, BY_NAME = 0, 1


def _with(nouns: str, endings: str) -> str:
    return ", ".join(f"{n} {e}" for n in nouns.split(", ") for e in endings.split(", "))


_NUMBERS = "no, nos, nr, number, numbers, id, ids, ref, code"
_FIRMS = (
    "tenderer, vendor, supplier, contractor, offeror, proposer, proponent, purchaser, respondent, "
    "applicant, carrier, operator, organisation, organization"
)
_BIDDER = (
    "bidder name, bidder id, bidders, buyer, company, firm, team, participant, player",
    f"{_FIRMS}, {_with(f'{_FIRMS}, buyer, company, firm, team', 'name')}, tenderers, vendors, "
    "suppliers, name of bidder, name of tenderer, bid by, bieter, anbieter, firma, "
    "soumissionnaire, candidat, licitador, postor, offerente, inschrijver",
    f"{_with(f'bidder, buyer, {_FIRMS}', _NUMBERS)}, paddle, paddle no, paddle number",
    "student, business name, provider, economic operator, bidder company, company bidder",
)
_LOTS = "tract, tracts, parcel, parcels, plot, plots"
_LOT = ", ".join(
    [
        _with(f"lot, lots, item, items, licence, license, {_LOTS}", f"{_NUMBERS}, n"),
        _with(f"lot, lots, item, items, {_LOTS}", "bid, bid on, bid for, included, covered"),
        f"{_LOTS}, licence, license, lane, lanes, route, routes, line item, lot or package",
        "lot package, lots package, lot combination, los, lose, los nr, lote, lotes, lotto, lotti",
        "kavel, perceel, n lot, n de lot, n du lot",
    ]
)
_ITEMS = (
    "item, package, packages, bundle, lots, lot, goods, licences, licenses, combination, "
    "item ids, item id, package items",
    _LOT,
    "lot name, item name, property, properties",
    "block, blocks, zone, zones, section, sections, schedule",
)
_AMOUNT = (
    "bid, price, bid amount, bid price, offer, value, bid value, total, amt",
    ", ".join(
        [
            _with("total, package, offer, tender, tendered, quoted", "amount, price"),
            _with("purchase, combined, contract, extended", "amount, price"),
            "total bid, bid total, package bid, total offer, amount bid, amount offered",
            "price offered, offered price, lump sum, quote, extension, betrag, preis, gebot",
            "montant, prix, importe, precio, importo, bedrag",
        ]
    ),
    "base bid, net price, net amount, final bid, final offer, final price, total cost, cost, "
    "contract value, tender value, price excl vat, price ex vat, montant ht",
    "unit price, unit bid, unit cost, "
    + _with("bid, price, amount, offer", "per acre, per unit, per hectare, acre"),
)


_LEAST_SURE = 9
_ABOUT_A_BID = r"(total|bid|tender|tendered|offer|offered|quoted|of)"
# Headers that are put together from the usual words.
_LOOSELY = {
    "amount": re.compile(rf"({_ABOUT_A_BID} )*(amount|amt|price|value)( {_ABOUT_A_BID})*"),
    "bidder": re.compile(
        rf"(name of (the )?|bidding )?({_FIRMS.replace(', ', '|')}|bidder|firm|company)"
        r"( s)?( name)?"
    ),
    "items": re.compile(r"(lot|item|tract|parcel)s? (or )?(combination|package)s?"),
}


@dataclass(frozen=True)
class Kind:
    # Each column's own name, and its synonyms in tiers.
    columns: dict[str, tuple[str, ...]]
    required: tuple[str, ...]
    # A plain list, with no header, is read as the one required column.
    may_be_list: bool = False
    # Columns that mark a table as being of another kind.
    foreign: tuple[str, ...] = ()
    # Columns whose headers play no part in finding the table.
    by_option: tuple[str, ...] = ()
    # What a row is, if it is not named after the first required column.
    noun: str = ""

    @cached_property
    def _names(self) -> dict[str, tuple[str, int]]:
        claims = [(role, (role, BY_NAME)) for role in self.columns] + [
            (name, (role, sureness))
            for role, tiers in self.columns.items()
            for sureness, names in enumerate(tiers, BY_NAME + 1)
            for name in names.split(", ")
        ]
        return dict(sorted(claims, key=lambda claim: -claim[1][1]))

    def role_of(self, header: Cell) -> tuple[str, int] | None:
        """The column that `header` names, and how surely."""
        if not isinstance(header, str) or len(header) > 200:
            return None
        words = plain(header)
        loose = (
            role
            for role, pattern in _LOOSELY.items()
            if role in self.columns and pattern.fullmatch(words)
        )
        return self._names.get(words) or next(((role, _LEAST_SURE) for role in loose), None)

    def claims(self, row: Sequence[Cell], options: ReadOptions) -> dict[int, tuple[str, int]]:
        """What each cell of `row` names, if the row is the header."""
        places: dict[str, list[int]] = {}
        for column, cell in enumerate(row if options.columns else ()):
            for name in _names_of(column, cell):
                places.setdefault(name, []).append(column)
        # Where a table has several of the headers given for a role, the last one given counts.
        named = {
            role: columns
            for role, header in options.named_headers()
            if (columns := places.get(clean(header).casefold()))
        }
        claims = {
            column: claim
            for column, cell in enumerate(row)
            if (claim := self.role_of(cell)) and not is_ignored(column, cell, options)
        }
        claims |= {at: (role, BY_OPTION) for role, columns in named.items() for at in columns}
        return dict(sorted(claims.items()))

    def score(self, row: Sequence[Cell], options: ReadOptions) -> int:
        """How much `row` looks like the header: 0 unless it names every required column."""
        roles = {role for role, _ in self.claims(row, options).values()}
        names = {plain(cell) for cell in row if isinstance(cell, str)}
        fits = roles.issuperset(self.required) and names.isdisjoint(self.foreign)
        return len(roles) if fits else 0


def _names_of(column: int, header: Cell) -> tuple[str, ...]:
    by_letter = f"column {column_letters(column)}".casefold()
    return (by_letter, clean(str(header)).casefold())


def is_ignored(column: int, header: Cell, options: ReadOptions) -> bool:
    return any(clean(name).casefold() in _names_of(column, header) for name in options.ignore)


_BID_COLUMNS = {
    "items": _ITEMS,
    "priority": ("rank, ranking, prio, preference, package rank",),
    "group": ("groups, xor group, xor, either or, either or group, exclusive group, group id",),
    "bidder": (f"{_BIDDER[0]}, name", *_BIDDER[1:]),
}
_BID_DETAILS = (
    "bid number",
    "currency",
    "discount",
    "money off",
    "multiplier",
    "new amount",
    "revision",
    "count",
    "priced count",
)

BIDS = Kind(
    _BID_COLUMNS | {"amount": _AMOUNT},
    ("bidder", "amount"),
    by_option=(*_BID_DETAILS, "adjustment"),
)
VALUES = Kind(
    _BID_COLUMNS | {"amount": (f"{_AMOUNT[0]}, values, worth, valuation", *_AMOUNT[1:])},
    ("bidder", "amount"),
    by_option=_BID_DETAILS,
)
SHEET = Kind(BIDS.columns, ("amount",), by_option=_BID_DETAILS)
ITEMS = Kind(
    {
        "item": (
            "items, id, item id, lot, lots, lot id, lot number, lot no, item number, item no, "
            "licence, license, good, code",
            _LOT,
        ),
        "name": ("item name, title, label", "description", "lot name"),
        "reserve": (
            "reserve price, minimum, minimum bid, min bid, min price, "
            "minimum price, opening bid, starting price, starting bid",
        ),
        "ceiling": ("ceilings, ceiling price, price ceiling",),
        "quantity": (),
        "units": ("bidding units, unit, points",),
        "row": ("map row",),
        "column": ("col, map column",),
    },
    ("item",),
    may_be_list=True,
    foreign=("bidder", "amount", "measure"),
    by_option=("description", "link"),
)
BIDDERS = Kind(
    {
        "bidder": (f"{_BIDDER[0]}, id, name, names, seat, student", *_BIDDER[1:]),
        "eligibility": ("initial eligibility, eligibility units",),
        "max items": ("most items",),
        "preference": ("price preference, preference percent, preference pct",),
        "credit": ("bidding credit, credit percent, credit pct",),
        "credit cap": ("bidding credit cap, max credit, maximum credit",),
    },
    ("bidder",),
    may_be_list=True,
    foreign=("amount", "reserve", "ceiling", "measure"),
)
LIMITS = Kind(
    {
        "name": ("limit name, rule", "limit"),
        "measure": ("measures",),
        "most": ("at most, max, maximum",),
        "bidders": ("bidder, supplier, suppliers, firm, firms",),
        "items": ("item, lot, lots",),
    },
    ("measure", "most"),
    may_be_list=True,
    noun="limit",
)
