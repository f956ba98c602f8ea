"""Which sheets of which files hold the table, and whose bids each one holds."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from itertools import combinations
from pathlib import PurePath

from ..cells.amounts import is_number, rough_value
from ..cells.text import clean, folded, plain, shown
from ..cells.words import FACT, HOLDS_TOTAL, UNDER_A_CLOUD, WITHDRAWN
from ..findings import Choice, Findings, Unsettled, choice, listed, quoted
from ..formats.delimited import HEADER_WITHIN
from ..formats.recognition import read_grids, text_of
from ..grid import Grid
from ..lots.syntax import is_several, looks_like_lots
from ..options import EVERY_SHEET
from ..source import Source
from ..table import Table, place_of
from .detection import column_choice, header_score, lay_out
from .headers import SHEET, Kind
from .headings import SECTION, name_from_headings

_ASIDE = re.compile(
    r"\b(summary|totals?|results?|awards?|winners?|evaluation|comparison|analysis|ranking|overview"
    r"|reserves?|estimates?|budget|deposits?|contacts?|instructions?|cover|notes?|for sale|catalogue)\b"
    r"|^(lots|items|tracts|bidders|lot list|item list|list of \w+)$"
)
_VERSION = re.compile(
    r"\b(old|copy|v ?\d+|rev ?\d*|revised|amended|corrected|final|template|example|sample|master|blank"
    r"|backup|test|round ?\d+)\b"
)
_UNNAMED = re.compile(
    r"(sheet|table|tabelle|feuil|hoja|blad|foglio|planilha|лист|book) ?\d*|bids?|prices?"
)


@dataclass(eq=False)
class _Sheet:
    """A grid, and what a trial reading made of it."""

    source: Source
    grid: Grid
    key: str
    table: Table | None = None
    puzzle: Unsettled | None = None
    # Its bidder, lots and amount for each bid, roughly.
    bids: set[tuple[str, str, Decimal]] = field(default_factory=set)

    @property
    def title(self) -> str:
        return self.grid.sheet or PurePath(self.source.name).stem

    def named_in(self, places: Sequence[str]) -> bool:
        names = {self.key.casefold(), (self.grid.sheet or self.key).casefold()}
        return _any_named(self.source, places, names | {self.source.file_name.casefold()})

    def leave_out(self, reason: str, quiet: bool = False) -> None:
        self.source.findings.skip(place_of(self.source, self.grid), 0, "", reason, "", quiet)

    def ask(self, text: str, *choices: Choice) -> None:
        self.source.findings.problem(place_of(self.source, self.grid), 0, "", text, choices)

    def leaving_out(self) -> Choice:
        return choice(f"leave {quoted(self.key)} out", "skip", self.key)

    def has(self, role: str) -> bool:
        return self.table is not None and role in self.table.roles


def _any_named(source: Source, places: Sequence[str], names: set[str]) -> bool:
    matched = {place for place in places if place.casefold() in names}
    source.findings.matched.update(matched)
    return bool(matched)


def find_tables(
    sources: Sequence[Source], kind: Kind, items: Collection[str] = (), text: str | None = None
) -> list[Table]:
    """`text` is the first file decoded, if the caller already has it."""
    first = sources[0]
    if unknown := first.options.columns.keys() - {*kind.columns, *kind.by_option}:
        roles = ", ".join([*kind.columns, *kind.by_option])
        raise first.error(f"--column takes {roles}; not {min(unknown)!r}")
    sheets = [
        sheet
        for source in sources
        for sheet in _sheets_of(source, kind, len(sources) > 1, text if source is first else None)
    ]
    first.findings.raise_problems()
    if len(sheets) > 1 or any(sheet.grid.hidden for sheet in sheets):
        for sheet in sheets:
            _try(sheet, kind, items)
        sheets = _choose([sheet for sheet in sheets if _is_in_sight(sheet)], kind)
        first.findings.raise_problems()
    if not sheets:
        raise first.error("nothing is left to read")
    keyed = len(sheets) > 1 or kind.may_be_list
    tables = [lay_out(each.source, kind, each.grid, items, each.key * keyed) for each in sheets]
    for role in first.options.columns:
        if not any(role in table.roles for table in tables):
            tables[0].fault(f"there is no column for the {role}")
    if not kind.may_be_list:
        for sheet, table in zip(sheets, tables, strict=True):
            _complete(sheet, table, kind, sheets, items)
    if any(first.findings.has_problem(table.place, table.header_line) for table in tables):
        first.findings.raise_problems()
    return tables


def _sheets_of(source: Source, kind: Kind, one_of_several: bool, text: str | None) -> list[_Sheet]:
    options, file = source.options, source.file_name
    if one_of_several and _any_named(
        source, options.skip, {file.casefold(), source.name.casefold()}
    ):
        source.findings.skip(source.name, 0, "", "you said so", "")
        return []
    try:
        text = text_of(source) if text is None else text
        grids = read_grids(source, text, partial(header_score, kind, options=options))
        names = [grid.sheet for grid in grids]
        if options.sheet not in (None, EVERY_SHEET) and any(names):
            grids = [
                grid for grid in grids if (grid.sheet or "").casefold() == options.sheet.casefold()
            ]
            if not grids:
                raise source.error(f"there is no sheet {options.sheet!r}, only {names}")
            grids[0].hidden = False
        if not (grids := [grid for grid in grids if any(cells for _, cells in grid.rows)]):
            raise source.error("it is empty")
    except Unsettled as stop:
        if not one_of_several:
            raise
        _report(source, stop, choice(f"leave {quoted(file)} out", "skip", file))
        return []
    sheets = []
    for grid in grids:
        key = [file] * (one_of_several or kind.may_be_list) + [grid.sheet or ""] * (len(names) > 1)
        sheet = _Sheet(source, grid, ":".join(key))
        if len(grids) > 1 and sheet.named_in(options.skip):
            sheet.leave_out("you said so")
        else:
            sheets.append(sheet)
    return sheets


def _report(source: Source, stop: Unsettled, *more: Choice) -> None:
    for each in stop.findings:
        source.findings.problem(each.place, 0, "", each.text, (*each.choices, *more))


def _try(sheet: _Sheet, kind: Kind, items: Collection[str]) -> None:
    trial = replace(sheet.source, findings=Findings())
    try:
        sheet.table = lay_out(trial, kind, sheet.grid, items, sheet.key)
    except Unsettled as puzzle:
        sheet.puzzle = puzzle
        return
    bidder = ""
    for row in sheet.table.rows if not kind.may_be_list else ():
        name, lots = row.shown("bidder"), row.shown("items")
        if not HOLDS_TOTAL.fullmatch(plain(lots)) and not HOLDS_TOTAL.search(name):
            bidder = name if re.search(r"\w", name) and row.shown("amount") else bidder or name
            if is_number(row.cell("amount")) and (lots or name):
                amount = rough_value(row.cell("amount")) or Decimal(0)
                sheet.bids.add((folded(bidder), folded(lots), amount))


def _is_in_sight(sheet: _Sheet) -> bool:
    options = sheet.source.options
    if not sheet.grid.hidden or options.hidden == "count" or sheet.named_in(options.keep):
        return True
    is_table = sheet.table is not None and sheet.table.layout != "a plain list"
    if is_table and options.hidden is None:
        sheet.ask(
            "this sheet is hidden, but holds a table",
            choice("leave out what is hidden", "hidden", "skip"),
            choice("count it", "hidden", "count"),
        )
    sheet.leave_out("hidden")
    return False


def _choose(sheets: list[_Sheet], kind: Kind) -> list[_Sheet]:
    if kind.may_be_list:
        headed = [each for each in sheets if each.table and each.table.layout != "a plain list"]
        chosen = headed or sheets
    else:
        chosen = _with_bids(sheets, kind)
    for sheet in sheets:
        if sheet not in chosen:
            sheet.leave_out("no table of its own", quiet=not sheet.bids)
    for source in {id(each.source): each.source for each in chosen}.values():
        own = [sheet for sheet in chosen if sheet.source is source]
        by_nature = not kind.may_be_list and kind is not SHEET and _belong_together(own)
        all_wanted = source.options.sheet == EVERY_SHEET and not kind.may_be_list
        if len(own) > 1 and not by_nature and not all_wanted:
            _ask_which(own, kind, alone=len(own) == len(chosen))
    for one, other in combinations(chosen, 2):
        repeats = one.source is not other.source and one.has("bidder") and _overlap(one, other)
        if repeats and not other.named_in(other.source.options.keep):
            other.ask(
                f"a bidder has bids on the same lots here and in {one.source.name}",
                one.leaving_out(),
                other.leaving_out(),
                choice("count both", "keep", other.key),
            )
    return chosen


def _with_bids(sheets: list[_Sheet], kind: Kind) -> list[_Sheet]:
    tables = [each for each in sheets if each.table]
    # An empty form is a bidder's way of not bidding.
    tables = [each for each in tables if each.table and each.table.rows] or tables[:1]
    main = [each for each in tables if not _is_aside(each)] or tables
    chosen = [
        each for each in tables if not _only_restates(each, [s for s in main if s is not each])
    ]
    chosen = chosen or tables[:1]
    for sheet in sheets:
        own = [each for each in sheets if each.source is sheet.source]
        if sheet.puzzle is None:
            continue
        is_best_hope = not any(each.table for each in own) and sheet is max(
            own, key=partial(_promise, kind)
        )
        if is_best_hope or _may_hold_bids(sheet, kind, chosen):
            _report(sheet.source, sheet.puzzle, *[sheet.leaving_out()] * bool(tables))
    return chosen


def _is_aside(sheet: _Sheet) -> bool:
    return bool(_ASIDE.search(plain(sheet.grid.sheet or "")))


def _only_restates(sheet: _Sheet, others: list[_Sheet]) -> bool:
    """As a summary, a list of lots with their values, or the same bids laid out as a tab."""
    others = [each for each in others if each.source is sheet.source]
    if not others or sheet.table is None or sheet.named_in(sheet.source.options.keep):
        return False
    known = {(bidder, amount) for each in others for bidder, _, amount in each.bids}
    is_copy = all((bidder, amount) in known for bidder, _, amount in sheet.bids if amount)
    is_whole = sheet.has("bidder") and sheet.has("items")
    is_tab = "across" in sheet.table.layout
    if not _is_aside(sheet):
        return (
            is_tab and is_copy and any(s.table and "across" not in s.table.layout for s in others)
        )
    if is_tab and not is_copy:
        return (
            {bidder for bidder, _ in known}.isdisjoint(bidder for bidder, *_ in sheet.bids)
            and any(each.has("bidder") for each in others)
        ) or {amount for *_, amount in sheet.bids if amount} <= {amount for _, amount in known}
    # Beside sheets that are named for their bidders or lots, it may be one of them.
    beside_whole = any(each.has("bidder") and each.has("items") for each in others)
    amounts_known = {amount for *_, amount in sheet.bids} <= {amount for _, amount in known}
    return is_copy or (not is_whole and beside_whole) or (amounts_known and not beside_whole)


def _promise(kind: Kind, sheet: _Sheet) -> int:
    top = sheet.grid.rows[:HEADER_WITHIN]
    return max(header_score(kind, cells, sheet.source.options) for _, cells in top)


def _may_hold_bids(sheet: _Sheet, kind: Kind, chosen: list[_Sheet]) -> bool:
    """Of a sheet in which no table was found, beside others that have one."""
    model = next((each.table for each in chosen if each.source is sheet.source), None)
    if model is None or kind is SHEET or _is_aside(sheet):
        return False
    known = {amount for each in chosen for *_, amount in each.bids}
    rows = [cells for _, cells in sheet.grid.rows]
    fresh = [
        cells
        for cells in rows
        if (values := set(filter(None, map(rough_value, cells)))) and max(values) not in known
        if not any(HOLDS_TOTAL.search(shown(cell)) for cell in cells)
    ]
    sides = model.roles.keys() & {"bidder", "items"}
    claims = (kind.claims(cells, sheet.source.options).values() for cells in rows[:HEADER_WITHIN])
    if any(sides <= {role for role, _ in each} for each in claims):
        return bool(fresh)
    # Rows like the table's own, with no header over them.
    lots, amount = model.roles.get("items", 0), model.roles["amount"]
    return len(sides) == 2 and any(
        max(lots, amount) < len(cells)
        and is_number(cells[amount])
        and cells[model.roles["bidder"] % len(cells)]
        and looks_like_lots(shown(cells[lots]), weakly=True)
        for cells in fresh[:HEADER_WITHIN]
    )


def _overlap(one: _Sheet, other: _Sheet) -> bool:
    return not {bid[:2] for bid in one.bids}.isdisjoint(bid[:2] for bid in other.bids)


def _is_a_version(name: str) -> bool:
    words = plain(re.sub(r"\(\d\)$", "copy", name).replace("(", " ").replace(")", " "))
    return any(each.search(words) for each in (_VERSION, WITHDRAWN, UNDER_A_CLOUD))


def _belong_together(sheets: list[_Sheet]) -> bool:
    """One for each bidder or lot, or packages apart from singles; but not two versions."""
    whole = [each for each in sheets if each.has("bidder") and each.has("items")]
    if any(_is_a_version(each.title) for each in whole):
        return False
    if any(_overlap(one, other) for one, other in combinations(whole, 2)):
        return False
    mixed = [
        each
        for each in whole
        if len({bidder for bidder, *_ in each.bids}) > 1
        and len({lots for _, lots, _ in each.bids}) > 1
    ]
    packages = [each for each in whole if all(is_several(lots) for _, lots, _ in each.bids)]
    rest = [each for each in sheets if each not in packages]
    return set(mixed) <= set(packages) or len(rest) == 1


def _ask_which(sheets: list[_Sheet], kind: Kind, alone: bool) -> None:
    source, names = sheets[0].source, [sheet.title for sheet in sheets]
    option = "items_sheet" if kind.may_be_list and source.beside_bids else "sheet"
    if alone and len(sheets) <= 4:
        choices = [choice(f"read only {quoted(name)}", option, name) for name in names]
    else:
        odd = [each for each in sheets if _is_a_version(each.title) or _is_aside(each)]
        choices = [each.leaving_out() for each in odd or sheets[:8]]
        choices += [choice("read only one", option, "", blank="name")] * alone
    if not kind.may_be_list:
        choices.append(choice("read them all together", "sheet", EVERY_SHEET))
    text = f"the sheets {listed(map(quoted, names))} could each be the table"
    source.findings.problem(source.name, 0, "", text, choices)


def _complete(
    sheet: _Sheet, table: Table, kind: Kind, sheets: list[_Sheet], items: Collection[str]
) -> None:
    """Give a table the bidder or the lots that it has no column for."""
    role = "bidder" if "items" in table.roles else "items"
    if role in table.roles or (kind is SHEET and role == "bidder"):
        return
    if name_from_headings(table, role, items, unlabelled=len(sheets) == 1):
        return
    options, own = table.source.options, [each for each in sheets if each.source is sheet.source]
    by_file = len(own) == 1 and (len(sheets) > 1 or not sheet.grid.sheet)
    is_unnamed = _UNNAMED.fullmatch(plain(sheet.title)) or SECTION.fullmatch(plain(sheet.title))
    if is_unnamed and (len(own) < len(sheets) or options.layout == "one-bidder"):
        by_file = True
    name = clean(PurePath(table.source.name).stem if by_file else sheet.title)
    unknown = [
        column
        for column in table.others
        if not FACT.search(plain(table.headers[column])) and not kind.role_of(table.headers[column])
        if any(row.shown("amount") and shown(row.cells[column]) for row in table.rows)
    ]
    choices = [column_choice(role, table.name_of(column)) for column in unknown[:8]]
    is_said = sheet.named_in(options.keep) or (role == "bidder" and options.layout == "one-bidder")
    as_named = (
        f"read them as {quoted(name)}'s bids"
        if role == "bidder"
        else f"read them as bids on {quoted(name)}"
    )
    if len(sheets) == 1 and not (is_said and role == "bidder"):
        if role == "bidder":
            choices.append(choice(as_named, "layout", "one-bidder"))
        cause = (
            "no header names the column bidder" if role == "bidder" else "no column holds the items"
        )
        table.fault(
            f"{cause}, among {listed(map(quoted, filter(None, table.headers)), 10)}", *choices
        )
    elif unknown and not is_said:
        ignoring = choice(as_named, "ignore", *map(table.name_of, unknown))
        table.fault(
            f"there is no column for the {role}, unless it has another name", *choices, ignoring
        )
    elif not is_said and not _is_fit(name, role, items):
        table.fault(
            f"there is no column for the {role}, and {quoted(name)} may not be the name of one",
            sheet.leaving_out(),
            choice(as_named, "keep", sheet.key),
        )
    else:
        table.add_column(role, [name if any(map(shown, row.cells)) else "" for row in table.rows])
        table.named_outside = role
        table.layout = f"one {'file' if by_file else 'sheet'} for each {'bidder' if role == 'bidder' else 'lot'}"


def _is_fit(name: str, role: str, items: Collection[str]) -> bool:
    words = plain(name)
    if role == "items":
        return name in items or (
            looks_like_lots(name, weakly=True) and not _UNNAMED.fullmatch(words)
        )
    doubtful = _ASIDE.search(words) or _UNNAMED.fullmatch(words) or SECTION.fullmatch(words)
    return not doubtful and not _is_a_version(name) and not looks_like_lots(name)
