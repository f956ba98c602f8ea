"""The best set of one bidder's bids that can win together, and so the most that it could pay."""

from collections.abc import Iterable, Sequence

from .bids import Bid, exclusion_sets
from .money import to_units

# A dry run answers on every keystroke, so past this much work it settles for an upper bound.
_WORK_LIMIT = 100_000

# A total, the last position that went into it, and the rest likewise.
_Chain = tuple[int, int, "_Chain | None"]


def best_packing(claims: Iterable[Iterable[object]], weights: Sequence[int]) -> list[int] | None:
    """The positions of the heaviest choice in which no claim is made twice; None if too tangled."""
    bit: dict[object, int] = {}
    heaviest: dict[int, int] = {}
    for at, wanted in enumerate(claims):
        mask = sum(1 << bit.setdefault(claim, len(bit)) for claim in wanted)
        if weights[at] > weights[heaviest.setdefault(mask, at)]:
            heaviest[mask] = at

    # Each in turn, remembering only those claims that a later one also wants.
    masks = sorted(heaviest, key=lambda mask: mask & -mask)
    wanted_later = [0] * len(masks)
    for at in range(len(masks) - 2, -1, -1):
        wanted_later[at] = wanted_later[at + 1] | masks[at + 1]
    best_by_claims: dict[int, _Chain] = {0: (0, -1, None)}
    work = 0
    for mask, later in zip(masks, wanted_later, strict=True):
        work += len(best_by_claims)
        if work > _WORK_LIMIT:
            return None
        at, following = heaviest[mask], dict[int, _Chain]()
        for claimed, chain in best_by_claims.items():
            if chain[0] > following.setdefault(claimed & later, chain)[0]:
                following[claimed & later] = chain
            if not claimed & mask:
                key, longer = (claimed | mask) & later, (chain[0] + weights[at], at, chain)
                if longer[0] > following.setdefault(key, longer)[0]:
                    following[key] = longer
        best_by_claims = following
    chosen, chain = [], best_by_claims[0]
    while chain[2] is not None:
        chosen.append(chain[1])
        chain = chain[2]
    return chosen


def most_payable(bids: Sequence[Bid], decimals: int, exclusive: bool) -> tuple[int, bool]:
    """The amount in units, and whether it is exact rather than an upper bound."""
    amounts = [to_units(bid.amount, decimals) for bid in bids]
    claims = [(*bid.items, *exclusion_sets(bid, exclusive)) for bid in bids]
    if (chosen := best_packing(claims, amounts)) is not None:
        return sum(amounts[at] for at in chosen), True
    dearest: dict[object, int] = {}
    by_item: dict[str, int] = {}
    for bid, wanted, units in zip(bids, claims, amounts, strict=True):
        dearest[wanted] = max(units, dearest.get(wanted, 0))
        for item in bid.items:
            by_item[item] = max(-(-units // len(bid.items)), by_item.get(item, 0))
    return min(sum(dearest.values()), sum(by_item.values())), False
