"""Bid tabs: bidders along one side, lots along the other, and an amount where they cross."""

import re
from collections.abc import Collection

from ..cells.amounts import Off, is_number, percent_in, rough_value
from ..cells.currencies import currency_in, currency_of_header
from ..cells.text import plain, shown
from ..cells.words import DISCOUNT, HOLDS_TOTAL
from ..findings import choice, quoted
from ..grid import Cell, Unreadable, is_blank
from ..lots.wording import looks_like_lots, means_all
from ..table import Row, Table
from .headers import BIDS, BY_NAME, is_ignored
from .rows import skip_titles, too_wide
from .tab_headers import Header
from .tab_lines import Line, check_bidders, is_fact, skip_line, sort_lines

_MONEY = r"(?:bid|price|offer|amount)"
_MONEY_AT_AN_END = re.compile(
    rf"^{_MONEY}(?::| for| on| from| by|(?= lots? )) | ?[-:]? {_MONEY}$", re.IGNORECASE
)
_DISCOUNT_WORDS = re.compile(
    r"\(?%\)?|\b(?:discount|rebate|reduction|off|if|awarded|won|for|on|package)\b|:", re.IGNORECASE
)


def bare_name(heading: str) -> str:
    """From "Lot 1 price (EUR)" comes "Lot 1"."""
    unit = re.search(r" ?[(\[]([^()\[\]]*)[)\]]$", heading[:200])
    bare = heading[: unit.start()] if unit and currency_in(unit[1]) else heading
    return _MONEY_AT_AN_END.sub("", bare) or heading


def unpivot(
    table: Table, header: Header, side: int, bidders_across: bool, items: Collection[str]
) -> None:
    """Fill an empty table with one row for each crossing. The column `side` names the rows."""
    table.layout = "bidders across, lots down" if bidders_across else "lots across, bidders down"
    table.headers, table.is_tab = ["bidder", "items", "amount"], True
    table.roles = {role: column for column, role in enumerate(table.headers)}
    skip_titles(table, header.at)
    body, grid = _body(table, header, side), table.grid
    columns = _amount_columns(table, header, side)
    down = [
        Line(shown(label), label, line, True, [cells[at] for at in columns])
        for line, cells in body
        # A total's label often stands in the column beside.
        for label in [_label_beside(cells) if is_blank(cells[side]) else cells[side]]
    ]
    across = [
        Line(header.names[at], bare_name(header.names[at]), at, False, [c[at] for _, c in body])
        for at in columns
    ]
    lots, bidders = (down, across) if bidders_across else (across, down)
    lot_at, of_bidders = sort_lines(table, lots, items)
    bidder_at, of_lots = sort_lines(table, bidders, None)
    check_bidders(table, [bidders[at] for at in bidder_at], [bidders[at] for at in of_lots], lot_at)

    parts = _other_parts(header, columns)
    facts = [lots[at] for at in of_bidders] + [bidders[at] for at in of_lots]
    for line in (fact for fact in facts if fact.is_row):
        skip_line(table, line, "no bids in it")
    _add_columns(table, [*(line.name for line in facts), *parts])
    crossings = len(lot_at) * len(bidder_at)
    table.source.check_size(crossings, crossings * len(table.headers))
    rows = dict(body)
    for bidder in (bidders[at] for at in bidder_at):
        for at in lot_at:
            lot = lots[at]
            line, column = (lot.number, bidder.number)[:: 1 if bidders_across else -1]
            cells = [bidder.label, *_lots_and_amount(lot, bidder.cells[at])]
            cells += [bidder.cells[fact] for fact in of_bidders]
            cells += [lot.cells[fact] for fact in of_lots]
            cells += [rows[line][p[column]] if column in p else "" for p in parts.values()]
            spots = [(line, column), (line, side), (table.header_line, column)]
            table.rows.append(Row(table, line, cells, column, not grid.struck.isdisjoint(spots)))
    _carry_header_currencies(table, header)


