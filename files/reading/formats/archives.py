"""The parts of a zipped workbook, within limits, and a walk through their XML."""

import io
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from ..source import Source

MAX_UNPACKED = 1 << 30
# Real sheets pack at about ten to one.
_MAX_RATIO = 200


def unpack(source: Source) -> dict[str, bytes]:
    limit = min(MAX_UNPACKED, (10 << 20) + _MAX_RATIO * len(source.data), 50 * source.max_cells)
    parts = {}
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limit:
            raise source.error(
                f"it unpacks to more than the limit of {limit >> 20} MB for its size"
            )
        for entry in archive.infolist():
            # Reading stops at the declared size, so a false one fails its checksum.
            with archive.open(entry) as member:
                parts[entry.filename.replace("\\", "/")] = member.read(entry.file_size + 1)
    return parts


def walk_xml(
    document: bytes,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse_entities(*_: object) -> None:
        raise ValueError("it declares XML entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse_entities
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    parser.Parse(document, True)
