"""Options that several commands share."""

import math

from ..rules import InputError


def parse_deadline(text: str) -> float | None:
    if text.lower() == "none":
        return None
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise InputError(f"--deadline takes a number of seconds or 'none', not {text!r}")
    return seconds
