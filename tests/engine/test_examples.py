"""The worked examples of S1 to S6."""

import decimal
from decimal import Decimal

import pytest

from bidladder.engine import clear
from bidladder.rules import Bid, InputError, Item
from support.brute import bid


def winners(result):
    return [(winner.bidder, "".join(winner.items)) for winner in result.winners]


def test_figure_2_goes_to_the_package():
    result = clear([bid("1", "AB", 3, 1), bid("2", "A", 2, None, "g"), bid("2", "B", 2, None, "g")])
    assert (winners(result), result.revenue, result.level_needed) == ([("1", "AB")], 3, 1)
    assert [(level.level, level.revenue) for level in result.levels][-1] == (1, 3)


def test_figure_2_without_the_group_goes_to_the_singles():
    result = clear([bid("1", "AB", 3, 1), bid("2", "A", 2), bid("2", "B", 2)])
    assert winners(result) == [("2", "A"), ("2", "B")]
    assert (result.revenue, result.level_needed, result.payments) == (4, 0, {"2": 4})


@pytest.mark.parametrize("seed", range(5))
def test_tie_stays_with_the_earlier_level(seed):
    result = clear([bid("x", "A", 5), bid("y", "B", 5), bid("z", "AB", 10, 1)], seed=seed)
    assert (winners(result), result.level_needed) == ([("x", "A"), ("y", "B")], 0)


GAPPED = (bid("x", "A", 5), bid("y", "B", 5), bid("z", "AB", 9, 1), bid("z", "AB", 11, 3))


def test_last_priority_is_solved():
    result = clear(GAPPED, every_level=True)
    assert (winners(result), result.revenue, result.level_needed) == ([("z", "AB")], 11, 3)
    assert [level.revenue for level in result.levels] == [10, 10, 10, 11]
    assert result.complete


def test_ladder_cut_at_level_2_ignores_priority_3():
    result = clear(GAPPED, max_level=2)
    assert winners(result) == [("x", "A"), ("y", "B")]
    assert (result.level_reached, result.level_count, result.complete) == (2, 3, False)


def test_no_bids_leave_everything_unsold():
    result = clear([], [Item("A")])
    assert (result.revenue, result.winners, result.unsold, result.complete) == (0, (), ("A",), True)


def test_money_is_exact_whatever_the_decimal_context():
    with decimal.localcontext(prec=3):
        result = clear([Bid("x", ["A"], 1234567.1), Bid("x", ["B"], "0.2")])
    assert str(result.revenue) == str(result.payments["x"]) == "1234567.3"


def test_seed_decides_an_even_tie_fairly():
    wins = [
        clear([bid("x", "A", 5), bid("y", "A", 5)], seed=s).winners[0].bidder for s in range(60)
    ]
    assert 18 <= wins.count("x") <= 42


@pytest.mark.parametrize(
    ("bids", "message"),
    [
        ([bid("x", "AB", 9)], "bid 1: S3: A+B needs a priority"),
        ([bid("x", "AB", 9, 1), bid("x", "A", 9, 1)], "bid 2: S3: x gives priority 1 to both"),
        ([bid("x", "AB", "4.99", 1)], "bid 1: S2: A+B needs at least 5"),
        ([bid("x", "a", 9)], "there is no item 'a'; did you mean 'A'?"),
    ],
)
def test_bad_bid_is_named(bids, message):
    with pytest.raises(InputError) as refusal:
        clear(bids, [Item("A", reserve=Decimal(2)), Item("B", reserve=Decimal(3))])
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    "fields",
    [("", 1), ("AA", 1), ("A", 0), ("A", -1), ("A", "NaN"), ("A", "1e99"), ("A", 1, 0)],
)
def test_malformed_bid_cannot_be_made(fields):
    with pytest.raises(InputError):
        bid("x", *fields)


def test_unknown_solver_lists_the_installed_ones():
    with pytest.raises(InputError, match=r"no solver named 'nope'.*highs"):
        clear([bid("x", "A", 1)], solver="nope")


def test_huge_priority_does_not_list_a_million_levels():
    result = clear([bid("x", "A", 1), bid("y", "AB", 2, 1_000_000)], every_level=True)
    assert [level.level for level in result.levels] == [0, 999_999, 1_000_000]
