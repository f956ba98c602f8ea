"""Items and bids, and the rules S2 to S4 and S6 that speak of them alone."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches

from .errors import InputError, Refusal
from .money import ZERO, as_money, shortest, total
from .names import check_text, natural_key

MAX_PRIORITY = 1_000_000
LOTTERY_BITS = 48

Package = tuple[str, ...]


def package_of(items: Iterable[str]) -> Package:
    """Items in their one canonical order, so that equal sets are equal tuples."""
    return tuple(sorted(items, key=natural_key))


def label(items: Sequence[str]) -> str:
    """A package as messages name it."""
    if len(items) > 8:
        return f"{'+'.join(items[:6])}+... ({len(items)} items)"
    return "+".join(items)


@dataclass(frozen=True, slots=True)
class Item:
    id: str
    name: str | None = None
    reserve: Decimal = ZERO
    units: int = 1
    row: int | None = None
    column: int | None = None

    def __post_init__(self) -> None:
        check_text(self.id, "an item's id")
        if self.name is not None:
            check_text(self.name, f"the name of item {self.id}")
        object.__setattr__(self, "reserve", as_money(self.reserve))
        if self.reserve < 0:
            raise Refusal("S2", f"the reserve of {self.id} is negative")
        if not 0 <= self.units <= 10**9:
            raise Refusal("M7", f"the units of {self.id} must be from 0 to 1,000,000,000")
        if (self.row is None) != (self.column is None):
            raise InputError(f"item {self.id} needs both a row and a column, or neither")
        if not all(place is None or 0 <= place <= 1000 for place in (self.row, self.column)):
            raise InputError(f"the row and column of {self.id} must be from 0 to 1,000")


@dataclass(frozen=True, slots=True)
class Bid:
    """An offer of `amount` for all of `items`. Without a priority it sits in level 0."""

    bidder: str
    items: Package
    amount: Decimal
    priority: int | None = None
    group: str | None = None
    # Further groups. Only CATS files have bids in more than one.
    more_groups: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_text(self.bidder, "the bidder's name")
        if isinstance(self.items, str):
            raise Refusal("S2", f"items must be a list of names, not the text {self.items!r}")
        items = package_of(self.items)
        object.__setattr__(self, "items", items)
        object.__setattr__(self, "amount", as_money(self.amount))
        if not items:
            raise Refusal("S2", "a bid needs at least one item")
        if len(set(items)) < len(items):
            raise Refusal("S2", f"{label(items)} names an item twice")
        if self.amount <= 0:
            raise Refusal("S2", f"{label(items)} needs an amount above 0")
        if self.priority is not None and not 1 <= self.priority <= MAX_PRIORITY:
            raise Refusal("S3", f"the priority of {label(items)} must be 1 to {MAX_PRIORITY:,}")
        if self.group is not None:
            for group in (self.group, *self.more_groups):
                check_text(group, "a group's name")
        if (
            self.more_groups
            and len({None, self.group, *self.more_groups}) < len(self.more_groups) + 2
        ):
            raise Refusal("S4", f"{label(items)} needs a group, and other names in more_groups")

    @property
    def level(self) -> int:
        return self.priority or 0


def exclusion_sets(bid: Bid, exclusive: bool) -> tuple[tuple[str, str], ...]:
    """S4: the sets, each of which may hold only one winner, that `bid` belongs to."""
    if exclusive:
        return ((bid.bidder, ""),)
    return (
        () if bid.group is None else tuple((bid.bidder, g) for g in (bid.group, *bid.more_groups))
    )


def can_win_together(bids: Iterable[Bid], exclusive: bool) -> bool:
    claims = [claim for bid in bids for claim in (*bid.items, *exclusion_sets(bid, exclusive))]
    return len(claims) == len(set(claims))


def lottery_number(bid: Bid, seed: int | str, round_number: int) -> int:
    """S6: the first 48 bits of SHA-256 over a compact JSON array; see docs/rules.md."""
    fields = [str(seed), round_number, bid.bidder, sorted(bid.items), shortest(bid.amount)]
    text = json.dumps(fields, separators=(",", ":"), ensure_ascii=False)
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[: LOTTERY_BITS // 8])


def unknown_item(name: str, known: Iterable[str]) -> Refusal:
    by_folded = {item.casefold(): item for item in known}
    nearest = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5)
    hint = f"; did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
    return Refusal("S2", f"there is no item {name!r}{hint}")


def check_bids(
    bids: Sequence[Bid],
    items: Mapping[str, Item] | None = None,
    open_packages: frozenset[Package] = frozenset(),
) -> Iterator[tuple[int, Refusal]]:
    """Yield the position of each bid that breaks S2 or S3, with the reason."""
    holders: dict[tuple[str, int], Bid] = {}
    unknown: dict[str, Refusal] = {}
    for position, bid in enumerate(bids):
        if items is not None and (refusal := _check_items(bid, items, unknown)):
            yield position, refusal
        if bid.priority is None:
            if len(bid.items) > 1 and bid.items not in open_packages:
                yield position, Refusal("S3", f"{label(bid.items)} needs a priority: 1, 2, ...")
        elif (holder := holders.get((bid.bidder, bid.priority))) is not None:
            both = f"{label(holder.items)} and {label(bid.items)}"
            reason = (
                f"{bid.bidder} gives priority {bid.priority} to both {both}; each needs its own"
            )
            yield position, Refusal("S3", reason)
        else:
            holders[bid.bidder, bid.priority] = bid


def _check_items(
    bid: Bid, items: Mapping[str, Item], unknown: dict[str, Refusal]
) -> Refusal | None:
    for name in bid.items:
        if name not in items:
            if name not in unknown:
                # A suggestion costs a pass over all items, so only the first few get one.
                unknown[name] = unknown_item(name, items if len(unknown) < 20 else ())
            return unknown[name]
    reserves = total(items[name].reserve for name in bid.items)
    if bid.amount < reserves:
        return Refusal("S2", f"{label(bid.items)} needs at least {reserves:f}, its reserve")
    return None
