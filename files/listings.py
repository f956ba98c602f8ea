"""Tables of items and of bidders."""

import os
from collections.abc import Callable
from typing import TypeVar

from ..rules.bids import Item
from ..rules.errors import InputError
from ..rules.money import as_money
from ..rules.setup import Bidder
from .tables import Source, Table, read_table, whole_number

Listed = TypeVar("Listed", Item, Bidder)


def read_items(path: str | os.PathLike[str]) -> list[Item]:
    """Read an item table. Reports all bad rows at once."""
    return parse_items(Source.open(path))


def parse_items(source: Source) -> list[Item]:
    def item(row: dict[str, str]) -> Item:
        units, *place = (whole_number(row.get(n, ""), n) for n in ("units", "row", "column"))
        reserve = as_money(row.get("reserve") or 0)
        name = row.get("name") or None
        return Item(row["item"], name, reserve, 1 if units is None else units, *place)

    return _list(read_table(source, ["item"], ["name", "reserve", "units", "row", "column"]), item)


def parse_bidders(source: Source) -> list[Bidder]:
    def bidder(row: dict[str, str]) -> Bidder:
        return Bidder(row["bidder"], whole_number(row.get("eligibility", ""), "eligibility"))

    return _list(read_table(source, ["bidder"], ["eligibility"]), bidder)


def _list(table: Table, build: Callable[[dict[str, str]], Listed]) -> list[Listed]:
    listed: dict[str, Listed] = {}
    problems = []
    for line, row in table.rows:
        try:
            entry = build(row)
            if listed.setdefault(entry.id, entry) is not entry:
                raise InputError(f"{entry.id!r} appears more than once")
        except InputError as error:
            problems.append(table.problem(line, error))
    if problems:
        raise InputError(problems)
    return list(listed.values())
