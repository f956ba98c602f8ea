"""From bids under their terms to a ladder."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..rules.bids import Bid, lottery_number
from ..rules.caps import Tally
from ..rules.packages import in_order
from ..rules.terms import Score, Terms
from .binding import binding_caps
from .ladder import Ladder
from .weights import Weights, weights_of

# The seed, and the round.
Draw = tuple[int | str, int]


@dataclass(frozen=True)
class Encoding:
    """A ladder, and what is needed to read its answers as bids and money."""

    ladder: Ladder
    bids: list[Bid]
    scores: list[Score]
    levels: list[int]
    weights: Weights


def encode(
    bids: Iterable[Bid],
    terms: Terms,
    *,
    decimals: int,
    draw: Draw | None,
    standing: Sequence[Bid] = (),
    rivals_count: bool = False,
    beside: Bid | None = None,
) -> Encoding:
    """The same bids in any order give the same ladder. With no `draw` there is no lottery.

    With `rivals_count`, a bid that another bidder beats is kept, as it may win without that one.
    With `beside`, the ladder holds what can still win once that bid has won.
    """
    taken = Tally(terms.caps, filter(None, [beside]))
    if beside:
        claimed = set(terms.claims(beside))
        bids = (bid for bid in bids if claimed.isdisjoint(terms.claims(bid)))
    if terms.caps:
        bids = (bid for bid in bids if not taken.obstacles(bid))
    scored = sorted(((b, s) for b in bids if (s := terms.score(b))), key=_climbing_order)
    binding = binding_caps([bid for bid, _ in scored], terms, taken)

    kept, scores, lottery, rows, loads = list[Bid](), list[Score](), [], [], []
    to_stand, stood = Counter(standing), list[int]()
    best_on: dict[object, tuple[Score, int]] = {}
    row_of: dict[object, int] = {}
    for at, (bid, score) in enumerate(scored):
        claims = (*terms.claims(bid), *binding.claims.get(at, ())) or (at,)
        # A bid that an earlier one beats on the very same rows and caps can never win.
        place = (claims, binding.loads.get(at, ()), rivals_count and bid.bidder)
        rival, stands = best_on.get(place), bool(standing) and to_stand[bid] > 0
        if rival and score < rival[0] and not stands:
            continue
        entry = (score, lottery_number(bid, *draw) if draw else 0)
        if rival is None or entry > rival:
            best_on[place] = entry
        elif not stands:
            continue
        if stands:
            to_stand[bid] -= 1
            stood.append(len(kept))
        kept.append(bid)
        scores.append(score)
        lottery.append(entry[1])
        rows.append(tuple(row_of.setdefault(claim, len(row_of)) for claim in claims))
        loads.append(place[1])

    bid_levels, weights = [bid.level for bid in kept], weights_of(kept, scores, terms, decimals)
    levels = sorted({0, *bid_levels})
    ladder = Ladder(
        amounts=weights.amounts,
        lottery=lottery,
        rows=rows,
        row_count=len(row_of),
        ends=[bisect_right(bid_levels, level) for level in levels],
        standing=tuple(stood),
        groups=frozenset(row for claim, row in row_of.items() if not isinstance(claim, str)),
        caps=binding.caps,
        loads=loads if binding.caps else (),
        stake=weights.stake,
    )
    return Encoding(ladder, kept, scores, levels, weights)


def _climbing_order(entry: tuple[Bid, Score]) -> tuple[object, ...]:
    bid, score = entry
    best_first = (-score.needed, score.money.copy_negate())
    rest = (bid.bidder, bid.group or "", bid.more_groups, bid.amount)
    return bid.level, *best_first, *in_order(bid.package), *rest
