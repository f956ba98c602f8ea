"""The vocabulary of an auction, and the rulebook as a pure state machine.

The names below are public. The modules behind them are not.
"""

from .bids import Bid, Item
from .errors import InputError, Refusal
from .result import Level, Result

__all__ = ["Bid", "InputError", "Item", "Level", "Refusal", "Result"]
