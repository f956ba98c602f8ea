"""Columns that the reader has no use for. One stops the run if it could change the winner."""

import re
from difflib import get_close_matches

from ..cells.text import plain
from ..findings import Choice
from ..grid import is_blank
from ..layouts.headers import Kind
from ..table import Offer, Table
from .contents import Contents
from .counts import check_counts
from .figures import Figures
from .revisions import check_revisions
from .status import check_status

# Optional columns that change the outcome, and the words that give them away.
_WEIGHTY = {
    "priority": re.compile(r"\b(priority|rank)"),
    "group": re.compile(r"\b(group|xor|exclusive)"),
    "reserve": re.compile(r"\b(reserve|min|floor)"),
    "eligibility": re.compile(r"\beligib"),
    "ceiling": re.compile(r"\b(ceiling|max|budget|cap\b|limit|not to exceed)"),
    "credit cap": re.compile(r"\bcredit (cap|limit|max)"),
    "credit": re.compile(r"\bcredit"),
    "preference": re.compile(r"\bpref"),
}
# A header must be very near to pass for one of these, or "quality" would be taken for a slip.
_SELDOM_MEANT = ("quantity", "ceiling", "credit", "preference")
_MORE_ITEMS = re.compile(
    r"(item|lot)( ?\d+| to)|(second|2nd|third|3rd|other|additional|with|to|last) (item|lot)s?"
)


def check_columns(
    table: Table, kind: Kind, offers: list[Offer], idle: list[Offer], rivals: list[Offer]
) -> set[Offer]:
    """Returns the offers that are out. `idle` are the rows with no bid, and `rivals` all bids."""
    out: set[Offer] = set()
    figures, asked = Figures(table, kind, offers, idle), table.source.findings.count
    for column in filled_columns(table):
        before = asked()
        if check_counts(table, column, offers):
            figures.sizes = []
        elif not check_header(table, kind, column) and not figures.check(column):
            Contents(table, kind, column, offers, idle).check()
            out |= check_status(table, column, [each for each in offers if each not in out], rivals)
            check_revisions(table, column, [each for each in offers + idle if each not in out])
        if asked() == before:
            note_unused(table, column)
    figures.check_unit_prices()
    return out


def check_header(table: Table, kind: Kind, column: int) -> bool:
    """A misspelt header could change the winner. True if that has been asked."""
    header, items = table.headers[column], table.roles.get("items")
    name, missing = plain(header), [role for role in kind.columns if role not in table.roles]
    if items is not None and (_MORE_ITEMS.fullmatch(name) or header == table.headers[items]):
        cause = f"the column {header!r} seems to hold more items"
        advice = "join the items of each row with + in one cell"
        table.fault(f"{cause}; {advice}", table.ignoring(column, "leave it out"))
        return True
    idle = "reserve" if table.source.options.direction == "buy" else "ceiling"
    missing = [role for role in missing if role != idle]
    telling = [role for role in missing if role in _WEIGHTY and _WEIGHTY[role].search(name)]
    near = (
        telling
        or get_close_matches(name, set(missing).difference(_SELDOM_MEANT), n=1, cutoff=0.75)
        or get_close_matches(name, missing, n=1, cutoff=0.85)
    )
    if near:
        table.fault(
            f"the column {header!r} may be meant to be {near[0]!r}",
            table.using(column, near[0], f"use it as the {near[0]}"),
            table.ignoring(column, "leave it out"),
        )
    return bool(near)


def filled_columns(table: Table) -> list[int]:
    return [at for at in table.others if not all(is_blank(row.cells[at]) for row in table.rows)]


def note_unused(table: Table, column: int, *choices: Choice) -> None:
    header = table.headers[column]
    table.note(
        f"{f'the column {header!r}' if header else 'a column with no header'} is not used", *choices
    )
