"""How people write lots: numbers with a word before them, lists and ranges.

This is syntax alone. Whether a text really is a list depends on the other lots; see `lists.py`.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_uppercase
from typing import Literal

from ..cells.text import word_list

Joiner = Literal["and", "to", "dash", "dashes", "slash", "space"]

_PLURALS = {"lose": "los", "lotti": "lotto", "percelen": "perceel", "лоты": "лот"}
# Words that add nothing to a number: "Lot 1" and "1" are one lot.
LOT_WORDS = frozenset(
    word_list("lot item tract parcel plot licence license los lote lotto kavel perceel лот")
    + word_list("标段 標段 ロット")
)
ROMAN = [
    tens + ones
    for tens in ("", "X", "XX")
    for ones in ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
][1:]

_PREFIX = r"(?P<prefix>#|[^\W\d_]\D{0,30}?|)"
_LABEL = r"(?:[0-9]{1,9}[A-Za-z]?|(?<![^\W_])(?:[IVX]{2,6}|[A-Z]))"
_NUMBERED = re.compile(rf"{_PREFIX}(?P<label>{_LABEL})\.?")
_DESCRIBED = re.compile(
    rf"(?P<name>{_PREFIX}{_LABEL})(?P<gap> ?[-\u2013\u2014:(] ?|\. | )(?P<rest>.*[^\W\d_].*)"
)
# A word, or a word and a number. Most names are, and need no further look.
_ONE_NAME = re.compile(r"[A-Za-z0-9]+|[A-Z][a-z]{2,} [0-9]+")
_IN_A_ROW = re.compile(rf"(?:[^\W\d_]{{2,12}} |[^\W\d_]{{1,3}})??{_LABEL}(?: |$)")
_LIST = re.compile(
    r"(?:^| )(?:and|And|AND|und|et|y|e|en|och|og|i|\u0438|plus|with|sowie) "
    r"| ?[&\uff06\uff0b\uff0c\uff1b\u3001\u30fb\uff65·•和及与] ?"
)
_RANGE = re.compile(
    r"(?:from )?(.+?)(?: ?([-\u2010-\u2015\u2212~\uff5e\u301c]) ?"
    r"| (?i:to|through|thru|bis|à|al?|t/m) | ?(?:\.{2,3}|…|至) ?)(.+)"
)
_OTHER_JOINERS: dict[Joiner, re.Pattern[str]] = {
    "dashes": re.compile(r" ?[-\u2010-\u2015] ?"),
    "slash": re.compile(r" ?[/\\] ?"),
}
OR = re.compile(r",? (?:or|Or|oder|ou|или) |或")

_MONTH = (
    r"(?:jan|jän|ene|gen|feb|fév|fev|mar|mär|mrz|maa|mrt|apr|avr|abr|may|mai|mei|mag|jun|juin|giu"
    r"|jul|juil|lug|aug|aoû|ago|sep|set|oct|okt|ott|out|nov|dec|dez|déc|dic|янв|фев|мар|апр|май"
    r"|июн|июл|авг|сен|окт|ноя|дек)(?:r?uary?|ch|il|e|y|ust|t|t?ember|ober|v|r|s|z|i)?\.?"
)
DATE = re.compile(
    rf"\d\d?[-./ ]+{_MONTH}(?:[-./ ]+\d{{2,4}})?|{_MONTH}[-./ ]+\d\d?(?:,? ?\d{{2,4}})?"
    r"|(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d{4}|[0-9]{2}))(?:[ T]\d\d?:\d\d.*)?"
    r"|\d\d?:\d\d(?::\d\d)?(?: [AP]M)?|(?:\d{4}年)?\d\d?月\d\d?日|\d\d?월 ?\d\d?일",
    re.IGNORECASE,
)
# What a spreadsheet makes of "+1+2", and of "101,102,103".
TYPED_SUM = re.compile(r"=[-+/&\d ]+")
CUT_SHORT = re.compile(r"\d\.\d+E\+\d+")


@dataclass(frozen=True)
class Numbered:
    """In "Lots No. 07" these are "Lots No. ", "lot", "07" and "7"."""

    prefix: str
    stem: str
    label: str
    number: str


@dataclass(frozen=True)
class Spread:
    """The names that one name may stand for. A range has only its ends, and all its labels."""

    named: tuple[str, ...]
    joiner: Joiner
    labels: Sequence[int | str] = ()

    @property
    def are_numbered(self) -> bool:
        return all(map(lead_of, self.named))

    @property
    def size(self) -> int:
        return len(self.labels or self.named)

    def pieces(self) -> list[str]:
        first = numbered(self.named[0])
        if not self.labels or first is None:
            return list(self.named)
        width = len(first.label) if first.label.startswith("0") else 0
        return [first.prefix + str(label).zfill(width) for label in self.labels]


@lru_cache(maxsize=1 << 12)
def stem_of(prefix: str) -> str:
    word = re.sub(r"\b(?:nos?|nr|numbers?)\b|n[°º]|\(s\)|[\W_]", "", prefix.casefold())
    return _PLURALS.get(word, word[:-1] if len(word) > 3 and word.endswith("s") else word)


@lru_cache(maxsize=1 << 12)
def is_plural(prefix: str) -> bool:
    word = (re.findall(r"[^\W\d_]+", prefix.casefold()) or [""])[0]
    return word != stem_of(word) != ""


@lru_cache(maxsize=1 << 16)
def numbered(name: str) -> Numbered | None:
    match = _NUMBERED.fullmatch(unicodedata.normalize("NFKC", name)) if len(name) < 45 else None
    if not match or _LIST.search(match["prefix"]) or OR.search(match["prefix"]):
        return None
    number = re.sub(r"^0+(?=\d)", "", match["label"]).upper()
    return Numbered(match["prefix"], stem_of(match["prefix"]), match["label"], number)


def described(name: str) -> tuple[Numbered, str] | None:
    """From "Lot 1 - North field" come "Lot 1" and "North field"."""
    match = _DESCRIBED.fullmatch(name) if len(name) < 200 else None
    head = numbered(match["name"]) if match else None
    if not match or not head or (match["gap"] == " " and head.stem not in LOT_WORDS):
        return None
    is_word = not head.prefix and head.label.isalpha() and " " not in match["gap"]
    return None if is_word else (head, match["rest"].rstrip(")"))


def spread(name: str) -> Spread | None:
    is_simple = len(name) > 2000 or _ONE_NAME.fullmatch(name)
    return None if is_simple else _spread(name) if len(name) > 60 else _short_spread(name)


def _spread(name: str) -> Spread | None:
    parts = _LIST.split(name)
    # A joiner within brackets, as in "1 (only with 2)", joins no list.
    if len(parts) > 1 and all(parts[1:]) and all(p.count("(") == p.count(")") for p in parts):
        return Spread(_carried(list(filter(None, parts))), "and")
    ends = _RANGE.fullmatch(name) if len(name) < 100 else None
    if ends and len(labels := _between(ends[1], ends[3])) > 1:
        return Spread(_carried([ends[1], ends[3]]), "dash" if ends[2] else "to", labels)
    for joiner, pattern in _OTHER_JOINERS.items():
        if len(parts := pattern.split(name)) > 1 and all(parts):
            return Spread(_carried(parts), joiner)
    labels = _IN_A_ROW.findall(name) if " " in name else []
    heads = [head for label in labels if (head := numbered(label.strip()))]
    if len(heads) == len(labels) > 1 and "".join(labels) == name:
        kinds = {(head.label[0].isdigit(), head.stem or heads[0].stem) for head in heads}
        return (
            Spread(_carried([each.strip() for each in labels]), "space")
            if len(kinds) == 1
            else None
        )
    return None


_short_spread = lru_cache(maxsize=1 << 16)(_spread)


@lru_cache(maxsize=1 << 14)
def lead_of(part: str) -> Numbered | None:
    """The first lot in a part: "Lots 1" in "Lots 1-3"."""
    several = spread(part)
    return lead_of(several.named[0]) if several else numbered(part)


def _carried(parts: list[str]) -> tuple[str, ...]:
    """In "Lots 1 and 2" the word stands before each number."""
    carried, prefix = [], ""
    for part in parts:
        lead = lead_of(part) if len(parts) > 1 else None
        prefix = lead.prefix or prefix if lead else ""
        carried.append(prefix + part if lead and not lead.prefix else part)
    return tuple(carried)


def _between(first: str, last: str) -> Sequence[int | str]:
    low, high = numbered(first), numbered(last)
    if not low or not high or (high.prefix and high.stem != low.stem):
        return ()
    if low.number.isdigit() and high.number.isdigit():
        return range(int(low.number), int(high.number) + 1)
    for order in (ROMAN, list(ascii_uppercase)):
        if low.number in order and high.number in order:
            return order[order.index(low.number) : order.index(high.number) + 1]
    return ()
