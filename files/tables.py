"""Reading a file as a table with named columns."""

import csv
import io
import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from ..rules.errors import InputError


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "Source":
        try:
            return cls(str(path), Path(path).read_bytes())
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None


@dataclass(frozen=True)
class Table:
    source: str
    columns: list[str]
    # Each row with its line in the file.
    rows: list[tuple[int, dict[str, str]]]

    def problem(self, line: int, cause: object) -> str:
        return f"{self.source}, line {line}: {cause}"


def read_table(source: Source, required: list[str], optional: Collection[str]) -> Table:
    path = source.name
    try:
        text = source.data.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text") from None
    reader = csv.reader(io.StringIO(text), strict=True, delimiter="\t" if "\t" in text else ",")
    try:
        lines = [(reader.line_num, [c.strip() for c in cells]) for cells in reader if any(cells)]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    if len(required) == 1 and lines and [c.lower() for c in lines[0][1]].count(required[0]) == 0:
        lines.insert(0, (0, required))
    header_line, header = lines[0] if lines else (1, [])
    table = Table(str(path), [name.lower() for name in header], [])
    causes = [f"the column {name!r} is missing" for name in required if name not in table.columns]
    for at, name in enumerate(table.columns):
        if name not in (*required, *optional) or name in table.columns[:at]:
            causes.append(f"the column {name!r} is unknown or repeated")
    problems = [table.problem(header_line, cause) for cause in causes]
    for line, cells in lines[1:]:
        if any(cells[len(header) :]):
            problems.append(table.problem(line, "the row has more cells than the header"))
        cells += [""] * len(header)
        table.rows.append((line, dict(zip(table.columns, cells, strict=False))))
    if problems:
        raise InputError(problems)
    return table


def whole_number(text: str, what: str) -> int | None:
    if text and not (text.isascii() and text.isdigit() and len(text) < 16):
        raise InputError(f"the {what} {text!r} is not a whole number")
    return int(text) if text else None
