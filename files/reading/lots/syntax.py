"""How people write lots: numbers with a word before them, lists, ranges and "all".

This is syntax alone. Whether a text really is a list depends on the other lots; see `reading.py`.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_uppercase
from typing import Literal

LONGEST_RANGE = 2000

_PLURALS = {"lose": "los", "lotti": "lotto", "percelen": "perceel", "лоты": "лот"}
# Words that add nothing to a number: "Lot 1" and "1" are one lot.
LOT_WORDS = frozenset(
    [
        "lot",
        "item",
        "tract",
        "parcel",
        "plot",
        "licence",
        "license",
        "los",
        "lote",
        "lotto",
        "kavel",
        "perceel",
        "лот",
        "标段",
        "標段",
        "ロット",
    ]
)
_ROMAN = [
    tens + ones
    for tens in ("", "X", "XX")
    for ones in ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
][1:]
_LABEL = r"(?:[0-9]{1,9}[A-Za-z]?|(?<![^\W_])(?:[IVX]{2,6}|[A-Z]))"
_NUMBERED = re.compile(rf"(?P<prefix>#|[^\W\d_]\D{{0,30}}?|)(?P<label>{_LABEL})\.?")
_DESCRIBED = re.compile(
    rf"(?P<name>(?P<prefix>#|[^\W\d_]\D{{0,30}}?|){_LABEL})(?P<gap> ?[-\u2013\u2014:(] ?|\. | )(?P<rest>.*[^\W\d_].*)"
)
_AND = r"(?:and|und|et|y|e|en|och|og|i|\u0438|plus|with|sowie)"
_LIST = re.compile(
    rf"(?:^| ){_AND} |(?:^| )(?:AND|And) | ?[&\uff06\uff0b\uff0c\uff1b\u3001\u30fb\uff65·•和及与] ?"
)
_RANGE = re.compile(
    r"(?:from )?(.+?)(?: ?([-\u2010-\u2015\u2212~\uff5e\u301c]) ?| (?i:to|through|thru|bis|à|al?|t/m) | ?(?:\.{2,3}|…|至) ?)(.+)"
)
_DASH = re.compile(r" ?[-\u2010-\u2015] ?")
_SLASH = re.compile(r" ?[/\\] ?")
OR = re.compile(r",? (?:or|Or|oder|ou|или) |或")

_MONTHS = (
    r"(?:jan|jän|ene|gen|feb|fév|fev|mar|mär|mrz|maa|mrt|apr|avr|abr|may|mai|mei|mag|jun|juin|giu|jul"
    r"|juil|lug|aug|aoû|ago|sep|set|oct|okt|ott|out|nov|dec|dez|déc|dic|янв|фев|мар|апр|май|июн|июл|авг"
    r"|сен|окт|ноя|дек)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember|v|r|s|z|uar|ruar|i)?\.?"
)
DATE = re.compile(
    rf"\d\d?[-./ ]+{_MONTHS}(?:[-./ ]+\d{{2,4}})?|{_MONTHS}[-./ ]+\d\d?(?:,? ?\d{{2,4}})?"
    r"|(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d{4}|[0-9]{2}))(?:[ T]\d\d?:\d\d.*)?"
    r"|\d\d?:\d\d(?::\d\d)?(?: [AP]M)?|(?:\d{4}年)?\d\d?月\d\d?日|\d\d?월 ?\d\d?일",
    re.IGNORECASE,
)

# What a spreadsheet makes of "+1+2".
TYPED_SUM = re.compile(r"=[-+/&\d ]+")
_COUNTS = [
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
]
_ALL = re.compile(
    r"(?:(?:for|on) )?(?:the )?(?P<word>all|both|everything|whole|entire(?:ty)?|complete|full|alle|beide"
    r"|tous|toutes|todos|todas|tutti|все|全部|所有|全て|すべて)(?: ?(?:of )?(?:the |les |los |i )?"
    rf"(?P<count>[0-9]{{1,4}}|{'|'.join(_COUNTS)})?)? ?(?P<noun>[^\W\d_]+)??"
    r"(?: (?:except|but|excluding|less|without|other than)(?: for)? (?P<but>.+))?",
    re.IGNORECASE,
)
_WHOLES = frozenset(
    [
        "property",
        "farm",
        "site",
        "estate",
        "portfolio",
        "package",
        "set",
        "bundle",
        "them",
        "above",
        "sale",
        "thing",
        "land",
        "contract",
    ]
)
_TOGETHER = (
    r"all[- ]or[- ]no(?:ne|thing)|(?:as )?(?:an? |one )?(?:package|bundle|combination|combo|whole|unit)"
    r"(?: (?:bid|price|offer|only))?|combined(?: (?:bid|price|offer))?|together(?: only)?|joint(?:ly| bid)?"
    r"|as one|only|inclusive|incl\.?|aon"
)
_QUALIFIER = re.compile(
    rf" ?[(\[](?:{_TOGETHER})[)\]]$|(?: ?[-\u2013,:])? (?P<bare>{_TOGETHER})$", re.IGNORECASE
)
_PACKAGE = r"(?:package|pkg|bundle|combination|combo|combined|option|paket|joint)(?: (?:bid|price|offer))?(?: #?\w{1,2})?"
PACKAGE_NAME = re.compile(
    rf"{_PACKAGE}|the (lot|rest)|rest|remain(der|ing( lots)?)|any( lots?| one)?|each( lot)?|either|various|multiple",
    re.IGNORECASE,
)
_SPELT_OUT = re.compile(
    rf"(?:{_PACKAGE}|all(?: \w+){{0,2}}|whole(?: \w+)?)(?: ?\((?P<inner>.+)\)|(?::| -| of| for) (?P<after>.+))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Numbered:
    """ "Lots No. 07" has the prefix "Lots No. ", the stem "lot", the label "07" and the number "7"."""

    prefix: str
    stem: str
    label: str
    number: str


@dataclass(frozen=True)
class Spread:
    """The names that one name may stand for, and what joins them."""

    pieces: tuple[str, ...]
    joiner: Literal["and", "to", "dash", "dashes", "slash", "space"]


@dataclass(frozen=True)
class All:
    count: int | None
    noun: str
    excepted: str | None


def stem_of(prefix: str) -> str:
    word = re.sub(r"\b(?:nos?|nr|numbers?)\b|n[°º]|\(s\)|[\W_]", "", prefix.casefold())
    return _PLURALS.get(word, word[:-1] if len(word) > 3 and word.endswith("s") else word)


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
    """ "Lot 1 - North field" as "Lot 1" and "North field"."""
    match = _DESCRIBED.fullmatch(name) if len(name) < 200 else None
    head = numbered(match["name"]) if match else None
    if not match or not head or (match["gap"] == " " and head.stem not in LOT_WORDS):
        return None
    is_word = not head.prefix and head.label.isalpha() and " " not in match["gap"]
    return None if is_word else (head, match["rest"].rstrip(")"))


@lru_cache(maxsize=1 << 16)
def spread(name: str) -> Spread | None:
    if len(name) > 2000 or (name.isalnum() and name.isascii()):
        return None
    if len(parts := _LIST.split(name)) > 1 and all(parts[1:]):
        pieces = [piece for part in _carried(list(filter(None, parts))) for piece in _ranged(part)]
        return Spread(tuple(pieces), "and")
    if (
        len(name) < 100
        and (ends := _RANGE.fullmatch(name))
        and (between := _between(ends[1], ends[3]))
    ):
        return Spread(between, "dash" if ends[2] else "to")
    for joiner, pattern in (("dashes", _DASH), ("slash", _SLASH)):
        if len(parts := pattern.split(name)) > 1 and all(parts):
            return Spread(tuple(_carried(parts)), joiner)
    labels = (
        re.findall(rf"(?:[^\W\d_]{{2,12}} |[^\W\d_]{{1,3}})??{_LABEL}(?: |$)", name)
        if " " in name
        else []
    )
    pieces = [each.strip() for each in labels]
    heads = [numbered(piece) for piece in pieces]
    if len(pieces) > 1 and "".join(labels) == name and all(heads):
        kinds = {
            (head.label[0].isdigit(), head.stem or heads[0].stem)
            for head in heads
            if head and heads[0]
        }
        return Spread(tuple(_carried(pieces)), "space") if len(kinds) == 1 else None
    return None


def _ranged(part: str) -> tuple[str, ...]:
    inner = spread(part)
    return inner.pieces if inner and inner.joiner in ("to", "dash") else (part,)


def lead_of(part: str) -> Numbered | None:
    """The first lot in a part: "Lots 1" in "Lots 1-3"."""
    several = spread(part)
    return numbered(several.pieces[0] if several else part)


def _carried(parts: list[str]) -> list[str]:
    """In "Lots 1 and 2" the word stands before each number."""
    carried, prefix = [], ""
    for part in parts:
        lead = lead_of(part) if len(parts) > 1 else None
        prefix = lead.prefix or prefix if lead else ""
        carried.append(prefix + part if lead and not lead.prefix else part)
    return carried


def _between(first: str, last: str) -> tuple[str, ...] | None:
    low, high = numbered(first), numbered(last)
    if not low or not high or (high.prefix and high.stem != low.stem):
        return None
    if low.number.isdigit() and high.number.isdigit():
        numbers = range(int(low.number), int(high.number) + 1)
        width = len(low.label) if low.label.startswith("0") else 0
        labels = [str(n).zfill(width) for n in numbers] if len(numbers) <= LONGEST_RANGE else []
    else:
        order = _ROMAN if {low.number, high.number} <= set(_ROMAN) else list(ascii_uppercase)
        is_in_order = low.number in order and high.number in order
        labels = (
            order[order.index(low.number) : order.index(high.number) + 1] if is_in_order else []
        )
    return tuple(low.prefix + label for label in labels) if len(labels) > 1 else None


def without_qualifier(text: str) -> tuple[str, bool]:
    """Without "(all or none)" and the like; and whether the words removed could be part of a name."""
    found = _QUALIFIER.search(text) if len(text) < 2000 else None
    return (
        (text[: found.start()], bool(found["bare"])) if found and found.start() else (text, False)
    )


def spelt_out(text: str) -> str | None:
    """The list in "Package A (1+2)"."""
    found = _SPELT_OUT.fullmatch(text)
    return found and (found["inner"] or found["after"])


def all_in(text: str) -> All | None:
    found = _ALL.fullmatch(without_qualifier(text)[0]) or _ALL.fullmatch(text)
    if not found:
        return None
    word, noun, count = (
        found["word"].casefold(),
        (found["noun"] or ""),
        (found["count"] or "").casefold(),
    )
    is_joined = found["noun"] and text.isascii() and text[found.start("noun") - 1] != " "
    if is_joined or (word in ("complete", "full") and stem_of(noun) not in _WHOLES):
        return None
    number = _COUNTS.index(count) + 2 if count in _COUNTS else int(count) if count else None
    return All(2 if word in ("both", "beide") else number, noun, found["but"])


def means_all(text: str, stems: frozenset[str] | set[str] = frozenset()) -> bool:
    """Surely, as "All lots" does and "All Saints" does not."""
    whole = all_in(text) if len(text) < 200 else None
    noun = stem_of(whole.noun) if whole else ""
    return whole is not None and (
        not noun or whole.count is not None or noun in LOT_WORDS or noun in _WHOLES or noun in stems
    )


def is_several(text: str) -> bool:
    """At a glance, without knowing the other lots."""
    if re.search(r"\w ?[+,;|] ?\w", text):
        return True
    several = spread(text)
    return means_all(text) or bool(several and all(map(numbered, several.pieces)))


def looks_like_lots(text: str, weakly: bool = False) -> bool:
    """Whether a heading names lots and not a bidder. A bare number or "Berth 2" does so `weakly`."""
    text = without_qualifier(spelt_out(text) or text)[0]
    parts = [part.strip() for part in re.split(r"[+,;|]", text)]
    leads = [lead_of(part) or (described(part) or (None,))[0] for part in parts]
    if means_all(text) or (leads[0] and leads[0].stem in LOT_WORDS):
        return True
    if len(parts) > 1 or spread(text):
        return (
            (all(leads) and is_several(text))
            or bool(re.search(r"\w\+\w", text))
            or (weakly and "+" in text)
        )
    return (
        weakly
        and leads[0] is not None
        and leads[0].stem not in ("bidder", "firm", "team", "vendor", "supplier")
    )
