"""Files as people save them: each gives the right bids, or a message that settles the doubt."""

import datetime
import io
import zipfile
from decimal import Decimal

import openpyxl
import pytest

from bidladder.files import InputWarning, ReadOptions, read_bids, read_items
from bidladder.files.reading.bids import parse_bids
from bidladder.files.reading.listings import parse_bidders, parse_items
from bidladder.files.reading.source import Source
from bidladder.rules import Bid, InputError, Item
from support.brute import bid

HEAD = "bidder,items,amount\n"
PLAIN = HEAD + "Zoë,A+B,1250.5\ny,A,3\n"
BIDS = [bid("Zoë", "AB", "1250.5", 1), bid("y", "A", 3)]


def parse(data, items=None, **options):
    data = data.encode() if isinstance(data, str) else data
    return parse_bids([Source("f", data, ReadOptions(**options))], items)


def problems(data, items=None, **options):
    with pytest.raises(InputError) as refusal:
        parse(data, items, **options)
    return refusal.value.problems


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "name",
    [
        "examples/harbour-bids.xlsx",
        "examples/harbour-bids.json",
        "tests/files/reading/saved/harbour-bids.ods",
    ],
)
def test_every_format_gives_the_same_bids(root, name):
    assert read_bids(root / name) == read_bids(root / "examples/harbour-bids.csv")


