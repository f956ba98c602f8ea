"""From the files that are read together to their tables."""

from collections.abc import Collection, Sequence
from functools import partial

from ..findings import Unsettled, choice, quoted
from ..formats.recognition import read_grids, text_of
from ..options import EVERY_SHEET
from ..source import Source
from ..table import Table
from .candidates import Candidate, is_among, report
from .choosing import choose
from .detection import header_score, lay_out
from .headers import Kind
from .naming import name_tables

_MOST_SHEETS = 2000


def find_tables(
    sources: Sequence[Source], kind: Kind, items: Collection[str] = (), text: str | None = None
) -> list[Table]:
    """`text` is the first file decoded, if the caller already has it."""
    first, findings = sources[0], sources[0].findings
    if unknown := first.options.columns.keys() - {*kind.columns, *kind.by_option}:
        roles = ", ".join([*kind.columns, *kind.by_option])
        raise first.error(f"a column can be used as {roles}; not as {min(unknown)!r}")
    files = [
        _sheets_of(source, kind, len(sources) > 1, text if source is first else None)
        for source in sources
    ]
    findings.raise_problems()
    sheets = [sheet for file in files for sheet in file]
    if len(sheets) > 1 or any(sheet.grid.hidden for sheet in sheets):
        for sheet in sheets:
            sheet.try_reading(kind, items)
        sheets = choose(files, kind)
        findings.raise_problems()
    if not sheets:
        raise first.error("nothing is left to read")
    keyed = len(sheets) > 1 or kind.may_be_list
    tables = [lay_out(each.source, kind, each.grid, items, each.key * keyed) for each in sheets]
    for role in first.options.columns:
        if not any(role in table.roles for table in tables):
            tables[0].fault(f"there is no column for the {role}")
    if not kind.may_be_list:
        name_tables(sheets, tables, kind, items)
    # Rows mean nothing until their header is understood.
    if any(table.has_bad_header for table in tables):
        findings.raise_problems()
    return tables


def _sheets_of(
    source: Source, kind: Kind, is_one_of_several: bool, text: str | None
) -> list[Candidate]:
    options, file = source.options, source.file_name
    if is_one_of_several and is_among(source, options.skip, file, source.name):
        source.findings.skip(source.name, 0, "", "you said so", "")
        return []
    try:
        text = text_of(source) if text is None else text
        grids = read_grids(source, text, partial(header_score, kind, options=options))
        names = [grid.sheet for grid in grids]
        if len(grids) > _MOST_SHEETS:
            raise source.error(f"it has more than the limit of {_MOST_SHEETS:,} sheets or tables")
        if options.sheet is not None and options.sheet != EVERY_SHEET and any(names):
            grids = [g for g in grids if (g.sheet or "").casefold() == options.sheet.casefold()]
            if not grids:
                raise source.error(f"there is no sheet {options.sheet!r}, only {names}")
            grids[0].hidden = False
        if not (grids := [grid for grid in grids if any(cells for _, cells in grid.rows)]):
            raise source.error("it is empty")
    except Unsettled as stop:
        if not is_one_of_several:
            raise
        report(source, stop, choice(f"leave {quoted(file)} out", "skip", file))
        return []
    sheets = []
    for grid in grids:
        key = [file] * (is_one_of_several or kind.may_be_list)
        sheet = Candidate(source, grid, ":".join(key + [grid.sheet or ""] * (len(names) > 1)))
        if len(grids) > 1 and sheet.is_among(options.skip):
            sheet.leave_out("you said so")
        else:
            sheets.append(sheet)
    return sheets
