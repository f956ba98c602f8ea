"""What may name a bidder, an item or a group, and the order that names sort in."""

import re

from .errors import InputError

MAX_NAME_LENGTH = 200

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_DIGITS = re.compile(r"([0-9]+)")


def check_text(text: str, what: str, max_length: int = MAX_NAME_LENGTH) -> str:
    if not isinstance(text, str):
        raise InputError(f"{what} must be text, not {text!r}")
    if not text.strip():
        raise InputError(f"{what} is empty")
    if len(text) > max_length:
        raise InputError(f"{what} is longer than {max_length} characters: {text[:30]!r}...")
    if not text.isprintable() and _UNPRINTABLE.search(text):
        raise InputError(f"{what} holds a control character: {text!r}")
    return text


class _NaturalKeys(dict[str, str]):
    """Every item of every bid is looked up here, which is twice as fast as through `lru_cache`."""

    def __missing__(self, name: str) -> str:
        check_text(name, "a name")
        if len(self) >= 1 << 17:
            self.clear()
        self[name] = key = _DIGITS.sub(lambda digits: digits[0].zfill(20), name) + "\0" + name
        return key


# Sorts lot2 before lot10. Distinct names get distinct keys.
natural_key = _NaturalKeys().__getitem__
