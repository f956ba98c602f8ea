"""Why each bid of a cleared round won or lost."""

from collections.abc import Iterable, Iterator

from .bids import Bid, exclusion_sets
from .result import Result
from .views import Fate


def fates(bids: Iterable[Bid], result: Result, exclusive: bool) -> Iterator[tuple[Bid, Fate]]:
    unmatched = set(result.winners)
    holder = {
        claim: winner
        for winner in result.winners
        for claim in (*winner.items, *exclusion_sets(winner, exclusive))
    }
    for bid in bids:
        if bid in unmatched:
            unmatched.remove(bid)
            yield bid, "won"
            continue
        rivals = [holder.get(item) for item in bid.items]
        if not result.reached(bid.level):
            yield bid, "beyond_level"
        elif any(group in holder for group in exclusion_sets(bid, exclusive)) or all(
            rival and rival.bidder == bid.bidder for rival in rivals
        ):
            yield bid, "own_bid_won"
        elif rivals[0] and (rivals[0].items, rivals[0].amount) == (bid.items, bid.amount):
            yield bid, "tied"
        else:
            yield bid, "outbid"
