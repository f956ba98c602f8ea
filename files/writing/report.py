"""A round's result as one HTML page that needs nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from itertools import groupby
from pathlib import Path

import jinja2

from ...rules import Bidder, Item
from ...rules.disclosure import show_bids
from ...rules.money import total
from ...rules.packages import joined, label, parts_of
from ...rules.views import BidView, JudgedBid, RoundView, ShownLimit
from . import wording
from .wording import money, signed, what_it_lacked

_TEMPLATE = Path(__file__).parent / "report.html"
_RIVALS_NAMED = 4
_CHART_WIDTH, _CHART_HEIGHT = 640, 180


@dataclass(frozen=True)
class _Winner:
    number: int
    name: str
    bids: list[BidView]
    offered: Decimal
    payment: Decimal | None


def _winners(view: RoundView) -> list[_Winner]:
    by_bidder: dict[str | int, list[BidView]] = {}
    for at, bid in enumerate(view.winners):
        by_bidder.setdefault(at if bid.bidder is None else bid.bidder, []).append(bid)
    return [
        _Winner(
            number,
            view.names.get(key, key) if isinstance(key, str) else "Not disclosed",
            bids,
            total(bid.amount for bid in bids),
            view.payments.get(key) if isinstance(key, str) else None,
        )
        for number, (key, bids) in enumerate(by_bidder.items(), 1)
    ]


def _reason(bid: JudgedBid, view: RoundView, holders: dict[str, list[BidView]]) -> str:
    side = view.side
    match bid.fate:
        case "beyond_level":
            level = view.level_reached
            return f"Not counted: its priority {bid.priority} is beyond level {level} (S5)."
        case "own_bid_won":
            return "Another bid of the same bidder won in its place (S4)."
        case "tied":
            return (
                "It tied with a winning bid, which stood, ranked earlier or won the lottery (S6)."
            )
        case "barred":
            return f"By itself it breaks the limit “{bid.limit}” (P4)."
        case "no_room":
            return f"The limit “{bid.limit}” has no room for it beside the winners (P4)."
        case "no_gain":
            return f"It is worse than leaving its items {side.left}, at their {side.item_bound}s."
    rivals = list(dict.fromkeys(each for item in bid.items for each in holders.get(item, ())))
    named = [f"{label(each.package)} for {money(each.amount)}" for each in rivals[:_RIVALS_NAMED]]
    more = f" and {len(rivals) - len(named)} more" if len(rivals) > len(named) else ""
    is_plain = view.compared is None and not (view.unbought or view.with_preferences)
    better = side.earns_more if is_plain else "does better"
    proof = (
        f"No counted combination with it {better}." if view.proven else "That is not proven best."
    )
    overlap = f"{side.beaten.capitalize()}: it overlaps the winning {'; '.join(named)}{more}. "
    return overlap * bool(rivals) + proof


def _losers(view: RoundView) -> list[tuple[JudgedBid, str, str]]:
    """Each with why it lost, and with what it lacked if there is a comparison."""
    holders: dict[str, list[BidView]] = {}
    for bid in view.winners:
        for item in bid.items:
            holders.setdefault(item, []).append(bid)
    judged = view.comparison.losing_bids if view.comparison else ()
    lacked = {show_bids([each.bid])[0]: what_it_lacked(each, view.side) for each in judged}
    return [
        (bid, _reason(bid, view, holders), lacked.get(_plain(bid), ""))
        for bid in view.bids
        if bid.fate != "won"
    ]


def _plain(bid: JudgedBid) -> BidView:
    return BidView(*(getattr(bid, field.name) for field in fields(BidView)))


def _favours(bidder: Bidder) -> str:
    cap = "" if bidder.credit_cap is None else f", up to {money(bidder.credit_cap)}"
    favours = (
        [f"a preference of {bidder.preference:f}% when bids are compared"]
        if bidder.preference
        else []
    )
    return " and ".join(
        favours + ([f"a credit of {bidder.credit:f}%{cap}"] if bidder.credit else [])
    )


def _has_other_totals(view: RoundView) -> bool:
    """Whether any total that was compared differs from its sum of bids."""
    scenarios = view.comparison.scenarios if view.comparison else ()
    return any(
        e.compared not in (None, e.revenue, e.cost) for e in (view, *view.levels, *scenarios)
    )


def _steps(view: RoundView) -> str:
    """The path of revenue or cost by level."""
    highest = float(max((level.total for level in view.levels), default=0)) or 1
    path = ""
    for level in view.levels:
        x = _CHART_WIDTH * level.level / max(1, view.level_reached)
        y = _CHART_HEIGHT * (1 - float(level.total) / highest)
        path += f"H{x:.1f}V{y:.1f}" if path else f"M{x:.1f} {y:.1f}"
    return f"{path}H{_CHART_WIDTH}"


def report_html(
    title: str,
    view: RoundView,
    items: Sequence[Item],
    payment: str,
    limits: Sequence[ShownLimit],
    bidders: Sequence[Bidder],
) -> str:
    """`limits` and `bidders` are those that the reader may know of."""
    winners = _winners(view)
    placed = {(item.row, item.column): item.id for item in items if item.row is not None}
    rows, columns = (sorted({place[axis] or 0 for place in placed}) for axis in (0, 1))
    mapped = placed and len(rows) * len(columns) <= 5000
    numbers_of: dict[str, list[int]] = {}
    for winner in winners:
        for item in joined(bid.package for bid in winner.bids):
            numbers_of.setdefault(item, []).append(winner.number)
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.filters |= {"money": money, "parts": parts_of, "signed": signed}
    return environment.from_string(_TEMPLATE.read_text(encoding="utf-8")).render(
        title=title,
        view=view,
        side=view.side,
        say=wording,
        payment=payment,
        paid=total(view.payments.values()),
        winners=winners,
        limits=limits,
        favoured=[(bidder.id, text) for bidder in bidders if (text := _favours(bidder))],
        numbers_of=numbers_of,
        map=[[placed.get((row, column)) for column in columns] for row in rows] if mapped else [],
        compares=_has_other_totals(view),
        steps=_steps(view),
        changes=[next(alike) for _, alike in groupby(view.levels, lambda e: (e.total, e.compared))],
        losers=_losers(view),
    )
