"""Cleared rounds as tables. They hold what their views hold, so M11 carries over."""

from collections.abc import Sequence

from ...rules.bids import package_of
from ...rules.money import total
from ...rules.views import RoundView
from .exports import Cell, Export

_ROUND = {"round": "The round"}
_BID = {
    "bidder": "The bidder; empty where it is not disclosed",
    "items": "The items, joined by +",
    "amount": "The amount bid",
    "priority": "The bid's rank, if it has one",
    "group": "Its either/or group, if it has one",
}


def _results(view: RoundView) -> list[Sequence[Cell]]:
    rows: list[Sequence[Cell]] = []
    for bidder, payment in view.payments.items():
        won = [bid for bid in view.winners if bid.bidder == bidder]
        items = "+".join(package_of(item for bid in won for item in bid.items))
        offered = total(bid.amount for bid in won)
        rows.append((bidder, view.names.get(bidder), items, offered, payment, view.proven))
    return rows


def round_tables(rounds: Sequence[RoundView]) -> list[Export]:
    """The first table is the result of the last round."""
    results = {
        "bidder": "The winner",
        "name": "The name that it gave when it took its seat",
        "items": "All that it wins, joined by +",
        "bid": "The sum of its winning bids",
        "payment": "What it pays",
        "proven": "0 for the best allocation found, which is outside the paper's rule",
    }
    eligibility = _ROUND | {
        "bidder": "The bidder",
        "eligibility": "Its eligibility in this round",
        "required": "The activity required",
        "activity": "The activity that it earned",
        "waiver": "automatic or proactive, if it spent one",
        "next_eligibility": "Its eligibility in the next round",
    }
    tables = [
        Export("results", results, _results(rounds[-1]) if rounds else []),
        Export(
            "bids",
            _ROUND | _BID | {"fate": "won, outbid, tied, own_bid_won or beyond_level"},
            [
                (r.round, b.bidder, "+".join(b.items), b.amount, b.priority, b.group, b.fate)
                for r in rounds
                for b in r.bids
            ],
        ),
        Export(
            "standing",
            _ROUND | _BID,
            [
                (r.round, b.bidder, "+".join(b.items), b.amount, b.priority, b.group)
                for r in rounds
                for b in r.winners
            ],
        ),
        Export(
            "levels",
            _ROUND | {"level": "The level", "revenue": "Its revenue", "method": "What proved it"},
            [(r.round, e.level, e.revenue, e.method) for r in rounds for e in r.levels],
        ),
        Export(
            "prices",
            _ROUND | {"item": "The item", "price": "Its price after the round"},
            [(r.round, item, price) for r in rounds for item, price in r.prices.items()],
        ),
        Export(
            "eligibility",
            eligibility,
            [
                (
                    r.round,
                    bidder,
                    a.eligibility_before,
                    a.required,
                    a.activity,
                    a.waiver,
                    a.eligibility,
                )
                for r in rounds
                for bidder, a in r.activity.items()
            ],
        ),
    ]
    return tables
