"""A table with one row for each bid or entry, whatever the layout that it came in."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import repeat

from .cells.text import clean, defect, shown
from .findings import Choice, choice
from .grid import Cell, Grid, Moment, Unreadable, column_letters, is_blank
from .source import Source


@dataclass(eq=False)
class Table:
    source: Source
    grid: Grid
    header_line: int
    # What `skip` and `keep` call the table, where there are several.
    key: str
    headers: list[str] = field(default_factory=list)
    # The column of each role, and the columns that have none.
    roles: dict[str, int] = field(default_factory=dict)
    others: list[int] = field(default_factory=list)
    rows: list["Row"] = field(default_factory=list)
    layout: str = "one row for each bid"
    is_tab: bool = False
    # The role, if any, whose column was made from a heading or from the name of a sheet or file.
    named_outside: str | None = None
    has_bad_header: bool = False
    # The titles and notes, with their lines; and the rows left out on the user's word.
    remarks: list[tuple[int, str]] = field(default_factory=list)
    left_out: list["Row"] = field(default_factory=list)
    _texts: dict[int, set[str]] = field(default_factory=dict)
    _non_numbers: dict[int, set[str]] = field(default_factory=dict)

    @property
    def own_width(self) -> int:
        """How many of the columns the file itself has."""
        return len(self.headers) - (self.named_outside is not None)

    def texts_in(self, column: int) -> set[str]:
        """The distinct texts that a column started with. Most checks can end here, and quickly."""
        if column not in self._texts:
            self._texts[column] = {
                cell for row in self.rows if isinstance(cell := row.cells[column], str)
            }
        return self._texts[column]

    def non_numbers_in(self, column: int) -> set[str]:
        """As `texts_in`, but it may leave out numbers, which are many and seldom matter."""
        if column in (self.roles.get("bidder"), self.roles.get("items")):
            return self.texts_in(column)
        if column not in self._non_numbers:
            self._non_numbers[column] = {
                cell
                for row in self.rows
                if isinstance(cell := row.cells[column], str)
                and not cell.replace(".", "", 1).isdigit()
            }
        return self._non_numbers[column]

    @property
    def place(self) -> str:
        return place_of(self.source, self.grid)

    def fault(self, cause: object, *choices: Choice) -> None:
        self.has_bad_header = True
        spot = f"{self.grid.unit} {self.header_line}"
        self.source.findings.problem(self.place, self.header_line, spot, str(cause), choices)

    def note(self, text: str, *choices: Choice) -> None:
        self.source.findings.note(self.place, text, *choices)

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

    def is_named(self, places: Sequence[str], condition: str) -> bool:
        found = self.conditions(places) if places else {}
        named = {place for place, own in found.items() if own.casefold() == condition.casefold()}
        self.source.findings.matched.update(named)
        return bool(named)

    def keeps(self, column: int, text: str) -> bool:
        """Whether the user has said to count this text in this column. It answers nothing else."""
        keep = self.source.options.keep
        names = [role for role, at in self.roles.items() if at == column] if keep else []
        names += [self.name_of(column)] if keep else []
        return any(self.is_named(keep, f"{name}={text}") for name in names)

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
    # Whether the user has named it, to count it although it looks like no bid, or to leave it out.
    kept: bool = False
    skipped: bool = False
    bad: bool = False

    @property
    def reference(self) -> str:
        return f"{'' if self.column is None else column_letters(self.column)}{self.line}"

    @property
    def spot(self) -> str:
        return f"{self.table.grid.unit if self.column is None else 'cell'} {self.reference}"

    @property
    def filled(self) -> int:
        return sum(not is_blank(cell) for cell in self.cells[: self.table.own_width])

    def put(self, column: int, cell: Cell) -> None:
        """The grid keeps its own cells."""
        self.cells = [*self.cells[:column], cell, *self.cells[column + 1 :]]

    def cell(self, role: str) -> Cell:
        column = self.table.roles.get(role)
        return "" if column is None else self.cells[column]

    def shown(self, role: str) -> str:
        column = self.table.roles.get(role)
        cell = "" if column is None else self.cells[column]
        return cell and clean(cell) if type(cell) is str else shown(cell)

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
    # P3: how many of each text, and once those are read of each lot. It is empty for one of each.
    counts: Sequence[int] = ()
    adjustment: Decimal | None = None

    @property
    def contents(self) -> frozenset[tuple[str, int]]:
        return frozenset(zip(self.lots, self.counts or repeat(1), strict=False))

    @property
    def is_package(self) -> bool:
        return len(self.lots) > 1 or any(count != 1 for count in self.counts)
