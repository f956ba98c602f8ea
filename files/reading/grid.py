"""A sheet of cells, with what its file knows about them, before any header is looked for."""

from dataclasses import dataclass, field
from decimal import Decimal

from .findings import Choice


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value. It matters only in a column that is read."""

    cause: str
    choices: tuple[Choice, ...] = ()


class Moment(str):
    """A cell that a workbook holds as a date or a time, in ISO form."""


class Percent(Decimal):
    """A number that is shown as a percentage: 0.05 for 5%."""


class Priced(Decimal):
    """A number that is shown with a currency."""

    currency: str


class Worked(Decimal):
    """The result of a formula of bare numbers, such as =1+2, which may be a typed list."""

    formula: str


# A list comes from JSON.
Cell = str | Decimal | list[str] | Unreadable
# A line number, counted from 1, and a column, counted from 0.
Spot = tuple[int, int]


@dataclass
class Grid:
    # Rows that hold anything, each with its line number.
    rows: list[tuple[int, list[Cell]]]
    sheet: str | None = None
    delimiter: str | None = None
    # What messages call a row.
    unit: str = "line"
    hidden: bool = False
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Spot] = field(default_factory=set)
    # By line, and then by column.
    comments: dict[int, dict[int, str]] = field(default_factory=dict)
    # For each cell of a merged range, the range's first cell.
    merged: dict[Spot, Spot] = field(default_factory=dict)
    # What a delimited file was cut from.
    text: str = ""


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and (not cell or cell.isspace())


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(65 + last)


def column_number(letters: str) -> int:
    return sum((ord(each) - 64) * 26**at for at, each in enumerate(reversed(letters.upper()))) - 1