def _body(table: Table, header: Header, side: int) -> list[tuple[int, list[Cell]]]:
    grid, width, body = table.grid, len(header.names), []
    table.source.check_size(len(grid.rows), len(grid.rows) * width)
    for line, cells in grid.rows[header.last + 1 :]:
        row = Row(table, line, cells)
        if any(cells == top for _, top in grid.rows[header.at : header.last + 1]):
            row.skip("the header again", quiet=True)
            continue
        if not all(map(is_blank, cells[width:])):
            row.fault(too_wide(table, len(cells), width))
        cells = cells[:width] + [""] * (width - len(cells))
        has_corner = header.names[side] and shown(cells[side]) == header.names[side]
        if has_corner and not any(map(is_number, cells)):
            row.fault("another table starts here, with other names; give it a sheet of its own")
            break
        body.append((line, cells))
    return body


def _label_beside(cells: list[Cell]) -> str:
    texts = (shown(cell) for cell in cells if isinstance(cell, str))
    return next((text for text in texts if HOLDS_TOTAL.search(text) or is_fact(text)), "")


def _amount_columns(table: Table, header: Header, side: int) -> list[int]:
    """One for each name: the total, say, where it has a unit price too."""
    options, spans = table.source.options, dict[object, list[int]]()
    for at, (name, part) in enumerate(zip(header.names, header.parts, strict=True)):
        ignored = is_ignored(at, name, options) or (part and is_ignored(at, part, options))
        if at != side and not ignored:
            spans.setdefault(name if part else at, []).append(at)
    wanted = []
    for columns in spans.values():
        claims = BIDS.claims([header.parts[at] for at in columns], options)
        sureness = {columns[at]: sure for at, (role, sure) in claims.items() if role == "amount"}
        surest = min(sureness.values(), default=0)
        best = [at for at, sure in sureness.items() if sure == surest] or columns
        wanted.append(best[0])
        table.headers[2] = header.parts[best[0]] if sureness else table.headers[2]
        if len(best) > 1:
            parts = dict.fromkeys(header.parts[at] for at in best)
            table.fault(
                "several columns under each name could be the amount",
                *(choice(f"use {quoted(part)}", "column", f"amount={part}") for part in parts),
            )
    return sorted(wanted)


def _other_parts(header: Header, columns: list[int]) -> dict[str, dict[int, int]]:
    """For each part such as "Remarks", its column beside each column of amounts."""
    amounts = {header.names[at]: at for at in columns if header.parts[at]}
    parts: dict[str, dict[int, int]] = {}
    for at, (name, part) in enumerate(zip(header.names, header.parts, strict=True)):
        is_price = (BIDS.role_of(part) or ("",))[0] == "amount"
        if part and not is_price and amounts.get(name, at) != at:
            parts.setdefault(part, {})[amounts[name]] = at
    return parts


def _add_columns(table: Table, names: list[str]) -> None:
    options, first = table.source.options, len(table.headers)
    table.headers += names
    table.others = [
        first + at for at, n in enumerate(names) if not is_ignored(first + at, n, options)
    ]
    for column, (role, sureness) in BIDS.claims(table.headers, options).items():
        if column < first:
            continue
        if role == "priority" and sureness > BY_NAME:
            # In a tab, a rank is the office's ranking of the bidders.
            table.others.remove(column)
        elif role not in table.roles and column in table.others:
            table.use(column, role)


def _lots_and_amount(lot: Line, cell: Cell) -> tuple[Cell, Cell]:
    """Under "Discount for all lots", 5% is a bid on all lots at that much off."""
    if not isinstance(lot.label, str) or not DISCOUNT.search(plain(lot.name)):
        return lot.label, cell
    lots = " ".join(_DISCOUNT_WORDS.sub(" ", lot.label).split()).strip("-() ")
    share, number = percent_in(cell), rough_value(cell)
    if share is None and number and "%" in lot.name:
        share = number.scaleb(-2)
    if share:
        return lots or "all", Off(abs(share))
    if number and (looks_like_lots(lots) or means_all(lots)):
        return lots, Unreadable("is a discount but no percentage; give the price, or add %")
    return lot.label, cell


def _carry_header_currencies(table: Table, header: Header) -> None:
    headings = zip(header.names, header.parts, strict=True)
    currencies = [currency_of_header(f"{name} {part}") for name, part in headings]
    if len(set(filter(None, currencies))) > 1 and "currency" not in table.roles:
        table.add_column("currency", [currencies[row.column or 0] or "" for row in table.rows])
