"""Totals, subtotals and other figures under or among the bids.

A label alone does not make a total, since a firm may be called Total; the sum must agree too.
Where label and sum disagree, the reader asks.
"""

import re
from collections import Counter
from collections.abc import Collection
from functools import cached_property

from ..cells.amounts import rough_value
from ..cells.text import plain, shown
from ..cells.words import ALSO_A_NAME, CHARGE, HOLDS_TOTAL, STATISTIC
from ..findings import Choice, choice, quoted
from ..grid import Unreadable, is_blank
from ..lots.wording import is_several, means_all
from ..table import Row, Table
from .blocks import has_lot_blocks
from .headers import BIDS
from .sums import Label, matching_sums

_FILLER = re.compile(
    r"\b(of|for|all|the|lots?|items?|bids?|offers?|tenders?|amounts?|values?|prices?|revenue|base"
    r"|received|bidders?|singles?|individual|above|excl|incl|ex|vat|tax|\d+)\b"
)


def drop_totals(table: Table, items: Collection[str]) -> None:
    if not (labels := _labels(table, items)):
        return
    verdicts, dropped = _Verdicts(table, labels), set()
    for row, label in labels.items():
        if verdicts.is_total(row, label):
            row.skip("total")
        elif not row.bad:
            continue
        dropped.add(row)
    table.rows = [row for row in table.rows if row not in dropped]


def _labels(table: Table, items: Collection[str]) -> dict[Row, Label]:
    texts = {
        role: [t for t in table.texts_in(table.roles[role]) if "+" not in t and len(t) < 80]
        for role in ("bidder", "items")
    }
    names = {plain(text) for each in texts.values() for text in each}
    found = {
        (role, name): label
        for role, each in texts.items()
        for name in map(shown, each)
        if role != table.named_outside and name not in items
        if name not in table.source.options.lots and (label := _label(table, role, name, names))
        if not table.keeps(table.roles[role], name)
    }
    has_blanks = any(map(is_blank, texts["items"]))
    in_blocks, labels = has_blanks and has_lot_blocks(table), {}
    for row in table.rows if found or has_blanks or any(map(is_blank, texts["bidder"])) else ():
        bidder, lots = row.shown("bidder"), row.shown("items")
        both = [found.get(("bidder", bidder)), found.get(("items", lots))]
        if lots and not any(both) and (bidder or not table.others):
            continue
        label = max(filter(None, both), key=lambda each: each.is_plain, default=None)
        if not (label and label.is_plain) and not (lots and bidder):
            beside = (_label(table, "beside", shown(row.cells[at]), names) for at in table.others)
            label = next((each for each in beside if each and each.is_plain), label)
        if label is None and not lots and not (bidder and in_blocks):
            label = Label("none", "")
        if label and not row.kept and not row.skipped:
            labels[row] = label
    if len(table.rows) > 3 and not table.is_tab and _is_a_stranger(last := table.rows[-1]):
        labels.setdefault(last, Label("last", last.shown("bidder")))
    return labels


def _is_a_stranger(last: Row) -> bool:
    """A last row whose bidder and lot are new may be a total in a language that is not known."""
    if last.kept or last.skipped or is_several(last.shown("items")):
        return False
    columns, above = [last.table.roles[role] for role in ("bidder", "items")], last.table.rows[:-1]
    return not any(row.cells[at] == last.cells[at] for at in columns for row in above)


def _label(table: Table, role: str, text: str, names: set[str]) -> Label | None:
    words = plain(text) or text
    if HOLDS_TOTAL.search(words):
        rest = " ".join(HOLDS_TOTAL.sub(" ", words).split())
        named = re.sub(r"^(for|of) | s$", "", rest)
        return Label(role, text, named in names or not _FILLER.sub("", rest).strip())
    if STATISTIC.fullmatch(words) or (
        role == "items" and CHARGE.fullmatch(words.rstrip("0123456789 "))
    ):
        return Label(role, text, is_plain=True, is_statistic=True)
    if role != "items":
        return None
    if table.is_tab and (BIDS.role_of(text) or ("",))[0] == "amount":
        return Label(role, text, is_plain=not words.startswith(("package", "combined")))
    return Label(role, text) if means_all(text) else None


