"""The most that one bidder could have to pay: its dearest set of bids that can win together."""

from collections.abc import Sequence

from .bids import Bid, exclusion_sets
from .money import to_units

# A dry run answers on every keystroke, so past this much work it settles for an upper bound.
_WORK_LIMIT = 100_000


def most_payable(bids: Sequence[Bid], decimals: int, exclusive: bool) -> tuple[int, bool]:
    """The amount in units, and whether it is exact rather than an upper bound."""
    bit: dict[object, int] = {}
    dearest: dict[int, int] = {}
    by_item: dict[str, int] = {}
    for bid in bids:
        claims = (*bid.items, *exclusion_sets(bid, exclusive))
        mask = sum(1 << bit.setdefault(claim, len(bit)) for claim in claims)
        units = to_units(bid.amount, decimals)
        dearest[mask] = max(units, dearest.get(mask, 0))
        for item in bid.items:
            by_item[item] = max(-(-units // len(bid.items)), by_item.get(item, 0))

    # Each bid in turn, remembering only those claims that a later bid also wants.
    masks = sorted(dearest, key=lambda mask: mask & -mask)
    wanted_later = [0] * len(masks)
    for at in range(len(masks) - 2, -1, -1):
        wanted_later[at] = wanted_later[at + 1] | masks[at + 1]
    best_by_claims, work = {0: 0}, 0
    for mask, later in zip(masks, wanted_later, strict=True):
        work += len(best_by_claims)
        if work > _WORK_LIMIT:
            return min(sum(dearest.values()), sum(by_item.values())), False
        following: dict[int, int] = {}
        for claimed, paid in best_by_claims.items():
            following[claimed & later] = max(paid, following.get(claimed & later, 0))
            if not claimed & mask:
                key = (claimed | mask) & later
                following[key] = max(paid + dearest[mask], following.get(key, 0))
        best_by_claims = following
    return best_by_claims[0], True
