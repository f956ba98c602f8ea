"""Tables of items and of bidders."""

import os
from collections.abc import Callable
from typing import TypeVar

from ...rules.bids import Item
from ...rules.errors import InputError
from ...rules.money import ZERO
from ...rules.setup import Bidder
from .headers import BIDDERS, ITEMS, Layout
from .numbers import read_amounts, read_whole_numbers
from .packages import one_spelling
from .source import ReadOptions, Source
from .tables import Table, read_table

Listed = TypeVar("Listed", Item, Bidder)


def read_items(path: str | os.PathLike[str], options: ReadOptions | None = None) -> list[Item]:
    """Read an item table, or a plain list of items. It raises and warns as `read_bids` does."""
    source = Source.open(path, options)
    items = parse_items(source)
    source.warn()
    return items


def parse_items(source: Source) -> list[Item]:
    table = read_table(source, ITEMS)
    names, reserves = table.texts("name"), read_amounts(table, "reserve", blank=ZERO)
    units, rows, columns = (read_whole_numbers(table, role) for role in ("units", "row", "column"))

    def item(at: int, item_id: str) -> Item:
        unit_count = 1 if units[at] is None else units[at] or 0
        return Item(
            item_id, names[at] or None, reserves[at] or ZERO, unit_count, rows[at], columns[at]
        )

    return _listed(table, ITEMS, item)


def parse_bidders(source: Source) -> list[Bidder]:
    table = read_table(source, BIDDERS)
    eligibility, most = (read_whole_numbers(table, role) for role in ("eligibility", "max items"))
    return _listed(table, BIDDERS, lambda at, name: Bidder(name, eligibility[at], most[at]))


def _listed(table: Table, layout: Layout, build: Callable[[int, str], Listed]) -> list[Listed]:
    (role,) = layout.required
    names = table.texts(role)
    spelling = one_spelling(table, role, [[name] for name in names])
    table.ignore_others(layout)
    if (
        len(table.columns) > 1
        and names
        and names[-1].casefold().rstrip(":s") in ("total", "sum", "grand total")
    ):
        table.fault(
            len(names) - 1, f"this looks like a row of totals; remove it, or rename the {role}"
        )
    listed, first = [], {}
    for index, name in enumerate(names):
        if (earlier := first.setdefault(spelling.get(name, name), index)) != index:
            if index not in table.problems:
                table.fault(index, f"the {role} {name!r} is already in {table.place(earlier)}")
            continue
        try:
            listed.append(build(index, name))
        except InputError as error:
            table.fault(index, error)
    table.raise_problems()
    return listed
