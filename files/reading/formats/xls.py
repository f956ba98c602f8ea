"""Workbooks of Excel 97 to 2003."""

import io
from typing import Any

from ..grid import Cell, Grid
from ..source import Source
from .sheets import PARTLY_STRUCK, PLAIN, Sheet, look_of, typed_cell


def xls_grids(source: Source) -> list[Grid]:
    import xlrd
    from xlrd.biffh import XLRDError

    try:
        book: Any = xlrd.open_workbook(
            file_contents=source.data,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        )
    except XLRDError as error:
        raise source.error(
            f"this Office file is password-protected, or is no workbook ({error}); "
            "save it as plain xlsx"
        ) from None
    struck_fonts = {at for at, font in enumerate(book.font_list) if font.struck_out}
    looks = [
        look_of(book.format_map[xf.format_key].format_str or "", xf.font_index in struck_fonts)
        for xf in book.xf_list
    ]

    def value_of(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_000_000:
            return typed_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        return typed_cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    grids, cells = [], 0
    for number in range(book.nsheets):
        page = book.sheet_by_index(number)
        source.check_size(page.nrows, cells := cells + page.nrows * page.ncols)
        grid = Grid([], page.name, unit="row", hidden=bool(page.visibility))
        grid.hidden_lines = {at + 1 for at, row in page.rowinfo_map.items() if row.hidden}
        grid.hidden_columns = {at for at, column in page.colinfo_map.items() if column.hidden}
        for (row, column), note in page.cell_note_map.items():
            grid.comments.setdefault(row + 1, {})[column] = note.text
        sheet = Sheet(grid)
        for line, row in enumerate(page.get_rows(), 1):
            sheet.cells.append([value_of(cell) for cell in row])
            for column, cell in enumerate(row):
                if cell.value != "" and (look := looks[cell.xf_index]) is not PLAIN:
                    sheet.looks[line, column] = look
        for (row, column), runs in page.rich_text_runlist_map.items():
            # Until the first run starts, the text has the cell's own font.
            first = [looks[page.cell_xf_index(row, column)].struck] if runs and runs[0][0] else []
            struck = first + [font in struck_fonts for _, font in runs]
            if any(struck) and all(struck):
                grid.struck.add((row + 1, column))
            elif any(struck):
                sheet[row + 1, column] = PARTLY_STRUCK
                sheet.looks.pop((row + 1, column), None)
        sheet.merges = [
            ((top + 1, left), (end, right - 1)) for top, end, left, right in page.merged_cells
        ]
        grids.append(sheet.finish())
        book.unload_sheet(number)
    return grids
