"""Text with a comma, semicolon, tab or bar between its cells."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any

from ..grid import Cell, Grid
from ..source import Source

# How much a row looks like the header; 0 for not at all.
HeaderScore = Callable[[Sequence[Cell]], int]

HEADER_WITHIN = 50

_DELIMITERS = ",;\t|"
# The default of 128 KB is less than a package of every item can take.
csv.field_size_limit(max(csv.field_size_limit(), 1 << 22))


def delimited_grid(source: Source, text: str, header_score: HeaderScore) -> Grid:
    """The delimiter is the one under which some early row looks most like a header."""
    source.check_size(text.count("\n"), 0)
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE)

    def score(delimiter: str) -> int:
        try:
            rows = csv.reader(
                io.StringIO(text[: 1 << 20]), delimiter=delimiter, skipinitialspace=True
            )
            return max(map(header_score, islice(filter(any, rows), HEADER_WITHIN)), default=0)
        except csv.Error:
            return 0

    if declared and declared[1] in _DELIMITERS:
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=score)
    source.check_size(0, text.count(delimiter))
    if '"' in text:
        text = _with_ditto_marks_quoted(text, delimiter)
        # Spaces after a closing quote are padding, which the strict reader would refuse.
        text = re.sub(rf'" +(?=[{delimiter}]|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows: list[tuple[int, list[Any]]] = []
    line = 1
    try:
        for cells in reader:
            # A table copied from a chat or a wiki comes between lines of backticks.
            if (content := "".join(cells).strip()) and content not in ("```", "```csv"):
                rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        if source.name.lower().endswith(".json"):
            raise source.error("line 1 is not valid JSON: it must start with [ or {") from None
        raise source.error(f"line {line} has a stray or unclosed quote ({error})") from None
    return Grid(rows, delimiter=delimiter, text=text)


def _with_ditto_marks_quoted(text: str, delimiter: str) -> str:
    """Typed by hand, one ditto mark would open a cell that swallows the rows up to the next."""
    lone = re.compile(rf'(?:^|(?<=[{delimiter}])) ?" ?(?=[{delimiter}]|$)', re.MULTILINE)
    if not lone.search(text):
        return text
    lines = text.split("\n")
    dittoed = {
        at for at, line in enumerate(lines) if 0 < line.count('"') == len(lone.findall(line))
    }
    dittoed -= {
        at for at in dittoed if lines[at].count('"') % 2 == 0 and lines[at].strip()[0] != '"'
    }
    if any(line.count('"') % 2 for at, line in enumerate(lines) if at not in dittoed):
        return text
    return "\n".join(
        lone.sub('""""', line) if at in dittoed else line for at, line in enumerate(lines)
    )
