"""The rules under which each value model is played."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from ..rules.setup import Format, Rules
from .models.economy import ModelName

Preset = Literal["default", "classroom"]

_ONE_PACKAGE_EACH = Rules(exclusive=True, activity_shares=(Decimal("0.5"),))
_MANY_SMALL_BIDS = Rules(activity_shares=(Decimal("0.5"),), keep_losing_bids=False)


def _paced(rules: Rules, min_increment: str, percent: int) -> Rules:
    return replace(rules, min_increment=Decimal(min_increment), increment_percent=Decimal(percent))


# A classroom preset trades a little efficiency for far fewer rounds; see docs/simulation.md.
_RULES: dict[ModelName, dict[Preset, Rules]] = {
    "gsvm": {
        "default": _paced(_ONE_PACKAGE_EACH, "0.7", 6),
        "classroom": _paced(_ONE_PACKAGE_EACH, "3", 20),
    },
    "lsvm": {
        "default": _paced(_ONE_PACKAGE_EACH, "1", 8),
        "classroom": _paced(_ONE_PACKAGE_EACH, "3", 20),
    },
    "grid": {
        "default": _paced(_MANY_SMALL_BIDS, "1", 5),
        "classroom": _paced(_MANY_SMALL_BIDS, "2", 15),
    },
    "small-grid": {
        "default": _paced(_ONE_PACKAGE_EACH, "1", 10),
        "classroom": _paced(_ONE_PACKAGE_EACH, "3", 20),
    },
    "lesson": {
        "default": _paced(_ONE_PACKAGE_EACH, "1", 10),
        "classroom": _paced(_ONE_PACKAGE_EACH, "2", 15),
    },
    "table": {
        "default": _paced(_ONE_PACKAGE_EACH, "1", 10),
        "classroom": _paced(_ONE_PACKAGE_EACH, "2", 20),
    },
}


@dataclass(frozen=True)
class Treatment:
    format: Format = "rounds"
    packages: bool = True
    max_priority: int | None = None
    preset: Preset = "classroom"

    @property
    def label(self) -> str:
        bids = "packages" if self.packages else "single items"
        cap = f", up to {self.max_priority} ranked" if self.packages and self.max_priority else ""
        pace = ", small increments" if self.format == "rounds" and self.preset == "default" else ""
        return f"{self.format.capitalize()}, {bids}{cap}{pace}"

    def rules(self, model: ModelName) -> Rules:
        rules = _RULES[model][self.preset]
        if not self.packages:
            # A kept bid on one item could win long after the rest of the package is out of reach.
            return replace(rules, max_priority=0, exclusive=False, keep_losing_bids=False)
        return (
            rules if self.max_priority is None else replace(rules, max_priority=self.max_priority)
        )
