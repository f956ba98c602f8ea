"""A bidder, or a lot, that is named above its rows and has no column."""

import re
from collections.abc import Collection, Sequence

from ..cells.text import plain, shown
from ..cells.words import HOLDS_TOTAL, reads_as_prose
from ..formats.delimited import HEADER_WITHIN
from ..grid import Cell, is_blank
from ..lots.wording import looks_like_lots
from ..table import Table
from .headers import BIDS

SECTION = re.compile(
    r"(singles?|individual|packages?|combinations?|combined|bundles?)( (lots?|bids?))*"
)


def name_from_headings(table: Table, role: str, items: Collection[str], unlabelled: bool) -> bool:
    """Add the column from lines such as "Bidder: Ash", or if `unlabelled` from bare names too."""
    above = [cells for line, cells in table.grid.rows if line < table.header_line]
    found = {row: name for row in table.rows if (name := _labelled(row.cells, role))}
    title = next(filter(None, (_labelled(cells, role) for cells in reversed(above))), None)
    if not found and not title and (unlabelled or role == "items"):
        if role == "bidder" and not any(
            looks_like_lots(row.shown("items"), True) for row in table.rows
        ):
            return False
        found = {row: name for row in table.rows if (name := _bare(row.cells, role, items))}
        title = bare_title(table, role, items) if found or role == "items" else None
    if not title and not (table.rows and table.rows[0] in found):
        return False
    names, name = [], title or ""
    for row in table.rows:
        if row in found:
            name = found[row]
            row.skip("heading", quiet=True)
        else:
            names.append(name)
    table.rows = [row for row in table.rows if row not in found]
    table.add_column(role, list(names))
    table.named_outside = role
    table.layout = f"each {'bidder' if role == 'bidder' else 'lot'} named above its bids"
    return True


def bare_title(table: Table, role: str, items: Collection[str]) -> str | None:
    """A name that stands alone just above the header."""
    above = [cells for line, cells in table.grid.rows[:HEADER_WITHIN] if line < table.header_line]
    return _bare(above[-1], role, items) if above else None


def _texts(cells: Sequence[Cell]) -> list[str]:
    return [shown(cell) for cell in cells if not is_blank(cell)]


def _labelled(cells: Sequence[Cell], role: str) -> str | None:
    texts = _texts(cells)
    label, _, name = texts[0].partition(":") if texts else ("", "", "")
    name = name.strip() or "".join(texts[1:2])
    claim = BIDS.role_of(label)
    # "Name" may head anything, and a buyer or a company may be the one who asks for the bids.
    is_vague = plain(label) in ("name", "buyer", "purchaser", "organisation", "organization")
    is_header = BIDS.role_of(name) is not None
    return name if claim and claim[0] == role and not is_vague and not is_header else None


def _bare(cells: Sequence[Cell], role: str, items: Collection[str]) -> str | None:
    name, *more = _texts(cells) or [""]
    if more or reads_as_prose(name) or HOLDS_TOTAL.search(name) or SECTION.fullmatch(plain(name)):
        return None
    is_lot = name in items or looks_like_lots(name, weakly=role == "bidder")
    return name if is_lot == (role == "items") else None
