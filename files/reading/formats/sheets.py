"""What all workbook formats share: typed values, number formats and merged cells."""

import datetime
import re
from dataclasses import dataclass, field
from decimal import Decimal

from ..cells.currencies import currency_in
from ..grid import Cell, Grid, Moment, Percent, Priced, Spot, Unreadable, is_blank

PARTLY_STRUCK = Unreadable("is partly struck out; leave only what counts in the cell")

# By the locale that follows a dollar sign.
_DOLLARS = {"409": "USD", "1009": "CAD", "C09": "AUD", "1409": "NZD"}
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


@dataclass(frozen=True)
class Look:
    """The part of a cell's style that bears on its meaning."""

    struck: bool = False
    percent: bool = False
    currency: str | None = None
    # The power of ten that a letter after the number stands for: 3 for 950 shown as 950k.
    power: int = 0


PLAIN = Look()


def look_of(number_format: str, struck: bool) -> Look:
    """From one of Excel's format codes, such as `#,##0.00 [$€-407]`."""
    positive = number_format[:255].split(";")[0]
    dollar = (
        _DOLLARS.get(found[1].upper())
        if (found := re.search(r"\[\$\$-0?(\w+)\]", positive))
        else None
    )
    shown = re.sub(r"\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].", r" \1 ", positive)
    shown = re.sub(r'["\\]', "", shown)
    # A comma after the digits divides by a thousand, so that the letter only makes up for it.
    unit = "" if re.search(r"[#0],+(?![#0,])", shown) else re.split(r"[#0?]", shown)[-1]
    percent = "%" in _LITERAL.sub("", positive)
    signs = re.sub(r"[#0?,]+(\.[#0?]+)?|General|(?<=[#0]) ?[kKmM]$", " ", shown.strip())
    look = Look(
        struck, "%" in shown, dollar or currency_in(signs), 0 if percent else power_of(unit)
    )
    return PLAIN if look == PLAIN else look


def power_of(unit: str) -> int:
    return {"%": -2, "k": 3, "m": 6}.get(unit.strip().casefold(), 0)


def typed_cell(value: object) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Spreadsheets show 15 digits; any beyond are noise from binary arithmetic.
        return Decimal(f"{value:.15g}")
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return Moment(value)


@dataclass
class Formula:
    text: str
    # Whether the file holds a result for it. Some programs store 0 in place of one.
    stored: bool


@dataclass
class Sheet:
    """A sheet while it is put together. `cells[0]` is line 1."""

    grid: Grid
    cells: list[list[Cell]] = field(default_factory=list)
    looks: dict[Spot, Look] = field(default_factory=dict)
    formulas: dict[Spot, Formula] = field(default_factory=dict)
    merges: list[tuple[Spot, Spot]] = field(default_factory=list)

    def __getitem__(self, spot: Spot) -> Cell:
        line, column = spot
        row = self.cells[line - 1] if 0 < line <= len(self.cells) else []
        return row[column] if 0 <= column < len(row) else ""

    def __setitem__(self, spot: Spot, cell: Cell) -> None:
        line, column = spot
        self.cells.extend([] for _ in range(line - len(self.cells)))
        row = self.cells[line - 1]
        row.extend([""] * (column + 1 - len(row)))
        row[column] = cell

    def finish(self) -> Grid:
        grid = self.grid
        for spot, look in self.looks.items():
            cell = self[spot]
            if look.struck and not is_blank(cell):
                grid.struck.add(spot)
            if isinstance(cell, Decimal) and look.power:
                self[spot] = cell = Decimal(f"{cell:f}E{look.power}")
            if isinstance(cell, Decimal) and look.percent:
                self[spot] = Percent(cell)
            elif isinstance(cell, Decimal) and look.currency:
                self[spot] = priced = Priced(cell)
                priced.currency = look.currency
        grid.rows = [
            (line, row) for line, row in enumerate(self.cells, 1) if not all(map(is_blank, row))
        ]
        width = max((len(row) for _, row in grid.rows), default=0)
        for _, row in grid.rows:
            row.extend([""] * (width - len(row)))
        self._spread_merges(width)
        return grid

    def _spread_merges(self, width: int) -> None:
        """A cell merged downwards, such as a bidder's name, belongs to each of its rows."""
        filled, merged = {line for line, _ in self.grid.rows}, self.grid.merged
        room = len(self.cells) * width
        for first, (bottom, right) in self.merges:
            top, left = first
            lines, columns = range(top, min(bottom, len(self.cells)) + 1), range(left, right + 1)
            if is_blank(self[first]):
                continue
            if (room := room - len(lines) * len(columns[: width - left])) < 0:
                raise ValueError("its merged cells overlap")
            for line in filter(filled.__contains__, lines):
                for column in columns[: width - left]:
                    merged[line, column] = first
                    # LibreOffice can keep an old value out of sight under a merged cell.
                    self[line, column] = self[first] if column == left else ""
                if first in self.grid.struck:
                    self.grid.struck.add((line, left))
