"""One column for each item, ticked in the rows that hold it."""

import re

from ..cells.text import BLANKS, plain, shown
from ..findings import choice, listed, quoted
from ..grid import Cell, Unreadable, is_blank
from ..table import Row, Table

_IN = frozenset(["1", "1.0", "1,0", "x", "\u00d7", "y", "yes", "true", "✓", "✔", "✔️", "✅", "☑"])
_OUT = BLANKS | {"0", "0.0", "0,0", "n", "no", "false"}
_NOT_ITEMS = re.compile(
    r"(bid )?(id|no|nr|number)?|notes?|comments?|round|quantity|qty|date|revision|version|"
    r"(.*\b)?(paid|valid|signed|approved|withdrawn|compliant|late)"
)


def _marks(table: Table, column: int) -> list[str]:
    return [shown(row.cells[column]).casefold() for row in table.rows]


def _may_be_item(table: Table, column: int) -> bool:
    marks, name = set(_marks(table, column)), plain(table.headers[column])
    ticks = _IN & marks
    # A column with a name such as "No" or "Round" is an item only if it is plainly used as one.
    if _NOT_ITEMS.fullmatch(name):
        return name in ("no", "id", "nr") and bool(
            ticks and marks - ticks <= _OUT and marks & _OUT - {"0"}
        )
    return bool(ticks or marks <= _OUT or any(map(str.isdigit, marks)))


def read_ticks(table: Table) -> bool:
    """Add a column of items from the ticks. False if the table is not laid out so."""
    columns = [column for column in table.others if _may_be_item(table, column)]
    marks = {column: _marks(table, column) for column in columns}
    ticked = any(_IN.intersection(each) for each in marks.values())
    # Lot numbers under an unknown header start with a 1 too.
    if table.rows and (not ticked or not any(set(each) <= _IN | _OUT for each in marks.values())):
        if len(columns) < 2 or not ticked:
            return False
    names = [table.headers[column] for column in columns]
    for name in {name for name in names if names.count(name) > 1}:
        table.fault(f"the item {name!r} has two columns")
    packages = [
        _package(row, {column: each[at] for column, each in marks.items()})
        for at, row in enumerate(table.rows)
    ]
    table.others = [column for column in table.others if column not in marks]
    table.add_column("items", packages)
    table.layout = "one row for each bid, with a column to tick for each lot"
    table.note(
        f"these columns are read as items: {listed(names, 30)}",
        choice("leave out one that is not", "ignore", "", blank="header"),
    )
    return True


def _package(row: Row, marks: dict[int, str]) -> Cell:
    table = row.table
    for column, mark in marks.items():
        if mark not in _IN and mark not in _OUT:
            name = quoted(table.headers[column])
            return Unreadable(
                f"is not clear: {quoted(mark)} under the item {name} is not a tick; use 1, x or nothing",
                (
                    table.using(column, "items", f"take the lots from {name}"),
                    table.ignoring(column, "leave that column out"),
                ),
            )
    names = [table.headers[column] for column, mark in marks.items() if mark in _IN]
    return names or ("" if is_blank(row.cell("amount")) else Unreadable("has no item ticked"))
