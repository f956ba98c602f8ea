"""Packages that take one row, or one cell, for each of their lots."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

from ....rules.money import total
from ..cells.text import plain, shown
from ..findings import choice, listed, quoted
from ..grid import Percent
from ..lots.syntax import is_several
from ..table import Offer, Table

_NUMBER = r"(id|no|nr|num|number|ref|reference|code)"
_OF_A_BID = re.compile(
    rf"(bid|offer|tender|quote|package|bundle|combination|combo|option) {_NUMBER}|bidid|combo|option"
)
_OF_ANYTHING = re.compile(_NUMBER)


def join_rows(table: Table, offers: list[Offer]) -> list[Offer]:
    """Make one offer of the rows that share a bid number, or share one amount."""
    column = _number_column(table)
    if column is not None:
        offers = _settle(offers, _numbered(offers, column), column)
    if table.grid.merged:
        offers = _settle(offers, _merged(table, offers), None)
    if column is None and any(row.continues for row in table.rows):
        offers = _settle(offers, _continued(offers), None)
    return offers


def _number_column(table: Table) -> int | None:
    if "bid number" in table.roles:
        return table.roles["bid number"]
    for pattern in (_OF_A_BID, _OF_ANYTHING):
        for column in table.others:
            if pattern.fullmatch(plain(table.headers[column])):
                return column
    return None


def _shared(keyed: list[tuple[Hashable, Offer]]) -> list[list[Offer]]:
    groups: dict[Hashable, list[Offer]] = {}
    for key, offer in keyed:
        if key is not None:
            groups.setdefault(key, []).append(offer)
    return [group for group in groups.values() if len(group) > 1]


def _numbered(offers: list[Offer], column: int) -> list[list[Offer]]:
    keyed: list[tuple[Hashable, Offer]] = []
    number, bidder = "", ""
    for offer in offers:
        leans = offer.bidder == bidder and (offer.row.continues or not offer.row.shown("amount"))
        number, bidder = shown(offer.row.cells[column]) or number * leans, offer.bidder
        keyed.append(((bidder, number) if number else None, offer))
    groups = _shared(keyed)
    # A number over bids that cannot be won together is that of a form, not of a package.
    for group in groups:
        texts = [text for offer in group for text in offer.written]
        if len(set(texts)) < len(texts) or any(map(is_several, texts)) or not texts:
            return []
    return groups


def _merged(table: Table, offers: list[Offer]) -> list[list[Offer]]:
    merged, amount = table.grid.merged, table.roles["amount"]
    spots = ((o.row.line, amount if o.row.column is None else o.row.column) for o in offers)
    firsts = [merged.get(spot) for spot in spots]
    return _shared(
        [(first and (first, o.bidder), o) for first, o in zip(firsts, offers, strict=True)]
    )


def _continued(offers: list[Offer]) -> list[list[Offer]]:
    """Lots with no amount under a bid, where no other bid leaves out its bidder."""
    if any(offer.row.continues and offer.amount for offer in offers):
        return []
    keyed: list[tuple[Hashable, Offer]] = []
    head = None
    for offer in offers:
        if not (offer.row.continues and not offer.row.shown("amount")):
            head = offer if offer.amount else None
        keyed.append((head, offer))
    return _shared(keyed)


def _settle(offers: list[Offer], groups: list[list[Offer]], column: int | None) -> list[Offer]:
    groups = [group for group in groups if any(offer.amount for offer in group)]
    if not groups:
        return offers
    table = offers[0].row.table
    answer = table.source.options.package_price or _guess(offers, groups, column)
    if answer is None:
        _ask(groups, column)
    if answer in (None, "each"):
        for group in groups if answer and column is None and table.grid.merged else ():
            for offer in group[1:]:
                offer.amount = offer.amount or group[0].amount * (
                    offer.row.line == group[0].row.line
                )
        return offers
    if column is not None and column in table.others:
        table.use(column, "bid number")
    table.layout = "one row for each lot of a bid" if offers[0].row.column is None else table.layout
    table.note(
        f"rows that share {'an amount' if column is None else 'a bid number'} are read as one bid"
    )
    joined = {
        group[0]: _join(group, add_up=answer == "sum" and column is not None) for group in groups
    }
    rest = {offer for group in groups for offer in group[1:]}
    return [joined.get(offer, offer) for offer in offers if offer not in rest]


def _has_one_price(group: list[Offer]) -> bool:
    return len({offer.amount for offer in group if offer.row.shown("amount")}) == 1


def _guess(offers: list[Offer], groups: list[list[Offer]], column: int | None) -> str | None:
    if column is None:
        return None
    table = offers[0].row.table
    numbers = {
        (offer.bidder, number) for offer in offers if (number := shown(offer.row.cells[column]))
    }
    numbers_bids = max(Counter(bidder for bidder, _ in numbers).values()) > 1
    one_price = all(map(_has_one_price, groups))
    if numbers_bids:
        return "once" if one_price else None
    # One number for each bidder, or for the whole sale, may have nothing to do with packages.
    is_reference = len({number for _, number in numbers}) == 1 < len(numbers)
    is_vague = column in table.others and not _OF_A_BID.fullmatch(plain(table.headers[column]))
    return "each" if (is_reference or is_vague) and not one_price else None


def _ask(groups: list[list[Offer]], column: int | None) -> None:
    group = next((each for each in groups if not _has_one_price(each)), groups[0])
    first = next(offer for offer in group if offer.amount)
    lots = listed((text for offer in group for text in offer.written), 5)
    choices = [choice("read them as separate bids", "package_price", "each")]
    if column is not None and sum(bool(offer.amount) for offer in group) > 1:
        added = total(offer.amount for offer in group)
        choices.insert(0, choice(f"read one bid of their sum, {added:f}", "package_price", "sum"))
    if _has_one_price(group):
        choices.insert(
            0, choice(f"read one bid of {first.amount:f} on all", "package_price", "once")
        )
    shared = "one amount" if column is None else f"one {quoted(first.row.table.headers[column])}"
    first.row.fault(
        f"{first.bidder}'s lots {lots} share {shared}, so they may be one package, which could "
        "change the winner",
        *choices,
    )


def _join(group: list[Offer], add_up: bool) -> Offer:
    priced = [offer for offer in group if offer.amount]
    first = priced[0]
    if add_up and not any(isinstance(offer.amount, Percent) for offer in group):
        amount = first.amount if len(priced) == 1 else total(offer.amount for offer in priced)
    else:
        amount = first.amount
        if not _has_one_price(group):
            first.row.fault("the rows of this bid state different prices; make them agree")
    details = {}
    for name in ("priority", "group"):
        details[name], *more = {getattr(offer, name) for offer in group} - {None} or {None}
        if more:
            first.row.fault(f"the rows of this bid differ in their {name}; make them agree")
    written = tuple(text for offer in group for text in offer.written)
    rows = tuple(offer.row for offer in group if offer is not first)
    return replace(first, written=written, amount=amount, more_rows=rows, **details)