class _Verdicts:
    def __init__(self, table: Table, labels: dict[Row, Label]) -> None:
        self.table, self.sums = table, matching_sums(table, labels)
        self.labels = labels
        self.uses = Counter(label.text for label in labels.values())
        self.misfits = {label.text for row, label in labels.items() if row not in self.sums}
        self.adding_up = {label.text for row, label in labels.items() if row in self.sums}
        # Under a subtotal that adds up and a row of tax, the total is no sum of bids.
        self.with_subtotals: set[str] = set()
        self.has_tax = any(CHARGE.search(header) for header in table.headers)
        self.firms = {
            label.text
            for at, row in enumerate(table.rows)
            if (label := labels.get(row))
            and label.role == "bidder"
            and (self._is_too_small(at, labels) or self._is_a_plain_bid(row, label))
        }

    @cached_property
    def bids(self) -> list[Row]:
        return [row for row in self.table.rows if row not in self.labels]

    @cached_property
    def lots(self) -> dict[str, list[float]]:
        """The amounts that are bid on each text of lots."""
        amounts: dict[str, list[float]] = {}
        for row in self.bids:
            amounts.setdefault(row.shown("items"), []).append(
                float(rough_value(row.cell("amount")) or 0)
            )
        return amounts

    @cached_property
    def whole(self) -> float:
        return sum(map(sum, self.lots.values()))

    @cached_property
    def bids_by(self) -> Counter[str]:
        return Counter(row.shown("bidder") for row in self.bids)

    @cached_property
    def with_packages(self) -> set[str]:
        return {row.shown("bidder") for row in self.bids if is_several(row.shown("items"))}

    @cached_property
    def in_lot_blocks(self) -> bool:
        return has_lot_blocks(self.table)

    def _is_too_small(self, at: int, labels: dict[Row, Label]) -> bool:
        """No total is less than the bids on both sides of it, so this proves its label a name."""
        rows = self.table.rows
        own = rough_value(rows[at].cell("amount"))
        beside = (rows[near] for near in (at - 1, at + 1) if 0 <= near < len(rows))
        values = [rough_value(row.cell("amount")) or 0 for row in beside if row not in labels]
        is_open = rows[at] not in self.sums and bool(rows[at].shown("items") and values)
        return is_open and bool(own and own < min(values))

    def _is_a_plain_bid(self, row: Row, label: Label) -> bool:
        """On a package, or on a lot at far less than any total, by a name that never adds up."""
        lots, amount = row.shown("items"), float(rough_value(row.cell("amount")) or 0)
        if self.table.is_tab or label.text in self.adding_up or means_all(lots):
            return False
        rivals = self.lots.get(lots, [])
        is_small = amount < 0.75 * (sum(rivals) if len(rivals) > 1 else self.whole)
        return is_several(lots) or (bool(rivals) and is_small)

    def is_total(self, row: Row, label: Label) -> bool:
        """False with a question, too."""
        if label.is_statistic:
            return self._is_statistic(row, label)
        count = self.sums.get(row, 0)
        if not label.is_plain:
            return self._is_unlabelled_total(row, label, count)
        if not rough_value(row.cell("amount")):
            return True
        if label.role == "bidder" and row.shown("items"):
            return self._is_total_with_lots(row, label, count)
        if count:
            self.with_subtotals.add(row.shown("bidder"))
        elif label.role == "items" and not (
            self.has_tax and row.shown("bidder") in self.with_subtotals
        ):
            row.fault(
                f"{quoted(label.text)} looks like a total, but is not the sum of the bids",
                *self._as_lots(label),
                choice("read it as a bid on all lots together", "lots", f"{label.text}=all"),
            )
        return not row.bad

    def _is_total_with_lots(self, row: Row, label: Label, count: int) -> bool:
        may_be_name = ALSO_A_NAME.fullmatch(plain(label.text)) and row.shown("items") in self.lots
        if label.text in self.firms and ALSO_A_NAME.fullmatch(plain(label.text)):
            if count < 2:
                return False
            cause = f"{quoted(label.text)} looks like a total here, and like a bidder elsewhere"
            row.fault(cause, row.leaving_out(), row.keeping("count it"))
            return False
        # One or two equal sums may be chance.
        is_habit = self.uses[label.text] > 1 and label.text not in self.misfits
        if count and (not may_be_name or is_habit or count > 2):
            return True
        doubt = (
            "may be a total or a bidder"
            if count
            else "looks like a total, but is not the sum of the bids"
        )
        row.fault(f"{quoted(label.text)} {doubt}", *self._as_bidder(label))
        return False

    def _is_statistic(self, row: Row, label: Label) -> bool:
        """Max may be a bidder, and Top a lot, unless the rest of the row says otherwise."""
        may_be_name = ALSO_A_NAME.fullmatch(plain(label.text))
        if not row.shown("items" if label.role == "bidder" else "bidder"):
            return not (may_be_name and (label.role == "items" or self.in_lot_blocks))
        is_doubtful = not may_be_name or self.sums.get(row, 0) > 2
        if is_doubtful and rough_value(row.cell("amount")) and label.role != "beside":
            noun = "bidder" if label.role == "bidder" else "lot"
            choices = self._as_bidder(label) if noun == "bidder" else self._as_lots(label)
            row.fault(f"{quoted(label.text)} may be a figure of your own, and no {noun}", *choices)
        return False

    def _is_unlabelled_total(self, row: Row, label: Label, count: int) -> bool:
        if label.role == "none" or (count and label.role == "bidder" and not row.shown("items")):
            amount = row.cell("amount")
            is_a_sum = isinstance(amount, Unreadable) and "(=SUM(" in amount.cause.upper()
            return count >= 2 if row.shown("bidder") else is_a_sum or count >= 1
        if count < (3 if label.role == "last" else 2):
            return False
        is_package = label.role == "items" and not HOLDS_TOTAL.search(label.text)
        bidder = row.shown("bidder")
        # At the sum of the bidder's single bids, a package gains nothing on them.
        is_harmless = (
            is_package
            and bidder not in self.with_packages
            and (count <= self.bids_by[bidder] or (bidder and count < 3))
        )
        if not is_harmless:
            cause = (
                f"{quoted(label.text)} looks like a total: its amount is the sum of {count} bids"
            )
            row.fault(cause, row.leaving_out(), row.keeping("count it as a bid"))
        return False

    def _as_bidder(self, label: Label) -> tuple[Choice, Choice]:
        condition = self.table.where(f"bidder={label.text}")
        counting = choice(f"count {quoted(label.text)} as a bidder", "keep", condition)
        return choice("leave it out", "skip", condition), counting

    def _as_lots(self, label: Label) -> tuple[Choice, Choice]:
        leaving = choice("leave it out", "skip", self.table.where(f"items={label.text}"))
        return leaving, choice("read it as a lot", "lots", f"{label.text}={label.text}")
