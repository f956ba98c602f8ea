"""Bid tabs: bidders along one side, lots along the other, and an amount where they cross."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from statistics import median

from ..cells.amounts import Off, is_number, percent_in, rough_value
from ..cells.currencies import currency_in, currency_of_header
from ..cells.text import plain, shown
from ..cells.words import DISCOUNT, FACT, HOLDS_TOTAL, PER_UNIT, SIZE, STATISTIC, means_no_bid
from ..findings import Choice, choice, quoted
from ..grid import Cell, Grid, Spot, Unreadable, column_letters, is_blank
from ..lots.syntax import looks_like_lots
from ..source import Source
from ..table import Row, Table, place_of, row_text
from .headers import BIDS, BY_NAME, is_ignored
from .rows import skip_titles

_MONEY_AT_AN_END = re.compile(
    r"^(?:bid|price|offer|amount)(?: (?:for|on|from|by))?:? | ?[-:]? (?:bid|price|offer|amount)$",
    re.I,
)
_DISCOUNT_WORDS = re.compile(
    r"\(?%\)?|\b(?:discount|rebate|reduction|off|if awarded|for|on|package)\b|:", re.IGNORECASE
)
# How far a bidder's amounts may lie from the others' before it may be something else.
_FAR = 10


@dataclass
class Header:
    """The names along the top of a tab, which may take two rows."""

    at: int
    last: int
    names: list[str]
    # What each column holds where a name has several, such as a unit price and a total.
    parts: list[str]


@dataclass
class _Line:
    """A row or a column of the tab."""

    name: str
    label: Cell
    number: int
    is_row: bool
    cells: list[Cell]


def unpivot(
    source: Source,
    grid: Grid,
    header: Header,
    key: int,
    bidders_across: bool,
    items: Collection[str],
    table_key: str,
) -> Table:
    """One row for each crossing. `key` is the column that names the rows."""
    header_line = grid.rows[header.at][0]
    layout = "bidders across, lots down" if bidders_across else "lots across, bidders down"
    roles = {"bidder": 0, "items": 1, "amount": 2}
    table = Table(source, grid, header_line, list(roles), roles, [], [], layout, table_key)
    skip_titles(source, grid, header.at)
    rows, columns = _lines(table, header, key)
    lots, bidders = (rows, columns) if bidders_across else (columns, rows)
    lot_at, bidder_facts = _split(table, lots, items)
    bidder_at, lot_facts = _split(table, bidders, None)
    if bidders_across:
        _check_bidders(table, [bidders[at] for at in bidder_at], lot_at)
    facts = [lots[at] for at in bidder_facts] + [bidders[at] for at in lot_facts]
    _add_facts(table, facts)
    source.check_size(len(lot_at) * len(bidder_at), 0)
    for b in bidder_at:
        bidder = bidders[b]
        for at in lot_at:
            lot = lots[at]
            row_line, column_line = (lot, bidder) if bidders_across else (bidder, lot)
            spot = (row_line.number, column_line.number)
            cells = [bidder.label, *_lots_and_amount(lot, bidder.cells[at])]
            cells += [bidder.cells[fact] for fact in bidder_facts]
            cells += [lot.cells[fact] for fact in lot_facts]
            heads: list[Spot] = [(spot[0], key), (header_line, spot[1])]
            struck = bool(grid.struck) and not grid.struck.isdisjoint([spot, *heads])
            table.rows.append(Row(table, spot[0], cells, spot[1], struck))
    _carry_header_currencies(table, header)
    return table


def _lines(table: Table, header: Header, key: int) -> tuple[list[_Line], list[_Line]]:
    grid, source, width = table.grid, table.source, len(header.names)
    body = []
    for line, cells in grid.rows[header.last + 1 :]:
        if any(cells == top for _, top in grid.rows[header.at : header.last + 1]):
            source.findings.skip(
                table.place, line, f"{grid.unit} {line}", "the header again", "", True
            )
            continue
        if not all(map(is_blank, cells[width:])):
            cause = f"the row has {len(cells)} cells but the header has {width}"
            Row(table, line, cells).fault(
                f"{cause}; put quotes round a cell that holds {grid.delimiter!r}"
            )
        body.append((line, cells[:width] + [""] * (width - len(cells))))
    source.check_size(len(body), len(body) * width)
    wanted = [at for at in _one_for_each_name(table, header) if at != key]
    rows = [
        _Line(shown(label), label, line, True, [cells[at] for at in wanted])
        for line, cells in body
        # A total's label often stands in the column beside.
        for label in [cells[key] if not is_blank(cells[key]) else _label_beside(cells)]
    ]
    columns = [
        _Line(name, _bare(name), at, False, [cells[at] for _, cells in body])
        for at in wanted
        for name in [header.names[at]]
    ]
    return rows, columns


def _label_beside(cells: list[Cell]) -> str:
    texts = (shown(cell) for cell in cells if isinstance(cell, str))
    return next((text for text in texts if HOLDS_TOTAL.search(text) or _is_fact(text)), "")


def _bare(name: str) -> str:
    """From "Lot 1 price (EUR)" comes "Lot 1"."""
    bare = re.sub(r" ?[(\[]([^()\[\]]*)[)\]]$", lambda m: "" if currency_in(m[1]) else m[0], name)
    return _MONEY_AT_AN_END.sub("", bare) or name


def _one_for_each_name(table: Table, header: Header) -> list[int]:
    options, spans = table.source.options, dict[object, list[int]]()
    for at, (name, part) in enumerate(zip(header.names, header.parts, strict=True)):
        if not is_ignored(at, name, options) and not (part and is_ignored(at, part, options)):
            spans.setdefault(name if part else at, []).append(at)
    wanted = []
    for columns in spans.values():
        claims = BIDS.claims([header.parts[at] for at in columns], options)
        amounts = [(sure, columns[at]) for at, (role, sure) in claims.items() if role == "amount"]
        best = [at for sure, at in amounts if sure == min(amounts)[0]] or columns
        wanted.append(best[0])
        if len(best) > 1:
            parts = dict.fromkeys(header.parts[at] for at in best)
            table.fault(
                "several columns under each name could be the amount",
                *(choice(f"use {quoted(part)}", "column", f"amount={part}") for part in parts),
            )
        for at in set(columns) - {best[0]}:
            table.note(f"the columns {quoted(header.parts[at])} are not used")
    if parts := {header.parts[at] for at in wanted} - {""}:
        table.headers[2] = max(parts, key=lambda part: bool(PER_UNIT.search(part)))
    return sorted(wanted)


def _is_fact(name: str) -> bool:
    """Whether a heading says something about lots or bidders, and names neither."""
    words = plain(name)
    if STATISTIC.fullmatch(words) or words in ("unit", "no", "nr", "id", "number"):
        return True
    if (claim := BIDS.role_of(name)) and claim[0] != "amount":
        return words not in ("package", "bundle", "combination")
    # "Green Acres Ltd" is a bidder, and "Est. acres" is not.
    rest = re.sub(
        r"\b(of|in|bid|no|lot|item|est|total|net|gross|price|value|amount|paid|approx|tillable)\b",
        "",
        SIZE.sub("", FACT.sub("", DISCOUNT.sub("", words))),
    )
    return bool(words) and not rest.strip() and any(p.search(words) for p in (FACT, SIZE, DISCOUNT))


def _split(
    table: Table, lines: list[_Line], items: Collection[str] | None
) -> tuple[list[int], list[int]]:
    """The positions of the lots, or with no `items` of the bidders; and of the facts beside them."""
    members, facts, options = [], [], table.source.options
    for at, line in enumerate(lines):
        filled = [cell for cell in line.cells if not is_blank(cell)]
        priced = any(is_number(cell) or isinstance(cell, Unreadable) for cell in filled)
        declared = _is_kept(table, line) or line.name in (items or ()) or line.name in options.lots
        if line.is_row and line.name.casefold() in map(str.casefold, options.ignore):
            _skip(table, line, "you said so")
        elif declared:
            members.append(at)
        elif _is_fact(line.name) and filled:
            facts.append(at)
            if priced and STATISTIC.fullmatch(plain(line.name)) and items is None:
                _check_statistic(table, line, lines)
        elif (
            priced
            or (line.name and filled and all(means_no_bid(shown(cell)) for cell in filled))
            or (not filled and items is not None and looks_like_lots(line.name, weakly=True))
        ):
            members.append(at)
        elif filled and not line.is_row and not _holds_figures(filled):
            facts.append(at)
        elif (
            filled
            and line.name
            and (looks_like_lots(line.name, weakly=True) or _holds_figures(filled))
        ):
            members.append(at)
        elif filled and line.name:
            facts.append(at)
        elif line.name or filled:
            _skip(table, line, "no amounts")
    return members, facts


def _holds_figures(cells: list[Cell]) -> bool:
    """Such as "100 ex VAT", which must not pass for a description."""
    return any(
        re.match(r"\W{0,2}\d[\d.,]+(?![\d.,:/-])(?! ?(acres?|ha|m|sq))", shown(c)) for c in cells
    )


def _reference(line: _Line) -> str:
    return str(line.number) if line.is_row else f"column {column_letters(line.number)}"


def _is_kept(table: Table, line: _Line) -> bool:
    conditions = table.conditions(table.source.options.keep)
    wanted = {place for place, condition in conditions.items() if condition == _reference(line)}
    table.source.findings.matched.update(wanted)
    return bool(wanted)


def _skip(table: Table, line: _Line, reason: str) -> None:
    spot = (
        f"{table.grid.unit} {line.number}"
        if line.is_row
        else f"column {column_letters(line.number)}"
    )
    order = line.number if line.is_row else table.header_line
    place = place_of(table.source, table.grid)
    table.source.findings.skip(place, order, spot, reason, row_text([line.name, *line.cells]))


def _ask_if_bidder(table: Table, line: _Line, cause: str) -> None:
    name = line.name or f"column {column_letters(line.number)}"
    choices: list[Choice] = [choice("leave it out", "ignore", name)]
    if line.name:
        choices.append(choice("count it as a bidder", "keep", table.where(_reference(line))))
    table.fault(f"{quoted(name)} may not be a bidder: {cause}", *choices)


def _summaries(values: list[Decimal]) -> set[Decimal]:
    total = sum(values, Decimal(0))
    return {max(values), min(values), total, round(total / len(values), 2), Decimal(len(values))}


def _beside(line: _Line, lines: list[_Line], at: int) -> list[Decimal]:
    return [
        value for other in lines if other is not line and (value := rough_value(other.cells[at]))
    ]


def _check_statistic(table: Table, line: _Line, lines: list[_Line]) -> None:
    """Max, Best and Low are people's names too."""
    if plain(line.name) not in (
        "max",
        "min",
        "best",
        "low",
        "high",
        "top",
        "mean",
        "winner",
        "count",
    ):
        return
    rivals = [other for other in lines if not _is_fact(other.name)]
    for at, cell in enumerate(line.cells):
        value, beside = rough_value(cell), _beside(line, rivals, at)
        if value and not (beside and round(value, 2) in _summaries(beside)):
            _ask_if_bidder(table, line, "its name says that it sums up the others, but it does not")
            return


