"""Columns that the reader has no use for. One stops the run if it could change the winner."""

import re
from collections.abc import Callable
from decimal import Decimal
from difflib import get_close_matches

from ..cells.amounts import is_number, percent_in, rough_value
from ..cells.percentages import is_discount_column
from ..cells.text import plain, shown
from ..cells.words import CONDITION, FACT, MONEY, PER_UNIT, SIZE, STATISTIC
from ..findings import Choice, choice, quoted
from ..grid import is_blank
from ..layouts.headers import BY_NAME, Kind
from ..table import Offer, Table

CHANGES_WINNER = "could change the winner"

# Optional columns that change the outcome, and the words that give them away.
_WEIGHTY = {
    "priority": re.compile(r"\b(priority|rank)"),
    "group": re.compile(r"\b(group|xor|exclusive)"),
    "reserve": re.compile(r"\b(reserve|min|floor)"),
    "eligibility": re.compile(r"\beligib"),
}
_RESERVE = re.compile(r"reserve( price)?|min(imum)?( (bid|price))?|floor( price)?")
_LIMIT = re.compile(
    r"(max(imum)?|most|limit|cap)( (no|number))?( of)? (lots|items|awards|wins|spend)|budget|capacity"
)
_NO_PRICE = re.compile(
    r"\b(id|no|nr|num|number|type|count|order|form|line|share|percent|points?|weight|per)\b"
)


def check_header(table: Table, kind: Kind, column: int) -> bool:
    """A misspelt header could change the winner. True if that has been asked."""
    header = table.headers[column]
    name, missing = plain(header), [role for role in kind.columns if role not in table.roles]
    if "items" in table.roles and re.fullmatch(r"(item|lot) ?\d+", name):
        table.fault(
            f"the column {header!r} seems to hold more items; join each row's items with + in one cell",
            table.ignoring(column, "leave it out"),
        )
        return True
    telling = [role for role in missing if role in _WEIGHTY and _WEIGHTY[role].search(name)]
    if near := telling or get_close_matches(name, missing, n=1, cutoff=0.75):
        table.fault(
            f"the column {header!r} may be meant to be {near[0]!r}",
            table.using(column, near[0], f"use it as the {near[0]}"),
            table.ignoring(column, "leave it out"),
        )
    return bool(near)


def filled_columns(table: Table) -> list[int]:
    return [at for at in table.others if not all(is_blank(row.cells[at]) for row in table.rows)]


def note_unused(table: Table, column: int) -> None:
    header = table.headers[column]
    table.note(
        f"the column {header!r} is not used" if header else "a column with no header is not used"
    )


def check_contents(table: Table, kind: Kind, column: int, offers: list[Offer]) -> bool:
    """True if what the column holds has been asked about."""
    cells = _Column(table, kind, column, offers)
    checks: list[Callable[[], bool]] = [cells.discount, cells.other_amount, cells.quantity]
    checks += [cells.other_side, cells.reserve, cells.condition]
    return bool(offers) and any(check() for check in checks)


