"""Each layout gives the bids of the plain table, and what is skipped is named."""

import pytest

from bidladder.files.reading.bids import parse_bids
from bidladder.files.reading.listings import parse_items
from support.spreadsheets import Page, answer, bids, read, sources, stop, to_xlsx

SALE = "Ash 1 100; Ash 2 90; Birch 2 120; Birch 3 80; Cedar 1+2+3 330"
NAMED = "Ash Lot 1 100; Ash Lot 2 90; Birch Lot 2 120; Birch Lot 3 80; Cedar Lot 1+Lot 2+Lot 3 330"
ROWS = "Bidder,Lots,Amount\nAsh,1,100\nAsh,2,90\nBirch,2,120\nBirch,3,80\nCedar,1+2+3,330\n"
TAB = "Lot,Ash,Birch,Cedar\n1,100,,\n2,90,120,\n3,,80,\n1+2+3,,,330\n"


def lines(text):
    return text.replace(" / ", "\n")


@pytest.mark.parametrize(
    "text",
    [
        TAB,
        TAB.replace("Lot,", ","),
        TAB.replace("Lot,", "Lot/Bidder,"),
        TAB.replace(",", ";"),
        f"Harbour sale\nOpened:,1 June\n\n{TAB}Total,190,200,330\nRank,3,2,1\nPrices exclude tax.",
        "Lot,Description,Acres,Ash,Birch,Cedar,Highest bid,Winner,Reserve"
        " / 1,Mill,4,100,-,,100,Ash,50"
        " / 2,Pond,9,90,120,,120,Birch,50 / 3,Barn,2,N/A,80,,80,Birch,50 / All lots,,,,,330,330,,",
        "Lot,Ash,Birch,Cedar,Total / 1,100,,,100 / 2,90,120,,210 / 3,,80,,80 / 1-3,,,330,330",
        "Lot,Ash bid (EUR),Birch bid (EUR),Cedar bid (EUR) / 1,100,, / 2,90,120, / 3,,80,"
        " / All,,,330",
        f"{TAB}Base bid,190,200,330 / Sales tax,19,20,33 / Total,209,220,363",
        f"{TAB}Bid bond,Yes,Yes,Yes / Addenda,Yes,Yes,Yes / Delivery (days),30,45,20",
        "Lot,Upset price,Ash,Birch,Cedar / 1,95,$100,$ -,- / 2,70,$90,$120,"
        " / 3,70,,$80, / All,,,,$330",
        "Item,Qty,Ash unit price,Ash total,Birch unit price,Birch total,"
        "Cedar unit price,Cedar total"
        " / 1,2,50,100,,,, / 2,2,45,90,60,120,, / 3,2,,,40,80,, / 1+2+3,6,,,,,55,330",
        "Bid no,Bidder,Lot,Bid / 1,Ash,1,100 / 2,Ash,2,90 / 3,Birch,2,120 / 4,Birch,3,80"
        " / 5,Cedar,1+2,330 / 5,Cedar,3,330",
        "Bidder,Zone,Bid,1,2,3 / Ash,N,100,x,, / Ash,N,90,,x, / Birch,S,120,,x, / Birch,S,80,,,x"
        " / Cedar,N,330,x,x,x",
        f"{ROWS}Dune,1,No bid submitted / Total tendered,,720",
        ROWS.replace("Bidder,Lots,Amount", "Tenderer's name,Tract combination,Total bid amount"),
        "Bidder,1,2,3,Package (1+2+3) / Ash,100,90,, / Birch,,120,80, / Cedar,,,,330",
        "Bid,Bidder,Lot,Amount / 7,Ash,1,100 / 8,Ash,2,90 / 9,Birch,2,120 / 10,Birch,3,80"
        " / 11,Cedar,1,330 / 11,Cedar,2,330 / 11,Cedar,3,330",
        "Lot,Bidders,, / ,Ash,Birch,Cedar / 1,100,, / 2,90,120, / 3,,80, / 1+2+3,,,330",
        ",,Ash,,Birch,,Cedar, / Item,Qty,Unit price,Total,Unit price,Total,Unit price,Total"
        " / 1,2,50,100,,,, / 2,2,45,90,60,120,, / 3,2,,,40,80,, / 1+2+3,6,,,,,55,330",
        "Lot,Ash,,Birch,,Cedar, / ,Bid,Rank,Bid,Rank,Bid,Rank / 1,100,1,,,, / 2,90,2,120,1,,"
        " / 3,,,80,1,, / 1+2+3,,,,,330,1",
        "Bidder,1,2,3,1+2+3 / Ash,100,90,, / Birch,,120,80, / Cedar,,,,330",
        ",1,2,3,All / Ash,100,90,, / Birch,,120,80, / Cedar,,,,330 / Highest,100,120,80,330",
        "No,Tenderer,Contact,1,2,3,All lots,Total,Deposit / 1,Ash,Jo,100,90,,,190,10"
        " / 2,Birch,Al,,120,80,,200,10 / 3,Cedar,Di,,,,330,330,10 / ,Total,,100,210,80,330,720,30",
        "Bidder,Lots,Amount / Ash,, / ,1,100 / ,2,90 / Birch,, / ,2,120 / ,3,80 / Cedar,,"
        " / ,1+2+3,330",
        "Bidder,Lots,Amount / Ash,1,100 / ,2,90 / ,Total,190 / Birch,2,120 / ,3,80 / ,,200"
        " / Cedar,1-3,330",
        "Lot,Bidder,Amount / 1,Ash,100 / 2,Ash,90 / ,Birch,120 / 3,Birch,80 / 1+2+3,Cedar,330",
        "Lots,Amount / Ash, / 1,100 / 2,90 / Birch, / 2,120 / 3,80 / Cedar, / 1+2+3,330",
        "Bidder: Ash / Lot,Price / 1,100 / 2,90 /  / Bidder: Birch / Lot,Price / 2,120 / 3,80"
        " / Total,200 / Bidder:,Cedar / Lot,Price / All,330",
        'Bidder,Lots,Amount / Ash,1,100 / ",2,90 / Birch,",120 / ditto,3,80 / Cedar,1+2+3,330',
        "Bidder,Lots,Amount / Ash,1,100 / Ash,2,90 / Ash Total,,190 / Birch,2,120 / Birch,3,80"
        " / Birch Total,,200 / Cedar,1+2+3,330 / Cedar Total,,330 / Grand Total,,720",
        "Bidder,Lots,Amount / Total,All,720 / Ash,1,100 / Ash,2,90 / Birch,2,120 / Birch,3,80"
        " / Bidder,Lots,Amount / Cedar,1+2+3,330",
        "Bidder,Lots,Amount / Ash,1,100 / Total,1,100 / Ash,2,90 / Birch,2,120 / Total,2,210"
        " / Birch,3,80 / Total,3,80 / Cedar,1+2+3,330",
        f"{ROWS}Summe,5 Gebote,720\nAverage,,144\nNumber of bids,,5\nNote: prices exclude tax",
        f"{ROWS}Prepared by,,J. Smith\nOpened on,,1.6.2030\n* subject to contract,,",
        "Bidder,Lots,Amount / Singles / Ash,1,100 / Ash,2,90 / Birch,2,120 / Birch,3,80 / Packages"
        " / Bidder,Lots,Package price / Cedar,1+2+3,330",
        "Bid,Bidder,Lot,Price / 1,Ash,1,100 / 2,Ash,2,90 / 3,Birch,2,120 / 4,Birch,3,80"
        " / 5,Cedar,1,330 / ,,2, / ,,3,",
        "Bidder,Package,Lot,Price / Ash,P1,1,100 / Ash,P2,2,90 / Birch,P1,2,120 / Birch,P2,3,80"
        " / Cedar,P1,1, / Cedar,P1,2, / Cedar,P1,3,330",
        "Tender no,Bidder,Lot,Price / T7,Ash,1,100 / T7,Ash,2,90 / T7,Birch,2,120 / T7,Birch,3,80"
        " / T7,Cedar,1+2+3,330",
    ],
)
def test_layout(text):
    assert read(lines(text)) == bids(SALE)


