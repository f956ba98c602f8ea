"""Damaged files end in a result or in a clear input error, and never in anything else."""

import io
import random
import zipfile
from functools import partial

import pytest

from bidladder.files.reading.bids import parse_bids, parse_values
from bidladder.files.reading.listings import parse_bidders, parse_items
from bidladder.files.reading.options import ReadOptions
from bidladder.files.reading.source import Source
from bidladder.rules import InputError, Item

PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"#%'()+,-.019;=E[]{|}\x80\xff"),
    *(
        b"1e999",
        b"NaN",
        b"null",
        b"true",
        b"[[",
        b"\\ud800",
        b"9" * 40,
        b"bidder",
        b"items",
        b"goods 3\n",
    ),
    *("€²٣ß\u200b\ufeff".encode()[at : at + 3] for at in (0, 3, 5, 7, 9, 12)),
]
TEXTS = [
    b"goods 3\nbids 2\ndummy 1\n0 5.5 0 1 3 #\n1 4 2 3 #\n",
    b"3 2\n1.5 1 3\n7 2\n",
    b"Sale\nLot,Qty,Ash,Elm,Best\n1,1,5,-,5\n2,1,6,7,7\nAll,,10% off,,\nTotal,,11,7,\n",
    b"Bid no,Bidder,Lot,Bid,Status,Total\n1,Ash,1,5,ok,5\n2,,1-2,9,ok,9\n2,,3,,,\nSum,,,14,,\n",
    b"<h2>Ash</h2><table><tr><td>Bidder<td>Lot<td>Bid<tr><td rowspan=2>x<td>1<td>5<tr><td>2<td>6",
    b"| Bidder | Lot | Bid |\n|---|---|---|\n| Ash | 1 or 2 | 5 |\n| Elm | Lot 2 | 1.2k |\n",
    b"Bidder;Bid;A;B\nx;1.250,00;x;\ny;3;1;1\n",
]
OPTIONS = [
    {},
    {},
    {},
    {"decimal": "comma"},
    {"separator": "space"},
    {"case": "fold"},
    {"round_to": 1},
    {"layout": "bidders-across"},
    {"formulas": "calculate"},
]
FILES = [
    "harbour-bids.csv",
    "harbour-items.csv",
    "harbour-bids.json",
    "harbour-bids.xlsx",
    "../tests/files/reading/saved/harbour-bids.ods",
    "../tests/files/reading/office/plain-lo.xls",
    "../tests/files/reading/office/formula-xlsxwriter.xlsx",
]


def bids_in(source, items=None):
    return parse_bids([source], items)


def damage(data, rng):
    for _ in range(rng.randint(1, 5)):
        at = rng.randrange(len(data) + 1)
        borrowed = data[rng.randrange(len(data) + 1) :][:20]
        data = (
            data[:at]
            + rng.choice([b"", borrowed, *rng.sample(PIECES, 3)])
            + data[at + rng.choice([0, 0, 1, 9]) :]
        )
    return data


def damage_inside(data, rng):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            holds_cells = name.endswith(("content.xml", "sheet1.xml", "sharedStrings.xml"))
            new.writestr(
                name,
                damage(old.read(name), rng)
                if holds_cells and rng.random() < 0.6
                else old.read(name),
            )
    return file.getvalue()


@pytest.mark.parametrize("sample", [*TEXTS, *FILES], ids=range(len(TEXTS) + len(FILES)))
def test_damaged_file(root, sample):
    original = sample if isinstance(sample, bytes) else (root / "examples" / sample).read_bytes()
    with_items = partial(bids_in, items=[Item("A"), Item("Berth 1")])
    outcomes, zipped = set(), original.startswith(b"PK")
    for seed in range(200 if zipped else 600):
        rng = random.Random(seed)
        data = damage_inside(original, rng) if zipped and seed % 4 else damage(original, rng)
        for parse in (
            bids_in,
            parse_items,
            rng.choice([parse_values, parse_bidders, with_items]),
        ):
            try:
                parse(Source("the file", data, ReadOptions(**rng.choice(OPTIONS))))
                outcomes.add("read")
            except InputError as error:
                assert all(problem.startswith("the file") for problem in error.problems), seed
                outcomes.add("refused")
    assert outcomes == {"read", "refused"}
