"""Finding the table in a file of any format: its header, and its cells by column."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from functools import lru_cache

from ...rules.errors import InputError
from ..writing.exports import FORMULA_STARTS
from .decoding import decode
from .headers import Layout, plain
from .source import Cell, Grid, Source, Unreadable
from .text_grids import HEADER_WITHIN, delimited_grid, json_grids, looks_like_json
from .workbooks import is_workbook, workbook_grids

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
# Spreadsheets translate these: #VALUE! is also #WERT! and #¡VALOR!, and #N/A is #NV or #N/D.
_FORMULA_ERROR = re.compile(r"#([¡¿]?[^\W\da-z][^\sa-z]*[!?]|N/[ABD]|NV|UNCALCULATED)|Err:\d{3}")
# Optional columns that change the outcome, and the words that give them away.
_WEIGHTY = {
    "priority": re.compile(r"\b(priority|rank)"),
    "group": re.compile(r"\b(group|xor|exclusive)"),
    "reserve": re.compile(r"\b(reserve|min|floor)"),
    "eligibility": re.compile(r"\beligib"),
}


@dataclass
class Table:
    source: Source
    grid: Grid
    header_line: int
    lines: list[int]
    columns: dict[str, list[Cell]]
    # The columns that the layout does not know, with their headers.
    others: list[tuple[str, list[Cell]]]
    # By row index; -1 is the header.
    problems: dict[int, list[str]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    def fault(self, index: int, cause: object) -> None:
        causes = self.problems.setdefault(index, [])
        if str(cause) not in causes:
            causes.append(str(cause))

    def place(self, index: int) -> str:
        return f"{self.grid.unit} {self.header_line if index < 0 else self.lines[index]}"

    def raise_problems(self) -> None:
        sheet = f", sheet {self.grid.sheet!r}" if self.grid.unit == "row" else ""
        if self.problems:
            raise InputError(
                f"{self.source.name}{sheet}, {self.place(index)}: {cause}"
                for index, causes in sorted(self.problems.items())
                for cause in causes
            )

    def texts(self, role: str) -> list[str]:
        """A column as clean text. It is all blank if the table lacks it."""
        if role not in self.columns:
            return [""] * len(self)
        return [self.text(index, cell, role) for index, cell in enumerate(self.columns[role])]

    def text(self, index: int, cell: Cell, what: str) -> str:
        if isinstance(cell, str):
            text = clean(cell)
            if not (text[:1] in "#E" and _FORMULA_ERROR.fullmatch(text)):
                return text
            cell = Unreadable(f"is the formula error {text}")
        if isinstance(cell, Decimal):
            return (
                f"{cell.normalize():f}"
                if cell.is_finite() and abs(cell.adjusted()) < 30
                else str(cell)
            )
        self.fault(
            index, f"the {what} {cell.cause if isinstance(cell, Unreadable) else 'is a list'}"
        )
        return ""

    def ignore_others(self, layout: Layout) -> None:
        """A misspelt header could change the winner, so it is an error. Any other gets a note."""
        missing = [role for role in layout.columns if role not in self.columns]
        for header, cells in self.others:
            if not any(cell != "" for cell in cells):
                continue
            name = plain(header)
            telling = [role for role in missing if role in _WEIGHTY and _WEIGHTY[role].search(name)]
            if "items" in self.columns and re.fullmatch(r"(item|lot) ?\d+", name):
                hint = f"join each row's items with + in one cell, or say --ignore '{header}'"
                self.fault(-1, f"the column {header!r} seems to hold more items; {hint}")
            elif near := telling or get_close_matches(name, missing, n=1, cutoff=0.75):
                hint = f"say --column '{near[0]}={header}' or --ignore '{header}'"
                self.fault(
                    -1, f"is the column {header!r} meant to be {near[0]!r}? Rename it, or {hint}"
                )
            else:
                self.source.note(
                    f"the column {header!r} is not used"
                    if header
                    else "a column with no header is not used"
                )


@lru_cache(maxsize=1 << 16)
def clean(text: str) -> str:
    """Text as it looks: no padding, no invisible marks, and one spelling for each accent."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    text = " ".join(text.split())
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    # Spreadsheets, and our own exports, guard text that looks like a formula with an apostrophe.
    return (
        text[1:] if text[:1] == "'" and text[1:2] and text[1:].startswith(FORMULA_STARTS) else text
    )


