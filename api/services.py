"""The parts of a running server, wired together."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import asynccontextmanager, closing
from dataclasses import dataclass, field

from ..engine.pool import SolverPool
from .broadcast import Broadcaster
from .classes.benches import Benches
from .classes.robot_crew import Connected, RobotCrew
from .clearer import Clearer
from .clock import Clock
from .house import House
from .limits import CodeGuard
from .logs import note_events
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
    code_guard: CodeGuard = field(default_factory=CodeGuard)


def _join_cluster(house: House, broadcaster: Broadcaster, tasks: Tasks) -> Connected:
    from .cluster.peers import Peers
    from .cluster.queue import RoundQueue

    url = house.store.engine.url
    house.store.on_clearing = RoundQueue(url).add
    peers = Peers(url, house, broadcaster, tasks)
    tasks.keep(peers.listen)
    tasks.keep(peers.share_presence)
    return peers.connected_bidders


@asynccontextmanager
async def running_services(store: Store, admin_token: str, demo: bool) -> AsyncGenerator[Services]:
    """Ready once a solver is warm and every running auction has been resumed."""
    # On PostgreSQL the workers clear the rounds; this pool is only for tables and value models.
    tasks, pool = Tasks(), SolverPool(keep_warm=not store.shared)
    try:
        solvers = await asyncio.to_thread(pool.warm)
        house = House(store)
        broadcaster, benches = Broadcaster(house), Benches(house)
        house.is_watched = broadcaster.has_listeners
        house.observers += [broadcaster.observe, Clock(house, tasks).observe, note_events]
        connected: Connected = broadcaster.connected_bidders
        if store.shared:
            connected = _join_cluster(house, broadcaster, tasks)
        else:
            house.observers.append(Clearer(house, pool, tasks, broadcaster.progress).observe)
        house.observers.append(RobotCrew(house, tasks, benches, connected).observe)
        tasks.start(house.run())
        await house.resume()
        keyring = Keyring(house, admin_token)
        yield Services(house, keyring, broadcaster, pool, solvers, benches, connected, demo)
    finally:
        with closing(pool):
            await tasks.stop()
