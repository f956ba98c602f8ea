"""Tables of items and of bidders."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from ...rules.bids import Item
from ...rules.errors import InputError
from ...rules.money import ZERO, total
from ...rules.setup import Bidder
from .cells.amounts import read_amounts, read_whole_numbers, rough_value, written_alike
from .cells.currencies import distinct
from .cells.text import plain, shown
from .cells.words import TOTAL, WITHDRAWN
from .checks.columns import check_header, filled_columns, note_unused
from .checks.spelling import one_spelling
from .findings import choice, quoted
from .grid import Percent
from .layouts.gathering import find_tables
from .layouts.headers import BIDDERS, ITEMS, Kind
from .layouts.marks import drop_marked_rows, mark_named_rows, mark_struck_rows
from .options import ReadOptions
from .source import PathLike, Source
from .table import Row, Table

Listed = TypeVar("Listed", Item, Bidder)

_NOTE = re.compile(r"(notes?|source|n\.?b\.?):|\* ", re.IGNORECASE)


def read_items(path: PathLike, options: ReadOptions | None = None) -> list[Item]:
    """Read an item table, or a plain list of items. It raises and warns as `read_bids` does."""
    source = Source.open(path, options)
    items = parse_items(source)
    source.warn()
    return items


def parse_items(source: Source) -> list[Item]:
    table = _entries(source, ITEMS)
    reserves = _reserves(table)
    units, rows, columns = (
        read_whole_numbers(table.rows, role) for role in ("units", "row", "column")
    )

    def item(at: int, item_id: str) -> Item:
        unit_count = 1 if units[at] is None else units[at] or 0
        name = table.rows[at].text("name") or None
        return Item(item_id, name, reserves[at], unit_count, rows[at], columns[at])

    return _listed(table, ITEMS, item)


def parse_bidders(source: Source) -> list[Bidder]:
    table = _entries(source, BIDDERS)
    eligibility, most = (
        read_whole_numbers(table.rows, role) for role in ("eligibility", "max items")
    )
    return _listed(table, BIDDERS, lambda at, name: Bidder(name, eligibility[at], most[at]))


def _reserves(table: Table) -> list[Decimal]:
    reserves = read_amounts(table.rows, "reserve")
    currencies: dict[str, Row] = {}
    for row, reserve in zip(table.rows, reserves, strict=True):
        if isinstance(reserve, Percent):
            row.fault(f"the reserve is a percentage, {shown(reserve)}; give the amount")
        elif reserve == 0 and rough_value(text := row.shown("reserve")) is None and text:
            table.note(f"the reserve {text!r} is read as 0")
        elif currency := getattr(reserve, "currency", None):
            currencies.setdefault(currency, row)
    first, *others = distinct(currencies) or [""]
    for currency in others:
        cause = f"this is in {currency} but {currencies[first].spot} is in {first}"
        currencies[currency].fault(f"{cause}; use one currency")
    return written_alike(ZERO if isinstance(each, Percent) else each or ZERO for each in reserves)


def _entries(source: Source, kind: Kind) -> Table:
    (table,), (role,) = find_tables([source], kind), kind.required
    mark_struck_rows(table)
    mark_named_rows(table)
    if table.header_line:
        sums = _sums_in(table, role)
        table.rows = [row for row in table.rows if row.kept or _is_entry(row, role, sums)]
    drop_marked_rows(table)
    source.check_width(len(table.headers))
    for column in filled_columns(table):
        if not check_header(table, kind, column):
            note_unused(table, column)
        for row in table.rows:
            text = shown(row.cells[column])
            if WITHDRAWN.fullmatch(text) and not table.keeps(column, text):
                condition = table.where(f"{table.name_of(column)}={text}")
                row.fault(
                    f"the column {quoted(table.name_of(column))} says {quoted(text)}",
                    choice("leave out such rows", "skip", condition),
                    choice("count them", "keep", condition),
                )
    return table


def _is_entry(row: Row, role: str, sums: set[Row]) -> bool:
    table, name = row.table, row.shown(role)
    if [shown(cell) for cell in row.cells] == table.headers:
        row.skip("the header again", quiet=True)
    elif _NOTE.match(name) and sum(bool(shown(cell)) for cell in row.cells) == 1:
        row.skip("note")
    elif len(table.headers) == 1 or row.skipped or not _says_total(row, role):
        return True
    elif row in sums:
        row.skip("total")
    elif row is table.rows[-1] and len(table.roles) > 1:
        row.fault(
            "this looks like a row of totals",
            row.leaving_out(),
            row.keeping(f"count it as a {role}"),
        )
    else:
        return True
    return False


def _says_total(row: Row, role: str) -> bool:
    return bool(TOTAL.fullmatch(plain(row.shown(role) or row.shown("name"))))


def _sums_in(table: Table, role: str) -> set[Row]:
    """The rows labelled as totals in which some column adds up, since the last such or the top."""
    totals, sums = {row for row in table.rows if _says_total(row, role)}, set()
    for column in range(len(table.headers)) if totals else ():
        run = whole = ZERO
        for row in table.rows:
            value = rough_value(row.cells[column]) or ZERO
            if row in totals:
                sums.update([row] if value and value in (run, whole) else ())
                run = ZERO
            else:
                run, whole = total([run, value]), total([whole, value])
    return sums


def _listed(table: Table, kind: Kind, build: Callable[[int, str], Listed]) -> list[Listed]:
    (role,) = kind.required
    names = [row.text(role) or "" for row in table.rows]
    rows = dict(zip(reversed(names), reversed(table.rows), strict=True))
    spelling = one_spelling(role, names, rows.__getitem__)
    listed, first = [], dict[str, Row]()
    for index, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        earlier = first.setdefault(spelling.get(name, name), row)
        if row.bad:
            continue
        try:
            if earlier is not row:
                raise InputError(f"the {role} {name!r} is already in {earlier.spot}")
            listed.append(build(index, name))
        except InputError as error:
            row.fault(error)
    table.source.findings.raise_problems()
    table.source.findings.layouts.append(table.layout)
    return listed
