"""Robots playing whole auctions on the state machine and the engine, with no server."""

from collections.abc import Iterator, Mapping, Sequence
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
from ..rules.state import Auction
from .models.economy import Economy, Model, draw_economy
from .models.table import holdings_of
from .models.valuation import money
from .robots.catalogue import STOCK, robot_sheet
from .robots.lineup import Placement, seats_of
from .robots.situation import cents, situation_of
from .treatments import Treatment

# The kind of robot in each seat that does not have the stock one.
Lineup = Mapping[str, str]

_NOW = datetime(2001, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Effect:
    """What a robot changed, against the same run with stock robots in its seats."""

    robot: str
    seats: list[str]
    # The mean over its seats.
    profit: Decimal
    gain: Decimal
    efficiency_change: float
    revenue_change: Decimal
    rounds_change: int


@dataclass(frozen=True)
class Run:
    seed: int
    efficiency: float
    revenue: Decimal
    rounds: int
    value: Decimal
    optimal_value: Decimal
    robots: list[Effect]


def advance(auction: Auction, command: cmd.Command) -> Auction:
    return execute(auction, command, _NOW)[-1].auction


def bid_round(auction: Auction, economy: Economy, lineup: Lineup) -> Auction:
    """Every robot submits, and the round closes."""
    for bidder, valuation in economy.valuations.items():
        situation = situation_of(auction, bidder, valuation)
        sheet = robot_sheet(situation, f"{auction.setup.seed} {bidder}", lineup.get(bidder, STOCK))
        auction = advance(auction, cmd.SubmitSheet(bidder, auction.round, sheet))
    return advance(auction, cmd.CloseRound(auction.round))


def started(setup: Setup) -> Auction:
    return advance(begin(AuctionCreated(_NOW, setup, True)), cmd.Start())


def play(setup: Setup, economy: Economy, pool: SolverPool, lineup: Lineup | None = None) -> Auction:
    auction = started(setup)
    while not auction.ended:
        auction = bid_round(auction, economy, lineup or {})
        # Without a deadline, a run depends on its seed alone and not on the machine.
        auction = advance(auction, clear_round(auction, pool, without_deadline=True))
    return auction


def _efficiency(auction: Auction, economy: Economy) -> float:
    return economy.efficiency(holdings_of(auction.market.standing))


def _effect(
    robot: str, seats: list[str], played: Auction, without: Auction, economy: Economy
) -> Effect:
    def profit(auction: Auction) -> int:
        each = (situation_of(auction, seat, economy.valuations[seat]).profit for seat in seats)
        return round(sum(each) / len(seats))

    return Effect(
        robot=robot,
        seats=seats,
        profit=money(profit(played)),
        gain=money(profit(played) - profit(without)),
        efficiency_change=_efficiency(played, economy) - _efficiency(without, economy),
        revenue_change=money(cents(played.market.total) - cents(without.market.total)),
        rounds_change=played.round - without.round,
    )


def simulate_one(
    model: Model, treatment: Treatment, seed: int, placements: Sequence[Placement] = ()
) -> Run:
    pool = shared_pool()
    economy = draw_economy(model, seed, pool)
    rules = treatment.rules(model.name)
    setup = Setup(
        "Simulation", treatment.format, economy.items, economy.bidders(), rules, str(seed)
    )
    robots = [placement.robot for placement in placements]
    seated = list(zip(robots, seats_of(placements, list(economy.valuations), seed), strict=True))
    lineup = {seat: robot for robot, seats in seated for seat in seats}
    auction, effects = play(setup, economy, pool, lineup), []
    for robot, seats in seated:
        without = play(setup, economy, pool, lineup | dict.fromkeys(seats, STOCK))
        effects.append(_effect(robot, seats, auction, without, economy))
    holdings = holdings_of(auction.market.standing)
    return Run(
        seed=seed,
        efficiency=economy.efficiency(holdings),
        revenue=auction.market.total,
        rounds=auction.round,
        value=money(economy.value_of(holdings)),
        optimal_value=money(economy.value_of(economy.efficient)),
        robots=effects,
    )


def simulate(
    model: Model, treatment: Treatment, seeds: Sequence[int], placements: Sequence[Placement] = ()
) -> Iterator[Run]:
    """The runs in the order of `seeds`, worked out on all cores."""
    one = partial(simulate_one, model, treatment, placements=placements)
    processes = min(core_count(), len(seeds))
    if processes <= 1:
        yield from map(one, seeds)
        return
    with ProcessPoolExecutor(processes, get_context("spawn")) as executor:
        try:
            yield from executor.map(one, seeds)
        finally:
            executor.shutdown(cancel_futures=True)
