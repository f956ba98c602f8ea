"""What came of a class's auctions: efficiency, revenue, profits and payouts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from statistics import fmean

from ...rules import Item, Result
from ...rules.disclosure import price_history
from ...rules.money import round_up, total
from ...rules.state import Auction, Round
from ...rules.views import RoundPrices
from ..models.economy import Economy
from ..models.table import holdings_of
from ..models.valuation import Holdings, money
from ..robots.situation import cents
from ..treatments import Treatment


@dataclass(frozen=True)
class Trial:
    """One group's auction in one game of a class."""

    game: int
    group: int
    treatment: Treatment
    economy: Economy
    auction: Auction
    # The student in each seat that has one.
    students: dict[str, str]

    def cleared_rounds(self) -> Iterator[tuple[Round, Result]]:
        for number in self.auction.lineage:
            cleared = self.auction.rounds[number - 1]
            assert cleared.outcome is not None
            yield cleared, cleared.outcome.result


@dataclass(frozen=True)
class RoundScore:
    round: int
    efficiency: float
    value: Decimal
    revenue: Decimal
    profit: Decimal


@dataclass(frozen=True)
class SeatScore:
    bidder: str
    student: str | None
    items: tuple[str, ...]
    efficient_items: tuple[str, ...]
    efficient_value: Decimal
    value: Decimal
    payment: Decimal
    profit: Decimal


@dataclass(frozen=True)
class TrialScore:
    game: int
    group: int
    treatment: str
    closed: bool
    optimal_value: Decimal
    items: tuple[Item, ...]
    rounds: list[RoundScore]
    seats: list[SeatScore]
    prices: list[RoundPrices]


@dataclass(frozen=True)
class TreatmentScore:
    """Means over the auctions that have closed."""

    treatment: str
    auctions: int
    efficiency: float
    revenue: Decimal
    profit: Decimal
    rounds: float


@dataclass(frozen=True)
class Payout:
    student: str
    profit: Decimal
    payout: Decimal


@dataclass(frozen=True)
class Debrief:
    trials: list[TrialScore]
    treatments: list[TreatmentScore]
    payouts: list[Payout]


def seat_scores(trial: Trial, result: Result) -> list[SeatScore]:
    holdings: Holdings = holdings_of(result.winners)
    scores = []
    for bidder, valuation in trial.economy.valuations.items():
        items = holdings.get(bidder, ())
        value, paid = valuation.worth(items), cents(result.payments.get(bidder, money(0)))
        efficient = trial.economy.efficient.get(bidder, ())
        student = trial.students.get(bidder)
        amounts = map(money, (valuation.worth(efficient), value, paid, value - paid))
        scores.append(SeatScore(bidder, student, items, efficient, *amounts))
    return scores


def _score(trial: Trial) -> TrialScore:
    economy, rounds, seats = trial.economy, [], []
    for cleared, result in trial.cleared_rounds():
        holdings, seats = holdings_of(result.winners), seat_scores(trial, result)
        value, profit = money(economy.value_of(holdings)), total(seat.profit for seat in seats)
        efficiency = round(economy.efficiency(holdings), 6)
        rounds.append(RoundScore(cleared.number, efficiency, value, result.total, profit))
    return TrialScore(
        game=trial.game,
        group=trial.group,
        treatment=trial.treatment.label,
        closed=trial.auction.phase == "closed",
        optimal_value=money(economy.value_of(economy.efficient)),
        items=economy.items,
        rounds=rounds,
        seats=seats,
        prices=price_history(trial.auction),
    )


def _summarise(treatment: str, scores: Sequence[TrialScore]) -> TreatmentScore:
    finals = [score.rounds[-1] for score in scores]
    return TreatmentScore(
        treatment,
        len(scores),
        efficiency=fmean(final.efficiency for final in finals),
        revenue=money(round(Fraction(sum(cents(f.revenue) for f in finals), len(finals)))),
        profit=money(round(Fraction(sum(cents(f.profit) for f in finals), len(finals)))),
        rounds=fmean(len(score.rounds) for score in scores),
    )


def debrief(
    trials: Sequence[Trial], students: Sequence[str], rate: Decimal, show_up_fee: Decimal
) -> Debrief:
    scores = [_score(trial) for trial in trials if trial.auction.lineage]
    by_treatment: dict[str, list[TrialScore]] = {}
    profits = dict.fromkeys(students, money(0))
    for score in filter(lambda score: score.closed, scores):
        # Groups that nobody joined would otherwise pass for the class's results.
        apart = "" if any(seat.student for seat in score.seats) else " (robots only)"
        by_treatment.setdefault(score.treatment + apart, []).append(score)
        for seat in score.seats:
            if seat.student is not None:
                profits[seat.student] += seat.profit
    # Losses offset gains, but never eat into the show-up fee.
    payouts = [
        Payout(
            name,
            profit,
            round_up(Fraction(show_up_fee) + Fraction(rate) * Fraction(max(0, profit)), 2),
        )
        for name, profit in profits.items()
    ]
    return Debrief(scores, [_summarise(*each) for each in by_treatment.items()], payouts)
