"""From bytes to text."""

import codecs
import re

from ..findings import choice
from ..source import Source
from .code_pages import code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_ENCODING = choice("use another encoding", "encoding", "", blank="name")


def decode(source: Source) -> str:
    """The text, with every line end as a newline."""
    encoding = source.options.encoding or _detect(source)
    try:
        text = source.data.decode(encoding)
    except (LookupError, ValueError) as error:
        if isinstance(error, UnicodeDecodeError):
            line = source.data.count(b"\n", 0, error.start) + 1
            raise source.error(f"line {line} is not {encoding} text", _OTHER_ENCODING) from None
        raise source.error(
            f"there is no text encoding named {encoding!r}", _OTHER_ENCODING
        ) from None
    if "\0" in text:
        raise source.error("this is not a text file or a workbook; save it as CSV or xlsx")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r\r\n" in text:
        text = re.sub(r"(?<!\r)\r++\n", "\n", text)
    return text.rstrip("\r").replace("\r\n", "\n").replace("\r", "\n")


def _detect(source: Source) -> str:
    data = source.data
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + 2:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        # Real UTF-8 with a damaged spot is not a code page: decoding it reports the line.
        lenient = data.decode(errors="replace")
        if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) > 2 * lenient.count("\ufffd"):
            return "utf-8"
        encoding = code_page(data)
        source.note(f"not UTF-8, so read as {encoding}; see that names look right", _OTHER_ENCODING)
        return encoding
    return "utf-8"
