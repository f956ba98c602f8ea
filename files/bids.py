"""Bid tables and item tables."""

import os
from collections import Counter
from collections.abc import Iterable

from ..rules.bids import Bid, Item, check_bids
from ..rules.errors import InputError
from ..rules.money import as_money
from .tables import Source, read_table, whole_number


def read_bids(path: str | os.PathLike[str], items: Iterable[Item] | None = None) -> list[Bid]:
    """Read a bid table, checked against `items` if given. Reports all bad rows at once."""
    return _parse(Source.open(path), items, "amount")


def parse_values(source: Source) -> list[Bid]:
    return _parse(source, None, "value")


def _parse(source: Source, items: Iterable[Item] | None, money: str) -> list[Bid]:
    table = read_table(source, ["bidder", "items", money], ["priority", "group"])
    bids, lines, problems = [], [], []
    packages: Counter[str] = Counter()
    for line, row in table.rows:
        try:
            names = tuple(name.strip() for name in row["items"].split("+"))
            priority = whole_number(row.get("priority", ""), "priority")
            if "priority" not in row and len(names) > 1:
                packages[row["bidder"]] += 1
                priority = packages[row["bidder"]]
            amount = as_money(row[money])
            bids.append(Bid(row["bidder"], names, amount, priority, row.get("group") or None))
            lines.append(line)
        except InputError as error:
            problems.append((line, str(error)))
    by_id = None if items is None else {item.id: item for item in items}
    problems += [(lines[at], str(refusal)) for at, refusal in check_bids(bids, by_id)]
    if problems:
        raise InputError(table.problem(*problem) for problem in sorted(problems))
    return bids
