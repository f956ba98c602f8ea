"""xlsx and ods workbooks as grids of cells.

The reader lays a sheet out in memory as a full rectangle, so sizes are checked before it runs.
"""

import datetime
import io
import re
import zipfile
from decimal import Decimal
from xml.parsers import expat

from ...rules.errors import InputError
from .source import Cell, Grid, Source, Unreadable

MAX_UNPACKED = 1 << 30
# Real sheets pack at about ten to one.
_MAX_RATIO = 200
_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
_XLSX_CLAIM = re.compile(rb"""uniqueCount=["'](\d+)|<(?:\w+:)?row\s[^>]*?\br=["'](\d+)""")
_HIDDEN_ERRORS = (
    (b'="error"', rb' office:string-value=""(?= calcext:value-type="error")', b""),
    (b't="e"', rb'(<c\s[^<>]*)\bt="e"', rb'\1t="str"'),
    (
        b"<f>",
        rb'<c (r="\w+")(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>',
        rb'<c \1 t="str"><v>#UNCALCULATED</v></c>',
    ),
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_grids(source: Source) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    if not source.data.startswith(b"PK"):
        raise source.error(
            "this is an old or password-protected Office file; save it as plain xlsx"
        )
    try:
        _check_archive(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(_with_errors_as_text(source.data)))
        grids = []
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            # A cell merged downwards, such as a bidder's name, belongs to each of its rows.
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
                for row in rows[top + 1 : bottom + 1] if left == right else ():
                    row[left : left + 1] = map(_merged, rows[top][left : left + 1])
            filled = [(at, row) for at, row in enumerate(rows, 1) if any(map(_is_filled, row))]
            grids.append(Grid(filled, name, unit="row"))
        return grids
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in the reader's Rust code is not an `Exception`.
    except BaseException as error:
        raise source.error(f"this is not a readable xlsx or ods workbook ({error})") from None


def _merged(cell: Cell) -> Cell:
    """One amount across several rows is one bid, and must not be read as several."""
    if isinstance(cell, Decimal) or re.fullmatch(r"[\W\d]*\d[\W\d]*", str(cell)):
        return Unreadable("is merged with the row above; give each bid a row of its own")
    return cell


def _is_filled(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Spreadsheets show 15 digits; any beyond are noise from binary arithmetic.
        return Decimal(f"{value:.15g}")
    kind = "date" if isinstance(value, datetime.date) else "time"
    return Unreadable(f"is the {kind} {value}; format the cell as text or a number, and retype it")


def _check_archive(source: Source) -> None:
    limit = min(MAX_UNPACKED, (10 << 20) + _MAX_RATIO * len(source.data), 50 * source.max_cells)
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limit:
            raise source.error(
                f"it unpacks to more than the limit of {limit >> 20} MB for its size"
            )
        if any(name.endswith(".bin") and "workbook" in name for name in archive.namelist()):
            raise source.error("this is an xlsb workbook; save it as xlsx")
        cells = 0
        for entry in archive.infolist():
            # Reading stops at the declared size, so a false one fails its checksum.
            with archive.open(entry) as member:
                content = member.read(entry.file_size + 1)
            rows, columns = (
                _ods_extent(content) if entry.filename == "content.xml" else _xlsx_extent(content)
            )
            cells += rows * columns
            source.check_size(rows, cells)


def _with_errors_as_text(data: bytes) -> bytes:
    """The reader shows a failed or uncalculated formula as empty, which would pass for no value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    mended = {}
    for name, content in parts.items():
        for hint, pattern, replacement in _HIDDEN_ERRORS if name.endswith(".xml") else ():
            if hint in content:
                content = mended[name] = re.sub(pattern, replacement, content)
    if not mended:
        return data
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in (parts | mended).items():
            archive.writestr(name, content)
    return file.getvalue()


def _xlsx_extent(content: bytes) -> tuple[int, int]:
    references = _XLSX_CELL.findall(content)
    widest = max(
        {letters.upper() for letters, _ in references}, key=lambda s: (len(s), s), default=b""
    )
    columns = sum((letter - 64) * 26**at for at, letter in enumerate(reversed(widest[:8])))
    rows = max((int(digits[:12]) for _, digits in references), default=0)
    if not references:
        # Cells without references, and the count of shared strings, are still bounded by these.
        claims = (int((strings or row)[:12]) for strings, row in _XLSX_CLAIM.findall(content))
        return 1, max(claims, default=0)
    return rows, columns


def _ods_extent(content: bytes) -> tuple[int, int]:
    """All sheets as one, counting repeated rows and cells only up to the last that has a value."""
    before = row = column = rows = columns = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal before, row, column, rows, columns
        if tag == "table:table":
            before, row = rows, 0
        elif tag == "table:table-row":
            row, column = row + abs(int(attributes.get("table:number-rows-repeated", 1))), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += abs(int(attributes.get("table:number-columns-repeated", 1)))
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                rows, columns = before + row, max(columns, column)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(content, True)
    return rows, columns
