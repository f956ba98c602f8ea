"""A file to be read, the options that settle its ambiguities, and the limits on its size."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from ...rules.errors import InputError, InputWarning

MAX_BYTES = 256 << 20
MAX_ROWS = 2_000_000
MAX_CELLS = 50_000_000


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value. It matters only in a column that is read."""

    cause: str


# Text, a number from a typed cell, a JSON list, or a fault.
Cell = str | Decimal | list[str] | Unreadable


@dataclass(frozen=True)
class Grid:
    """Rows of cells, each with its line number, before any header is looked for."""

    rows: list[tuple[int, list[Cell]]]
    sheet: str | None = None
    delimiter: str | None = None
    # What messages call a row.
    unit: str = "line"


@dataclass(frozen=True)
class ReadOptions:
    """Settings for reading a table. None is needed unless an error message asks for it.

    Attributes:
        decimal: The decimal mark.
        separator: What joins the items of a package: a character, "space" or "none".
        case: Whether names that differ only by case are one ("fold") or several ("keep").
        sheet: The sheet of a workbook.
        encoding: The encoding of a text file, such as "cp1250".
        columns: The header of each column that has an unusual one, such as {"amount": "Offer"}.
        ignore: Headers of columns to leave out.
        round_to: Round amounts to this many decimals, halves up.
    """

    decimal: Literal["point", "comma"] | None = None
    separator: str | None = None
    case: Literal["fold", "keep"] | None = None
    sheet: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    round_to: int | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"--decimal is point or comma, not {self.decimal!r}")
        if self.case not in (None, "fold", "keep"):
            raise InputError(f"--case is fold or keep, not {self.case!r}")
        if self.separator not in (None, "space", "none") and len(self.separator or "") != 1:
            raise InputError(f"--separator is one character, space or none, not {self.separator!r}")
        if self.round_to is not None and not 0 <= self.round_to <= 9:
            raise InputError(f"--round-to must be from 0 to 9, not {self.round_to}")


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    max_cells: int = MAX_CELLS
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: str | os.PathLike[str], options: ReadOptions | None = None) -> "Source":
        try:
            with open(path, "rb") as file:
                # Asking the size refuses quickly. A pipe has none, so the read is capped too.
                too_large = os.fstat(file.fileno()).st_size > MAX_BYTES
                data = b"" if too_large else file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None
        if too_large or len(data) > MAX_BYTES:
            raise InputError(f"{path}: the file is larger than the limit of {MAX_BYTES >> 20} MB")
        return cls(str(path), data, options or ReadOptions())

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def note(self, text: str) -> None:
        self.notes.append(f"{self.name}: {text}")

    def warn(self) -> None:
        for text in self.notes:
            warnings.warn(text, InputWarning, stacklevel=3)

    def check_size(self, rows: int, cells: int) -> None:
        if rows > MAX_ROWS:
            raise self.error(f"it has more than the limit of {MAX_ROWS:,} rows")
        if cells > self.max_cells:
            raise self.error(
                f"it spans more than the limit of {self.max_cells:,} cells; "
                "look for a stray value far from the table"
            )


def named_columns(settings: Iterable[str]) -> dict[str, str]:
    """From texts such as "amount=Offer"."""
    pairs = [setting.partition("=") for setting in settings]
    if not all(header for _, _, header in pairs):
        raise InputError("--column takes ROLE=HEADER, such as amount=Offer")
    return {role.strip().lower(): header for role, _, header in pairs}


def for_items(options: ReadOptions, sheet: str | None) -> ReadOptions:
    """The options of a bid table, as far as they apply to its item table."""
    return replace(options, sheet=sheet, columns={})
