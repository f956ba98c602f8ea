"""The test problem of Park and Rothkopf (2001): 153 licences and three bidders (their Figure 4)."""

from .grid import GridSynergy
from .places import name_at

ROWS, COLUMNS = 12, 15

_SYNERGY = {"A": 4, "B": 3, "C": 2}
# Each bidder owns nine licences: these rows crossed with these columns.
_OWNED = {
    "A": ((3, 7, 11), (1, 6, 11)),
    "B": ((2, 6, 10), (3, 8, 13)),
    "C": ((4, 8, 12), (5, 10, 15)),
}
# An x is another bidder's licence.
_RAW_VALUES = {
    "A": """
          7   5   4   4   5   7   5   4   4   5   7   5   4 3.4   3
         13   7   x   5   7  13   7   x   5   7  13   7   x   4 3.4
         21  13   7   7  13  21  13   7   7  13  21  13   7   5   4
         13   7   5   4   x  13   7   5   4   x  13   7   5   4   x
          7   5   4   4   5   7   5   4   4   5   7   5   4 3.4   3
         13   7   x   5   7  13   7   x   5   7  13   7   x   4 3.4
         21  13   7   7  13  21  13   7   7  13  21  13   7   5   4
         13   7   5   5   x  13   7   5   5   x  13   7   5   4   x
          7   5   4   4   5   7   5   4   4   5   7   5   4 3.4   3
         13   7   x   5   7  13   7   x   5   7  13   7   x   4 3.4
         21  13   7   7  13  21  13   7   7  13  21  13   7   5   4
         13   7   5   5   x  13   7   5   5   x  13   7   5   4   x
    """,
    "B": """
          6   8  14   8   6   6   8  14   8   6   6   8  14   8   6
          8  14  22  14   8   8  14  22  14   8   8  14  22  14   8
          x   8  14   8   6   x   8  14   8   6   x   8  14   8   6
          5   6   8   6   x   5   6   8   6   x   5   6   8   6   x
          6   8  14   8   6   6   8  14   8   6   6   8  14   8   6
          8  14  22  14   8   8  14  22  14   8   8  14  22  14   8
          x   8  14   8   6   x   8  14   8   6   x   8  14   8   6
          5   6   8   6   x   5   6   8   6   x   5   6   8   6   x
          6   8  14   8   6   6   8  14   8   6   6   8  14   8   6
          8  14  22  14   8   8  14  22  14   8   8  14  22  14   8
          x   8  14   8   6   x   8  14   8   6   x   8  14   8   6
          5   6   8   6   x   5   6   8   6   x   5   6   8   6   x
    """,
    "C": """
        5.7   6 6.4   7   8   7 6.4 6.4   7   8   7 6.4 6.4   7   8
          6 6.4   x   8  10   8   7   x   8  10   8   7   x   8  10
          x   7   8  10  16   x   8   8  10  16   x   8   8  10  16
          7   8  10  16  24  16  10  10  16  24  16  10  10  16  24
        6.4   7   8  10  16  10   8 6.4  10  16  10   8 6.4  10  16
          6 6.4   x   8  10   8   7   x   8  10   8   7   x   8  10
          x   7   8  10  16   x   8   8  10  16   x   8   8  10  16
          7   8  10  16  24  16  10  10  16  24  16  10  10  16  24
        6.4   7   8  10  16  10   8 6.4  10  16  10   8 6.4  10  16
          6 6.4   x   8  10   8   7   x   8  10   8   7   x   8  10
          x   7   8  10  16   x   8   8  10  16   x   8   8  10  16
          7   8  10  16  24  16  10  10  16  24  16  10  10  16  24
    """,
}


def paper_valuations() -> dict[str, GridSynergy]:
    valuations = {}
    for bidder, table in _RAW_VALUES.items():
        values = {
            name_at(row, column): round(10 * float(cell))
            for row, line in enumerate(table.strip().splitlines(), 1)
            for column, cell in enumerate(line.split(), 1)
            if cell != "x"
        }
        rows, columns = _OWNED[bidder]
        owned = {name_at(r, c): values.pop(name_at(r, c)) for r in rows for c in columns}
        valuations[bidder] = GridSynergy(values, _SYNERGY[bidder], owned)
    return valuations
