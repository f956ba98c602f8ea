"""Totals, subtotals and other figures under or among the bids.

A label alone does not make a total, since a firm may be called Total; the sum must agree too.
Where label and sum disagree, the reader asks.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..cells.amounts import WIDE, rough_value
from ..cells.text import plain, shown
from ..cells.words import HOLDS_TOTAL, STATISTIC
from ..findings import Choice, choice, quoted
from ..grid import is_blank
from ..lots.syntax import is_several, means_all
from ..table import Row, Table
from .blocks import has_lot_blocks
from .marks import is_hidden

_FILLER = re.compile(
    r"\b(of|for|all|the|lots?|items?|bids?|offers?|tenders?|amounts?|values?|prices?|revenue|base"
    r"|received|bidders?|singles?|individual|above|excl|incl|ex|vat|tax|\d+)\b"
)
_FIRST_NAMES = ("max", "min", "best", "low", "high", "top", "mean", "winner", "count", "guide")


@dataclass(frozen=True)
class _Label:
    role: str
    text: str
    # Whether the text says nothing but that this is a total.
    is_plain: bool = False
    is_statistic: bool = False


def drop_totals(table: Table, items: Collection[str]) -> None:
    labels = _labels(table, items)
    if not labels:
        return
    sums, dropped = _matching_sums(table, labels), set()
    firms = _firms(table, labels, sums)
    for row, label in labels.items():
        count = sums.get(row, 0)
        if label.is_statistic:
            is_total = _settle_statistic(row, label)
        elif label.is_plain:
            is_total = _settle_total(row, label, count, is_firm=label.text in firms)
        else:
            is_total = _settle_unlabelled(row, label, count)
        if is_total:
            row.skip("a total")
        if is_total or row.bad:
            dropped.add(row)
    table.rows = [row for row in table.rows if row not in dropped]


def _labels(table: Table, items: Collection[str]) -> dict[Row, _Label]:
    columns = {role: table.roles[role] for role in ("bidder", "items")}
    texts = {
        role: [text for text in table.texts_in(column) if "+" not in text and len(text) < 80]
        for role, column in columns.items()
    }
    names = {plain(text) for each in texts.values() for text in each}
    found = {
        (role, name): label
        for role, each in texts.items()
        for name in map(shown, each)
        if role != table.named_outside and name not in items
        if name not in table.source.options.lots and (label := _label(role, name, names))
    }
    has_blanks = any(map(is_blank, texts["items"]))
    in_blocks, labels = has_blanks and has_lot_blocks(table), {}
    for row in table.rows if found or has_blanks or any(map(is_blank, texts["bidder"])) else ():
        bidder, lots = row.shown("bidder"), row.shown("items")
        both = [found.get(("bidder", bidder)), found.get(("items", lots))]
        label = max(filter(None, both), key=lambda each: each.is_plain, default=None)
        if not (label and label.is_plain) and not (lots and bidder):
            beside = (_label("beside", shown(row.cells[at]), names) for at in table.others)
            label = next((each for each in beside if each and each.is_plain), label)
        if label is None and not lots and not (bidder and in_blocks):
            label = _Label("none", "")
        if label and not row.kept and not row.skipped:
            labels[row] = label
    if len(table.rows) > 3 and _is_a_stranger(last := table.rows[-1]):
        labels.setdefault(last, _Label("last", last.shown("bidder")))
    return labels


def _is_a_stranger(last: Row) -> bool:
    """A last row whose bidder and lot are new may be a total in a language that is not known."""
    if last.kept or last.skipped or last.column is not None or is_several(last.shown("items")):
        return False
    columns = [last.table.roles[role] for role in ("bidder", "items")]
    return not any(
        row.cells[at] == last.cells[at] for at in columns for row in last.table.rows[:-1]
    )


def _label(role: str, text: str, names: set[str]) -> _Label | None:
    words = plain(text) or text
    if HOLDS_TOTAL.search(words):
        rest = " ".join(HOLDS_TOTAL.sub(" ", words).split())
        named = re.sub(r"^(for|of) | s$", "", rest)
        return _Label(role, text, named in names or not _FILLER.sub("", rest).strip())
    if STATISTIC.fullmatch(words):
        return _Label(role, text, is_plain=True, is_statistic=True)
    return _Label(role, text) if role == "items" and means_all(text) else None


def _matching_sums(table: Table, labels: dict[Row, _Label]) -> dict[Row, int]:
    """For each labelled row that is a sum of bids above or below it, how many they are."""
    rows = [row for row in table.rows if not row.skipped]
    in_sight = [row for row in rows if row in labels or not (row.struck or is_hidden(row))]
    selections = [table.rows] + [some for some in (rows, in_sight) if len(some) < len(table.rows)]
    sums: dict[Row, int] = {}
    for mark in ".,":
        for some in selections:
            for downwards in (True, False):
                for row, count in _sums(some, labels, mark, downwards):
                    sums[row] = max(count, sums.get(row, 0))
                if (
                    all(row in sums or not label.is_plain for row, label in labels.items())
                    and mark == ","
                ):
                    return sums
        if not any("," in row.shown("amount") or "." in row.shown("amount") for row in rows[:1000]):
            break
    return sums


def _sums(
    rows: Sequence[Row], labels: dict[Row, _Label], mark: str, downwards: bool
) -> Iterator[tuple[Row, int]]:
    owners, lots_of, owner, lot = [], [], "", ""
    for row in rows:
        label = labels.get(row)
        is_label = label is not None and label.is_plain
        owner = (
            owner if is_label and label and label.role != "items" else row.shown("bidder") or owner
        )
        lot = lot if is_label and label and label.role == "items" else row.shown("items") or lot
        owners.append(owner)
        lots_of.append(lot)
    running: dict[object, tuple[Decimal, int]] = {}
    order = range(len(rows)) if downwards else range(len(rows) - 1, -1, -1)
    for row, owner, lot in ((rows[at], owners[at], lots_of[at]) for at in order):
        value, label = rough_value(row.cell("amount"), mark), labels.get(row)
        keys = ["all", "run", ("bidder", owner), ("lot", lot), "singles", ("singles", owner)]
        if label and (downwards or label.is_plain):
            usable = keys[:1] if label.role == "last" else keys
            count = max(
                (n for t, n in (running.get(key, (None, 0)) for key in usable) if t == value),
                default=0,
            )
            if count:
                yield row, count
            if label.is_plain or (count and label.role == "none"):
                running.pop("run", None)
                continue
        for key in (keys[:4] if is_several(lot) else keys) if value else ():
            total, count = running.get(key, (Decimal(0), 0))
            running[key] = (WIDE.add(total, value or 0), count + 1)


def _firms(table: Table, labels: dict[Row, _Label], sums: dict[Row, int]) -> set[str]:
    """Labels in the bidders' column that some row proves to be a name: no total is so small."""
    firms = set()
    for at, row in enumerate(table.rows):
        label = labels.get(row)
        if label and label.role == "bidder" and row not in sums and row.shown("items"):
            beside = [table.rows[near] for near in (at - 1, at + 1) if 0 <= near < len(table.rows)]
            values = [
                rough_value(each.cell("amount")) or 0 for each in beside if each not in labels
            ]
            own = rough_value(row.cell("amount"))
            if plain(label.text) == "total" and own and values and own < min(values):
                firms.add(label.text)
    return firms