def _check_bidders(table: Table, bidders: list[_Line], lot_at: list[int]) -> None:
    """A column under an unknown header may hold the best bids, or the sizes of the lots."""
    firms = [line for line in bidders if not HOLDS_TOTAL.search(line.name)]
    by_lot = [
        sorted(filter(None, (rough_value(each.cells[at]) for each in firms))) for at in lot_at
    ]
    for line in firms:
        if _is_kept(table, line):
            continue
        pairs = [
            (value, [*values[: (own := values.index(value))], *values[own + 1 :]])
            for at, values in zip(lot_at, by_lot, strict=True)
            if (value := rough_value(line.cells[at])) and not percent_in(line.cells[at])
        ]
        ratios = [
            value / middle for value, others in pairs if others and (middle := median(others))
        ]
        if not line.name and pairs:
            _ask_if_bidder(table, line, "it has no header")
        elif (
            len(pairs) > 1
            and line is firms[-1]
            and len(firms) > 2
            and all(others and round(value, 2) in _summaries(others) for value, others in pairs)
        ):
            _ask_if_bidder(table, line, "it only sums up the other columns")
        elif len(ratios) > 1 and (max(ratios) * _FAR < 1 or min(ratios) > _FAR):
            _ask_if_bidder(table, line, "its numbers are far from the others' on every lot")


