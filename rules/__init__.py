"""The vocabulary of an auction, and the rulebook as a pure state machine.

The names below are public. The modules behind them are not.
"""

from .bidders import Bidder
from .bids import Bid, Item
from .errors import InputError, Refusal
from .limits import Limit
from .result import Level, Result

__all__ = ["Bid", "Bidder", "InputError", "Item", "Level", "Limit", "Refusal", "Result"]