def read_table(source: Source, layout: Layout, text: str | None = None) -> Table:
    """`text` is the decoded file, if the caller already has it."""
    options = source.options
    if unknown := options.columns.keys() - layout.columns.keys():
        raise source.error(f"--column takes {', '.join(layout.columns)}; not {min(unknown)!r}")
    if is_workbook(source.data):
        grids = workbook_grids(source)
    elif looks_like_json(text := decode(source) if text is None else text):
        grids = json_grids(source, text)
    else:
        grids = [delimited_grid(source, text, lambda row: layout.score(row, options))]
    if options.sheet is not None and any(grid.sheet for grid in grids):
        names = [grid.sheet for grid in grids]
        grids = [
            grid for grid in grids if (grid.sheet or "").casefold() == options.sheet.casefold()
        ]
        if not grids:
            raise source.error(f"there is no sheet {options.sheet!r}, only {names}")
    grids = [grid for grid in grids if any(cells for _, cells in grid.rows)]
    if not grids:
        raise source.error("it is empty")

    headed = [(grid, at) for grid in grids if (at := _header_row(grid, layout, source)) is not None]
    if len(headed) > 1:
        raise source.error(
            f"{[grid.sheet for grid, _ in headed]} could each be the table; say which --sheet"
        )
    if headed:
        return _cut(source, layout, *headed[0])
    if layout.may_be_list and len(grids) == 1:
        return _plain_list(source, layout, grids[0])
    line, first = max(
        grids[0].rows[:HEADER_WITHIN],
        key=lambda row: sum(layout.role_of(c, options) is not None for c in row[1]),
    )
    found = {role[0] for cell in first if (role := layout.role_of(cell, options))}
    missing = [role for role in layout.required if role not in found] or list(layout.required)
    raise InputError(
        f"{source.name}, {grids[0].unit} {line}: "
        f"no header names the column {' or '.join(missing)}, "
        f"among {[str(cell)[:30] for cell in first[:10]]}; "
        f"rename one, or say --column {missing[0]}=HEADER"
    )


def _header_row(grid: Grid, layout: Layout, source: Source) -> int | None:
    scores = [layout.score(cells, source.options) for _, cells in grid.rows[:HEADER_WITHIN]]
    at = scores.index(max(scores))
    # In a plain list, an entry that happens to be called "Lot" must not swallow those above it.
    in_list = layout.may_be_list and at > 0 and scores[at] == 1
    if in_list and plain("".join(map(str, grid.rows[at][1]))) not in layout.required:
        return None if all(len(cells) == 1 for _, cells in grid.rows) else at
    return at if scores[at] else None


def _plain_list(source: Source, layout: Layout, grid: Grid) -> Table:
    (role,) = layout.required
    table = Table(source, grid, 0, [line for line, _ in grid.rows], {role: []}, [])
    for index, (_, cells) in enumerate(grid.rows):
        filled = [cell for cell in cells if cell != ""]
        table.columns[role].append(filled[0] if filled else "")
        if len(filled) > 1:
            table.fault(index, f"put one {role} on each line, or add a header that names {role!r}")
    return table


def _cut(source: Source, layout: Layout, grid: Grid, at: int) -> Table:
    (header_line, header), options = grid.rows[at], source.options
    width = len(header)
    body = [(line, cells) for line, cells in grid.rows[at + 1 :] if cells != header]
    source.check_size(len(body), len(body) * width)
    table = Table(source, grid, header_line, [line for line, _ in body], {}, [])
    for line, cells in grid.rows[:at]:
        if sum(cell != "" for cell in cells) > 2:
            source.note(f"{grid.unit} {line} stands above the header, and is not read")

    # An unquoted "1,250" makes a row longer than its neighbours, even if its last cell is empty.
    shortest = min((len(cells) for _, cells in body), default=width)
    roles_at = [(layout.role_of(cell, options) or ("", 0))[0] for cell in header]
    ragged = shortest < width and grid.delimiter == "," and "amount" in roles_at
    amount = roles_at.index("amount") if ragged else width
    for index, (_, cells) in enumerate(body):
        pair = ",".join(map(str, cells[amount : amount + 2]))
        if shortest < len(cells) <= width and re.fullmatch(r"\D{0,3}\d{1,3},\d{3}(\.\d+)?", pair):
            hint = "quote it if so, or give every row as many cells as the header"
            table.fault(index, f"{pair!r} may be one amount; {hint}")
        if len(cells) > width and (shortest <= width or any(str(c).strip() for c in cells[width:])):
            cause = f"the row has {len(cells)} cells but the header has {width}"
            table.fault(index, f"{cause}; put quotes round a cell that holds {grid.delimiter!r}")
        elif len(cells) < width:
            cells.extend([""] * (width - len(cells)))

    ignored = {name.strip().casefold() for name in options.ignore}
    names = [
        table.text(-1, cell, "header") if not isinstance(cell, Unreadable) else "?"
        for cell in header
    ]
    roles = {
        at: layout.role_of(n, options) for at, n in enumerate(names) if n.casefold() not in ignored
    }
    claims = Counter(filter(None, roles.values()))
    for column, claim in roles.items():
        cells = [row[column] for _, row in body]
        if claim is None or any(role == claim[0] and sure < claim[1] for role, sure in claims):
            table.others.append((names[column], cells))
        elif claims[claim] > 1:
            rivals = [names[other] for other, theirs in roles.items() if theirs == claim]
            table.fault(
                -1, f"{rivals} could each be the {claim[0]}; say --column {claim[0]}=HEADER"
            )
        else:
            table.columns[claim[0]] = cells
    for role in (
        {*layout.required, *options.columns} - table.columns.keys()
        if -1 not in table.problems
        else ()
    ):
        table.fault(-1, f"there is no column for the {role}")
    if -1 in table.problems:
        table.raise_problems()
    return table