@pytest.mark.parametrize(
    "text",
    [
        "Bidder,Ash,Birch,Cedar / Lot 1,100,, / Lot 2,90,120, / Lot 3,,80, / Lots 1-3,,,330",
        "Vendor,Lot 1 price,Lot 2 price,Lot 3 price,All lots / Ash,100,90,, / Birch,,120,80,"
        " / Cedar,,,,330",
        "Bidder,Amount / Lot 1, / Ash,100 / Lot 2, / Ash,90 / Birch,120 / Lot 3, / Birch,80"
        " / Lots 1-3, / Cedar,330",
    ],
)
def test_layout_with_named_lots(text):
    assert read(lines(text)) == bids(NAMED)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Lot,Ash,Birch / North,5,6 / South,7,", "Ash North 5; Ash South 7; Birch North 6"),
        ("Bidder,North,South / Ash,5,7 / Birch,6,", "Ash North 5; Ash South 7; Birch North 6"),
        ("Lot,A,B / North,5,6", "A North 5; B North 6"),
        (f"{ROWS}Total,3,60\nTotal,1,400", f"{SALE}; Total 3 60; Total 1 400"),
        (f"{ROWS}Total Energy Ltd,1,400\nMax,2,7", f"{SALE}; Total Energy Ltd 1 400; Max 2 7"),
        (f"{ROWS}Total,3,130\nTotal,1+2,900", f"{SALE}; Total 3 130; Total 1+2 900"),
        (f"{ROWS}Ash,All,190", f"{SALE}; Ash 1+2+3 190"),
        (f"{ROWS}Dune,1,withdrawn\nDune,2,declined\nDune,3,\u2013", SALE),
        (f"{ROWS}Ash,1+2,5% off", f"{SALE}; Ash 1+2 180.5"),
        (f"{ROWS}Birch,2+3,plus 2.5%", f"{SALE}; Birch 2+3 205"),
        (
            "Bidder,Lots,Amount,Discount % / Ash,1,100, / Ash,2,90, / Ash,1+2,,10",
            "Ash 1 100; Ash 2 90; Ash 1+2 171",
        ),
        (
            "Lot,Ash,Birch / 1,100,50 / 2,90,60 / Discount for both lots,10%,",
            "Ash 1 100; Ash 2 90; Ash 1+2 171; Birch 1 50; Birch 2 60",
        ),
    ],
)
def test_small_tables(text, expected):
    assert read(lines(text)) == bids(expected)


