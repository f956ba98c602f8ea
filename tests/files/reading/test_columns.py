"""An unused column stops the run when it could change the winner, and only then."""

import pytest

from bidladder.files.reading.bids import parse_bids
from support.spreadsheets import answer, bids, read, sources, stop

BIDS = ["Ash,1,100", "Birch,1,90", "Birch,2,50"]
ALL = "Ash 1 100; Birch 1 90; Birch 2 50"
BIRCH = "Birch 1 90; Birch 2 50"


def table(header, *cells, rows=BIDS, amount="Amount"):
    body = (f"{row},{cell}" for row, cell in zip(rows, cells, strict=True))
    return "\n".join([f"Bidder,Lot,{amount},{header}", *body])


@pytest.mark.parametrize(
    "column",
    [
        ("Status", "valid", "Received", "OK"),
        ("Status", "won", "lost", "won"),
        ("Status", "S", "S", "S"),
        ("Valid", "yes", "Y", "yes"),
        ("Withdrawn", "no", "", "N"),
        ("Currency", "EUR", "eur", "€"),
        ("Currency", "EUR", "", ""),
        ("Discount", "0", "", "0%"),
        ("Discount", "5%", "5%", "5%"),
        ("Revision", "2", "1", "3"),
        ("Received", "1.6.2030", "2.6.2030", "2.6.2030"),
        ("Total", "100", "90", "50"),
        ("Total incl VAT", "120", "108", "60"),
        ("Bidder total", "100", "140", "140"),
        ("Price per acre", "10", "9", "25"),
        ("Acres", "10", "10", "2"),
        ("Deposit", "10", "5", "5"),
        ("Deposit %", "10%", "5%", ""),
        ("Reserve", "80", "80", "50"),
        ("Estimate", "500", "500", "70"),
        ("Value", "130", "95", "77"),
        ("Notes", "by post", "10% deposit paid", "not withdrawn"),
        ("Contact", "Jo Late", "Al", "Al"),
        ("Bid ID", "a", "b", "c"),
        ("Ref", "1", "2", "2"),
        ("Rank", "#1", "#2", "#2"),
        ("Description", "Various", "Various", "-"),
        ("Last price", "95", "95", "20"),
        ("Bid round", "1", "2", "1"),
        ("Bid hash", "4e51", "a3f2", "9" * 40),
        ("Drop off", "Dock 1", "Dock 2", "Dock 1"),
        ("Description", "Void fill", "Void fill", "Discount store"),
        ("Notes", "late payment fee applies", "", ""),
        ("Shift", "late", "early", "late"),
        ("Transit hours", "4", "6", "5"),
        ("Initials", "RM", "TL", "KR"),
        ("Phone", "555 1234", "555 9876", "555 9876"),
    ],
    ids=str,
)
def test_harmless_column_is_only_noted(column):
    assert read(table(*column)) == bids(ALL)


