"""The parts of a running server, wired together."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from ..engine.pool import SolverPool
from .broadcast import Broadcaster
from .classes.benches import Benches
from .classes.robot_crew import Connected, RobotCrew
from .clearer import Clearer
from .clock import Clock
from .house import House
from .store import Store
from .tasks import Tasks
from .tokens import Keyring


@dataclass(frozen=True)
class Services:
    house: House
    keyring: Keyring
    broadcaster: Broadcaster
    pool: SolverPool
    solvers: list[str]
    benches: Benches
    connected: Connected
    demo: bool


@asynccontextmanager
async def running_services(store: Store, admin_token: str, demo: bool) -> AsyncGenerator[Services]:
    """Ready once a solver is warm and every running auction has been resumed."""
    tasks, pool = Tasks(), SolverPool(keep_warm=True)
    try:
        solvers = await asyncio.to_thread(pool.warm)
        house = House(store)
        broadcaster = Broadcaster(house)
        clearer = Clearer(house, pool, tasks, broadcaster.progress)
        house.observers += [broadcaster.observe, Clock(house, tasks).observe, clearer.observe]
        benches, connected = Benches(house), broadcaster.connected_bidders
        house.observers.append(RobotCrew(house, tasks, benches, connected).observe)
        house.is_watched = broadcaster.has_listeners
        tasks.start(house.run())
        await house.resume()
        yield Services(
            house, Keyring(house, admin_token), broadcaster, pool, solvers, benches, connected, demo
        )
    finally:
        await tasks.stop()
        pool.close()