LONG = "Bid no,Bidder,Lot,Amount / 1,Ash,1,100 / 2,Cedar,1,{} / 2,Cedar,2,{}"


@pytest.mark.parametrize(
    ("text", "cause", "label", "expected"),
    [
        (f"{ROWS}Total,All lots,700", "not the sum", "leave it out", SALE),
        (f"{ROWS}Total,1,700", "not the sum", "as a bidder", f"{SALE}; Total 1 700"),
        (f"{ROWS}Birch,Total,310", "not the sum", "on all lots", f"{SALE}; Birch 1+2+3 310"),
        (f"{TAB}Total,190,200,300", "not the sum", "leave it out", SALE),
        (f"{ROWS}Yhteensä,5,720", "the sum of 5 bids", "leave it out", SALE),
        (f"{ROWS}Highest bid,2,120", "a figure of your own", "leave it out", SALE),
        (f"{ROWS},3,85", "bidder is empty", "from above", f"{SALE}; Cedar 3 85"),
        (
            "Bidder,Lot,Bid / Ash,1,5 / Dune / ,2,6",
            "may head the rows",
            "their bidder",
            "Ash 1 5; Dune 2 6",
        ),
        (
            "Bidder,Lot,Bid / Ash,1,5 / By post / ,2,6",
            "may head the rows",
            "mere note",
            "Ash 1 5; Ash 2 6",
        ),
        (f"{TAB}Freight,20,30,25", "unlike the numbered lots", "leave it out", SALE),
        (f"{TAB}En gros,,,400", "unlike the numbered", "all lots", f"{SALE}; Cedar 1+2+3 400"),
        (f"{TAB}Note: Ash has withdrawn", "may change", "bids of 'Ash'", SALE[21:]),
        (f"Ash withdrew on Monday / {ROWS}", "may change", "bids of 'Ash'", SALE[21:]),
        (f"{ROWS}Ash,VAT,38", "a figure of your own", "leave it out", SALE),
        (f"{ROWS}Dune,1+2 (withdrawn),500", "may be out", "leave out", SALE),
        (
            f"{ROWS}Ash (revised),1,95",
            "may replace",
            "bids of 'Ash'",
            f"{SALE[21:]}; Ash (revised) 1 95",
        ),
        (
            "Bidder,Lot,Bid / Ash,A,60 / Total,A,60",
            "total or a bidder",
            "as a bidder",
            "Ash A 60; Total A 60",
        ),
        (
            "Bidder,Lot,Bid / Ash,A,60 / Total,B,60 / Elm,B,5",
            "total or a bidder",
            "as a bidder",
            "Ash A 60; Total B 60; Elm B 5",
        ),
        (
            "Lot,Ash,Birch,Bond / 1,10,9,12",
            "'Bond' may or may not",
            "count it",
            "Ash 1 10; Birch 1 9; Bond 1 12",
        ),
        (
            "Lot,Ash,Birch,Elm / 1,10,9,about 12",
            "figures among words",
            "leave it out",
            "Ash 1 10; Birch 1 9",
        ),
        (
            "Item,Qty,Ash,Birch / 1,10,10,11 / Total,,100,110",
            "price of each",
            "multiply",
            "Ash 1 100; Birch 1 110",
        ),
        (
            "In $ per acre / Tract,Acres,Ash,Birch / 1,4,5,6",
            "price of each",
            "multiply",
            "Ash 1 20; Birch 1 24",
        ),
        (
            "Bidder,Lot 1,Lot 2,Package price / Ash,5,6,12",
            "several lots",
            "all lots",
            "Ash Lot 1 5; Ash Lot 2 6; Ash Lot 1+Lot 2 12",
        ),
        (
            "Lot,Ash,,Elm, / ,Price,Remarks,Price,Remarks / 1,5,,6,withdrawn",
            "could change",
            "leave out",
            "Ash 1 5",
        ),
        (
            "Time,Name,Lot 1 / 09:00,Ash,9 / 09:30,Ash,7",
            "may replace",
            "only the latest",
            "Ash Lot 1 7",
        ),
        (
            "Bidder,Lot,Bid,Ref / Ash,A,5,N / Ash,B,5,N / Ash,C,6,S",
            "one package",
            "separate",
            "Ash A 5; Ash B 5; Ash C 6",
        ),
        (f"{ROWS}Overall,All lots,720", "the sum of 5 bids", "leave it out", SALE),
        (f"{ROWS}Count,5,720", "a figure of your own", "leave it out", SALE),
        (
            "Bid,Bidder,Lot,Rent / 1,Ash,1,100 / 2,Elm,1,90",
            "may number the bids",
            "'Rent'",
            "Ash 1 100; Elm 1 90",
        ),
        (
            "Lot,Retail price,Ash,Elm / 1,14,10,9",
            "headed as a price",
            "leave it out",
            "Ash 1 10; Elm 1 9",
        ),
        ("Lot,Cost,Ash,Elm / 1,14,10,9", "the column bidder", "as bidders", "Ash 1 10; Elm 1 9"),
        (
            "Proposal,Bidder,Lot,Bid / 1,Ash,1,5 / 2,Elm,1,9 / 2,Elm,2,9",
            "one package",
            "on all",
            "Ash 1 5; Elm 1+2 9",
        ),
        (f"{ROWS}Dune,,85", "package is empty", "leave it out", SALE),
        (f"{ROWS}Dune,500", "cells missing", "no bid", SALE),
        (f"{ROWS}Dune;1;500", "may be a bid", "mere note", SALE),
        (f"{ROWS}Dune,1,see letter", "not a number", "leave it out", SALE),
        (f"{ROWS}Dune,1,500\nNote: Dune withdrew on Monday", "may change", "bids of 'Dune'", SALE),
        (f"{ROWS}Late bids\nDune,1,500", "may change", "beneath it", SALE),
        (f"{ROWS}Dune (withdrawn),1,500", "may be out", "leave out", SALE),
        (f"{ROWS}Ash,1+2,5%", "percentage", "add it", f"{SALE}; Ash 1+2 199.5"),
        (f"{ROWS}Ash,1+3,5% off", "no single bid on 3", "leave it out", SALE),
        (LONG.format(60, 70), "one package", "their sum", "Ash 1 100; Cedar 1+2 130"),
        (LONG.format(60, 70), "one package", "separate", "Ash 1 100; Cedar 1 60; Cedar 2 70"),
        (LONG.format(60, 60), "one package", "of 60 on all", "Ash 1 100; Cedar 1+2 60"),
        (
            "Bidder,Lot,Amount / Ash,1,5 / Cedar,1,9 / ,2,",
            "one package",
            "on all",
            "Ash 1 5; Cedar 1+2 9",
        ),
        (
            "Lot,Ash,Birch,Frontage / 1,900,800,12 / 2,700,,9",
            "'Frontage' may or may not",
            "leave it out",
            "Ash 1 900; Ash 2 700; Birch 1 800",
        ),
        (
            "Lot,Ash,Birch,Bäst / 1,9,8,9 / 2,6,7,7",
            "only sums up",
            "leave it out",
            "Ash 1 9; Ash 2 6; Birch 1 8; Birch 2 7",
        ),
        (
            "Lot,Ash,Birch / 1,9,8 / Status,valid,withdrawn / 2,6,7",
            "could change the winner",
            "leave out",
            "Ash 1 9; Ash 2 6",
        ),
        (",Ash,Birch / North,9,8", "no header names", "as bidders", "Ash North 9; Birch North 8"),
        ("Bidder,Ash,Birch / 1,9,8", "no header names", "as bidders", "Ash 1 9; Birch 1 8"),
        (
            "Lot,Max,Ash,Green Acres Ltd / 1,5,7,6",
            "'Max' may or may not",
            "count it",
            "Max 1 5; Ash 1 7; Green Acres Ltd 1 6",
        ),
        ("Lot,Ash / 1,9", "no header names the column amount", "as bidders", "Ash 1 9"),
        (
            "Bidder,Objekt,Betrag / Ash,1,90 / Birch,2,80",
            "no column holds",
            "'Objekt'",
            "Ash 1 90; Birch 2 80",
        ),
        ("Who,Lot,Amount / Ash,1,9", "the column bidder", "'Who'", "Ash 1 9"),
        ("Lot,Amount / 1,9", "the column bidder", "read them", "f 1 9"),
    ],
)
def test_doubtful_layout_is_asked_about(text, cause, label, expected):
    assert answer(lines(text), cause, label) == bids(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{TAB}Lot,Dune,Elm,Fir / 1,5,6,7", "another table starts here"),
        ("Ash,1,100 / Birch,2,90", "there is no header"),
        ("Lot 1,Ash,100,5 / Lot 2,Birch,90,5", "there is no header"),
        ("Bidder,Lot,Amount,,Bidder,Lot,Amount / Ash,1,5,,Birch,1,6", "side by side"),
        (f"{ROWS}Lots,Bidder,Amount / 1,Dune,500", "another table starts here"),
        ("Bidder,Lot 1,Bid 1,Lot 2,Bid 2 / Ash,1,100,2,90", "side by side"),
        ("1 1 100 / 2 1 90", "only numbers"),
        ("0 5 0 1 # / 1 4 2 #", "CATS"),
    ],
)
def test_table_that_cannot_be_understood_stops(text, cause):
    assert cause in stop(lines(text))[0].text