@pytest.mark.parametrize(
    ("column", "label", "expected"),
    [
        (("Status", "Disqualified", "valid", "valid"), "leave out", BIRCH),
        (("Status", "pending", "ok", "ok"), "count them", ALL),
        (("Compliant", "no", "yes", "yes"), "leave out", BIRCH),
        (("Valid", "", "x", "x"), "leave out", BIRCH),
        (("Late?", "yes", "", ""), "leave out", BIRCH),
        (("Remarks", "withdrawn by phone", "", ""), "leave out", BIRCH),
        (("", "cancelled", "", ""), "leave out", BIRCH),
        (("Notes", "", "only if lot 2 too", ""), "leave it out", ALL),
        (("Max lots", "", "1", "1"), "leave it out", ALL),
        (("Discount", "20%", "", ""), "take it off", f"Ash 1 80; {BIRCH}"),
        (("Rebate (%)", "20", "0", "0"), "take it off", f"Ash 1 80; {BIRCH}"),
        (("Discount", "20", "", ""), "as they are", ALL),
        (("Discount", "30", "", ""), "as money", f"Ash 1 70; {BIRCH}"),
        (("Discount", "", "10", ""), "as a percentage", "Ash 1 100; Birch 1 81; Birch 2 50"),
        (("Check", "X", "OK", "OK"), "leave out", BIRCH),
        (
            ("Revised price", "", "110", ""),
            "where it has one",
            "Ash 1 100; Birch 1 110; Birch 2 50",
        ),
        (("Net", "85", "90", "50"), "from 'Net'", f"Ash 1 85; {BIRCH}"),
        (("Technical", "Fail", "Pass", "Pass"), "leave out", BIRCH),
        (("Bid bond", "No", "Yes", "Yes"), "leave out", BIRCH),
        (("All or none", "", "Y", "Y"), "leave it out", ALL),
        (("Price correction", "-20", "", ""), "as they are", ALL),
        (("VAT", "incl.", "excl.", "excl."), "leave it out", ALL),
        (("Block", "A", "B", "B"), "leave it out", ALL),
        (("Basis", "lump sum", "per tonne", "per tonne"), "leave it out", ALL),
        (("Quantity", "1", "2", "1"), "leave it out", ALL),
        (("Reserve", "95", "95", "40"), "below it", "Ash 1 100; Birch 2 50"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_weighty_column_is_asked_about(column, label, expected):
    assert answer(table(*column), "could change the winner", label) == bids(expected)


def test_withdrawn_bid_that_is_outbid_anyway_is_skipped_and_named():
    (source,) = sources(table("Status", "valid", "withdrawn", "valid"))
    assert [bid.amount for bid in parse_bids([source])] == [100, 50]
    assert [(each.place, each.reason) for each in source.findings.skipped()] == [
        ("f, line 3", "withdrawn, and outbid")
    ]


def test_unit_price_is_multiplied_by_the_size():
    data = table("Acres", "4", "4", "3", amount="Bid per acre")
    assert answer(data, "price of each", "multiply") == bids("Ash 1 400; Birch 1 360; Birch 2 150")


def test_unit_price_that_was_named_by_an_option_is_still_asked_about():
    data = "Bidder,Lot,Due per acre,Acres\nAsh,1,5,4\nAsh,2,5,2\nElm,1+2,6,6"
    found = answer(data, "price of each", "multiply", column=["amount=Due per acre"])
    assert found == bids("Ash 1 20; Ash 2 10; Elm 1+2 36")


def test_price_of_a_package_in_a_column_of_its_own():
    data = "Bidder,Lot,Amount,Package price\nAsh,1,5,\nAsh,1+2,,12"
    assert answer(data, "could change", "where it has one") == bids("Ash 1 5; Ash 1+2 12")


def test_new_amount_may_take_a_bid_back():
    data = table("Revised", "withdrawn", "", "55")
    assert read(data, column=["new amount=Revised"]) == bids("Birch 1 90; Birch 2 55")


def test_percentage_is_off_the_singles_that_still_stand():
    data = table(
        "Rev", "1", "2", "1", "2", rows=["Ash,A,100", "Ash,A,80", "Ash,B,50", "Ash,A+B,10% off"]
    )
    assert read(data, column=["revision=Rev"]) == bids("Ash A 80; Ash B 50; Ash A+B 117")


def test_second_column_of_lots_is_asked_about():
    data = "Item,Bidder,Lot No.,Amount\n1,Ash,7,100\n2,Birch,7,90"
    assert answer(data, "holds the items", "use it") == bids("Ash 7 100; Birch 7 90")


TWICE = ["Ash,1,100", "Ash,1,80", "Birch,1,90"]


@pytest.mark.parametrize(
    "column",
    [
        ("Rev", "1", "2", "1"),
        ("Version", "original", "2", ""),
        ("Revision", "A", "B", "A"),
        ("Submitted", "2030-06-01 09:00", "2030-06-01 10:00", "2030-06-01 09:30"),
        ("Date", "28/05/2030", "01/06/2030", "28/05/2030"),
        ("Date", "30 May 2030", "1 June 2030", "30 May 2030"),
        ("Time", "11:30 AM", "1:15 PM", "9:00 AM"),
    ],
    ids=str,
)
def test_later_and_lower_bid_may_replace_the_first(column):
    found = answer(table(*column, rows=TWICE), "may replace", "only the latest")
    assert found == bids("Ash 1 80; Birch 1 90")


@pytest.mark.parametrize(
    "column", [("Date", "02/01/2030", "01/02/2030", "01/01/2030"), ("Notes", "", "revised", "")]
)
def test_replaced_bid_can_be_left_out_where_the_order_is_unclear(column):
    assert answer(table(*column, rows=TWICE), "may replace", "this bid") == bids(
        "Ash 1 80; Birch 1 90"
    )


def test_later_and_higher_bid_changes_nothing():
    assert len(read(table("Rev", "2", "1", "1", rows=TWICE))) == 3


def test_later_row_may_take_a_bid_back():
    data = table("Rev", "1", "2", "1", rows=["Ash,1,100", "Ash,1,no bid", "Birch,1,90"])
    assert answer(data, "may replace", "only the latest") == bids("Birch 1 90")


@pytest.mark.parametrize(
    "files",
    [
        table("Currency", "JPY", "EUR", "EUR"),
        table("Paid in", "JPY", "EUR", "EUR"),
        "Bidder,Lot,Amount\nAsh,1,100円\nBirch,1,€90\nBirch,2,€50",
        "Bidder,Lot,Amount (EUR)\nAsh,1,JPY 100\nBirch,1,90\nBirch,2,50",
        "Lot,Ash (JPY),Birch (EUR)\n1,100,90\n2,,50",
        {"Ash": "Lot,Price (JPY)\n1,100", "Birch": "Lot,Price in EUR\n1,90\n2,50"},
        {"Ash": "Currency:,JPY\nLot,Price\n1,100", "Birch": "Prices in EUR\nLot,Price\n1,90\n2,50"},
    ],
)
def test_two_currencies_need_a_rate(files):
    assert answer(files, "two currencies", "convert it: 0.0061") == bids(f"Ash 1 0.61; {BIRCH}")


def test_files_on_different_scales_stop():
    files = {"Ash": "Lot,Price (£000)\n1,100", "Birch": "Lot,Price (£)\n1,90000"}
    assert "another scale" in stop(files)[0].text


@pytest.mark.parametrize("other", ["Ash Ltd.", "ASH LIMITED", "Ash", "Ash, Ltd", "Äsh Ltd"])
def test_firm_spelt_in_two_ways_is_asked_about(other):
    data = f'Bidder,Lot,Amount\nAsh Ltd,1,5\n"{other}",2,6'
    assert answer(data, "only by case or spelling", "as one") == bids("Ash Ltd 1 5; Ash Ltd 2 6")


@pytest.mark.parametrize("pair", [("Ash Ltd", "Ash GmbH"), ("b1.1", "b11"), ("C++", "C")])
def test_different_firms_stay_apart(pair):
    assert len(read("Bidder,Lot,Amount\n{},1,5\n{},2,6".format(*pair))) == 2


def test_ranks_that_could_be_priorities_are_kept():
    data = "Bidder,Lots,Amount,Rank\nAsh,1+2,5,2\nAsh,1+3,6,1"
    assert [bid.priority for bid in parse_bids(sources(data))] == [2, 1]


def test_ranks_that_are_neither_are_asked_about():
    data = "Bidder,Lots,Amount,Rank\nAsh,1+2,5,2\nAsh,1+3,6,2"
    assert len(answer(data, "priority 2 to both", "order of the file")) == 2


@pytest.mark.parametrize(
    ("written", "amount"),
    [
        ("1.2m", "1200000"),
        ("£1.25M", "1250000"),
        ("950 K", "950000"),
        ("1,2 Mio. €", "1200000"),
        ("2.5 million dollars", "2500000"),
        ("$1.5bn", "1500000000"),
        ("12 lakh", "1200000"),
        ("120万円", "1200000"),
        ("CHF 1'250.\u2013", "1250"),
        ("Fr. 1\u2019250.--", "1250"),
        ("1.250,- €", "1250"),
        ("₹1,25,000/-", "125000"),
        ("R 1 250,50", "1250.5"),
        ("1 250 kr.", "1250"),
        ("eur 1250", "1250"),
        ("1250:-", "1250"),
        ("Ksh 1,250/=", "1250"),
        ("\uff11\uff12\uff15\uff10", "1250"),
    ],
)
def test_amounts(written, amount):
    assert read(f"Bidder;Lot;Amount\nAsh;1;{written}") == [f"Ash 1 {amount}"]


@pytest.mark.parametrize(
    "written", ["(100)", "100*", "100-120", "ca. 100", "1O0", "TBD", "100 ex VAT"]
)
def test_unclear_amount_is_neither_a_bid_nor_none(written):
    assert "is not a number" in stop(f"Bidder;Lot;Amount\nAsh;1;{written}")[0].text
    assert "is not a number" in stop(f"Lot;Ash;Birch;Cedar\n1;{written};5;6\n2;7;8;9")[0].text
