"""A round's result as one HTML page that needs nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import jinja2

from ...rules import Item
from ...rules.bids import label
from ...rules.money import total
from ...rules.views import BidView, JudgedBid, RoundView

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


def _money(amount: Decimal | None) -> str:
    return "" if amount is None else f"{amount:,f}"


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


def _reason(bid: JudgedBid, view: RoundView, holder: dict[str, BidView]) -> str:
    if bid.fate == "beyond_level":
        return (
            f"Not counted: its priority {bid.priority} is beyond level {view.level_reached} (S5)."
        )
    if bid.fate == "own_bid_won":
        return "Another bid of the same bidder won in its place (S4)."
    if bid.fate == "tied":
        return "It tied with the winning bid, which stood, ranked earlier or won the lottery (S6)."
    rivals = list(dict.fromkeys(holder[item] for item in bid.items if item in holder))
    named = [f"{label(rival.items)} for {_money(rival.amount)}" for rival in rivals[:_RIVALS_NAMED]]
    more = f" and {len(rivals) - len(named)} more" if len(rivals) > len(named) else ""
    proof = (
        "No counted combination with it earns more." if view.proven else "That is not proven best."
    )
    return f"Outbid: it overlaps the winning {'; '.join(named)}{more}. {proof}" if rivals else proof


def _steps(view: RoundView) -> str:
    """The path of revenue by level."""
    highest = float(max((level.revenue for level in view.levels), default=0)) or 1
    path = ""
    for level in view.levels:
        x = _CHART_WIDTH * level.level / max(1, view.level_reached)
        y = _CHART_HEIGHT * (1 - float(level.revenue) / highest)
        path += f"H{x:.1f}V{y:.1f}" if path else f"M{x:.1f} {y:.1f}"
    return f"{path}H{_CHART_WIDTH}"


def report_html(title: str, view: RoundView, items: Sequence[Item], payment: str) -> str:
    winners = _winners(view)
    holder = {item: bid for bid in view.winners for item in bid.items}
    placed = {(item.row, item.column): item.id for item in items if item.row is not None}
    rows, columns = (sorted({place[axis] or 0 for place in placed}) for axis in (0, 1))
    mapped = placed and len(rows) * len(columns) <= 5000
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.filters["money"] = _money
    return environment.from_string(_TEMPLATE.read_text(encoding="utf-8")).render(
        title=title,
        view=view,
        payment=payment,
        paid=total(view.payments.values()),
        winners=winners,
        number_of={item: w.number for w in winners for bid in w.bids for item in bid.items},
        map=[[placed.get((row, column)) for column in columns] for row in rows] if mapped else [],
        steps=_steps(view),
        rises=[
            e
            for at, e in enumerate(view.levels)
            if not at or e.revenue > view.levels[at - 1].revenue
        ],
        losers=[(bid, _reason(bid, view, holder)) for bid in view.bids if bid.fate != "won"],
    )
