"""The lots that a table names plainly, and the one spelling of each."""

import re
from collections.abc import Collection, Iterable

from ..cells.text import folded
from .syntax import LOT_WORDS, Numbered, described, is_plural, lead_of, numbered, spread

Key = tuple[str, str] | str


class Catalogue:
    """`names` are the item table's, or else all in the bids; `alone` those that have single bids."""

    def __init__(self, names: Collection[str], alone: Collection[str], is_closed: bool) -> None:
        self.names, self.alone, self.is_closed = names, alone, is_closed
        self.stems = {lead.stem for name in names if (lead := lead_of(name) or _head(name))}
        self._lot_words_agree = len(self.stems & LOT_WORDS) <= 1
        # With an item table of berths only, "2" can be nothing but "Berth 2".
        self._bare = next(iter(self.stems)) if is_closed and len(self.stems) == 1 else ""
        self.spellings: dict[Key, list[str]] = {}
        self._prefixes: dict[str, str] = {}
        ranked = sorted(names, key=lambda name: (name not in alone, _is_plural(name)))
        for name in ranked:
            if is_closed or not spread(name) or _head(name):
                self.spellings.setdefault(self.key(name), []).append(name)
                if (head := _head(name)) and (name in alone or not is_plural(head.prefix)):
                    self._prefixes.setdefault(self._family(head), head.prefix)

    def _family(self, head: Numbered) -> str:
        if head.stem in LOT_WORDS and self._lot_words_agree:
            return "" if self._bare in LOT_WORDS else self._bare
        return head.stem or ("" if self._bare in LOT_WORDS else self._bare)

    def key(self, name: str) -> Key:
        head = _head(name)
        return (self._family(head), head.number) if head else folded(name)

    def has(self, name: str) -> bool:
        return self.key(name) in self.spellings

    def has_family(self, name: str) -> bool:
        head = numbered(name)
        return head is not None and self._family(head) in self._prefixes

    def spell(self, name: str) -> str:
        """As the table writes that lot elsewhere, or writes its like."""
        head = numbered(name)
        if head is None:
            return (
                name
                if name in self.names or not self.has(name)
                else self.spellings[self.key(name)][0]
            )
        others = self.spellings.get(self.key(name), [])
        plain = [other for other in others if numbered(other)]
        if len(others) - len(plain) == 1 and not any(other in self.alone for other in plain):
            return next(other for other in others if other not in plain)
        if plain and (plain[0] in self.alone or self.is_closed):
            return plain[0]
        prefix = self._prefixes.get(self._family(head))
        if prefix is None and head.stem in LOT_WORDS and is_plural(head.prefix):
            prefix = re.sub(r"(?i)s\b", "", head.prefix, count=1)
        same = prefix is None or (plain and folded(prefix) == folded(head.prefix))
        return (plain or [name])[0] if same else f"{prefix}{numbered((plain or [name])[0]).label}"  # pyright: ignore[reportOptionalMemberAccess]

    def spell_all(self, names: Iterable[str]) -> list[str]:
        return [self.spell(name) for name in names]


def _head(name: str) -> Numbered | None:
    """The number of "Lot 1", and of "Lot 1 - North field"."""
    several = spread(name)
    if several and all(map(numbered, several.pieces)):
        return None
    if not several and (head := numbered(name)):
        return head
    found = described(name)
    return found[0] if found and not re.match(r"(\w+ )?\d+$", found[1]) else numbered(name)


def _is_plural(name: str) -> bool:
    head = numbered(name)
    return head is not None and is_plural(head.prefix)