def test_every_skipped_row_is_named_with_its_reason():
    (source,) = sources(f"Harbour sale\n{ROWS}Dune,1,N/A\nTotal,,720\nPrices exclude tax.")
    parse_bids([source])
    assert [(each.place, each.reason, each.content) for each in source.findings.skipped()] == [
        ("f, line 1", "title", "Harbour sale"),
        ("f, line 8", "no bid", "Dune | 1 | N/A"),
        ("f, line 9", "total", "Total | 720"),
        ("f, line 10", "note", "Prices exclude tax."),
    ]


@pytest.mark.parametrize("place", ["7", "7-9", "f:7", "Bidder=dune", "lots=1+3"])
def test_ways_to_skip_a_row(place):
    assert read(f"{ROWS}Dune,1+3,500", skip=[place]) == bids(SALE)


def test_skip_that_matches_nothing_stops():
    assert "names no row" in stop(ROWS, skip=["Bidder=Dnue"])[0].text


def test_an_answer_settles_only_its_own_question():
    data = lines(
        "Bidder,Lot,Bid,Status,Valid / Ash,1,5,late,y / Ash,2,6,late,n / Ash,Total,11,late,y"
    )
    data += "\nElm,1,4,ok,y"
    assert answer(data, "'Valid' could change", "leave out", keep=["Status=late"]) == bids(
        "Ash 1 5; Elm 1 4"
    )


