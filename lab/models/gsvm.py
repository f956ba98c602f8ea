"""The global synergy value model of Goeree and Holt (2010), with the SATS suite's parameters."""

import random
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...rules import Item
from .menu import ListedValuation, Menu, all_subsets

NATIONAL_RING = "ABCDEFGHIJKL"
REGIONAL_RING = "MNOPQR"
REGIONAL_MOST_ITEMS = 4
_DOUBLED = NATIONAL_RING[4:8]


@dataclass(frozen=True)
class GlobalSynergy(ListedValuation):
    values: dict[str, int]
    most_items: int | None = None
    kind: Literal["gsvm"] = "gsvm"

    def worth(self, items: Collection[str]) -> int:
        wanted = sorted((self.values[item] for item in items if item in self.values), reverse=True)
        counted = wanted[: self.most_items]
        return (sum(counted) * (4 + len(counted)) + 2) // 5

    def list_packages(self) -> Menu:
        packages = all_subsets(len(self.values))
        packages = packages[packages.sum(axis=1) <= (self.most_items or len(self.values))]
        whole = packages.astype(np.int64)
        sums = whole @ np.array(list(self.values.values()))
        return Menu(list(self.values), packages, (sums * (4 + whole.sum(axis=1)) + 2) // 5)

    def item_values(self) -> dict[str, int]:
        return self.values

    def explanation(self) -> str:
        cap = f" You can use at most {self.most_items} items." if self.most_items else ""
        return (
            "Add up your values of the items that you win, and then add 20% for each item after "
            f"the first. Items with no value shown are worth nothing to you.{cap}"
        )


def gsvm_items() -> list[Item]:
    """Each ring is drawn as two rows, read clockwise."""

    def ring(names: str, top: int) -> list[Item]:
        half = len(names) // 2
        return [
            Item(name, row=top + (at >= half), column=1 + min(at, len(names) - 1 - at))
            for at, name in enumerate(names)
        ]

    return ring(NATIONAL_RING, 1) + ring(REGIONAL_RING, 3)


def draw_gsvm(rng: random.Random) -> dict[str, GlobalSynergy]:
    def draw(items: str, high: int) -> dict[str, int]:
        return {i: rng.randint(0, high * 100 * (2 if i in _DOUBLED else 1)) for i in sorted(items)}

    bidders = {}
    for at in range(6):
        items = (NATIONAL_RING * 2)[2 * at : 2 * at + 4] + (REGIONAL_RING * 2)[at : at + 2]
        bidders[f"Regional {at + 1}"] = GlobalSynergy(draw(items, 20), REGIONAL_MOST_ITEMS)
    return bidders | {"National": GlobalSynergy(draw(NATIONAL_RING, 10))}