@pytest.mark.parametrize(
    "data",
    [
        *(
            PLAIN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n,,\n")),
        *(PLAIN.replace("A+B", joined) for joined in ("B|A", "A;B", '"A, B"', "A + B", '"[A, B]"')),
        PLAIN.replace(",", "\t"),
        PLAIN.replace("ë", "e\u0308"),
        'Harbour sale, June\n\n PRICE (EUR) ,Bundle,Bidder_Name\n"$1,250.50",A+B , Zoë\n$3,A,y',
        "sep=;\nbidder;lots;bid;rank\nZoë;A,B;1.250,50 €;1\ny;A;3;\n",
        "bidder;items;amount\nZoë;A+B;1 250,5\ny;A;3,00\n",
        '"","bidder","items","amount","priority","group"\n"1","Zoë","A+B",1.2505e3,1.0,NA\n"2","y","A",3,NA,NA',
        "Bidder,Bid,A,B,C,notes\nZoë,1250.5,x,1,0,urgent\ny,3.0000000000000004,X,,,\n",
        '{"bidder":"Zoë","items":"A+B","amount":1250.5}\n{"bidder":"y","items":["A"],"amount":"3"}',
        workbook(
            Notes=[["hello"]],
            Bids=[["Sale"], [], ["Bidder", "Items", "Bid"], ["Zoë", "A+B", 1250.5], ["y", "A", 3]],
        ),
    ],
    ids=lambda data: repr(data)[:50] if data[:2] != b"PK" else "xlsx",
)
def test_ordinary_file_is_read_right(data):
    assert parse(data) == BIDS


def test_cyrillic_code_page_is_detected_and_noted(tmp_path):
    (tmp_path / "b.csv").write_bytes((HEAD + "Северная компания,Участок+Причал,5").encode("cp1251"))
    with pytest.warns(InputWarning, match="cp1251"):
        assert read_bids(tmp_path / "b.csv")[0].bidder == "Северная компания"


@pytest.mark.parametrize(
    ("text", "cause", "option", "settled"),
    [
        (HEAD + 'x,A,"1,250"', "may be 1250 or 1.250", {"decimal": "point"}, [bid("x", "A", 1250)]),
        (
            "bidder;items;amount\nx;A;1.250",
            "--decimal",
            {"decimal": "comma"},
            [bid("x", "A", 1250)],
        ),
        (HEAD + "x,A B,5", "may separate items", {"separator": "space"}, [bid("x", "AB", 5, 1)]),
        (
            HEAD + "x,A,5\ny,a,6",
            "only by case",
            {"case": "fold"},
            [bid("x", "A", 5), bid("y", "A", 6)],
        ),
        (HEAD + "x,A,5\nX,B,6", "--case", {"case": "keep"}, [bid("x", "A", 5), bid("X", "B", 6)]),
        (
            HEAD + 'x,"Rome, GA+B",5',
            "--separator",
            {"separator": "+"},
            [bid("x", ["Rome, GA", "B"], 5, 1)],
        ),
        (
            "bidder,items,bid,price\nx,A,1,9",
            "--column",
            {"columns": {"amount": "price"}},
            [bid("x", "A", 9)],
        ),
        (
            "bidder,items,amount,grupo\nx,A,1,g",
            "--column",
            {"columns": {"group": "grupo"}},
            [bid("x", "A", 1, None, "g")],
        ),
        (HEAD + "x,A,33.333333333333336", "--round-to", {"round_to": 2}, [bid("x", "A", "33.33")]),
        (
            workbook(
                a=[["bidder", "items", "amount"], ["x", "A", 2]],
                b=[["bidder", "items", "amount"], ["x", "A", 1]],
            ),
            "--sheet",
            {"sheet": "b"},
            [bid("x", "A", 1)],
        ),
    ],
    ids=range(10),
)
def test_doubt_is_named_with_the_option_that_settles_it(text, cause, option, settled):
    assert cause in problems(text)[0]
    assert parse(text, **option) == settled


def test_other_amounts_settle_the_decimal_mark():
    assert parse("bidder;items;amount\nx;A;1.250\ny;B;2,50")[0].amount == 1250
    assert parse("bidder;items;amount\nx;A;1.250\ny;B;2.50")[0].amount == Decimal("1.25")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "bidder,items,amount,priority,group\nx,A+B,1,250,1,\ny,A,3,,",
            "line 2: the row has 6 cells",
        ),
        (HEAD + 'x,A,2.5\ny,A,"2,5"', "line 3: this amount and the one in line 2 use different"),
        (HEAD + "x,A,$5\ny,A,€5", "use one currency"),
        (HEAD + "x,A,1.23457E+11", "cut '1.23457E+11' short"),
        (HEAD + "x,A,5\ny,,6", "line 3: the package is empty"),
        (HEAD + 'x,"A,5\ny,A,6', "line 2 has a stray or unclosed quote"),
        (HEAD + "x,#REF!,5", "formula error"),
        (HEAD + "x,Ay+Be,5\ny,Ay Be,6", "may be several lots"),
        ("bidder,bid,A,B\nx,5,2,1", "'2' under the item 'A' is not a tick"),
        ("who,what\nx,A", "no header names the column bidder or amount"),
        ('[{"bidder": "x", "items": "A", "amount": 1, "amount": 2}]', "key twice"),
        (
            workbook(a=[["bidder", "items", "amount"], ["x", datetime.date(2030, 1, 2), 1]]),
            "row 2: '2030-01-02' is a date",
        ),
        (PLAIN.encode() + "é,Ä,1\n".encode() + b"\xff", "line 5 is not utf-8"),
        *(
            (
                workbook(a=[["bidder", "items", "amount", "group"], ["x", "A", 1, cell]]),
                cause,
            )
            for cell, cause in (("#REF!", "formula error"), ("=A2", "never calculated"))
        ),
        (HEAD + "x,Ay & Be,10\ny,Ay,6", "may be several lots"),
        (HEAD + "x,Lot 01,10\ny,lot1,6", "only by case or spelling"),
        ("Bid #,Bidder,Lots,Consideration\n1,x,A,100", "no header names the column amount"),
        ("bidder,items,amount,priority\nx,A+B,1,250\ny,A,900", "'1,250' may be one amount"),
        ("bidder,item,item 2,amount\nx,A,B,5", "seems to hold more items"),
        ("bidder,items,amount,my ranking\nx,A+B,5,2", "meant to be 'priority'"),
        (HEAD + "x,A,6 PCS", "not a number"),
    ],
    ids=range(22),
)
def test_fault_is_named_with_its_place(text, cause):
    assert cause in problems(text)[0]


@pytest.mark.parametrize(
    "error", ["#N/A", "#DIV/0!", "#NAME?", "#CALC!", "#NV", "#WERT!", "#¡VALOR!", "#ЗНАЧ!"]
)
def test_formula_error_in_any_language_is_reported_once(error):
    assert list(problems(f"bidder,items,amount,group\nx,A,5,{error}\ny,A,{error},")) == [
        f"f, line 2: the group is the formula error {error}",
        f"f, line 3: the amount is the formula error {error}",
    ]


def test_markdown_fence_is_no_row():
    assert parse(f"```csv\n{HEAD}x,A,5\n```\n") == [bid("x", "A", 5)]


def test_name_may_start_with_a_hash():
    assert parse(HEAD + "#1!,A,5\n#Win!,B,5") == [bid("#1!", "A", 5), bid("#Win!", "B", 5)]


def test_json_file_with_a_preamble_is_not_blamed_for_its_quotes():
    with pytest.raises(InputError, match="line 1 is not valid JSON"):
        parse_bids([Source("b.json", b'// bids\n[{"bidder": "x", "items": "A"}]')])


