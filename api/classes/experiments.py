"""The private values behind an auction, if it is part of a class."""

from dataclasses import dataclass
from functools import lru_cache

from ...lab.models.economy import Economy
from ..problems import HttpProblem
from ..running.dispatcher import Dispatcher
from ..storage.schema import TrialRow
from ..storage.store import Transaction
from .classroom import ECONOMY, class_row, plan_of

_KEPT = 5000


@dataclass(frozen=True)
class Experiment:
    economy: Economy
    takeover_seconds: float | None


# The groups of a game then share one economy, and the package lists that it builds.
@lru_cache(maxsize=16)
def _economy(text: str) -> Economy:
    return ECONOMY.validate_json(text)


def _load(transaction: Transaction, auction_id: str) -> Experiment | None:
    trial = transaction.session.get(TrialRow, auction_id)
    if trial is None:
        return None
    plan = plan_of(class_row(transaction, trial.class_id))
    return Experiment(_economy(trial.economy), plan.design.takeover_seconds)


class Experiments:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._known: dict[str, Experiment | None] = {}

    async def get(self, auction_id: str) -> Experiment | None:
        if auction_id not in self._known:
            experiment = await self._dispatcher.read(
                lambda transaction: _load(transaction, auction_id)
            )
            if len(self._known) >= _KEPT:
                self._known.clear()
            self._known[auction_id] = experiment
        return self._known[auction_id]

    async def require(self, auction_id: str) -> Experiment:
        if (experiment := await self.get(auction_id)) is None:
            raise HttpProblem(404, "this auction is not part of a class")
        return experiment
