"""Tables of bids: a whole auction's, one bidder's sheet, or an instructor's values."""

import gc
import os
from collections import Counter
from collections.abc import Collection, Generator, Iterable
from contextlib import contextmanager

from ...rules.bids import Bid, Item, Package, check_bids, package_of
from ...rules.errors import InputError
from .benchmark_formats import benchmark_bids
from .decoding import decode
from .headers import BIDS, SHEET, VALUES, Layout
from .numbers import BLANKS, read_amounts, read_whole_numbers
from .packages import one_spelling, read_packages
from .source import ReadOptions, Source
from .tables import Table, read_table
from .workbooks import is_workbook


def read_bids(
    path: str | os.PathLike[str],
    items: Iterable[Item] | None = None,
    options: ReadOptions | None = None,
) -> list[Bid]:
    """Read a bid table in any format that docs/clearing.md lists, checked against `items` if given.

    Raises `InputError` with every bad row at once. Anything noteworthy is an `InputWarning`.
    """
    source = Source.open(path, options)
    bids = parse_bids(source, items)
    source.warn()
    return bids


@contextmanager
def _collector_paused() -> Generator[None]:
    """Reading makes millions of objects and no cycles; collecting meanwhile doubles its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def parse_bids(source: Source, items: Iterable[Item] | None = None) -> list[Bid]:
    by_id = None if items is None else {item.id: item for item in items}
    text = None if is_workbook(source.data) else decode(source)
    if text is not None and (lined := benchmark_bids(source, text)) is not None:
        bids = [bid for _, bid in lined]
        if problems := [
            f"{source.name}, line {lined[at][0]}: {why}" for at, why in check_bids(bids, by_id)
        ]:
            raise InputError(problems)
        return bids
    return _checked(read_table(source, BIDS, text), BIDS, by_id)


def parse_values(source: Source) -> list[Bid]:
    table = read_table(source, VALUES)
    table.columns.pop("priority", None)
    return _checked(table, VALUES, None)


def parse_sheet(
    source: Source,
    names: Collection[str],
    items: dict[str, Item],
    open_packages: frozenset[Package],
) -> list[Bid]:
    """One bidder's bids. A bidder column is optional, and may hold only one of `names`."""
    table, own = read_table(source, SHEET), {name.casefold() for name in ("", *names)}
    for index, name in enumerate(table.texts("bidder")):
        if name.casefold() not in own:
            table.fault(index, f"this bid is {name}'s, not yours")
    table.columns["bidder"] = [next(iter(names))] * len(table)
    return _checked(table, SHEET, items, open_packages)


def _groups(table: Table, bidders: list[str]) -> list[str | None]:
    groups, marks = table.texts("group"), set(table.texts("priority"))
    for index, group in enumerate(groups):
        # R writes NA for a blank, and then does so in the priority column too.
        if group == "NA" and "NA" not in marks:
            table.fault(index, "the group 'NA' may be a name or a blank; rename it or clear it")
    if blanks := {group for group in set(groups) if group and group.casefold() in BLANKS}:
        table.source.note(f"the group {min(blanks)!r} is read as no group")
    if "0" in groups:
        table.source.note("0 is read as the name of a group; leave the cell empty for no group")
    named = [
        [f"{b}: {g}"] if g and g not in blanks else [] for b, g in zip(bidders, groups, strict=True)
    ]
    spelling = one_spelling(table, "group", named)
    return [
        spelling.get(name[0], name[0])[len(bidder) + 2 :] if name else None
        for bidder, name in zip(bidders, named, strict=True)
    ]


def _checked(
    table: Table,
    layout: Layout,
    items: dict[str, Item] | None,
    open_packages: frozenset[Package] = frozenset(),
) -> list[Bid]:
    bidders = table.texts("bidder")
    spelling = one_spelling(table, "bidder", [[name] for name in bidders])
    bidders = [spelling.get(name, name) for name in bidders]
    packages = read_packages(table, items)
    amounts, priorities = read_amounts(table, "amount"), read_whole_numbers(table, "priority")
    groups = _groups(table, bidders)
    table.ignore_others(layout)

    bids, indexes, ranked = [], [], Counter[str]()
    rows = zip(bidders, packages, amounts, priorities, groups, strict=True)
    for index, (bidder, names, amount, priority, group) in enumerate(rows):
        if amount is None or index in table.problems:
            continue
        try:
            in_file_order = "priority" not in table.columns and len(names) > 1
            if in_file_order and not (open_packages and package_of(names) in open_packages):
                priority = ranked[bidder] = ranked[bidder] + 1
            bids.append(Bid(bidder, tuple(names), amount, priority or None, group))
            indexes.append(index)
        except InputError as error:
            table.fault(index, error)
    for at, refusal in check_bids(bids, items, open_packages):
        table.fault(indexes[at], refusal)
    table.raise_problems()
    return bids
