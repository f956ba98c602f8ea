import random
from dataclasses import replace

import pytest

from bidladder.engine import clear
from bidladder.files import read_bids
from support import brute

SOLVERS = {"highs": 520, "scipy": 40}
BATCH = 40


@pytest.mark.parametrize(
    ("solver", "first"),
    [(solver, first) for solver, count in SOLVERS.items() for first in range(0, count, BATCH)],
)
def test_small_auctions_match_enumeration(solver, first):
    ties = 0
    for seed in range(first, first + BATCH):
        rng = random.Random(seed)
        bids = brute.random_bids(seed)
        options = {"seed": seed, "exclusive": rng.random() < 0.2}
        options["max_level"] = rng.choice([None, None, None, 0, 1, 2])
        truth = brute.solve(bids, **options)
        ties += truth.tied

        result = clear(bids, deadline=None, every_level=True, solver=solver, **options)
        assert [level.revenue for level in result.levels] == truth.revenues, seed
        assert result.level_needed == truth.needed, seed
        assert brute.terms(result.winners) == brute.terms(truth.winners), seed

        rng.shuffle(bids)
        again = clear(bids, deadline=None, solver=solver, **options)
        assert all(level.revenue == truth.revenues[level.level] for level in again.levels), seed
        assert replace(again, seconds=0, levels=()) == replace(result, seconds=0, levels=()), seed
    assert ties, "the batch never reached the lottery"


@pytest.mark.parametrize("name", ["revenue", "lottery"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_near_ties_in_twelve_digits_and_more(root, name, solver):
    """Auctions on which a solver's presolve loses the best allocation."""
    bids = read_bids(root / "tests" / "engine" / "near_ties" / f"{name}.csv")
    result = clear(bids, deadline=None, solver=solver)
    assert brute.terms(result.winners) == brute.terms(brute.solve(bids).winners)
