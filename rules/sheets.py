"""M3: a bidder's sheet, and every check that it must pass."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .activity import eligibility_room, kept_bids_to_drop, units_with
from .bids import Bid, Package, check_bids, label
from .errors import InputError, Refusal
from .fine_bids import check_minimums
from .market import Market
from .money import with_decimals
from .setup import Setup

MAX_SHEET_LENGTH = 10_000
_DROPS_NAMED = 10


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


def entries_of(bids: Iterable[Bid]) -> tuple[Entry, ...]:
    return tuple(Entry(bid.items, bid.amount, bid.priority, bid.group) for bid in bids)


def ranked_entries(
    bids: Iterable[Bid], open_packages: frozenset[Package], max_priority: int
) -> tuple[Entry, ...]:
    """A sheet whose packages are ranked in the order given, for as long as priorities last."""
    entries, ranked = [], 0
    for bid in bids:
        if len(bid.items) == 1 or bid.items in open_packages:
            entries.append(Entry(bid.items, bid.amount, None, bid.group))
        elif ranked < max_priority:
            ranked += 1
            entries.append(Entry(bid.items, bid.amount, ranked, bid.group))
    return tuple(entries)


def problems_of(refusals: Mapping[int, Refusal]) -> list[Problem]:
    return [Problem(each.rule, str(each), index) for index, each in sorted(refusals.items())]


def read_entries(
    setup: Setup, bidder: str, entries: Sequence[Entry], market: Market | None
) -> tuple[dict[int, Bid], dict[int, Refusal]]:
    """The well-formed bids by their position, and the first fault of each line that has one.

    Without a `market`, only what holds in every round is checked, as befits a proxy's limits.
    """
    bids: dict[int, Bid] = {}
    refusals: dict[int, Refusal] = {}
    for index, entry in enumerate(entries):
        try:
            bids[index] = _read_entry(setup, bidder, entry)
        except Refusal as refusal:
            refusals[index] = refusal
    indexes, listed = list(bids), list(bids.values())
    unranked = market.open_packages if market else frozenset(bid.items for bid in listed)
    for at, refusal in check_bids(listed, setup.item, unranked):
        refusals.setdefault(indexes[at], refusal)
    bids = {at: bid for at, bid in bids.items() if all(item in setup.item for item in bid.items)}
    # Each of these says more than the faults found before it, so it takes their place.
    refusals.update(check_minimums(setup, market, bids) if market else ())
    for index, bid in bids.items():
        if refusal := _check_terms(setup, bid, any_group=market is None):
            refusals[index] = refusal
    return bids, refusals


def examine_sheet(
    setup: Setup, market: Market, bidder: str, entries: Sequence[Entry]
) -> tuple[dict[int, Bid], list[Problem]]:
    """The well-formed bids by their position in the sheet, and all that is wrong."""
    if len(entries) > MAX_SHEET_LENGTH:
        return {}, [Problem("M3", f"M3: a sheet holds at most {MAX_SHEET_LENGTH:,} bids", None)]
    bids, refusals = read_entries(setup, bidder, entries, market)
    problems = problems_of(refusals)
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


def _check_terms(setup: Setup, bid: Bid, any_group: bool) -> Refusal | None:
    name, most = label(bid.items), setup.rules.max_priority
    if most == 0 and len(bid.items) > 1:
        return Refusal("S3", f"{name} is a package; this auction takes bids on single items only")
    if len(bid.items) > (largest := setup.bidder[bid.bidder].max_items or len(bid.items)):
        return Refusal("S2", f"{name} is too large; your bids may hold {largest} items at most")
    if bid.level > most:
        return Refusal("S3", f"{name} has priority {bid.priority}; this auction allows {most}")
    if bid.group is not None and not (any_group or setup.groups_allowed):
        return Refusal("S4", f"{name} is in a group; this auction takes only bids without one")
    return None


def _check_eligibility(
    setup: Setup, market: Market, bidder: str, bids: Sequence[Bid]
) -> Refusal | None:
    position = market.positions[bidder]
    wanted = units_with(setup, position, filter(position.is_new, bids))
    if wanted > eligibility_room(setup, position):
        return Refusal(
            "M7",
            f"your standing and new bids cover {wanted} units; "
            f"your eligibility allows at most {position.eligibility}",
        )
    if not (dropped := kept_bids_to_drop(setup, position, bids)):
        return None
    names = list(dict.fromkeys(label(bid.items) for bid in dropped))
    more = f" and {len(names) - _DROPS_NAMED} more" if len(names) > _DROPS_NAMED else ""
    return Refusal(
        "M7",
        f"your standing, kept and new bids cover {units_with(setup, position, bids)} units, and "
        f"your first eligibility allows {position.first_eligibility}; drop what you have kept on "
        f"{', '.join(names[:_DROPS_NAMED])}{more}",
    )