def test_half_a_package_is_not_left_standing_at_its_whole_price():
    data = lines("Bid no,Bidder,Lot,Bid / 1,Ash,1,100 / 1,Ash,2,100 / 2,Ash,3,20")
    assert answer(data, "one bid with line 2", "this out too", skip=["2"]) == ["Ash 3 20"]


def test_sheet_may_be_a_bidders_whatever_word_its_name_holds():
    data = book(**OWN, Award_Homes="Lot,Price / 2,100")
    assert read(data) == bids(f"{SALE}; Award Homes 2 100")


def test_skipped_row_still_names_its_block():
    assert read(lines("Bidder,Lot,Amount / Ash,1,5 / Birch,1,6 / ,2,7"), skip=["3"]) == bids(
        "Ash 1 5; Birch 2 7"
    )


def grid(text):
    return [
        [int(c) if c.isdigit() else c or None for c in line.split(",")]
        for line in text.split(" / ")
    ]


OWN = {"Ash": "Lot,Price / 1,100 / 2,90", "Birch": "Lot,Price / 2,120 / 3,80 / Total,200"}
OWN["Cedar"] = "Lot,Price / All,330"
PLAIN = ROWS.strip().replace("\n", " / ")


def book(**sheets):
    return to_xlsx({name.replace("_", " "): grid(text) for name, text in sheets.items()})


