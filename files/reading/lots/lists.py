"""Names that are lists or ranges of other lots, such as "1 and 2" and "Lots 1-3"."""

import re
from collections import Counter
from collections.abc import Collection

from ..cells.text import clean
from .catalogue import Catalogue
from .doubts import Doubt, Doubts
from .meanings import Meanings
from .syntax import DATE, LOT_WORDS, Spread, is_plural, lead_of, numbered, spread

# Above this, "12-101" is more likely a name than a range.
_FEW_LOTS = 60


def carry_words(meanings: Meanings, known: Collection[str] | None) -> None:
    """Read "Berth 1+2" as Berth 1 and Berth 2, unless 2 is a lot by itself."""
    leads = {name: lead for name in meanings.names() if (lead := lead_of(name))}
    settled = {*(meanings.alone() if known is None else known), *meanings.literal}
    bare = {name for name, lead in leads.items() if not lead.prefix and name not in settled}
    if not bare or len(bare) == len(leads):
        return

    def carried(parts: list[str]) -> list[str]:
        prefix, names = "", []
        for part in parts:
            if part not in bare:
                lead = leads.get(part)
                # After a code, as in "N13+7", the number may well be a lot of its own.
                is_word = lead and (len(lead.stem) > 2 or not lead.stem.isascii() or known)
                prefix = lead.prefix if lead and is_word else ""
            names.append(
                prefix + re.sub(r"^(?:[a-z]+ |& ?)", "", part) if prefix and part in bare else part
            )
        return names

    for texts in (meanings.parts, meanings.wholes):
        texts.update(
            {text: carried(parts) for text, parts in texts.items() if not bare.isdisjoint(parts)}
        )
    for options in meanings.alternatives.values():
        options[:] = map(carried, options)
    meanings.changed()


def read_lists(meanings: Meanings, catalogue: Catalogue, doubts: Doubts) -> None:
    spreads = {
        name: several
        for name in meanings.names()
        if name not in meanings.literal and not (catalogue.is_closed and name in catalogue.names)
        if (several := spread(name))
    }
    if not spreads:
        return
    uses = Counter(catalogue.key(piece) for each in spreads.values() for piece in set(each.pieces))
    in_lists = {name for parts in meanings.lists() if len(parts) > 1 for name in parts}
    # Beside "2-1" or "1-2-3", "1-3" may be no range.
    dashes_vary = any(
        s.joiner == "dashes" and all(map(numbered, s.pieces)) for s in spreads.values()
    )
    changes = {}
    for name, several in spreads.items():
        keys = [catalogue.key(piece) for piece in several.pieces]
        plain = sum(catalogue.spellings.get(key, [name]) != [name] for key in keys)
        if plain < len(keys) and DATE.fullmatch(name):
            continue
        is_shared = any(uses[key] > 1 for key in keys)
        verdict = _verdict(
            several, plain, is_shared, name in in_lists, dashes_vary, catalogue.is_closed
        )
        if verdict:
            changes[name] = catalogue.spell_all(several.pieces)
        elif verdict is None:
            doubts.add(Doubt(name, "may be several lots", _guesses(several, catalogue)))
    meanings.rewrite(changes)


def _guesses(several: Spread, catalogue: Catalogue) -> list[list[str]]:
    pieces = catalogue.spell_all(several.pieces)
    return [pieces] + [[pieces[0], pieces[-1]]] * (several.joiner == "dash" and len(pieces) > 2)


def check_ranges(meanings: Meanings, catalogue: Catalogue, doubts: Doubts) -> None:
    """With a dash as the separator, "1-3" would leave out lot 2."""
    for text in meanings.parts:
        several = spread(clean(text))
        is_long_range = several and several.joiner == "dash" and len(several.pieces) > 2
        if several and is_long_range and clean(text) not in meanings.answers:
            meanings.bad.add(text)
            doubts.add(
                Doubt(clean(text), "looks like a range, not a list", _guesses(several, catalogue))
            )


def _verdict(
    several: Spread, plain: int, is_shared: bool, in_list: bool, dashes_vary: bool, is_closed: bool
) -> bool | None:
    """Whether a name is several lots; None if it may be.

    `plain` of its pieces are lots elsewhere, and with `is_shared` one is in another such name too.
    A name whose pieces occur nowhere else can sell nothing twice, so it stays one lot.
    """
    heads = [numbered(piece) for piece in several.pieces]
    size, first, last = len(heads), heads[0], heads[-1]
    is_whole, are_numbered = plain == size, all(heads)
    says_lots = first is not None and first.stem in LOT_WORDS
    match several.joiner:
        case "and" if are_numbered and (plain or is_shared or in_list):
            return True
        case "and":
            return True if is_whole else None if (plain or is_shared) and not is_closed else False
        case "to" | "dash" if first and last:
            is_spoken = several.joiner == "to" or (says_lots and is_plural(first.prefix))
            if says_lots and is_spoken and (plain or is_shared or in_list):
                return True
            if plain:
                is_range = is_spoken or not dashes_vary or (is_whole and size == 2)
                return True if is_range and 2 * plain >= size else None
            are_few = last.number.isdigit() and int(last.number) <= _FEW_LOTS
            return None if is_shared and are_few and not dashes_vary else False
        case "space" | "dashes" | "slash" if are_numbered:
            is_list = size > 2 or several.joiner == "space"
            if is_list and (is_whole or (says_lots and plain)):
                return True
            return None if is_whole or (plain and (is_list or several.joiner == "slash")) else False
    return None if is_whole else False
