"""Names that are lists or ranges of other lots, such as "1 and 2" and "Lots 1-3"."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from ..cells.text import clean
from .catalogue import Catalogue
from .doubts import Doubt, Doubts
from .meanings import Meanings
from .syntax import DATE, LOT_WORDS, Spread, is_plural, lead_of, spread

# Above this, "12-101" is more likely a name than a range.
_FEW_LOTS = 60


def carry_words(meanings: Meanings, known: Collection[str] | None) -> None:
    """Read "Berth 1+2" as Berth 1 and Berth 2, unless 2 is a lot by itself."""
    leads = {name: lead for name in meanings.names() if (lead := lead_of(name))}
    if all(lead.prefix for lead in leads.values()):
        return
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


def read_lists(meanings: Meanings, catalogue: Catalogue, doubts: Doubts, only_spoken: bool) -> bool:
    """True if any name was spelt out.

    Once the user has named the separator, `only_spoken` lists such as "1 and 2" are still read.
    """
    spreads = {
        name: several
        for name in meanings.names()
        if name not in meanings.literal and name not in doubts.names
        if not (catalogue.is_closed and name in catalogue.names) and (several := spread(name))
        if not only_spoken or _is_spoken(name, several)
    }
    if not spreads:
        return False
    numbers = sorted(
        int(key[1]) for key in catalogue.spellings if isinstance(key, tuple) and key[1].isdigit()
    )
    spreads = {name: several for name, several in spreads.items() if _may_matter(several, numbers)}
    meanings.check_size(sum(several.size for several in spreads.values()))
    pieces = {name: several.pieces() for name, several in spreads.items()}
    uses = Counter(catalogue.key(piece) for some in pieces.values() for piece in set(some))
    in_lists = {name for parts in meanings.lists() if len(parts) > 1 for name in parts}
    # Beside "2-1" or "1-2-3", "1-3" may be no range.
    dashes_vary = any(each.joiner == "dashes" and each.are_numbered for each in spreads.values())
    changes = {}
    for name, some in pieces.items():
        evidence = _Evidence(
            plain=sum(catalogue.has(piece, besides=name) for piece in some),
            is_shared=any(uses[catalogue.key(piece)] > 1 for piece in some),
            in_list=name in in_lists,
            dashes_vary=dashes_vary,
        )
        if evidence.plain < len(some) and DATE.fullmatch(name):
            continue
        verdict = _verdict(spreads[name], evidence)
        namesakes = [] if verdict or dashes_vary else [catalogue.namesake(piece) for piece in some]
        if verdict:
            changes[name] = catalogue.spell_all(some)
        elif catalogue.is_closed and verdict is None and evidence.plain < len(some):
            continue
        elif any(namesakes) and (
            spreads[name].joiner == "and" or (all(namesakes) and spreads[name].are_numbered)
        ):
            guess = [lot or piece for lot, piece in zip(namesakes, some, strict=True)]
            doubts.add(Doubt(name, "may be several lots", [guess]))
        elif verdict is None:
            doubts.add(Doubt(name, "may be several lots", _guesses(spreads[name], catalogue)))
    meanings.rewrite(changes)
    return bool(changes)


def _is_spoken(name: str, several: Spread) -> bool:
    lead = lead_of(name)
    if lead is None or not lead.number.isdigit() or not several.are_numbered:
        return False
    return several.joiner in ("and", "to") or (lead.stem in LOT_WORDS and is_plural(lead.prefix))


def _may_matter(several: Spread, numbers: list[int]) -> bool:
    """A long range is spelt out only if some lot lies in it, and then not without end."""
    labels = several.labels
    if not isinstance(labels, range) or len(labels) <= _FEW_LOTS:
        return True
    inside = bisect_right(numbers, labels[-1]) - bisect_left(numbers, labels[0])
    return inside > 0 and len(labels) <= _FEW_LOTS * 10 + 2 * inside


def _guesses(several: Spread, catalogue: Catalogue) -> list[list[str]]:
    pieces = catalogue.spell_all(several.pieces())
    return [pieces] + [[pieces[0], pieces[-1]]] * (several.joiner == "dash" and len(pieces) > 2)


def check_ranges(meanings: Meanings, catalogue: Catalogue, doubts: Doubts) -> None:
    """With a dash as the separator, "1-3" would leave out lot 2."""
    for text in meanings.parts:
        several, name = spread(clean(text)), clean(text)
        is_range = several and several.joiner == "dash" and 2 < several.size <= _FEW_LOTS * 10
        if several and is_range and name not in meanings.answers:
            meanings.bad.add(text)
            doubts.add(Doubt(name, "looks like a range, not a list", _guesses(several, catalogue)))


@dataclass(frozen=True)
class _Evidence:
    # How many of the pieces are lots elsewhere, and whether one is in another such name too.
    plain: int
    is_shared: bool
    in_list: bool
    dashes_vary: bool


def _verdict(several: Spread, evidence: _Evidence) -> bool | None:
    """Whether a name is several lots; None if it may be.

    A name whose pieces occur nowhere else can sell nothing twice, so it stays one lot.
    """
    size, plain, first = several.size, evidence.plain, lead_of(several.named[0])
    is_whole, touches = plain == size, plain or evidence.is_shared
    says_lots = first is not None and first.stem in LOT_WORDS
    # Letters alone make no list, as "R&D" shows.
    has_figures = says_lots or (first is not None and first.number[0].isdigit())
    is_a_list = has_figures and (touches or evidence.in_list or any(map(spread, several.named)))
    match several.joiner:
        case "and" if len(set(several.named)) < size:
            return False
        case "and" if several.are_numbered and (plain or is_a_list):
            return True
        case "and":
            return True if is_whole else None if touches else False
        case "to" | "dash" if first:
            is_spoken = several.joiner == "to" or (says_lots and is_plural(first.prefix))
            if says_lots and is_spoken and (touches or evidence.in_list):
                return True
            if plain:
                is_range = is_spoken or not evidence.dashes_vary or (is_whole and size == 2)
                return True if is_range and 2 * plain >= size else None
            # With another word before them, as in "Zone 1 to Zone 2", they are lanes or slots.
            are_few = isinstance(last := several.labels[-1], int) and last <= _FEW_LOTS
            may_overlap = evidence.is_shared and are_few and not evidence.dashes_vary
            return None if may_overlap and (says_lots or not first.stem) else False
        case "space" | "dashes" | "slash" if several.are_numbered:
            is_list = size > 2 or several.joiner == "space"
            if is_list and (is_whole or (says_lots and plain)):
                return True
            return None if is_whole or (plain and (is_list or several.joiner == "slash")) else False
    return None if is_whole else False
