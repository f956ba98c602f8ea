"""The lots that a table names plainly, and the one spelling of each."""

import re
from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache

from ..cells.text import folded
from .syntax import LOT_WORDS, ROMAN, Numbered, described, is_plural, lead_of, numbered, spread

Key = tuple[str, str] | str


class Catalogue:
    """`names` are the item table's, or else all in the bids. Those `alone` have single bids."""

    def __init__(self, names: Collection[str], alone: Collection[str], is_closed: bool) -> None:
        self.names, self.alone, self.is_closed = names, alone, is_closed
        stems = {lead.stem for name in names if (lead := lead_of(name) or _head(name))}
        self._lot_words_agree = len(stems & LOT_WORDS) <= 1
        # With an item table of berths only, "2" can be nothing but "Berth 2".
        self._bare = min(stems) if is_closed and len(stems) == 1 and not stems & LOT_WORDS else ""
        self.spellings: dict[Key, list[str]] = {}
        self._prefixes: dict[str, str] = {}
        for name in sorted(names, key=lambda name: (name not in alone, _is_plural(name))):
            head = _head(name)
            if is_closed or head or not spread(name):
                self.spellings.setdefault(self.key(name), []).append(name)
            if head and (name in alone or not is_plural(head.prefix)):
                self._prefixes.setdefault(self._family(head), head.prefix)

    def _family(self, head: Numbered) -> str:
        says_nothing = not head.stem or (head.stem in LOT_WORDS and self._lot_words_agree)
        return self._bare if says_nothing else head.stem

    def key(self, name: str) -> Key:
        head = _head(name)
        return (self._family(head), head.number) if head else folded(name)

    def has(self, name: str, besides: str | None = None) -> bool:
        return self.spellings.get(self.key(name), [besides]) != [besides]

    def spell(self, name: str) -> str:
        """As the table writes that lot elsewhere, or writes its like."""
        head, others = numbered(name), self.spellings.get(self.key(name), [])
        if head is None:
            return name if name in self.names or not others else others[0]
        plain = [other for other in others if numbered(other)]
        if len(others) - len(plain) == 1 and not any(other in self.alone for other in plain):
            return next(other for other in others if other not in plain)
        if plain and (plain[0] in self.alone or self.is_closed):
            return plain[0]
        name, prefix = (plain or [name])[0], self._prefixes.get(self._family(head))
        if prefix is None and head.stem in LOT_WORDS and is_plural(head.prefix):
            prefix = re.sub(r"(?i)s\b", "", head.prefix, count=1)
        if prefix is None or (plain and folded(prefix) == folded(head.prefix)):
            return name
        return prefix + (numbered(name) or head).label

    def spell_all(self, names: Iterable[str]) -> list[str]:
        return [self.spell(name) for name in names]

    def namesake(self, name: str) -> str | None:
        """The lot that `name` may be short for, if it has no single bid and neither has its like.

        That is "Tract 1" for "T1", "II" for "2", "1B" for "B", and "North field" for "N".
        """
        head = numbered(name)
        if name in self.alone or (head and self._family(head) in self._families_alone):
            return None
        found = self._by_shorthand.get(head.number if head else name.upper(), [])
        if not found and not (name.isascii() and name.isalpha()) and len(self.alone) < 500:
            # "1st" of "1st floor", and a number between Chinese words.
            within = re.compile(rf"(?<![0-9A-Za-z]){re.escape(name)}(?![0-9A-Za-z])")
            found = [lot for lot in self._with_affixes if within.search(lot)]
        if not found and (not head or name.isalpha()):
            words = re.findall(r"\w+", name.casefold())
            candidates = self._by_initial.get(name[:1].casefold(), [])[:50]
            found = [lot for lot in candidates if words and _abbreviates(words, lot)]
        return found[0] if len(found) == 1 else None

    def _is_a_list(self, name: str) -> bool:
        return spread(name) is not None or (" " in name and all(map(self.has, name.split())))

    @cached_property
    def _single_heads(self) -> dict[str, Numbered]:
        return {name: head for name in self.names if name in self.alone and (head := _head(name))}

    @cached_property
    def _with_affixes(self) -> list[str]:
        lots = (name for name in self.names if name in self.alone and not spread(name))
        return [name for name in lots if name[:1].isdigit() or not name.isascii()]

    @cached_property
    def _families_alone(self) -> set[str]:
        """A bare number is not of one family with a bare letter, nor with "1A"."""
        return {
            self._family(head)
            for head in self._single_heads.values()
            if head.number.isdigit() or (head.number not in ROMAN and head.number.isalpha())
        }

    @cached_property
    def _by_shorthand(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name, head in self._single_heads.items():
            short = str(ROMAN.index(head.number) + 1) if head.number in ROMAN else head.number
            found.setdefault(short if short.isdigit() else short[-1], []).append(name)
        return found

    @cached_property
    def _by_initial(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.names:
            if name in self.alone and not re.search(r"\d", name) and not self._is_a_list(name):
                found.setdefault(name[:1].casefold(), []).append(name)
        return found


def _abbreviates(words: list[str], lot: str) -> bool:
    whole = re.findall(r"\w+", lot.casefold())
    pairs = list(zip(words, whole, strict=False))
    return len(pairs) == len(words) and all(
        word.removesuffix("s") == full.removesuffix("s") or word == full[0] for word, full in pairs
    )


@lru_cache(maxsize=1 << 14)
def _head(name: str) -> Numbered | None:
    """The number of "Lot 1", and of "Lot 1 - North field"."""
    several = spread(name)
    if several and several.are_numbered:
        return None
    if not several and (head := numbered(name)):
        return head
    found = described(name)
    return found[0] if found and not re.match(r"(\w+ )?\d+$", found[1]) else numbered(name)


def _is_plural(name: str) -> bool:
    head = numbered(name)
    return head is not None and is_plural(head.prefix)
