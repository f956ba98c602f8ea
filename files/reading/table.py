"""A table with one row for each bid or entry, whatever the layout that it came in."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from .cells.text import clean, defect, shown
from .findings import Choice, Finding, Unsettled, choice
from .grid import Cell, Grid, Moment, Unreadable, column_letters, is_blank
from .source import Source


@dataclass(eq=False)
class Table:
    source: Source
    grid: Grid
    header_line: int
    headers: list[str]
    # The column of each role, and the columns that have none.
    roles: dict[str, int]
    others: list[int]
    rows: list["Row"] = field(default_factory=list)
    layout: str = "one row for each bid"
    # What `skip` and `keep` call the table, where there are several.
    key: str = ""
    # The role, if any, whose column was made from a heading or from the name of a sheet or file.
    named_outside: str | None = None
    _texts: dict[int, set[str]] = field(default_factory=dict)

    def texts_in(self, column: int) -> set[str]:
        """The distinct texts that a column started with. Most checks can end here, and quickly."""
        if column not in self._texts:
            cells = [row.cells[column] for row in self.rows]
            self._texts[column] = {cell for cell in cells if isinstance(cell, str)}
        return self._texts[column]

    @property
    def place(self) -> str:
        return place_of(self.source, self.grid)

    def fault(self, cause: object, *choices: Choice) -> None:
        spot = f"{self.grid.unit} {self.header_line}"
        self.source.findings.problem(self.place, self.header_line, spot, str(cause), choices)

    def note(self, text: str, *choices: Choice) -> None:
        note = Finding(self.place, text, choices)
        if note not in self.source.findings.notes:
            self.source.findings.notes.append(note)

    def use(self, column: int, role: str) -> None:
        self.roles[role] = column
        self.others.remove(column)

    def add_column(self, role: str, cells: Sequence[Cell]) -> None:
        self.roles[role] = len(self.headers)
        self.headers.append(role)
        for row, cell in zip(self.rows, cells, strict=True):
            row.cells = [*row.cells, cell]

    def where(self, condition: str) -> str:
        """A place in this table, as `skip` and `keep` take it."""
        return f"{self.key}:{condition}" if self.key else condition

    def conditions(self, places: Sequence[str]) -> dict[str, str]:
        """Of the places in `skip` or `keep`, those that may be in this table, without its name."""
        file, sheet = self.source.file_name, self.grid.sheet
        names = [
            f"{file}:{sheet}:",
            f"{self.source.name}:",
            f"{file}:",
            *[f"{sheet}:"] * bool(sheet),
        ]
        conditions = {}
        for place in places:
            name = next(
                (name for name in names if place.casefold().startswith(name.casefold())), ""
            )
            if name or not self.key or "=" in place:
                conditions[place] = place[len(name) :].strip()
        return conditions

    def ignoring(self, column: int, label: str) -> Choice:
        return choice(label, "ignore", self.name_of(column))

    def using(self, column: int, role: str, label: str) -> Choice:
        return choice(label, "column", f"{role}={self.name_of(column)}")

    def name_of(self, column: int) -> str:
        """A column as options name it: by its header, or else by its letter."""
        header = self.headers[column]
        twins = [each.casefold() for each in self.headers].count(header.casefold()) > 1
        return header if header and not twins else f"column {column_letters(column)}"


def place_of(source: Source, grid: Grid) -> str:
    return source.name + (f", sheet {grid.sheet!r}" if grid.sheet and grid.unit == "row" else "")


def puzzle(source: Source, grid: Grid, line: int, text: str, *choices: Choice) -> Unsettled:
    """For a grid in which no table can be found."""
    return Unsettled([Finding(f"{place_of(source, grid)}, {grid.unit} {line}", text, choices)])


@dataclass(slots=True, eq=False)
class Row:
    table: Table
    line: int
    cells: list[Cell]
    # In a bid tab a row is one cell of the grid, and this is its column.
    column: int | None = None
    struck: bool = False
    # Whether its bidder comes from a row above.
    continues: bool = False
    # Whether the user has said to count it, or to leave it out, whatever it looks like.
    kept: bool = False
    skipped: bool = False
    bad: bool = False

    @property
    def reference(self) -> str:
        return f"{'' if self.column is None else column_letters(self.column)}{self.line}"

    @property
    def spot(self) -> str:
        return f"{self.table.grid.unit if self.column is None else 'cell'} {self.reference}"

    def cell(self, role: str) -> Cell:
        column = self.table.roles.get(role)
        return "" if column is None else self.cells[column]

    def shown(self, role: str) -> str:
        return shown(self.cell(role))

    def text(self, role: str, what: str | None = None) -> str | None:
        """A cell as clean text; or None, and a fault, if it cannot be that."""
        column = self.table.roles.get(role)
        cell = "" if column is None else self.cells[column]
        if type(cell) is str and (text := clean(cell))[:1] not in ("#", "E"):
            return text
        flaw = Unreadable("is a list") if isinstance(cell, list) else defect(cell)
        if isinstance(cell, Moment):
            flaw = Unreadable(
                f"is the date {cell}; format the cell as text or a number, and retype it"
            )
        if flaw is None:
            return shown(Decimal(cell) if isinstance(cell, Decimal) else cell)
        self.fault(f"the {what or role} {flaw.cause}", *flaw.choices)
        return None

    def fault(self, cause: object, *choices: Choice) -> None:
        self.bad = True
        findings = self.table.source.findings
        findings.problem(self.table.place, self.line, self.spot, str(cause), choices)

    def skip(self, reason: str, quiet: bool = False) -> None:
        content = row_text(self.cells if self.column is None else self.cells[:3])
        self.table.source.findings.skip(
            self.table.place, self.line, self.spot, reason, content, quiet
        )

    def leaving_out(self, label: str = "leave it out") -> Choice:
        return choice(label, "skip", self.table.where(self.reference))

    def keeping(self, label: str) -> Choice:
        return choice(label, "keep", self.table.where(self.reference))


def row_text(cells: Sequence[Cell]) -> str:
    text = " | ".join(shown(cell) for cell in cells[:50] if not is_blank(cell))
    return text if len(text) <= 160 else f"{text[:157]}..."


@dataclass(slots=True, eq=False)
class Offer:
    """A bid while it is being read. An amount of 0 is no bid."""

    row: Row
    bidder: str
    # The text of its lots, or several for a bid that takes several rows.
    written: tuple[str, ...]
    lots: Sequence[str]
    amount: Decimal
    priority: int | None
    group: str | None
    more_rows: tuple[Row, ...] = ()
