"""Which rows are the sum of bids above or below them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from ..cells.amounts import WIDE, rough_value
from ..cells.text import plain
from ..cells.words import ALSO_A_NAME, SIZE
from ..lots.wording import is_several
from ..table import Row, Table
from .marks import is_hidden


@dataclass(frozen=True)
class Label:
    """Why a row may be a total."""

    # The column that says so: "bidder", "items" or "beside". Or "none", for a row with no lots,
    # and "last", for a last row of unknown words.
    role: str
    text: str
    # Whether the text says nothing but that this is a total, or another figure.
    is_plain: bool = False
    is_statistic: bool = False


def matching_sums(table: Table, labels: dict[Row, Label]) -> dict[Row, int]:
    """For each labelled row that is a sum, of how many bids."""
    # A total may count hidden and skipped rows or not, and may multiply by a quantity.
    counted = [row for row in table.rows if not row.skipped]
    in_sight = [row for row in counted if row in labels or not (row.struck or is_hidden(row))]
    selections = [
        table.rows,
        *(some for some in (counted, in_sight) if len(some) < len(table.rows)),
    ]
    columns = [*table.others, *filter(None, [table.roles.get("multiplier")])]
    sizes = [None, *[at for at in columns if SIZE.search(plain(table.headers[at]))][:2]]
    sums: dict[Row, int] = {}
    for mark, size, rows, downwards in product(".,", sizes, selections, (True, False)):
        for row, count in _sums(rows, labels, mark, size, downwards):
            sums[row] = max(count, sums.get(row, 0))
        if all(
            row in sums or not label.is_plain or label.is_statistic for row, label in labels.items()
        ):
            break
    return sums


def _owners(rows: Sequence[Row], labels: dict[Row, Label]) -> list[tuple[Row, str, str]]:
    """Each row with the bidder and the lots of its block."""
    owned, bidder, lots = [], "", ""
    for row in rows:
        said_in = label.role if (label := labels.get(row)) and label.is_plain else None
        bidder = bidder if said_in not in (None, "items") else row.shown("bidder") or bidder
        lots = lots if said_in == "items" else row.shown("items") or lots
        owned.append((row, bidder, lots))
    return owned


def _sums(
    rows: Sequence[Row], labels: dict[Row, Label], mark: str, size: int | None, downwards: bool
) -> Iterator[tuple[Row, int]]:
    running: dict[object, tuple[Decimal, int]] = {}
    for row, bidder, lots in _owners(rows, labels)[:: 1 if downwards else -1]:
        value, label = rough_value(row.cell("amount"), mark), labels.get(row)
        keys = ["all", "run", ("bidder", bidder), ("lots", lots), "singles", ("singles", bidder)]
        if label and (downwards or label.is_plain):
            own = (
                [keys[0], keys[2], keys[5]]
                if label.role == "items" and not label.is_plain
                else keys
            )
            found = (
                running.get(key, (None, 0)) for key in (keys[:1] if label.role == "last" else own)
            )
            if count := max((count for total, count in found if total == value), default=0):
                yield row, count
            is_a_bid = label.is_statistic and ALSO_A_NAME.fullmatch(plain(label.text)) and not count
            if (label.is_plain and not is_a_bid) or (count and not row.shown("items")):
                running.pop("run", None)
                continue
        if value and size is not None:
            value = WIDE.multiply(value, rough_value(row.cells[size], mark) or 1)
        for key in (keys[:4] if is_several(lots) else keys) if value else ():
            total, count = running.get(key, (Decimal(0), 0))
            running[key] = (WIDE.add(total, value or 0), count + 1)
