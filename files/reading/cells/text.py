"""A cell as the text that a person sees in it."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from ...writing.exports import FORMULA_STARTS
from ..grid import Cell, Percent, Unreadable, Worked

# What exports write where nothing was entered.
BLANKS = frozenset(["", "-", "\u2013", "\u2014", "n/a", "na", "nan", "null", "none", "\\n", "<na>"])

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
# Spreadsheets translate these: #VALUE! is also #WERT! and #¡VALOR!, and #N/A is #NV or #N/D.
_FORMULA_ERROR = re.compile(r"#([¡¿]?[^\W\da-z][^\sa-z]*[!?]|N/[ABD]|NV)|Err:\d{3}")


def word_list(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def words_of(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


def clean(text: str) -> str:
    """Text as it looks: no padding, no invisible marks, and one spelling for each accent."""
    is_tidy = text.isascii() and text.isprintable() and "  " not in text
    return text if is_tidy and text[:1] not in " ='" and text[-1:] != " " else _cleaned(text)


@lru_cache(maxsize=1 << 16)
def _cleaned(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    text = " ".join(text.split())
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    # Spreadsheets, and our own exports, guard text that looks like a formula with an apostrophe.
    return (
        text[1:] if text[:1] == "'" and text[1:2] and text[1:].startswith(FORMULA_STARTS) else text
    )


def shown(cell: Cell) -> str:
    if isinstance(cell, str):
        return clean(cell if type(cell) is str else str(cell))
    if isinstance(cell, Percent):
        return f"{shown(cell.scaleb(2))}%"
    if isinstance(cell, Worked):
        return f"={cell.formula}"
    if isinstance(cell, Decimal):
        return (
            f"{cell.normalize():f}" if cell.is_finite() and abs(cell.adjusted()) < 30 else str(cell)
        )
    return "+".join(cell) if isinstance(cell, list) else "?"


def defect(cell: Cell) -> Unreadable | None:
    """Why a cell has no value, if it has none."""
    if isinstance(cell, str):
        text = cell.strip()
        is_error = text[:1] in "#E" and _FORMULA_ERROR.fullmatch(text)
        return Unreadable(f"is the formula error {text}") if is_error else None
    return cell if isinstance(cell, Unreadable) else None


@lru_cache(maxsize=1 << 12)
def plain(header: str) -> str:
    """`Bid_Amount (EUR)` and `bidAmount` both give `bid amount`."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])",
        " ",
        re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", header[:200].replace("#", " number ")),
    )
    words = re.sub(r"[\W_]+", " ", spaced).casefold().strip()
    return re.sub(r"( in)? (usd|eur|gbp|chf|aud|cad|nzd|jpy|inr|sek|nok|dkk|pln|zar)$", "", words)


@lru_cache(maxsize=1 << 16)
def folded(name: str) -> str:
    """The same for "Lot 01", "lot1" and "LOT 1.0"."""
    plain_text = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"(?<![\d.])0+(?=\d)|(?<=\d)\.0$| ", "", plain_text)
