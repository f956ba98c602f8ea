"""The plain layout: a header, and one row for each bid or entry beneath it."""

import re
from collections.abc import Sequence

from ..cells.text import plain, shown
from ..findings import listed, quoted
from ..grid import Cell, Grid, is_blank
from ..source import Source
from ..table import Row, Table, place_of, row_text
from .headers import BY_NAME, Kind, is_ignored

_PACKAGE = ("package", "packages", "bundle", "combination")
_LOT = ("lot", "item", "item id")


def cut(source: Source, kind: Kind, grid: Grid, at: int) -> Table:
    """The table whose header is `grid.rows[at]`."""
    header_line, header = grid.rows[at]
    table = Table(source, grid, header_line, [shown(cell) for cell in header], {}, [])
    skip_titles(source, grid, at)
    body = grid.rows[at + 1 :]
    source.check_size(len(body), len(body) * len(header))
    claims = kind.claims(header, source.options)
    _fit_rows(table, body, [column for column, (role, _) in claims.items() if role == "amount"])
    _give_roles(table, claims)
    return table


def plain_list(source: Source, kind: Kind, grid: Grid) -> Table:
    (role,) = kind.required
    table = Table(source, grid, 0, [role], {role: 0}, [], layout="a plain list")
    for line, cells in grid.rows:
        filled = [cell for cell in cells if not is_blank(cell)]
        row = Row(table, line, filled[:1] or [""])
        row.struck = bool(grid.struck) and any(
            (line, at) in grid.struck for at in range(len(cells))
        )
        table.rows.append(row)
        if len(filled) > 1:
            row.fault(f"put one {role} on each line, or add a header that names {role!r}")
    return table


def skip_titles(source: Source, grid: Grid, at: int) -> None:
    for line, cells in grid.rows[:at]:
        is_title = sum(not is_blank(cell) for cell in cells) <= 2
        spot, content = f"{grid.unit} {line}", row_text(cells)
        source.findings.skip(
            place_of(source, grid), line, spot, "above the header", content, is_title
        )


def _fit_rows(table: Table, body: Sequence[tuple[int, list[Cell]]], amounts: list[int]) -> None:
    width, delimiter = len(table.headers), table.grid.delimiter
    table.rows = [Row(table, line, cells) for line, cells in body]
    if all(len(cells) == width for _, cells in body):
        return
    # Notes and headings say nothing about how long a row should be.
    shortest = min((len(cells) for _, cells in body if len(cells) > 1), default=width)
    # An unquoted "1,250" makes a row longer than its neighbours, even if its last cell is empty.
    amount = amounts[0] if amounts and delimiter == "," and shortest < width else width
    for row in table.rows:
        cells = row.cells
        pair = ",".join(map(str, cells[amount : amount + 2]))
        if shortest < len(cells) <= width and re.fullmatch(r"\D{0,3}\d{1,3},\d{3}(\.\d+)?", pair):
            hint = "quote it if so, or give every row as many cells as the header"
            row.fault(f"{pair!r} may be one amount; {hint}")
        if len(cells) > width and (shortest <= width or not all(map(is_blank, cells[width:]))):
            cause = f"the row has {len(cells)} cells but the header has {width}"
            row.fault(f"{cause}; put quotes round a cell that holds {delimiter!r}")
        row.cells = cells[:width] + [""] * (width - len(cells))


def _give_roles(table: Table, claims: dict[int, tuple[str, int]]) -> None:
    options, headers = table.source.options, table.headers
    table.others = [at for at, header in enumerate(headers) if not is_ignored(at, header, options)]
    rivals: dict[str, list[int]] = {}
    for column in sorted(claims, key=lambda column: claims[column][1]):
        rivals.setdefault(claims[column][0], []).append(column)
    table.others = sorted({*table.others, *claims})
    _find_bid_number(table, rivals, claims)
    for role, columns in rivals.items():
        sureness = claims[columns[0]][1]
        # "Name" may as well be the lot's, where another header speaks of the bidder.
        vague = role == "bidder" and plain(headers[columns[0]]) == "name" and sureness > BY_NAME
        best = [at for at in columns if claims[at][1] <= sureness + vague]
        table.use(best[0], role)
        if len(best) == 1:
            continue
        if (
            sum(len(each) > 1 for each in rivals.values()) > 1
            and len({headers[at] for at in best}) == 1
        ):
            table.fault("several tables stand side by side; put them one under another")
        else:
            names = listed(quoted(table.name_of(at)) for at in best)
            table.fault(
                f"{names} could each be the {role}",
                *(table.using(at, role, f"use {quoted(table.name_of(at))}") for at in best),
            )


def _find_bid_number(
    table: Table, rivals: dict[str, list[int]], claims: dict[int, tuple[str, int]]
) -> None:
    """A column headed "Bid" beside a price, or "Package" beside "Lot", numbers the bids."""
    for role, column in ((role, at) for role in ("amount", "items") for at in rivals.get(role, ())):
        others = [at for at in rivals[role] if at != column]
        if "bid number" in rivals or not others or claims[column][1] <= BY_NAME:
            continue
        name, texts = plain(table.headers[column]), [shown(row.cells[column]) for row in table.rows]
        numbers = list(dict.fromkeys(filter(None, texts)))
        counts_up = len(numbers) > 1 and numbers == [str(at + 1) for at in range(len(numbers))]
        beside_lot = any(plain(table.headers[at]) in _LOT for at in others)
        if (name in ("bid", "offer") and counts_up) or (
            name in _PACKAGE and beside_lot and not any("+" in text for text in numbers)
        ):
            rivals[role], rivals["bid number"] = others, [column]
            return
