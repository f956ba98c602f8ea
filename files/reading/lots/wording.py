"""The words round a list of lots: "all", "all or none", "Package A"."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from ..cells.text import word_list
from .syntax import LOT_WORDS, described, lead_of, spread, stem_of

_COUNTS = word_list("two three four five six seven eight nine ten eleven twelve")
_ALL = re.compile(
    r"(?:(?:for|on) )?(?:the )?(?P<word>alle?|both|beide|everything|whole|entire(?:ty)?|complete"
    r"|full|tous|toutes|todos|todas|tutti|en bloc|as a (?:unit|whole)"
    r"|все|全部|所有|全て|すべて|一括)"
    rf"(?: of)?(?: (?:the|les|los|i))?(?: (?P<count>[0-9]{{1,4}}|{'|'.join(_COUNTS)}))?"
    r"(?:(?: |(?<=[^\x00-\x7f]))(?P<noun>[^\W\d_]+))??"
    r"(?: (?:except|but|excluding|less|without|other than)(?: for)? (?P<but>.+))?",
    re.IGNORECASE,
)
_WHOLES = word_list("property farm site estate portfolio package set bundle them above sale land")
_TOGETHER = (
    r"all[- ]or[- ]no(?:ne|thing)|combined(?: (?:bid|price|offer))?|together(?: only)?"
    r"|(?:as )?(?:an? |one )?(?:package|bundle|combination|combo|whole|unit)"
    r"(?: (?:bid|price|offer|only))?|joint(?:ly| bid)?|as one|only|inclusive|incl\.?|aon"
)
_QUALIFIER = re.compile(
    rf" ?[(\[](?:{_TOGETHER})[)\]]$|(?: ?[-\u2013,:])? (?P<bare>{_TOGETHER})$", re.IGNORECASE
)
_PACKAGE = (
    r"(?:package|pkg|bundle|combination|combo|combined|option|paket|joint)"
    r"(?: (?:bid|price|offer))?(?: #?\w{1,2})?"
)
PACKAGE_NAME = re.compile(
    rf"{_PACKAGE}|the (lot|rest)|rest|remain(der|ing( lots)?)|any( \w+)?( lots?)?|each( lot)?"
    rf"|either|various|multiple|together|\W|({'|'.join(_COUNTS)}) (?-i:[a-z]+s)",
    re.IGNORECASE,
)
_SPELT_OUT = re.compile(
    rf"(?:{_PACKAGE}|all(?: \w+){{0,2}}|whole(?: \w+)?)"
    r"(?: ?\((?P<inner>.+)\)|(?::| -| of| for) (?P<after>.+))"
    r"|(?:package|bundle|combination|combo) (?P<list>\w{1,3} ?[+,&-].+)",
    re.IGNORECASE,
)
_JOINED = re.compile(r"(?<=[\w ])[,;|] ?\w")
_BIDDER_WORDS = ("bidder", "firm", "team", "vendor", "supplier")


@dataclass(frozen=True)
class All:
    count: int | None
    noun: str
    excepted: str | None


def without_qualifier(text: str) -> tuple[str, bool]:
    """Without "(all or none)" and the like; and whether those words could be part of a name."""
    found = _QUALIFIER.search(text, max(0, len(text) - 40))
    return (
        (text[: found.start()], bool(found["bare"])) if found and found.start() else (text, False)
    )


def spelt_out(text: str) -> str | None:
    """The list in "Package A (1+2)"."""
    found = _SPELT_OUT.fullmatch(text)
    return found and (found["inner"] or found["after"] or found["list"])


def all_in(text: str) -> All | None:
    found = len(text) < 200 and (_ALL.fullmatch(without_qualifier(text)[0]) or _ALL.fullmatch(text))
    if not found:
        return None
    word, noun, count = (
        found["word"].casefold(),
        found["noun"] or "",
        (found["count"] or "").lower(),
    )
    if word in ("complete", "full") and stem_of(noun) not in _WHOLES:
        return None
    number = _COUNTS.index(count) + 2 if count in _COUNTS else int(count) if count else None
    return All(2 if word in ("both", "beide") else number, noun, found["but"])


def means_all(text: str, stems: Collection[str] = ()) -> bool:
    """Surely, as "All lots" does and "All Saints" does not. `stems` are the table's own nouns."""
    if (whole := all_in(text)) is None:
        return False
    noun = stem_of(whole.noun)
    is_collective = noun in LOT_WORDS or noun in _WHOLES or noun in stems
    return not noun or whole.count is not None or is_collective


def is_several(text: str) -> bool:
    """At a glance, without knowing the other lots."""
    return "+" in text[1:-1] or _is_several(text)


@lru_cache(maxsize=1 << 14)
def _is_several(text: str) -> bool:
    if _JOINED.search(text):
        return True
    several = spread(text)
    return means_all(text) or bool(several and several.are_numbered)


def looks_like_lots(text: str, weakly: bool = False) -> bool:
    """Whether a heading names lots and no bidder. A bare number or "Berth 2" does so `weakly`."""
    text = without_qualifier(spelt_out(text) or text)[0]
    parts = [part.strip() for part in re.split(r"[+,;|]", text)]
    first, *rest = [lead_of(part) or (described(part) or (None,))[0] for part in parts]
    if means_all(text) or (first and first.stem in LOT_WORDS):
        return True
    if rest or spread(text):
        is_list = first is not None and all(rest) and is_several(text)
        return is_list or bool(re.search(r"\w\+\w", text)) or (weakly and "+" in text)
    return weakly and first is not None and first.stem not in _BIDDER_WORDS
