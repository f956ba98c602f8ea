"""Calling off a HiGHS solve that another method has made pointless.

CVXPY offers no way to. Without this, the worker would have to be killed and warmed up again.
"""

import threading
from collections.abc import Callable
from typing import Any

import highspy

_thread = threading.local()


def give_up_when(condition: Callable[[], bool]) -> None:
    """Applies to the solves of the calling thread."""
    _thread.condition = condition


def should_give_up() -> bool:
    return getattr(_thread, "condition", bool)()


class _InterruptibleHighs(highspy.Highs):
    def __init__(self) -> None:
        super().__init__()
        self.cbMipInterrupt.subscribe(_check)


def _check(event: Any) -> None:
    if should_give_up():
        event.interrupt()


def install() -> None:
    """CVXPY looks the class up for each solve. Only worker processes call this."""
    highspy.Highs = _InterruptibleHighs
