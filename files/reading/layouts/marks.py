"""Rows that the user has named in an option, and rows that are hidden or struck out."""

import re

from ..cells.text import clean, shown
from ..findings import choice
from ..grid import column_letters
from ..table import Row, Table

_LINES = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")


def mark_named_rows(table: Table) -> None:
    options = table.source.options
    for row in _named(table, options.skip):
        row.skipped = True
    for row in _named(table, tuple(place for place in options.keep if "=" not in place)):
        row.kept = True


def _named(table: Table, places: tuple[str, ...]) -> list[Row]:
    named: list[Row] = []
    for line, _ in table.remarks:
        table.is_named(places, str(line))
    by_reference: dict[str, list[Row]] = {}
    for row in table.rows if places else ():
        for reference in {row.reference, str(row.line)}:
            by_reference.setdefault(reference, []).append(row)
    for place, condition in table.conditions(places).items():
        header, is_test, value = (clean(part).casefold() for part in condition.partition("="))
        if is_test:
            columns = [
                at for at in range(len(table.headers)) if table.name_of(at).casefold() == header
            ]
            columns = columns or [at for role, at in table.roles.items() if role == header]
            rows = [
                r for at in columns for r in table.rows if shown(r.cells[at]).casefold() == value
            ]
        elif (lines := _LINES.fullmatch(condition)) and lines[2]:
            rows = [row for row in table.rows if int(lines[1]) <= row.line <= int(lines[2])]
        else:
            rows = [
                row for each in condition.upper().split(",") for row in by_reference.get(each, ())
            ]
        if rows:
            table.source.findings.matched.add(place)
        named += rows
    return named


def mark_struck_rows(table: Table) -> None:
    """A struck-out remark leaves its bid standing."""
    if struck := table.grid.struck:
        for row in table.rows:
            columns = table.roles.values() if row.column is None else ()
            row.struck |= any((row.line, column) in struck for column in columns)


def is_hidden(row: Row) -> bool:
    grid = row.table.grid
    return row.line in grid.hidden_lines or row.column in grid.hidden_columns


def drop_marked_rows(table: Table) -> None:
    """Rows are hidden by accident too, so nothing hidden is counted or dropped unasked."""
    options, grid = table.source.options, table.grid
    if not (options.skip or grid.hidden_lines or grid.hidden_columns or grid.struck):
        return
    rows = []
    for row in table.rows:
        marks = [("hidden", "hidden")] * is_hidden(row) + [("struck", "struck out")] * row.struck
        answers = {word: getattr(options, option) for option, word in marks if not row.kept}
        is_empty = "amount" in table.roles and not row.shown("amount")
        reasons = [word for word, answer in answers.items() if answer == "skip"]
        if row.skipped or reasons:
            table.left_out.append(row)
            if not (is_empty and table.is_tab):
                row.skip("you said so" if row.skipped else reasons[0])
        elif None in answers.values() and not is_empty:
            option, word = next(mark for mark in marks if answers[mark[1]] is None)
            row.fault(
                f"this is {word} in the workbook, on purpose or by accident",
                choice(f"leave out what is {word}", option, "skip"),
                choice("count it", option, "count"),
            )
        else:
            rows.append(row)
    table.rows = rows
    _check_hidden_columns(table)


def _check_hidden_columns(table: Table) -> None:
    """The amounts in sight may be newer than hidden ones under a better header."""
    if table.source.options.hidden == "count" or table.is_tab:
        return
    for role, column in table.roles.items():
        if column in table.grid.hidden_columns and role not in table.source.options.columns:
            table.fault(
                f"the column {column_letters(column)}, which holds the {role}, is hidden",
                choice("use it", "column", f"{role}={table.name_of(column)}"),
                table.ignoring(column, "leave it out"),
            )
