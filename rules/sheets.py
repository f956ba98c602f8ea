"""M3: a bidder's sheet, and every check that it must pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from .activity import activity
from .bids import Bid, check_bids, label
from .errors import InputError, Refusal
from .market import Market
from .minimum import minimum_bid
from .money import with_decimals
from .setup import Setup

MAX_SHEET_LENGTH = 10_000


@dataclass(frozen=True, slots=True)
class Entry:
    """One line of a sheet as it was typed, before any check."""

    items: tuple[str, ...]
    amount: Decimal
    priority: int | None = None
    group: str | None = None


@dataclass(frozen=True, slots=True)
class Problem:
    rule: str
    detail: str
    # The position of the bid in the sheet, from 0; None when the sheet as a whole is at fault.
    index: int | None


class SheetRefusal(Refusal):
    """A sheet is refused whole, with every reason at once."""

    def __init__(self, found: Sequence[Problem]) -> None:
        first = found[0]
        more = f" (and {len(found) - 1} more)" if len(found) > 1 else ""
        super().__init__(first.rule, first.detail.removeprefix(f"{first.rule}: ") + more)
        self.found = tuple(found)


def examine_sheet(
    setup: Setup, market: Market, bidder: str, entries: Sequence[Entry]
) -> tuple[dict[int, Bid], list[Problem]]:
    """The well-formed bids by their position in the sheet, and all that is wrong."""
    if len(entries) > MAX_SHEET_LENGTH:
        return {}, [Problem("M3", f"M3: a sheet holds at most {MAX_SHEET_LENGTH:,} bids", None)]
    bids: dict[int, Bid] = {}
    refusals: dict[int, Refusal] = {}
    for index, entry in enumerate(entries):
        try:
            bids[index] = _read_entry(setup, bidder, entry)
        except Refusal as refusal:
            refusals[index] = refusal
    indexes = list(bids)
    basic = dict(reversed(list(check_bids(list(bids.values()), setup.item, market.open_packages))))
    for position, index in enumerate(indexes):
        bid = bids[index]
        if any(item not in setup.item for item in bid.items):
            del bids[index]
            refusals[index] = basic[position]
        elif refusal := _check_bid(setup, market, bid) or basic.get(position):
            refusals[index] = refusal
    problems = [Problem(each.rule, str(each), index) for index, each in sorted(refusals.items())]
    if refusal := _check_eligibility(setup, market, bidder, list(bids.values())):
        problems.append(Problem(refusal.rule, str(refusal), None))
    return bids, problems


def accept_sheet(
    setup: Setup, market: Market, bidder: str, entries: Sequence[Entry]
) -> tuple[Bid, ...]:
    bids, problems = examine_sheet(setup, market, bidder, entries)
    if problems:
        raise SheetRefusal(problems)
    return tuple(bids.values())


def _read_entry(setup: Setup, bidder: str, entry: Entry) -> Bid:
    try:
        amount = with_decimals(entry.amount, setup.rules.decimals)
    except Refusal as refusal:
        raise Refusal(refusal.rule, f"{label(entry.items)}: {refusal.reason}") from None
    try:
        return Bid(bidder, entry.items, amount, entry.priority, entry.group or None)
    except Refusal:
        raise
    except InputError as error:
        raise Refusal("S2", str(error)) from None


def _check_bid(setup: Setup, market: Market, bid: Bid) -> Refusal | None:
    name, most = label(bid.items), setup.rules.max_priority
    if most == 0 and len(bid.items) > 1:
        return Refusal("S3", f"{name} is a package; this auction takes bids on single items only")
    if len(bid.items) > (largest := setup.bidder[bid.bidder].max_items or len(bid.items)):
        return Refusal("S2", f"{name} is too large; your bids may hold {largest} items at most")
    if bid.level > most:
        return Refusal("S3", f"{name} has priority {bid.priority}; this auction allows {most}")
    if bid.group is not None and not setup.groups_allowed:
        return Refusal("S4", f"{name} is in a group; this auction takes only bids without one")
    if market.ordinal > 1 and market.positions[bid.bidder].is_new(bid):
        minimum = minimum_bid(setup, market, bid.bidder, bid.items)
        if bid.amount < minimum:
            return Refusal("M6", f"{name} needs at least {minimum:f}")
    return None


def _check_eligibility(
    setup: Setup, market: Market, bidder: str, bids: Sequence[Bid]
) -> Refusal | None:
    position = market.positions[bidder]
    wanted = activity(setup, position, filter(position.is_new, bids))
    # Standing bids alone never make a sheet invalid, even past eligibility.
    if wanted <= max(position.eligibility, activity(setup, position, ())):
        return None
    return Refusal(
        "M7",
        f"your standing and new bids cover {wanted} units; "
        f"your eligibility allows at most {position.eligibility}",
    )
