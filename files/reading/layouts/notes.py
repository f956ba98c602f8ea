"""Rows with no amount that are no bids at all: notes, and the header again."""

import re
from decimal import Decimal

from ..cells.amounts import is_number, rough_value
from ..cells.text import defect, shown
from ..cells.words import HOLDS_TOTAL, means_no_bid, reads_as_prose
from ..findings import quoted
from ..grid import Moment, is_blank
from ..lots.wording import looks_like_lots
from ..table import Row, Table, row_text
from .headers import Kind

_SIDES = ("bidder", "items")


def drop_notes(table: Table, kind: Kind) -> None:
    """A name on a row of its own stays, to head a block."""
    amount, rows = table.roles["amount"], table.rows
    # In a text file every cell is text, so a column of nothing but figures has no notes.
    if table.is_tab or (table.grid.delimiter and not table.non_numbers_in(amount)):
        return
    unpriced = [
        at
        for at, row in enumerate(rows)
        if not (type(cell := row.cells[amount]) is str and cell.replace(".", "", 1).isdigit())
        if not row.kept and not is_number(cell)
    ]
    if not unpriced:
        return
    priced = [row for row in rows if is_number(row.cell("amount"))]
    lots, notes = {row.shown("items") for row in priced} - {""}, set()
    last_lot = max((rough_value(name) or 0 for name in lots), default=0)
    for at in unpriced:
        row = rows[at]
        if _repeats_header(row, kind):
            notes.add(row)
        elif priced and at + 1 < len(rows) and _heads_block(row, rows[at + 1], priced[0]):
            continue
        elif _is_note(row, lots):
            notes.add(row)
            row.skip("note")
            table.remarks.append((row.line, row_text(row.cells[: table.own_width])))
            _check_for_a_bid(row, lots)
        elif not row.skipped and is_blank(row.cell("amount")):
            _check_for_a_shift(row, last_lot)
    table.rows = [row for row in rows if row not in notes]


def _check_for_a_shift(row: Row, last_lot: Decimal | int) -> None:
    """With one cell missing, the amount of "Dune,500" stands under the lots."""
    if (rough_value(row.cell("items")) or 0) > 5 * last_lot + 20:
        cause = f"the amount is empty, and {row.shown('items')} is like no other lot"
        row.fault(f"{cause}, as with cells missing", row.leaving_out("take it as no bid"))


def _repeats_header(row: Row, kind: Kind) -> bool:
    table, own = row.table, row.table.own_width
    if [shown(cell) for cell in row.cells[:own]] != table.headers[:own]:
        claims = kind.claims(row.cells[:own], table.source.options)
        if len({role for role, _ in claims.values()}) < 2 or is_blank(row.cell("amount")):
            return False
        if any(table.roles.get(role) != column for column, (role, _) in claims.items()):
            row.fault("another table starts here, with other columns; give it a sheet of its own")
    row.skip("the header again", quiet=True)
    return True


def _heads_block(row: Row, under: Row, first_bid: Row) -> bool:
    """Whether a name on a row of its own stands for the rows beneath. In doubt, it asks."""
    if row.filled != 1 or row.skipped:
        return False
    for role, other in (_SIDES, _SIDES[::-1]):
        name, beside = row.shown(role), under.shown(other)
        if not name or reads_as_prose(name) or under.shown(role):
            continue
        if not beside or HOLDS_TOTAL.search(beside):
            continue
        if first_bid.shown(role) and not (role == "items" and looks_like_lots(name, weakly=True)):
            row.fault(
                f"{quoted(name)} may be a note, or may head the rows beneath it",
                row.keeping(f"take it as their {'bidder' if role == 'bidder' else 'lot'}"),
                row.leaving_out("take it as a mere note"),
            )
        return True
    return False


def _is_note(row: Row, lots: set[str]) -> bool:
    text, amount = row.shown("items"), row.cell("amount")
    names_lots = text in lots or looks_like_lots(text, weakly=True)
    if row.table.named_outside == "items":
        names_lots = row.filled > 1
    if is_blank(amount):
        return not names_lots and (row.filled == 1 or not text or reads_as_prose(text))
    if defect(amount) or means_no_bid(shown(amount)):
        return False
    if row.filled == 1 or reads_as_prose(row.shown("bidder")):
        return not names_lots
    is_date = isinstance(amount, Moment) or re.search(r"\d[-/.]\d{1,2}[-/.]\d", shown(amount))
    return not text and (bool(is_date) or not re.search(r"\d", shown(amount)))


def _check_for_a_bid(note: Row, lots: set[str]) -> None:
    """Such as "Dune;1;500", in a file that has commas between its cells."""
    text = str(next(filter(None, note.cells), ""))[:500]
    parts = [
        part.strip() for part in re.split(r"[;,|\t]" if re.search(r"[;,|\t]", text) else " ", text)
    ]
    if note.skipped or not 2 < len(parts) <= len(note.cells) + 1 or reads_as_prose(parts[0]):
        return
    if any(map(is_number, parts)) and any(part in lots or "+" in part for part in parts[:-1]):
        cause = f"{quoted(text)} may be a bid; give each of its parts a cell"
        note.fault(cause, note.leaving_out("take it as a mere note"))
