"""Formulas that no spreadsheet has calculated.

Programs that write workbooks store no result, or store 0. Arithmetic and a few functions are
worked out here, to tell a true 0 from a false one and to offer the result.
"""

import ast
import operator
import re
from collections.abc import Callable, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext

from ..findings import choice
from ..grid import Cell, Spot, Unreadable, Worked, column_number, is_blank
from ..source import Source
from .sheets import Sheet

_REFERENCE = re.compile(
    r"(?:'((?:[^']|'')+)'!|(\w+)!)?\$?\b([A-Z]{1,3})\$?(\d{1,7})(?::\$?([A-Z]{1,3})\$?(\d{1,7}))?"
    r"(?![\w(])"
)
_BARE_NUMBERS = re.compile(r"\+?\d+(?:\s*[-+/&]\s*\d+)+")
_OPERATORS: dict[type, Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_FUNCTIONS: dict[str, Callable[[list[Decimal]], Decimal]] = {
    "SUM": lambda values: sum(values, Decimal(0)),
    "MIN": lambda values: min(values, default=Decimal(0)),
    "MAX": lambda values: max(values, default=Decimal(0)),
    "AVERAGE": lambda values: sum(values, Decimal(0)) / len(values),
    "ROUND": lambda values: values[0].quantize(Decimal(10) ** -int(values[1]), ROUND_HALF_UP),
}
_CELLS_VISITED = 2_000_000
_RECALCULATE = "open the workbook, recalculate it and save it"


class _TooHard(Exception):
    pass


def settle_formulas(source: Source, sheets: Sequence[Sheet], zeros_are_suspect: bool) -> None:
    """`zeros_are_suspect` is for a workbook that asks to be calculated when it is opened."""
    calculator, settled = _Calculator(sheets), list[tuple[Sheet, Spot, Cell]]()
    for sheet in sheets:
        for spot, formula in sheet.formulas.items():
            cell, shown = sheet[spot], f"={formula.text[:40]}"
            if _BARE_NUMBERS.fullmatch(formula.text) and isinstance(cell, Decimal) and cell:
                sheet[spot] = worked = Worked(cell)
                worked.formula = formula.text
            if not _is_doubtful(sheet, spot):
                continue
            result, cause = calculator.result(sheet, spot), f"is a formula ({shown}) that was"
            if formula.stored and (result == 0 or (result is None and not zeros_are_suspect)):
                continue
            if result is None:
                cell = Unreadable(f"{cause} never calculated; {_RECALCULATE}")
            elif source.options.formulas == "calculate":
                cell = result
            else:
                cell = Unreadable(
                    f"{cause} never calculated, and comes to {result:f}; {_RECALCULATE}",
                    (choice("calculate such formulas now", "formulas", "calculate"),),
                )
            settled.append((sheet, spot, cell))
    for sheet, spot, cell in settled:
        sheet[spot] = cell


def _is_doubtful(sheet: Sheet, spot: Spot) -> bool:
    formula = sheet.formulas.get(spot)
    return formula is not None and (not formula.stored or sheet[spot] == 0)


class _Calculator:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = {(sheet.grid.sheet or "").casefold(): sheet for sheet in sheets}
        self._results: dict[tuple[int, Spot], Decimal | None] = {}
        self._room = _CELLS_VISITED

    def result(self, sheet: Sheet, spot: Spot) -> Decimal | None:
        key = (id(sheet), spot)
        if key not in self._results:
            # Stays None if the formula refers to itself.
            self._results[key] = None
            try:
                with localcontext(Context(prec=30)):
                    value = self._formula(sheet, sheet.formulas[spot].text)
                self._results[key] = Decimal(f"{float(value):.15g}")
            except (
                _TooHard,
                ArithmeticError,
                LookupError,
                RecursionError,
                SyntaxError,
                ValueError,
            ):
                pass
        return self._results[key]

    def _formula(self, sheet: Sheet, text: str) -> Decimal:
        if len(text) > 1000:
            raise _TooHard
        ranges: list[list[Cell]] = []

        def name_range(found: re.Match[str]) -> str:
            ranges.append(self._cells(sheet, found))
            return f" _[{len(ranges) - 1}] "

        python = re.sub(r"([\d.]+)%", r"(\1/100)", _REFERENCE.sub(name_range, text))
        if not re.fullmatch(r"[-+*/().,\[\]\w ]*", python, re.ASCII) or re.search(
            r"\d[^\W\dE]", python
        ):
            raise _TooHard
        return _value(ast.parse(python.strip(), mode="eval").body, ranges)

    def _cells(self, sheet: Sheet, found: re.Match[str]) -> list[Cell]:
        if other := found[1] or found[2]:
            sheet = self._sheets[other.replace("''", "'").casefold()]
        top, bottom = sorted((int(found[4]), int(found[6] or found[4])))
        left, right = sorted((column_number(found[3]), column_number(found[5] or found[3])))
        lines = range(top, max(top, min(bottom, len(sheet.cells))) + 1)
        self._room -= len(lines) * (right - left + 1)
        if self._room < 0:
            raise _TooHard
        cells: list[Cell] = []
        for spot in ((line, column) for line in lines for column in range(left, right + 1)):
            cell = self.result(sheet, spot) if _is_doubtful(sheet, spot) else sheet[spot]
            if cell is None or isinstance(cell, Unreadable):
                raise _TooHard
            cells.append(cell)
        return cells


def _value(node: ast.expr, ranges: list[list[Cell]]) -> Decimal:
    match node:
        case ast.Constant(int(number) | float(number)):
            return Decimal(str(number))
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return _value(operand, ranges) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left, kind, right):
            return _OPERATORS[type(kind)](_value(left, ranges), _value(right, ranges))
        case ast.Subscript(slice=ast.Constant(int(at))):
            (cell,) = ranges[at]
            if isinstance(cell, Decimal) or is_blank(cell):
                return cell if isinstance(cell, Decimal) else Decimal(0)
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name.upper()]([v for a in arguments for v in _values(a, ranges)])
    raise _TooHard


def _values(node: ast.expr, ranges: list[list[Cell]]) -> list[Decimal]:
    match node:
        case ast.Subscript(slice=ast.Constant(int(at))):
            return [cell for cell in ranges[at] if isinstance(cell, Decimal)]
    return [_value(node, ranges)]
