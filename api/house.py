"""The auctions that this server holds in memory, and the one path by which they change.

Orders wait in one queue. Each batch runs in one transaction, so a thousand sheets cost few disk
flushes, and nobody sees a change or gets an answer before it is durable.
"""

import asyncio
import logging
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import TypeVar

from ..rules import InputError
from ..rules.commands import Command, Tick
from ..rules.machine import execute
from ..rules.state import Auction
from . import metrics
from .problems import HttpProblem
from .store import Log, Store, Transaction

logger = logging.getLogger(__name__)

# A close that nobody carried out for this long was missed through our fault.
_OUTAGE = timedelta(seconds=5)
_BATCH_LIMIT = 500
_IDLE_AUCTIONS_KEPT = 200

T = TypeVar("T")
Observer = Callable[[Log], None]


@dataclass
class Order:
    log: Log
    # Builds the command from the state that it will run on. It may refuse by raising.
    command: Callable[[Auction], Command] | None
    # Stores more in the same transaction, once the command has been accepted.
    also: Callable[[Transaction, Auction], None] | None
    answer: asyncio.Future[Auction]
    # Only catch up with other servers, which needs no lock.
    passive: bool = False


class House:
    def __init__(self, store: Store) -> None:
        self.store = store
        # Told of every auction that is loaded or changed, with the steps that are new.
        self.observers: list[Observer] = []
        self.is_watched: Callable[[str], bool] = lambda _: False
        self._logs: OrderedDict[str, Log] = OrderedDict()
        self._loading: dict[str, asyncio.Task[Log | None]] = {}
        self._orders: asyncio.Queue[Order] = asyncio.Queue()
        self._writer = ThreadPoolExecutor(1, thread_name_prefix="writer")
        # Since when bids could be taken here without a break; None while the database fails.
        self._up_since: datetime | None = datetime.min.replace(tzinfo=UTC)

    def now(self) -> datetime:
        return datetime.now(UTC) + self.store.clock_offset

    def loaded_ids(self) -> list[str]:
        return list(self._logs)

    def version_of(self, auction_id: str) -> int:
        return self._logs[auction_id].auction.version if auction_id in self._logs else 0

    async def run(self) -> None:
        while True:
            batch = [await self._orders.get()]
            while not self._orders.empty() and len(batch) < _BATCH_LIMIT:
                batch.append(self._orders.get_nowait())
            await self._carry_out(batch)

    async def resume(self) -> None:
        """Load every running auction and settle its clock, before any request is taken."""
        self._up_since = await self.read(Transaction.now)
        for auction_id in await self.read(Transaction.running_ids):
            await self.execute(auction_id, None)

    async def read(self, work: Callable[[Transaction], T]) -> T:
        return await asyncio.to_thread(self._in_transaction, work, False)

    async def write(self, work: Callable[[Transaction], T]) -> T:
        """For rows beside the logs, and for new auctions."""
        loop = asyncio.get_running_loop()
        return await loop.run_in_executor(self._writer, self._in_transaction, work, True)

    def _in_transaction(self, work: Callable[[Transaction], T], writes: bool) -> T:
        with self.store.transaction(writes) as transaction:
            return work(transaction)

    async def get(self, auction_id: str) -> Auction:
        """The latest state, with all that any server had acknowledged when this was called."""
        if self.store.shared:
            answer = asyncio.get_running_loop().create_future()
            self._orders.put_nowait(Order(await self._log(auction_id), None, None, answer, True))
            await answer
        return (await self._log(auction_id)).auction

    async def execute(
        self,
        auction_id: str,
        command: Command | Callable[[Auction], Command] | None,
        also: Callable[[Transaction, Auction], None] | None = None,
    ) -> Auction:
        """Run a command and return the state just after it. With None, only let time pass."""
        build = command if command is None or callable(command) else lambda _: command
        answer = asyncio.get_running_loop().create_future()
        self._orders.put_nowait(Order(await self._log(auction_id), build, also, answer))
        return await answer

    async def _log(self, auction_id: str) -> Log:
        if auction_id not in self._logs:
            if auction_id not in self._loading:
                self._loading[auction_id] = asyncio.create_task(self._load(auction_id))
            if await asyncio.shield(self._loading[auction_id]) is None:
                raise HttpProblem(404, "there is no such auction")
            return await self._log(auction_id)
        self._logs.move_to_end(auction_id)
        return self._logs[auction_id]

    async def _load(self, auction_id: str) -> Log | None:
        try:
            log = await self.read(lambda transaction: transaction.load(auction_id))
        finally:
            del self._loading[auction_id]
        if log is not None and auction_id not in self._logs:
            self._forget_idle()
            self._adopt(log)
        return log

    def _forget_idle(self) -> None:
        # A running auction stays for its clock. A worker has no clocks, and no observers.
        ended = [
            auction_id
            for auction_id, log in self._logs.items()
            if (log.auction.ended or not self.observers) and not self.is_watched(auction_id)
        ]
        for auction_id in ended[:-_IDLE_AUCTIONS_KEPT]:
            del self._logs[auction_id]

    def _adopt(self, log: Log) -> None:
        self._logs[log.id] = Log(log.id, log.auction, log.head_hash)
        for observer in self.observers:
            try:
                observer(log)
            except Exception:
                logger.exception("an observer failed", extra={"auction": log.id})

    async def _carry_out(self, batch: list[Order]) -> None:
        latest = (self._logs.get(order.log.id, order.log) for order in batch)
        logs = {log.id: Log(log.id, log.auction, log.head_hash) for log in latest}
        try:
            with metrics.COMMITS.time():
                answers = await self.write(lambda transaction: self._run(transaction, logs, batch))
        except Exception as error:
            self._up_since = None
            answers = [error] * len(batch)
        else:
            self._up_since = self._up_since or self.now()
            for log in logs.values():
                self._adopt(log)
        for order, answer in zip(batch, answers, strict=True):
            if order.answer.done():
                continue
            if isinstance(answer, Exception):
                order.answer.set_exception(answer)
            else:
                order.answer.set_result(answer)

    def _run(
        self, transaction: Transaction, logs: dict[str, Log], batch: list[Order]
    ) -> list[Auction | Exception]:
        active = {order.log.id for order in batch if not order.passive}
        transaction.lock(active)
        for log in logs.values():
            transaction.catch_up(log)
        now = transaction.now()
        for log in map(logs.__getitem__, active):
            due = log.auction.due_at
            missed = due is not None and due < max(self._up_since or now, now - _OUTAGE)
            transaction.append(log, execute(log.auction, Tick(after_outage=missed), now))
        return [self._run_order(transaction, logs[order.log.id], order, now) for order in batch]

    @staticmethod
    def _run_order(
        transaction: Transaction, log: Log, order: Order, now: datetime
    ) -> Auction | Exception:
        try:
            steps = execute(log.auction, order.command(log.auction), now) if order.command else []
        except Exception as error:
            # The state machine is pure, so even a fault in it spoils only this one order.
            if not isinstance(error, InputError | HttpProblem):
                logger.exception("a command failed", extra={"auction": log.id})
            return error
        transaction.append(log, steps)
        if order.also:
            order.also(transaction, log.auction)
        return log.auction
