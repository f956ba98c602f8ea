"""xlsx workbooks. Calamine reads the values, and the XML is walked for what it leaves out.

Calamine lays a sheet out in memory as a full rectangle, so sizes are checked before it runs.
"""

import io
import posixpath
import re
from xml.etree import ElementTree

from ..grid import Grid, Spot, column_number
from ..source import Source
from .archives import walk_xml
from .formulas import settle_formulas
from .sheets import PARTLY_STRUCK, PLAIN, Formula, Look, Sheet, look_of, typed_cell

_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
_CLAIM = re.compile(rb"""uniqueCount=["'](\d+)|<(?:\w+:)?row\s[^>]*?\br=["'](\d+)""")
# Apart, since a search for one literal start is many times as fast as one for several.
_WORTH_A_WALK = [
    re.compile(pattern)
    for pattern in (
        *(rb"""hidden=["'][1t]""", rb"<f[ >/]", rb":f[ >/]", rb"""t=["']e["']""", rb"strike"),
        *(size + rb"""=["']0(?:\.0*)?["']""" for size in (b"ht", b"width")),
    )
]
_REFERENCE = re.compile(r"([A-Za-z]{1,3})(\d+)")
_BUILT_IN_PERCENT = {"9": "0%", "10": "0.00%"}
_YES = ("1", "true")


def xlsx_grids(source: Source, parts: dict[str, bytes]) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _check_extent(source, parts)
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    package = _Package(parts)
    sheets = []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        values = book.get_sheet_by_name(about.name)
        sheet = Sheet(
            Grid([], about.name, unit="row", hidden=about.visible != SheetVisibleEnum.Visible),
            [list(map(typed_cell, row)) for row in values.to_python(skip_empty_area=False)],
            merges=[
                ((top + 1, left), (bottom + 1, right))
                for (top, left), (bottom, right) in values.merged_cell_ranges or ()
            ],
        )
        document = package.document(about.name)
        sheet.grid.comments = package.comments(about.name)
        is_styled = package.looks or package.struck_strings
        if is_styled or any(pattern.search(document) for pattern in _WORTH_A_WALK):
            _Walk(sheet, package).run(document)
        if package.strikes_by_rule and b"conditionalFormatting" in document:
            source.note(
                f"sheet {about.name!r} may strike out cells by a rule, which is not applied"
            )
        sheets.append(sheet)
    settle_formulas(source, sheets, package.wants_calculating)
    return [sheet.finish() for sheet in sheets]


def _check_extent(source: Source, parts: dict[str, bytes]) -> None:
    cells = 0
    for content in parts.values():
        references = _CELL.findall(content)
        if references:
            letters = {each for each, _ in references}
            columns = max(column_number(each[:8].decode()) for each in letters) + 1
            rows = max(int(digits[:12]) for digits in {digits for _, digits in references})
        else:
            # Cells without references, and the count of shared strings, are still bounded by these.
            claims = (int((strings or row)[:12]) for strings, row in _CLAIM.findall(content))
            rows, columns = 1, max(claims, default=0)
        cells += rows * columns
        source.check_size(rows, cells)


