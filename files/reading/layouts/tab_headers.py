"""The names along the top of a bid tab, which may take two rows."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from ..cells.text import shown
from ..grid import Grid
from ..options import ReadOptions
from .headers import Kind


@dataclass
class Header:
    # Its first and last row, as positions in the grid.
    at: int
    last: int
    names: list[str]
    # What each column holds where a name has several, such as a unit price and a total.
    parts: list[str]


def header_at(grid: Grid, at: int, kind: Kind, options: ReadOptions) -> Header:
    def roles_in(texts: list[str]) -> dict[int, str]:
        return {column: role for column, (role, _) in kind.claims(texts, options).items()}

    names, below = _texts(grid, at), _texts(grid, at + 1)
    one_row, roles = Header(at, at, names, [""] * len(names)), roles_in(names)
    if {"bidder", "items", "amount"} <= set(roles.values()) or "bidder" not in kind.required:
        return one_row
    if at and [*roles.values()].count("amount") > 1 and (both := _two_rows(grid, at - 1, kind)):
        return both
    if side := [column for column, role in roles.items() if role in ("bidder", "items")][:1]:
        pairs = list(zip_longest(names, below, fillvalue=""))
        corner, under_corner = pairs[side[0]]
        fills_gaps = any(bottom and not top for top, bottom in pairs)
        has_parts = [*roles_in(below).values()].count("amount") > 1
        if under_corner in ("", corner) and (fills_gaps or has_parts):
            return _two_rows(grid, at, kind) or one_row
    return _with_parts_in_names(one_row, kind)


def _texts(grid: Grid, at: int) -> list[str]:
    return [shown(cell) for _, cells in grid.rows[at : at + 1] for cell in cells]


def _two_rows(grid: Grid, at: int, kind: Kind) -> Header | None:
    """Names with "Unit price" and "Total" under each, or "Bidders" with names under it."""
    names, parts, above = [], [], ""
    for top, bottom in zip_longest(_texts(grid, at), _texts(grid, at + 1), fillvalue=""):
        above = top or above
        is_side = (kind.role_of(bottom) or ("",))[0] in ("bidder", "items")
        is_part = above and bottom not in ("", above) and not is_side and not kind.role_of(above)
        names.append(above if is_part else bottom or top)
        parts.append(bottom if is_part else "")
    if len({name for name, part in zip(names, parts, strict=True) if part}) != 1:
        return Header(at, at + 1, names, parts)
    # Parts repeat under each name, so this upper row is only a heading over names.
    if any(map(kind.role_of, parts)):
        return None
    names = [part or name for name, part in zip(names, parts, strict=True)]
    return Header(at, at + 1, names, [""] * len(names))


def _with_parts_in_names(header: Header, kind: Kind) -> Header:
    """From "Ash unit price" and "Ash total" comes "Ash", with two parts."""

    def split(name: str) -> tuple[str, str]:
        for gap in re.finditer(r"[ _:-]+", name[:100]) if not kind.role_of(name) else ():
            if (kind.role_of(name[gap.end() :]) or ("",))[0] == "amount":
                return name[: gap.start()], name[gap.end() :]
        return name, ""

    pairs = list(map(split, header.names))
    parted = [name for name, part in pairs if part]
    if not 1 < len(set(parted)) < len(parted):
        return header
    return Header(header.at, header.last, [name for name, _ in pairs], [part for _, part in pairs])
