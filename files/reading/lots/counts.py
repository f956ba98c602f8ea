"""P3: how many of a lot a bid asks for, as in "3*A+B"."""

import re
from collections.abc import Collection, Sequence
from functools import cache

from ..cells.text import clean
from ..findings import choice, quoted
from ..source import Source
from ..table import Offer

_TIMES = r"\s*[*\u00d7]\s*"
_COUNT_FIRST = re.compile(
    rf"(?P<count>-?[0-9][0-9.,]{{0,14}})(?:{_TIMES}|\s?(?P<x>[xX])\s)(?P<lot>.+)"
)
_COUNT_LAST = re.compile(rf"(?P<lot>.+?)(?:{_TIMES}|\s(?P<x>[xX])\s?)(?P<count>[0-9]{{1,10}})")
_MAY_COUNT = re.compile(r"[*\u00d7]|\d ?[xX] | [xX] ?\d")
_WHOLE = re.compile(r"[0-9]{1,10}|[1-9][0-9]{0,2}(,[0-9]{3}){1,3}")


def take_counts(offers: Sequence[Offer], known: Collection[str] | None, source: Source) -> None:
    """Leave each offer's texts without their counts, and put one for each text in `counts`."""
    answered = {clean(text) for text in source.options.lots}

    def is_a_name(text: str) -> bool:
        return text in (known or ()) or text in answered

    @cache
    def counted(part: str) -> tuple[str, str]:
        """The lot, and its count as it is written, if it has one."""
        first, last = (
            (None, None)
            if is_a_name(part)
            else (p.fullmatch(part) for p in (_COUNT_FIRST, _COUNT_LAST))
        )
        found = first or (last if last and last["lot"] in source.quantities else None)
        # With nothing to count, "1*2" is more likely two lots, and "2 x 4 timber" one.
        if not found or (not source.quantities and (found["x"] or found["lot"][:1].isdigit())):
            return part, ""
        return found["lot"], found["count"]

    texts = {text for offer in offers for text in offer.written or offer.lots}
    telling = (
        {t for t in texts if _MAY_COUNT.search(t)} if _MAY_COUNT.search("\n".join(texts)) else ()
    )
    for offer in offers if telling else ():
        if any(
            text in telling and not is_a_name(clean(text)) for text in offer.written or offer.lots
        ):
            parts = list(offer.lots) or [
                part for text in offer.written for part in _split(text, source.options.separator)
            ]
            _keep_counts(offer, [counted(clean(part)) for part in parts], known is not None)


def _split(text: str, separator: str | None) -> list[str]:
    if separator == "space":
        return re.sub(_TIMES, "*", text).split()
    if separator == "none":
        return [text]
    marks = separator if separator and len(separator) == 1 else "+;|\n"
    mark = next((mark for mark in marks if mark in text), None)
    # The comma of "1,000*A" is no separator.
    return text.split(mark) if mark else re.split(r",(?![0-9]{3}\b)", text)


def _keep_counts(offer: Offer, pairs: list[tuple[str, str]], has_item_table: bool) -> None:
    given = [(lot, count) for lot, count in pairs if count]
    for lot, count in given:
        if not has_item_table:
            text = "+".join(offer.written or offer.lots)
            offer.row.fault(
                f"{quoted(clean(text))} asks for {count} of {quoted(lot)}; give an item table with "
                "the quantity of each lot",
                choice("read it as one lot of its own", "lots", f"{clean(text)}={clean(text)}"),
            )
            return
        if not _WHOLE.fullmatch(count):
            offer.row.fault(f"the count {quoted(count)} of {quoted(lot)} is not a whole number")
            return
    if given:
        lots = tuple(lot for lot, _ in pairs)
        offer.written, offer.lots = ((), lots) if offer.lots else (lots, ())
        offer.counts = [int(count.replace(",", "") or 1) for _, count in pairs]
