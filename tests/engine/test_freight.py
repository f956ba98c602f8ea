"""Tables with many singles and some packages, where prices settle winners and VCG payments."""

import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from bidladder.engine import clear
from bidladder.files import read_bids
from bidladder.rules import Item
from support import brute
from support.marks import slow

CEILING = 3000


def freight(seed, lanes, carriers, packages, buys=False):
    """Odd seeds have coarse prices, and so ties."""
    rng, bids = random.Random(seed), []
    step = 20 if seed % 2 else 1
    for carrier in range(carriers):
        price = {f"L{lane}": rng.randint(180, 220) for lane in rng.sample(range(lanes), lanes // 2)}
        offers = [([lane], amount, None) for lane, amount in price.items()]
        for priority in range(1, packages + 1):
            some = rng.sample(list(price), rng.randint(2, min(4, len(price))))
            synergy = rng.uniform(1, 1.2) ** (-1 if buys else 1)
            offers.append((some, synergy * sum(map(price.get, some)), priority))
        bids += [brute.bid(f"c{carrier}", s, int(a // step * step), p) for s, a, p in offers]
    return bids


def optimum(bids, score):
    """By the textbook program, which shares no code with the engine."""
    lanes = sorted({lane for bid in bids for lane in bid.items})
    once = LinearConstraint([[lane in bid.items for bid in bids] for lane in lanes], ub=1)
    gains = np.array([float(score(bid)) for bid in bids])
    options = {"mip_rel_gap": 0}
    answer = milp(-gains, constraints=once, integrality=1, bounds=Bounds(0, 1), options=options)
    return round(-answer.fun)


@pytest.mark.parametrize("seed", [*range(4), *map(slow, range(4, 40))])
def test_vcg_payments_match_a_plain_solve_without_each_winner(seed):
    buys = seed % 4 > 1
    bids = freight(seed, lanes=60, carriers=6, packages=12, buys=buys)
    items = [Item(f"L{lane}", ceiling=Decimal(CEILING)) for lane in range(60)] if buys else None

    def score(bid):
        return CEILING * len(bid.items) - bid.amount if buys else bid.amount

    how = {"deadline": None, "payment": "vcg", "direction": "buy" if buys else "sell"}
    result, best = clear(bids, items, **how), optimum(bids, score)
    assert sum(map(score, result.winners)) == best
    for winner, paid in result.payments.items():
        loss = best - optimum([bid for bid in bids if bid.bidder != winner], score)
        offered = brute.revenue(bid for bid in result.winners if bid.bidder == winner)
        assert paid == (offered + loss if buys else offered - loss)
    # SciPy takes none of the shortcuts.
    for solver in ("highs", "scipy"):
        again = clear(bids[::-1], items, solver=solver, **how)
        assert replace(again, seconds=0, levels=()) == replace(result, seconds=0, levels=())


@pytest.mark.parametrize("seed", range(30))
def test_bids_that_singles_beat_change_nothing(seed):
    bids = freight(seed, lanes=6, carriers=4, packages=2)
    truth = brute.solve(bids, seed)
    result = clear(bids, deadline=None, seed=seed, every_level=True, solver="highs")
    assert [level.revenue for level in result.levels] == truth.revenues
    assert result.level_needed == truth.needed
    assert brute.terms(result.winners) == brute.terms(truth.winners)


@pytest.mark.parametrize("seed", [*range(3), *map(slow, range(3, 30))])
def test_lottery_among_bids_at_the_reserves(seed):
    rng = random.Random(seed)
    reserves = [Decimal(rng.randint(10**7, 10**9)).scaleb(-2) for _ in range(20)]
    packages = [rng.sample(range(20), rng.randint(1, 4)) for _ in range(60)]
    bids = [
        brute.bid(f"b{at % 12}", map(str, some), sum(reserves[i] for i in some), at // 12 + 1)
        for at, some in enumerate(packages)
    ]
    first, second = (clear(bids, deadline=None, solver=name) for name in ("highs", "clique"))
    assert replace(first, seconds=0, levels=()) == replace(second, seconds=0, levels=())


@pytest.mark.filterwarnings("ignore::bidladder.files.InputWarning")
def test_near_ties_that_once_stalled_the_integer_program(outside_data):
    bids = read_bids(outside_data / "hard" / "ties.csv")
    first, second = (clear(bids, deadline=None, solver=name) for name in ("highs", "clique"))
    assert first.revenue == Decimal("169240404.67")
    assert first.winners == second.winners