class _Column:
    def __init__(self, table: Table, kind: Kind, column: int, offers: list[Offer]) -> None:
        self.table, self.kind, self.column = table, kind, column
        self.header, self.name = table.headers[column], plain(table.headers[column])
        self.cells = {offer: offer.row.cells[column] for offer in offers}
        self.amount_header = table.headers[table.roles["amount"]]
        self.amount_is_said = "amount" in table.source.options.columns

    def _ask(self, offer: Offer, what: str, *choices: Choice, unused: str = "leave it out") -> bool:
        name = quoted(self.table.name_of(self.column))
        text = f"the column {name} {CHANGES_WINNER}: {what}"
        offer.row.fault(text, *choices, self.table.ignoring(self.column, unused))
        return True

    def _numbers(self) -> dict[Offer, Decimal]:
        return {offer: value for offer, cell in self.cells.items() if (value := rough_value(cell))}

    def discount(self) -> bool:
        is_named = is_discount_column(self.table, self.column)
        if not is_named and (
            FACT.search(self.name) or re.search(r"share|stake|premium|margin|of ", self.name)
        ):
            return False
        shares = {
            o: percent_in(cell) or (rough_value(cell) if is_named else None)
            for o, cell in self.cells.items()
        }
        if is_named:
            shares = {
                o: share or (Decimal(1) if re.search(r"[1-9]", shown(self.cells[o])) else None)
                for o, share in shares.items()
            }
        # The same percentage off every bid keeps their order.
        is_even = len(set(shares.values())) == 1 and all(map(percent_in, self.cells.values()))
        first = next((offer for offer, share in shares.items() if share), None)
        if first is None or is_even or (not is_named and all(shares.values())):
            return False
        return self._ask(
            first,
            f"it gives {first.bidder} {shown(self.cells[first])}",
            self.table.using(self.column, "discount", "take it off the amounts"),
            unused="leave the amounts as they are",
        )

    def other_amount(self) -> bool:
        """A total beside a unit price, or a revised price beside the first."""
        is_unit_price = bool(PER_UNIT.search(self.header.casefold())) and not SIZE.fullmatch(
            self.name
        )
        is_money = MONEY.search(self.name) and not _NO_PRICE.search(
            self.name.replace("per ", "") if is_unit_price else self.name
        )
        is_fact = FACT.search(
            re.sub(r"(incl?|including|excl?|excluding|ex|with) (vat|tax)", "", self.name)
        )
        if (
            self.amount_is_said
            or is_fact
            or STATISTIC.fullmatch(self.name)
            or is_discount_column(self.table, self.column)
        ):
            return False
        numbers = self._numbers()
        if not numbers or not (is_money or self._is_product(numbers)) or self._sums_up(numbers):
            return False
        ratios = {offer: round(value / offer.amount, 3) for offer, value in numbers.items()}
        differing = next((offer for offer, ratio in ratios.items() if ratio != 1), None)
        if differing is None:
            return False
        amount_is_unit_price = PER_UNIT.search(self.amount_header.casefold()) or self._is_product(
            numbers
        )
        if len(numbers) == len(self.cells) and not (amount_is_unit_price and not is_unit_price):
            # As with tax, or with a unit price that the lot's size turns into the amount.
            by_lots = {
                (
                    frozenset(o.lots) if is_unit_price else None,
                    round(1 / r if is_unit_price and r else r, 2),
                )
                for o, r in ((o, numbers[o] / o.amount) for o in numbers)
            }
            if len(by_lots) == len({lots for lots, _ in by_lots}) and (
                len(numbers) > 1 or is_unit_price
            ):
                return False
        what = f"it has {shown(self.cells[differing])} where {quoted(self.amount_header)} has {differing.amount:f}"
        own = self.table.roles["amount"]
        choices = [
            self.table.using(self.column, "amount", f"take the amounts from {quoted(self.header)}")
        ]
        if len(numbers) < len(self.cells):
            choices = [
                self.table.using(self.column, "new amount", "take its amounts where it has one")
            ]
        unused = f"keep to {quoted(self.table.headers[own])}"
        return self._ask(differing, what, *choices, unused=unused)

    def _is_product(self, numbers: dict[Offer, Decimal]) -> bool:
        """Whether it is the amount times another column."""
        return any(
            all(
                (size := rough_value(o.row.cells[at])) and abs(size * o.amount - value) < 1
                for o, value in numbers.items()
            )
            and any(value != offer.amount for offer, value in numbers.items())
            for at in self.table.others
            if at != self.column and SIZE.search(plain(self.table.headers[at]))
        )

    def _sums_up(self, numbers: dict[Offer, Decimal]) -> bool:
        """Whether it holds each bidder's total, or a running one."""
        totals: dict[str, Decimal] = {}
        running: dict[Offer, set[Decimal]] = {}
        for offer in self.cells:
            for key in (offer.bidder, ""):
                totals[key] = totals.get(key, Decimal(0)) + offer.amount
            running[offer] = {totals[offer.bidder], totals[""]}
        return all(value in running[o] or value == totals[o.bidder] for o, value in numbers.items())

    def quantity(self) -> bool:
        if (
            not SIZE.search(self.name)
            or MONEY.search(self.name)
            or "multiplier" in self.table.roles
        ):
            return False
        numbers = self._numbers()
        if PER_UNIT.search(self.amount_header.casefold()):
            has_total = any(
                _Column(self.table, self.kind, at, list(numbers))._is_product(
                    {o: rough_value(o.row.cells[at]) or Decimal(0) for o in numbers}
                )
                for at in self.table.others
            )
            first = next((offer for offer, size in numbers.items() if size != 1), None)
            return (
                bool(first)
                and not has_total
                and first is not None
                and self._ask(
                    first,
                    f"{quoted(self.amount_header)} may be the price of each of its {shown(self.cells[first])}",
                    self.table.using(self.column, "multiplier", "multiply the amounts by it"),
                    unused="leave the amounts as they are",
                )
            )
        sizes: dict[frozenset[str], Decimal] = {}
        for offer, size in numbers.items():
            if sizes.setdefault(frozenset(offer.lots), size) != size:
                return self._ask(
                    offer, "bids on the same lots differ in it, but a lot is sold whole"
                )
        return False

    def other_side(self) -> bool:
        """A second column of lots or of bidders, which tells the rows apart in another way."""
        role, _ = self.kind.role_of(self.header) or ("", 0)
        if role not in ("bidder", "items") or role in self.table.source.options.columns:
            return False
        own = self.kind.role_of(self.table.headers[self.table.roles[role]])
        if own is None or own[1] == BY_NAME or self.name == "name":
            return False
        pairs = {
            (offer.row.shown(role), shown(cell)): offer
            for offer, cell in self.cells.items()
            if shown(cell)
        }
        if len(pairs) == len({mine for mine, _ in pairs}) == len({theirs for _, theirs in pairs}):
            return False
        using = self.table.using(self.column, role, f"use it as the {role}")
        return self._ask(
            next(iter(pairs.values())), f"it may be the one that holds the {role}", using
        )

    def reserve(self) -> bool:
        if not _RESERVE.fullmatch(self.name):
            return False
        below = [offer for offer, reserve in self._numbers().items() if offer.amount < reserve]
        rows = self.table.where(",".join(offer.row.reference for offer in below))
        return bool(below) and self._ask(
            below[0],
            f"{below[0].bidder}'s bid is below it",
            choice("leave out the bids below it", "skip", rows),
        )

    def condition(self) -> bool:
        for offer, cell in self.cells.items():
            is_limit = _LIMIT.fullmatch(self.name) and is_number(cell)
            text = shown(cell)
            says_no_more = len(offer.lots) > 1 and re.search(r"(?i)all or no|only together", text)
            if is_limit or (isinstance(cell, str) and CONDITION.search(text) and not says_no_more):
                what = f"{quoted(text)} may be a condition, which the bids themselves must express"
                return self._ask(offer, what)
        return False
