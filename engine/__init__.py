"""Bids in, proven result out.

The names below are public. The modules behind them are not.
"""

from .jobs import ClearingError
from .sealed import clear

__all__ = ["ClearingError", "clear"]
