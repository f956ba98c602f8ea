"""Finding the header of a grid, and telling which layout it heads."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal

from ..cells.amounts import is_number, rough_value
from ..cells.text import plain, shown
from ..cells.words import FACT, HOLDS_TOTAL, MONEY, PER_UNIT, TOTAL, means_no_bid
from ..findings import Choice, Unsettled, choice, listed, quoted
from ..formats.delimited import HEADER_WITHIN
from ..grid import Cell, Grid, column_letters, is_blank
from ..lots.syntax import looks_like_lots
from ..options import ReadOptions
from ..source import Source
from ..table import Table, puzzle
from .headers import SHEET, Kind
from .rows import cut, plain_list
from .tabs import Header, unpivot
from .ticks import read_ticks

_WHOLE_HEADER = 1000
_SAMPLE = 200
_NOUNS = {"bidder": "bidders", "items": "lots", "amount": "amounts", "item": "items"}


def header_score(kind: Kind, row: Sequence[Cell], options: ReadOptions) -> int:
    """A whole header beats part of one, and that beats a row of several unknown names."""
    if whole := kind.score(row, options):
        return _WHOLE_HEADER + whole
    filled = sum(not is_blank(cell) for cell in row)
    if kind.may_be_list or filled < 2:
        return 0
    roles = {role for role, _ in kind.claims(row, options).values()}
    # "Bidder: | Ash" is a title, and "Total | 190" no header at all.
    is_title = filled == 2 and len(roles) == 1
    return 10 * len(roles) * (not is_title and bool(roles - {"amount"})) + min(
        filled + is_blank(row[0]), 3
    )


def lay_out(source: Source, kind: Kind, grid: Grid, items: Collection[str], key: str) -> Table:
    """The table in a grid. One of bids may still lack its bidder or its lots."""
    scores = [header_score(kind, cells, source.options) for _, cells in grid.rows[:HEADER_WITHIN]]
    at = scores.index(max(scores))
    if kind.may_be_list:
        table = _listing(source, kind, grid, at, scores[at] - _WHOLE_HEADER)
    else:
        table = _Survey(source, kind, grid, at, items, key).table()
    table.key = key
    return table


def _listing(source: Source, kind: Kind, grid: Grid, at: int, roles: int) -> Table:
    # In a plain list, an entry that happens to be called "Lot" must not swallow those above it.
    name = plain("".join(map(str, grid.rows[at][1])))
    is_entry = at > 0 and name not in kind.required and all(len(c) == 1 for _, c in grid.rows)
    if roles <= 0 or (roles == 1 and is_entry):
        return plain_list(source, kind, grid)
    table = cut(source, kind, grid, at)
    table.layout = f"one row for each {kind.required[0]}"
    return table


class _Survey:
    """A look at the header of a table of bids, and at the first rows beneath it."""

    def __init__(
        self, source: Source, kind: Kind, grid: Grid, at: int, items: Collection[str], key: str
    ) -> None:
        self.source, self.kind, self.grid, self.items, self.key = source, kind, grid, items, key
        self.at, self.header = at, self._header(at)
        self.claims = kind.claims(self.header.names, source.options)
        self.roles = {
            role: column
            for column, (role, _) in sorted(self.claims.items(), key=lambda c: (-c[1][1], -c[0]))
        }
        self.body = [cells for _, cells in grid.rows[self.header.last + 1 :][:_SAMPLE]]

    def _header(self, at: int) -> Header:
        rows, options = self.grid.rows, self.source.options
        names = [shown(cell) for cell in rows[at][1]]
        one_row = Header(at, at, names, [""] * len(names))
        claims = [role for role, _ in self.kind.claims(names, options).values()]
        if {"bidder", "items", "amount"} <= set(claims) or self.kind is SHEET:
            return one_row
        if at and claims.count("amount") > 1 and (both := self._two_rows(at - 1)):
            return both
        sides = [
            column
            for column, (role, _) in self.kind.claims(names, options).items()
            if role in ("bidder", "items")
        ]
        if sides and at + 1 < len(rows):
            below = [shown(cell) for cell in rows[at + 1][1]]
            under_side = "".join(below[sides[0] : sides[0] + 1])
            fills_gaps = any(text and not "".join(names[c : c + 1]) for c, text in enumerate(below))
            parts = [role for role, _ in self.kind.claims(below, options).values()].count("amount")
            if under_side in ("", names[sides[0]]) and (fills_gaps or parts > 1):
                return self._two_rows(at) or one_row
        return one_row

    def _two_rows(self, at: int) -> Header | None:
        """Names with "Unit price" and "Total" under each, or "Bidders" with names under it."""
        upper, lower = ([shown(cell) for cell in cells] for _, cells in self.grid.rows[at : at + 2])
        width = max(len(upper), len(lower))
        names, parts, above = [], [], ""
        for top, bottom in zip(
            [*upper, *[""] * width][:width], [*lower, *[""] * width], strict=False
        ):
            above = top or above
            claim = self.kind.role_of(bottom)
            is_part = bottom and above and not self.kind.role_of(above) and bottom != above
            is_part = is_part and (not claim or claim[0] not in ("bidder", "items"))
            names.append(above if is_part else bottom or top)
            parts.append(bottom if is_part else "")
        # Parts repeat under each name. Otherwise the upper row is only a heading over names.
        if any(parts) and len({name for name, part in zip(names, parts, strict=True) if part}) < 2:
            if any(self.kind.role_of(part) for part in parts):
                return None
            names, parts = (
                [part or name for name, part in zip(names, parts, strict=True)],
                [""] * width,
            )
        return Header(at, at + 1, names, parts)

    def _cells(self, column: int) -> list[Cell]:
        return [
            cell for row in self.body for cell in row[column : column + 1] if not is_blank(cell)
        ]

    def _is_priced(self, column: int) -> bool:
        cells = self._cells(column)
        fitting = sum(is_number(cell) or means_no_bid(shown(cell)) for cell in cells)
        return bool(cells) and 2 * fitting > len(cells)

    def table(self) -> Table:
        roles, layout = self.roles, self.source.options.layout
        names = self.header.names
        side = min((roles[role] for role in ("bidder", "items") if role in roles), default=None)
        if side is None:
            side = next((column for column in range(len(names)) if self._cells(column)), 0)
        priced = [
            column
            for column in range(len(names))
            if column != side and column not in self.claims and self._is_priced(column)
            if not FACT.search(plain(names[column]))
        ]
        is_total = "amount" in roles and TOTAL.fullmatch(plain(names[roles["amount"]]))
        are_amounts = any(
            (rough_value(cell) or 0) > 1 for column in priced for cell in self._cells(column)
        )
        both_sides = "bidder" in roles and "items" in roles
        if self.kind is not SHEET and not (both_sides and "amount" in roles):
            if layout in ("bidders-across", "lots-across"):
                across = layout == "bidders-across"
                return self._tab(roles.get("items" if across else "bidder", side), across)
            may_be_tab = "amount" not in roles or (is_total and len(priced) > 1 and are_amounts)
            if may_be_tab and not both_sides and layout is None:
                if (across := self._bidders_across(side, priced)) is not None:
                    return self._tab(side, across)
                raise self._puzzle(side, priced)
        if "amount" not in roles or (
            self.kind is not SHEET and not roles.keys() & {"bidder", "items"}
        ):
            raise self._puzzle(side, [])
        table = cut(self.source, self.kind, self.grid, self.at)
        if "amount" not in table.roles:
            raise self._puzzle(side, [])
        if "items" not in table.roles:
            read_ticks(table)
        return table

    def _tab(self, side: int, bidders_across: bool) -> Table:
        return unpivot(
            self.source, self.grid, self.header, side, bidders_across, self.items, self.key
        )

    def _lot_likeness(self, names: list[str], weakly: bool = False) -> float:
        names = [name for name in names if not HOLDS_TOTAL.search(name)]
        fitting = sum(
            name in self.items or looks_like_lots(name, weakly) or _joins_others(name, known)
            for known in [set(names)]
            for name in names
        )
        return fitting / len(names) if names else 0

    def _bidders_across(self, side: int, priced: list[int]) -> bool | None:
        """None if this may be no tab at all, or may be turned either way."""
        top = [self.header.names[column] for column in priced]
        down = [
            shown(row[side])
            for row in self.body
            if any(is_number(cell) for column in priced for cell in row[column : column + 1])
            if side < len(row) and not is_blank(row[side])
        ]
        down = [name for name in down if not HOLDS_TOTAL.search(name)]
        bare = [re.sub(r"(?i) (bid|price|offer|amount)\b", "", name) for name in top]
        of_money = [MONEY.search(plain(name)) or PER_UNIT.search(name) for name in bare]
        if (
            not top
            or len(set(down)) < len(down)
            or any(
                word
                and not looks_like_lots(name)
                and not HOLDS_TOTAL.search(name)
                and len(plain(name).split()) < 3
                for word, name in zip(of_money, bare, strict=True)
            )
        ):
            return None
        across, along = self._lot_likeness(bare), self._lot_likeness(down)
        corner = self.claims.get(side, ("", 0))[0]
        label = self.header.names[side]
        # A first row with a lot or a figure where a heading should be is a bid, and no header.
        if (
            not corner
            and label
            and (
                looks_like_lots(label, True)
                or (not re.search(r"[/\\]", label) and any(map(is_number, top)) and not across)
            )
        ):
            return None
        if len(top) < 2 and not across:
            return None
        agrees = corner in ("", "items" if along > across else "bidder")
        if abs(across - along) >= 0.5 or (agrees and bool(across) != bool(along)):
            return along > across
        weak_across, weak_along = self._lot_likeness(bare, True), self._lot_likeness(down, True)
        if corner == "items" and (weak_along >= weak_across or not any(map(str.isdigit, top))):
            return True
        if corner == "bidder" and weak_across >= weak_along:
            return False if weak_across or not self._has_small_numbers(priced) else None
        if not corner and {weak_across, weak_along} == {0, 1}:
            return weak_along > weak_across
        return None

    def _has_small_numbers(self, priced: list[int]) -> bool:
        """As lot numbers are beside amounts, under headers that are not known."""
        tops = [max(rough_value(cell) or Decimal(0) for cell in self._cells(c)) for c in priced]
        return min(tops) * 10 < max(tops)

    def _puzzle(self, side: int, priced: list[int]) -> Unsettled:
        names, line = self.header.names, self.grid.rows[self.at][0]
        missing = [role for role in self.kind.required if role not in self.roles]
        # A table with lots needs only its amounts to be one bidder's.
        missing = missing or ["amount"]
        role = "amount" if "amount" in missing and self.roles else missing[0]
        missing = ["amount"] if role == "amount" and "items" in self.roles else missing
        free = [c for c in range(len(names)) if c not in self.claims and self._cells(c)]
        if role == "amount":
            free = [column for column in free if self._is_priced(column)] or free
        choices = [column_choice(role, names[c] or f"column {column_letters(c)}") for c in free[:8]]
        cause = f"no header names the column {' or '.join(missing)}"
        cause += f", among {listed(map(quoted, filter(None, names)), 10)}"
        if priced and self.source.options.layout is None:
            top = listed((quoted(names[column]) for column in priced), 3)
            layouts = [
                choice(f"read {top} as bidders", "layout", "bidders-across"),
                choice(f"read {top} as lots", "layout", "lots-across"),
            ]
            choices = choices + layouts if len(priced) == 1 else layouts + choices
            cause += ", and it is not clear whether they are bidders or lots" * (len(priced) > 1)
        if not self.roles and names[0] and is_number(names[-1]):
            cause, choices = "there is no header; add a first row such as bidder, items, amount", []
        return puzzle(self.source, self.grid, line, cause, *choices)


def _joins_others(name: str, names: set[str]) -> bool:
    parts = re.split(r" ?[+,&] ?| and ", name)
    return len(parts) > 1 and names.issuperset(parts)


def column_choice(role: str, header: str) -> Choice:
    return choice(f"take the {_NOUNS[role]} from {quoted(header)}", "column", f"{role}={header}")
