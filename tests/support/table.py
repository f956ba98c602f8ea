"""An auction on the pure state machine, cleared by enumeration instead of the engine."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

from bidladder.engine.rounds import prices_after
from bidladder.rules import Item, Level, Result, disclosure
from bidladder.rules import commands as cmd
from bidladder.rules.events import AuctionCreated
from bidladder.rules.evolve import begin
from bidladder.rules.machine import execute
from bidladder.rules.minimum import minimum_bid
from bidladder.rules.setup import Bidder, Rules, Setup
from bidladder.rules.sheets import Entry
from bidladder.rules.views import Viewer
from support import brute


def entry(items, amount, priority=None, group=None):
    return Entry(tuple(items), Decimal(str(amount)), priority, group)


class Table:
    def __init__(self, items="ABC", bidders="xyz", format="rounds", start=True, **rules):
        self.now = datetime(2030, 1, 1, tzinfo=UTC)
        items = tuple(Item(each) if isinstance(each, str) else each for each in items)
        bidders = tuple(Bidder(each) if isinstance(each, str) else each for each in bidders)
        setup = Setup("Test", format, items, bidders, Rules(**rules), "seed")
        self.events = [AuctionCreated(self.now, setup, True)]
        self.auction = begin(self.events[0])
        if start:
            self.do(cmd.Start())

    def do(self, command):
        steps = execute(self.auction, command, self.now)
        for event, self.auction in steps:
            self.events.append(event)
        return [step.event for step in steps]

    def wait(self, seconds, after_outage=False):
        self.now += timedelta(seconds=seconds)
        self.do(cmd.Tick(after_outage))

    def submit(self, bidder, *lines, sequence=None):
        entries = tuple(entry(*line) for line in lines)
        return self.do(cmd.SubmitSheet(bidder, self.auction.round, entries, sequence))

    def choose(self, bidder, choice):
        self.do(cmd.Choose(bidder, self.auction.round, choice))

    def solution(self, reach=None):
        current, setup = self.auction.current, self.auction.setup
        rules, market = setup.rules, current.market
        truth = brute.solve(current.bids, setup.seed, rules.exclusive, reach, current.number)
        winners = truth.winners if truth.revenues[-1] > market.revenue else tuple(market.standing)
        count, reached = (
            max((bid.level for bid in current.bids), default=0),
            len(truth.revenues) - 1,
        )
        sold = {item for bid in winners for item in bid.items}
        result = Result(
            revenue=truth.revenues[-1],
            level_reached=reached,
            level_needed=truth.needed,
            level_count=count,
            complete=reached == count,
            seconds=0.0,
            winners=winners,
            payments={
                bid.bidder: brute.revenue(w for w in winners if w.bidder == bid.bidder)
                for bid in winners
            },
            unsold=tuple(item for item in setup.item if item not in sold),
            levels=tuple(Level(at, paid, "brute") for at, paid in enumerate(truth.revenues)),
        )
        prices = prices_after(setup, current, result)
        return cmd.PublishResult(current.number, result, prices)

    def close(self, reach=None):
        """Close and clear the round, as if the deadline came at level `reach`."""
        if self.auction.phase == "open":
            self.do(cmd.CloseRound(self.auction.round))
        solution = self.solution(reach)
        self.do(solution)
        return solution.result

    def you(self, bidder):
        return disclosure.own_view(self.auction, bidder)

    def sheet(self, bidder):
        return [("".join(b.items), b.amount, b.priority) for b in self.you(bidder).sheet]

    def standing(self, bidder):
        return [("".join(b.items), b.amount) for b in self.you(bidder).standing]

    def minimum(self, bidder, items):
        return str(minimum_bid(self.auction.setup, self.auction.market, bidder, tuple(items)))

    def round(self, number, role, bidder=None):
        return disclosure.round_view(self.auction, number, Viewer(role, bidder))