def _add_facts(table: Table, facts: list[_Line]) -> None:
    for line in facts:
        table.others.append(len(table.headers))
        table.headers.append(line.name)
        if line.is_row:
            _skip(table, line, "no bids")
    for column, (role, sureness) in BIDS.claims(table.headers, table.source.options).items():
        if role == "priority" and sureness > BY_NAME:
            # In a tab, a rank is the office's ranking of the bidders.
            table.others.remove(column)
        elif role not in table.roles:
            table.use(column, role)


def _lots_and_amount(lot: _Line, cell: Cell) -> tuple[Cell, Cell]:
    """Under "Discount for all lots", 5% is a bid on all lots at that much off."""
    if not DISCOUNT.search(lot.name) or not isinstance(lot.label, str):
        return lot.label, cell
    lots = " ".join(_DISCOUNT_WORDS.sub(" ", lot.label).split()).strip("-() ")
    share, number = percent_in(cell), rough_value(cell)
    if share is None and number and "%" in lot.name:
        share = number.scaleb(-2)
    if share is None and not looks_like_lots(lots):
        return lot.label, cell
    if share is None and number:
        return lots, Unreadable(
            "is a discount but no percentage; write the package's price, or add %"
        )
    return lots or "all", cell if not share else Off(abs(share))


def _carry_header_currencies(table: Table, header: Header) -> None:
    currencies = [
        currency_of_header(f"{n} {p}") for n, p in zip(header.names, header.parts, strict=True)
    ]
    if len(set(filter(None, currencies))) > 1 and "currency" not in table.roles:
        table.add_column("currency", [currencies[row.column or 0] or "" for row in table.rows])
