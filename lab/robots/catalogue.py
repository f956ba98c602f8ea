"""Every kind of robot, by the name that `simulate` knows it by."""

import random
from collections.abc import Callable

from ...rules.sheets import Entry
from . import strategic
from .offers import Offer, as_sheet, with_kept_bids
from .sealed import SEALED_PACKAGES, shaded_offers
from .situation import Situation
from .straightforward import straightforward

STOCK = "straightforward"
ROBOTS: dict[str, Callable[[Situation], list[Offer]]] = {
    STOCK: straightforward,
    "sniper": strategic.sniper,
    "decoy": strategic.decoy,
    "free-rider": strategic.free_rider,
    "jump": strategic.jump_bidder,
    "creeper": strategic.creeper,
    "three-packages": strategic.three_packages,
}


def robot_sheet(situation: Situation, seed: str, kind: str = STOCK) -> tuple[Entry, ...]:
    if situation.format == "sealed":
        return as_sheet(situation, shaded_offers(situation, random.Random(seed), SEALED_PACKAGES))
    return as_sheet(situation, with_kept_bids(situation, ROBOTS[kind](situation)))