def _is_struck(font: ElementTree.Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in _YES


class _Package:
    """What the sheets of a workbook share."""

    def __init__(self, parts: dict[str, bytes]) -> None:
        self._parts = {name.lower(): content for name, content in parts.items()}
        path = next(name for name in self._parts if name.endswith("workbook.xml"))
        folder, book, targets = posixpath.dirname(path), self._tree(path), self._links(path)
        self.paths = {
            sheet.get("name"): targets.get(link, "")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.attrib.items()
            if key.endswith("}id")
        }
        self.wants_calculating = any(
            each.get("fullCalcOnLoad") in _YES for each in book.iterfind("{*}calcPr")
        )
        styles = self._tree(posixpath.join(folder, "styles.xml"))
        self.looks = self._looks(styles)
        self.strikes_by_rule = any(map(_is_struck, styles.iterfind("{*}dxfs/{*}dxf/{*}font")))
        self.struck_strings = self._struck_strings(posixpath.join(folder, "sharedstrings.xml"))

    def document(self, sheet: str) -> bytes:
        return self._parts.get(self.paths[sheet], b"")

    def comments(self, sheet: str) -> dict[int, dict[int, str]]:
        comments: dict[int, dict[int, str]] = {}
        for part in {each for each in self._links(self.paths[sheet]).values() if "comment" in each}:
            for comment in (
                self._tree(part).iterfind(".//{*}comment") if part.endswith(".xml") else ()
            ):
                if found := _REFERENCE.fullmatch(comment.get("ref", "")):
                    text = "".join(comment.itertext())
                    comments.setdefault(int(found[2]), {})[column_number(found[1])] = text
        return comments

    def _links(self, part: str) -> dict[str | None, str]:
        folder, name = posixpath.split(part)
        links = self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
        paths = {link.get("Id"): posixpath.join(folder, link.get("Target", "")) for link in links}
        return {key: posixpath.normpath(path).lstrip("/").lower() for key, path in paths.items()}

    def _tree(self, name: str) -> ElementTree.Element:
        content = self._parts.get(name, b"<missing/>")
        walk_xml(content, lambda *_: None)
        return ElementTree.fromstring(content)

    def _looks(self, styles: ElementTree.Element) -> dict[str, Look]:
        """By style number, for the styles that are not plain."""
        codes = _BUILT_IN_PERCENT | {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        fonts = {str(at): font for at, font in enumerate(styles.iterfind("{*}fonts/{*}font"))}
        looks = (
            look_of(
                codes.get(xf.get("numFmtId", ""), ""), _is_struck(fonts.get(xf.get("fontId", "")))
            )
            for xf in styles.iterfind("{*}cellXfs/{*}xf")
        )
        return {str(at): look for at, look in enumerate(looks) if look is not PLAIN}

    def _struck_strings(self, name: str) -> dict[str, bool]:
        """By number, the shared strings with struck-out text, and whether that is all of it."""
        struck = {}
        for at, string in enumerate(
            self._tree(name) if b"strike" in self._parts.get(name, b"") else ()
        ):
            runs = [
                _is_struck(run.find("{*}rPr"))
                for run in string.iterfind("{*}r")
                if run.findtext("{*}t", "").strip()
            ]
            if any(runs):
                struck[str(at)] = all(runs)
        return struck


class _Walk:
    """Adds hidden rows and columns, styles, formulas and errors to a sheet's values."""

    def __init__(self, sheet: Sheet, package: _Package) -> None:
        self.sheet, self.package = sheet, package
        self.spot: Spot = (0, -1)
        self.cell: dict[str, str] = {}
        self.texts: dict[str, str] = {}
        self.inside: str | None = None
        self.runs: list[bool] = []

    def run(self, document: bytes) -> None:
        walk_xml(document, self._start, self._end, self._text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            found = _REFERENCE.fullmatch(attributes.get("r", ""))
            line, column = self.spot
            self.spot = (int(found[2]), column_number(found[1])) if found else (line, column + 1)
            self.cell, self.texts, self.runs = attributes, {}, []
        elif tag in ("v", "f"):
            self.inside, self.texts[tag] = tag, ""
        elif tag == "row":
            self.spot = (int(attributes.get("r", self.spot[0] + 1)), -1)
            if _is_hidden(attributes, "ht"):
                self.sheet.grid.hidden_lines.add(self.spot[0])
        elif tag == "col" and _is_hidden(attributes, "width"):
            columns = range(max(0, int(attributes["min"]) - 1), int(attributes["max"]))
            self.sheet.grid.hidden_columns.update(columns[: 1 << 14])
        elif tag == "r":
            self.runs.append(False)
        elif tag == "strike" and self.runs:
            self.runs[-1] = attributes.get("val", "1") in _YES

    def _text(self, text: str) -> None:
        if self.inside:
            self.texts[self.inside] += text

    def _end(self, tag: str) -> None:
        self.inside = None
        if tag.rpartition(":")[2] != "c":
            return
        sheet, spot, kind, value = self.sheet, self.spot, self.cell.get("t"), self.texts.get("v")
        if look := self.package.looks.get(self.cell.get("s", "0")):
            sheet.looks[spot] = look
        if kind == "e" and value:
            # Calamine shows an error as empty, which would pass for no bid.
            sheet[spot] = value
        elif "f" in self.texts:
            stored = bool(value) or (value is not None and kind == "str")
            sheet.formulas[spot] = Formula(self.texts["f"], stored)
        wholly = all(self.runs) if any(self.runs) else None
        if kind == "s":
            wholly = self.package.struck_strings.get(value or "")
        if wholly:
            sheet.grid.struck.add(spot)
        elif wholly is not None:
            sheet[spot] = PARTLY_STRUCK
            sheet.looks.pop(spot, None)


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in _YES or float(attributes.get(size, 1)) == 0