@pytest.mark.parametrize(
    "sheets",
    [
        OWN,
        OWN | {"Dune": "Lot,Price", "Summary": "Lot,Price / 1,100 / 2,120", "Notes": "Sealed bids"},
        {f"Sheet{at}": f"Bidder:,{name} / {text}" for at, (name, text) in enumerate(OWN.items())},
        {
            "1": "Bidder,Bid / Ash,100",
            "2": "Bidder,Bid / Ash,90 / Birch,120",
            "3": "Bidder,Bid / Birch,80",
            "1+2+3": "Bidder,Bid / Cedar,330",
        },
        {"Bids": PLAIN, "Lots": "Lot,Value / 1,50", "Bidders": "Bidder,Deposit / Ash,20"},
        {"Bids": PLAIN, "Sheet2": "Lot,Reserve / 1,50"},
        {"Bids": PLAIN, "Award": "Lot,Bidder,Price / 1+2+3,Cedar,330"},
        {"Bids": PLAIN, "Sheet2": "Lot,Bidder,Winning sum / 1+2+3,Cedar,330"},
        {"Bids": PLAIN, "Stock": "Item,Value / 1,50", "Firms": "Company,Phone,Staff / Ash,555,20"},
        {"Bids": PLAIN, "Sheet2": "Item,Length,Width / 1,50,40 / 2,30,40"},
        {f"Sheet{at}": f"{name} / {text}" for at, (name, text) in enumerate(OWN.items())},
        {"Bids": PLAIN, "Pivot": TAB.strip().replace("\n", " / ")},
    ],
)
def test_sheets(sheets):
    assert read(book(**sheets)) == bids(SALE)


MORE = "Dune,1,500"


