"""The private values behind an auction, if it is part of a class."""

from dataclasses import dataclass
from functools import lru_cache

from ...lab.economy import Economy
from ..house import House
from ..store import Transaction
from ..tables import TrialRow
from .records import ECONOMY, PLAN, class_row

_KEPT = 5000


@dataclass(frozen=True)
class Bench:
    economy: Economy
    takeover_seconds: float | None


# The groups of a game then share one economy, and the package lists that it builds.
@lru_cache(maxsize=16)
def _economy(text: str) -> Economy:
    return ECONOMY.validate_json(text)


def _load(transaction: Transaction, auction_id: str) -> Bench | None:
    trial = transaction.session.get(TrialRow, auction_id)
    if trial is None:
        return None
    plan = PLAN.validate_json(class_row(transaction, trial.class_id).plan)
    return Bench(_economy(trial.economy), plan.design.takeover_seconds)


class Benches:
    def __init__(self, house: House) -> None:
        self._house = house
        self._known: dict[str, Bench | None] = {}

    async def get(self, auction_id: str) -> Bench | None:
        if auction_id not in self._known:
            bench = await self._house.read(lambda transaction: _load(transaction, auction_id))
            if len(self._known) >= _KEPT:
                self._known.clear()
            self._known[auction_id] = bench
        return self._known[auction_id]