def test_all_bad_rows_come_at_once_with_the_nearest_name():
    items = [Item("Berth 1"), Item("Kiosk", reserve=Decimal(5))]
    found = problems(HEAD + "x,Kiosk,4\n\nx,Breth 1,9\nx,Kiosk,ten\nx,Kiosk,6", items)
    assert [problem.split(":")[0] for problem in found] == ["f, line 2", "f, line 4", "f, line 5"]
    assert "did you mean 'Berth 1'" in found[1]


def test_item_table_settles_names_that_hold_separators():
    items = [Item("Rome, GA"), Item("C++")]
    bids = parse(HEAD + 'x,"Rome, GA",5\nx,C++,5\nx,"Rome, GA|C++",9', items)
    assert [each.items for each in bids] == [("Rome, GA",), ("C++",), ("C++", "Rome, GA")]


def test_merged_name_belongs_to_each_of_its_rows():
    book = openpyxl.load_workbook(
        io.BytesIO(workbook(a=[["bidder", "items", "amount"], ["x", "A", 1], [None, "B", 2]]))
    )
    book["a"].merge_cells("A2:A3")
    book.save(file := io.BytesIO())
    assert parse(file.getvalue()) == [bid("x", "A", 1), bid("x", "B", 2)]


def test_cats_with_two_dummies_a_zero_and_carriage_returns():
    source = Source(
        "f",
        b"% c\rBIDS 9\rdummy 2\rgoods 3\r0 5 1 0 3 #\r1 6.5 2 4 3 #\r2 0 1 #\r"
        b"3 1e1 0 2 4 #\r4 2 2 #",
    )
    assert parse_bids([source]) == [
        Bid("0", ("0", "1"), 5, 1, "dummy 3"),
        Bid("0", ("2",), "6.5", None, "dummy 3", ("dummy 4",)),
        Bid("0", ("0", "2"), 10, 2, "dummy 4"),
        Bid("4", ("2",), 2),
    ]
    zeros, count = source.findings.warnings()
    assert "lines [7]" in zeros and "declares 9 bids" in count


def test_lau_and_goh():
    assert parse("3 2\n1.250 1 3\n7 2\n") == [bid("1", "13", "1.25", 1), bid("2", "2", 7)]
    assert "line 2: '4' is not a good from 1 to 3" in problems("3 1\n5 4\n")[0]


def test_items_and_bidders_may_be_plain_lists(root):
    assert [item.id for item in parse_items(Source("f", b"North\nLot\nSouth"))] == [
        "North",
        "Lot",
        "South",
    ]
    assert parse_bidders(Source("f", b"Name;Eligibility\nAnn;1.000.000"))[0].eligibility == 10**6
    assert read_items(root / "examples/harbour-items.csv")[2] == Item(
        "Berth 3", "Deep-water berth", 45000, 4, 1, 3
    )


def test_workbook_that_unpacks_to_something_huge_is_refused():
    file = io.BytesIO(workbook(a=[["bidder"]]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet9.xml", b" " * (40 << 20))
    assert "unpacks to more than the limit" in problems(file.getvalue())[0]


def test_stray_cell_in_the_far_corner_is_refused_before_it_fills_memory():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "bidder", 1
    book.save(file := io.BytesIO())
    assert "stray value far from the table" in problems(file.getvalue())[0]


def test_ods_that_repeats_a_row_endlessly_is_refused(root):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(root / "tests/files/reading/saved/harbour-bids.ods") as old,
        zipfile.ZipFile(file, "w") as new,
    ):
        for name in old.namelist():
            repeated = b'<table:table-row table:number-rows-repeated="900000000" '
            new.writestr(name, old.read(name).replace(b"<table:table-row ", repeated, 1))
    assert "limit of 2,000,000 rows" in problems(file.getvalue())[0]


def test_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(300 << 20)
    with pytest.raises(InputError, match="limit of 256 MB"):
        read_bids(tmp_path / "big.csv")


def test_row_of_totals_is_not_taken_for_an_item():
    with pytest.raises(InputError, match="line 3: this looks like a row of totals"):
        parse_items(Source("f", b"item,reserve\nA,5\nTotal,6"))


def test_merged_amount_is_not_read_as_two_bids():
    rows = [["bidder", "items", "amount"], ["x", "A", 10], ["x", "B"]]
    book = openpyxl.load_workbook(io.BytesIO(workbook(a=rows)))
    book["a"].merge_cells("C2:C3")
    book.save(file := io.BytesIO())
    assert "row 2: x's lots A and B share one amount" in problems(file.getvalue())[0]


def test_tick_columns_are_told_from_bookkeeping():
    table = "bidder,SE,NO,amount,round,deposit paid\nx,1,1,10,1,yes\ny,1,,6,1,yes"
    assert [each.items for each in parse(table)] == [("NO", "SE"), ("SE",)]
