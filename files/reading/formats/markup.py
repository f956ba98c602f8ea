"""Tables in HTML, which many systems export under the name .xls, and in Markdown."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from ..grid import Cell, Grid, Spot
from ..source import Source
from .sheets import PARTLY_STRUCK, Sheet

# An atomic group, because Python 3.11.2 gets "++" after a group wrong.
_RULE = re.compile(r"^[ \t]*+\|?(?>(?: *+:?-++:? *+\|)+)(?: *+:?-++:?)?[ \t]*+$", re.MULTILINE)
_VOID = frozenset(["br", "hr", "img", "input", "meta", "link", "col", "wbr"])
_UNSEEN = frozenset(["style", "script", "comment", "title", "sup"])
_HEADINGS = frozenset(["h1", "h2", "h3", "h4", "h5", "h6", "caption"])
_DEEPEST = 200


def looks_like_html(text: str) -> bool:
    return text.lstrip().startswith("<") and re.search(r"<table\b", text, re.I) is not None


def html_grids(source: Source, text: str) -> list[Grid]:
    page = _Page(source)
    try:
        page.feed(text)
        # Closing would try each later "<" in turn, and each to the end of the text.
        if "<" in page.rawdata:
            raise OverflowError("a tag or a comment is never closed")
        page.close()
        page.close_to(0)
        grids = [table.finish() for table in page.tables]
    except (AssertionError, OverflowError) as error:
        raise source.error(f"this is not readable HTML ({error})") from None
    grids = [grid for grid in grids if grid.rows]
    for number, grid in enumerate(grids, 1):
        grid.sheet = f"Table {number}" if len(grids) > 1 else None
    return grids


@dataclass
class _Table:
    sheet: Sheet
    line: int = 0
    column: int = 0
    # For each column, the last line that a cell from above reaches down to.
    reach: dict[int, int] = field(default_factory=dict)
    heading: str = ""
    extent: int = 0

    def finish(self) -> Grid:
        """The heading before the table becomes a title, on line 0."""
        grid = self.sheet.finish()
        if grid.rows and self.heading.strip():
            grid.rows.insert(0, (0, [self.heading.strip(), *[""] * (len(grid.rows[0][1]) - 1)]))
        return grid


@dataclass
class _Element:
    tag: str
    struck: bool
    hidden: bool
    table: _Table | None
    # The text of the cell that it is in: each piece, and whether it is struck out.
    pieces: list[tuple[str, bool]] | None
    spot: Spot | None = None


class _Page(HTMLParser):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        self.tables: list[_Table] = []
        self.open = [_Element("", False, False, None, None)]
        # What the rules of each class do, as Excel's "save as web page" writes them.
        self.classes: dict[str, set[str]] = {}
        self.heading = ""
        self.cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("br", "p", "div", "li") and (pieces := self.open[-1].pieces):
            pieces.append(("\n", False))
        if tag in ("tr", "td", "th"):
            # Their end tags may be left out.
            self._close(("tr",) if tag == "tr" else ("td", "th"))
        if tag in _VOID:
            return
        if len(self.open) > _DEEPEST:
            raise OverflowError("it is nested too deeply")
        given, outer = dict(attrs), self.open[-1]
        rules = (self.classes.get(name, ()) for name in (given.get("class") or "").split())
        style = _effects(given.get("style") or "").union(*rules)
        self.heading = "" if tag in _HEADINGS else self.heading
        element = _Element(
            tag,
            outer.struck or tag in ("s", "del", "strike") or "line-through" in style,
            outer.hidden or "hidden" in given or "display:none" in style,
            outer.table,
            None if tag in _UNSEEN else outer.pieces,
        )
        self.open.append(element)
        if tag == "table":
            element.table = _Table(Sheet(Grid([], unit="row", hidden=element.hidden)))
            element.pieces, element.hidden = None, False
            element.table.heading, self.heading = self.heading, ""
            self.tables.append(element.table)
        elif (table := element.table) and tag == "tr":
            table.line, table.column = table.line + 1, 0
            if element.hidden:
                table.sheet.grid.hidden_lines.add(table.line)
        elif table and tag in ("td", "th"):
            element.spot, element.pieces = self._place(table, given), []
            if element.hidden and not outer.hidden:
                table.sheet.grid.hidden_columns.add(element.spot[1])
            element.hidden = False

    def _place(self, table: _Table, given: dict[str, str | None]) -> Spot:
        down, across = (
            max(1, int(text)) if re.fullmatch(r"[0-9]{1,3}", text := given.get(name) or "") else 1
            for name in ("rowspan", "colspan")
        )
        table.line = table.line or 1
        while table.reach.get(table.column, 0) >= table.line:
            table.column += 1
        line, column = spot = table.line, table.column
        table.reach.update(dict.fromkeys(range(column, column + across), line + down - 1))
        extent = max(table.extent + down * across, line * len(table.reach))
        self.cells, table.extent = self.cells + extent - table.extent, extent
        self.source.check_size(line, self.cells)
        if down * across > 1:
            table.sheet.merges.append((spot, (line + down - 1, column + across - 1)))
        return spot

    def handle_data(self, data: str) -> None:
        element = self.open[-1]
        if element.tag == "style":
            for rule in data.split("}"):
                selector, _, body = rule.partition("{")
                self.classes.update(
                    dict.fromkeys(re.findall(r"\.([\w-]++)\s*+(?:,|$)", selector), _effects(body))
                )
        elif element.pieces is None and any(each.tag in _HEADINGS for each in self.open[-3:]):
            if element.table and any(each.tag == "caption" for each in self.open[-3:]):
                element.table.heading = (element.table.heading + data)[:300]
            else:
                self.heading = (self.heading + data)[:300]
        elif element.pieces is not None and not element.hidden:
            element.pieces.append((re.sub(r"\s+", " ", data), element.struck))

    def handle_endtag(self, tag: str) -> None:
        self._close((tag,))

    def _close(self, tags: tuple[str, ...]) -> None:
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth].tag in tags:
                self.close_to(depth - 1)
                return
            if self.open[depth].tag == "table":
                return

    def close_to(self, depth: int) -> None:
        while len(self.open) > depth + 1:
            element = self.open.pop()
            if element.table and element.spot:
                _put(element.table.sheet, element.spot, element.pieces or [])


def _effects(style: str) -> set[str]:
    rules = style.replace(" ", "").lower()
    return {effect for effect in ("line-through", "display:none") if effect in rules}


def _put(sheet: Sheet, spot: Spot, pieces: list[tuple[str, bool]]) -> None:
    struck = {struck for text, struck in pieces if text.strip()}
    cell: Cell = "".join(text for text, _ in pieces).strip()
    sheet[spot] = PARTLY_STRUCK if len(struck) == 2 else cell
    if struck == {True}:
        sheet.grid.struck.add(spot)


def markdown_grids(source: Source, text: str) -> list[Grid]:
    """The whole text as one grid, so that prose around a table is named as notes. Or none."""
    if "-" not in text or "|" not in text or not _RULE.search(text[:100_000]):
        return []
    lines = text.split("\n")
    source.check_size(len(lines), len(lines) * max(line.count("|") for line in lines))
    sheet = Sheet(Grid([]))
    for number, line in enumerate(map(str.strip, lines), 1):
        if _RULE.match(line) or line.startswith("```"):
            continue
        inner = line.removeprefix("|")
        inner = inner if inner.endswith("\\|") else inner.removesuffix("|")
        for column, cell in enumerate(re.split(r"(?<!\\)\|", inner)):
            cell = re.sub(
                r"^(\*{1,3}|_{1,3}|`)(.+)\1$",
                r"\2",
                cell.strip().lstrip("#") if "|" not in line else cell.strip(),
            )
            cell = re.sub(r"\\([^\w\s])", r"\1", re.sub(r"<br ?/?>", "\n", cell))
            parts = cell.split("~~") if cell.count("~~") % 2 == 0 else [cell]
            _put(sheet, (number, column), [(part, at % 2 == 1) for at, part in enumerate(parts)])
    return [sheet.finish()]