@pytest.mark.parametrize(
    ("sheets", "cause", "label", "expected"),
    [
        ({"Draft": f"{PLAIN} / {MORE}", "Final": PLAIN}, "could each be", "only 'Final'", SALE),
        (
            {"Post": PLAIN, "Mail": f"Bidder,Lot,Bid / {MORE} / Elm,2,5"},
            "could each be",
            "all together",
            f"{SALE}; Dune 1 500; Elm 2 5",
        ),
        (
            {"Bids": PLAIN, "More": f"Bidder,Lots,Sum due / {MORE}"},
            "column amount",
            "leave 'More'",
            SALE,
        ),
        ({"Bids": PLAIN, "More": MORE}, "no header", "leave 'More'", SALE),
        (OWN | {"Ash_old": "Lot,Price / 1,500"}, "may not be the name", "leave 'Ash old'", SALE),
        (OWN | {"Dune": "1,500 / 2,70"}, "no header", "leave 'Dune'", SALE),
        (OWN | {"Dune": "Status:,Withdrawn / Lot,Price / 1,500"}, "may change", "beneath it", SALE),
        (
            OWN | {"Ash_(2)": "Lot,Price / 1,5"},
            "may not be the name",
            "in place of 'Ash'",
            f"{SALE[21:]}; Ash (2) 1 5",
        ),
        (
            OWN | {"Sheet4": "Lot,Price / 1,5"},
            "may not be the name",
            "read them",
            f"{SALE}; Sheet4 1 5",
        ),
    ],
)
def test_doubtful_sheet_is_asked_about(sheets, cause, label, expected):
    assert answer(book(**sheets), cause, label) == bids(expected)


def test_sheets_may_each_name_their_amounts_differently():
    data = book(A="Bidder,Lot,Due / Ash,1,5", B="Bidder,Lot,Owed / Birch,1,6")
    assert read(data, column=["amount=Due", "amount=Owed"]) == bids("Ash 1 5; Birch 1 6")


def test_last_header_given_for_a_role_counts():
    data = "Bidder,Lot,Due,Owed\nAsh,1,5,6"
    assert read(data, column=["amount=Due", "amount=Owed"]) == ["Ash 1 6"]


FILES = {f"{name}.csv": lines(text) for name, text in OWN.items()}


def test_files_may_differ_in_format_and_decimal_mark():
    files = FILES | {
        "Ash.csv": "Los;Preis\n1;100,00\n2;90,00",
        "Cedar.csv": book(Bid=OWN["Cedar"]),
    }
    assert read(files) == bids(SALE)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("Dune.pdf", "%PDF-1.7", "this is a PDF"),
        ("Ash (2).csv", "Lot,Price\n1,500", "may not be the name"),
        ("readme.txt", "Bids opened at noon", "no header names"),
    ],
)
def test_doubtful_file_is_asked_about(name, content, cause):
    assert answer(FILES | {name: content}, cause, f"leave '{name}' out") == bids(SALE)


def test_two_files_with_the_same_bids_are_asked_about():
    files = {"a.csv": ROWS, "b.csv": "Bidder,Lots,Amount\nAsh,1,500"}
    assert answer(files, "on the same lots here and in a.csv", "leave 'b.csv'") == bids(SALE)


def test_packages_rank_on_from_one_file_to_the_next():
    files = {"a": "Bidder,Lots,Amount\nAsh,1+3,5", "b": "Bidder,Lots,Amount,Priority\nAsh,1+2,5,1"}
    assert [bid.priority for bid in parse_bids(sources(files))] == [2, 1]


def test_amount_merged_over_a_bidders_lots_in_a_tab():
    page = Page(grid("Lot,Ash,Cedar / 1,100,330 / 2,90, / 3,80,"), merges=[(1, 2, 3, 2)])
    found = answer(to_xlsx(page), "share one amount", "on all")
    assert found == bids("Ash 1 100; Ash 2 90; Ash 3 80; Cedar 1+2+3 330")


def test_item_table_loses_its_total_and_its_notes():
    (source,) = sources("Lot,Reserve\n1,5\nSubtotal,5\n2,6\nSubtotal,6\nTotal,11\nNote: in pounds")
    assert [item.id for item in parse_items(source)] == ["1", "2"]
