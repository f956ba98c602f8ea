"""Rows that are no bids, and rows that lean on the ones above them."""

import re
from itertools import pairwise

from ..cells.amounts import is_number, rough_value
from ..cells.text import defect, shown
from ..cells.words import (
    CONDITION,
    HOLDS_TOTAL,
    UNDER_A_CLOUD,
    WITHDRAWN,
    means_no_bid,
    reads_as_prose,
)
from ..findings import Choice, choice, quoted
from ..grid import Cell, Moment, is_blank
from ..lots.syntax import looks_like_lots
from ..table import Row, Table, row_text
from .headers import Kind

_DITTO_WORDS = ("ditto", "dito", "dto", "idem", "same", "as above", "same as above")
_DITTO_MARKS = (*'"\u201c\u201d\u201e\u2033\u3003»', "''", ",,", '-"-', "do", "-do-", "同上")
_DITTOS = frozenset(
    text + ending
    for text in (
        *_DITTO_MARKS,
        *(form(w) for w in _DITTO_WORDS for form in (str, str.capitalize, str.upper)),
    )
    for ending in ("", " ", ".")
)
_SIDES = ("bidder", "items")


def fill_dittos(table: Table) -> None:
    for column in range(len(table.headers)):
        marks = _DITTOS & table.texts_in(column)
        above: Row | None = None
        for row in table.rows if marks else ():
            cell = row.cells[column]
            if not (isinstance(cell, str) and cell in marks):
                above = row if _filled_count(row) > 1 and not is_blank(cell) else above
            elif above is not None:
                row.cells = [*row.cells[:column], above.cells[column], *row.cells[column + 1 :]]
                table.note("ditto marks are read as the cell above")
            elif column in table.roles.values():
                row.fault("a ditto mark has nothing above it")


def _filled_count(row: Row) -> int:
    outside = row.table.named_outside is not None
    return sum(not is_blank(cell) for cell in row.cells) - outside


def drop_notes(table: Table, kind: Kind) -> None:
    """Leave out notes and repeated headers. A name on a row of its own stays, to head a block."""
    amount = table.roles["amount"]
    unpriced = [
        at
        for at, row in enumerate(table.rows)
        if not (type(cell := row.cells[amount]) is str and cell.replace(".", "", 1).isdigit())
        if row.column is None and not row.kept and not is_number(cell)
    ]
    if not unpriced:
        return
    priced = [row for row in table.rows if is_number(row.cell("amount"))]
    names = {role: {row.shown(role) for row in priced} - {""} for role in _SIDES}
    notes = set()
    for at in unpriced:
        row, below = table.rows[at], table.rows[at + 1 : at + 2]
        if _repeats_header(row, kind):
            notes.add(row)
        elif not _heads_block(row, below, next(iter(priced), None)) and _is_note(
            row, names["items"]
        ):
            notes.add(row)
            row.skip("a note")
            if not row.skipped:
                _check_note(row, below, names)
        elif not row.skipped:
            _check_shifted(row, names["items"])
    table.rows = [row for row in table.rows if row not in notes]


def _repeats_header(row: Row, kind: Kind) -> bool:
    table = row.table
    claims = kind.claims(row.cells, table.source.options)
    own = len(table.headers) - (table.named_outside is not None)
    if [shown(cell) for cell in row.cells[:own]] != table.headers[:own]:
        if len({role for role, _ in claims.values()}) < 2 or is_blank(row.cell("amount")):
            return False
        if any(table.roles.get(role) != column for column, (role, _) in claims.items()):
            row.fault("another table starts here, with other columns; give it a sheet of its own")
    row.skip("the header again", quiet=True)
    return True


def _heads_block(row: Row, below: list[Row], first_bid: Row | None) -> bool:
    """Whether a name on a row of its own stands for the rows beneath. In doubt, it asks."""
    if _filled_count(row) != 1 or row.skipped or not below or first_bid is None:
        return False
    for role, other in (_SIDES, _SIDES[::-1]):
        name, under = row.shown(role), below[0]
        if not name or reads_as_prose(name) or under.shown(role) or not under.shown(other):
            continue
        if HOLDS_TOTAL.search(under.shown(other)):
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
        names_lots = _filled_count(row) > 1
    if is_blank(amount):
        return not names_lots and (_filled_count(row) == 1 or not text or reads_as_prose(text))
    if defect(amount) or means_no_bid(shown(amount)):
        return False
    if _filled_count(row) == 1 or reads_as_prose(row.shown("bidder")):
        return not names_lots
    is_date = isinstance(amount, Moment) or re.search(r"\d[-/.]\d+[-/.]\d", shown(amount))
    return not text and (bool(is_date) or not re.search(r"\d", shown(amount)))