def _as_bids(row: Row, label: _Label) -> tuple[Choice, Choice]:
    condition = row.table.where(f"bidder={label.text}")
    return (
        choice("leave it out", "skip", condition),
        choice(f"count {quoted(label.text)} as a bidder", "keep", condition),
    )


def _settle_total(row: Row, label: _Label, count: int, is_firm: bool) -> bool:
    has_lots = label.role == "bidder" and bool(row.shown("items"))
    if has_lots and is_firm and count < 2:
        return False
    if not rough_value(row.cell("amount")) or (count and not (has_lots and is_firm)):
        return True
    cause = f"{quoted(label.text)} looks like a total"
    if has_lots and count:
        row.fault(
            f"{cause} here, and like a bidder elsewhere", row.leaving_out(), row.keeping("count it")
        )
    elif has_lots:
        row.fault(f"{cause}, but is not the sum of the bids", *_as_bids(row, label))
    elif label.role == "items" and (row.shown("bidder") or row.table.rows[0] is not row):
        row.fault(
            f"{cause}, but is not the sum of the bids",
            choice("leave it out", "skip", row.table.where(f"items={label.text}")),
            choice("read it as a bid on all lots together", "lots", f"{label.text}=all"),
            choice("read it as a lot", "lots", f"{label.text}={label.text}"),
        )
    return not row.bad


def _settle_statistic(row: Row, label: _Label) -> bool:
    """Max may be a bidder, and Top or Reserve a lot, unless the rest of the row says otherwise."""
    other = row.shown("items" if label.role == "bidder" else "bidder")
    if not other and (label.role != "items" or plain(label.text) not in _FIRST_NAMES):
        return (
            label.role != "bidder"
            or plain(label.text) not in _FIRST_NAMES
            or not has_lot_blocks(row.table)
        )
    if plain(label.text) in _FIRST_NAMES or not rough_value(row.cell("amount")):
        return False
    if label.role == "bidder":
        row.fault(
            f"{quoted(label.text)} may be a figure of your own, and no bidder",
            *_as_bids(row, label),
        )
    elif label.role == "items":
        row.fault(
            f"{quoted(label.text)} may be a figure of your own, and no lot",
            choice("leave it out", "skip", row.table.where(f"items={label.text}")),
            choice("read it as a lot", "lots", f"{label.text}={label.text}"),
        )
    return False


def _settle_unlabelled(row: Row, label: _Label, count: int) -> bool:
    if label.role == "none":
        return count >= (2 if row.shown("bidder") else 1)
    if count < (3 if label.role == "last" else 2):
        return False
    if label.role == "items" and means_all(label.text):
        # At the sum of the bidder's single bids, a package gains nothing on them.
        bidder = row.shown("bidder")
        own = [
            each for each in row.table.rows if each.shown("bidder") == bidder and each is not row
        ]
        if bidder and own and not any(is_several(each.shown("items")) for each in own):
            return False
        if bidder and not own and count < len(row.table.rows) - 1:
            return False
    row.fault(
        f"{quoted(label.text)} looks like a total: its amount is the sum of {count} bids",
        row.leaving_out(),
        row.keeping("count it as a bid"),
    )
    return False
