"""Reading and writing users' files.

The names below are public. The modules behind them are not.
"""

from .bids import read_bids
from .listings import read_items
from .results import result_json
from .source import InputWarning, ReadOptions

__all__ = ["InputWarning", "ReadOptions", "read_bids", "read_items", "result_json"]