def _check_note(row: Row, below: list[Row], names: dict[str, set[str]]) -> None:
    """A note may be a bid that lost its shape, or may change the bids around it."""
    table, text = row.table, row_text(row.cells)
    only_a_note = row.leaving_out("take it as a mere note")
    parts = re.split(
        r" *[;,|\t] *" if re.search(r"[;,|\t]", text) else " ",
        str(next(filter(None, row.cells), "")),
    )
    if 2 < len(parts) <= len(table.headers) + 1 and not reads_as_prose(parts[0]):
        if any(map(is_number, parts)) and any(p in names["items"] or "+" in p for p in parts[:-1]):
            row.fault(f"{quoted(text)} may be a bid; give each of its parts a cell", only_a_note)
            return
    puts_out = WITHDRAWN.search(text) or UNDER_A_CLOUD.search(text)
    if not puts_out and not CONDITION.search(text):
        return
    words = (
        f" {re.sub(r'[^0-9a-z]+', ' ', text.casefold()) if text.isascii() else text.casefold()} "
    )
    named = [n for n in names["bidder"] if len(n) > 1 and f" {n.casefold().split()[0]} " in words]
    choices: list[Choice] = []
    if named and puts_out:
        choices = [
            _with(
                choice(
                    f"leave out all {quoted(name)}'s bids", "skip", table.where(f"bidder={name}")
                ),
                row,
            )
            for name in sorted(named)[:3]
        ]
    elif puts_out and below and len(text.split()) < 5:
        beneath = table.where(f"{row.line}-{table.rows[-1].line}")
        choices = [choice("leave out the rows beneath it", "skip", beneath)]
    elif not named:
        return
    row.fault(
        f"the note {quoted(text)} may change the bids; mend them if so", *choices, only_a_note
    )


def _with(answer: Choice, note: Row) -> Choice:
    return Choice(answer.label, answer.settings + note.leaving_out().settings, None)


def _check_shifted(row: Row, lots: set[str]) -> None:
    """With one cell missing, the amount of "Dune,500" stands under the lots."""
    if not is_blank(row.cell("amount")) or row.shown("items") in lots:
        return
    value = rough_value(row.cell("items"))
    if (
        value
        and value > 5 * max((rough_value(name) or 0 for name in list(lots)[:1000]), default=0) + 20
    ):
        row.fault(
            f"the amount is empty, and {row.shown('items')} is like no other lot; are cells missing?",
            row.leaving_out("take it as no bid"),
        )


def has_lot_blocks(table: Table) -> bool:
    """Whether lots stand left of the bidders, each named once for all its bids."""
    if table.roles["items"] > table.roles["bidder"] or table.named_outside:
        return False
    names = [name for row in table.rows if (name := row.shown("items"))]
    return len(names) == len(set(names))


def fill_blocks(table: Table) -> None:
    """A bidder or a lot that is named once stands for the rows beneath it."""
    for role in _SIDES:
        column = table.roles[role]
        if table.grid.unit != "entry" and not all(map(str.strip, table.texts_in(column))):
            _fill(table, role, column)
    bidder = table.roles["bidder"]
    for row in table.rows if table.grid.merged else ():
        row.continues |= table.grid.merged.get((row.line, bidder), (row.line,))[0] < row.line


def _fill(table: Table, role: str, column: int) -> None:
    noun = "bidder" if role == "bidder" else "lot"
    texts = [row.shown(role) for row in table.rows if not table.grid.merged.get((row.line, column))]
    in_blocks = (
        has_lot_blocks(table)
        if role == "items"
        else not any(a and a == b for a, b in pairwise(texts))
    )
    headings = {row for row in table.rows if _filled_count(row) == 1 and row.shown(role)}
    head: Row | None = None
    for row in table.rows:
        if not is_blank(row.cells[column]):
            head = row
            continue
        is_bid = not row.skipped and not means_no_bid(row.shown("amount"))
        if head is None or row.column is not None:
            if is_bid:
                row.fault(
                    f"the {'bidder' if role == 'bidder' else 'package'} is empty", row.leaving_out()
                )
            continue
        name: Cell = head.cells[column]
        is_sure = in_blocks or head in headings
        if is_bid and not row.kept and not (is_sure and _filled_count(row) > 1):
            cause = "bidder is empty" if role == "bidder" else "package is empty"
            row.fault(
                f"the {cause}; fill it in",
                row.keeping(f"take the {noun} from above, {quoted(shown(name))}"),
                row.leaving_out(),
            )
        elif is_bid:
            table.note(f"where the {noun} is blank, it is the one named above")
        row.cells = [*row.cells[:column], name, *row.cells[column + 1 :]]
        row.struck |= (head.line, column) in table.grid.struck
        row.continues |= role == "bidder"
    used = {
        row
        for row, under in pairwise(table.rows)
        if row in headings and under.cells[column] is row.cells[column]
    }
    for row in used:
        row.skip("a heading", quiet=True)
    table.rows = [row for row in table.rows if row not in used]
