"""Rows that lean on the ones above them: ditto marks, and names given once for a block."""

from itertools import pairwise

from ..cells.text import shown
from ..cells.words import means_no_bid
from ..findings import quoted
from ..grid import is_blank
from ..table import Row, Table

_DITTO_WORDS = ("ditto", "dito", "dto", "idem", "same", "as above", "same as above")
_DITTO_MARKS = (*'"\u201c\u201d\u201e\u2033\u3003»', "''", ",,", '-"-', "do", "-do-", "同上")
_DITTOS = frozenset(
    text + ending
    for text in (*_DITTO_MARKS, *_DITTO_WORDS, *map(str.capitalize, _DITTO_WORDS), "DITTO")
    for ending in ("", " ", ".")
)


def fill_dittos(table: Table) -> None:
    for column in range(len(table.headers)):
        marks = _DITTOS & table.non_numbers_in(column)
        above: Row | None = None
        for row in table.rows if marks else ():
            cell = row.cells[column]
            if not (isinstance(cell, str) and cell in marks):
                above = row if row.filled > 1 and not is_blank(cell) else above
            elif above is not None:
                row.put(column, above.cells[column])
                table.note("ditto marks are read as the cell above")
            elif column in table.roles.values():
                row.fault("a ditto mark has nothing above it")


def has_lot_blocks(table: Table) -> bool:
    """Whether lots stand left of the bidders, each named once for all its bids."""
    if table.roles["items"] > table.roles["bidder"] or table.named_outside:
        return False
    names = [name for row in table.rows if (name := row.shown("items"))]
    return len(names) == len(set(names))


def _has_bidder_blocks(table: Table) -> bool:
    column, merged = table.roles["bidder"], table.grid.merged
    names = [row.shown("bidder") for row in table.rows if (row.line, column) not in merged]
    return not any(name and name == below for name, below in pairwise(names))


def fill_blocks(table: Table) -> None:
    """A bidder or a lot that is named once stands for the rows beneath it."""
    for role, has_blocks in (("bidder", _has_bidder_blocks), ("items", has_lot_blocks)):
        if table.grid.unit != "entry" and not all(
            map(str.strip, table.texts_in(table.roles[role]))
        ):
            _fill(table, role, has_blocks(table))
    bidder = table.roles["bidder"]
    for row in table.rows if table.grid.merged and not table.is_tab else ():
        row.continues |= table.grid.merged.get((row.line, bidder), (row.line,))[0] < row.line


def _fill(table: Table, role: str, in_blocks: bool) -> None:
    column, (noun, cell) = (
        table.roles[role],
        ("bidder",) * 2 if role == "bidder" else ("lot", "package"),
    )
    head: Row | None = None
    headings, is_heading, leaning = set(), None, 0
    other = table.roles["items" if role == "bidder" else "bidder"]
    for row in table.rows:
        if not is_blank(row.cells[column]):
            head, is_heading = row, None
            continue
        is_bid = not row.skipped and not means_no_bid(row.shown("amount"))
        if head is None or table.is_tab:
            if is_bid:
                row.fault(f"the {cell} is empty", row.leaving_out())
            continue
        if is_heading is None and (is_heading := head.filled == 1):
            headings.add(head)
        is_sure = (in_blocks or is_heading) and not is_blank(row.cells[other])
        if is_bid and not row.kept and not is_sure:
            row.fault(
                f"the {cell} is empty; fill it in",
                row.keeping(f"take the {noun} from above, {quoted(shown(head.cells[column]))}"),
                row.leaving_out(),
            )
        else:
            leaning += is_bid
        row.put(column, head.cells[column])
        row.struck |= (head.line, column) in table.grid.struck
        row.continues |= role == "bidder"
    if leaning:
        table.note(f"where the {noun} is blank, it is the one named above")
    for row in headings:
        row.skip("heading", quiet=True)
    table.rows = [row for row in table.rows if row not in headings]
