"""Telling the bidders and lots of a bid tab from the facts and figures that stand among them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from statistics import median

from ..cells.amounts import is_number, rough_value
from ..cells.text import plain, shown
from ..cells.words import (
    ALSO_A_NAME,
    DISCOUNT,
    FACT,
    HOLDS_TOTAL,
    SIZE,
    STATISTIC,
    means_no_bid,
)
from ..findings import choice, quoted
from ..grid import Cell, Unreadable, column_letters, is_blank
from ..lots.wording import looks_like_lots
from ..table import Table, row_text
from .headers import BIDS

# What may stand beside the word that makes a heading a fact, as in "Est. acres" or "Sales tax".
_BESIDE_A_FACT = re.compile(
    r"\b(of|in|bid|no|lot|item|est|total|net|gross|price|value|amount|paid|approx|money|sales"
    r"|delivery|completion|lead|quality|technical|student|bidder|acknowledged|\d+)\b"
)
# How far a bidder's amounts may lie from the others' before it may be something else.
_FAR = 10


@dataclass(eq=False)
class Line:
    """A row or a column of the tab."""

    name: str
    label: Cell
    number: int
    is_row: bool
    cells: list[Cell]

    @property
    def reference(self) -> str:
        return str(self.number) if self.is_row else f"column {column_letters(self.number)}"

    def values(self) -> list[float]:
        return [abs(float(rough_value(cell) or 0)) for cell in self.cells]


def is_fact(name: str) -> bool:
    """Whether a heading says something about lots or bidders, and names neither."""
    words = plain(name)
    if STATISTIC.fullmatch(words) or words in ("unit", "no", "nr", "number", "class"):
        return True
    if (claim := BIDS.role_of(name)) and claim[0] != "amount":
        return words not in ("package", "bundle", "combination")
    if looks_like_lots(name):
        return False
    # "Green Acres Ltd" is a bidder.
    rest = SIZE.sub("", FACT.sub("", DISCOUNT.sub("", words)))
    is_span = re.search(r"(?i)\((days|weeks|months|years)\)", name)
    return bool(is_span) or (rest != words and not _BESIDE_A_FACT.sub("", rest).strip())


def is_own_price(name: str) -> bool:
    """Among bidders, "Cost" or "Value" is the office's own figure."""
    return (BIDS.role_of(name) or ("",))[0] == "amount" and not HOLDS_TOTAL.search(name)


def sort_lines(
    table: Table, lines: list[Line], items: Collection[str] | None
) -> tuple[list[int], list[int]]:
    """The positions of the lots, or with no `items` of the bidders; and of the facts."""
    members, facts, options = [], [], table.source.options
    ignored = {name.casefold() for name in options.ignore}
    for at, line in enumerate(lines):
        filled = [cell for cell in line.cells if not is_blank(cell)]
        is_lot = items is not None and looks_like_lots(line.name, weakly=True)
        if line.is_row and line.name.casefold() in ignored:
            skip_line(table, line, "you said so")
        elif _is_kept(table, line) or line.name in (items or ()) or line.name in options.lots:
            members.append(at)
        elif filled and (is_fact(line.name) or (items is None and is_own_price(line.name))):
            facts.append(at)
        elif is_lot or _holds_amounts(filled):
            members.append(at)
        elif filled and (line.name or not line.is_row):
            facts.append(at)
        elif line.name or filled:
            skip_line(table, line, "note" if line.is_row else "no bid")
            table.remarks += [(line.number, row_text([line.name, *filled]))] * line.is_row
    return members, facts


def _holds_amounts(cells: list[Cell]) -> bool:
    has_one = any(is_number(cell) or isinstance(cell, Unreadable) for cell in cells)
    return has_one or (bool(cells) and all(means_no_bid(shown(cell)) for cell in cells))


def _is_kept(table: Table, line: Line) -> bool:
    return table.is_named(table.source.options.keep, line.reference)


def skip_line(table: Table, line: Line, reason: str) -> None:
    spot = f"{table.grid.unit} {line.number}" if line.is_row else line.reference
    order = line.number if line.is_row else table.header_line
    table.source.findings.skip(table.place, order, spot, reason, row_text([line.name, *line.cells]))


def _ask_if_bidder(table: Table, line: Line, cause: str) -> None:
    name = line.name or line.reference
    counting = choice("count it as a bidder", "keep", table.where(line.reference))
    table.fault(
        f"{quoted(name)} may or may not be a bidder: {cause}",
        *[choice("leave it out", "ignore" if line.name or not line.is_row else "skip", name)],
        *[counting] * bool(line.name),
    )


def _sums_up(value: float, others: list[float]) -> bool:
    figures = (max(others), min(others), sum(others), sum(others) / len(others), len(others))
    return any(abs(value - figure) < 0.006 for figure in figures)


def check_bidders(table: Table, bidders: list[Line], facts: list[Line], lots: list[int]) -> None:
    """A column under an unknown header may be no bidder, and one headed "Bond" may be one."""
    firms = [line for line in bidders if not HOLDS_TOTAL.search(line.name)]
    values = {line: line.values() for line in firms}
    bids = {at: found for at in lots if (found := [v[at] for v in values.values() if v[at]])}
    usual = {at: median(found) for at, found in bids.items()}
    priced = {line for line in firms if re.search(r"(?i) (price|value)$", line.name)}
    for line in facts:
        _check_fact(table, line, bids, usual)
    for line in (each for each in firms if not each.is_row and not _is_kept(table, each)):
        own = {at: values[line][at] for at in bids if values[line][at]}
        # Among a few bids, the line's own would pull the median towards itself.
        ratios = [
            value / (usual[at] if len(bids[at]) > 5 else median(_without(bids[at], value)))
            for at, value in own.items()
            if len(bids[at]) > 1
        ]
        if own and not line.name:
            _ask_if_bidder(table, line, "it has no header")
        elif own and len(priced) * 2 < len(firms) and line in priced:
            _ask_if_bidder(table, line, "unlike the others, it is headed as a price or a value")
        elif len(ratios) > 1 and (max(ratios) * _FAR < 1 or min(ratios) > _FAR):
            _ask_if_bidder(table, line, "its numbers are far from the others' on every lot")
        elif line is firms[-1] and len(firms) > 2 and len(ratios) == len(own) > 1:
            others = {at: _without(bids[at], value) for at, value in own.items()}
            if all(_sums_up(value, others[at]) for at, value in own.items()):
                _ask_if_bidder(table, line, "it only sums up the other columns")


def _without(values: list[float], value: float) -> list[float]:
    at = values.index(value)
    return values[:at] + values[at + 1 :]


def _check_fact(
    table: Table, line: Line, bids: dict[int, list[float]], usual: dict[int, float]
) -> None:
    if ALSO_A_NAME.fullmatch(plain(line.name)):
        values, cause = line.values(), "its name is also that of a figure"
    elif not is_fact(line.name) and not is_own_price(line.name):
        texts = (re.search(r"\d[\d,]{0,15}", shown(cell)) for cell in line.cells)
        values = [float(found[0].replace(",", "")) if found else 0 for found in texts]
        cause = "it holds figures among words"
    else:
        return
    own = {at: values[at] for at in bids if values[at]}
    if all(_sums_up(value, bids[at]) for at, value in own.items()) and is_fact(line.name):
        return
    if own and all(usual[at] / 2 < value < usual[at] * 2 for at, value in own.items()):
        _ask_if_bidder(table, line, cause)
