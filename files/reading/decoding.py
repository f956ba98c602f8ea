"""From bytes to text."""

import codecs
import re

from .source import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    *(f"cp{number}" for number in range(1250, 1259)),
    "cp874",
    "cp932",
    "gbk",
    "cp949",
    "cp950",
]


def decode(source: Source) -> str:
    """The text, with every line end as a newline."""
    encoding = source.options.encoding or _detect(source)
    try:
        text = source.data.decode(encoding)
    except (LookupError, ValueError) as error:
        if isinstance(error, UnicodeDecodeError):
            line = source.data.count(b"\n", 0, error.start) + 1
            raise source.error(f"line {line} is not {encoding} text; name its --encoding") from None
        raise source.error(f"there is no text encoding named {encoding!r}") from None
    if "\0" in text:
        raise source.error("this is not a text file or a workbook; save it as CSV or xlsx")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"\r*\n|\r", "\n", text.rstrip("\r")) if "\r" in text else text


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
        encoding = _code_page(data)
        source.note(f"not UTF-8, so read as {encoding}; if names look wrong, name its --encoding")
        return encoding
    return "utf-8"


def _code_page(data: bytes) -> str:
    # Western text has its accents one or two at a time, and detectors often miss it in short files.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b" ".join(re.findall(rb"[^,;\t\n]{0,40}[\x80-\xff][^,;\t\n]*", data[:200_000]))
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
