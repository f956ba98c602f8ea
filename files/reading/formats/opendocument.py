"""OpenDocument spreadsheets, zipped (ods) or flat (fods).

Calamine gives their values but not their merged cells, hidden rows or styles, so they are read
here in one walk.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..cells.amounts import rough_value
from ..cells.currencies import currency_in, is_sign_of
from ..grid import Cell, Grid, Moment
from ..source import Source
from .archives import walk_xml
from .formulas import settle_formulas
from .sheets import PARTLY_STRUCK, Formula, Look, Sheet, power_of, typed_cell

_CELLS = ("table:table-cell", "table:covered-table-cell")
_WIDEST = 1 << 14


def opendocument_grids(source: Source, documents: Iterable[bytes]) -> list[Grid]:
    walk = _Walk(source)
    for document in documents:
        walk_xml(document, walk.start, walk.end, walk.text)
    settle_formulas(source, walk.sheets, zeros_are_suspect=False)
    return [sheet.finish() for sheet in walk.sheets]


@dataclass
class _OpenCell:
    attributes: dict[str, str]
    column: int
    # Each piece of text, and whether it is struck out.
    pieces: list[tuple[str, bool]] = field(default_factory=list)
    comment: str = ""


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(f"table:number-{name}", 1)))


class _Walk:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.sheets: list[Sheet] = []
        # The attributes of each style and of its properties, with those of its parent.
        self.styles: dict[str, dict[str, str]] = {}
        self.style: dict[str, str] = {}
        self.column_styles: list[str] = []
        self.line = self.column = self.cells_before = self.cells = 0
        self.row: dict[str, str] = {}
        self.filled: list[_OpenCell] = []
        self.cell: _OpenCell | None = None
        # For each open paragraph or span, whether it is struck out.
        self.spans: list[bool] = []
        # How deep the walk is within comments and drawings, whose text is not the cell's.
        self.aside, self.in_comment = 0, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.aside or tag == "office:annotation" or tag.startswith("draw:"):
            self.aside += 1
            self.in_comment = tag == "text:p" or (self.in_comment and tag.startswith("text:"))
        elif tag in _CELLS:
            self.cell = _OpenCell(attributes, self.column)
            self.column += _count(attributes, "columns-repeated")
        elif self.cell is not None:
            self._start_text(self.cell, tag, attributes)
        elif tag == "table:table-row":
            self.row, self.column, self.filled = attributes, 0, []
        elif tag == "table:table-column" and self.sheets:
            first = len(self.column_styles)
            columns = range(first, min(first + _count(attributes, "columns-repeated"), _WIDEST))
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * len(
                columns
            )
            if attributes.get("table:visibility", "visible") != "visible":
                self.sheets[-1].grid.hidden_columns.update(columns)
        elif tag == "table:table":
            style = self.styles.get(attributes.get("table:style-name", ""), {})
            hidden = style.get("table:display") == "false"
            self.sheets.append(Sheet(Grid([], attributes.get("table:name"), None, "row", hidden)))
            self.line, self.column_styles, self.cells_before = 0, [], self.cells
        elif tag == "style:style":
            self.style = dict(self.styles.get(attributes.get("style:parent-style-name", ""), {}))
            self.styles[attributes.get("style:name", "")] = self.style
        elif tag.endswith("-properties"):
            self.style.update(attributes)

    def _start_text(self, cell: _OpenCell, tag: str, attributes: dict[str, str]) -> None:
        if tag == "text:p":
            cell.pieces += [("\n", False)] * bool(cell.pieces)
            self.spans.append(self._is_struck(self._style_of(cell), False))
        elif tag == "text:span":
            self.spans.append(
                self._is_struck(attributes.get("text:style-name", ""), any(self.spans[-1:]))
            )
        elif tag in ("text:s", "text:tab", "text:line-break"):
            cell.pieces.append(("\n" if tag == "text:line-break" else " ", False))

    def _style_of(self, cell: _OpenCell) -> str:
        by_column = "".join(self.column_styles[cell.column : cell.column + 1])
        by_row = self.row.get("table:default-cell-style-name", by_column)
        return cell.attributes.get("table:style-name", by_row)

    def _is_struck(self, style: str, inherited: bool) -> bool:
        properties = self.styles.get(style, {})
        lines = {properties.get(f"style:text-line-through-{key}") for key in ("style", "type")} - {
            None
        }
        return "none" not in lines if lines else inherited

    def text(self, text: str) -> None:
        if self.cell is not None and self.in_comment:
            self.cell.comment += f"{text} "
        elif self.cell is not None and self.spans and not self.aside:
            self.cell.pieces.append((text, self.spans[-1]))

    def end(self, tag: str) -> None:
        if self.aside:
            self.aside -= 1
            self.in_comment &= tag != "text:p"
        elif tag in ("text:p", "text:span") and self.spans:
            self.spans.pop()
        elif tag in _CELLS and self.cell is not None:
            cell, self.cell = self.cell, None
            if cell.pieces or cell.attributes.keys() & {"office:value-type", "table:formula"}:
                self.filled.append(cell)
        elif tag == "table:table-row" and self.sheets:
            self._end_row(self.sheets[-1])
        elif tag == "style:style":
            self.style = {}

    def _end_row(self, sheet: Sheet) -> None:
        lines = range(self.line + 1, self.line + 1 + _count(self.row, "rows-repeated"))
        self.line = lines[-1]
        if not self.filled:
            return
        last = self.filled[-1]
        width = last.column + _count(last.attributes, "columns-repeated")
        self.cells = max(self.cells, self.cells_before + self.line * width)
        self.source.check_size(self.line, self.cells)
        if self.row.get("table:visibility", "visible") != "visible":
            sheet.grid.hidden_lines.update(lines)
        for cell in self.filled:
            attributes, (value, look) = cell.attributes, self._value(cell)
            columns = range(cell.column, cell.column + _count(attributes, "columns-repeated"))
            down, across = (_count(attributes, f"{way}-spanned") - 1 for way in ("rows", "columns"))
            for spot in ((line, column) for line in lines for column in columns):
                sheet[spot] = value
                if cell.comment:
                    sheet.grid.comments.setdefault(spot[0], {})[spot[1]] = cell.comment
                if look != Look():
                    sheet.looks[spot] = look
                if down or across:
                    sheet.merges.append((spot, (spot[0] + down, spot[1] + across)))
                if formula := attributes.get("table:formula"):
                    stored = bool(cell.pieces) or "office:value-type" in attributes
                    # LibreOffice writes an empty paragraph, and no type, for an empty result.
                    sheet.formulas[spot] = Formula(_as_in_excel(formula), stored or '""' in formula)

    def _value(self, cell: _OpenCell) -> tuple[Cell, Look]:
        attributes, shown = cell.attributes, "".join(text for text, _ in cell.pieces)
        kind = attributes.get("calcext:value-type") or attributes.get("office:value-type")
        struck = {struck for text, struck in cell.pieces if text.strip()}
        if len(struck) == 2:
            return PARTLY_STRUCK, Look()
        whole = True in struck if struck else self._is_struck(self._style_of(cell), False)
        if kind in ("float", "percentage", "currency"):
            value = float(attributes["office:value"])
            return typed_cell(value), _number_look(whole, value, shown, attributes)
        if kind == "date":
            return Moment(attributes["office:date-value"].replace("T", " ")), Look(whole)
        if kind == "boolean":
            return attributes["office:boolean-value"], Look(whole)
        text = shown or attributes.get("office:string-value", "")
        return Moment(text) if kind == "time" else text, Look(whole)


def _number_look(struck: bool, value: float, shown: str, attributes: dict[str, str]) -> Look:
    before, digits, unit, *_ = *re.split(r"([-\d.,\s]*\d)", shown[:100], maxsplit=1), "", ""
    is_percent = attributes.get("office:value-type") == "percentage"
    # A unit counts only where the digits are the value's own, and not that in thousands.
    number = rough_value(digits.strip())
    is_own = number is not None and abs(float(number) - value) <= abs(value) / 2
    power = power_of(unit) if is_own and not is_percent else 0
    # What the cell shows comes first: the stored code may only follow the writer's locale.
    sign, code = (
        currency_in(before) or currency_in(unit),
        currency_in(attributes.get("office:currency", "")),
    )
    currency = code if code and (not sign or is_sign_of(sign, code)) else sign
    return Look(struck, is_percent or power == -2, currency, power)


def _as_in_excel(formula: str) -> str:
    """From `of:=SUM([.B2:.B4];[$Ash.C2])` comes `SUM(B2:B4,Ash!C2)`."""

    def reference(found: re.Match[str]) -> str:
        sheet, _, cells = found[1].replace(":.", ":").rpartition(".")
        return f"{sheet.lstrip('$')}!{cells}" if sheet else cells

    return re.sub(r"\[([^\[\]]*)\]", reference, formula.partition("=")[2]).replace(";", ",")
