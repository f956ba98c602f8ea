"""Robots playing whole auctions on the state machine and the engine, with no server."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from multiprocessing import get_context

from ..engine.pool import SolverPool, core_count, shared_pool
from ..engine.rounds import clear_round
from ..rules import commands as cmd
from ..rules.events import AuctionCreated
from ..rules.evolve import begin
from ..rules.machine import execute
from ..rules.setup import Setup
from ..rules.sheets import Entry
from ..rules.state import Auction
from .models.economy import Economy, Model, draw_economy
from .models.table import holdings_of
from .models.valuation import money
from .robots.situation import Situation, situation_of
from .robots.straightforward import robot_sheet
from .treatments import Treatment

Strategy = Callable[[Situation, str], tuple[Entry, ...]]

_NOW = datetime(2001, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Run:
    seed: int
    efficiency: float
    revenue: Decimal
    rounds: int
    value: Decimal
    optimal_value: Decimal


def advance(auction: Auction, command: cmd.Command) -> Auction:
    return execute(auction, command, _NOW)[-1].auction


def bid_round(auction: Auction, economy: Economy, strategy: Strategy = robot_sheet) -> Auction:
    """Every robot submits, and the round closes."""
    for bidder, valuation in economy.valuations.items():
        sheet = strategy(situation_of(auction, bidder, valuation), f"{auction.setup.seed} {bidder}")
        auction = advance(auction, cmd.SubmitSheet(bidder, auction.round, sheet))
    return advance(auction, cmd.CloseRound(auction.round))


def started(setup: Setup) -> Auction:
    return advance(begin(AuctionCreated(_NOW, setup, True)), cmd.Start())


def play(setup: Setup, economy: Economy, pool: SolverPool) -> Auction:
    auction = started(setup)
    while not auction.ended:
        auction = bid_round(auction, economy)
        # Without a deadline, a run depends on its seed alone and not on the machine.
        auction = advance(auction, clear_round(auction, pool, without_deadline=True))
    return auction


def simulate_one(model: Model, treatment: Treatment, seed: int) -> Run:
    pool = shared_pool()
    economy = draw_economy(model, seed, pool)
    rules = treatment.rules(model.name)
    setup = Setup(
        "Simulation", treatment.format, economy.items, economy.bidders(), rules, str(seed)
    )
    auction = play(setup, economy, pool)
    holdings = holdings_of(auction.market.standing)
    return Run(
        seed=seed,
        efficiency=economy.efficiency(holdings),
        revenue=auction.market.revenue,
        rounds=auction.round,
        value=money(economy.value_of(holdings)),
        optimal_value=money(economy.value_of(economy.efficient)),
    )


def simulate(model: Model, treatment: Treatment, seeds: Sequence[int]) -> Iterator[Run]:
    """The runs in the order of `seeds`, worked out on all cores."""
    one = partial(simulate_one, model, treatment)
    processes = min(core_count(), len(seeds))
    if processes <= 1:
        yield from map(one, seeds)
        return
    with ProcessPoolExecutor(processes, get_context("spawn")) as executor:
        try:
            yield from executor.map(one, seeds)
        finally:
            executor.shutdown(cancel_futures=True)
